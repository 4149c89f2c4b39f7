/** Reads a protocol in any format that Dunlin knows. The format is told from the content. */
import { readPredicate } from '../language/arguments.ts';
import { Reporter, START, type Diagnostic } from '../language/diagnostic.ts';
import { expand, type Expansion, type Parameters } from '../language/expansion.ts';
import { parse } from '../language/parser.ts';
import type { Statement } from '../language/syntax.ts';
import { symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { Refusal } from '../refusal.ts';
import { counted } from '../wording.ts';
import { readDunlinJson } from './dunlin-json.ts';
import { parseJson } from './json-document.ts';

export type SourceFormat = 'pop' | 'json';

export interface Reading extends Expansion {
  readonly format: SourceFormat;
  readonly diagnostics: readonly Diagnostic[];
  /** Empty unless the text is `.pop`. */
  readonly statements: readonly Statement[];
}

export function formatOf(text: string): SourceFormat {
  return /^\s*[{[]/.test(text) ? 'json' : 'pop';
}

export function read(text: string, overrides: Parameters = new Map()): Reading {
  const reporter = new Reporter(text);
  const format = formatOf(text);
  if (format === 'pop') {
    const statements = parse(text, reporter);
    return { format, statements, ...expand(statements, reporter, overrides), diagnostics: reporter.diagnostics };
  }
  for (const name of overrides.keys()) {
    reporter.error(START, 'undeclared', `This protocol has no parameter ${name}.`, 'Only .pop files have parameters.');
  }
  const protocol = reporter.attempt(() => readDunlinJson(parseJson(text, reporter), reporter));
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
}

/** Like `read`, for callers that cannot go on without the protocol. */
export function load(text: string, options: LoadOptions = {}): Reading & { readonly protocol: Protocol } {
  const reading = read(text, options.parameters);
  const { protocol, diagnostics, parameters } = reading;
  if (!protocol) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const first = `line ${errors[0].line}: ${errors[0].message}`;
    throw new Refusal(
      `The protocol has ${counted(errors.length, 'error')}${errors.length > 1 ? ', the first' : ''} in ${first}`,
      diagnostics,
    );
  }
  if (options.predicate === undefined) return { ...reading, protocol };
  const predicate = readPredicate(options.predicate, new Set(symbolsOf(protocol)), parameters);
  return { ...reading, protocol: { ...protocol, predicate } };
}
