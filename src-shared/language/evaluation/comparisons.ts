/** Comparisons, whose sides may be numbers, counts, conditions or names. */
import type { Span } from '../../basics/diagnostic.ts';
import { listed } from '../../basics/wording.ts';
import * as P from '../../protocol/predicate.ts';
import type { OperandReader } from './operand-reader.ts';
import { comparisonOf } from './operations.ts';
import type { Expression, ExpressionOf } from '../syntax/syntax.ts';
import { isFormula, sizeOf, type Value } from './values.ts';

/** Whether the two sides are the same name, unless they are to be compared as numbers or as conditions. */
function sameName(
  reader: OperandReader,
  first: Expression,
  left: Value,
  second: Expression,
  right: Value,
): boolean | undefined {
  if (typeof left === 'bigint' && typeof right === 'bigint') return undefined;
  const { counting } = reader;
  if (counting && typeof left !== 'string' && typeof right !== 'string') return undefined;
  const [a, b] = [reader.wordOf(first, left), reader.wordOf(second, right)];
  if (a !== undefined && b !== undefined)
    return counting && reader.isLiteral(first) && reader.isLiteral(second) ? undefined : a === b;
  if (counting || (a === undefined && b === undefined)) return undefined;
  // A name differs from a number, but only a variable or a field can be now the one and now the other.
  const varies = (side: Expression): boolean =>
    side.kind === 'name'
      ? reader.variableOf(side.name) !== undefined && !reader.variableOf(side.name)!.ranged
      : side.kind === 'field' || side.kind === 'call';
  return varies(first) || varies(second) ? reader.label(first, left) === reader.label(second, right) : undefined;
}

function warnOfConstants(reader: OperandReader, where: Span, sides: readonly Expression[], value: boolean): void {
  const { noun, names } = reader.counted!;
  const digits = sides.flatMap((side) => (side.kind === 'number' && names.has(side.written) ? [side.written] : []));
  const hint = digits.length > 0 ? `For the ${noun} ${digits[0]}, write "${digits[0]}".` : undefined;
  reader.reporter.warn(where, 'constant', `This compares two constants, so it is always ${value}.`, hint);
}

/** Which numbers a field takes may depend on the parameters, so a number is out of place only among words. */
function warnOfForeignValue(reader: OperandReader, side: Expression, other: Expression, value: Value): void {
  const { vocabulary, reporter } = reader;
  if (side.kind !== 'field' || vocabulary.demand || !(other.kind === 'number' || reader.isLiteral(other))) return;
  const [field, name] = [side.field.base, reader.label(other, value)];
  const values = vocabulary.valuesOf(field);
  if (values.has(name) || !reporter.isFirstAt(other)) return;
  if (typeof value === 'bigint' && [...values].some((each) => /^-?\d+$/.test(each))) return;
  const hint = `Its values are ${listed([...values])}.`;
  reporter.warn(other, 'constant', `The field ${field} is never ${name}.`, values.size > 0 ? hint : undefined);
}

/** As in mathematics, a < b < c says a < b and b < c. */
export function valueOfComparison(reader: OperandReader, chain: ExpressionOf<'chain'>): P.Formula {
  const { operands, operators } = chain;
  const values = operands.map((operand) => reader.value(operand));
  const links = operators.map((operator, at) => {
    const [first, second, left, right] = [operands[at], operands[at + 1], values[at], values[at + 1]];
    const same = operator === '==' || operator === '!=' ? sameName(reader, first, left, second, right) : undefined;
    if (same === false) {
      warnOfForeignValue(reader, first, second, right);
      warnOfForeignValue(reader, second, first, left);
    }
    if (same !== undefined) return same === (operator === '==') ? P.TRUE : P.FALSE;
    const link = comparisonOf(chain, at, reader.number(first, left), reader.number(second, right));
    if (link.kind === 'constant' && typeof left === 'bigint' && reader.inPlainFormula)
      warnOfConstants(reader, chain, [first, second], link.value);
    if (link.kind !== 'constant' && !isFormula(left))
      for (const made of P.comparisonsIn(link)) reader.scope.keep(1, sizeOf(made.left) + sizeOf(made.right), chain);
    return link;
  });
  return links.length === 1 ? links[0] : P.connect('and', links);
}
