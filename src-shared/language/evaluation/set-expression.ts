/** Expressions over counting sets: conditions on the counts of states, named sets, pre* and post*. */
import type { Output } from '../../protocol/configuration.ts';
import { atomTerm, compare, connect, constantTerm, TRUE, type Formula } from '../../protocol/predicate.ts';
import type { Protocol } from '../../protocol/protocol.ts';
import { readArgument } from './arguments.ts';
import { eachListed } from './count.ts';
import { parseExpression } from '../syntax/expression-parser.ts';
import { Mistake, type Warn } from '../syntax/reporter.ts';
import { childrenOf, type Expression, type PlaceRole } from '../syntax/syntax.ts';
import type { Parameters } from './vocabulary.ts';

export type SetExpression =
  | { readonly kind: 'formula'; readonly formula: Formula }
  | { readonly kind: 'not' | 'pre*' | 'post*'; readonly operand: SetExpression }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly SetExpression[] };

const CALLS = ['pre*', 'post*', 'consensus', 'stable', 'converging', 'only'];
const not = (operand: SetExpression): SetExpression => ({ kind: 'not', operand });
const avoiding = (operand: SetExpression): SetExpression => not({ kind: 'pre*', operand });

/** `assumed` gives what `initial` asks of a configuration, besides having agents in input states only. */
export function readSetExpression(
  text: string,
  protocol: Protocol,
  what = 'the set',
  parameters?: Parameters,
  warn?: Warn,
  assumed = (): Formula => TRUE,
): SetExpression {
  const counted = { noun: 'state', names: new Set(protocol.states), variable: (_: PlaceRole, state: string) => state };
  const only = (allowed: readonly string[], condition = TRUE): SetExpression => {
    const kept = new Set(allowed);
    const empty = protocol.states
      .filter((state) => !kept.has(state))
      .map((state) => compare(atomTerm(state), '==', constantTerm(0)));
    return { kind: 'formula', formula: connect('and', [...empty, condition]) };
  };
  const consensus = (output: Output): SetExpression => {
    const accepting = new Set(protocol.trueStates);
    return only(protocol.states.filter((state) => accepting.has(state) === (output === 1)));
  };
  const isInitial = (expression: Expression): boolean =>
    expression.kind === 'name' &&
    expression.name.base.toLowerCase() === 'initial' &&
    expression.name.indices.length === 0;
  const namesSet = (expression: Expression): boolean =>
    isInitial(expression) ||
    (expression.kind === 'call' && CALLS.includes(expression.callee)) ||
    ((expression.kind === 'not' ||
      (expression.kind === 'chain' && (expression.level === 'and' || expression.level === 'or'))) &&
      childrenOf(expression).some(namesSet));

  return readArgument(
    text,
    what,
    (evaluator) => {
      const read = (expression: Expression): SetExpression => {
        if (!namesSet(expression)) return { kind: 'formula', formula: evaluator.formula(expression, counted) };
        if (expression.kind === 'not') return not(read(expression.operand));
        if (expression.kind === 'chain')
          return { kind: expression.level as 'and' | 'or', operands: expression.operands.map(read) };
        if (expression.kind !== 'call')
          return only(
            protocol.inputs.map(({ state }) => state),
            assumed(),
          );
        const { callee, operands, loop } = expression;
        if (callee === 'only') {
          const states: string[] = [];
          eachListed(evaluator, expression, (_, state) => states.push(state));
          return only(states);
        }
        if (operands.length !== 1 || loop) throw new Mistake(expression, 'type', `${callee} takes one argument.`);
        if (callee === 'pre*' || callee === 'post*') return { kind: callee, operand: read(operands[0]) };
        const output = Number(evaluator.integer(operands[0]));
        if (output !== 0 && output !== 1) throw new Mistake(operands[0], 'type', 'An output is 0 or 1.');
        if (callee === 'consensus') return consensus(output);
        const stable = avoiding(not(consensus(output)));
        return callee === 'stable' ? stable : avoiding(avoiding(stable));
      };
      return read(parseExpression(text, true));
    },
    parameters,
    { protocol: { ...protocol, messages: [] }, warn },
  );
}
