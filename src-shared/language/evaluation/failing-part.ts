/**
 * Says why a configuration violates a check, in the words of the text: "for i = 2, j = 5: 3 - 1 <= 1". The condition
 * is followed down through all that must hold, to the first part that does not.
 */
import { countedBy, countVariable, meets } from '../../protocol/condition.ts';
import { countOf, type Configuration, type Counts } from '../../protocol/configuration.ts';
import { symbolsOf } from '../../protocol/protocol.ts';
import { silenceSpeller } from '../../protocol/silence.ts';
import { parseExpression } from '../syntax/expression-parser.ts';
import { cutShort, printCondition } from '../syntax/printer.ts';
import { childrenOf, type Expression } from '../syntax/syntax.ts';
import {
  eachRoundOf,
  evaluatorFor,
  printValue,
  printValues,
  valuesIn,
  type Traceable,
  type Values,
} from './origins.ts';
import { valueAt } from './quantities.ts';
import { isFormula, isQuantity } from './values.ts';

export interface FailingPart {
  /** The variables of the clauses around it. */
  readonly values: Values;
  /** As it is written: `count(q[i]) - count(q[j]) <= 1`. */
  readonly part: string;
  /** With the value of each count and name in its place: `3 - 1 <= 1`. */
  readonly evaluated: string;
}

export function printFailingPart({ values, evaluated }: FailingPart): string {
  return Object.keys(values).length > 0 ? `for ${printValues(values)}: ${evaluated}` : evaluated;
}

/** The parts that all must hold, once the premises of an implication do. */
function demandsOf(expression: Expression): readonly Expression[] | undefined {
  if (expression.kind === 'call') return expression.callee === 'all' ? expression.operands : undefined;
  if (expression.kind !== 'chain') return undefined;
  if (expression.level === 'and') return expression.operands;
  return expression.operators[0] === '=>' ? expression.operands.slice(-1) : undefined;
}

/** Nothing, if the configuration meets the check at `position`. */
export function failingPart(
  traceable: Traceable,
  position: number,
  input: Counts,
  configuration: Configuration,
): FailingPart | undefined {
  const { protocol, origins } = traceable;
  const check = protocol.checks![position];
  if (meets(check.condition, input, configuration)) return undefined;
  const source = origins?.checks.at(position);
  const text = source?.text ?? printCondition(check.symbolic ?? check.condition, protocol);
  const evaluator = evaluatorFor(traceable);
  evaluator.counted = { noun: 'input symbol', names: new Set(symbolsOf(protocol)), variable: countVariable };
  const spell = silenceSpeller(protocol);
  const count = (variable: string): bigint => {
    const { role, name } = countedBy(variable);
    return BigInt(countOf({ symbol: input, state: configuration.agents, message: configuration.pool }[role], name));
  };

  /** A part that has no value, as behind a guard that fails, stays as it is written. */
  const evaluated = (expression: Expression): string => {
    const { from, to, kind } = expression;
    const plainCall = kind === 'call' && !expression.loop && /^(min|max|abs)$/.test(expression.callee);
    if (plainCall || kind === 'chain' || kind === 'not' || kind === 'negate') {
      const parts = childrenOf(expression);
      const pieces = parts.map((part, at) => text.slice(parts[at - 1]?.to ?? from, part.from) + evaluated(part));
      return pieces.join('') + text.slice(parts.at(-1)?.to ?? from, to);
    }
    const value = kind === 'number' ? undefined : evaluator.reporter.attempt(() => evaluator.value(expression));
    if (value === undefined || isFormula(value)) return text.slice(from, to);
    const printed = printValue(isQuantity(value) ? valueAt(value, count) : value);
    return printed?.replace(/^-.*/, '($&)') ?? text.slice(from, to);
  };

  const search = (expression: Expression): FailingPart | undefined => {
    const demands = demandsOf(expression);
    const loop = 'loop' in expression ? expression.loop : undefined;
    // A clause that is searched round by round need not be evaluated as a whole first.
    if (!(demands && loop) && meets(spell(evaluator.condition(expression)), input, configuration)) return undefined;
    if (!demands) {
      const part = text.slice(expression.from, expression.to);
      return { values: valuesIn(evaluator), part: cutShort(part), evaluated: cutShort(evaluated(expression)) };
    }
    let found: FailingPart | undefined;
    eachRoundOf(evaluator, loop, () => {
      for (const demand of demands) found ??= search(demand);
    });
    return found;
  };

  let found: FailingPart | undefined;
  eachRoundOf(evaluator, source?.clause, (round) => {
    if (round === (source?.round ?? 0)) found = search(parseExpression(text));
  });
  return found;
}
