/** Protocols of the observation models for counting constraints. */
import { obtain, range, unique } from '../../../src-shared/basics/collections.ts';
import {
  absolute,
  comparisonsIn,
  floorDivide,
  holds,
  scale,
  subtract,
  type Comparison,
  type ComparisonFormula,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { generateDelayed, generateImmediate, MOST_BUILT_STATES, refuseMoreThan } from './generator.ts';

/** Whether a comparison adds up counts, all with the same sign. */
export function isCounting({ left, right }: ComparisonFormula): boolean {
  const { parts } = subtract(left, right);
  return parts.every(
    ({ atom, coefficient }) => typeof atom === 'string' && coefficient > 0n === parts[0].coefficient > 0n,
  );
}

/** DO: an agent keeps the set of symbols that it has heard of, and sends it. The predicate must depend on that set only. */
export function presenceProtocol(predicate: Formula, symbols: readonly string[]): Protocol {
  refuseMoreThan(MOST_BUILT_STATES, 2 ** symbols.length - 1, 'states');
  const bits = (set: number): string => symbols.map((_, at) => (set >> at) & 1).join();
  return generateDelayed<number, number>({
    name: 'Presence',
    model: 'DO',
    predicate,
    inputs: symbols.map((symbol, at) => [symbol, 1 << at]),
    nameOf: (set) => `seen[${bits(set)}]`,
    nameOfMessage: (set) => `news[${bits(set)}]`,
    accepts: (set) => holds(predicate, (symbol) => BigInt(2 * ((set >> symbols.indexOf(symbol)) & 1))),
    send: (set) => [[set, set]],
    receive: (set, heard) => [set | heard],
  });
}

interface Counter {
  readonly symbols: readonly string[];
  /** The counts at which the predicate may change. */
  readonly thresholds: Set<number>;
}

/** Symbols that a comparison adds with equal weights share a counter. Otherwise each has its own, exact up to the bound. */
function countersFor(predicate: Formula): {
  counters: Counter[];
  valuation: (comparison: ComparisonFormula, totals: readonly number[]) => (symbol: string) => bigint;
} {
  const counters = new Map<string, Counter>();
  const used = new Map<ComparisonFormula, Counter[]>();
  for (const comparison of comparisonsIn(predicate)) {
    const difference = subtract(comparison.left, comparison.right);
    const flipped = difference.parts.some(({ coefficient }) => coefficient < 0n);
    const { parts, constant } = flipped ? scale(difference, -1n) : difference;
    const uniform = unique(parts.map(({ coefficient }) => coefficient)).length === 1;
    const groups = uniform ? [parts] : parts.map((part) => [part]);
    const strict = (flipped ? ['<', '>='] : ['>', '<=']) as Comparison[];
    const loose = (flipped ? ['>', '<='] : ['<', '>=']) as Comparison[];
    used.set(
      comparison,
      groups.map((group) => {
        const symbols = group.map(({ atom }) => atom as string).sort();
        const [reached, passed] = [
          -floorDivide(constant, group[0].coefficient),
          floorDivide(-constant, group[0].coefficient) + 1n,
        ];
        refuseMoreThan(MOST_BUILT_STATES, reached > 0n ? absolute(reached) : 0, 'states');
        const needed = [
          ...(strict.includes(comparison.operator) ? [] : [reached]),
          ...(loose.includes(comparison.operator) ? [] : [passed]),
        ].map(Number);
        const counter = obtain(counters, symbols.join('\n'), () => ({ symbols, thresholds: new Set<number>() }));
        for (const threshold of uniform ? needed : range(1, Math.max(...needed)))
          if (threshold > 0) counter.thresholds.add(threshold);
        return counter;
      }),
    );
  }
  const all = [...counters.values()];
  // A shared counter's total is credited to its first symbol.
  return {
    counters: all,
    valuation: (comparison, totals) => (symbol) =>
      BigInt(totals[all.indexOf(used.get(comparison)!.find(({ symbols }) => symbols[0] === symbol)!)] ?? 0),
  };
}

/** The truth of a formula, given that of its comparisons. */
export function truthOf(formula: Formula, isTrue: (comparison: ComparisonFormula) => boolean): boolean {
  const truth = (operand: Formula): boolean => truthOf(operand, isTrue);
  if (formula.kind === 'compare') return isTrue(formula);
  if (formula.kind === 'constant') return formula.value;
  if (formula.kind === 'not') return !truth(formula.operand);
  if (formula.kind === 'iff') return truth(formula.left) === truth(formula.right);
  return formula.kind === 'and' ? formula.operands.every(truth) : formula.operands.some(truth);
}

/**
 * IO: for each counter, an agent that sees another on its own level climbs one, so the top level reached is the
 * count. Everyone learns the highest threshold that anyone has reached.
 */
export function towerProtocol(predicate: Formula, symbols: readonly string[]): Protocol {
  const { counters, valuation } = countersFor(predicate);
  const tops = counters.map(({ thresholds }) => Math.max(0, ...thresholds));
  type State = readonly (readonly [level: number, known: number])[];
  const settled = (at: number, level: number, heard: number): State[number] => {
    const known = counters[at].thresholds.has(level) ? Math.max(level, heard) : heard;
    return [known === tops[at] ? 0 : level, known];
  };
  return generateImmediate<State>({
    name: 'Counting constraint',
    model: 'IO',
    predicate,
    inputs: symbols.map((symbol) => [
      symbol,
      counters.map((counter, at) => settled(at, Number(counter.symbols.includes(symbol)), 0)),
    ]),
    nameOf: (state) => `q[${state.flat().join() || 0}]`,
    accepts: (state) =>
      truthOf(predicate, (comparison) =>
        holds(
          comparison,
          valuation(
            comparison,
            state.map(([, known]) => known),
          ),
        ),
      ),
    meet: (observed, own) => [
      [
        observed,
        own.map(([level, known], at) =>
          settled(at, level > 0 && level === observed[at][0] ? level + 1 : level, Math.max(known, observed[at][1])),
        ),
      ],
    ],
  });
}
