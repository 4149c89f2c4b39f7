/** A row of the list of results: a run, or the answer of another analysis. */
import { ANALYSES } from '../../src-shared/analyses/table.ts';
import { aboutWords } from '../../src-shared/answers/about.ts';
import { METHOD_NAMES } from '../../src-shared/answers/summary.ts';
import type { Attachment, AttachmentKind, ResultIds, ResultKind, Run } from '../../src-shared/api.ts';
import {
  aboutRun,
  claimWords,
  outcomeOf,
  outlineWords,
  parameterWords,
  remarkWords,
} from '../../src-shared/results/outcome.ts';

/** Exports have these words, so they stay. The answers of any later analysis go by its title. */
const RELEASED_KINDS: Partial<Record<AttachmentKind, string>> = {
  simulation: 'simulation',
  expectation: 'exact result',
  speed: 'speed bound',
  repairs: 'repairs',
  inference: 'inference',
};

export function kindWords({ kind, analysis }: Attachment): string {
  const declared = analysis !== undefined && Object.hasOwn(ANALYSES, analysis);
  return RELEASED_KINDS[kind] ?? (declared ? ANALYSES[analysis].title.toLowerCase() : kind);
}

export interface Entry {
  readonly key: string;
  readonly id: number;
  readonly run?: Run;
  readonly attachment?: Attachment & { readonly kind: ResultKind };
  readonly createdAt?: number;
  readonly revision?: number;
  readonly imported: boolean;
  /** The verdict or state of a run, or the kind of any other result. */
  readonly result: string;
  readonly question: string;
  readonly parameters: string;
  readonly claim: string;
  /** The failing input, the cause of a failure, or the answer of another analysis. */
  readonly remark: string;
}

const entries = new WeakMap<Run, Entry>();

export function runEntry(run: Run): Entry {
  if (!entries.has(run)) {
    const { scope, setting } = aboutWords(aboutRun(run));
    entries.set(run, {
      key: `run ${run.id}`,
      id: run.id,
      run,
      createdAt: run.createdAt,
      revision: run.revision,
      imported: run.imported,
      result: outcomeOf(run),
      question: [scope, setting].filter(Boolean).join(', '),
      parameters: parameterWords(run),
      claim: run.ofFamily ? claimWords(aboutRun(run)) : outlineWords(run.outline),
      remark: remarkWords(run),
    });
  }
  return entries.get(run)!;
}

export function attachmentEntry(attachment: NonNullable<Entry['attachment']>): Entry {
  const { id, name, summary = '', about, unfinished, createdAt, revision, imported = false } = attachment;
  const { conditions = '', parameters = '' } = about ? aboutWords(about) : {};
  const words = {
    result: kindWords(attachment),
    question: conditions ? `${name}, ${conditions}` : name,
    parameters,
    claim: about ? claimWords(about) : '',
    remark: unfinished ? `Unfinished. ${summary}` : summary,
  };
  return { key: `attachment ${id}`, id, attachment, createdAt, revision, imported, ...words };
}

export function idsOf(chosen: readonly Entry[]): ResultIds {
  return {
    runs: chosen.flatMap(({ run }) => run?.id ?? []),
    attachments: chosen.flatMap(({ attachment }) => attachment?.id ?? []),
  };
}

const searchTexts = new WeakMap<Entry, string>();

/** Spaces around signs do not count, so that "c=3" finds "c = 3". */
const plain = (text: string): string => text.toLowerCase().replace(/\s*([=<>!%*+]+)\s*/g, '$1');

/** A word matches from its start, so that "correct" does not find "incorrect", and a number only as a whole. */
export function matcher(filter: string): (text: string) => boolean {
  const words = plain(filter)
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => {
      const literal = word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
      return new RegExp(
        `${/^[\p{L}\d]/u.test(word) ? '(?<![\\p{L}\\d])' : ''}${literal}${/\d$/.test(word) ? '(?!\\d)' : ''}`,
        'u',
      );
    });
  return (text) => words.every((word) => word.test(text));
}

export function searchable(...parts: readonly (string | false | undefined)[]): string {
  return parts.map((part) => plain(part || '')).join(' ');
}

export function searchText(entry: Entry, stale: boolean): string {
  if (!searchTexts.has(entry)) {
    const { result, question, parameters, claim, remark, imported, run } = entry;
    const more = [run?.method && METHOD_NAMES[run.method], run?.sweep && 'sweep', run?.warnings && 'warning'];
    searchTexts.set(entry, searchable(result, question, parameters, claim, remark, imported && 'imported', ...more));
  }
  return searchTexts.get(entry)! + (stale ? ' stale' : '');
}
