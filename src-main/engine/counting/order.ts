/**
 * Orders the levels of the diagrams from the rule graph, so that the order in which states are declared hardly
 * matters. Places that rules tie together go side by side, which keeps diagrams narrow and rules local, and agents
 * move downwards where they can, so that saturation works up from the states where runs end.
 */
import { indexByValue, range, sum } from '../../../src-shared/basics/collections.ts';
import { messagesSent, type Net, type Place } from '../model/net.ts';
import type { Flow } from './flows.ts';

/** For each state, its position in an order in which agents move forwards, cycles aside. */
export function flowRanks(states: number, flows: readonly Flow[]): number[] {
  const targets = Array.from({ length: states }, (): Place[] => []);
  for (const { from, to } of flows) targets[from].push(to);
  const ranks = new Array<number>(states).fill(-1);
  const visited = new Uint8Array(states);
  let unranked = states;
  for (let root = 0; root < states; root++) {
    for (const stack = visited[root] ? [] : [root]; stack.length > 0;) {
      const state = stack.at(-1)!;
      visited[state] = 1;
      const next = targets[state].pop();
      if (next === undefined) ranks[stack.pop()!] = --unranked;
      else if (!visited[next]) stack.push(next);
    }
  }
  return ranks;
}

/** How strongly each two states want to be neighbours. A state that everything is tied to has little say. */
function ties(net: Net, flows: readonly Flow[]): Map<Place, number>[] {
  const weights = Array.from({ length: net.states }, () => new Map<Place, number>());
  const tie = (a: Place, b: Place, weight: number): void => {
    if (a === b) return;
    weights[a].set(b, (weights[a].get(b) ?? 0) + weight);
    weights[b].set(a, (weights[b].get(a) ?? 0) + weight);
  };
  for (const { from, to, guard } of flows) {
    const observed = guard.filter((place) => place < net.states);
    tie(from, to, 1);
    for (const state of observed) tie(from, state, 1 / observed.length);
  }
  return weights.map(
    (row, a) => new Map([...row].map(([b, weight]) => [b, weight / Math.max(weights[a].size, weights[b].size)])),
  );
}

/** Moving one state at a time is cubic in the worst case, so it gets a fixed amount of work. */
const MOST_WORK = 5_000_000;
const MOST_GATHERED = 3000;

/** Slides each state to where the ties are shortest, until none gains. `above` holds pairs that must keep their order. */
function shorten(order: Place[], weights: readonly Map<Place, number>[], above: readonly Set<Place>[]): void {
  const position = new Int32Array(order.length);
  order.forEach((state, at) => (position[state] = at));
  let work = 0;
  const canSwap = (at: number): boolean => at >= 0 && at + 1 < order.length && !above[order[at]].has(order[at + 1]);
  const partners = weights.map((row) => Int32Array.from(row.keys()));
  const strengths = weights.map((row) => Float64Array.from(row.values()));
  /** A state's ties to those above position `at`, less those to the rest, without the one to `neighbour`. */
  const pullUp = (state: Place, neighbour: Place, at: number): number => {
    const others = partners[state];
    const strength = strengths[state];
    let pull = 0;
    for (let tie = 0; tie < others.length; tie++)
      if (others[tie] !== neighbour) pull += position[others[tie]] < at ? strength[tie] : -strength[tie];
    return pull;
  };
  /** Swaps the states at `at` and `at + 1`, and returns how much longer the ties get. */
  const swap = (at: number): number => {
    const upper = order[at];
    const lower = order[at + 1];
    const change = pullUp(upper, lower, at) - pullUp(lower, upper, at);
    work += 1 + weights[upper].size + weights[lower].size;
    order[at] = lower;
    order[at + 1] = upper;
    position[upper] = at + 1;
    position[lower] = at;
    return change;
  };
  for (let gained = true; gained;) {
    gained = false;
    for (const state of [...order]) {
      if (work > MOST_WORK) return;
      let [cost, least, best] = [0, -1e-9, position[state]];
      const slide = (at: number): void => {
        cost += swap(at);
        if (cost < least) [least, best, gained] = [cost - 1e-9, position[state], true];
      };
      while (canSwap(position[state] - 1)) slide(position[state] - 1);
      while (canSwap(position[state])) slide(position[state]);
      while (position[state] > best) swap(position[state] - 1);
    }
  }
}

/** From the bottom up, takes next the state most tied to those placed, among those whose targets are all placed. */
function gather(weights: readonly Map<Place, number>[], above: readonly Set<Place>[]): Place[] {
  const waiting = above.map((targets) => targets.size);
  const pull = weights.map(() => 0);
  const ready = new Set(range(0, weights.length - 1).filter((state) => waiting[state] === 0));
  const order: Place[] = [];
  while (ready.size > 0) {
    const next = [...ready].reduce((best, state) => (pull[state] > pull[best] ? state : best));
    ready.delete(next);
    order.push(next);
    for (const [other, weight] of weights[next]) {
      pull[other] += weight;
      if (above[other].has(next) && --waiting[other] === 0) ready.add(other);
    }
  }
  return order.reverse();
}

/** The places from the top level down. A message comes right after the last state that sends it. */
export function levelOrder(net: Net, flows: readonly Flow[], ranks: readonly number[]): Place[] {
  const weights = ties(net, flows);
  const above = weights.map(() => new Set<Place>());
  for (const { from, to } of flows) if (ranks[from] < ranks[to]) above[from].add(to);
  const byRank = range(0, net.states - 1).sort((a, b) => ranks[a] - ranks[b]);
  const candidates = [byRank, ...(net.states <= MOST_GATHERED ? [gather(weights, above)] : [])].map((order) => {
    shorten(order, weights, above);
    const at = indexByValue(order);
    const length = sum(
      weights.flatMap((row, a) => [...row].map(([b, weight]) => weight * Math.abs(at.get(a)! - at.get(b)!))),
    );
    return { order, length };
  });
  const { order } = candidates.sort((a, b) => a.length - b.length)[0];
  const sent = messagesSent(net);
  const places = new Set<Place>();
  for (const state of order.reverse()) for (const place of [...sent[state], state]) places.add(place);
  for (let message = net.states; message < net.places.length; message++) places.add(message);
  return [...places].reverse();
}
