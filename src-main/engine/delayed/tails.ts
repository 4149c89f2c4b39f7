/**
 * Shows that no fair run has dissent infinitely often, without assuming that fair runs end in bottom components.
 *
 * A run that visits some configuration infinitely often is fair only if it stays in a bottom component, which may
 * be infinite. A QT run may also be fair by leaving every configuration behind for good. So two things are shown.
 *
 * 1. No bottom component has dissent. Such a component lies in one component of the coarse view, and has a least
 *    pool under any well-founded order. That is impossible if each class there can leave, or lower its pool.
 * 2. No fair run with endless dissent leaves everything behind. Its tail stays in one component of the coarse view,
 *    and at last receives only messages that are also sent there. If each class of that tail which has dissent can
 *    drain those messages to the cap, and adds only so many others on the way, finitely many configurations stay in
 *    reach. Fairness then makes the run visit one of them infinitely often. In DT this always holds.
 */
import { obtain, range, sum } from '../../../src-shared/basics/collections.ts';
import { shortestPath } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';
import type { Place } from '../model/net.ts';
import { strongComponents } from '../explicit/small-components.ts';
import { MOST_TARGETS, type CoarseView } from './views.ts';

/** The most classes, and the most configurations that are looked at from one of them. */
const MOST_CLASSES = 60_000;
const LOOK_AHEAD = 5000;

interface Edge {
  readonly to: number;
  readonly message: Place;
  readonly sends: boolean;
}

/** Whether the second pool comes before the first. Adding the same messages to both keeps that so. */
type Lower = (from: Int32Array, to: Int32Array) => boolean;

const change = (from: Int32Array, to: Int32Array, places: readonly Place[]): number =>
  sum(places.map((place) => to[place] - from[place]));

class Tails {
  readonly #coarse: CoarseView;
  readonly #exact: StateSpace;
  readonly #messages: Place[];
  readonly #edges: Edge[][];
  readonly #componentOf: Int32Array;
  /** The components that have dissent. */
  readonly components: number[][];

  constructor(coarse: CoarseView) {
    const { space, round } = coarse;
    const { net, agents, cap, budget } = round;
    this.#coarse = coarse;
    this.#exact = new StateSpace(net, agents, budget, { cap: 2 * cap + 2 });
    this.#messages = range(net.states, net.places.length - 1);
    const nodes = range(0, coarse.graph.size - 1);
    this.#edges = nodes.map((node) =>
      Array.from(space.successors.subarray(0, space.expand(node)), (to, edge): Edge => {
        const { pre, post } = net.transitions[space.via[edge]];
        return { to, message: pre[1] ?? post[1], sends: pre.length === 1 };
      }),
    );
    const components = strongComponents(nodes, (node) => this.#edges[node].map(({ to }) => to));
    this.#componentOf = new Int32Array(nodes.length);
    components.forEach((members, index) => members.forEach((node) => (this.#componentOf[node] = index)));
    this.components = components.filter((members) => members.some((node) => coarse.mayDissent(node)));
  }

  /** The classes in which the least pool of a bottom component might lie, under the order that leaves the fewest. */
  restingPlaces(component: readonly number[], most: number): number[] | undefined {
    const bySize: Lower = (from, to) => change(from, to, this.#messages) < 0;
    const firstBy =
      (message: Place): Lower =>
      (from, to) =>
        to[message] === from[message] ? bySize(from, to) : to[message] < from[message];
    let best: number[] | undefined;
    for (const lower of [bySize, ...(this.#messages.length > 1 ? this.#messages.map(firstBy) : [])]) {
      const resting: number[] = [];
      const fits = component.every(
        (node) => this.#descent(node, lower, () => true) ?? resting.push(node) <= (best ? best.length - 1 : most),
      );
      if (fits) best = resting;
      if (best?.length === 0) break;
    }
    return best;
  }

  /** The classes with dissent that a fair run might pass for ever while it leaves everything behind. */
  runaways(component: readonly number[], receivable: ReadonlySet<Place>): number[] {
    const inside = new Set(component);
    const edgesOf = (node: number): Edge[] =>
      this.#edges[node].filter(({ to, message, sends }) => inside.has(to) && (sends || receivable.has(message)));
    return strongComponents(component, (node) => edgesOf(node).map(({ to }) => to)).flatMap((tail) => {
      const members = new Set(tail);
      const edges = tail.flatMap(edgesOf).filter(({ to }) => members.has(to));
      const sent = new Set(edges.filter(({ sends }) => sends).map(({ message }) => message));
      const dissenting = tail.filter((node) => this.#coarse.mayDissent(node));
      if (sent.size === 0 || dissenting.length === 0) return [];
      if (edges.some(({ message }) => !sent.has(message))) return this.runaways(tail, sent);
      const undrained = this.#undrained(dissenting, [...sent]);
      return sent.size < this.#messages.length ? this.#undrained(undrained, this.#messages) : undrained;
    });
  }

  /** Those of the classes that are not shown to bring each of the messages `growing` within the cap. */
  #undrained(roots: readonly number[], growing: readonly Place[]): number[] {
    const coarse = this.#coarse;
    const others = this.#messages.filter((message) => !growing.includes(message));
    const lower: Lower = (from, to) => change(from, to, growing) < 0 && change(from, to, others) <= 0;
    const failed = new Set<number>();
    // A class is taken to drain until it turns out not to. Then those that counted on it look for another way.
    const dependents = new Map<number, number[]>();
    const pending = new Set(roots);
    for (const node of pending) {
      pending.delete(node);
      const least = coarse.least(node);
      if (failed.has(node) || growing.every((message) => least[message] <= coarse.round.cap)) continue;
      const next = this.#descent(node, lower, (other) => !failed.has(other));
      if (!next) {
        failed.add(node);
        for (const other of dependents.get(node) ?? []) pending.add(other);
      }
      for (const other of next ?? []) {
        if (!dependents.has(other)) pending.add(other);
        obtain(dependents, other, () => []).push(node);
      }
    }
    return roots.filter((node) => failed.has(node));
  }

  /**
   * Steps that every configuration of a class can take to a lower pool or out of its component, neither of which can
   * go on for ever. Gives the classes where they end.
   */
  #descent(node: number, lower: Lower, allows: (node: number) => boolean): number[] | undefined {
    const [coarse, exact] = [this.#coarse, this.#exact];
    const least = coarse.least(node);
    let ends: number[] = [];
    const isGoal = (): boolean => {
      const isLower = lower(least, exact.counts);
      ends = [];
      for (const end of coarse.classesAfter(least, exact.counts)) {
        if (!allows(end) || !(isLower || this.#componentOf[end] !== this.#componentOf[node])) return false;
        ends.push(end);
      }
      return true;
    };
    return shortestPath(exact, exact.add(least), { isGoal, most: LOOK_AHEAD }, coarse.round.budget) && ends;
  }
}

export async function everyTailAgrees(coarse: CoarseView): Promise<boolean> {
  const { net, start, useSolver } = coarse.round;
  if (coarse.graph.size > MOST_CLASSES) return false;
  const tails = new Tails(coarse);
  const messages = new Set(range(net.states, net.places.length - 1));
  const most = useSolver ? MOST_TARGETS : 0;
  let doubtful: number[] = [];
  for (const component of tails.components) {
    const resting = tails.restingPlaces(component, most - doubtful.length);
    if (!resting) return false;
    doubtful = doubtful.concat(resting, net.model === 'QT' ? tails.runaways(component, messages) : []);
    if (doubtful.length > most) return false;
  }
  return coarse.rulesOut(start, doubtful);
}
