/** Diagnostics and verdicts in the terms of the language server protocol. */
import { DiagnosticSeverity, DiagnosticTag, Range, type Diagnostic as Finding } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { checkHeadline, headline, predicateHeadline } from '../../src-shared/answers/summary.ts';
import { jointVerdict, type Verification } from '../../src-shared/answers/verification.ts';
import type { Diagnostic, Span } from '../../src-shared/basics/diagnostic.ts';

const SOURCE = 'dunlin';
const VERDICT_SEVERITIES = {
  correct: DiagnosticSeverity.Information,
  unknown: DiagnosticSeverity.Warning,
  incorrect: DiagnosticSeverity.Error,
};

export function rangeOf(text: TextDocument, { from, to }: Span): Range {
  return Range.create(text.positionAt(from), text.positionAt(to));
}

/** `line` counts from 0. */
function wholeLine(text: TextDocument, line: number): Range {
  const content = text.getText(Range.create(line, 0, line + 1, 0));
  return Range.create(line, 0, line, content.trimEnd().length);
}

export function findingOf(text: TextDocument, diagnostic: Diagnostic): Finding {
  const { severity, code, message, hint } = diagnostic;
  return {
    source: SOURCE,
    code,
    range: rangeOf(text, diagnostic),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: hint ? `${message} ${hint}` : message,
    ...(code === 'unused' && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

/** Why there is no verdict, or not even a reading. */
export function troubleWith(text: TextDocument, message: string): Finding {
  return { source: SOURCE, range: wholeLine(text, 0), severity: DiagnosticSeverity.Warning, message };
}

/** The verdict on the predicate stands on its line, and that on the checks of a line on theirs. */
export function verdictFindings(text: TextDocument, predicate: Span | undefined, result: Verification): Finding[] {
  const finding = (range: Range, verdict: Verification['verdict'], message: string): Finding => ({
    source: SOURCE,
    code: 'verdict',
    range,
    severity: VERDICT_SEVERITIES[verdict],
    message,
  });
  const top = predicate ? rangeOf(text, predicate) : wholeLine(text, 0);
  const { checks, predicateVerdict } = result;
  if (!checks) return [finding(top, result.verdict, headline(result))];
  const lines = Map.groupBy(checks, ({ line = 1 }) => line);
  return [
    ...(predicateVerdict ? [finding(top, predicateVerdict, predicateHeadline(result)!)] : []),
    ...Array.from(lines, ([line, own]) => {
      const verdict = jointVerdict(own.map((check) => check.verdict));
      const message =
        own.length === 1
          ? checkHeadline(own[0], result)
          : headline({ ...result, verdict, checks: own, predicateVerdict: undefined });
      return finding(wholeLine(text, line - 1), verdict, message);
    }),
  ];
}
