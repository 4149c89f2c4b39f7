/** The columns of the results table: how each is shown, and the plain value by which it is sorted and exported. */
import { describeQuestion, METHOD_NAMES } from '../../src-shared/answers/summary.ts';
import type { Run } from '../../src-shared/api.ts';
import { duration, megabytes } from '../../src-shared/basics/wording.ts';

export interface Column {
  readonly title: string;
  /** The heading in an export, where it differs. */
  readonly exported?: string;
  value(run: Run): string | number | undefined;
  text?(run: Run): string;
}

export const COLUMNS: readonly Column[] = [
  {
    title: 'When',
    value: ({ createdAt }) => new Date(createdAt).toISOString(),
    text: ({ createdAt }) =>
      new Date(createdAt).toLocaleString(undefined, {
        month: 'short',
        day: 'numeric',
        hour: '2-digit',
        minute: '2-digit',
        hour12: false,
      }),
  },
  { title: 'Revision', value: ({ revision }) => revision },
  {
    title: 'Question',
    value: ({ question, sweep }) => describeQuestion(question) + (sweep ? `; ${sweep.parameter} = ${sweep.value}` : ''),
  },
  { title: 'Verdict', value: ({ verdict, status }) => verdict ?? status },
  { title: 'Method', value: ({ method }) => method && METHOD_NAMES[method] },
  {
    title: 'Time',
    exported: 'Milliseconds',
    value: ({ cost }) => cost?.milliseconds,
    text: ({ cost }) => (cost ? duration(cost.milliseconds) : ''),
  },
  {
    title: 'Memory',
    exported: 'Bytes',
    value: ({ cost }) => cost?.bytes,
    text: ({ cost }) => (cost ? megabytes(cost.bytes) : ''),
  },
];

export function cellText(column: Column, run: Run): string {
  return column.text?.(run) ?? String(column.value(run) ?? '');
}

export function exportRows(runs: readonly Run[]): (string | number | boolean | undefined)[][] {
  return [
    [...COLUMNS.map(({ title, exported }) => exported ?? title), 'Scope', 'Stale'],
    ...runs.map((run) => [...COLUMNS.map((column) => column.value(run)), run.question.scope, run.stale]),
  ];
}
