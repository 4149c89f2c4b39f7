/**
 * A two-way protocol for any quantifier-free predicate, after Angluin, Aspnes, Diamadi, Fischer and Peralta. Leaders
 * merge until one is left. It gathers each weighted sum, clamped or modulo, and tells the others the answer.
 */
import { obtain, range } from '../../../src-shared/basics/collections.ts';
import { printTerm } from '../../../src-shared/language/printer.ts';
import {
  absolute,
  compares,
  comparisonsIn,
  modulo,
  subtract,
  type Atom,
  type ComparisonFormula,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { generateImmediate } from './generator.ts';
import { truthOf } from './observers.ts';

type Remainder = Exclude<Atom, string>;

/** A weighted sum of counts, kept modulo a number, or else clamped to ±`bound`. */
interface Register {
  readonly weights: ReadonlyMap<Atom, bigint>;
  readonly modulus?: bigint;
  bound: bigint;
}

const remaindersIn = ({ parts }: Term): { coefficient: bigint; atom: Remainder }[] =>
  parts.filter((part): part is { coefficient: bigint; atom: Remainder } => typeof part.atom !== 'string');
const countsIn = ({ parts }: Term): Term => ({
  constant: 0n,
  parts: parts.filter(({ atom }) => typeof atom === 'string'),
});

class Registers {
  readonly #byKey = new Map<string, Register & { index: number }>();

  get all(): Register[] {
    return [...this.#byKey.values()];
  }

  /**
   * Gives the term's value from the registers' values. With no modulus that is exact near zero, and otherwise has
   * the right sign: the clamp lies beyond all that the constant and the remainders can add.
   */
  reader(term: Term, modulus?: bigint): (values: readonly bigint[]) => bigint {
    const inner = remaindersIn(term).map(({ coefficient, atom }) => ({
      coefficient,
      read: this.reader(atom.term, atom.modulus),
    }));
    const counts = countsIn(term);
    const weights = new Map(
      counts.parts.map(({ atom, coefficient }) => [atom, modulus ? modulo(coefficient, modulus) : coefficient]),
    );
    const register = obtain(this.#byKey, `${printTerm(counts)} ${modulus}`, () => ({
      index: this.#byKey.size,
      weights,
      modulus,
      bound: 0n,
    }));
    const reach = remaindersIn(term).reduce(
      (total, { coefficient, atom }) => total + absolute(coefficient) * (atom.modulus - 1n),
      absolute(term.constant),
    );
    register.bound = [reach + 1n, ...[...weights.values()].map(absolute)].reduce(
      (most, value) => (value > most ? value : most),
      register.bound,
    );
    return (values) => {
      const value = inner.reduce(
        (total, { coefficient, read }) => total + coefficient * read(values),
        values[register.index] + term.constant,
      );
      return modulus ? modulo(value, modulus) : value;
    };
  }
}

interface State {
  readonly leader: boolean;
  readonly output: boolean;
  readonly values: readonly bigint[];
}

export function twoWayProtocol(predicate: Formula, symbols: readonly string[]): Protocol {
  const registers = new Registers();
  const readers = new Map(
    comparisonsIn(predicate).map((comparison) => [
      comparison,
      registers.reader(subtract(comparison.left, comparison.right)),
    ]),
  );
  const { all } = registers;
  const answer = (values: readonly bigint[]): boolean =>
    truthOf(predicate, (comparison: ComparisonFormula) =>
      compares(comparison.operator, readers.get(comparison)!(values), 0n),
    );
  const shown = range(0, all.length - 1).filter((at) => all[at].weights.size > 0);
  return generateImmediate<State>({
    name: 'Presburger predicate',
    model: 'PP',
    predicate,
    unordered: true,
    inputs: symbols.map((symbol) => {
      const values = all.map(({ weights }) => weights.get(symbol) ?? 0n);
      return [symbol, { leader: true, output: answer(values), values }];
    }),
    nameOf: ({ leader, output, values }) =>
      `${leader ? 'leader' : output ? 'yes' : 'no'}[${shown.map((at) => values[at]).join() || 0}]`,
    accepts: ({ output }) => output,
    meet: (first, second) => {
      if (!first.leader && !second.leader) return [];
      const totals = all.map((_, at) => first.values[at] + second.values[at]);
      const kept = all.map(({ modulus, bound }, at) =>
        modulus ? modulo(totals[at], modulus) : totals[at] > bound ? bound : totals[at] < -bound ? -bound : totals[at],
      );
      const output = answer(kept);
      return [
        [
          { leader: true, output, values: kept },
          { leader: false, output, values: all.map(({ modulus }, at) => (modulus ? 0n : totals[at] - kept[at])) },
        ],
      ];
    },
  });
}
