/**
 * Operations that rewrite one level of a diagram, and with them the step that makes pre* finite: moving any
 * number of agents from one state to another. An observation that one agent can make, all can make, so the
 * whole move is exact in one pass, and by the paper's closure theorems finitely many such moves suffice.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import { EMPTY, FULL, type Diagram, type Diagrams } from './diagrams.ts';

export type Transform = (set: Diagram) => Diagram;

export class Moves {
  readonly #diagrams: Diagrams;
  readonly #transforms = new Map<string, Transform>();

  constructor(diagrams: Diagrams) {
    this.#diagrams = diagrams;
  }

  /** The configurations that are in the set once their count at `level` is replaced by `count`. */
  fixed(level: number, count: number): Transform {
    const diagrams = this.#diagrams;
    return this.#at(`fix ${count}`, level, (set) =>
      diagrams.levelOf(set) === level ? diagrams.childAt(set, count) : set,
    );
  }

  /** Those that are in the set for some count at `level`. */
  forgotten(level: number): Transform {
    const diagrams = this.#diagrams;
    return this.#at('forget', level, (set) => diagrams.any(diagrams.branches(set, level).map(({ child }) => child)));
  }

  /** Those that get into the set by moving one agent from level `from` to level `to`. */
  movedOnce(from: number, to: number): Transform {
    const [depart, arrive] = [this.#beforeDeparture(from), this.#beforeArrival(to)];
    return (set) => depart(arrive(set));
  }

  /** Those that get into the set by moving one or more agents from level `from` to level `to`. */
  moved(from: number, to: number): Transform {
    return from < to ? this.#movedDown(from, to) : this.#movedUp(from, to);
  }

  /**
   * The set, with those of its image under `step` that have one of the levels `guard` occupied. `step` must leave
   * the levels above `top` alone. They are then walked once, and not for the step, the guard and the union in turn.
   */
  widened(top: number, step: Transform, guard: readonly number[]): Transform {
    const diagrams = this.#diagrams;
    const operation = diagrams.newOperation();
    const widen = (set: Diagram, allowed: Diagram): Diagram => {
      if (set <= FULL || allowed === EMPTY) return set;
      const level = Math.min(diagrams.levelOf(set), diagrams.levelOf(allowed));
      if (level >= top) return diagrams.or(set, diagrams.and(step(set), allowed));
      if (diagrams.levelOf(allowed) !== level) return diagrams.mapChildren(operation, allowed, set, widen);
      const known = diagrams.recall(operation, set, allowed);
      if (known >= 0) return known;
      // Where this level is empty the rest of the guard must hold, and where it is occupied the guard is met.
      const ifEmpty = widen(diagrams.levelOf(set) === level ? diagrams.childOf(set) : set, diagrams.childOf(allowed));
      const ifOccupied = widen(diagrams.shifted(set, level), FULL);
      return diagrams.remember(operation, set, allowed, diagrams.node(level, 1, ifEmpty, ifOccupied));
    };
    const allowed = diagrams.occupied(guard);
    return (set) => widen(set, allowed);
  }

  /** `rewrite` gets each part of the set that starts at `level`, or below it if that part skips the level. */
  #at(name: string, level: number, rewrite: Transform, cached = true): Transform {
    return obtain(this.#transforms, `${name} ${level}`, () => {
      const diagrams = this.#diagrams;
      const operation = diagrams.newOperation();
      const transform: Transform = (set) => {
        if (set === EMPTY) return EMPTY;
        if (diagrams.levelOf(set) < level) return diagrams.mapChildren(operation, 0, set, transform);
        if (!cached) return rewrite(set);
        const known = diagrams.recall(operation, set, 0);
        return known >= 0 ? known : diagrams.remember(operation, set, 0, rewrite(set));
      };
      return transform;
    });
  }

  /** Those that are in the set after one agent arrives at `level`. */
  #beforeArrival(level: number): Transform {
    return this.#at('arrive', level, (set) => this.#diagrams.shifted(set, level), false);
  }

  /** Those that are in the set after one agent leaves `level`. */
  #beforeDeparture(level: number): Transform {
    return this.#at('depart', level, (set) => this.#diagrams.node(level, 1, EMPTY, set), false);
  }

  /** The same after one or more leave. */
  #beforeDepartures(level: number): Transform {
    const diagrams = this.#diagrams;
    return this.#at('departures', level, (set) => {
      const base = diagrams.top;
      let union = EMPTY;
      diagrams.push(base, 0, union);
      for (const { low, child } of diagrams.branches(set, level))
        diagrams.push(base, low + 1, (union = diagrams.or(union, child)));
      return diagrams.make(level, base);
    });
  }

  /** With v agents at `from`, one moves, and then the rest is in the set or moves on: R(v) = arrive(S(v-1) ∪ R(v-1)). */
  #movedDown(from: number, to: number): Transform {
    const diagrams = this.#diagrams;
    const arrive = this.#beforeArrival(to);
    return this.#at(`move to ${to}`, from, (set) => {
      const base = diagrams.top;
      let result = EMPTY;
      diagrams.push(base, 0, result);
      for (const { low, high, child } of diagrams.branches(set, from)) {
        // Where an arrival never leads out of the child, every result from here on includes it. Finding that out anew
        // for each count, here and in the union that callers make, would take a pass over a chain each time.
        const upward = high - low > 1 && diagrams.includes(arrive(child), child);
        for (let count = low; count <= high; count++) {
          const next = arrive(diagrams.or(child, result));
          if (upward) diagrams.noteInclusion(next, child);
          if (next === result) break;
          diagrams.push(base, count + 1, (result = next));
        }
      }
      return diagrams.make(from, base);
    });
  }

  /** The same from the other side, with v agents at `to`: R(v) = depart(S(v+1) ∪ R(v+1)). */
  #movedUp(from: number, to: number): Transform {
    const diagrams = this.#diagrams;
    const depart = this.#beforeDeparture(from);
    const departMany = this.#beforeDepartures(from);
    return this.#at(`move from ${from}`, to, (set) => {
      const branches = diagrams.branches(set, to);
      // The chain is built from its end. `result` holds from the count that is in hand up to `end`.
      let { low: end, child: result } = branches.pop()!;
      let chain = (result = departMany(result));
      for (const { low, high, child } of branches.reverse()) {
        for (let count = high; count >= Math.max(1, low); count--) {
          const next = depart(diagrams.or(child, result));
          if (next === result) break;
          chain = diagrams.node(to, end - count, result, chain);
          [end, result] = [count, next];
        }
      }
      return end > 0 ? diagrams.node(to, end, result, chain) : chain;
    });
  }
}
