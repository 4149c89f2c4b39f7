/** Answers about every value of some parameters, and their wording. */
import { counted, grouped, listed } from '../basics/wording.ts';
import { printName } from '../protocol/notation.ts';

/** A `.pop` text, of which some parameters are left open. */
export interface FamilyText {
  readonly source: string;
  /** The condition on the open parameters, and their names. */
  readonly every: string;
  readonly names: readonly string[];
  /** The other parameters that are given a value from outside. */
  readonly fixed: Readonly<Record<string, string>>;
  /** They replace those of the text. */
  readonly predicate?: string;
  readonly assumption?: string;
  /** An option that no proof for a family covers, to follow "does not cover". */
  readonly outside?: string;
}

/** One goal in one case of the input. The texts are terms, and engine/checkers/families/argument.ts has their meaning. */
export interface ArgumentEvidence {
  readonly when: string;
  readonly invariants: readonly string[];
  readonly measures: readonly {
    readonly kind: 'sum' | 'largest';
    readonly body: string;
    readonly deep: boolean;
    readonly stops: readonly number[];
  }[];
  readonly witnesses: readonly (
    | { readonly kind: 'largest' | 'smallest'; readonly body: string; readonly count: number }
    | { readonly kind: 'pigeons'; readonly body: string; readonly key: string; readonly base?: string }
  )[];
  readonly levels: boolean;
}

export interface FamilyEvidence {
  /** The cases of the predicate, and then those of each check. */
  readonly goals: readonly (readonly ArgumentEvidence[])[];
}

export interface FamilyProof {
  /** What the letters stand for. */
  readonly notation: readonly string[];
  readonly parts: readonly { readonly title: string; readonly steps: readonly string[] }[];
  readonly evidence: FamilyEvidence;
}

export type ParameterValues = Readonly<Record<string, number>>;

export interface FamilyFindings {
  /** The parameters that are left open. */
  readonly names: readonly string[];
  /** The others that have one value all through the family. */
  readonly others: Readonly<Record<string, string>>;
  /** The values that were verified one by one, the smallest first, and those of them that stayed unknown. */
  readonly proved: readonly ParameterValues[];
  readonly undecided: readonly ParameterValues[];
  /** Beside a failing value: whether all smaller ones are proved. */
  readonly least?: boolean;
  readonly proof?: FamilyProof;
}

const MOST_LISTED = 8;

export function printValues(values: Readonly<Record<string, number | string>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${printName(name)} = ${value}`)
    .join(', ');
}

/** "c = 1 to 12", "m = 1, 3 and 5", or "(a, b) = (1, 1) and (1, 2)". */
export function printValueList(list: readonly ParameterValues[]): string {
  const names = Object.keys(list[0]).map(printName);
  const tuple = (items: readonly (string | number)[]): string =>
    items.length > 1 ? `(${items.join(', ')})` : String(items[0]);
  const rows = list.map((values) => Object.values(values));
  const last = tuple(rows.at(-1)!);
  const unbroken = names.length === 1 && rows.length > 2 && rows.every(([value], at) => value === rows[0][0] + at);
  if (unbroken) return `${names[0]} = ${rows[0][0]} to ${last}`;
  if (rows.length <= MOST_LISTED) return `${tuple(names)} = ${listed(rows.map(tuple))}`;
  return `${tuple(names)} = ${rows
    .slice(0, MOST_LISTED / 2)
    .map(tuple)
    .join(', ')}, …, ${last} (${grouped(rows.length)} values)`;
}

/** What was found of single values. */
export function valuesInWords({ proved, undecided, least }: FamilyFindings): string[] {
  return [
    ...(proved.length > 0 ? [`Proved one by one: ${printValueList(proved)}.`] : []),
    ...(undecided.length > 0 ? [`Unknown for ${printValueList(undecided)}.`] : []),
    ...(least === undefined
      ? []
      : [least ? 'No smaller value fails.' : `${counted(undecided.length, 'smaller value')} may fail too.`]),
  ];
}

export function familyProofLines({ notation, parts }: FamilyProof): string[] {
  const sections = parts.map(({ title, steps }) => [title, ...steps.map((step, at) => `  ${at + 1}. ${step}`)]);
  return [notation, ...sections]
    .filter((lines) => lines.length > 0)
    .flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
}
