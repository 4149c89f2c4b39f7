/**
 * Many interactions at once, exact in distribution, after Berenbrink, Hammer, Kaaser, Meyer, Penschuck and Tran.
 *
 * While an interaction picks two agents that the batch has not touched, their states need not be drawn yet: they
 * stay in the urn as a pending pair. Only a collision, which picks a touched agent, is played out singly. At the
 * end all pending pairs are drawn together. The gaps between collisions come from thinning a geometric stream at
 * the batch's highest collision rate, which needs no gamma function.
 */
import { randomBinomial } from 'd3-random';
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import type { PairTable } from './pairs.ts';
import type { Recorder } from './process.ts';
import { geometric, hypergeometric, weightedIndex } from './samplers.ts';

export class Batcher {
  readonly #table: PairTable;
  readonly #agents: number;
  readonly #random: Random;
  readonly #record: Recorder;
  readonly #binomial: (trials: number, probability: number) => () => number;
  /** The agents that have not interacted yet, or whose interaction is pending. */
  readonly #urn: Float64Array;
  readonly #updated: Float64Array;
  readonly #initiators: Float64Array;
  #inUrn = 0;
  #pending = 0;
  #done = 0;
  #changes = 0;

  /** `counts` is changed in place. */
  constructor(table: PairTable, counts: Float64Array, agents: number, random: Random, record: Recorder) {
    this.#table = table;
    this.#agents = agents;
    this.#random = random;
    this.#record = record;
    this.#binomial = randomBinomial.source(random);
    this.#urn = counts;
    this.#updated = new Float64Array(counts.length);
    this.#initiators = new Float64Array(counts.length);
  }

  /** Plays that many interactions, at most half as many as there are agents. Returns how many changed something. */
  run(length: number): number {
    const agents = this.#agents;
    const random = this.#random;
    const collisionRate = (touched: number): number => (touched * (2 * agents - touched - 1)) / (agents * (agents - 1));
    const highest = collisionRate(2 * length);
    this.#inUrn = agents;
    this.#changes = 0;
    for (let left = length; ;) {
      const calm = Math.min(left, geometric(highest, random));
      this.#pending += 2 * calm;
      if ((left -= calm + 1) < 0) break;
      if (random() * highest < collisionRate(this.#pending + this.#done)) this.#collide();
      else this.#pending += 2;
    }
    this.#settlePending();
    for (let state = 0; state < this.#urn.length; state++) this.#urn[state] += this.#updated[state];
    this.#updated.fill(0);
    this.#done = 0;
    return this.#changes;
  }

  #collide(): void {
    const touched = this.#pending + this.#done;
    const fresh = this.#agents - touched;
    const which = this.#random() * (touched - 1 + 2 * fresh);
    const one = this.#takeTouched();
    const other = which < 2 * fresh ? this.#takeFromUrn() : this.#takeTouched();
    if (which < fresh) this.#meet(other, one);
    else this.#meet(one, other);
  }

  #takeFromUrn(): number {
    const state = weightedIndex(this.#urn, this.#inUrn--, this.#random);
    this.#urn[state]--;
    return state;
  }

  #takeTouched(): number {
    let state: number;
    if (this.#random() * (this.#pending + this.#done) < this.#pending) {
      this.#pending -= 2;
      const outcome = this.#meet(this.#takeFromUrn(), this.#takeFromUrn());
      state = this.#random() < 0.5 ? outcome.first : outcome.second;
    } else state = weightedIndex(this.#updated, this.#done, this.#random);
    this.#updated[state]--;
    this.#done--;
    return state;
  }

  #meet(first: number, second: number): { first: number; second: number } {
    const meeting = this.#table.meeting(first, second);
    const outcome = meeting ? pick(meeting.outcomes, this.#random) : { first, second };
    this.#apply(outcome, 1);
    return outcome;
  }

  #apply({ first, second, rule }: PairTable['all'][number]['outcomes'][number], times: number): void {
    this.#updated[first] += times;
    this.#updated[second] += times;
    this.#done += 2 * times;
    if (!rule || times === 0) return;
    this.#changes += times;
    this.#record(rule, times);
  }

  /** Draws from the urn without replacement, and says how many of each state came. */
  #draw(draws: number, take: (state: number, count: number) => void): void {
    let total = this.#inUrn;
    this.#inUrn -= draws;
    for (let state = 0; draws > 0; state++) {
      const present = this.#urn[state];
      const count = present > 0 ? hypergeometric(total, present, draws, this.#random) : 0;
      total -= present;
      draws -= count;
      this.#urn[state] -= count;
      if (count > 0) take(state, count);
    }
  }

  #settlePending(): void {
    const initiators = this.#initiators.fill(0);
    this.#draw(this.#pending / 2, (state, count) => (initiators[state] = count));
    this.#pending = 0;
    for (let first = 0; first < initiators.length; first++) {
      this.#draw(initiators[first], (second, pairs) => {
        const outcomes = this.#table.meeting(first, second)?.outcomes ?? [{ first, second }];
        for (let at = 0; at < outcomes.length; at++) {
          const times = at === outcomes.length - 1 ? pairs : this.#binomial(pairs, 1 / (outcomes.length - at))();
          this.#apply(outcomes[at], times);
          pairs -= times;
        }
      });
    }
  }
}
