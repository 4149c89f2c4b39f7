/**
 * Reachability between two sets, as a check. Give each state that the first set can occupy an input symbol, and
 * assume the set: the target is then reachable exactly when "always outside the target" fails.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import { readSetExpression, type SetExpression } from '../../../src-shared/language/evaluation/set-expression.ts';
import type { Warn } from '../../../src-shared/language/syntax/reporter.ts';
import { countVariable } from '../../../src-shared/protocol/condition.ts';
import { truthWithin } from '../../../src-shared/protocol/intervals.ts';
import {
  atomTerm,
  connect,
  constantTerm,
  FALSE,
  namesIn,
  not,
  TRUE,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { substituted } from './conditions.ts';
import { assumptionOnStates } from './initial.ts';
import { lowered } from './lowering.ts';

/** Finding the states that a condition keeps empty reads it once for each, so it is done for this many only. */
const MOST_NAMES = 2000;

/** Two sets, as the user wrote them. */
export interface Ends {
  readonly from: string;
  readonly to: string;
}

/** A question about sets takes the rules and the starts of a protocol, and nothing that is asked of it. */
export function unasked({ protocol }: Problem): Protocol {
  return { ...lowered(protocol), checks: undefined };
}

/** `initial` stands for the assumed starts. */
export function readSet(problem: Problem, text: string, what: string, warn?: Warn): SetExpression {
  const protocol = unasked(problem);
  return readSetExpression(text, protocol, what, problem.parameters, warn, () => assumptionOnStates(protocol));
}

export function readEnds(problem: Problem, { from, to }: Ends, warn?: Warn): [SetExpression, SetExpression] {
  return [readSet(problem, from, 'the first set', warn), readSet(problem, to, 'the target', warn)];
}

export function usesClosure(expression: SetExpression, kinds: readonly string[] = ['pre*', 'post*']): boolean {
  if (expression.kind === 'formula') return false;
  const operands = 'operands' in expression ? expression.operands : [expression.operand];
  return kinds.includes(expression.kind) || operands.some((operand) => usesClosure(operand, kinds));
}

/** A formula for a set that includes this one, or with `larger` false lies in it. Without closures it is the set. */
export function formulaFor(expression: SetExpression, larger = true): Formula {
  if (expression.kind === 'formula') return expression.formula;
  if ('operands' in expression)
    return connect(
      expression.kind,
      expression.operands.map((operand) => formulaFor(operand, larger)),
    );
  if (expression.kind === 'not') return not(formulaFor(expression.operand, !larger));
  return larger ? TRUE : FALSE;
}

/** The protocol with the populations of `from` as its inputs, or more if that has closures. Symbols are state names. */
export function startingFrom(protocol: Protocol, from: SetExpression): Protocol {
  const formula = formulaFor(from);
  const empty = new Set<string>();
  for (const conjunct of formula.kind === 'and' ? formula.operands : [formula]) {
    const names = namesIn(conjunct);
    for (const state of names.length <= MOST_NAMES ? names : [])
      if (truthWithin(conjunct, (name) => [name === state ? 1n : 0n, undefined]) === false) empty.add(state);
  }
  const { name, model, states, messages, trueStates, rules } = protocol;
  return {
    ...{ name, model, states, messages, trueStates, rules },
    inputs: states.filter((state) => !empty.has(state)).map((state) => ({ symbol: state, state })),
    precondition: substituted(formula, (state) => (empty.has(state) ? constantTerm(0) : undefined)),
  };
}

/** The target must have no closures. */
export function avoiding(target: SetExpression): Check {
  const condition = substituted(not(formulaFor(target)), (state) => atomTerm(countVariable('state', state)));
  return { when: 'always', condition };
}
