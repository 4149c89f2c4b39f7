/** What a branch of a proof must end in: a consensus, or a check's condition. */
import type { Pattern, Stage } from '../../../src-shared/answers/proof.ts';
import { countedBy } from '../../../src-shared/protocol/condition.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import {
  comparisonsIn,
  FALSE,
  namesIn,
  subtract,
  TRUE,
  type ComparisonFormula,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import { countedPlaces, mapComparisons } from '../model/conditions.ts';
import type { Net, Place } from '../model/net.ts';
import { conditionText } from '../reachability/equation.ts';
import { PatternSet, showsText, union } from '../reachability/patterns.ts';
import { not } from '../smt/terms.ts';
import type { Measure } from '../smt/weights.ts';
import { dissent } from './knowledge.ts';
import type { Condition } from './oracle.ts';

export interface Goal {
  readonly ending: Pick<Stage, 'consensus' | 'met'>;
  readonly holds: Condition;
  /** A configuration that shows one of these misses the goal. */
  readonly forbidden: readonly Pattern[];
  /** And no other does. */
  readonly exact: boolean;
  /** The places that `holds` speaks of. */
  readonly places: ReadonlySet<Place>;
  /** Guesses at a count of agents that falls as the goal comes nearer. */
  readonly distances: readonly Measure[];
}

export function consensusGoal(net: Net, consensus: Output): Goal {
  const forbidden = dissent(net, consensus);
  const places = new Set(forbidden.flat());
  return {
    ending: { consensus },
    holds: (counts) => not(showsText(counts, forbidden)),
    forbidden,
    exact: true,
    places,
    distances: [net.places.map((_, place) => BigInt(places.has(place)))],
  };
}

/** Patterns that make a formula true, and whether nothing else does. */
interface Sufficient {
  readonly patterns: readonly Pattern[];
  readonly exact: boolean;
}

const MOST_PATTERNS = 3000;
const LARGEST = 200n;
const NOTHING_KNOWN: Sufficient = { patterns: [], exact: false };

function either(parts: readonly Sufficient[]): Sufficient {
  const { minimal } = new PatternSet(parts.flatMap(({ patterns }) => patterns));
  return { patterns: minimal, exact: parts.every(({ exact }) => exact) || minimal[0]?.length === 0 };
}

function both(a: Sufficient, b: Sufficient): Sufficient {
  if (a.patterns.length * b.patterns.length > MOST_PATTERNS) return NOTHING_KNOWN;
  const patterns = a.patterns.flatMap((first) => b.patterns.map((second) => union(first, second)));
  const impossible = [a, b].some((part) => part.exact && part.patterns.length === 0);
  return either([{ patterns, exact: impossible || (a.exact && b.exact) }]);
}

type Parts = readonly (readonly [Place, bigint])[];

/** The weighted count is at least `least`. */
function atLeast(parts: Parts, least: bigint): Sufficient {
  if (parts.some(([, weight]) => weight < 0n))
    return { patterns: [], exact: least > 0n && parts.every(([, weight]) => weight < 0n) };
  if (parts.some(([, weight]) => least > weight * LARGEST)) return NOTHING_KNOWN;
  const patterns: Pattern[] = [];
  const extend = (pattern: Pattern, first: number, missing: bigint): void => {
    if (missing <= 0n) return void patterns.push(pattern);
    for (let at = first; at < parts.length && patterns.length <= MOST_PATTERNS; at++)
      extend([...pattern, parts[at][0]], at, missing - parts[at][1]);
  };
  extend([], 0, least);
  return patterns.length > MOST_PATTERNS ? NOTHING_KNOWN : either([{ patterns, exact: true }]);
}

/** Its left side less its right, over the places, if it is linear. `pure` says that no input symbol is in it. */
function linearParts(net: Net, { left, right }: ComparisonFormula): { parts: Parts; constant: bigint; pure: boolean } {
  const places = countedPlaces(net);
  const { parts, constant } = subtract(left, right);
  const counted = parts.flatMap(({ atom, coefficient }) => {
    const place = typeof atom === 'string' ? places.get(atom) : undefined;
    return place === undefined ? [] : [[place, coefficient] as const];
  });
  const pure = parts.every(({ atom }) => typeof atom === 'string' && countedBy(atom).role !== 'symbol');
  return { parts: counted.sort(([a], [b]) => a - b), constant, pure };
}

const OPPOSITE = { '<': '>=', '<=': '>', '==': '!=', '!=': '==', '>=': '<', '>': '<=' } as const;

/** Adds to `distance` what takes a configuration towards the formula's having the value. */
function sufficient(net: Net, formula: Formula, value: boolean, distance: bigint[]): Sufficient {
  switch (formula.kind) {
    case 'constant':
      return { patterns: formula.value === value ? [[]] : [], exact: true };
    case 'not':
      return sufficient(net, formula.operand, !value, distance);
    case 'iff':
      return NOTHING_KNOWN;
    case 'compare': {
      const { parts, constant, pure } = linearParts(net, formula);
      const operator = value ? formula.operator : OPPOSITE[formula.operator];
      const falling = operator[0] === '<' || (operator[0] !== '>' && parts.every(([, weight]) => weight < 0n));
      for (const [place, weight] of parts) distance[place] += falling ? -weight : weight;
      if (!pure) return NOTHING_KNOWN;
      const above = (gap: bigint): Sufficient => atLeast(parts, gap - constant);
      const below = (gap: bigint): Sufficient =>
        atLeast(
          parts.map(([place, weight]) => [place, -weight]),
          gap + constant,
        );
      if (operator === '==') return both(above(0n), below(0n));
      if (operator === '!=') return either([above(1n), below(1n)]);
      return (operator[0] === '>' ? above : below)(operator.length === 1 ? 1n : 0n);
    }
    default: {
      const parts = formula.operands.map((operand) => sufficient(net, operand, value, distance));
      return (formula.kind === 'or') === value ? either(parts) : parts.reduce(both);
    }
  }
}

export function conditionGoal(net: Net, condition: Formula): Goal {
  const distance = net.places.map(() => 0n);
  const { patterns, exact } = sufficient(net, condition, false, distance);
  const places = countedPlaces(net);
  // No message may weigh less than nothing, or sending could lower the count for ever.
  const signed = (sign: bigint): Measure =>
    distance.map((weight, place) => (place >= net.states && sign * weight < 0n ? 0n : sign * weight));
  return {
    ending: { met: true },
    holds: (counts) => conditionText(net, condition, counts),
    forbidden: patterns.filter(({ length }) => length > 0),
    exact: exact && patterns.every(({ length }) => length > 0),
    places: new Set(namesIn(condition).flatMap((name) => places.get(name) ?? [])),
    distances: exact ? [signed(1n)] : [signed(1n), signed(-1n)],
  };
}

/** A comparison in the condition that is about the input alone. */
export function inputComparison(condition: Formula): ComparisonFormula | undefined {
  return comparisonsIn(condition).find((part) => namesIn(part).every((name) => countedBy(name).role === 'symbol'));
}

/** The formula, where that very comparison has the value. */
export function given(formula: Formula, comparison: Formula, value: boolean): Formula {
  return mapComparisons(formula, (each) => (each !== comparison ? each : value ? TRUE : FALSE));
}
