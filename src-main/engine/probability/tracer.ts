/** The counts of a run over time. It keeps a bounded number of points, by dropping every other one when it is full. */
import type { Trace } from '../../../src-shared/answers/trace.ts';
import type { Place } from '../model/net.ts';
import type { Course } from './course.ts';
import type { Layout } from './watch.ts';

const MOST_POINTS = 600;

export class Tracer {
  readonly #layout: Layout;
  readonly #always: readonly Place[];
  #points: { interactions: number; places: Place[]; counts: number[] }[] = [];
  #spacing = 1;
  #due = 0;

  /** The places in `always` get a series even if they stay empty. */
  constructor(layout: Layout, always: readonly Place[]) {
    this.#layout = layout;
    this.#always = always;
  }

  note(course: Course): void {
    if (course.interactions >= this.#due) this.mark(course);
  }

  /** Takes a point even if none is due. */
  mark({ interactions, population }: Course): void {
    if (interactions === this.#points.at(-1)?.interactions) return;
    if (this.#points.length === MOST_POINTS) {
      this.#points = this.#points.filter((_, index) => index % 2 === 0);
      this.#spacing = Math.max(2 * this.#spacing, (2 * interactions) / MOST_POINTS);
    }
    const places = population.occupied();
    this.#points.push({ interactions, places, counts: places.map((place) => population.counts[place]) });
    this.#due = interactions + this.#spacing;
  }

  trace(mostSeries: number): Trace {
    const peaks = new Map(this.#always.map((place) => [place, 0]));
    for (const { places, counts } of this.#points)
      places.forEach((place, at) => peaks.set(place, Math.max(counts[at], peaks.get(place) ?? 0)));
    const shown = [...peaks]
      .sort((a, b) => b[1] - a[1])
      .slice(0, mostSeries)
      .map(([place]) => place)
      .sort((a, b) => a - b);
    const series = new Map(shown.map((place) => [place, this.#points.map(() => 0)]));
    this.#points.forEach(({ places, counts }, point) =>
      places.forEach((place, at) => {
        if (series.has(place)) series.get(place)![point] = counts[at];
      }),
    );
    return {
      names: shown.map((place) => this.#layout.places[place]),
      states: shown.filter((place) => place < this.#layout.states).length,
      interactions: this.#points.map(({ interactions }) => interactions),
      counts: [...series.values()],
      ...(peaks.size > shown.length && { omitted: peaks.size - shown.length }),
    };
  }
}
