/** The conditions of checks, made ready for an engine: with the input put in, and over the places of a net. */
import { countedBy, countVariable } from '../../../src-shared/protocol/condition.ts';
import { countOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { truthWithin, type Interval } from '../../../src-shared/protocol/intervals.ts';
import {
  add,
  atomTerm,
  compare,
  compares,
  connect,
  constantTerm,
  iff,
  modulo,
  namesIn,
  not,
  scale,
  subtract,
  type ComparisonFormula,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import type { Check } from '../../../src-shared/protocol/protocol.ts';
import type { Net, Place, Marking } from './net.ts';

/** A net whose configurations are judged by a condition, where it has one, and not by the outputs of their agents. */
export interface JudgedNet extends Net {
  /** It counts places of the net, and nothing else. */
  readonly condition?: Formula;
  /** The condition need not last: it is enough that it holds again and again. */
  readonly recurring?: boolean;
}

export function mapComparisons(formula: Formula, replace: (comparison: ComparisonFormula) => Formula): Formula {
  const mapped = (operand: Formula): Formula => mapComparisons(operand, replace);
  switch (formula.kind) {
    case 'constant':
      return formula;
    case 'compare':
      return replace(formula);
    case 'not':
      return not(mapped(formula.operand));
    case 'iff':
      return iff(mapped(formula.left), mapped(formula.right));
    default:
      return connect(formula.kind, formula.operands.map(mapped));
  }
}

/** The formula with terms in place of some of its variables, and with what has become constant worked out. */
export function substituted(formula: Formula, termFor: (variable: string) => Term | undefined): Formula {
  const inTerm = ({ constant, parts }: Term): Term =>
    add([
      constantTerm(constant),
      ...parts.map(({ coefficient, atom }) => {
        if (typeof atom === 'string') return scale(termFor(atom) ?? atomTerm(atom), coefficient);
        const [term, { modulus }] = [inTerm(atom.term), atom];
        const remainder =
          term.parts.length > 0 ? atomTerm({ term, modulus }) : constantTerm(modulo(term.constant, modulus));
        return scale(remainder, coefficient);
      }),
    ]);
  return mapComparisons(formula, ({ left, operator, right }) =>
    compare(inTerm(subtract(left, right)), operator, constantTerm(0)),
  );
}

export function withInput(condition: Formula, input: Counts): Formula {
  return substituted(condition, (variable) =>
    countedBy(variable).role === 'symbol' ? constantTerm(countOf(input, variable)) : undefined,
  );
}

export function mentions(condition: Formula, role: 'state' | 'message' | 'symbol'): boolean {
  return namesIn(condition).some((variable) => countedBy(variable).role === role);
}

/** The place that each `count(…)` of the net's states and messages stands for. */
export function countedPlaces({ places, states }: Net): Map<string, Place> {
  return new Map(places.map((name, place) => [countVariable(place < states ? 'state' : 'message', name), place]));
}

/** What the net has dropped, since no run reaches it, counts as 0. */
export function onNet(net: Net, condition: Formula): Formula {
  const places = countedPlaces(net);
  return substituted(condition, (variable) =>
    places.has(variable) || countedBy(variable).role === 'symbol' ? undefined : constantTerm(0),
  );
}

export function judgedBy(net: Net, condition?: Formula, when?: Check['when']): JudgedNet {
  return condition ? { ...net, condition: onNet(net, condition), recurring: when === 'always eventually' } : net;
}

/** Whether a larger pool can mend a configuration that is judged wrong. */
export function judgesPool({ condition }: JudgedNet): boolean {
  return condition !== undefined && mentions(condition, 'message');
}

/** Judges a marking in which each place that `isOpen` stands for its count and for every larger one. */
export function conditionTest(
  net: Net,
  condition: Formula,
): (marking: Marking, isOpen?: (place: Place) => boolean) => boolean | undefined {
  const places = countedPlaces(net);
  return (marking, isOpen) =>
    truthWithin(condition, (variable): Interval => {
      const place = places.get(variable)!;
      const count = BigInt(marking[place]);
      return [count, isOpen?.(place) ? undefined : count];
    });
}

/** The same for exact markings of counts below 2^31. It stays in doubles where no sum can leave their whole numbers. */
export function exactTest(net: Net, condition: Formula): (marking: Marking) => boolean {
  const places = countedPlaces(net);
  const largest = ({ constant, parts }: Term): number =>
    parts.reduce(
      (total, { coefficient, atom }) =>
        total +
        Math.abs(Number(coefficient)) *
          (typeof atom === 'string' ? 2 ** 31 : largest(atom.term) + 2 * Number(atom.modulus)),
      Math.abs(Number(constant)),
    );
  const valueOf = ({ constant, parts }: Term): ((marking: Marking) => number) => {
    const offset = Number(constant);
    const counts = parts.flatMap(({ coefficient, atom }) =>
      typeof atom === 'string' ? [{ weight: Number(coefficient), place: places.get(atom)! }] : [],
    );
    const remainders = parts.flatMap(({ coefficient, atom }) =>
      typeof atom === 'string'
        ? []
        : [{ weight: Number(coefficient), inner: valueOf(atom.term), modulus: Number(atom.modulus) }],
    );
    return (marking) => {
      let value = offset;
      for (const { weight, place } of counts) value += weight * marking[place];
      for (const { weight, inner, modulus } of remainders)
        value += weight * (((inner(marking) % modulus) + modulus) % modulus);
      return value;
    };
  };
  const compile = (formula: Formula): ((marking: Marking) => boolean) => {
    switch (formula.kind) {
      case 'constant':
        return () => formula.value;
      case 'compare': {
        const term = subtract(formula.left, formula.right);
        if (!(largest(term) < 2 ** 52)) {
          const test = conditionTest(net, formula);
          return (marking) => test(marking)!;
        }
        const value = valueOf(term);
        const bySign = [-1n, 0n, 1n].map((sign) => compares(formula.operator, sign, 0n));
        return (marking) => bySign[Math.sign(value(marking)) + 1];
      }
      case 'not': {
        const operand = compile(formula.operand);
        return (marking) => !operand(marking);
      }
      case 'iff': {
        const [left, right] = [compile(formula.left), compile(formula.right)];
        return (marking) => left(marking) === right(marking);
      }
      default: {
        const [operands, decisive] = [formula.operands.map(compile), formula.kind === 'or'];
        return (marking) => {
          for (const operand of operands) if (operand(marking) === decisive) return decisive;
          return !decisive;
        };
      }
    }
  };
  return compile(condition);
}
