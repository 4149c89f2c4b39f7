/**
 * The immediate models: at each step two distinct agents are chosen uniformly, in order. Where few pairs change
 * anything, the interactions between changes are skipped with one geometric draw. Where many do, they are batched.
 * The choice looks only at the current configuration, so it leaves the distribution alone.
 */
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import { Batcher } from './batch.ts';
import type { PairTable } from './pairs.ts';
import type { Process, Recorder } from './process.ts';
import { geometric, weightedIndex } from './samplers.ts';

/** With 'batched', every batch that is sound is taken, however little it gains. */
export type Path = 'auto' | 'plain' | 'batched';

/** How many plain steps pass before batching is considered again. */
const RECONSIDER = 64;

export class ImmediateProcess implements Process {
  readonly counts: Float64Array;
  interactions = 0;
  changes = 0;
  batches = 0;
  readonly #table: PairTable;
  readonly #agents: number;
  readonly #random: Random;
  readonly #record: Recorder;
  readonly #path: Path;
  readonly #batcher: Batcher;
  /** For each state, the other agents with which one of its agents, coming first, can change something. */
  readonly #partners: Float64Array;
  readonly #weights: Float64Array;
  #activePairs = 0;
  #wait = 0;

  constructor(table: PairTable, start: readonly number[], random: Random, record: Recorder, path: Path = 'auto') {
    this.counts = Float64Array.from(start);
    this.#table = table;
    this.#agents = start.reduce((total, count) => total + count, 0);
    this.#random = random;
    this.#record = record;
    this.#path = path;
    this.#batcher = new Batcher(table, this.counts, this.#agents, random, record);
    this.#partners = new Float64Array(start.length);
    this.#weights = new Float64Array(start.length);
    this.#recount();
  }

  isSilent(): boolean {
    return this.#activePairs === 0;
  }

  advance(limit: number): void {
    const activeShare = this.#activePairs / (this.#agents * (this.#agents - 1));
    const length =
      this.#path === 'plain' || this.#wait-- > 0 ? 0 : this.#batchLength(activeShare, limit - this.interactions);
    if (length > 0) {
      this.changes += this.#batcher.run(length);
      this.interactions += length;
      this.batches++;
      this.#recount();
      return;
    }
    const next = this.interactions + geometric(activeShare, this.#random) + 1;
    this.interactions = Math.min(next, limit);
    if (next <= limit) this.#step();
  }

  /**
   * A batch touches at most twice its length in agents. It is kept so short that some active pair must survive it,
   * so a run never falls silent inside one, and the time of silence is exact.
   */
  #batchLength(activeShare: number, left: number): number {
    const { counts } = this;
    let safest = 0;
    for (const { first, second } of this.#table.all)
      safest = Math.max(safest, Math.min(counts[first], counts[second] - Number(first === second)));
    let occupied = 0;
    for (const count of counts) if (count > 0) occupied++;
    // A batch costs a draw for each pair of states, and about 2·length²/agents collisions. This balances the two.
    const overhead = occupied * (occupied + 1) + this.#table.all.length / 16;
    const length = Math.floor(Math.min(left, (safest - 1) / 2, Math.sqrt((this.#agents * overhead) / 2)));
    if (this.#path === 'batched' || length * activeShare > 8 * overhead) return length;
    this.#wait = RECONSIDER;
    return 0;
  }

  #step(): void {
    const { counts } = this;
    const first = weightedIndex(this.#weights, this.#activePairs, this.#random);
    const meetings = this.#table.byFirst[first];
    let at = 0;
    for (let left = Math.floor(this.#random() * this.#partners[first]); ; at++) {
      if ((left -= counts[meetings[at].second] - Number(meetings[at].second === first)) < 0) break;
    }
    const outcome = pick(meetings[at].outcomes, this.#random);
    if (!outcome.rule) return;
    this.#shift(first, outcome.first);
    this.#shift(meetings[at].second, outcome.second);
    this.#reweigh();
    this.changes++;
    this.#record(outcome.rule, 1);
  }

  #shift(from: number, to: number): void {
    if (from === to) return;
    this.counts[from]--;
    this.counts[to]++;
    for (const { first } of this.#table.bySecond[from]) this.#partners[first]--;
    for (const { first } of this.#table.bySecond[to]) this.#partners[first]++;
  }

  #recount(): void {
    this.#partners.fill(0);
    for (const { first, second } of this.#table.all)
      this.#partners[first] += this.counts[second] - Number(first === second);
    this.#reweigh();
  }

  #reweigh(): void {
    let total = 0;
    for (let state = 0; state < this.counts.length; state++)
      total += this.#weights[state] = this.counts[state] * this.#partners[state];
    this.#activePairs = total;
  }
}
