/**
 * Reads a run back from a backward search. Saturation keeps no order of discovery, so the search is made again
 * rule by rule, keeping each round, and stops as soon as it covers the start. Each step moves many agents at once,
 * so the length of the run does not depend on the population.
 */
import { unique } from '../../../src-shared/basics/collections.ts';
import { messagesSent, type Marking, type Transition } from '../model/net.ts';
import type { CountingSpace } from './closure.ts';
import type { Diagram } from './diagrams.ts';
import type { Flow } from './flows.ts';

/** Exhaustive search gives a shortest run, so callers try it first, for as long as it is this cheap. */
export const SHORTEST_RUN_ALLOWANCE = { bytes: 8 * 2 ** 20 };
const SETTLING_STEPS = 2000;

/** A run under construction. For DO it keeps the flags of the messages that can be had. */
export class Walk {
  readonly marking: number[];
  readonly firings: [Transition, number][] = [];
  readonly #space: CountingSpace;
  readonly #sent: readonly (readonly number[])[];

  constructor(space: CountingSpace, start: Marking) {
    this.#space = space;
    this.#sent = messagesSent(space.net);
    this.marking = Array.from(start);
    this.#emptyPool();
  }

  /** Goes on into a set that is known to be in reach, and empties the pool there. */
  enter(target: Diagram): void {
    const space = this.#space;
    const { diagrams, flows } = space;
    const steps = flows.map((flow) => space.backwardStep(flow));
    const rounds: { flow: Flow; before: Diagram }[] = [];
    for (let set = target, at = 0, idle = 0; !space.has(set, this.marking); at = (at + 1) % flows.length) {
      if (idle++ >= flows.length) throw new Error('Saturation found a run that the search rule by rule does not.');
      const larger = steps[at](set);
      if (larger === set) continue;
      rounds.push({ flow: flows[at], before: set });
      [set, idle] = [larger, 0];
    }
    // Beyond the highest bound in any set, one count is as good as another.
    const highest = 1 + diagrams.highestBound();
    for (const { flow, before } of rounds.reverse()) {
      if (space.has(before, this.marking)) continue;
      const [transition, most] = this.#cause(flow)!;
      let count = 1;
      while (!space.has(before, this.#after(flow, count))) {
        count = count === highest ? Math.max(count + 1, most - highest) : count + 1;
        if (count > most) throw new Error('A round of the backward search cannot be read back.');
      }
      this.#fire(flow, transition, count);
    }
    this.#emptyPool();
  }

  /** Lets the agents run on until they stop or go in a circle, which shows better what goes wrong. */
  settle(): void {
    const flows = this.#space.flows.toReversed();
    const seen = new Set<string>();
    const limit = this.firings.length + SETTLING_STEPS;
    while (this.firings.length < limit && !seen.has(String(this.marking))) {
      seen.add(String(this.marking));
      for (const flow of flows) {
        const cause = this.#cause(flow);
        if (cause) this.#fire(flow, ...cause);
      }
    }
  }

  /** A rule that makes the move now, and for how many agents it can. */
  #cause({ from, causes }: Flow): [Transition, number] | undefined {
    const options = [...causes].map(([cause, transition]): [Transition, number] => [
      transition,
      this.marking[cause] > 0 ? this.marking[from] - Number(cause === from) : 0,
    ]);
    return options.filter(([, most]) => most > 0).sort((a, b) => b[1] - a[1])[0];
  }

  #after({ from, to }: Flow, count: number): number[] {
    const marking = [...this.marking];
    marking[from] -= count;
    marking[to] += count;
    for (const message of this.#sent[to]) marking[message] = 1;
    return marking;
  }

  #fire(flow: Flow, transition: Transition, count: number): void {
    this.#after(flow, count).forEach((value, place) => (this.marking[place] = value));
    this.firings.push([transition, count]);
  }

  #emptyPool(): void {
    this.marking.fill(0, this.#space.net.states);
    for (const message of unique(this.#sent.flatMap((messages, state) => (this.marking[state] > 0 ? messages : []))))
      this.marking[message] = 1;
  }
}
