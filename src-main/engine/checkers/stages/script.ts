/**
 * SMT-LIB text, written apart from the prover's. A variable is a letter and a number, and is declared by being
 * used: x for the input, c, d and b for counts, y and z for how often rules have fired, e for the rule of one step.
 */
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import type { Formula, Term } from '../../../../src-shared/protocol/predicate.ts';
import { difference, Upset, type Bag } from './bags.ts';
import type { Measure } from './parts.ts';
import type { System } from './system.ts';

/** The term for each place's count. */
export type Counts = (place: number) => string;

/** Something that the proof needs to be true. */
export interface Claim {
  readonly name: string;
  readonly statement: string;
  /** Its contrary, for a solver. */
  readonly script: () => string;
  /** Whether it is true, where plain arithmetic tells. */
  readonly computed?: boolean;
}

function applied(operator: string, terms: readonly string[], none: string): string {
  return terms.length === 0 ? none : terms.length === 1 ? terms[0] : `(${operator} ${terms.join(' ')})`;
}

export const all = (facts: readonly string[]): string => applied('and', facts, 'true');
export const some = (facts: readonly string[]): string => applied('or', facts, 'false');
export const total = (terms: readonly string[]): string =>
  applied(
    '+',
    terms.filter((term) => term !== '0'),
    '0',
  );
export const no = (fact: string): string => `(not ${fact})`;
export const numeral = (value: bigint | number): string => String(value).replace(/^-(.*)/, '(- $1)');
export const times = (factor: bigint | number, term: string): string =>
  String(factor) === '1' ? term : `(* ${numeral(factor)} ${term})`;

export const lettered =
  (letter: string): Counts =>
  (index) =>
    letter + index;
export const HERE = lettered('c');
export const NEXT = lettered('d');
export const NOTHING: Counts = () => '0';

export function shifted(counts: Counts, change: ReadonlyMap<number, number>): Counts {
  return (place) => (change.has(place) ? `(+ ${counts(place)} ${numeral(change.get(place)!)})` : counts(place));
}

export function startOf({ starts }: System): Counts {
  const symbols = Map.groupBy(starts.keys(), (symbol) => starts[symbol]);
  return (place) => total((symbols.get(place) ?? []).map(lettered('x')));
}

export function agentsOf({ starts }: System): string {
  return total([...starts.keys()].map(lettered('x')));
}

export function above(counts: Counts, bags: readonly Bag[]): string {
  return some(
    bags.map((bag) => all([...difference([], bag)].map(([place, least]) => `(>= ${counts(place)} ${least})`))),
  );
}

/**
 * The contrary of `above`. Where no two tokens of a group of places may show together, it says so in one inequality,
 * since a solver that is given the pairs must find the pigeonhole principle by cases.
 */
export function notAbove(counts: Counts, bags: readonly Bag[]): string {
  const least = new Upset(bags).members;
  const pairs = least.filter(({ length }) => length === 2);
  const forbidden = new Set(pairs.map(String));
  const key = (a: number, b: number): string => (a < b ? `${a},${b}` : `${b},${a}`);
  const lonely = pairs.filter(([a, b]) => a === b).map(([place]) => place);
  const said = new Set<string>();
  const sums: string[] = [];
  for (const [a, b] of pairs) {
    if (a === b || said.has(key(a, b)) || !forbidden.has(key(a, a)) || !forbidden.has(key(b, b))) continue;
    const group = [a, b];
    for (const place of lonely)
      if (group.every((member) => member !== place && forbidden.has(key(member, place)))) group.push(place);
    for (const first of group) for (const second of group) said.add(key(first, second));
    sums.push(`(<= ${total(group.map(counts))} 1)`);
  }
  return all([
    ...sums,
    no(
      above(
        counts,
        least.filter((bag) => !said.has(String(bag))),
      ),
    ),
  ]);
}

export function weighed(counts: Counts, measure: Measure): string {
  const used = [...measure].filter(([place]) => counts(place) !== '0');
  return total(used.map(([place, weight]) => times(weight, counts(place))));
}

/** A predicate, or a condition on the given counts. A place that the proof leaves out is always empty. */
export function stated(system: System, formula: Formula, counts: Counts = HERE): string {
  const symbols = new Map(system.protocol.inputs.map(({ symbol }, at) => [symbol, `x${at}`]));
  const variable = (text: string): string => {
    const { role, name } = countedBy(text);
    if (role === 'symbol') return symbols.get(name)!;
    const place = system.numbers[role].get(name)!;
    return place < system.places.length ? counts(place) : '0';
  };
  return spelled(formula, variable);
}

/** A formula, with a term for each of its variables. */
export function spelled(formula: Formula, variable: (name: string) => string): string {
  const term = ({ constant, parts }: Term): string =>
    total([
      ...parts.map(({ coefficient, atom }) =>
        times(coefficient, typeof atom === 'string' ? variable(atom) : `(mod ${term(atom.term)} ${atom.modulus})`),
      ),
      ...(constant === 0n ? [] : [numeral(constant)]),
    ]);
  const fact = (part: Formula): string => {
    switch (part.kind) {
      case 'constant':
        return `${part.value}`;
      case 'compare': {
        const sides = `${term(part.left)} ${term(part.right)}`;
        return part.operator === '!=' ? no(`(= ${sides})`) : `(${part.operator.replace('==', '=')} ${sides})`;
      }
      case 'not':
        return no(fact(part.operand));
      case 'iff':
        return `(= ${fact(part.left)} ${fact(part.right)})`;
      case 'and':
        return all(part.operands.map(fact));
      case 'or':
        return some(part.operands.map(fact));
    }
  };
  return fact(formula);
}

/** The input is a population, and meets the assumption. */
export function population(system: System): string[] {
  const { precondition } = system.protocol;
  return [`(>= ${agentsOf(system)} 2)`, ...(precondition ? [stated(system, precondition)] : [])];
}

/** Each of the places holds what it did, plus what the rules add when each fires as often as its term says. */
export function balance(system: System, from: Counts, to: Counts, fired: Counts, places = system.places): string[] {
  return places.map((place) => {
    const flows = system.touching[place].flatMap((rule) => {
      const amount = system.rules[rule].change.get(place);
      return amount === undefined || fired(rule) === '0' ? [] : [times(amount, fired(rule))];
    });
    return `(= ${to(place)} ${total([from(place), ...flows])})`;
  });
}

export function chosenAmong(rules: readonly number[]): Counts {
  const allowed = new Set(rules);
  return (rule) => (allowed.has(rule) ? `e${rule}` : '0');
}

/** One of the rules leads from c to d, as far as the given places go. */
export function step(system: System, rules: readonly number[], places = system.places): string[] {
  const chosen = chosenAmong(rules);
  return [
    `(= ${total(rules.map(chosen))} 1)`,
    some(rules.map((rule) => `(>= ${chosen(rule)} 1)`)),
    ...rules.map((rule) =>
      some([`(<= ${chosen(rule)} 0)`, all([`(>= ${chosen(rule)} 1)`, above(HERE, [system.rules[rule].pre])])]),
    ),
    ...balance(system, HERE, NEXT, chosen, places),
  ];
}

/** Asserts the facts. No variable is negative, and all are whole, except firing counts that may be `rational`. */
export function script(facts: readonly string[], rational = false): string {
  const body = facts.map((fact) => `(assert ${fact})\n`).join('');
  const rank = (name: string): number => 'xcdbyze'.indexOf(name[0]) * 2 ** 32 + Number(name.slice(1));
  const names = [...new Set(body.match(/\b[xcdbyze]\d+/g))].sort((a, b) => rank(a) - rank(b));
  const declarations = names.map(
    (name) => `(declare-const ${name} ${rational && /[yz]/.test(name) ? 'Real' : 'Int'})\n`,
  );
  return `${declarations.join('')}(assert ${all(names.map((name) => `(>= ${name} 0)`))})\n${body}`;
}
