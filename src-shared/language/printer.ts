/** Writes formulas and whole protocols so that the parser reads them back. */
import { countedBy } from '../protocol/condition.ts';
import { printCountedName, printLabelledRule, printLiteralName, printName, quote } from '../protocol/notation.ts';
import { absolute, type Formula, type Term } from '../protocol/predicate.ts';
import type { Check, Protocol } from '../protocol/protocol.ts';

export { printCountedName };

/** The names that both a state and a message have, which a count must tell apart. */
type Shared = ReadonlySet<string>;
const NONE: Shared = new Set();

function printVariable(variable: string, shared: Shared): string {
  const { role, name } = countedBy(variable);
  if (role === 'symbol') return printCountedName(name);
  return `count(${shared.has(name) ? `${role} ` : ''}${printCountedName(name, printName)})`;
}

function termText({ constant, parts }: Term, shared: Shared): string {
  const factor = (term: Term): string => {
    const single = term.constant === 0n && term.parts.length === 1 && term.parts[0].coefficient === 1n;
    return single ? termText(term, shared) : `(${termText(term, shared)})`;
  };
  const pieces = parts.map(({ coefficient, atom }, position) => {
    const size = absolute(coefficient);
    let text = typeof atom === 'string' ? printVariable(atom, shared) : `${factor(atom.term)} % ${atom.modulus}`;
    if (typeof atom !== 'string' && (size !== 1n || (position === 0 && coefficient < 0n))) text = `(${text})`;
    return { negative: coefficient < 0n, text: size === 1n ? text : `${size}*${text}` };
  });
  if (constant !== 0n || pieces.length === 0) pieces.push({ negative: constant < 0n, text: `${absolute(constant)}` });
  return pieces
    .map(({ negative, text }, at) => (at === 0 ? (negative ? '-' : '') : negative ? ' - ' : ' + ') + text)
    .join('');
}

function formulaText(formula: Formula, shared: Shared): string {
  const enclosed = (operand: Formula): string => `(${formulaText(operand, shared)})`;
  switch (formula.kind) {
    case 'constant':
      return String(formula.value);
    case 'compare':
      return `${termText(formula.left, shared)} ${formula.operator} ${termText(formula.right, shared)}`;
    case 'not':
      return `!${enclosed(formula.operand)}`;
    case 'iff':
      return `${enclosed(formula.left)} == ${enclosed(formula.right)}`;
    default:
      return formula.operands
        .map((operand) => ('operands' in operand ? enclosed(operand) : formulaText(operand, shared)))
        .join(formula.kind === 'and' ? ' && ' : ' || ');
  }
}

export function printTerm(term: Term): string {
  return termText(term, NONE);
}

export function printFormula(formula: Formula): string {
  return formulaText(formula, NONE);
}

/** Like `printFormula`, but says `count(message m)` or `count(state m)` where the protocol has both. */
export function printCondition(
  condition: Formula,
  { states, messages }: Pick<Protocol, 'states' | 'messages'>,
): string {
  const sent = new Set(messages);
  return formulaText(condition, new Set(states.filter((name) => sent.has(name))));
}

export function printCheck({ name, when, condition }: Check, protocol: Protocol): string {
  return `check ${name === undefined ? '' : `${printLiteralName(name)}: `}${when} ${printCondition(condition, protocol)}`;
}

const LINE_WIDTH = 100;

function listLines(keyword: string, names: readonly string[]): string[] {
  const lines: string[] = [];
  for (const name of names.map(keyword === 'true' ? printName : printLiteralName)) {
    if (lines.length > 0 && lines.at(-1)!.length + name.length < LINE_WIDTH) lines[lines.length - 1] += `, ${name}`;
    else lines.push(`${keyword} ${name}`);
  }
  return lines;
}

export function printProtocol(protocol: Protocol): string {
  const { name, model, predicate, precondition } = protocol;
  const title = /^[\p{L}\p{N}][\p{L}\p{N}(),.'-]*( [\p{L}\p{N}(),.'-]+)*$/u.test(name) ? name : quote(name);
  const blocks = [
    [...(name ? [`protocol ${title}`] : []), `model ${model}`],
    [
      ...listLines('states', protocol.states),
      ...listLines('messages', protocol.messages),
      ...listLines('true', protocol.trueStates),
      ...protocol.inputs.map(({ symbol, state }) => `input ${printLiteralName(symbol)} -> ${printName(state)}`),
      ...(predicate ? [`predicate ${printFormula(predicate)}`] : []),
      ...(precondition ? [`assume ${printFormula(precondition)}`] : []),
      ...(protocol.checks ?? []).map((check) => printCheck(check, protocol)),
      ...(protocol.hints ?? []).map((hint) => `hint ${printCondition(hint, protocol)}`),
    ],
    protocol.rules.map((rule) => printLabelledRule(rule, model === 'IO')),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
