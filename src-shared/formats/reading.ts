/** Reads a protocol in any format that Dunlin knows. The format is told from the content. */
import { unique } from '../basics/collections.ts';
import type { Diagnostic } from '../basics/diagnostic.ts';
import { Refusal } from '../basics/refusal.ts';
import { grouped } from '../basics/wording.ts';
import { readAssumption, readPredicate, readStates } from '../language/evaluation/arguments.ts';
import { expand, type Expansion, type Parameters } from '../language/evaluation/expansion.ts';
import { withSettingOptions, type SettingOptions } from '../language/evaluation/setting-options.ts';
import { parseExpression } from '../language/syntax/expression-parser.ts';
import { parse } from '../language/syntax/parser.ts';
import { Mistake, refusalOf, Reporter, shortened, START } from '../language/syntax/reporter.ts';
import { valuationPairs, type Subject } from '../language/evaluation/subject.ts';
import { namesThatShape, namesUsedBy } from '../language/syntax/dependencies.ts';
import type { Statement } from '../language/syntax/syntax.ts';
import { ADDED_KEYWORDS, STATEMENT_KEYWORDS } from '../protocol/keywords.ts';
import { printName } from '../protocol/notation.ts';
import { symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { readDunlinJson } from './dunlin-json.ts';
import type { Imported } from './foreign.ts';
import { warnOfImportNotes } from './import-notes.ts';
import { parseJson } from './json-document.ts';
import { readPeregrineJson } from './peregrine-json.ts';
import { readPeregrine } from './peregrine.ts';
import { readPnml } from './pnml.ts';
import { isReactionList } from './reaction-statements.ts';
import { readReactions } from './reactions.ts';
import { readReilich } from './reilich.ts';
import { underSpec } from './spec.ts';
import { unreadableKind } from './unreadable.ts';

export type SourceFormat = 'pop' | 'json' | 'peregrine' | 'reilich' | 'pnml' | 'reactions';
export const PROJECT_FORMAT = 'dunlin-project/1';

export interface Reading extends Expansion, Imported {
  readonly format: SourceFormat;
  readonly diagnostics: readonly Diagnostic[];
  /** Empty unless the text is `.pop`. */
  readonly statements: readonly Statement[];
  /** The text is of a known kind that is no protocol, and its one diagnostic says which. */
  readonly unreadable?: true;
}

/** A line that opens with a keyword of `.pop`, and not with a name that is spelt like one. */
const opening = (keywords: readonly string[]): RegExp =>
  new RegExp(String.raw`^[^\S\r\n]*(${keywords.join('|')})[^\S\r\n]+[^\s,;+=:@<→⟶⇌−–-]`, 'im');
const STATEMENT = opening([...STATEMENT_KEYWORDS, ...ADDED_KEYWORDS]);
const DECLARATION = opening(['states']);
/** Reilich's names may hold spaces, and "check it" is one. */
const RESERVED = opening(STATEMENT_KEYWORDS);

export function formatOf(text: string): SourceFormat {
  const first = /\S/.exec(text.replace(/^\ufeff/, ''))?.[0];
  if (first === '{' || first === '[') return 'json';
  if (first === '<') return 'pnml';
  // JSON under a comment or a code fence is not valid, but its own reader can best say why.
  if (/^(?:\s*(?:```|\/\/|#)[^\n]*\n)+\s*\{/.test(text.slice(0, 4096))) return 'json';
  const head = text.slice(0, 4096).replace(/\/\/.*|\/\*[^]*?\*\//g, ' ');
  if (/^\s*population\s+protocol\b[^{]*\{/i.test(head)) return 'peregrine';
  if (!DECLARATION.test(text) && isReactionList(text, (line) => STATEMENT.test(line))) return 'reactions';
  // Outside comments and quotes .pop has no semicolons, and a list of names has no keyword in front.
  const lists = text.split(';', 3);
  return lists.length === 3 && !/[#"]|->/.test(lists[0]) && !RESERVED.test(lists[0]) ? 'reilich' : 'pop';
}

function readJsonProtocol(text: string, reporter: Reporter): Protocol | undefined {
  const root = parseJson(text, reporter);
  if (String(root.field('format').value).startsWith('dunlin-project/'))
    throw new Mistake(
      root.field('format').where,
      'format',
      'This is a whole project, not a protocol.',
      'Import it in the workbench, and export the protocol from there.',
    );
  return (root.field('initialStates').present && !root.field('format').present ? readPeregrineJson : readDunlinJson)(
    root,
    reporter,
  );
}

const READERS: Record<Exclude<SourceFormat, 'pop'>, (text: string, reporter: Reporter) => Imported> = {
  json: (text, reporter) => ({ protocol: readJsonProtocol(text, reporter) }),
  peregrine: (text, reporter) => ({ protocol: readPeregrine(text, reporter) }),
  reilich: (text, reporter) => ({ protocol: readReilich(text, reporter) }),
  pnml: readPnml,
  reactions: readReactions,
};

/** A format without a `true` line needs the flag, with a name that a shell passes on as it stands. */
function withFlagForOutputs(diagnostic: Diagnostic, protocol?: Protocol): Diagnostic {
  if (diagnostic.code !== 'outputs' || !protocol) return diagnostic;
  const name = printName(protocol.states[0]);
  const word = /^[\p{L}\p{N}_]+$/u.test(name) ? name : `'${name.replaceAll("'", `'\\''`)}'`;
  return { ...diagnostic, hint: `Name those that do, as in: --true ${word}` };
}

function readAs(format: SourceFormat, text: string, overrides: Parameters): Reading {
  const reporter = new Reporter(text);
  if (format === 'pop') {
    const statements = parse(text, reporter);
    warnOfImportNotes(text, reporter);
    return { format, statements, ...expand(statements, reporter, overrides), diagnostics: reporter.diagnostics };
  }
  for (const name of overrides.keys()) {
    reporter.error(START, 'undeclared', `This protocol has no parameter ${name}.`, 'Only .pop files have parameters.');
  }
  const { protocol, amounts } = reporter.attempt(() => READERS[format](text, reporter)) ?? {};
  const diagnostics = reporter.diagnostics.map((diagnostic) => withFlagForOutputs(diagnostic, protocol));
  return { format, protocol, amounts, statements: [], parameters: new Map(), ruleOrigins: [], diagnostics };
}

export function read(text: string, overrides: Parameters = new Map()): Reading {
  const reading = readAs(formatOf(text), text, overrides);
  const declaresStates = reading.statements.some(({ kind }) => kind === 'states');
  const kind = reading.protocol || declaresStates ? undefined : unreadableKind(text);
  if (!kind) return reading;
  const reporter = new Reporter(text);
  reporter.error(START, 'format', kind.message, kind.hint);
  return { ...reading, diagnostics: reporter.diagnostics, unreadable: true };
}

export interface LoadOptions extends SettingOptions {
  readonly parameters?: Parameters;
  /** Replaces the predicate of the text. */
  readonly predicate?: string;
  /** Replaces the assumption of the text. */
  readonly assumption?: string;
  /** Replaces the states of output 1: names with commas between. */
  readonly trueStates?: string;
  /** The text of a protocol whose questions, model and setting replace those of the text. See spec.ts. */
  readonly spec?: string;
}

export interface Loaded extends Reading {
  readonly protocol: Protocol;
  /** Warnings about the options, which have no place in the text. */
  readonly optionWarnings: readonly string[];
}

/** Whether a warning is about a part of the text that an option replaces. */
function isAnswered(warning: Diagnostic, { statements }: Reading, options: LoadOptions): boolean {
  const replaced = (kind: 'predicate' | 'assume'): boolean =>
    warning.code === 'dropped'
      ? Boolean(warning.hint?.includes(`--${kind}`))
      : statements.some(
          (each) =>
            each.kind === kind && each.from <= warning.from && warning.from < each.to && warning.code === 'constant',
        );
  return (
    (options.trueStates !== undefined && warning.code === 'outputs') ||
    (options.start !== undefined && warning.code === 'missing') ||
    (options.predicate !== undefined && replaced('predicate')) ||
    (options.assumption !== undefined && replaced('assume'))
  );
}

/**
 * In a formula that comes beside the text, a parameter that no state or rule depends on is most likely meant as an
 * input symbol, which the text lacks.
 */
function shadowWarnings({ statements, parameters }: Reading, options: LoadOptions): string[] {
  const given = Object.entries({ predicate: options.predicate, assumption: options.assumption });
  return given.flatMap(([what, text]) => {
    if (text === undefined || parameters.size === 0) return [];
    const shaping = namesThatShape(statements);
    return [...namesUsedBy([parseExpression(text)])]
      .filter((name) => parameters.has(name) && !shaping.has(name) && !options.parameters?.has(name))
      .map((name) =>
        shortened(
          `In the ${what}, ${printName(name)} is no input symbol but a parameter of the file, with the value ${parameters.get(name)}.`,
        ),
      );
  });
}

/** Refuses options that would be ignored. */
function requireFitting(
  { outputs, setting }: Protocol,
  { predicate, assumption, trueStates, start }: LoadOptions,
): void {
  if (outputs && (predicate ?? trueStates) !== undefined)
    throw new Refusal('This protocol names its outputs, so it has answers, and neither a predicate nor true states.');
  if ((start ?? setting?.start) !== undefined && (predicate ?? assumption) !== undefined)
    throw new Refusal('With "start" there are no inputs, so neither a predicate nor an assumption can be given.');
}

type Valid = Reading & { readonly protocol: Protocol };

function readValid(text: string, overrides?: Parameters): Valid {
  const reading = read(text, overrides);
  const { protocol, diagnostics } = reading;
  if (reading.unreadable) throw new Refusal(warningText(diagnostics[0]), diagnostics);
  if (!protocol) throw refusalOf('protocol', diagnostics);
  return { ...reading, protocol };
}

/** A value goes to each of the two texts that has the parameter, and to the file if neither has. */
function readUnderSpec(text: string, specText: string, overrides: Parameters = new Map()): Valid {
  const has = (source: string, name: string): boolean =>
    formatOf(source) === 'pop' &&
    parse(source, new Reporter(source)).some((each) => each.kind === 'param' && each.name.base === name);
  const forSpec = new Map([...overrides].filter(([name]) => has(specText, name)));
  const spec = read(specText, forSpec);
  // Without its diagnostics, which would be taken to point into the file.
  if (!spec.protocol) throw new Refusal(refusalOf('spec', spec.diagnostics).message);
  const file = readValid(text, new Map([...overrides].filter(([name]) => !forSpec.has(name) || has(text, name))));
  const protocol = underSpec(file.protocol, { ...spec, protocol: spec.protocol }, specText);
  return { ...file, protocol, origins: file.origins && { ...file.origins, checks: [] } };
}

/** Like `read`, for callers that cannot go on without the protocol. */
export function load(text: string, options: LoadOptions = {}): Loaded {
  const { spec, parameters: overrides } = options;
  const reading = spec === undefined ? readValid(text, overrides) : readUnderSpec(text, spec, overrides);
  const { protocol, parameters } = reading;
  requireFitting(protocol, options);
  const optionWarnings: string[] = [];
  const symbols = new Set(symbolsOf(protocol));
  const formula = (reader: typeof readPredicate, given?: string): ReturnType<typeof reader> | undefined =>
    given === undefined ? undefined : reader(given, symbols, parameters, (warning) => optionWarnings.push(warning));
  const predicate = formula(readPredicate, options.predicate);
  const precondition = formula(readAssumption, options.assumption);
  optionWarnings.push(...shadowWarnings(reading, options));
  const trueStates = options.trueStates === undefined ? protocol.trueStates : readStates(options.trueStates, protocol);
  const diagnostics = reading.diagnostics.filter((warning) => !isAnswered(warning, reading, options));
  // A text with checks alone needs no outputs, until it is given a predicate.
  if (predicate && trueStates.length === 0 && !diagnostics.some(({ code }) => code === 'outputs'))
    optionWarnings.push('No state gives 1, so the agents always agree on 0. Name those that do with --true.');
  const asked = { ...protocol, trueStates, ...(predicate && { predicate }), ...(precondition && { precondition }) };
  return {
    ...reading,
    protocol: withSettingOptions(asked, options, parameters, (warning) => optionWarnings.push(warning)),
    diagnostics,
    optionWarnings,
  };
}

const MOST_WARNINGS = 20;

export function warningText({ line, from, to, message, hint }: Diagnostic): string {
  return `${to > from ? `Line ${line}: ` : ''}${message}${hint ? ` ${hint}` : ''}`;
}

/** Why an answer about this text may be about less than its writer meant. */
export function warningsOf({ diagnostics, optionWarnings = [] }: Reading & Partial<Loaded>): string[] {
  const all = [...optionWarnings, ...diagnostics.filter(({ severity }) => severity === 'warning').map(warningText)];
  return all.length > MOST_WARNINGS
    ? [...all.slice(0, MOST_WARNINGS), `There are ${grouped(all.length - MOST_WARNINGS)} more warnings.`]
    : all;
}

/** A verification, or any other answer, with the warnings of the text that it is about. */
export function withWarnings<T extends { readonly warnings?: readonly string[] }>(answer: T, reading: Reading): T {
  const warnings = unique([...warningsOf(reading), ...(answer.warnings ?? [])]);
  return warnings.length > 0 ? { ...answer, warnings } : answer;
}

export function loadSubject({ source, parameter }: Subject): Loaded {
  return load(source, { parameters: new Map(valuationPairs(parameter).map(([name, value]) => [name, BigInt(value)])) });
}

export function protocolOf(subject: Subject): Protocol {
  return loadSubject(subject).protocol;
}
