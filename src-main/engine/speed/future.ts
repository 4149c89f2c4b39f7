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
  /** The first step, and the rest of the way. */
  readonly rule?: Transition;
  readonly next?: Approach;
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

  /** The ways to fire one of the rules, as `#search` finds them. Agents in plentiful states are there for the taking. */
  approach(rules: readonly Transition[], plentiful: ReadonlySet<Place>): Approach[] | 'impossible' | 'too far' {
    const goals = rules.map((rule) => {
      const pattern = rule.pre.filter((state) => !plentiful.has(state));
      return { pattern, cost: Math.max(0, pattern.length - 1), rule };
    });
    return this.#search(goals, plentiful);
  }

  /** Tries to show that none of the patterns ever shows again. */
  rulesOut(patterns: readonly Pattern[]): boolean {
    const goals = patterns.map((pattern) => ({ pattern, cost: 0 }));
    return this.#search(goals, new Set()) === 'impossible';
  }

  /**
   * Searches backwards from the goals, the cheapest first, until the configuration shows a pattern. Gives all that
   * cost no more than that one. If a search with nothing plentiful ends without, the goals are impossible from then on.
   */
  #search(goals: readonly Approach[], plentiful: ReadonlySet<Place>): Approach[] | 'impossible' | 'too far' {
    const found = new PatternSet();
    const ways: Approach[] = [];
    const queues: Approach[][] = [];
    for (const goal of goals) (queues[goal.cost] ??= []).push(goal);
    let complete = plentiful.size === 0;
    let shown = false;
    for (let cost = 0; cost < queues.length; cost++) {
      for (const next of queues[cost]?.sort((a, b) => a.pattern.length - b.pattern.length) ?? []) {
        const { pattern } = next;
        if (!this.allows(pattern) || !found.add(pattern)) continue;
        this.#budget.check();
        shown ||= shows(this.#start, pattern);
        if (ways.push(next) > SEARCH.patterns + goals.length) return shown ? ways : 'too far';
        for (const rule of this.#into(pattern)) {
          const given = rule.pre.filter((state) => !plentiful.has(state));
          const before = predecessor(pattern, given, rule.post);
          if (!this.allows(before) || found.covers(before)) continue;
          const total = cost + given.length - 1;
          if (before.length > SEARCH.size + given.length) complete = false;
          else (queues[total] ??= []).push({ pattern: before, cost: total, rule, next });
        }
      }
      if (shown) return ways;
    }
    if (!complete) return 'too far';
    this.#larger.push(...found.minimal);
    return 'impossible';
  }

  #into(pattern: Pattern): Set<Transition> {
    return new Set(pattern.flatMap((place) => this.#producers[place]));
  }
}
