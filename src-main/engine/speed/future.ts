/**
 * What can never show again after one configuration. A first answer comes from following which pairs of agents can
 * be there together, and backward search adds larger patterns on demand. The invariant is that the impossible
 * patterns are closed backwards: whatever leads to one in a step shows one already. So they stay away for ever from
 * any configuration that shows none, and not only from the one that they were found for.
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import type { Budget } from '../model/budget.ts';
import type { Marking, Net, Place, Transition } from '../model/net.ts';
import { Company } from '../reachability/company.ts';
import { includes, patternOf, PatternSet, predecessor, shows } from '../reachability/patterns.ts';

const SEARCH = { patterns: 500, size: 12 };

/** A pattern, and how many agents must be picked on purpose, besides one for each rule, to get from it to a goal. */
export interface Approach {
  readonly pattern: Pattern;
  readonly cost: number;
}

function pairsIn(pattern: Pattern): [Place, Place][] {
  return pattern.flatMap((first, at) => pattern.slice(at + 1).map((second): [Place, Place] => [first, second]));
}

export class Future {
  readonly #net: Net;
  readonly #start: Marking;
  readonly #budget: Budget;
  readonly #company: Company;
  readonly #larger: Pattern[] = [];
  readonly #producers: Transition[][];

  constructor(net: Net, start: Marking, budget: Budget) {
    [this.#net, this.#start, this.#budget] = [net, start, budget];
    this.#company = new Company(net.places.length, net.transitions, budget);
    this.#company.admit(patternOf(start, 2));
    this.#producers = net.places.map(() => []);
    for (const rule of net.transitions)
      for (const [place, change] of rule.effect) if (change > 0) this.#producers[place].push(rule);
  }

  /** False only if the pattern never shows again. */
  allows(pattern: Pattern): boolean {
    return this.#company.allows(pattern) && !this.#larger.some((member) => includes(pattern, member));
  }

  get live(): Transition[] {
    return this.#net.transitions.filter(({ pre }) => this.allows(pre));
  }

  /** Few impossible patterns that are closed backwards and keep the goals away. Each goal must be impossible. */
  barrier(goals: readonly Pattern[]): Pattern[] {
    const chosen = new PatternSet();
    const queue: Pattern[] = [];
    const forbid = (pattern: Pattern): void => {
      if (chosen.covers(pattern)) return;
      const member =
        (pattern.length <= 2 ? [pattern] : pairsIn(pattern)).find((part) => !this.allows(part)) ??
        this.#larger.find((each) => includes(pattern, each));
      if (!member) throw new Error('A pattern that was ruled out can come back.');
      chosen.add(member);
      queue.push(member);
    };
    goals.forEach(forbid);
    for (const pattern of queue) {
      this.#budget.check();
      for (const { pre, post } of this.#into(pattern)) forbid(predecessor(pattern, pre, post));
    }
    return chosen.minimal;
  }

  /**
   * Searches backwards from the goals, the cheapest first, until the configuration shows a pattern. Gives all that
   * cost no more than that one. If the search ends without, the goals are impossible from then on.
   */
  approach(goals: readonly Approach[]): { patterns: Pattern[]; cost: number } | 'impossible' | 'too far' {
    const found = new PatternSet();
    const queues: Pattern[][] = [];
    for (const { pattern, cost } of goals) (queues[cost] ??= []).push(pattern);
    let [count, complete, shown] = [0, true, false];
    for (let cost = 0; cost < queues.length; cost++) {
      for (const pattern of queues[cost]?.sort((a, b) => a.length - b.length) ?? []) {
        if (!this.allows(pattern) || !found.add(pattern)) continue;
        this.#budget.check();
        shown ||= shows(this.#start, pattern);
        if (++count > SEARCH.patterns + goals.length) return shown ? { patterns: found.minimal, cost } : 'too far';
        for (const { pre, post } of this.#into(pattern)) {
          const before = predecessor(pattern, pre, post);
          if (!this.allows(before) || found.covers(before)) continue;
          if (before.length > SEARCH.size + pre.length) complete = false;
          else (queues[cost + pre.length - 1] ??= []).push(before);
        }
      }
      if (shown) return { patterns: found.minimal, cost };
    }
    if (!complete) return 'too far';
    this.#larger.push(...found.minimal);
    return 'impossible';
  }

  /** Tries to show that none of the patterns ever shows again. */
  rulesOut(patterns: readonly Pattern[]): boolean {
    return this.approach(patterns.map((pattern) => ({ pattern, cost: 0 }))) === 'impossible';
  }

  #into(pattern: Pattern): Set<Transition> {
    return new Set(pattern.flatMap((place) => this.#producers[place]));
  }
}
