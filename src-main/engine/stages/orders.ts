/**
 * Orders on configurations that adding agents to both sides does not change: a few measures, and then place by place.
 * Which one is used decides whether completion takes milliseconds or hours. It has nothing to do when no two leading
 * patterns share a place, so orders are ranked by how often they do.
 */
import type { Pattern, Weights } from '../../../src-shared/answers/proof.ts';
import { closure, range, sum } from '../../../src-shared/basics/collections.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import type { Net, Place } from '../model/net.ts';
import { sparse, type Measure } from '../smt/weights.ts';

const MOST_CLIMBING = 300_000;

export class Order {
  readonly #measures: readonly Measure[];
  readonly #numbers: readonly (readonly number[])[];
  readonly #places: readonly Place[];
  readonly #rank: number[] = [];
  readonly #signs: readonly number[];

  /** With `more`, having more agents in the first state that differs is smaller. Fewer messages always are. */
  constructor(net: Net, measures: readonly Measure[], places: readonly Place[], more: boolean) {
    this.#measures = measures;
    this.#numbers = measures.map((measure) => measure.map(Number));
    this.#places = places;
    places.forEach((place, rank) => (this.#rank[place] = rank));
    this.#signs = net.places.map((_, place) => (more && place < net.states ? -1 : 1));
  }

  /** Negative if `a` is the smaller. */
  compare(a: Pattern, b: Pattern): number {
    for (const weights of this.#numbers) {
      let difference = 0;
      for (const place of a) difference += weights[place];
      for (const place of b) difference -= weights[place];
      if (difference !== 0) return difference;
    }
    let [first, sign] = [Infinity, 0];
    for (let i = 0, j = 0; i < a.length || j < b.length;) {
      if (a[i] === b[j]) [i, j] = [i + 1, j + 1];
      else {
        const inA = j === b.length || a[i] < b[j];
        const place = inA ? a[i++] : b[j++];
        if (this.#rank[place] < first)
          [first, sign] = [this.#rank[place], inA ? this.#signs[place] : -this.#signs[place]];
      }
    }
    return sign;
  }

  get weights(): Weights[] {
    const measures = this.#measures.map(sparse).filter(({ length }) => length > 0);
    return [...measures, ...this.#places.map((place): Weights => [[place, String(this.#signs[place])]])];
  }
}

/** The places in the order in which runs can first fill them, each with the rule that does, unless it is an input's. */
function discoveries(net: Net): Map<Place, number | undefined> {
  const found = new Map<Place, number | undefined>(net.inputs.map(({ place }) => [place, undefined]));
  for (let size = 0; size < found.size;) {
    size = found.size;
    const enabled = [...net.transitions.keys()].filter((rule) =>
      net.transitions[rule].pre.every((place) => found.has(place)),
    );
    for (const rule of enabled)
      for (const place of net.transitions[rule].post) if (!found.has(place)) found.set(place, rule);
  }
  for (const place of net.places.keys()) if (!found.has(place)) found.set(place, undefined);
  return found;
}

/**
 * Many protocols build towards a step that cannot be undone, and may tear down what they have built on the way. In this
 * order a configuration is the smaller the further it has got on the shortest way to such a step.
 */
export function progressOrder(net: Net, measures: readonly Measure[], live: readonly number[]): Order {
  const found = discoveries(net);
  const alive = new Set(live);
  const needs = (rule: number | undefined): readonly Place[] => (rule === undefined ? [] : net.transitions[rule].pre);
  const ends = [...found.values()].filter((rule) => rule !== undefined && !alive.has(rule)).flatMap(needs);
  const way = closure(ends, (place) => needs(found.get(place)));
  const latest = [...found.keys()].reverse();
  const places = [...latest.filter((place) => way.has(place)), ...latest.filter((place) => !way.has(place))];
  return new Order(net, measures, places, true);
}

/** Orders that begin with the measures, the most promising for these equations first. */
export function ordersFor(
  net: Net,
  measures: readonly Measure[],
  equations: readonly (readonly [Pattern, Pattern])[],
): Order[] {
  const declared = range(0, net.places.length - 1);
  if (equations.length === 0) return [new Order(net, measures, declared, true)];
  const rate = (
    places: readonly Place[],
    more: boolean,
  ): { order: Order; places: readonly Place[]; more: boolean; overlaps: number; key: string } => {
    const order = new Order(net, measures, places, more);
    const leads = new Map(
      equations.map(([a, b]) => (order.compare(a, b) > 0 ? a : b)).map((lead) => [lead.join(), lead]),
    );
    const uses = declared.map(() => 0);
    for (const lead of leads.values()) for (const place of new Set(lead)) uses[place]++;
    return {
      order,
      places,
      more,
      overlaps: sum(uses.map((count) => count * (count - 1))),
      key: [...leads.keys()].join(' '),
    };
  };
  const rated = [declared, [...discoveries(net).keys()]]
    .flatMap((places) => [places, places.toReversed()])
    .flatMap((places) => [rate(places, true), rate(places, false)])
    .sort((a, b) => a.overlaps - b.overlaps);
  const random = seededRandom(1);
  const somewhere = (): number => Math.floor(random() * declared.length);
  let best = rated[0];
  const rounds = Math.min(declared.length ** 2, MOST_CLIMBING / (equations.length + declared.length) / 10);
  for (let round = 0; round < rounds && best.overlaps > 0; round++) {
    const from = somewhere();
    const moved = rate(best.places.toSpliced(from, 1).toSpliced(somewhere(), 0, best.places[from]), best.more);
    if (moved.overlaps < best.overlaps) best = moved;
  }
  const distinct = [best, ...rated].filter(({ key }, at, all) => all.findIndex((other) => other.key === key) === at);
  return distinct.map(({ order }) => order);
}
