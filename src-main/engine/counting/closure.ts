/**
 * pre* and post* of counting sets, for IO and for the zero-message configurations of DO.
 *
 * DO adds a level for each message, holding a flag: some state that sends it was occupied since the pool was
 * empty. An agent sets its state's flags as it leaves, and a receipt needs the flag or an occupied sender, so
 * sends need no steps of their own. Flags are down at the start of a run and may be dropped at its end, so only
 * the checker's evidence has sets that test them.
 *
 * Fixed points are found by saturation: each rule belongs to the highest level that it touches, and a node is
 * closed under its level's rules only once its children are closed under theirs. Applying every rule to the whole
 * diagram in turn walks the levels above it again and again, and makes far larger sets on the way.
 *
 * Most steps add nothing. Moving any number of agents walks a whole chain to find that out, while moving one agent
 * shares its work with every set that has the same tail, so that is tried first.
 */
import { minimum, range } from '../../../src-shared/basics/collections.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Budget } from '../model/budget.ts';
import type { Marking, Net, Place } from '../model/net.ts';
import { Diagrams, FULL, type Diagram } from './diagrams.ts';
import { flowsOf, type Flow } from './flows.ts';
import { Moves, type Transform } from './moves.ts';
import { flowRanks, levelOrder } from './order.ts';

export class CountingSpace {
  readonly net: Net;
  readonly diagrams: Diagrams;
  /** Those whose agents are nearest the end of their way come first. */
  readonly flows: readonly Flow[];
  readonly placeAt: readonly Place[];
  readonly levelOf: readonly number[];
  readonly #moves: Moves;
  /** For each state, the level that the rules which leave it belong to. */
  readonly #home: number[];

  constructor(net: Net, budget: Budget) {
    const flows = flowsOf(net);
    const ranks = flowRanks(net.states, flows);
    this.net = net;
    this.flows = flows.sort((a, b) => ranks[b.from] - ranks[a.from] || ranks[b.to] - ranks[a.to]);
    this.placeAt = levelOrder(net, flows, ranks);
    const levelOf: number[] = [];
    this.placeAt.forEach((place, level) => (levelOf[place] = level));
    this.levelOf = levelOf;
    this.#home = homeLevels(this.flows, levelOf);
    this.diagrams = new Diagrams(net.places.length, budget);
    this.#moves = new Moves(this.diagrams);
  }

  has(set: Diagram, marking: Marking): boolean {
    return this.diagrams.has(set, (level) => marking[this.placeAt[level]]);
  }

  /** Some of the places is occupied. */
  occupied(places: readonly Place[]): Diagram {
    return this.diagrams.occupied(this.#levels(places));
  }

  consensus(output: Output): Diagram {
    return this.diagrams.not(
      this.occupied(range(0, this.net.states - 1).filter((state) => this.net.output[state] !== output)),
    );
  }

  predecessors(set: Diagram): Diagram {
    return this.atRest(this.closure(set));
  }

  /** What can reach the set by some of the flows. For DO it still tests the flags. */
  closure(set: Diagram, flows = this.flows): Diagram {
    return this.#saturate(set, flows, (flow, once) => this.backwardStep(flow, once));
  }

  /** The configurations that are in the set with their flags down. */
  atRest(set: Diagram): Diagram {
    return this.#messages().reduce((rest, message) => this.#moves.fixed(this.levelOf[message], 0)(rest), set);
  }

  successors(set: Diagram): Diagram {
    const start = this.diagrams.minus(set, this.occupied(this.#messages()));
    const closed = this.#saturate(start, this.flows.toReversed(), (flow, once) => this.#forwardStep(flow, once));
    return this.#messages().reduce((rest, message) => this.#moves.forgotten(this.levelOf[message])(rest), closed);
  }

  /** A set, with the configurations that get into it by one or more firings of the flow, or `once` by one. */
  backwardStep(flow: Flow, once = false): Transform {
    const { from, to, guard, sent } = flow;
    if (this.net.model !== 'DO') return this.#observation(from, to, guard, once);
    const move = this.#move(from, to, once);
    const raised = sent.map((message) => this.#moves.fixed(this.levelOf[message], 1));
    const step: Transform = (set) => move(raised.reduce((rest, raise) => raise(rest), set));
    return this.#moves.widened(minimum(this.#levels([from, to, ...sent])), step, this.#levels(guard));
  }

  /** An agent need not send, so a flag that may go up may also stay down. */
  #forwardStep({ from, to, guard, sent }: Flow, once: boolean): Transform {
    if (this.net.model !== 'DO') return this.#observation(to, from, guard, once);
    const move = this.#move(to, from, once);
    const freed = sent.map((message) => this.#moves.forgotten(this.levelOf[message]));
    const allowed = this.occupied(guard);
    const step: Transform = (set) => freed.reduce((rest, free) => free(rest), move(this.diagrams.and(set, allowed)));
    return (set) => this.diagrams.or(set, step(set));
  }

  /** An observed agent in the movers' own state must still be there after they have left. */
  #observation(from: Place, to: Place, guard: readonly Place[], once: boolean): Transform {
    const { diagrams } = this;
    const move = this.#move(from, to, once);
    const others = this.#levels(guard.filter((place) => place !== from));
    const byOthers = this.#moves.widened(minimum(this.#levels([from, to])), move, others);
    if (others.length === guard.length) return byOthers;
    const own = this.occupied([from]);
    return (set) => diagrams.or(byOthers(set), move(diagrams.and(set, own)));
  }

  #move(from: Place, to: Place, once: boolean): Transform {
    return this.#moves[once ? 'movedOnce' : 'moved'](this.levelOf[from], this.levelOf[to]);
  }

  #levels(places: readonly Place[]): number[] {
    return places.map((place) => this.levelOf[place]);
  }

  #messages(): Place[] {
    return range(this.net.states, this.net.places.length - 1);
  }

  #saturate(start: Diagram, flows: readonly Flow[], stepOf: (flow: Flow, once: boolean) => Transform): Diagram {
    const { diagrams } = this;
    const steps = this.placeAt.map((): Transform[] => []);
    for (const flow of flows) {
      const [once, often] = [stepOf(flow, true), stepOf(flow, false)];
      steps[this.#home[flow.from]].push((set) => (once(set) === set ? set : often(set)));
    }
    const nextBusy = new Int32Array(diagrams.levels + 1).fill(diagrams.levels);
    for (let level = diagrams.levels - 1; level >= 0; level--)
      nextBusy[level] = steps[level].length > 0 ? level : nextBusy[level + 1];
    const [closed, childrenClosed] = [diagrams.newOperation(), diagrams.newOperation()];

    const closeBelow = (set: Diagram, level: number): Diagram => close(level + 1, set);
    const closeChildren = (level: number, set: Diagram): Diagram =>
      diagrams.levelOf(set) === level
        ? diagrams.mapChildren(childrenClosed, level, set, closeBelow)
        : closeBelow(set, level);
    const close = (from: number, set: Diagram): Diagram => {
      if (set <= FULL || nextBusy[from] === diagrams.levels) return set;
      const level = Math.min(diagrams.levelOf(set), nextBusy[from]);
      const known = diagrams.recall(closed, set, level);
      if (known >= 0) return known;
      let result = closeChildren(level, set);
      const own = steps[level];
      for (let at = 0, idle = 0; idle < own.length; at = (at + 1) % own.length) {
        const larger = own[at](result);
        idle = larger === result ? idle + 1 : 0;
        if (larger !== result) result = closeChildren(level, larger);
      }
      diagrams.remember(closed, result, level, result);
      return diagrams.remember(closed, set, level, result);
    };
    return close(0, start);
  }
}

/**
 * All rules that leave a state share a level, no lower than that of the states they lead to: sets closed under
 * only some of an agent's ways are much more intricate than those closed under all. A state that observes
 * nearly everything gains nothing from locality, and goes to the top.
 */
function homeLevels(flows: readonly Flow[], levelOf: readonly number[]): number[] {
  const home = [...levelOf];
  const observed = levelOf.map(() => new Set<Place>());
  for (const { from, to, guard, sent } of flows) {
    for (const place of guard) observed[from].add(place);
    for (const place of [to, ...guard, ...sent]) home[from] = Math.min(home[from], levelOf[place]);
    home[from] = observed[from].size > 8 + levelOf.length / 3 ? 0 : Math.min(home[from], home[to]);
  }
  return home;
}
