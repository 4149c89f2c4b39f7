/**
 * Solves x = b + P·x on one strongly connected component, by eliminating its configurations in turn. Each pivot is
 * the sum of what leaves a configuration, never one minus what stays (Grassmann, Taksar and Heyman), so nothing is
 * ever subtracted and tiny probabilities keep their digits. Breadth-first numbering keeps the matrix in a band.
 */
import { closure, indexByValue, maximum } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../budget.ts';

export interface Row {
  /** To other rows of the component. */
  readonly edges: readonly (readonly [row: number, probability: number])[];
  /** The probability of leaving the component. */
  readonly exit: number;
  /** b, a number for each of several systems with the same P. It is overwritten with x. */
  readonly values: Float64Array;
}

export function solveComponent(rows: readonly Row[], budget: Budget): void {
  const neighbours = rows.map((): number[] => []);
  rows.forEach(({ edges }, from) => edges.forEach(([to]) => neighbours[from].push(to) && neighbours[to].push(from)));
  const sweep = (from: number): number[] => [...closure([from], (row) => neighbours[row])];
  const order = sweep(sweep(0).at(-1)!);
  const position = indexByValue(order);
  const band = maximum(
    rows.flatMap(({ edges }, from) => edges.map(([to]) => Math.abs(position.get(from)! - position.get(to)!))),
  );
  const size = order.length;
  const bytes = 8 * size * (2 * band + 1);
  budget.claim(bytes);
  const matrix = new Float64Array(bytes / 8);
  /** Entry (i, j) lies at `origin(i) + j`. */
  const origin = (i: number): number => i * 2 * band + band;
  order.forEach((row, i) =>
    rows[row].edges.forEach(([to, probability]) => (matrix[origin(i) + position.get(to)!] += probability)),
  );
  const exits = Float64Array.from(order, (row) => rows[row].exit);
  const values = order.map((row) => rows[row].values);
  const pivots = new Float64Array(size);

  for (let k = 0; k < size; k++) {
    if (band > 8 || (k & 1023) === 1023) budget.check();
    const [source, last] = [origin(k), Math.min(size - 1, k + band)];
    let pivot = exits[k];
    for (let j = k + 1; j <= last; j++) pivot += matrix[source + j];
    pivots[k] = pivot;
    for (let i = k + 1; i <= last; i++) {
      const target = origin(i);
      const factor = matrix[target + k] / pivot;
      if (factor === 0) continue;
      for (let j = k + 1; j <= last; j++) matrix[target + j] += factor * matrix[source + j];
      exits[i] += factor * exits[k];
      for (let system = 0; system < values[k].length; system++) values[i][system] += factor * values[k][system];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let system = 0; system < values[k].length; system++) {
      let total = values[k][system];
      for (let j = k + 1; j <= Math.min(size - 1, k + band); j++) total += matrix[origin(k) + j] * values[j][system];
      values[k][system] = total / pivots[k];
    }
  }
  budget.claim(-bytes);
}
