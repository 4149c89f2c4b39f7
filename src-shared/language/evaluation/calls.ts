/** The value of a call: of a built-in function, or of one that the text defines. */
import { counted } from '../../basics/wording.ts';
import * as P from '../../protocol/predicate.ts';
import { countTerm } from './count.ts';
import type { OperandReader } from './operand-reader.ts';
import * as O from './operations.ts';
import * as Q from './quantities.ts';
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
  const collect = <T extends V.Value>(evaluate: (operand: Expression) => T, combine?: (values: T[]) => T): T[] => {
    let values: T[] = [];
    let foldAt = BATCH;
    reader.each(loop, OPERANDS, () => {
      for (const operand of operands) values.push(evaluate(operand));
      if (!combine || values.length < foldAt) return;
      values = [combine(values)];
      // A sum of many different counts is folded less often, or that would take quadratic time.
      const folded = values[0];
      foldAt = BATCH + (V.isTerm(folded) ? folded.parts.length : V.isExtreme(folded) ? folded.cases : 0);
    });
    return values;
  };
  const rational = (operand: Expression): V.Rational => O.asRational(operand, reader.number(operand));
  /** Counts add up in a sum, but a remainder stays in it, and so does every operand of a minimum or a maximum. */
  const booked = (operand: Expression): V.Value => {
    const value = reader.number(operand);
    if (!V.isQuantity(value)) return O.asRational(operand, value);
    if (V.isTerm(value) && (callee !== 'sum' || value.parts.some(({ atom }) => typeof atom !== 'string')))
      reader.scope.keep(0, V.sizeOf(value), call);
    return value;
  };
  if (callee === 'count') return V.simplest(countTerm(reader, call, reader.counted?.variable));
  if (callee === 'all' || callee === 'any') {
    const conditions = collect((operand) => reader.condition(operand));
    return P.connect(callee === 'all' ? 'and' : 'or', conditions);
  }
  if (callee === 'sum') {
    const total = (values: V.Rational[]): V.Rational => values.reduce((a, b) => V.exactly(a, '+', b, call), 0n);
    if (reader.exact) return total(collect(rational, total));
    const sum = (quantities: V.Quantity[]): V.Quantity => Q.sum(quantities, call);
    return V.simplest(sum(collect((operand) => O.asQuantity(operand, booked(operand)), sum)));
  }
  const apply = O.NUMBER_FUNCTIONS.get(callee);
  if (!apply) return callDefined(reader, call);
  const takesCounts = callee === 'min' || callee === 'max' || callee === 'abs';
  const applied = (values: V.Value[]): V.Value =>
    values.every(V.isRational) ? apply(values, call) : O.extremeOf(values, call);
  return applied(collect(takesCounts ? booked : rational, applied));
}
