/**
 * What an editor asks about a text, for the window's worker and the language server's alike. Each evaluates the text,
 * and takes and gives plain data.
 */
import type { Diagnostic, Span } from '../basics/diagnostic.ts';
import { Refusal } from '../basics/refusal.ts';
import { documentOf, familyAt, type Document } from '../language/editing/document.ts';
import { planEdit } from '../language/editing/edits.ts';
import { readAssignments } from '../language/evaluation/arguments.ts';
import { formatted } from '../language/services/formatting.ts';
import { hoverAt } from '../language/services/hover.ts';
import { definitionsAt, usesAt } from '../language/services/navigation.ts';
import { proposalsAt, type KnownNames } from '../language/services/proposals.ts';
import { remarksOf } from '../language/services/remarks.ts';
import { formatOf, read } from './reading.ts';

let lastDocument: Document | undefined;

/** Moving the cursor and selecting ask about the same text again and again. */
export function documentFor(source: string): Document {
  if (lastDocument?.source !== source) lastDocument = documentOf(source);
  return lastDocument;
}

export interface Linted {
  readonly diagnostics: readonly Diagnostic[];
  /** What completion needs of the last valid text. */
  readonly known?: { readonly names: KnownNames; readonly parameters: readonly string[] };
  /** Where a verdict belongs: the statement of the predicate, or of the first answer. */
  readonly predicate?: Span;
}

const spanOf = ({ from, to }: Span): Span => ({ from, to });

/** `values` are as in "c=5,d=2". */
function lint(source: string, values = ''): Linted {
  const reading = read(source, readAssignments(values, '--param'));
  const { protocol, diagnostics, parameters, statements } = reading;
  if (!protocol) return { diagnostics };
  const { states, messages, inputs, outputs } = protocol;
  const predicate = statements.find(({ kind }) => kind === 'predicate' || kind === 'answer');
  return {
    diagnostics: [...diagnostics, ...remarksOf({ ...reading, source, protocol })].sort((a, b) => a.from - b.from),
    known: { names: { states, messages, inputs, outputs }, parameters: [...parameters.keys()] },
    predicate: predicate && spanOf(predicate),
  };
}

export const EDITOR_REQUESTS = {
  lint,
  proposals: proposalsAt,
  format(source: string): string {
    if (formatOf(source) !== 'pop') throw new Refusal('Only .pop is laid out. To get that, use: dunlin convert');
    return formatted(source);
  },
  hover: (source: string, offset: number) => hoverAt(documentFor(source), offset),
  definitions: (source: string, offset: number) => definitionsAt(documentFor(source), offset).map(spanOf),
  uses: (source: string, offset: number) =>
    usesAt(documentFor(source), offset).map(({ from, to, declares }) => ({ from, to, declares })),
  renaming(source: string, offset: number, to: string) {
    const document = documentFor(source);
    const named = familyAt(document, offset);
    if (!named) throw new Refusal('There is no name here that can be changed.');
    if (to.trim() === named.base) return [];
    return planEdit(document, { kind: 'rename family', ...named, to: to.trim() });
  },
};
export type EditorRequests = typeof EDITOR_REQUESTS;
