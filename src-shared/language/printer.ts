/** Writes formulas and whole protocols so that the parser reads them back. */
import { printLabelledRule, printName, quote } from '../protocol/notation.ts';
import { absolute, type Formula, type Term } from '../protocol/predicate.ts';
import type { Protocol } from '../protocol/protocol.ts';

/** In a formula, bare digits would be a number. */
export function printCountedName(name: string): string {
  return /^\d+(\[|$)/.test(name) ? quote(name) : printName(name);
}

export function printTerm({ constant, parts }: Term): string {
  const pieces = parts.map(({ coefficient, atom }, position) => {
    const size = absolute(coefficient);
    let text = typeof atom === 'string' ? printCountedName(atom) : `${printFactor(atom.term)} % ${atom.modulus}`;
    if (typeof atom !== 'string' && (size !== 1n || (position === 0 && coefficient < 0n))) text = `(${text})`;
    return { negative: coefficient < 0n, text: size === 1n ? text : `${size}*${text}` };
  });
  if (constant !== 0n || pieces.length === 0) pieces.push({ negative: constant < 0n, text: `${absolute(constant)}` });
  return pieces
    .map(({ negative, text }, at) => (at === 0 ? (negative ? '-' : '') : negative ? ' - ' : ' + ') + text)
    .join('');
}

function printFactor(term: Term): string {
  const single = term.constant === 0n && term.parts.length === 1 && term.parts[0].coefficient === 1n;
  return single ? printTerm(term) : `(${printTerm(term)})`;
}

export function printFormula(formula: Formula): string {
  const enclosed = (operand: Formula): string => `(${printFormula(operand)})`;
  switch (formula.kind) {
    case 'constant':
      return String(formula.value);
    case 'compare':
      return `${printTerm(formula.left)} ${formula.operator} ${printTerm(formula.right)}`;
    case 'not':
      return `!${enclosed(formula.operand)}`;
    case 'iff':
      return `${enclosed(formula.left)} == ${enclosed(formula.right)}`;
    default:
      return formula.operands
        .map((operand) => ('operands' in operand ? enclosed(operand) : printFormula(operand)))
        .join(formula.kind === 'and' ? ' && ' : ' || ');
  }
}

const LINE_WIDTH = 100;

function listLines(keyword: string, names: readonly string[]): string[] {
  const lines: string[] = [];
  for (const name of names.map(printName)) {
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
      ...protocol.inputs.map(({ symbol, state }) => `input ${printName(symbol)} -> ${printName(state)}`),
      ...(predicate ? [`predicate ${printFormula(predicate)}`] : []),
      ...(precondition ? [`assume ${printFormula(precondition)}`] : []),
    ],
    protocol.rules.map((rule) => printLabelledRule(rule, model === 'IO')),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
