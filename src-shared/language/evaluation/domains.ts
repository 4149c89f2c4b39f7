/** What stands after `in`: a range, a set, a family, or all states or messages. */
import type { OperandReader } from './operand-reader.ts';
import { Mistake } from '../syntax/reporter.ts';
import { OPERANDS, type Domain } from './rounds.ts';
import type { Expression, ExpressionOf } from '../syntax/syntax.ts';
import { unknownFamily } from './unknown-names.ts';
import { costOf, isQuantity, PART_COST, type Value } from './values.ts';
import { valueOfName } from './vocabulary.ts';

/** Each once, in the order in which they are written. */
function elementsOf(reader: OperandReader, set: ExpressionOf<'set'>): Value[] {
  const { scope, vocabulary } = reader;
  const { metered } = scope;
  const found = new Map<unknown, Value>();
  const add = (value: Value): void => {
    scope.spendSteps(PART_COST / 5 + costOf(value), set);
    found.set(reader.wordOf(set, value) ?? value, value);
    if (found.size > OPERANDS.left) throw new Mistake(set, 'limit', `This passes the limit of ${OPERANDS.what}.`);
  };
  scope.metered = true;
  try {
    reader.each(set.loop, OPERANDS, () => {
      for (const operand of set.operands) {
        if (operand.kind === 'range') {
          const domain = domainOf(reader, operand);
          scope.spendRounds(domain.size, operand);
          for (let index = 0; index < domain.size; index++) add(domain.at(index));
        } else if (operand.kind === 'number' && /^0\d/.test(operand.written))
          add(vocabulary.knows(operand.written, operand) ? operand.written : operand.value);
        else add(reader.value(operand));
      }
    });
  } finally {
    scope.metered = metered;
  }
  return [...found.values()];
}

export function domainOf(reader: OperandReader, expression: Expression): Domain {
  if (expression.kind === 'range') {
    const [first, last] = [reader.integer(expression.first), reader.integer(expression.last)];
    return { size: Math.max(0, Number(last - first) + 1), at: (index) => first + BigInt(index) };
  }
  if (expression.kind === 'set') {
    const values = elementsOf(reader, expression);
    return { size: values.length, at: (index) => values[index] };
  }
  const node = expression.kind === 'name' ? expression.name : undefined;
  const collection = node && reader.vocabulary.collection(node);
  if (!collection) throw unknownFamily(reader, expression, node ? reader.name(node) : '');
  const { role, names } = collection;
  return { size: names.length, role, at: (index) => valueOfName(names[index]) };
}

export function isMember(reader: OperandReader, { operand, domain }: ExpressionOf<'member'>): boolean {
  const value = reader.value(operand);
  if (isQuantity(value) && (reader.counting || !reader.wordOf(operand, value)))
    throw new Mistake(operand, 'type', '"in" does not take a count.', 'Compare it, as in 1 <= x <= 3.');
  if (domain.kind === 'range')
    return typeof value === 'bigint' && reader.integer(domain.first) <= value && value <= reader.integer(domain.last);
  if (reader.counting) reader.number(operand, value);
  const name = reader.label(operand, value);
  const collection = domain.kind === 'name' ? reader.vocabulary.collection(domain.name) : undefined;
  if (collection) return collection.has(name);
  const elements = domainOf(reader, domain);
  for (let index = 0; index < elements.size; index++)
    if (reader.label(domain, elements.at(index)) === name) return true;
  return false;
}
