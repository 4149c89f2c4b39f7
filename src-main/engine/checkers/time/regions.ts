/**
 * The sets of configurations that the evidence of a time bound speaks of, each as a formula, once arithmetic has shown
 * that a run spends no more time in it than is claimed.
 *
 * From the first visit to a stage on, its count f moves one way, through O(n) values. So the time in the stage is at
 * most the sum, over these values, of the wait for the next move.
 */
import { compareBounds, type Bound } from '../../../../src-shared/answers/speed.ts';
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import { comparisonsIn, subtract, type Term } from '../../../../src-shared/protocol/predicate.ts';
import { exchanged, Upset, type Bag } from '../stages/bags.ts';
import { bagOf, bagsOf, gain, indexOf, listOf, measureOf, type Measure } from '../stages/parts.ts';
import { above, all, HERE, no, some, total } from '../stages/script.ts';
import { demand, rulesAt, type Move, type System } from '../stages/system.ts';
import type { Detour, StageEvidence } from './evidence.ts';

/**
 * A rule of k agents fires with a chance of order x₁·…·xₖ / nᵏ. A large state gives a factor of order n, an ample one
 * of order f, and any other at least 1. The waits are then nᵏ⁻ˡᵃʳᵍᵉ / fᵃᵐᵖˡᵉ, and Σ 1 is O(n), Σ 1/f is O(log n), and
 * Σ 1/f² is O(1).
 */
function sumOfWaits(agents: number, large: number, ample: number): Bound {
  return { power: agents - large + Number(ample === 0), log: Number(ample === 1) };
}

function atLeast(count: number, facts: readonly string[]): string {
  if (count === 0) return 'true';
  if (count === 1) return some(facts);
  return count === facts.length ? all(facts) : `(>= ${total(facts.map((fact) => `(ite ${fact} 1 0)`))} ${count})`;
}

export class Regions {
  /** What the formulas' own variables stand for. */
  readonly definitions: string[] = [];
  /** The greatest count of any state. */
  readonly fullest: string;
  readonly #system: System;
  readonly #share: number;
  readonly #maxima = new Map<string, string>();

  constructor(system: System, share: number) {
    demand(Number.isSafeInteger(share) && share > 0, 'the share is not positive');
    this.#system = system;
    this.#share = share;
    this.fullest = this.#greatest(system.places);
  }

  settled(patterns: readonly Bag[]): string {
    const { places, accepting, rules, protocol } = this.#system;
    const gone = this.#goneForGood(patterns);
    if (protocol.predicate || !protocol.checks?.length) {
      const agreeOn = (output: boolean): boolean =>
        places.every((place) => accepting.has(place) === output || gone.has([place]));
      demand(agreeOn(false) || agreeOn(true), 'configurations are called settled in which both outputs may show');
    } else {
      const counts = this.#watchedCounts();
      demand(
        rules.every((rule) => gone.has(rule.pre) || counts.every((count) => gain(count, rule) === 0n)),
        'configurations are called settled in which an output or the count of a check may change',
      );
    }
    return no(above(HERE, gone.members));
  }

  stage({ bound, gone: patterns, weights, direction, detour }: StageEvidence): string {
    const gone = this.#goneForGood(patterns);
    const count = measureOf(this.#system, weights);
    demand(
      [...count.values()].every((weight) => weight > 0n),
      'a weight is not positive',
    );
    const progress = (rule: Move): bigint => (direction === 'rises' ? 1n : -1n) * gain(count, rule);
    const { rules } = this.#system;
    demand(
      rules.every((rule) => progress(rule) >= 0n || gone.has(rule.pre)),
      "a rule moves a stage's count back",
    );
    const moves = (rule: Move): boolean => progress(rule) > 0n;
    const likely = detour
      ? this.#prepared(detour, moves, count, bound)
      : this.#enabled(rules.filter(moves), count, bound);
    return all([no(above(HERE, gone.members)), likely]);
  }

  /** No step leads from a configuration without these patterns to one with. */
  #goneForGood(patterns: readonly Bag[]): Upset {
    const system = this.#system;
    const gone = new Upset(bagsOf(system, patterns));
    for (const bag of gone.members) {
      for (const index of rulesAt(system, bag)) {
        const { pre, post, change } = system.rules[index];
        if (!bag.some((place) => (change.get(place) ?? 0) > 0)) continue;
        demand(gone.has(exchanged(bag, post, pre)), 'a pattern that is said to be gone can come back');
      }
    }
    return gone;
  }

  #enabled(moving: readonly Move[], count: Measure, bound: Bound): string {
    const counted = this.#greatest([...count.keys()]);
    const sides = new Map(moving.map(({ pre }) => [String(pre), pre]));
    const chances = [...sides.values()].flatMap((pre) => {
      const large = pre.map((place) => this.#holdsShare(place, this.fullest));
      const ample = pre.map((place) => this.#holdsShare(place, counted));
      // A large state is ample too. For each number of others that are ample, the fewest large ones that will do.
      return [0, 1, 2].flatMap((others) => {
        const fewest = [...Array(pre.length + 1).keys()].find(
          (number) => compareBounds(sumOfWaits(pre.length, number, others), bound) <= 0,
        );
        if (fewest === undefined || fewest + others > pre.length) return [];
        const few = `(<= ${counted} ${this.#share})`;
        const plenty = others > 0 ? [some([few, atLeast(fewest + others, ample)])] : [];
        return [all([above(HERE, [pre]), atLeast(fewest, large), ...plenty])];
      });
    });
    return some(chances);
  }

  /**
   * Within εn interactions, and with a constant chance, every plentiful state gets a share of the agents and keeps it.
   * In that time a rule finds r given agents, and the rest in plentiful states, with a chance of order n¹⁻ʳ, and
   * nothing else touches the given ones with a constant chance. So a way whose r − 1 add up to c takes O(nᶜ⁺¹).
   *
   * Each step feeds the next, so the steps link all given agents. Of two or more, let one be in an ample state. Then
   * the way can be taken with any of about f agents, and one run takes it with only a bounded number of them, as they
   * must be linked to the others. So its chance is f times as high.
   */
  #prepared({ large, ways }: Detour, moves: (rule: Move) => boolean, count: Measure, bound: Bound): string {
    const system = this.#system;
    const plentiful = new Set(bagOf(system, large));
    const shares = [...plentiful].map((place) => this.#holdsShare(place, this.fullest));
    for (let size = -1; size < plentiful.size;) {
      size = plentiful.size;
      for (const { pre, post } of system.rules)
        if (pre.every((place) => plentiful.has(place))) for (const place of post) plentiful.add(place);
    }
    const known: { bag: Bag; cost: number }[] = [];
    for (const way of listOf(ways)) {
      const bag = bagOf(system, way.pattern);
      const rule = system.rules[indexOf(way.rule, system.rules.length)];
      const given = rule.pre.filter((place) => !plentiful.has(place));
      const next = way.next === undefined ? undefined : known[indexOf(way.next, known.length)];
      const needed = next ? exchanged(next.bag, rule.post, given) : given;
      demand(String(bag) === String(needed), 'a detour has other agents than its steps need');
      demand(
        next ? next.bag.some((place) => rule.post.includes(place)) : moves(rule),
        'a step of a detour does not lead on',
      );
      known.push({ bag, cost: Math.max(0, given.length - 1) + (next?.cost ?? 0) });
    }
    // A way waits as a rule of c + 1 agents does, none of them large.
    const keepWithin = (ample: number): Bag[] =>
      known.flatMap(({ bag, cost }) => (compareBounds(sumOfWaits(cost + 1, 0, ample), bound) <= 0 ? [bag] : []));
    const plain = new Upset(keepWithin(0));
    const fromAmple = keepWithin(1)
      .filter((bag) => bag.length > 1 && !plain.has(bag))
      .map((bag) => {
        const ample = [...new Set(bag)].map((place) => this.#holdsShare(place, this.#greatest([...count.keys()])));
        return all([above(HERE, [bag]), some(ample)]);
      });
    return all([...shares, some([above(HERE, plain.members), ...fromAmple])]);
  }

  #holdsShare(place: number, whole: string): string {
    return `(>= (* ${this.#share} ${HERE(place)}) ${whole})`;
  }

  #greatest(places: readonly number[]): string {
    demand(places.length > 0, 'a count has no state');
    let name = this.#maxima.get(String(places));
    if (name === undefined) {
      name = `b${this.#maxima.size}`;
      this.#maxima.set(String(places), name);
      this.definitions.push(
        ...places.map((place) => `(>= ${name} ${HERE(place)})`),
        some(places.map((place) => `(<= ${name} ${HERE(place)})`)),
      );
    }
    return name;
  }

  /** The agents of output 1, and each weighted count that a condition compares or takes a remainder of. */
  #watchedCounts(): Measure[] {
    const { protocol, accepting, numbers } = this.#system;
    const counts: Measure[] = [new Map([...accepting].map((place) => [place, 1n]))];
    const read = ({ parts }: Term): void => {
      const count = new Map<number, bigint>();
      for (const { coefficient, atom } of parts) {
        if (typeof atom !== 'string') read(atom.term);
        else if (countedBy(atom).role === 'state') count.set(numbers.state.get(countedBy(atom).name)!, coefficient);
      }
      counts.push(count);
    };
    for (const { condition } of protocol.checks ?? [])
      for (const { left, right } of comparisonsIn(condition)) read(subtract(left, right));
    return counts;
  }
}
