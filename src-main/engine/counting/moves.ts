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
      diagrams.level[set] === level ? diagrams.childAt(set, count) : set,
    );
  }

  /** Those that are in the set for some count at `level`. */
  forgotten(level: number): Transform {
    const diagrams = this.#diagrams;
    return this.#at('forget', level, (set) => diagrams.any(diagrams.branches(set, level).map(({ child }) => child)));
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
      const level = Math.min(diagrams.level[set], diagrams.level[allowed]);
      if (level >= top) return diagrams.or(set, diagrams.and(step(set), allowed));
      const known = diagrams.recall(operation, set, allowed);
      if (known >= 0) return known;
      const base = diagrams.top;
      // What is left of the guard where this level is empty, and where it is occupied.
      const guarded = diagrams.level[allowed] === level;
      const ifEmpty = guarded ? diagrams.childAt(allowed, 0) : allowed;
      const ifOccupied = guarded ? FULL : allowed;
      if (diagrams.level[set] !== level) {
        diagrams.push(base, 0, widen(set, ifEmpty));
        diagrams.push(base, 1, widen(set, ifOccupied));
        return diagrams.remember(operation, set, allowed, diagrams.make(level, base));
      }
      let same = true;
      for (let at = diagrams.start[set], end = diagrams.start[set + 1], low = 0; at < end;) {
        const child = diagrams.edges[at + 1];
        const wider = widen(child, low === 0 ? ifEmpty : ifOccupied);
        diagrams.push(base, low, wider);
        same &&= wider === child;
        if (guarded && low === 0 && diagrams.edges[at + 2] > 1) low = 1;
        else if ((at += 2) < end) low = diagrams.edges[at];
      }
      // Most steps add nothing, and then the node need not be looked up.
      return diagrams.remember(operation, set, allowed, same ? diagrams.keep(set, base) : diagrams.make(level, base));
    };
    const allowed = diagrams.occupied(guard);
    return (set) => widen(set, allowed);
  }

  /** `rewrite` gets each part of the set that starts at `level`, or below it if that part skips the level. */
  #at(name: string, level: number, rewrite: Transform): Transform {
    return obtain(this.#transforms, `${name} ${level}`, () => {
      const diagrams = this.#diagrams;
      const operation = diagrams.newOperation();
      const transform: Transform = (set) => {
        if (set === EMPTY) return EMPTY;
        const known = diagrams.recall(operation, set, 0);
        if (known >= 0) return known;
        return diagrams.remember(
          operation,
          set,
          0,
          diagrams.level[set] < level ? diagrams.mapChildren(set, transform) : rewrite(set),
        );
      };
      return transform;
    });
  }

  /** Those that are in the set after one agent arrives at `level`. */
  #beforeArrival(level: number): Transform {
    const diagrams = this.#diagrams;
    return this.#at('arrive', level, (set) => {
      if (diagrams.level[set] !== level) return set;
      const base = diagrams.top;
      let at = diagrams.start[set];
      if (diagrams.edges[at + 2] === 1) at += 2;
      for (; at < diagrams.start[set + 1]; at += 2)
        diagrams.push(base, Math.max(0, diagrams.edges[at] - 1), diagrams.edges[at + 1]);
      return diagrams.make(level, base);
    });
  }

  /** Those that are in the set after one agent leaves `level`; with `many`, one or more. */
  #beforeDeparture(level: number, many: boolean): Transform {
    const diagrams = this.#diagrams;
    return this.#at(`depart ${many}`, level, (set) => {
      const base = diagrams.top;
      diagrams.push(base, 0, EMPTY);
      if (diagrams.level[set] !== level) diagrams.push(base, 1, set);
      else {
        for (let at = diagrams.start[set], child = EMPTY; at < diagrams.start[set + 1]; at += 2) {
          child = many ? diagrams.or(child, diagrams.edges[at + 1]) : diagrams.edges[at + 1];
          diagrams.push(base, diagrams.edges[at] + 1, child);
        }
      }
      return diagrams.make(level, base);
    });
  }

  /** With v agents at `from`, one moves, and then the rest is in the set or moves on: R(v) = arrive(S(v-1) ∪ R(v-1)). */
  #movedDown(from: number, to: number): Transform {
    const diagrams = this.#diagrams;
    const arrive = this.#beforeArrival(to);
    return this.#at(`move to ${to}`, from, (set) => {
      const tested = diagrams.level[set] === from;
      const end = tested ? diagrams.start[set + 1] : 2;
      const base = diagrams.top;
      let result = EMPTY;
      diagrams.push(base, 0, result);
      for (let at = tested ? diagrams.start[set] : 0; at < end; at += 2) {
        const child = tested ? diagrams.edges[at + 1] : set;
        const limit = at + 2 < end ? diagrams.edges[at + 2] : Infinity;
        for (let count = tested ? diagrams.edges[at] : 0; count < limit; count++) {
          const next = arrive(diagrams.or(child, result));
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
    const depart = this.#beforeDeparture(from, false);
    const departMany = this.#beforeDeparture(from, true);
    return this.#at(`move from ${from}`, to, (set) => {
      if (set === FULL || diagrams.level[set] !== to) return departMany(set);
      const last = diagrams.start[set + 1] - 2;
      let result = departMany(diagrams.edges[last + 1]);
      const descending: number[] = [];
      for (let at = last - 2; at >= diagrams.start[set]; at -= 2) {
        for (let count = diagrams.edges[at + 2] - 1; count >= Math.max(1, diagrams.edges[at]); count--) {
          const next = depart(diagrams.or(diagrams.edges[at + 1], result));
          if (next === result) break;
          descending.push(count, result);
          result = next;
        }
      }
      const base = diagrams.top;
      diagrams.push(base, 0, result);
      for (let at = descending.length - 2; at >= 0; at -= 2) diagrams.push(base, descending[at], descending[at + 1]);
      return diagrams.make(to, base);
    });
  }
}
