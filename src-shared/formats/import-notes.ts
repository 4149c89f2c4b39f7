/**
 * An imported file becomes `.pop` text, which would forget what the reader had to leave out. So each such warning
 * is written into the text as a comment, and is a warning again whenever the text is read, until it is deleted.
 */
import type { Diagnostic } from '../basics/diagnostic.ts';
import { unique } from '../basics/collections.ts';
import type { Reporter } from '../language/syntax/reporter.ts';

const MARK = '# On import: ';

export function importNotes(warnings: readonly Diagnostic[]): string {
  const lines = unique(warnings.map(({ message }) => `${MARK}${message.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')}\n`));
  return lines.length > 0 ? `${lines.join('')}\n` : '';
}

export function warnOfImportNotes(text: string, reporter: Reporter): void {
  for (const { 0: line, index } of text.matchAll(new RegExp(`^${MARK}.*`, 'gm'))) {
    const where = { from: index, to: index + line.length };
    reporter.warn(where, 'dropped', line.slice(2), 'Delete this comment once you have dealt with it.');
  }
}
