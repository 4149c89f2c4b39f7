/**
 * The Markov chain of one input of an immediate model. Probability is passed down from the initial configuration,
 * component by component, and comes to rest in the bottom ones. That gives the expected time spent in every
 * configuration, from which any expected time is a sum.
 */
import { indexByValue, sum } from '../../../src-shared/basics/collections.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { IntegerList, LimitReached, type Budget } from '../model/budget.ts';
import { Components } from '../explicit/components.ts';
import { StateSpace } from '../explicit/space.ts';
import { initialMarking, reachableNet, type Net } from '../model/net.ts';
import { withVisits } from './elimination.ts';
import { Encounter, LEAST_CHANCE } from './encounter.ts';
import { EncounterTable } from './table.ts';

/** A rough figure for the rows of a component while it is solved. */
const BYTES_PER_ROW = 600;

export interface Flow {
  /** By configuration, the probability of coming to rest there: at a target, or on entering a bottom component. */
  readonly rest: Float64Array;
  /** The expected interactions spent in each configuration before that. */
  readonly visits: Float64Array;
  /** If asked for: the expectation of the time to a target, with runs that meet none counted as 0. */
  readonly timeToTargets: number;
}

/** Each transition as an encounter over the net's places, with the probability that it is the one to fire. */
function encountersOf(protocol: Protocol, net: Net): { drawn: Encounter; rate: number }[] {
  const table = new EncounterTable(protocol);
  const inTable = net.places.map((name) => table.index.get(name)!);
  const keyOf = (states: readonly number[]): string => states.toSorted((a, b) => a - b).join();
  return net.transitions.map(({ pre, post }) => {
    const agents = pre.map((place) => inTable[place]);
    const orders = agents.length === 2 && agents[0] !== agents[1] ? [agents, agents.toReversed()] : [agents];
    const after = keyOf(post.map((place) => inTable[place]));
    const moves = orders
      .flatMap((order) => table.meeting(order)?.moves ?? [])
      .filter((move) => keyOf(move.post) === after);
    return {
      drawn: new Encounter(pre, [], 0),
      rate: sum(moves.map(({ probability }) => probability)) / table.sizes.length,
    };
  });
}

export class Chain {
  readonly net: Net;
  readonly space: StateSpace;
  readonly start: number;
  /** By component. One comes after all those that it leads to. */
  readonly isBottom: Uint8Array;
  readonly #budget: Budget;
  readonly #agents: number;
  readonly #encounters: readonly { drawn: Encounter; rate: number }[];
  readonly #members: IntegerList;
  readonly #firsts: IntegerList;

  constructor(protocol: Protocol, input: Counts, budget: Budget) {
    this.#budget = budget;
    this.#agents = sizeOf(input);
    this.net = reachableNet(protocol, input);
    this.#encounters = encountersOf(protocol, this.net);
    const space = (this.space = new StateSpace(this.net, this.#agents, budget));
    this.start = space.add(initialMarking(this.net, input));
    budget.status = () => `Solving: ${counted(space.size, 'configuration')}`;
    const [members, firsts] = [(this.#members = new IntegerList(budget)), (this.#firsts = new IntegerList(budget))];
    firsts.push(0);
    const components = new Components(space, budget, (found) => {
      for (const id of found) members.push(id);
      firsts.push(members.length);
    });
    components.kindsFrom(this.start);
    budget.claim(firsts.length);
    this.isBottom = new Uint8Array(firsts.length - 1).map((_, component) =>
      Number(components.bottomKind(members.items[firsts.items[component]]) !== 0),
    );
  }

  membersOf(component: number): Int32Array {
    return this.#members.items.subarray(this.#firsts.items[component], this.#firsts.items[component + 1]);
  }

  /**
   * `bitsHere` gives up to 32 properties of the configuration that the space has just expanded. The result has them
   * for each configuration, and those that it can reach.
   */
  mark(bitsHere: () => number): { own: Int32Array; inReach: Int32Array } {
    const { space } = this;
    const [own, inReach] = [this.#budget.integers(space.size), this.#budget.integers(space.size)];
    for (let component = 0, round = 0; component < this.isBottom.length; component++) {
      const members = this.membersOf(component);
      let bits = 0;
      for (const id of members) {
        if ((++round & 1023) === 0) this.#budget.check();
        const edges = space.expand(id);
        bits |= own[id] = bitsHere();
        for (let edge = 0; edge < edges; edge++) bits |= inReach[space.successors[edge]];
      }
      for (const id of members) inReach[id] = bits;
    }
    return { own, inReach };
  }

  /** Lends `use` the flow of the runs that stop at the first target. */
  withFlow<T>(isTarget: ((id: number) => boolean) | undefined, timed: boolean, use: (flow: Flow) => T): T {
    const { space } = this;
    const bytes = (timed ? 24 : 16) * space.size;
    this.#budget.claim(bytes);
    const [rest, visits] = [new Float64Array(space.size), new Float64Array(space.size)];
    /** What `rest` is to probability, for the time taken so far. */
    const elapsed = new Float64Array(timed ? space.size : 0);
    rest[this.start] = 1;
    const passOn = (id: number, spent: number, aged: number, inside?: ReadonlyMap<number, number>): void => {
      visits[id] = spent;
      rest[id] = 0;
      for (let edge = 0; edge < edges; edge++) {
        const to = space.successors[edge];
        if (inside?.has(to)) continue;
        rest[to] += spent * chances[edge];
        if (timed) elapsed[to] += aged * chances[edge];
      }
    };
    const chances = new Float64Array(this.net.transitions.length);
    let edges = 0;
    /** Returns the probability of a change. */
    const expand = (id: number): number => {
      let total = 0;
      edges = space.expand(id);
      for (let edge = 0; edge < edges; edge++) {
        const { drawn, rate } = this.#encounters[space.via[edge]];
        total += chances[edge] = rate * drawn.chance(space.counts, this.#agents);
        if (chances[edge] <= LEAST_CHANCE) throw new LimitReached('A step is too unlikely for floating-point numbers.');
      }
      return total;
    };

    for (let component = this.isBottom.length - 1; component >= 0; component--) {
      if ((component & 1023) === 0) this.#budget.check();
      const all = this.membersOf(component);
      const members = isTarget ? all.filter((id) => !isTarget(id)) : all;
      if (this.isBottom[component] && members.length === all.length) continue;
      if (members.every((id) => rest[id] === 0)) continue;
      if (members.length === 1) {
        const [id] = members;
        const exit = expand(id);
        passOn(id, rest[id] / exit, timed ? (elapsed[id] + rest[id] / exit) / exit : 0);
        continue;
      }
      this.#budget.claim(members.length * BYTES_PER_ROW);
      const ids = [...members];
      const local = indexByValue(ids);
      const rows = ids.map((id, row) => {
        if ((row & 1023) === 1023) this.#budget.check();
        expand(id);
        const found = { edges: [] as [number, number][], exit: 0 };
        for (let edge = 0; edge < edges; edge++) {
          const to = local.get(space.successors[edge]);
          if (to === undefined) found.exit += chances[edge];
          else found.edges.push([to, chances[edge]]);
        }
        return found;
      });
      withVisits(rows, this.#budget, (solve) => {
        const spent = solve(ids.map((id) => rest[id]));
        const aged = timed ? solve(ids.map((id, row) => elapsed[id] + spent[row])) : spent;
        ids.forEach((id, row) => {
          expand(id);
          passOn(id, spent[row], aged[row], local);
        });
      });
      this.#budget.claim(-members.length * BYTES_PER_ROW);
    }
    if (!visits.every(Number.isFinite) || !elapsed.every(Number.isFinite))
      throw new LimitReached('The expected time is too large for floating-point numbers.');
    const timeToTargets = elapsed.reduce((total, time, id) => (isTarget?.(id) ? total + time : total), 0);
    const result = use({ rest, visits, timeToTargets });
    this.#budget.claim(-bytes);
    return result;
  }
}
