/**
 * A bound on the expected interactions until a run has settled: until a stable consensus, or a bottom component
 * without one. It follows Blondin, Esparza and Kučera in bounding the time of each of finitely many stages, but finds
 * the stages on demand. The solver names a configuration that no stage holds yet, and the quickest stage that holds it
 * is added, until every reachable configuration of many agents is in a stage or has settled. A run spends each
 * interaction in some stage, so its expected time is at most the sum of theirs. Few agents only add to the constant.
 *
 * A stage has patterns that do not show, and are closed backwards (future.ts), so some rules never fire again; and a
 * tally that only those rules oppose. From the first visit on the tally moves one way, through O(n) levels. The stage
 * is the configurations in which, besides, a rule that moves the tally is enabled and likely enough (pace.ts), or a few
 * steps lead to one (detours.ts).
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
import { counted, listed } from '../../../src-shared/basics/wording.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import type { TimeEvidence } from '../checkers/time/evidence.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import type { Net, Transition } from '../model/net.ts';
import { hasChecksOnly } from '../model/asked.ts';
import { and, not } from '../smt/terms.ts';
import { includes, shows, showsText } from '../reachability/patterns.ts';
import { Detours, detourText, type Unbarred } from './detours.ts';
import { Escape } from './escape.ts';
import { evidenceOf, type Stage } from './evidence.ts';
import { Future } from './future.ts';
import { boundsUpTo, mostCounted, paceText } from './pace.ts';
import { upsetsOf } from './settling.ts';
import { Tallies, type Tally } from './tallies.ts';
import type { Unsettled } from './unsettled.ts';

/** Past `tight` stages none is made quicker than the slowest so far, and past `fair` none quicker than it must be. */
const STAGES = { tight: 30, fair: 120, most: 400 };
/** What is spent on an exponential bound, once there is no polynomial one. */
const ESCAPE = { rounds: 60, seconds: 5 };
/** With more rules the state equation is slow, and is asked only to avoid a bound above O(n²). */
const MANY_RULES = 200;
const RULES_NAMED = 3;
/** From this bound on, a detour is tried although a moving rule is enabled. */
const SLOW: Bound = { power: 3, log: 0 };
const CONSTANT: Bound = { power: 0, log: 0 };

/** The settled configurations in which none of these patterns shows. */
interface Stable {
  readonly gone: readonly Pattern[];
}

type Finding = Stage | Stable | { readonly reason: string };

function someRules(rules: readonly Transition[]): SomeRules {
  return { first: rules.slice(0, RULES_NAMED).map(({ rule: { pre, post } }) => ({ pre, post })), count: rules.length };
}

/** A bound, or why there is none, and the evidence of what it claims. */
export interface Covering {
  readonly answer: TimeBound;
  readonly evidence?: TimeEvidence;
  /** The search gave up for the number of stages. */
  readonly tooMany?: true;
}

export class Cover {
  readonly #net: Net;
  readonly #budget: Budget;
  readonly #unsettled: Unsettled;
  readonly #tallies: Tallies;
  /** Those that a stage without a detour may get, the best first. */
  readonly #bounds: Bound[];
  readonly #coarse: boolean;
  readonly #settled = new Map<string, Stable>();
  readonly #stages = new Map<string, Stage>();

  /** A `coarse` cover asks of a stage only that it moves at all, and makes do with few. */
  constructor(net: Net, unsettled: Unsettled, budget: Budget, coarse = false) {
    this.#coarse = coarse;
    [this.#net, this.#unsettled, this.#budget] = [net, unsettled, budget];
    this.#tallies = new Tallies(net, budget);
    this.#bounds = boundsUpTo(maximum(net.transitions.map(({ pre }) => pre.length)));
  }

  async prove(): Promise<Covering> {
    this.#budget.status = () => `Bounding the time: ${counted(this.#stages.size, 'stage')}`;
    if (!this.#coarse) await this.#tallies.seed();
    let needsReach = false;
    for (let counts; (counts = await this.#unsettled.find(this.#excluded));) {
      if (this.#stages.size + this.#settled.size >= STAGES.most)
        return { answer: { bound: null, reason: `More than ${STAGES.most} stages would be needed.` }, tooMany: true };
      let found = await this.#cover(counts);
      if (this.#isSetback(found)) {
        const reachable = await this.#unsettled.findReachable(this.#excluded);
        needsReach = !reachable;
        if (!reachable) break;
        found = await this.#cover(reachable);
      }
      if ('reason' in found) {
        const evidence = await this.#escapes();
        return { answer: { bound: null, reason: found.reason, ...(evidence && { exponential: true }) }, evidence };
      }
      this.#add(found);
    }
    await this.#prune(needsReach);
    const stages = [...this.#stages.values()]
      .sort((a, b) => a.tally.opposed.length - b.tally.opposed.length)
      .map((stage) => this.#named(stage));
    const bound = this.#slowest ?? CONSTANT;
    const slowest = stages.findIndex((stage) => compareBounds(stage.bound, bound) === 0);
    const answer: TimeBound = {
      bound,
      stages,
      ...(hasChecksOnly(this.#net.protocol) && { checksOnly: true }),
      ...(slowest >= 0 && { slowest }),
    };
    return { answer, evidence: this.#evidence() };
  }

  #evidence(escape?: Tally): TimeEvidence {
    const settled = [...this.#settled.values()].map(({ gone }) => gone);
    return evidenceOf(this.#net, {
      settled,
      stages: [...this.#stages.values()],
      lemmas: this.#unsettled.lemmas,
      escape,
    });
  }

  /** Tries to cover the rest by stages and by rules that lead out in O(n) steps, however unlikely. */
  async #escapes(): Promise<TimeEvidence | undefined> {
    const [unsettled, escape] = [this.#unsettled, new Escape(this.#tallies)];
    const until = Date.now() + 1000 * ESCAPE.seconds;
    try {
      for (let round = 0; round < ESCAPE.rounds && Date.now() < until; round++) {
        const sides = escape.rules.map(({ pre }) => pre);
        const counts = await unsettled.findReachable([...this.#excluded, not(showsText(unsettled.counts, sides))]);
        if (!counts) return this.#evidence(escape.tally);
        const found = await this.#cover(counts);
        if (!('reason' in found)) this.#add(found);
        else if (!(await escape.admit(this.#net.transitions.filter(({ pre }) => shows(counts.map(Number), pre)))))
          break;
      }
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
    }
    return undefined;
  }

  get #slowest(): Bound | undefined {
    return [...this.#stages.values()]
      .map(({ bound }) => bound)
      .sort(compareBounds)
      .at(-1);
  }

  get #excluded(): string[] {
    return [...this.#settled.keys(), ...this.#stages.keys()];
  }

  /** Whether it is worth asking if such a configuration can be reached at all. */
  #isSetback(found: Finding): boolean {
    if (!('bound' in found)) return 'reason' in found;
    if (this.#stages.size + this.#settled.size >= STAGES.tight) return true;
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
    const stageOf = (stage: Unbarred): Stage => ({
      ...stage,
      gone: future.barrier(stage.tally.opposed.map(({ pre }) => pre)),
    });
    for (let live = future.live; ; live = future.live) {
      const enabled = live.filter(({ pre }) => shows(marking, pre));
      const detours = new Detours(net, counts, future);
      const quickened = (
        tally: Tally,
        first: Unbarred | undefined,
        wanted: readonly Transition[],
      ): Promise<Unbarred | undefined> =>
        detours.quickened(tally, first, this.#slowest ?? CONSTANT, (counted) =>
          this.#tallies.widest({ states: counted, wanted, live }),
        );
      const direct = await this.#direct(counts, enabled, live);
      // Other agents may get a rule enabled far more often than it is now.
      const improvable = direct && !this.#coarse && compareBounds(direct.bound, SLOW) >= 0;
      if (direct) return stageOf(improvable ? (await quickened(direct.tally, direct, live))! : direct);
      const waiting = live.filter((rule) => !enabled.includes(rule));
      for (const { pre } of waiting) future.rulesOut([pre]);
      if (future.live.length < live.length) continue;
      const tally = await this.#tallies.widest({ states, wanted: waiting, live });
      if (!tally) return { reason: this.#circling(future, [...enabled, ...waiting]) };
      const plain = detours.towards(tally);
      if (plain === 'impossible') continue;
      const first = plain === 'too far' ? undefined : plain;
      const best = this.#coarse && first ? first : await quickened(tally, first, waiting);
      if (best) return stageOf(best);
      const moving = someRules(tally.moving.filter(({ pre }) => future.allows(pre)));
      return {
        reason: `The agents may get to where only ${rulesInWords(moving)} can make lasting progress, and no short way to that was found.`,
      };
    }
  }

  /** The best bound that a rule enabled in the configuration gives. */
  async #direct(
    counts: readonly bigint[],
    enabled: readonly Transition[],
    live: readonly Transition[],
  ): Promise<Unbarred | undefined> {
    if (this.#coarse) {
      const tally = await this.#tallies.widest({ states: range(0, counts.length - 1), wanted: live, live });
      const moves = tally && enabled.some((rule) => tally.moving.includes(rule));
      return moves ? { bound: this.#bounds.at(-1)!, tally, moving: tally.moving } : undefined;
    }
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
    if (!('bound' in found)) return void this.#settled.set(unsettled.region(stays), found);
    const { bound, tally, detour } = found;
    const moves = detour
      ? detourText(detour, bound, counts, unsettled.fullest(), () => unsettled.fullest(tally.states))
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

  #named({ bound, tally: { weights, states, direction, opposed }, gone, detour, moving }: Stage): TimedStage {
    const possible = moving.filter(({ pre }) => !gone.some((pattern) => includes(pre, pattern)));
    return {
      bound,
      dead: someRules(opposed),
      states: states.map((state) => this.#net.places[state]),
      weighted: states.some((state) => weights[state] !== weights[states[0]]),
      direction,
      moving: someRules(possible),
      ...(detour && { detour: true }),
    };
  }
}
