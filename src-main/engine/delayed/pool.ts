/**
 * Decides one input of a DT or QT protocol, whose pool may grow without bound. Each round doubles a cap on the
 * copies of a message. If no step is cut off by the cap, the search was exact. A wrong bottom component with no
 * cut step is a real one. Otherwise the round tries the squeeze and, for QT, a runaway loop.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Check } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { FiniteDecider, type Decider, type Fate } from '../explicit/finite.ts';
import { shortestPath } from '../explicit/paths.ts';
import { SafetyDecider } from '../explicit/safety.ts';
import type { StateSpace } from '../explicit/space.ts';
import type { Marking } from '../model/net.ts';
import { findRunaway } from './runaway.ts';
import { squeeze, squeezeSafety } from './squeeze.ts';

/** Once the pool is known to be unbounded, no round has a higher cap or larger graphs than this. */
const HIGHEST_CAP = 255;
const LARGEST_GRAPH = 3_000_000;
/** Below this cap the solver is left alone, since loading it takes longer than a few more rounds. */
const SOLVER_CAP = 7;

export class PoolDecider implements Decider {
  configurations = 0;
  readonly #net: JudgedNet;
  readonly #agents: number;
  readonly #budget: Budget;
  readonly #effort: number;
  readonly #safety: boolean;
  readonly #known = new Map<string, Promise<Fate>>();

  constructor(net: JudgedNet, agents: number, budget: Budget, effort: number, when: Check['when']) {
    this.#safety = when === 'always';
    this.#net = net;
    this.#agents = agents;
    this.#budget = budget;
    this.#effort = Math.min(effort, LARGEST_GRAPH);
  }

  decide(start: Marking, expected: Output): Promise<Fate> {
    return obtain(this.#known, `${expected} ${Array.from(start)}`, () => this.#raiseCap(start, expected));
  }

  async #raiseCap(start: Marking, expected: Output): Promise<Fate> {
    const [net, budget] = [this.#net, this.#budget];
    const before = this.configurations;
    let unbounded = false;
    for (let cap = 1; ; cap = 2 * cap + 1) {
      const fate = await budget.scoped(async (): Promise<Fate | undefined> => {
        const bounded = new (this.#safety ? SafetyDecider : FiniteDecider)(net, this.#agents, budget, { cap });
        const found = bounded.decide(start, expected, true);
        const size = bounded.configurations;
        this.configurations = before + size;
        if (found.kind === 'fails') {
          const failure = found.failure();
          return { ...found, failure: () => failure };
        }
        if (found.kind === 'converges') return found;
        unbounded ||= pumps(bounded.space, start, budget);
        if (!unbounded) return undefined;
        const round = {
          net,
          start,
          agents: this.#agents,
          expected,
          cap,
          most: this.#effort,
          useSolver: cap >= SOLVER_CAP,
          budget,
        };
        const squeezed = await (this.#safety ? squeezeSafety : squeeze)(round);
        if (squeezed && squeezed !== 'too large') return squeezed;
        const last = squeezed === 'too large' || cap >= HIGHEST_CAP || 4 * size > this.#effort;
        const unanchored = net.model === 'QT' && !this.#safety;
        const runaway = unanchored && (last || cap >= 3) ? await findRunaway(round) : undefined;
        return runaway ?? (last ? { kind: 'open', reason: openReason(unanchored, cap) } : undefined);
      });
      if (fate) return fate;
    }
  }
}

function openReason(unanchored: boolean, cap: number): string {
  const tried = `The pool grows without bound, and following up to ${cap} copies of each message settled nothing.`;
  return unanchored ? `${tried} Whether correctness is decidable for QT at all is an open problem.` : tried;
}

/**
 * Whether the shortest run to the cap passes a configuration and later a larger one, so that the steps between
 * can be repeated. If the pool is unbounded, this is so for every high enough cap, by Dickson's lemma.
 */
function pumps(space: StateSpace, start: Marking, budget: Budget): boolean {
  const { states } = space.net;
  const { nodes } = shortestPath(space, space.add(start), { isGoal: () => space.cut }, budget)!;
  const passed = new Map<string, Int32Array[]>();
  const exceedsEarlier = (marking: Int32Array): boolean => {
    budget.check();
    const earlier = obtain(passed, marking.subarray(0, states).join(), () => []);
    const exceeds = earlier.some((other) => other.every((count, place) => count <= marking[place]));
    earlier.push(marking);
    return exceeds;
  };
  return nodes.some((id) => exceedsEarlier(space.decode(id).slice()));
}
