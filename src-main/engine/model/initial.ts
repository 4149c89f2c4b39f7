/**
 * The assumption as a condition on the counts of states, which is what `initial` asks of a configuration.
 *
 * Where several symbols start in one state, some split of its agents among them must meet the assumption. Cooper's
 * method removes that quantifier. Between the points at which a comparison changes its value, the assumption repeats
 * with the period of its remainders. So the least count that meets it lies within one period after such a point.
 */
import { range } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import {
  absolute,
  add,
  atomTerm,
  compare,
  comparisonsIn,
  connect,
  constantTerm,
  gcd,
  namesIn,
  scale,
  subtract,
  type Atom,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { substituted } from './conditions.ts';
import { assumptionOf } from './inputs.ts';

const MOST_COMPARISONS = 20_000;
const ZERO = constantTerm(0);

function depends(atom: Atom, variable: string): boolean {
  return typeof atom === 'string' ? atom === variable : atom.term.parts.some((part) => depends(part.atom, variable));
}

/** That some count of `variable` from 0 to `most` meets the formula. Gives nothing where that is too hard to write. */
function forSome(variable: string, most: Term, formula: Formula): Formula | undefined {
  if (!namesIn(formula).includes(variable)) return formula;
  const comparisons = comparisonsIn(formula);
  const points = [ZERO];
  let period = 1n;
  for (const { left, right } of comparisons) {
    const term = subtract(left, right);
    const parts = term.parts.filter(({ atom }) => depends(atom, variable));
    for (const { atom, coefficient } of parts) {
      if (typeof atom === 'string') {
        if (parts.length > 1 || absolute(coefficient) !== 1n) return undefined;
        const root = subtract(atomTerm(variable), scale(term, coefficient));
        points.push(root, add([root, constantTerm(1)]));
      } else if (atom.term.parts.some((part) => part.atom !== variable && depends(part.atom, variable)))
        return undefined;
      else period *= atom.modulus / gcd(period, atom.modulus);
    }
  }
  if (period * BigInt(points.length * comparisons.length) > MOST_COMPARISONS) return undefined;
  const counts = points.flatMap((point) =>
    range(0, Number(period) - 1).map((step) => add([point, constantTerm(step)])),
  );
  const meetsAt = (count: Term): Formula =>
    connect('and', [
      compare(count, '>=', ZERO),
      compare(subtract(most, count), '>=', ZERO),
      substituted(formula, (name) => (name === variable ? count : undefined)),
    ]);
  return connect('or', counts.map(meetsAt));
}

/** It says nothing of the states that no input starts in. */
export function assumptionOnStates(protocol: Protocol): Formula {
  let formula = assumptionOf(protocol);
  const mentioned = new Set(namesIn(formula));
  // In the end one symbol stands for all the agents of its state.
  const stateOf = new Map<string, string>();
  for (const [state, inputs] of Map.groupBy(protocol.inputs, (input) => input.state)) {
    const symbols = inputs.map(({ symbol }) => symbol);
    const total = symbols.find((symbol) => !mentioned.has(symbol)) ?? symbols[0];
    stateOf.set(total, state);
    for (const symbol of symbols.filter((each) => each !== total && mentioned.has(each))) {
      const rest = subtract(atomTerm(total), atomTerm(symbol));
      const merged = forSome(
        symbol,
        atomTerm(total),
        substituted(formula, (name) => (name === total ? rest : undefined)),
      );
      if (!merged)
        throw new Refusal(
          `The assumption tells apart input symbols that start in ${printName(state)}, in a way that Dunlin cannot turn ` +
            'into a condition on states. In place of initial, write the starts as a condition on the counts of states.',
        );
      formula = merged;
    }
  }
  return substituted(formula, (symbol) => atomTerm(stateOf.get(symbol)!));
}
