/** Gives something another name throughout a text. What comes out must be the same protocol but for its names. */
import { indexByValue, unique } from '../../basics/collections.ts';
import { Refusal } from '../../basics/refusal.ts';
import { countVariable } from '../../protocol/condition.ts';
import { printCountedName, printLiteralName, printName, quote } from '../../protocol/notation.ts';
import { isImmediate, symbolsOf, type Protocol } from '../../protocol/protocol.ts';
import { replacing, writtenName, type Change } from './changes.ts';
import { evaluatorOf, mentionsOf, namesOf, type Document, type Named } from './document.ts';
import { baseOf, joinName, splitName } from '../syntax/families.ts';
import { occurrencesOf, type NameRole, type Occurrence } from '../syntax/occurrences.ts';
import { Mistake } from '../syntax/reporter.ts';
import type { NameNode, PlaceRole } from '../syntax/syntax.ts';
import { canonicalName } from '../syntax/tokens.ts';

/** The protocol with positions in place of names. */
export function shapeOf(protocol: Protocol): string {
  const { model, inputs, trueStates, rules, predicate, precondition, checks, hints } = protocol;
  const { outputs = [], answers = [], leaders = {}, setting } = protocol;
  const [states, messages] = [indexByValue(protocol.states), indexByValue(protocol.messages)];
  const variables = indexByValue([
    ...symbolsOf(protocol),
    ...protocol.states.map((name) => countVariable('state', name)),
    ...protocol.messages.map((name) => countVariable('message', name)),
  ]);
  const shape = [
    [model, states.size, messages.size],
    inputs.map(({ state }) => states.get(state)),
    trueStates.map((state) => states.get(state)),
    rules.map((rule) => [
      rule.probability,
      [rule.pre, rule.post].map((side) =>
        side.map((name, at) => (at === 0 || isImmediate(rule) ? states : messages).get(name)),
      ),
    ]),
    [predicate, precondition, checks?.map(({ when, condition }) => [when, condition]), hints],
    outputs.map((output) => output.states.map((state) => states.get(state))),
    answers.map(({ output, condition }) => [outputs.findIndex(({ name }) => name === output), condition]),
    Object.entries(leaders)
      .map(([state, count]) => `${states.get(state)} ${count}`)
      .sort(),
    [setting?.crashes, setting?.start, setting?.fairness],
  ];
  return JSON.stringify(shape, (key, value: unknown) =>
    typeof value === 'bigint'
      ? String(value)
      : key === 'atom' && typeof value === 'string'
        ? variables.get(value)
        : value,
  );
}

function occurrencesIn(document: Document, only?: number): Occurrence[] {
  const declared = namesOf(document);
  const statements = only === undefined ? document.statements : [document.statements[only]];
  return statements.flatMap((statement) => occurrencesOf(statement, declared));
}

/** The names inside expressions that may be this state or message. */
export function innerMentions(document: Document, role: PlaceRole, names: ReadonlySet<string>): Occurrence[] {
  const evaluator = evaluatorOf(document);
  const isOne = (node: NameNode): boolean => {
    try {
      return names.has(evaluator.name(node));
    } catch (thrown) {
      // Its indices depend on a variable.
      if (thrown instanceof Mistake) return false;
      throw thrown;
    }
  };
  return occurrencesIn(document).filter(({ node, roles, inner }) => inner && roles.includes(role) && isOne(node));
}

/** The ways to rename one state or message, the more cautious first. */
export function renamings(document: Document, role: PlaceRole, name: string, to: string): Change[][] {
  const names = new Set([name]);
  const written = writtenName(document, to);
  const direct = mentionsOf(document, role, names).filter(({ shared }) => !shared);
  const outer = direct.map(({ statement, node }) =>
    replacing(node, statement.kind === 'states' || statement.kind === 'messages' ? printLiteralName(to) : written),
  );
  const inner = innerMentions(document, role, names).filter(
    ({ node }) => !outer.some(({ from, to: end }) => from <= node.from && node.to <= end),
  );
  const likely = inner.filter(({ roles }) => roles[0] === role);
  return [likely, likely.filter(({ counted }) => counted), inner].map((chosen) => [
    ...outer,
    ...chosen.map(({ node }) =>
      replacing(
        node,
        printCountedName(to, () => written),
      ),
    ),
  ]);
}

/** Roles whose names would be mistaken for each other. */
const RIVALS: Record<NameRole, readonly NameRole[]> = {
  state: ['state'],
  message: ['message'],
  symbol: ['symbol', 'parameter'],
  parameter: ['parameter', 'symbol', 'variable', 'field', 'value'],
  function: ['function'],
  field: ['field', 'parameter'],
  value: ['value', 'parameter'],
  variable: ['variable', 'parameter', 'field'],
  label: ['label'],
  check: ['check'],
  output: ['output'],
};

/** A state or a message that is also an index of other names, as a in box[a], is one thing in two roles. */
function isTwin({ node, roles }: Occurrence, role: NameRole, base: string): boolean {
  const isPlace = (each: NameRole): boolean => each === 'state' || each === 'message';
  if (node.base !== base || node.indices.length > 0) return false;
  return role === 'value' ? isPlace(roles[0]) : isPlace(role) && roles[0] === 'value' && roles.includes(role);
}

/** The ways to rename q in q[i] everywhere, or any other name without its indices, the more cautious first. */
export function familyRenamings(document: Document, { role, base, statement }: Named, newName: string): Change[][] {
  const to = canonicalName(newName);
  const occurrences = occurrencesIn(document, role === 'variable' ? statement : undefined);
  if (occurrences.some(({ node, roles }) => RIVALS[role].includes(roles[0]) && baseOf(node.base) === to))
    throw new Refusal(`The name ${printName(to)} is taken.`);
  const change = ({ node, inner }: Occurrence): Change => {
    const span = { from: node.from, to: node.baseTo };
    if (node.base !== base) return replacing(span, quote(joinName(to, splitName(node.base).indices)));
    const placed = !inner && ['state', 'message', 'label', 'check', 'output'].includes(role);
    return replacing(span, role === 'function' ? to : placed ? printLiteralName(to) : printCountedName(to));
  };
  // A quoted name such as "q[yes,0]" holds its base and its values as text.
  const quoted = (role === 'value' ? occurrences : []).flatMap(({ node }) => {
    const { base: family, indices } = splitName(node.base);
    const renamed = joinName(
      family,
      indices.map((index) => (index === base ? to : index)),
    );
    return indices.includes(base) ? [replacing({ from: node.from, to: node.baseTo }, quote(renamed))] : [];
  });
  const named = occurrences.filter(({ node }) => node.base === base || baseOf(node.base) === base);
  const possible = named.filter(({ roles }) => roles.includes(role));
  const likely = possible.filter(({ roles }) => roles[0] === role);
  const ways = [unique([...likely, ...named.filter((occurrence) => isTwin(occurrence, role, base))]), likely, possible];
  return ways.map((chosen) => [...chosen.map(change), ...quoted]);
}
