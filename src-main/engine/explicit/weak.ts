/**
 * Decides inputs of one size under weak fairness, which promises only that every ordered pair of agents keeps meeting.
 * What a run visits for ever lies in one strongly connected component, and the adversary may as well use all of it. So
 * an input fails exactly when it reaches a component that holds a wrong configuration, and in which every pair can
 * meet (fair-component.ts). For `always eventually`, the components are those among the wrong configurations alone.
 */
import type { Failure } from '../../../src-shared/answers/verification.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { IntegerList, type Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { runOf, type Marking } from '../model/net.ts';
import { FairComponent, meetingsOf } from './fair-component.ts';
import { CONVERGES, type Decider, type Fate } from './finite.ts';
import { lassoIn } from './lasso.ts';
import { shortestPath } from './paths.ts';
import { StateSpace } from './space.ts';
import { componentsOf, type Edges } from './strong-components.ts';

export class WeakDecider implements Decider {
  configurations = 0;
  readonly #net: JudgedNet;
  readonly #agents: number;
  readonly #budget: Budget;
  /** For each expected output. All that a space holds is cleared, unless it has `failed`. */
  readonly #searches: { readonly space: StateSpace; failed: boolean }[] = [];

  constructor(net: JudgedNet, agents: number, budget: Budget) {
    this.#net = net;
    this.#agents = agents;
    this.#budget = budget;
  }

  /** A failure must be read before the next question about the same output. */
  decide(start: Marking, expected: Output): Fate {
    const earlier = this.#searches.at(expected);
    if (earlier?.failed) earlier.space.table.free();
    if (!earlier || earlier.failed)
      this.#searches[expected] = { space: new StateSpace(this.#net, this.#agents, this.#budget), failed: false };
    const { space } = this.#searches[expected];
    const cleared = space.size;
    const root = space.add(start);
    const trap = root < cleared ? undefined : this.#fairTrap(space, cleared, expected);
    if (!trap) return CONVERGES;
    this.#searches[expected].failed = true;
    const failure = (): Failure => {
      const { firings } = shortestPath(space, root, { isGoal: (id) => id === trap.base }, this.#budget)!;
      return { expected, steps: runOf(space.net, start, firings), ...lassoIn(trap, this.#budget) };
    };
    return { kind: 'fails', method: 'exhaustive', failure };
  }

  /**
   * Explores from the configuration `first` on, and gives the fair component of the nearest wrong one that lies in any.
   * The earlier ones are closed under the rules, so they share no component with these.
   */
  #fairTrap(space: StateSpace, first: number, expected: Output): FairComponent | undefined {
    const budget = this.#budget;
    const edges: Edges = { offsets: new IntegerList(budget), targets: new IntegerList(budget) };
    const wrong = new IntegerList(budget);
    edges.offsets.push(0);
    for (let id = first; id < space.size; id++) {
      if ((id & 255) === 0) budget.check();
      const size = space.fire(id, space.enable(id, true));
      const isWrong = space.outputs !== 1 << expected;
      // A wrong configuration that a rule leaves is listed by its complement.
      if (isWrong) wrong.push(size > 0 ? ~id : id);
      for (let edge = 0; edge < size && (isWrong || !space.net.recurring); edge++)
        if (space.successors[edge] >= first) edges.targets.push(space.successors[edge] - first);
      edges.offsets.push(edges.targets.length);
      this.configurations = Math.max(this.configurations, space.size);
    }
    const { labels, sizes } = componentsOf(edges, budget);
    const meetings = meetingsOf(space.net);
    let trap: FairComponent | undefined;
    for (let at = 0; at < wrong.length && !trap; at++) {
      const busy = wrong.items[at] < 0;
      const base = busy ? ~wrong.items[at] : wrong.items[at];
      const label = labels[base - first];
      const size = sizes[label];
      // One try serves the component. Alone, a busy configuration can hold its agents only by rules that keep it.
      if (size === 0 || (size === 1 && busy && !meetings.hasSilentRules)) continue;
      sizes[label] = 0;
      const isInside = (id: number): boolean => id >= first && labels[id - first] === label;
      const component = new FairComponent(space, meetings, base, isInside, budget);
      if (component.letsAllPairsMeet()) trap = component;
    }
    for (const list of [edges.offsets, edges.targets, wrong]) list.free();
    budget.free(sizes);
    if (!trap) budget.free(labels);
    return trap;
  }
}
