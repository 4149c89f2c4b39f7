/** Diagrams as unions of cubes, for people to read. */
import { obtain, sum } from '../../../src-shared/basics/collections.ts';
import { EMPTY, FULL, type Diagram, type Diagrams } from './diagrams.ts';
import { leastMember } from './formulas.ts';

export interface Bound {
  readonly level: number;
  readonly low: number;
  readonly high: number;
}

/** Levels that are left out are unconstrained. */
export type Cube = readonly Bound[];

/** The paths of a diagram, which are disjoint cubes. They can be counted and fetched by index without listing all. */
export class Paths {
  readonly #diagrams: Diagrams;
  readonly #root: Diagram;
  readonly #counts = new Map([
    [EMPTY, 0n],
    [FULL, 1n],
  ]);

  constructor(diagrams: Diagrams, root: Diagram) {
    this.#diagrams = diagrams;
    this.#root = root;
  }

  count(node = this.#root): bigint {
    return obtain(this.#counts, node, () =>
      this.#diagrams.branches(node).reduce((total, { child }) => total + this.count(child), 0n),
    );
  }

  edges(): number {
    this.count();
    return sum([...this.#counts.keys()].map((node) => (node > FULL ? this.#diagrams.branches(node).length : 0)));
  }

  at(index: bigint): Cube {
    const cube: Bound[] = [];
    for (let node = this.#root; node > FULL;) {
      for (const { low, high, child } of this.#diagrams.branches(node)) {
        if (index >= this.count(child)) index -= this.count(child);
        else {
          cube.push({ level: this.#diagrams.levelOf(node), low, high });
          node = child;
          break;
        }
      }
    }
    return cube;
  }

  /** The greatest sum of `weight` over the bounds of a path. */
  heaviest(weight: (bound: Omit<Bound, 'level'>) => number): number {
    const known = new Map([
      [EMPTY, -Infinity],
      [FULL, 0],
    ]);
    const from = (node: Diagram): number =>
      obtain(known, node, () =>
        this.#diagrams
          .branches(node)
          .reduce((most, branch) => Math.max(most, weight(branch) + from(branch.child)), -Infinity),
      );
    return Math.max(0, from(this.#root));
  }
}

export function cubeDiagram(diagrams: Diagrams, cube: Cube): Diagram {
  return diagrams.all(cube.map(({ level, low, high }) => diagrams.between(level, low, high)));
}

/** Whether the cube, given by level, lies inside the set. */
function within(diagrams: Diagrams, lows: readonly number[], highs: readonly number[], set: Diagram): boolean {
  const passed = new Set([FULL]);
  const visit = (node: Diagram): boolean => {
    if (passed.has(node)) return true;
    if (node === EMPTY) return false;
    passed.add(node);
    const level = diagrams.levelOf(node);
    return diagrams
      .branches(node)
      .every(({ low, high, child }) => high < lows[level] || low > highs[level] || visit(child));
  };
  return visit(set);
}

/** Grows a point into a cube that cannot grow further inside `allowed`. Whole bounds go first: fewer read better. */
function grow(diagrams: Diagrams, point: readonly number[], allowed: Diagram): Cube {
  const [lows, highs] = [[...point], [...point]];
  const widen = (bounds: number[], level: number, value: number): boolean => {
    const old = bounds[level];
    bounds[level] = value;
    if (old === value || within(diagrams, lows, highs, allowed)) return true;
    bounds[level] = old;
    return false;
  };
  const levels = [...point.keys()];
  for (const level of levels) widen(highs, level, Infinity);
  for (const level of levels) widen(lows, level, 0);
  for (const level of levels) {
    for (let stride = 2 ** Math.floor(Math.log2(lows[level])); stride >= 1; stride /= 2) {
      if (lows[level] > stride) widen(lows, level, lows[level] - stride);
    }
    let stride = 1;
    while (highs[level] < Infinity && widen(highs, level, highs[level] + stride)) stride *= 2;
    while ((stride /= 2) >= 1) widen(highs, level, highs[level] + stride);
  }
  return levels
    .map((level) => ({ level, low: lows[level], high: highs[level] }))
    .filter(({ low, high }) => low > 0 || high < Infinity);
}

/** Maximal cubes that cover `needed` and stay inside `allowed`, none of them spare; or nothing if that takes over `most`. */
export function cover(diagrams: Diagrams, needed: Diagram, allowed: Diagram, most: number): Cube[] | undefined {
  const cubes: Cube[] = [];
  const before = [needed];
  for (let left = needed; left !== EMPTY; before.push(left)) {
    if (cubes.length === most) return undefined;
    diagrams.budget.check();
    cubes.push(grow(diagrams, leastMember(diagrams, left), allowed));
    left = diagrams.minus(left, cubeDiagram(diagrams, cubes.at(-1)!));
  }
  let later = EMPTY;
  const kept: Cube[] = [];
  for (let index = cubes.length - 1; index >= 0; index--) {
    if (diagrams.includes(later, before[index])) continue;
    kept.push(cubes[index]);
    later = diagrams.or(later, cubeDiagram(diagrams, cubes[index]));
  }
  return kept.reverse();
}
