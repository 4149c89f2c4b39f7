/** The columns of the list of results: how each is shown and sorted, when there is room for it, and the export. */
import { aboutWords, ALL_INPUTS } from '../../src-shared/answers/about.ts';
import { METHOD_NAMES } from '../../src-shared/answers/summary.ts';
import { sum } from '../../src-shared/basics/collections.ts';
import type { Cell } from '../../src-shared/formats/csv.ts';
import { printValuation } from '../../src-shared/language/evaluation/subject.ts';
import { aboutRun, checkWords, failingWords } from '../../src-shared/results/outcome.ts';
import { MEASURES } from '../../src-shared/results/sweep-figures.ts';
import type { Entry } from './entries.ts';
import { momentWords } from './times.ts';

export interface Column {
  readonly title: string;
  /** In pixels. What the table has to spare is shared by `grow`. */
  readonly width: number;
  readonly grow?: number;
  /** The narrowest table that has it. */
  readonly from?: number;
  readonly look?: 'figure' | 'mono' | 'muted';
  text(entry: Entry): string;
  /** What it is sorted by, if not its text. */
  value?(entry: Entry): number | undefined;
}

function figure(title: string, measure: keyof typeof MEASURES, width: number, from?: number): Column {
  const { text, value } = MEASURES[measure];
  return {
    title,
    width,
    from,
    look: 'figure',
    text: ({ run }) => (run ? text(run) : ''),
    value: ({ run }) => run && value(run),
  };
}

export const COLUMNS = {
  result: { title: 'Result', width: 124, text: ({ result }) => result },
  parameters: { title: 'Parameters', width: 96, grow: 1, look: 'mono', text: ({ parameters }) => parameters },
  question: { title: 'Question', width: 104, grow: 1, text: ({ question }) => question },
  claim: { title: 'Predicate', width: 110, grow: 3, look: 'mono', text: ({ claim }) => claim },
  states: figure('States', 'states', 62),
  rules: figure('Rules', 'rules', 62),
  remark: {
    title: 'Fails on',
    width: 110,
    grow: 3,
    look: 'mono',
    text: ({ remark }) => remark,
    value: ({ run }) => run && MEASURES.failing.value(run),
  },
  method: {
    title: 'Method',
    width: 148,
    from: 1350,
    look: 'muted',
    text: ({ run }) => (run?.method ? METHOD_NAMES[run.method] : ''),
  },
  time: figure('Time', 'time', 68, 800),
  memory: figure('Memory', 'memory', 78, 1250),
  revision: {
    title: 'Revision',
    width: 96,
    text: ({ revision }) => String(revision ?? ''),
    value: ({ revision }) => revision,
  },
  when: {
    title: 'When',
    width: 124,
    from: 960,
    look: 'muted',
    text: ({ createdAt }) => momentWords(createdAt),
    value: ({ createdAt }) => createdAt,
  },
} as const satisfies Record<string, Column>;
export type ColumnName = keyof typeof COLUMNS;

export interface Placed extends Column {
  readonly name: ColumnName;
}

export function columnsFor(room: number, omitted: readonly (ColumnName | false)[]): Placed[] {
  const columns = (Object.entries(COLUMNS) as [ColumnName, Column][])
    .filter(([name, { from = 0 }]) => room >= from && !omitted.includes(name))
    .map(([name, column]) => ({ name, ...column }));
  const spare = Math.max(0, room - sum(columns.map(({ width }) => width))) / sum(columns.map(({ grow = 0 }) => grow));
  return columns.map((column) => ({ ...column, width: column.width + Math.floor(spare * (column.grow ?? 0)) }));
}

export interface Order {
  readonly column: ColumnName;
  readonly sign: 1 | -1;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Rows without a value come last, either way. */
export function compareValues(a: string | number | undefined, b: string | number | undefined, sign: number): number {
  const [lacksA, lacksB] = [a, b].map((value) => Number(value === undefined || value === ''));
  if (lacksA || lacksB || a === b) return lacksA - lacksB;
  return sign * (typeof a === 'number' ? a - (b as number) : collator.compare(a!, b as string));
}

export function sorted(entries: readonly Entry[], { column, sign }: Order): Entry[] {
  const { text, value = text }: { text: Column['text']; value?: (entry: Entry) => string | number | undefined } =
    COLUMNS[column];
  return entries
    .map((entry) => ({ entry, key: value(entry) }))
    .sort((a, b) => compareValues(a.key, b.key, sign) || sign * (a.entry.id - b.entry.id))
    .map(({ entry }) => entry);
}

const EXPORTED: Record<string, (entry: Entry, stale: boolean) => Cell> = {
  When: ({ createdAt }) => createdAt && new Date(createdAt).toISOString(),
  Revision: ({ revision }) => revision,
  Question: ({ question, run }) => question + (run?.sweep ? `; ${printValuation(run.sweep)}` : ''),
  Verdict: ({ run, result }) => run && result,
  Method: COLUMNS.method.text,
  Milliseconds: ({ run }) => run?.cost?.milliseconds,
  Bytes: ({ run }) => run?.cost?.bytes,
  Scope: ({ run }) => run?.question.scope,
  Stale: (_, stale) => stale,
  Kind: ({ run, result }) => (run ? 'verification' : result),
  Predicate: ({ run, attachment }) => (run?.outline ?? attachment?.about)?.predicate,
  Assumption: ({ run, attachment }) => (run?.outline ?? attachment?.about)?.precondition,
  Parameters: ({ parameters }) => parameters,
  States: COLUMNS.states.value!,
  Rules: COLUMNS.rules.value!,
  'Failing input': ({ run }) => run && failingWords(run),
  Checks: ({ run }) => run && checkWords(run),
  Note: ({ run, remark }) => [run?.failingInput ? '' : remark, ...(run?.warnings ?? [])].filter(Boolean).join(' '),
  Imported: ({ imported }) => imported,
  Conditions: ({ run, attachment }) => aboutWords(run ? aboutRun(run) : (attachment?.about ?? ALL_INPUTS)).conditions,
};

export function exportRows(entries: readonly Entry[], present?: number): Cell[][] {
  const cells = Object.values(EXPORTED);
  return [
    Object.keys(EXPORTED),
    ...entries.map((entry) => cells.map((cell) => cell(entry, present === undefined || entry.revision !== present))),
  ];
}
