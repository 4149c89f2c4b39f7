/** Decides inputs of one size by exhaustive search. */
import type { Failure, Method } from '../../../src-shared/answers/verification.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Budget } from '../budget.ts';
import type { JudgedNet } from '../conditions.ts';
import { runOf, type Marking } from '../net.ts';
import { Components, CUT, kindsOtherThan } from './components.ts';
import { shortestPath } from './paths.ts';
import { StateSpace, type PoolBound } from './space.ts';

/** Whether every fair run from one configuration converges to a given output. A condition that holds counts as 1. */
export type Fate =
  | { readonly kind: 'converges'; readonly method: Method }
  | { readonly kind: 'fails'; readonly method: Method; failure(): Failure }
  | { readonly kind: 'open'; readonly reason: string };

export const CAPPED: Fate = { kind: 'open', reason: 'The pool passes its cap.' };

export interface Decider {
  /** With `final`, the caller will ask nothing more after a failure, so the search may stop at the first. */
  decide(start: Marking, expected: Output, final: boolean): Fate | Promise<Fate>;
  readonly configurations: number;
}

/** Up to this many configurations, the search goes on past a failure, so that the run shown is a shortest one. */
const PATIENCE = 100_000;

export class FiniteDecider implements Decider {
  readonly space: StateSpace;
  readonly #components: Components;
  readonly #budget: Budget;

  constructor(net: JudgedNet, agents: number, budget: Budget, bound?: PoolBound) {
    this.space = new StateSpace(net, agents, budget, bound);
    this.#components = new Components(this.space, budget);
    this.#budget = budget;
  }

  get configurations(): number {
    return this.space.size;
  }

  decide(start: Marking, expected: Output, final: boolean): Fate {
    const { space } = this;
    const components = this.#components;
    const wrong = kindsOtherThan(expected);
    const id = space.add(start);
    const kinds = components.kindsFrom(id, final ? wrong : 0, PATIENCE);
    if (!(kinds & wrong)) return kinds & CUT ? CAPPED : { kind: 'converges', method: 'exhaustive' };
    const failure = (): Failure => {
      const query = {
        isGoal: (node: number) => Boolean(components.bottomKind(node) & wrong) && space.outputs !== 1 << expected,
        allows: (node: number) => components.isVisited(node),
      };
      return { expected, steps: runOf(space.net, start, shortestPath(space, id, query, this.#budget)!.firings) };
    };
    return { kind: 'fails', method: 'exhaustive', failure };
  }
}
