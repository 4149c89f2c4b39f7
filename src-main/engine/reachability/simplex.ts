/**
 * Finds weights that none of some effects raises and a target lowers. All those constraints meet at zero, and on a few
 * thousand of them Z3 can pivot on the spot for minutes. So this solves the other side of Farkas' lemma: it tries to
 * undo the target by a sum of effects, with the first phase of the revised simplex method, in whole numbers. If that
 * fails, the last prices are the weights. Ties are broken lexicographically, which rules out cycles.
 */
import { gcd } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { weigh, type Effect } from '../smt/weights.ts';

/** A positive multiple of a row of the inverse basis, by place, with its right side under `VALUE`. It holds no zero. */
type Row = Map<number, bigint>;
const VALUE = -1;

function times(row: Row, effect: Effect): bigint {
  let total = 0n;
  for (const [place, change] of effect) if (row.has(place)) total += row.get(place)! * BigInt(change);
  return total;
}

/** `row` times `factor`, less `other` times `multiple`, in lowest terms. */
function combined(row: Row, factor: bigint, other: Row, multiple: bigint): Row {
  const result: Row = new Map();
  let divisor = 0n;
  for (const key of new Set([...row.keys(), ...other.keys()])) {
    const entry = (row.get(key) ?? 0n) * factor - (other.get(key) ?? 0n) * multiple;
    if (entry === 0n) continue;
    result.set(key, entry);
    if (divisor !== 1n) divisor = gcd(divisor, entry);
  }
  if (divisor > 1n) for (const [key, entry] of result) result.set(key, entry / divisor);
  return result;
}

/** Whether `a` over its entry in the entering column comes before `b` over its own. */
function precedes(a: Row, ofA: bigint, b: Row, ofB: bigint): boolean {
  const gap = (key: number): bigint => (a.get(key) ?? 0n) * ofB - (b.get(key) ?? 0n) * ofA;
  if (gap(VALUE) !== 0n) return gap(VALUE) < 0n;
  let first = Infinity;
  for (const key of [...a.keys(), ...b.keys()]) if (key < first && gap(key) !== 0n) first = key;
  return gap(first) < 0n;
}

export function loweringWeights(
  places: number,
  effects: readonly Effect[],
  target: Effect,
  budget: Budget,
): bigint[] | undefined {
  const changes = new Map(target);
  const rows: Row[] = [];
  let prices: Row = new Map();
  for (const place of new Set([...effects, target].flatMap((effect) => effect.map(([place]) => place)))) {
    const change = BigInt(changes.get(place) ?? 0);
    const sign = change > 0n ? -1n : 1n;
    rows.push(new Map([[place, sign]]));
    prices.set(place, sign);
    if (change === 0n) continue;
    rows.at(-1)!.set(VALUE, -sign * change);
    prices.set(VALUE, (prices.get(VALUE) ?? 0n) - sign * change);
  }
  while (prices.has(VALUE)) {
    budget.check();
    const weights = Array.from({ length: places }, (_, place) => prices.get(place) ?? 0n);
    let [entering, gain]: [Effect | undefined, bigint] = [undefined, 0n];
    for (const effect of effects) {
      const own = weigh(weights, effect);
      if (own > gain) [entering, gain] = [effect, own];
    }
    if (!entering) return weights;
    const column = rows.map((row) => times(row, entering));
    let leaving = -1;
    for (const [at, entry] of column.entries())
      if (entry > 0n && (leaving < 0 || precedes(rows[at], entry, rows[leaving], column[leaving]))) leaving = at;
    for (const [at, entry] of column.entries())
      if (entry !== 0n && at !== leaving) rows[at] = combined(rows[at], column[leaving], rows[leaving], entry);
    prices = combined(prices, column[leaving], rows[leaving], gain);
  }
  return undefined;
}
