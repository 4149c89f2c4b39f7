/**
 * Decides inputs of one size by exhaustive search. The search for components leads, since it can stop at the first
 * failure. Where it meets a large component, a sweep takes over most of the time, and the first to finish answers.
 */
import type { Failure, Method } from '../../../src-shared/answers/verification.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { runOf, type Marking } from '../model/net.ts';
import { Components, CUT, kindsOtherThan, MIXED } from './components.ts';
import { shortestPath } from './paths.ts';
import { StateSpace, type PoolBound } from './space.ts';
import { Sweep } from './sweep.ts';

/** Whether every fair run from one configuration converges to a given output. A condition that holds counts as 1. */
export type Fate =
  | { readonly kind: 'converges'; readonly method: Method }
  | { readonly kind: 'fails'; readonly method: Method; failure(): Failure }
  | { readonly kind: 'open'; readonly reason: string };

export const CONVERGES: Fate = { kind: 'converges', method: 'exhaustive' };
export const CAPPED: Fate = { kind: 'open', reason: 'The pool passes its cap.' };

export interface Decider {
  /**
   * With `final`, the caller will ask nothing more after a failure, so the search may stop at the first. Up to
   * `crashes` agents may vanish, which must be 0 unless the protocol's setting has crashes.
   */
  decide(start: Marking, expected: Output, final: boolean, crashes: number): Fate | Promise<Fate>;
  readonly configurations: number;
}

/** Up to this many configurations, the search goes on past a failure, so that the run shown is a shortest one. */
const PATIENCE = 100_000;

/** How the two searches share the time. It never changes a verdict. */
export interface Pace {
  /** A sweep is tried once so many configurations lie in unfinished components. */
  readonly from: number;
  /** The expansions in one turn of each. */
  readonly sweep: number;
  readonly components: number;
}

const PACE: Pace = { from: 2048, sweep: 131_072, components: 2048 };
/** Of a sweep's turn. It looks at the clock after each, and each of its passes takes at least one. */
const SLICES = 16;

export class FiniteDecider implements Decider {
  /** Missing once a sweep has overtaken them in the middle of a search. */
  #components?: Components;
  /** Null where none is to be tried. */
  #sweep?: Sweep | null;
  /** The most configurations of any search that was given up. */
  #earlier = 0;
  readonly #net: JudgedNet;
  readonly #agents: number;
  readonly #budget: Budget;
  readonly #bound?: PoolBound;
  readonly #pace: Pace;

  constructor(net: JudgedNet, agents: number, budget: Budget, bound?: PoolBound, pace = PACE) {
    this.#net = net;
    this.#agents = agents;
    this.#budget = budget;
    this.#bound = bound;
    this.#pace = pace;
    this.#components = this.#newComponents();
  }

  /** All that was reached, in a net with messages. */
  get space(): StateSpace {
    return (this.#components ??= this.#newComponents()).space;
  }

  get configurations(): number {
    return Math.max(this.#components?.space.size ?? 0, this.#sweep?.size ?? 0, this.#earlier);
  }

  decide(start: Marking, expected: Output, final: boolean): Fate {
    // In a mixed component the condition holds again and again.
    const wrong = kindsOtherThan(expected) & (this.#net.recurring ? ~MIXED : ~0);
    const kinds = this.#kindsFrom(start, final ? wrong : 0);
    if (!(kinds & wrong)) return kinds & CUT ? CAPPED : CONVERGES;
    const searched = this.#components;
    const failure = (): Failure => {
      const components = searched && searched === this.#components ? searched : this.#newComponents();
      const { space } = components;
      const id = space.add(start);
      if (components !== searched) components.search(id, wrong, PATIENCE, Infinity);
      const query = {
        isGoal: (node: number) => Boolean(components.bottomKind(node) & wrong) && space.outputs !== 1 << expected,
        allows: (node: number) => components.isVisited(node),
      };
      const { firings } = shortestPath(space, id, query, this.#budget)!;
      if (components !== searched) components.free();
      return { expected, steps: runOf(space.net, start, firings) };
    };
    return { kind: 'fails', method: 'exhaustive', failure };
  }

  #newComponents(): Components {
    return new Components(new StateSpace(this.#net, this.#agents, this.#budget, this.#bound), this.#budget);
  }

  #kindsFrom(start: Marking, enough: number): number {
    for (let sweeping = this.#sweep?.outputFrom(start); ;) {
      const output = sweeping && this.#sweepOn(sweeping);
      if (output !== undefined) {
        this.#earlier = this.configurations;
        this.#components?.free();
        this.#components = undefined;
        return 1 << output;
      }
      const components = (this.#components ??= this.#newComponents());
      const kinds = components.search(components.space.add(start), enough, PATIENCE, this.#pace.components);
      // Only the components can give the run to a failure.
      const ending = kinds !== undefined || (components.found & enough) !== 0;
      if (ending && this.#sweep) this.#dropSweep();
      if (kinds !== undefined) return kinds;
      if (!ending && this.#sweep === undefined && components.unfinished >= this.#pace.from) {
        const given = [this.#net, this.#agents, this.#budget] as const;
        this.#sweep = Sweep.suits(...given) ? new Sweep(...given, Math.ceil(this.#pace.sweep / SLICES)) : null;
        sweeping = this.#sweep?.outputFrom(start);
      }
    }
  }

  /** One turn. A sweep that finds no output, or runs out of memory, leaves the rest to the components. */
  #sweepOn(sweeping: Generator<void, Output | undefined>): Output | undefined {
    try {
      for (let slice = 0; this.#sweep && slice < SLICES; slice++) {
        const { done, value } = sweeping.next();
        if (done && value !== undefined) return value;
        if (done) this.#dropSweep();
      }
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      this.#budget.check();
      this.#dropSweep();
    }
    return undefined;
  }

  #dropSweep(): void {
    this.#earlier = this.configurations;
    this.#sweep!.free();
    this.#sweep = null;
  }
}
