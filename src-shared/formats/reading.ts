/** Reads a protocol in any format that Dunlin knows. The format is told from the content. */
import { unique } from '../basics/collections.ts';
import type { Diagnostic } from '../basics/diagnostic.ts';
import { grouped } from '../basics/wording.ts';
import { readPredicate, readStates } from '../language/arguments.ts';
import { expand, type Expansion, type Parameters } from '../language/expansion.ts';
import { parse } from '../language/parser.ts';
import { Mistake, refusalOf, Reporter, START } from '../language/reporter.ts';
import type { Subject } from '../language/subject.ts';
import type { Statement } from '../language/syntax.ts';
import type { Formula } from '../protocol/predicate.ts';
import { symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { readDunlinJson } from './dunlin-json.ts';
import { warnOfImportNotes } from './import-notes.ts';
import { parseJson } from './json-document.ts';
import { readPeregrine, readPeregrineJson } from './peregrine.ts';
import { readPnml } from './pnml.ts';
import { readReilich } from './reilich.ts';

export type SourceFormat = 'pop' | 'json' | 'peregrine' | 'reilich' | 'pnml';
export const PROJECT_FORMAT = 'dunlin-project/1';

export interface Reading extends Expansion {
  readonly format: SourceFormat;
  readonly diagnostics: readonly Diagnostic[];
  /** Empty unless the text is `.pop`. */
  readonly statements: readonly Statement[];
}

export function formatOf(text: string): SourceFormat {
  const first = /\S/.exec(text.replace(/^\ufeff/, ''))?.[0];
  if (first === '{' || first === '[') return 'json';
  if (first === '<') return 'pnml';
  // JSON under a comment or a code fence is not valid, but its own reader can best say why.
  if (/^(?:\s*(?:```|\/\/|#)[^\n]*\n)+\s*\{/.test(text.slice(0, 4096))) return 'json';
  const head = text.slice(0, 4096).replace(/\/\/.*|\/\*[^]*?\*\//g, ' ');
  if (/^\s*population\s+protocol\b[^{]*\{/i.test(head)) return 'peregrine';
  // Outside comments and quotes .pop has no semicolons, and a list of names has no keyword in front.
  const lists = text.split(';', 3);
  const keyword = /^\s*(protocol|model|param|states|messages|true|input|predicate|assume)\s+[^\s,;]/im;
  return lists.length === 3 &&
    !/[#"]|->/.test(lists[0]) &&
    !keyword.test(lists[0].replace(/\s+/g, (space) => (space.includes('\n') ? '\n' : ' ')))
    ? 'reilich'
    : 'pop';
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

const READERS = { json: readJsonProtocol, peregrine: readPeregrine, reilich: readReilich, pnml: readPnml };

export function read(text: string, overrides: Parameters = new Map()): Reading {
  const reporter = new Reporter(text);
  const format = formatOf(text);
  if (format === 'pop') {
    const statements = parse(text, reporter);
    warnOfImportNotes(text, reporter);
    return { format, statements, ...expand(statements, reporter, overrides), diagnostics: reporter.diagnostics };
  }
  for (const name of overrides.keys()) {
    reporter.error(START, 'undeclared', `This protocol has no parameter ${name}.`, 'Only .pop files have parameters.');
  }
  const protocol = reporter.attempt(() => READERS[format](text, reporter));
  return {
    format,
    protocol,
    statements: [],
    parameters: new Map(),
    ruleOrigins: [],
    diagnostics: reporter.diagnostics,
  };
}

export interface LoadOptions {
  readonly parameters?: Parameters;
  /** Replaces the predicate of the text. */
  readonly predicate?: string;
  /** Replaces the assumption of the text. */
  readonly assumption?: string;
  /** Replaces the states of output 1: names with commas between. */
  readonly trueStates?: string;
}

export interface Loaded extends Reading {
  readonly protocol: Protocol;
  /** Warnings about the options, which have no place in the text. */
  readonly optionWarnings: readonly string[];
}

/** Like `read`, for callers that cannot go on without the protocol. */
export function load(text: string, options: LoadOptions = {}): Loaded {
  const reading = read(text, options.parameters);
  const { protocol, diagnostics, parameters } = reading;
  if (!protocol) throw refusalOf('protocol', diagnostics);
  const optionWarnings: string[] = [];
  const symbols = new Set(symbolsOf(protocol));
  const formula = (given?: string): Formula | undefined =>
    given === undefined ? undefined : readPredicate(given, symbols, parameters);
  const [predicate, precondition] = [formula(options.predicate), formula(options.assumption)];
  const trueStates = options.trueStates === undefined ? protocol.trueStates : readStates(options.trueStates, protocol);
  const answered = ({ hint }: Diagnostic): boolean => options.trueStates !== undefined && !!hint?.includes('--true');
  return {
    ...reading,
    protocol: { ...protocol, trueStates, ...(predicate && { predicate }), ...(precondition && { precondition }) },
    diagnostics: diagnostics.filter((diagnostic) => !answered(diagnostic)),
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
  return load(source, { parameters: new Map(parameter ? [[parameter.parameter, BigInt(parameter.value)]] : []) });
}

export function protocolOf(subject: Subject): Protocol {
  return loadSubject(subject).protocol;
}
