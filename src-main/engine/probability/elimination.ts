/**
 * Solves y = b + y·P on some configurations that every run leaves, by eliminating them in turn. With b the
 * probability of entering at each, y is the expected number of interactions spent there. Each pivot is the sum of
 * what leaves a configuration, never one minus what stays (Grassmann, Taksar and Heyman), so nothing is ever
 * subtracted and tiny probabilities keep their digits. Breadth-first numbering keeps the matrix in a band.
 */
import { closure } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';

export interface Row {
  /** To other rows. */
  readonly edges: readonly (readonly [row: number, probability: number])[];
  /** The probability of leaving them all. */
  readonly exit: number;
}

/** Each connected part from one of its far ends. */
function bandOrder(rows: readonly Row[]): number[] {
  const neighbours = rows.map((): number[] => []);
  rows.forEach(({ edges }, from) => edges.forEach(([to]) => neighbours[from].push(to) && neighbours[to].push(from)));
  const sweep = (from: number): number[] => [...closure([from], (row) => neighbours[row])];
  const order = new Set<number>();
  for (let row = 0; row < rows.length; row++)
    if (!order.has(row)) for (const each of sweep(sweep(row).at(-1)!)) order.add(each);
  return [...order];
}

/** Lends `use` the way from b to y, both by row. */
export function withVisits(
  rows: readonly Row[],
  budget: Budget,
  use: (visits: (entering: readonly number[]) => number[]) => void,
): void {
  const order = bandOrder(rows);
  const size = order.length;
  const position = new Int32Array(size);
  order.forEach((row, i) => (position[row] = i));
  let band = 0;
  rows.forEach(({ edges }, from) =>
    edges.forEach(([to]) => (band = Math.max(band, Math.abs(position[from] - position[to])))),
  );
  const bytes = 8 * size * (2 * band + 1);
  budget.claim(bytes);
  const matrix = new Float64Array(bytes / 8);
  /** Entry (i, j) lies at `origin(i) + j`. */
  const origin = (i: number): number => i * 2 * band + band;
  order.forEach((row, i) =>
    rows[row].edges.forEach(([to, probability]) => (matrix[origin(i) + position[to]] += probability)),
  );
  const pivots = Float64Array.from(order, (row) => rows[row].exit);
  eliminate(matrix, pivots, band, budget);

  use((entering) => {
    const y = order.map((row) => entering[row]);
    for (let k = 0; k < size; k++)
      for (let j = k + 1; j <= Math.min(size - 1, k + band); j++) y[j] += y[k] * (matrix[origin(k) + j] / pivots[k]);
    for (let k = size - 1; k >= 0; k--) {
      for (let i = k + 1; i <= Math.min(size - 1, k + band); i++) y[k] += y[i] * matrix[origin(i) + k];
      y[k] /= pivots[k];
    }
    return rows.map((_, row) => y[position[row]]);
  });
  budget.claim(-bytes);
}

/** `exits` become the pivots. */
function eliminate(matrix: Float64Array, exits: Float64Array, band: number, budget: Budget): void {
  for (let k = 0; k < exits.length; k++) {
    if (band > 8 || (k & 1023) === 1023) budget.check();
    const [source, last] = [k * 2 * band + band, Math.min(exits.length - 1, k + band)];
    let [pivot, end] = [exits[k], k];
    for (let j = k + 1; j <= last; j++) {
      pivot += matrix[source + j];
      if (matrix[source + j] !== 0) end = j;
    }
    for (let i = k + 1; i <= last; i++) {
      const target = i * 2 * band + band;
      const factor = matrix[target + k] / pivot;
      if (factor === 0) continue;
      for (let j = k + 1; j <= end; j++) matrix[target + j] += factor * matrix[source + j];
      exits[i] += factor * exits[k];
    }
    exits[k] = pivot;
  }
}
