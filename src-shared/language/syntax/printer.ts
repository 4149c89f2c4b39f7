/** Writes formulas and whole protocols so that the parser reads them back. */
import { countedBy, countVariable } from '../../protocol/condition.ts';
import { printCountedName, printLabelledRule, printLiteralName, printName, quote } from '../../protocol/notation.ts';
import { absolute, type Atom, type Formula, type Term } from '../../protocol/predicate.ts';
import type { Check, Protocol } from '../../protocol/protocol.ts';
import { isSilentMark } from '../../protocol/silence.ts';
import { baseOf } from './families.ts';

export { printCountedName };

type Places = Pick<Protocol, 'states' | 'messages'>;

/** How counts are written. */
interface Style {
  /** The names that both a state and a message have, which a count must tell apart. */
  readonly shared: ReadonlySet<string>;
  /** Where given, counts are gathered into lists, with these words for the variables that they stand for. */
  readonly collections?: readonly (readonly [string, readonly string[]])[];
  /** The characters after which the rest of a conjunction or a disjunction is not worth printing. */
  readonly most?: number;
}

const PLAIN: Style = { shared: new Set() };

function listEntry(variable: string, { shared }: Style): string {
  const { role, name } = countedBy(variable);
  return (shared.has(name) ? `${role} ` : '') + printCountedName(name, printName);
}

function countText(variables: readonly string[], style: Style): string {
  const left = new Set(variables);
  const entries: string[] = [];
  for (const [word, members] of style.collections ?? []) {
    if (members.length < 2 || !members.every((member) => left.has(member))) continue;
    entries.push(word);
    for (const member of members) left.delete(member);
  }
  return `count(${[...entries, ...[...left].map((variable) => listEntry(variable, style))].join(', ')})`;
}

const isCount = (atom: Atom): atom is string => typeof atom === 'string' && countedBy(atom).role !== 'symbol';

function termText({ constant, parts }: Term, style: Style): string {
  const factor = (term: Term): string => {
    const listed = style.collections && term.parts.every(({ atom }) => isCount(atom));
    const single =
      term.constant === 0n &&
      (term.parts.length === 1 || listed) &&
      term.parts.every(({ coefficient }) => coefficient === 1n);
    return single ? termText(term, style) : `(${termText(term, style)})`;
  };
  const groups = Map.groupBy(parts, (part) => (style.collections && isCount(part.atom) ? part.coefficient : part));
  const pieces = [...groups.values()].map((group, position) => {
    const [{ coefficient, atom }] = group;
    const size = absolute(coefficient);
    let text =
      typeof atom !== 'string'
        ? `${factor(atom.term)} % ${atom.modulus}`
        : countedBy(atom).role === 'symbol'
          ? printCountedName(atom)
          : countText(group.map((part) => part.atom).filter(isCount), style);
    if (typeof atom !== 'string' && (size !== 1n || (position === 0 && coefficient < 0n))) text = `(${text})`;
    return { negative: coefficient < 0n, text: size === 1n ? text : `${size}*${text}` };
  });
  if (constant !== 0n || pieces.length === 0) pieces.push({ negative: constant < 0n, text: `${absolute(constant)}` });
  return pieces
    .map(({ negative, text }, at) => (at === 0 ? (negative ? '-' : '') : negative ? ' - ' : ' + ') + text)
    .join('');
}

function formulaText(formula: Formula, style: Style): string {
  const enclosed = (operand: Formula): string => `(${formulaText(operand, style)})`;
  switch (formula.kind) {
    case 'constant':
      return String(formula.value);
    case 'compare':
      if (isSilentMark(formula)) return 'silent';
      return `${termText(formula.left, style)} ${formula.operator} ${termText(formula.right, style)}`;
    case 'not':
      return isSilentMark(formula.operand) ? '!silent' : `!${enclosed(formula.operand)}`;
    case 'iff':
      return `${enclosed(formula.left)} == ${enclosed(formula.right)}`;
    default: {
      const texts: string[] = [];
      let length = 0;
      for (const operand of formula.operands) {
        if (length > (style.most ?? Infinity)) break;
        texts.push('operands' in operand ? enclosed(operand) : formulaText(operand, style));
        length += texts.at(-1)!.length;
      }
      return texts.join(formula.kind === 'and' ? ' && ' : ' || ');
    }
  }
}

/** What an answer shows of a formula, at most. */
const LONGEST_SHOWN = 2000;

export function cutShort(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN).toWellFormed()} …` : text;
}

/** For a reader. A formula that a program or a clause made very long ends in an ellipsis. */
export function printBriefFormula(formula: Formula): string {
  return cutShort(formulaText(formula, { ...PLAIN, most: LONGEST_SHOWN }));
}

export function printTerm(term: Term): string {
  return termText(term, PLAIN);
}

export function printFormula(formula: Formula): string {
  return formulaText(formula, PLAIN);
}

function sharedNames({ states, messages }: Places): Set<string> {
  const sent = new Set(messages);
  return new Set(states.filter((name) => sent.has(name)));
}

/** Like `printFormula`, but says `count(message m)` or `count(state m)` where the protocol has both. */
export function printCondition(condition: Formula, protocol: Places): string {
  return formulaText(condition, { shared: sharedNames(protocol) });
}

/**
 * For a reader: `count(a, b)`, `count(q)` for a whole family, and `count(states)`. It means the same only beside this
 * very protocol, so give the whole of it and not a part. A very long one ends in an ellipsis.
 */
export function printBriefCondition(condition: Formula, protocol: Places): string {
  const taken = new Set([...protocol.states, ...protocol.messages]);
  const collections = (['state', 'message'] as const).flatMap((role) => {
    const names = protocol[`${role}s`];
    const variables = (members: readonly string[]): string[] => members.map((name) => countVariable(role, name));
    // A base stands for its family only if nothing else is called so, and a family of states comes first.
    const families = [...Map.groupBy(names, baseOf)].filter(([base]) => !taken.has(base) && !/^\d+$/.test(base));
    for (const [base] of families) taken.add(base);
    return [
      [`${role}s`, variables(names)] as const,
      ...families.map(([base, members]) => [printName(base), variables(members)] as const),
    ];
  });
  return cutShort(formulaText(condition, { shared: sharedNames(protocol), collections, most: LONGEST_SHOWN }));
}

export function printCheck({ name, when, condition, symbolic }: Check, protocol: Protocol): string {
  return `check ${name === undefined ? '' : `${printLiteralName(name)}: `}${when} ${printCondition(symbolic ?? condition, protocol)}`;
}

/** What follows `start`, if the protocol has one. */
export function printStart(protocol: Protocol): string | undefined {
  const start = protocol.setting?.symbolicStart ?? protocol.setting?.start;
  return start && (start.kind === 'constant' && start.value ? 'any' : printCondition(start, protocol));
}

/** The statements of the setting, as in "crashes 2". */
export function settingLines(protocol: Protocol): string[] {
  const { crashes, fairness } = protocol.setting ?? {};
  const parts = { start: printStart(protocol), crashes, fairness };
  return Object.entries(parts).flatMap(([keyword, text]) => (text === undefined ? [] : [`${keyword} ${text}`]));
}

const LINE_WIDTH = 100;

function listLines(keyword: string, names: readonly string[]): string[] {
  const lines: string[] = [];
  for (const name of names.map(keyword === 'states' || keyword === 'messages' ? printLiteralName : printName)) {
    if (lines.length > 0 && lines.at(-1)!.length + name.length < LINE_WIDTH) lines[lines.length - 1] += `, ${name}`;
    else lines.push(`${keyword} ${name}`);
  }
  return lines;
}

export function printProtocol(protocol: Protocol): string {
  const { name, model, predicate, precondition, outputs = [], answers = [], leaders = {}, expect } = protocol;
  const title = /^[\p{L}\p{N}][\p{L}\p{N}(),.'-]*( [\p{L}\p{N}(),.'-]+)*$/u.test(name) ? name : quote(name);
  const blocks = [
    [...(name ? [`protocol ${title}`] : []), `model ${model}`],
    [
      ...listLines('states', protocol.states),
      ...listLines('messages', protocol.messages),
      ...listLines('true', protocol.trueStates),
      ...outputs.flatMap(({ name: output, states }) => listLines(`output ${printLiteralName(output)}:`, states)),
      ...Object.entries(leaders).map(([state, count]) => `leaders ${count} ${printName(state)}`),
      ...protocol.inputs.map(({ symbol, state }) => `input ${printLiteralName(symbol)} -> ${printName(state)}`),
      ...(predicate ? [`predicate ${printFormula(predicate)}`] : []),
      ...answers.map(({ output, condition }) => `answer ${printLiteralName(output)} if ${printFormula(condition)}`),
      ...(precondition ? [`assume ${printFormula(precondition)}`] : []),
      ...(protocol.checks ?? []).map((check) => printCheck(check, protocol)),
      ...(protocol.hints ?? []).map((hint) => `hint ${printCondition(hint, protocol)}`),
      ...settingLines(protocol),
      ...(expect ? [`expect ${expect}`] : []),
    ],
    protocol.rules.map((rule) => printLabelledRule(rule, model === 'IO')),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
