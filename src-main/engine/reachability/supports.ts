/**
 * Supports: while there is an agent in one of these states, there is one in those. A tower's upper floors rest on each
 * lower one in this way. It is a trap and a siphon in one. The trap cannot have been occupied if it is empty now, so no
 * rule that fills it has fired, and some states cannot be reached without those. Unlike its two halves, a support
 * needs no firing counts, and so it serves where the state equation is too large for the solver.
 */
import type { Lemma } from '../../../src-shared/answers/proof.ts';
import type { Marking, Net, Place, Transition } from '../model/net.ts';

export class SupportSearch {
  readonly #net: Net;
  /** For each place, the rules that have it on their left side, and on their right. */
  readonly #takers: Transition[][];
  readonly #givers: Transition[][];

  constructor(net: Net, rules: readonly Transition[]) {
    this.#net = net;
    this.#takers = net.places.map(() => []);
    this.#givers = net.places.map(() => []);
    for (const rule of rules) {
      for (const place of new Set(rule.pre)) this.#takers[place].push(rule);
      for (const place of new Set(rule.post)) this.#givers[place].push(rule);
    }
  }

  /** One that the end breaks, with a base that is as small as can be. */
  broken(start: Marking, end: Marking): Lemma | undefined {
    const places = [...this.#net.places.keys()];
    const occupied = places.filter((place) => end[place] > 0);
    const largest = this.#without(new Uint8Array(places.length).fill(1), occupied);
    // What holds whichever inputs there are says the most.
    const inputs = this.#net.inputs.map(({ place }) => place);
    for (const sources of [inputs, inputs.filter((place) => start[place] > 0)]) {
      const breaks = (trap: Uint8Array): boolean => {
        const reached = this.#reachedAvoiding(sources, trap);
        return occupied.some((place) => !reached[place]);
      };
      if (!breaks(largest)) continue;
      let trap = largest;
      for (const place of places) {
        const smaller = trap[place] && this.#without(trap, [place]);
        if (smaller && breaks(smaller)) trap = smaller;
      }
      const reached = this.#reachedAvoiding(sources, trap);
      return {
        kind: 'support',
        base: places.filter((place) => trap[place]),
        resting: places.filter((place) => !trap[place] && !reached[place]),
      };
    }
    return undefined;
  }

  /** The largest trap that lies within the given one and has none of the places. */
  #without(trap: Uint8Array, places: readonly Place[]): Uint8Array {
    const kept = trap.slice();
    const removed = [...places];
    for (const place of removed) kept[place] = 0;
    for (const place of removed) {
      for (const { pre, post } of this.#givers[place]) {
        if (post.some((each) => kept[each])) continue;
        for (const taken of pre) {
          if (kept[taken]) removed.push(taken);
          kept[taken] = 0;
        }
      }
    }
    return kept;
  }

  /** The places that can be filled while the trap stays empty. */
  #reachedAvoiding(sources: readonly Place[], trap: Uint8Array): Uint8Array {
    const reached = new Uint8Array(trap.length);
    const queue = sources.filter((place) => !trap[place]);
    for (const place of queue) reached[place] = 1;
    for (const place of queue) {
      for (const { pre, post } of this.#takers[place]) {
        if (pre.some((each) => !reached[each]) || post.some((each) => trap[each])) continue;
        for (const given of post) {
          if (!reached[given]) queue.push(given);
          reached[given] = 1;
        }
      }
    }
    return reached;
  }
}
