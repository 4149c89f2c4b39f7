/**
 * Runs in which agents may crash. A crash is never forced, so it is no rule: the search follows rules and crashes, and
 * asks of what it reaches whether the runs from there are right when nobody else crashes. It takes one number of
 * crashes after the other, so the failure that it finds has the fewest.
 */
import { obtain, sum } from '../../../src-shared/basics/collections.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { IntegerList, type Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { runOf, type Marking, type Transition } from '../model/net.ts';
import { CAPPED, CONVERGES, type Decider, type Fate } from './finite.ts';
import { HAS_TRUE, RESET, StateSpace, type PoolBound } from './space.ts';

/** Judges the configuration that the space has just expanded, or gives nothing if others speak for it. */
export type CrashJudge = (space: StateSpace, afterRule: boolean) => Fate | Promise<Fate> | undefined;

/** For `always`, which asks nothing of what follows. */
export const judgeCondition: CrashJudge = ({ outputs }) =>
  outputs === HAS_TRUE
    ? undefined
    : { kind: 'fails', method: 'exhaustive', failure: () => ({ expected: 1, steps: [] }) };

/** An entry of the queue. In `VIA`, a crash in place p is `FIRST_CRASH - p`. */
const [NODE, PARENT, VIA, ENTRY] = [0, 1, 2, 3];
const FIRST_CRASH = RESET - 1;

/** A configuration's mark is one more than the most crashes, counted from the start, that it is known to survive. */
export class CrashSearch {
  readonly space: StateSpace;
  readonly #budget: Budget;
  readonly #queue: IntegerList;

  constructor(net: JudgedNet, agents: number, budget: Budget, bound?: PoolBound) {
    this.space = new StateSpace(net, agents, budget, bound);
    this.#budget = budget;
    this.#queue = new IntegerList(budget);
  }

  /** Unless the fate is to converge, this object must not be asked again. Past `most` configurations it gives up. */
  async from(start: Marking, crashes: number, judge: CrashJudge, most = Infinity): Promise<Fate> {
    const { space } = this;
    const queue = this.#queue;
    const enqueue = (id: number, parent: number, via: number): void => {
      if (space.table.markOf(id) > crashes) return;
      space.table.setMark(id, crashes + 1);
      queue.push(id);
      queue.push(parent);
      queue.push(via);
    };
    let result = CONVERGES;
    queue.length = 0;
    enqueue(space.add(start), -1, RESET);
    for (let left = crashes, entry = 0; entry < queue.length; left--) {
      const first = entry;
      for (; entry < queue.length; entry += ENTRY) {
        if ((entry & 255) === 0) this.#budget.check();
        if (space.size > most) return CAPPED;
        const size = space.fire(queue.items[entry + NODE], space.enable(queue.items[entry + NODE], true));
        for (let edge = 0; edge < size; edge++) enqueue(space.successors[edge], entry, space.via[edge]);
        if (space.cut && result.kind === 'converges') result = CAPPED;
        const judged = judge(space, queue.items[entry + VIA] >= 0);
        const fate = judged instanceof Promise ? await judged : judged;
        if (fate?.kind === 'fails') return this.#failing(start, entry, fate);
        if (fate && result.kind === 'converges' && (fate.kind === 'open' || fate.method !== 'exhaustive'))
          result = fate;
      }
      for (let earlier = left > 0 ? first : entry; earlier < entry; earlier += ENTRY) {
        const id = queue.items[earlier + NODE];
        const counts = space.decode(id);
        for (let place = 0; place < space.net.states; place++)
          if (counts[place] > 0) enqueue(space.without(id, place), earlier, FIRST_CRASH - place);
      }
    }
    return result;
  }

  /** This object must not be used again. */
  free(): void {
    this.space.table.free();
    this.#queue.free();
  }

  #failing(start: Marking, last: number, fate: Extract<Fate, { kind: 'fails' }>): Fate {
    const { net } = this.space;
    const { items } = this.#queue;
    const firings: [Pick<Transition, 'rule'>, number][] = [];
    for (let entry = last; entry >= 0; entry = items[entry + PARENT]) {
      const via = items[entry + VIA];
      if (via >= 0) firings.push([net.transitions[via], 1]);
      else if (via !== RESET) firings.push([{ rule: { pre: [net.places[FIRST_CRASH - via]], post: [] } }, 1]);
    }
    const steps = runOf(net, start, firings.reverse());
    return {
      ...fate,
      failure() {
        const rest = fate.failure();
        return { ...rest, steps: [...steps, ...rest.steps] };
      },
    };
  }
}

/** Deciders for the runs without a crash, one for each number of agents that are left. */
export class Survivors {
  readonly #deciders = new Map<number, Decider>();
  readonly #make: (agents: number) => Decider;

  constructor(make: (agents: number) => Decider) {
    this.#make = make;
  }

  get configurations(): number {
    return sum([...this.#deciders.values()].map(({ configurations }) => configurations));
  }

  of(agents: number): Decider {
    return obtain(this.#deciders, agents, () => this.#make(agents));
  }

  /** The fate of the configuration that the space has just expanded. */
  decide({ counts, net }: StateSpace, expected: Output, final: boolean): Fate | Promise<Fate> {
    const marking = Array.from(counts);
    return this.of(sum(marking.slice(0, net.states))).decide(marking, expected, final, 0);
  }
}

/** For the nets in which an input reaches finitely many configurations. */
export class CrashDecider implements Decider {
  readonly #net: JudgedNet;
  readonly #agents: number;
  readonly #budget: Budget;
  readonly #survivors: Survivors;
  readonly #strict: boolean;
  /** For each expected output, what earlier inputs have cleared. */
  readonly #searches: (CrashSearch | undefined)[] = [];
  #reached = 0;

  /** With `strict`, the net's condition must hold throughout. */
  constructor(net: JudgedNet, agents: number, budget: Budget, strict: boolean, make: (agents: number) => Decider) {
    this.#net = net;
    this.#agents = agents;
    this.#budget = budget;
    this.#strict = strict;
    this.#survivors = new Survivors(make);
  }

  get configurations(): number {
    return Math.max(this.#reached, this.#survivors.configurations);
  }

  async decide(start: Marking, expected: Output, final: boolean, crashes: number): Promise<Fate> {
    if (crashes === 0) return this.#survivors.of(this.#agents).decide(start, expected, final, 0);
    // What a rule leads to is right if its source is. In DO, though, only the agents of the source were judged.
    const settled: CrashJudge = (space, afterRule) =>
      afterRule && this.#net.model !== 'DO' ? undefined : this.#survivors.decide(space, expected, final);
    const search = (this.#searches[expected] ??= new CrashSearch(this.#net, this.#agents, this.#budget));
    const fate = await search.from(start, crashes, this.#strict ? judgeCondition : settled);
    this.#reached = Math.max(this.#reached, search.space.size);
    if (fate.kind !== 'converges') {
      search.free();
      this.#searches[expected] = undefined;
    }
    return fate;
  }
}
