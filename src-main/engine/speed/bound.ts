/**
 * A bound on the expected interactions until a run has settled: until a stable consensus, or a bottom component
 * without one. It follows Blondin, Esparza and Kučera in bounding the time of each of finitely many stages, but finds
 * the stages on demand. The solver names a configuration that no stage holds yet, and the quickest stage that holds it
 * is added, until every reachable configuration of many agents is in a stage or has settled. A run spends each
 * interaction in some stage, so its expected time is at most the sum of theirs. Few agents only add to the constant.
 *
 * A stage has patterns that do not show, and are closed backwards (future.ts), so some rules never fire again; and a
 * tally that only those rules oppose. From the first visit on the tally moves one way, through O(n) levels. The stage
 * is the configurations in which, besides,
 *
 * - a rule that moves the tally is enabled and likely enough (pace.ts), or
 * - a few agents can fire rules of k₁, …, kₘ agents in turn, the last of which moves it. Within the next n interactions
 *   exactly that happens to them, and nothing else, with a chance of order n⁻ᶜ, where c = Σ(kᵢ − 1): there are about
 *   nᵐ ways to time the steps, each step has a chance of n^−kᵢ, and the other interactions all miss these agents with
 *   a constant chance. Whatever the others do cannot move the tally back. So a level takes O(nᶜ⁺¹), and all O(nᶜ⁺²).
 *
 * Nothing here argues about bottom components: every fact holds at each step of a run.
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import {
  compareBounds,
  rulesInWords,
  type Bound,
  type SomeRules,
  type TimeBound,
  type TimedStage,
} from '../../../src-shared/answers/speed.ts';
import { maximum, range, unique } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted, listed } from '../../../src-shared/basics/wording.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { reachableNet, type Net, type Transition } from '../model/net.ts';
import { hasChecksOnly } from '../model/asked.ts';
import { and, not } from '../smt/terms.ts';
import { includes, shows, showsText } from '../reachability/patterns.ts';
import { Escape } from './escape.ts';
import { Future } from './future.ts';
import { boundsUpTo, mostCounted, paceText } from './pace.ts';
import { upsetsOf } from './settling.ts';
import { Tallies, type Tally } from './tallies.ts';
import { Unsettled } from './unsettled.ts';

/** Past `tight` stages none is made quicker than the slowest so far, and past `fair` none quicker than it must be. */
const STAGES = { tight: 30, fair: 120, most: 400 };
/** What is spent on an exponential bound, once there is no polynomial one. */
const ESCAPE = { rounds: 60, seconds: 5 };
/** With more rules the state equation is slow, and is asked only to avoid a bound above O(n²). */
const MANY_RULES = 200;
const RULES_NAMED = 3;
const CONSTANT: Bound = { power: 0, log: 0 };

interface Stage {
  readonly bound: Bound;
  readonly tally: Tally;
  readonly gone: readonly Pattern[];
  /** The patterns from which a detour leads to a moving rule. */
  readonly ready?: readonly Pattern[];
  /** The moving rules, those that the stage was made for first. */
  readonly moving: readonly Transition[];
}

/** The settled configurations in which none of these patterns shows. */
interface Stable {
  readonly gone: readonly Pattern[];
}

type Finding = Stage | Stable | { readonly reason: string };

function someRules(rules: readonly Transition[]): SomeRules {
  return { first: rules.slice(0, RULES_NAMED).map(({ rule: { pre, post } }) => ({ pre, post })), count: rules.length };
}

class Cover {
  readonly #net: Net;
  readonly #budget: Budget;
  readonly #unsettled: Unsettled;
  readonly #tallies: Tallies;
  readonly #bounds: Bound[];
  readonly #settled: string[] = [];
  readonly #stages = new Map<string, Stage>();

  constructor(net: Net, unsettled: Unsettled, budget: Budget) {
    [this.#net, this.#unsettled, this.#budget] = [net, unsettled, budget];
    this.#tallies = new Tallies(net, budget);
    this.#bounds = boundsUpTo(maximum(net.transitions.map(({ pre }) => pre.length)));
  }

  async prove(): Promise<TimeBound> {
    this.#budget.status = () => `Bounding the time: ${counted(this.#stages.size, 'stage')}`;
    await this.#tallies.seed();
    let needsReach = false;
    for (let counts; (counts = await this.#unsettled.find(this.#excluded));) {
      if (this.#stages.size + this.#settled.length >= STAGES.most)
        return { bound: null, reason: `More than ${STAGES.most} stages would be needed.` };
      let found = await this.#cover(counts);
      if (this.#isSetback(found)) {
        const reachable = await this.#unsettled.findReachable(this.#excluded);
        needsReach = !reachable;
        if (!reachable) break;
        found = await this.#cover(reachable);
      }
      if ('reason' in found)
        return { bound: null, reason: found.reason, ...((await this.#escapes()) && { exponential: true }) };
      this.#add(found);
    }
    await this.#prune(needsReach);
    const stages = [...this.#stages.values()]
      .sort((a, b) => a.tally.opposed.length - b.tally.opposed.length)
      .map((stage) => this.#named(stage));
    const bound = this.#slowest ?? CONSTANT;
    const slowest = stages.findIndex((stage) => compareBounds(stage.bound, bound) === 0);
    return {
      bound,
      stages,
      ...(hasChecksOnly(this.#net.protocol) && { checksOnly: true }),
      ...(slowest >= 0 && { slowest }),
    };
  }

  /** Whether the rest can be covered by stages and by rules that lead out in O(n) steps, however unlikely. */
  async #escapes(): Promise<boolean> {
    const [unsettled, escape] = [this.#unsettled, new Escape(this.#tallies)];
    const until = Date.now() + 1000 * ESCAPE.seconds;
    try {
      for (let round = 0; round < ESCAPE.rounds && Date.now() < until; round++) {
        const sides = escape.rules.map(({ pre }) => pre);
        const counts = await unsettled.findReachable([...this.#excluded, not(showsText(unsettled.counts, sides))]);
        if (!counts) return true;
        const found = await this.#cover(counts);
        if (!('reason' in found)) this.#add(found);
        else if (!(await escape.admit(this.#net.transitions.filter(({ pre }) => shows(counts.map(Number), pre)))))
          break;
      }
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
    }
    return false;
  }

  get #slowest(): Bound | undefined {
    return [...this.#stages.values()]
      .map(({ bound }) => bound)
      .sort(compareBounds)
      .at(-1);
  }

  get #excluded(): string[] {
    return [...this.#settled, ...this.#stages.keys()];
  }

  /** Whether it is worth asking if such a configuration can be reached at all. */
  #isSetback(found: Finding): boolean {
    if (!('bound' in found)) return 'reason' in found;
    if (this.#stages.size + this.#settled.length >= STAGES.tight) return true;
    const tolerated = this.#net.transitions.length > MANY_RULES ? [{ power: 2, log: 0 }] : [];
    return [this.#slowest ?? CONSTANT, ...tolerated].every((bound) => compareBounds(found.bound, bound) > 0);
  }

  /** A region that holds the configuration, or why there is none. */
  async #cover(counts: readonly bigint[]): Promise<Finding> {
    const net = this.#net;
    const marking = counts.map(Number);
    const future = new Future(net, marking, this.#budget);
    const states = range(0, net.states - 1);
    const upsets = upsetsOf(net, marking);
    if (future.rulesOut(upsets)) return { gone: future.barrier(upsets) };
    const stageOf = (stage: Omit<Stage, 'gone'>): Stage => ({
      ...stage,
      gone: future.barrier(stage.tally.opposed.map(({ pre }) => pre)),
    });
    for (let live = future.live; ; live = future.live) {
      const enabled = live.filter(({ pre }) => shows(marking, pre));
      const direct = await this.#direct(counts, enabled, live);
      if (direct) return stageOf(direct);
      const waiting = live.filter((rule) => !enabled.includes(rule));
      for (const { pre } of waiting) future.rulesOut([pre]);
      if (future.live.length < live.length) continue;
      const tally = await this.#tallies.widest({ states, wanted: waiting, live });
      if (!tally) return { reason: this.#circling(future, [...enabled, ...waiting]) };
      const moving = tally.moving.filter(({ pre }) => future.allows(pre));
      const way = future.approach(moving.map(({ pre }) => ({ pattern: pre, cost: pre.length - 1 })));
      if (way === 'too far')
        return {
          reason: `The agents may get to where only ${rulesInWords(someRules(moving))} can make lasting progress, and no short way to that was found.`,
        };
      if (way !== 'impossible')
        return stageOf({ tally, moving, ready: way.patterns, bound: { power: way.cost + 2, log: 0 } });
    }
  }

  /** The best bound that a rule enabled in the configuration gives. */
  async #direct(
    counts: readonly bigint[],
    enabled: readonly Transition[],
    live: readonly Transition[],
  ): Promise<Omit<Stage, 'gone'> | undefined> {
    const fullest = counts.reduce((most, count) => (count > most ? count : most));
    const { size } = this.#stages;
    const floor = size < STAGES.tight ? this.#bounds[0] : size < STAGES.fair ? this.#slowest! : this.#bounds.at(-1)!;
    const worthTrying = this.#bounds.filter((bound) => compareBounds(bound, floor) >= 0);
    for (const bound of worthTrying.length > 0 ? worthTrying : this.#bounds.slice(-1)) {
      const limits = enabled.map((rule) => mostCounted(rule, bound, counts, fullest));
      for (const limit of unique(limits).sort((a, b) => Number(b - a))) {
        if (limit < 0n) break;
        const wanted = enabled.filter((_, at) => limits[at] >= limit);
        const states = range(0, counts.length - 1).filter((state) => counts[state] <= limit);
        const tally = await this.#tallies.find({ states, wanted, live });
        if (tally)
          return {
            bound,
            tally,
            moving: unique([...wanted, ...tally.moving]).filter((rule) => tally.moving.includes(rule)),
          };
      }
    }
    return undefined;
  }

  #add(found: Stage | Stable): void {
    const unsettled = this.#unsettled;
    const { counts } = unsettled;
    const stays = not(showsText(counts, found.gone));
    if (!('bound' in found)) return void this.#settled.push(this.#unsettled.region(stays));
    const { bound, tally, ready } = found;
    const moves = ready
      ? showsText(counts, ready)
      : paceText(tally.moving, bound, counts, unsettled.fullest(), unsettled.fullest(tally.states));
    this.#stages.set(this.#unsettled.region(and([stays, moves])), found);
  }

  #circling(future: Future, rules: readonly Transition[]): string {
    const states = this.#net.places.filter((_, state) => future.allows([state]));
    return `The agents may get to where only ${listed(states.map(printName))} are left. There the rules ${rulesInWords(someRules(rules))} can undo each other, so no count of agents is sure to move one way.`;
  }

  /** Drops the stages that the others make needless, the slowest first. */
  async #prune(needsReach: boolean): Promise<void> {
    if (this.#stages.size > STAGES.tight) return;
    for (const [name] of [...this.#stages].sort(([, a], [, b]) => compareBounds(b.bound, a.bound))) {
      const others = this.#excluded.filter((other) => other !== name);
      const needed = needsReach ? this.#unsettled.findReachable(others) : this.#unsettled.find(others);
      if (!(await needed)) this.#stages.delete(name);
    }
  }

  #named({ bound, tally: { weights, states, direction, opposed }, gone, ready, moving }: Stage): TimedStage {
    const possible = moving.filter(({ pre }) => !gone.some((pattern) => includes(pre, pattern)));
    return {
      bound,
      dead: someRules(opposed),
      states: states.map((state) => this.#net.places[state]),
      weighted: states.some((state) => weights[state] !== weights[states[0]]),
      direction,
      moving: someRules(possible),
      ...(ready && { detour: true }),
    };
  }
}

export async function boundTime(protocol: Protocol, budget: Budget): Promise<TimeBound> {
  if (isDelayed(protocol.model))
    throw new Refusal(
      `Time bounds exist for PP, IT and IO. In ${protocol.model} the time depends on how often agents send: simulate it instead.`,
    );
  const net = reachableNet(protocol);
  try {
    return await Unsettled.with(net, budget, (unsettled) => new Cover(net, unsettled, budget).prove());
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { bound: null, reason: error.message };
  }
}
