/** Formulas as the checker reads them: with some counts put in, split by the input, and as sets. */
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import {
  add,
  atomTerm,
  compare,
  compares,
  comparisonsIn,
  connect,
  constantTerm,
  FALSE,
  iff,
  modulo,
  namesIn,
  not,
  scale,
  subtract,
  TRUE,
  type ComparisonFormula,
  type Formula,
  type Term,
} from '../../../../src-shared/protocol/predicate.ts';
import { spelled } from '../stages/script.ts';
import { ALL, NONE, type CountSet, type CountSets } from './sets.ts';

function replaced(formula: Formula, replace: (comparison: ComparisonFormula) => Formula): Formula {
  const inner = (part: Formula): Formula => replaced(part, replace);
  if (formula.kind === 'constant') return formula;
  if (formula.kind === 'compare') return replace(formula);
  if (formula.kind === 'not') return not(inner(formula.operand));
  if (formula.kind === 'iff') return iff(inner(formula.left), inner(formula.right));
  return connect(formula.kind, formula.operands.map(inner));
}

export function withValues(formula: Formula, valueOf: (variable: string) => number | undefined): Formula {
  const worked = (term: Term): Term => {
    const parts = term.parts.map(({ coefficient, atom }) => {
      if (typeof atom === 'string') {
        const value = valueOf(atom);
        return scale(value === undefined ? atomTerm(atom) : constantTerm(value), coefficient);
      }
      const inner = worked(atom.term);
      if (inner.parts.length === 0) return constantTerm(coefficient * modulo(inner.constant, atom.modulus));
      return scale(atomTerm({ ...atom, term: inner }), coefficient);
    });
    return add([...parts, constantTerm(term.constant)]);
  };
  return replaced(formula, ({ left, operator, right }) =>
    compare(worked(subtract(left, right)), operator, constantTerm(0)),
  );
}

const isAboutInput = (formula: Formula): boolean => namesIn(formula).every((name) => countedBy(name).role === 'symbol');

/** Cases of the input, each with what the condition comes to there. On the other inputs it is simply true. */
export function* casesOf(inputs: Formula, condition: Formula): Generator<{ inputs: Formula; condition: Formula }> {
  if (isAboutInput(condition)) return yield { inputs: connect('and', [inputs, not(condition)]), condition: FALSE };
  const pivot = comparisonsIn(condition).find(isAboutInput);
  if (!pivot) return yield { inputs, condition };
  const textOf = (comparison: Formula): string => spelled(comparison, (name) => JSON.stringify(name));
  const text = textOf(pivot);
  for (const holds of [true, false]) {
    const rest = replaced(condition, (other) => (textOf(other) === text ? (holds ? TRUE : FALSE) : other));
    yield* casesOf(connect('and', [inputs, holds ? pivot : not(pivot)]), rest);
  }
}

/** The formula holds in all of `sure`, and nowhere outside `possible`. */
export interface Bracket {
  readonly sure: CountSet;
  readonly possible: CountSet;
}

export interface Frame {
  readonly sets: CountSets;
  readonly levelOf: (variable: string) => number | undefined;
  /** A comparison that would take more nodes is left open. */
  readonly mostNodes: number;
}

/** Nothing, unless it compares a sum of counts with a number. */
function comparisonSet({ sets, levelOf, mostNodes }: Frame, comparison: ComparisonFormula): CountSet | undefined {
  const { constant, parts } = subtract(comparison.left, comparison.right);
  const sign = parts.every(({ coefficient }) => coefficient < 0n) ? -1n : 1n;
  const bound = Number(-sign * constant);
  const weights: [number, number][] = [];
  for (const { coefficient, atom } of parts) {
    const level = typeof atom === 'string' ? levelOf(atom) : undefined;
    if (level === undefined || sign * coefficient <= 0n) return undefined;
    weights.push([level, Number(sign * coefficient)]);
  }
  if (bound * weights.length > mostNodes) return undefined;
  const reached = sets.atLeast(weights, bound);
  const passed = sets.atLeast(weights, bound + 1);
  const byDifference = [
    [-sign, sets.not(reached)],
    [0n, sets.minus(reached, passed)],
    [sign, passed],
  ] as const;
  return byDifference.reduce<CountSet>(
    (union, [difference, set]) => (compares(comparison.operator, difference, 0n) ? sets.or(union, set) : union),
    NONE,
  );
}

export function bracketOf(frame: Frame, formula: Formula): Bracket {
  const { sets } = frame;
  const opposite = ({ sure, possible }: Bracket): Bracket => ({ sure: sets.not(possible), possible: sets.not(sure) });
  const joined = (kind: 'and' | 'or', brackets: readonly Bracket[]): Bracket =>
    brackets
      .toSorted((a, b) => sets.levelOf(b.possible) - sets.levelOf(a.possible))
      .reduce((a, b) => ({ sure: sets[kind](a.sure, b.sure), possible: sets[kind](a.possible, b.possible) }));
  switch (formula.kind) {
    case 'constant':
      return formula.value ? { sure: ALL, possible: ALL } : { sure: NONE, possible: NONE };
    case 'compare': {
      const set = comparisonSet(frame, formula);
      return { sure: set ?? NONE, possible: set ?? ALL };
    }
    case 'not':
      return opposite(bracketOf(frame, formula.operand));
    case 'iff': {
      const sides = [bracketOf(frame, formula.left), bracketOf(frame, formula.right)];
      return joined('or', [joined('and', sides), opposite(joined('or', sides))]);
    }
    default:
      return joined(
        formula.kind,
        formula.operands.map((operand) => bracketOf(frame, operand)),
      );
  }
}
