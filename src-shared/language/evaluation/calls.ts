/** The value of a call: of a built-in function, or of one that the text defines. */
import { counted } from '../../basics/wording.ts';
import * as P from '../../protocol/predicate.ts';
import { countTerm } from './count.ts';
import type { OperandReader } from './operand-reader.ts';
import * as O from './operations.ts';
import { Abandonment, Mistake } from '../syntax/reporter.ts';
import { OPERANDS } from './rounds.ts';
import type { Variable } from './scope.ts';
import type { Expression, ExpressionOf } from '../syntax/syntax.ts';
import { unknownFunction } from './unknown-names.ts';
import * as V from './values.ts';

const BATCH = 256;

function callDefined(reader: OperandReader, call: ExpressionOf<'call'>): V.Value {
  const { name, operands, loop } = call;
  const { functions, broken } = reader.vocabulary.definitions;
  const definition = functions.get(name.base);
  if (broken.has(name.base)) throw new Abandonment();
  if (!definition) throw unknownFunction(reader, call);
  const { variables, value } = definition;
  if (loop ?? operands.length !== variables.length) {
    const form = `${name.base}(${variables.map(({ base }) => base).join(', ')})`;
    throw new Mistake(call, 'type', `${name.base} takes ${counted(variables.length, 'argument')}.`, `Write ${form}.`);
  }
  const frame = new Map<string, Variable>();
  operands.forEach((operand, at) => {
    const role = operand.kind === 'name' ? reader.variableOf(operand.name)?.role : undefined;
    frame.set(variables[at].base, { value: reader.value(operand), role });
  });
  return reader.scope.call(frame, call, () => reader.value(value));
}

export function valueOfCall(reader: OperandReader, call: ExpressionOf<'call'>): V.Value {
  const { callee, operands, loop } = call;
  /** With `combine`, the values are folded as they come, since each may be a number of many kilobytes. */
  const collect = <T>(evaluate: (operand: Expression) => T, combine?: (values: T[]) => T): T[] => {
    let values: T[] = [];
    let foldAt = BATCH;
    reader.each(loop, OPERANDS, () => {
      for (const operand of operands) values.push(evaluate(operand));
      if (!combine || values.length < foldAt) return;
      values = [combine(values)];
      // A sum of many different counts is folded less often, or that would take quadratic time.
      foldAt = BATCH + (V.isTerm(values[0] as V.Value) ? (values[0] as P.Term).parts.length : 0);
    });
    return values;
  };
  const rational = (operand: Expression): V.Rational => O.asRational(operand, reader.number(operand));
  if (callee === 'count') return V.simplest(countTerm(reader, call, reader.counted?.variable));
  if (callee === 'all' || callee === 'any') {
    const conditions = collect((operand) => reader.condition(operand));
    return P.connect(callee === 'all' ? 'and' : 'or', conditions);
  }
  if (callee === 'sum') {
    const total = (values: V.Rational[]): V.Rational => values.reduce((a, b) => V.exactly(a, '+', b, call), 0n);
    if (reader.exact) return total(collect(rational, total));
    const term = (operand: Expression): P.Term => {
      const value = O.asTerm(operand, reader.number(operand));
      // Counts add up, but every remainder stays in the sum.
      if (value.parts.some(({ atom }) => typeof atom !== 'string')) reader.scope.keep(0, V.sizeOf(value), call);
      return value;
    };
    return V.simplest(P.add(collect(term, P.add)));
  }
  const apply = O.NUMBER_FUNCTIONS.get(callee);
  if (!apply) return callDefined(reader, call);
  const applied = (values: V.Rational[]): V.Rational => apply(values, call);
  return applied(collect(rational, applied));
}
