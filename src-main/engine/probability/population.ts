/** The counts of a random run. The occupied places are listed, so that nothing need look at the empty ones. */
import type { Rule } from '../../../src-shared/protocol/protocol.ts';
import { effectOf, type Place } from '../model/net.ts';

/** One way in which an interaction can change the configuration. */
export class Move {
  readonly rule: Rule;
  /** Given that its left side has been chosen. */
  readonly probability: number;
  readonly post: readonly Place[];
  /** The places whose count changes, and by how much. */
  readonly places: readonly Place[];
  readonly changes: readonly number[];
  /** What it adds to each sum of the watch, once that has seen it. A table of moves serves one watch. */
  drift: readonly number[] | undefined = undefined;

  constructor(rule: Rule, probability: number, pre: readonly Place[], post: readonly Place[]) {
    const effect = effectOf(pre, post);
    this.rule = rule;
    this.probability = probability;
    this.post = post;
    this.places = effect.map(([place]) => place);
    this.changes = effect.map(([, change]) => change);
  }
}

export class Population {
  /** By place: the states, then the messages. */
  readonly counts: Float64Array;
  /** Its first `listed` entries hold every occupied place, and some that have emptied since the last `tidy`. */
  readonly list: Int32Array;
  listed = 0;
  /** A place's index in the list, or −1. */
  readonly position: Int32Array;

  constructor(places: number) {
    this.counts = new Float64Array(places);
    this.list = new Int32Array(places);
    this.position = new Int32Array(places).fill(-1);
  }

  reset(start: ReadonlyMap<Place, number>): void {
    for (let at = 0; at < this.listed; at++) this.counts[this.list[at]] = 0;
    this.tidy();
    for (const [place, count] of start) this.add(place, count);
  }

  add(place: Place, count: number): void {
    this.counts[place] += count;
    if (this.position[place] < 0) this.list[(this.position[place] = this.listed++)] = place;
  }

  /** A negative number of times takes the move back. */
  shift({ places, changes }: Move, times: number): void {
    for (let at = 0; at < places.length; at++) this.add(places[at], changes[at] * times);
  }

  tidy(): void {
    const { counts, list, position } = this;
    let kept = 0;
    for (let at = 0; at < this.listed; at++) {
      const place = list[at];
      if (counts[place] > 0) list[(position[place] = kept++)] = place;
      else position[place] = -1;
    }
    this.listed = kept;
  }

  /** Tidies, and puts the list in ascending order. That is quick if it nearly is. */
  sort(): void {
    this.tidy();
    const { list, position } = this;
    for (let at = 1; at < this.listed; at++) {
      const place = list[at];
      let to = at;
      for (; to > 0 && list[to - 1] > place; to--) position[(list[to] = list[to - 1])] = to;
      position[(list[to] = place)] = to;
    }
  }

  /** In ascending order. */
  occupied(): Place[] {
    return [...this.list.subarray(0, this.listed).toSorted()].filter((place) => this.counts[place] > 0);
  }
}
