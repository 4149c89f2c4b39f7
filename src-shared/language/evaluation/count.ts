/** `count(…)`: how many agents, or messages, are in any of the listed states. One that is listed twice counts once. */
import { printCountedName, printName } from '../../protocol/notation.ts';
import type { Term } from '../../protocol/predicate.ts';
import type { OperandReader } from './operand-reader.ts';
import { Mistake } from '../syntax/reporter.ts';
import { OPERANDS } from './rounds.ts';
import type { Expression, ExpressionOf, PlaceRole } from '../syntax/syntax.ts';
import { PART_COST } from './values.ts';
import { PLACE_ROLES } from './vocabulary.ts';

/** Visits the states and messages that a call lists: by name, by variable, or a whole family at once. */
export function eachListed(
  reader: OperandReader,
  { operands, loop }: ExpressionOf<'call'>,
  visit: (role: PlaceRole, name: string) => void,
): void {
  const { reporter, scope, vocabulary } = reader;
  const list = (operand: Expression, asked?: PlaceRole): void => {
    if (operand.kind === 'qualified') return list(operand.operand, operand.role);
    const node = operand.kind === 'name' ? operand.name : undefined;
    const variable = node && reader.variableOf(node);
    const role = asked ?? variable?.role;
    const roles = role ? [role] : PLACE_ROLES;
    const written = operand.kind === 'number' || operand.kind === 'boolean' ? operand.written : undefined;
    const name = written ?? (node ? reader.place(node, roles[0]) : reader.label(operand));
    const whole = node && !node.quoted && !variable && /^(states|messages)$/i.test(name);
    const found = whole ? [] : roles.filter((each) => vocabulary.has(each, name, operand));
    if (found.length > 1) {
      const hint = `Write "state ${printCountedName(name)}" or "message ${printCountedName(name)}" to say which.`;
      reporter.warn(operand, 'duplicate', `${printName(name)} is also a message, but this counts the state.`, hint);
    }
    if (found.length > 0) return visit(found[0], name);
    const collection = node && !variable ? vocabulary.collection(node, roles) : undefined;
    if (collection) {
      scope.spendSteps(collection.names.length * (PART_COST / 5), operand);
      return collection.names.forEach((member) => visit(collection.role, member));
    }
    const nearest = reporter.nearest(name, [...vocabulary.declared(), ...vocabulary.bases()]);
    if (reader.counted?.names.has(name)) {
      const message = `${printName(name)} is an input symbol, and count(…) takes states.`;
      throw new Mistake(operand, 'undeclared', message, `For its number of agents, write ${printCountedName(name)}.`);
    }
    const fix = nearest && (/^(states|messages)$/.test(nearest) ? nearest : printCountedName(nearest));
    const noun = role ?? (vocabulary.hasMessages ? 'state or message' : 'state');
    throw new Mistake(
      operand,
      'undeclared',
      `${printName(name)} is not a declared ${noun}.`,
      fix && `Did you mean ${fix}?`,
    );
  };
  reader.each(loop, OPERANDS, () => operands.forEach((operand) => list(operand)));
}

/** A condition, or a sum of states. A sum of numbers may name one. */
function isNoPlace({ vocabulary, scope }: OperandReader, operand: Expression): boolean {
  if (operand.kind !== 'chain') return operand.kind === 'member' || operand.kind === 'not';
  const isPlace = (part: Expression): boolean =>
    part.kind === 'name' &&
    !scope.variables.has(part.name.base) &&
    !scope.parameters.has(part.name.base) &&
    (vocabulary.knows(part.name.base, part) || vocabulary.hasFamily(part.name.base));
  return operand.level === 'sum' ? operand.operands.some(isPlace) : operand.level !== 'product';
}

/** Under a clause, a count is mostly the same in every round, and all rounds can share its term. */
const LAST_TERMS = new WeakMap<Expression, Term>();

export function countTerm(
  reader: OperandReader,
  call: ExpressionOf<'call'>,
  variableFor?: (role: PlaceRole, name: string) => string,
): Term {
  if (!variableFor) {
    const hint = 'A predicate and an assumption speak of the input symbols alone.';
    throw new Mistake(call, 'type', 'count(…) stands only in the condition of a check or a hint.', hint);
  }
  if (call.operands.length === 0) throw new Mistake(call, 'type', 'This counts nothing.', 'List states: count(a, b)');
  const stray = call.operands.find((operand) => isNoPlace(reader, operand));
  if (stray) {
    const hint = 'Write count(a, b), or count(u for u in q if CONDITION).';
    throw new Mistake(stray, 'type', 'count(…) takes a list of states.', hint);
  }
  const atoms = new Set<string>();
  eachListed(reader, call, (role, name) => atoms.add(variableFor(role, name)));
  reader.scope.spendSteps(atoms.size * PART_COST, call);
  const listed = [...atoms];
  const last = LAST_TERMS.get(call);
  if (last?.parts.length === listed.length && last.parts.every(({ atom }, at) => atom === listed[at])) return last;
  const term = { constant: 0n, parts: listed.map((atom) => ({ coefficient: 1n, atom })) };
  LAST_TERMS.set(call, term);
  return term;
}
