/** Decides `always` for inputs of one size, by visiting all that they reach. What one has cleared, the next skips. */
import type { Failure } from '../../../src-shared/answers/verification.ts';
import type { Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { runOf, type Marking } from '../model/net.ts';
import { CAPPED, CONVERGES, type Decider, type Fate } from './finite.ts';
import { shortestPath } from './paths.ts';
import { HAS_TRUE, StateSpace, type PoolBound } from './space.ts';

export class SafetyDecider implements Decider {
  space: StateSpace;
  readonly #newSpace: () => StateSpace;
  readonly #budget: Budget;
  /** The configurations before this one meet the condition, and have been expanded. */
  #cleared = 0;
  #cut = false;
  #failed = false;

  constructor(net: JudgedNet, agents: number, budget: Budget, bound?: PoolBound) {
    this.#newSpace = () => new StateSpace(net, agents, budget, bound);
    this.space = this.#newSpace();
    this.#budget = budget;
  }

  get configurations(): number {
    return this.space.size;
  }

  /** A failure must be read before the next question, since a table that holds a violation clears nothing. */
  decide(start: Marking): Fate {
    if (this.#failed) {
      this.space.table.free();
      [this.space, this.#cleared, this.#cut, this.#failed] = [this.#newSpace(), 0, false, false];
    }
    const { space } = this;
    const root = space.add(start);
    for (; this.#cleared < space.size; this.#cleared++) {
      if ((this.#cleared & 255) === 0) this.#budget.check();
      space.fire(this.#cleared, space.enable(this.#cleared, true));
      this.#cut ||= space.cut;
      if (space.outputs === HAS_TRUE) continue;
      this.#failed = true;
      const failure = (): Failure => {
        const path = shortestPath(space, root, { isGoal: () => space.outputs !== HAS_TRUE }, this.#budget)!;
        return { expected: 1, steps: runOf(space.net, start, path.firings) };
      };
      return { kind: 'fails', method: 'exhaustive', failure };
    }
    return this.#cut ? CAPPED : CONVERGES;
  }
}
