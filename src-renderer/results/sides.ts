/** One side of a comparison. Everything on it is about `text`, which has the values of a sweep written in. */
import { aboutWords } from '../../src-shared/answers/about.ts';
import { describeQuestion, METHOD_NAMES } from '../../src-shared/answers/summary.ts';
import type { Verification } from '../../src-shared/answers/verification.ts';
import type { Run } from '../../src-shared/api.ts';
import { grouped } from '../../src-shared/basics/wording.ts';
import { aboutRun, parameterWords, verdictWords } from '../../src-shared/results/outcome.ts';
import type { Outline } from '../../src-shared/results/outline.ts';
import { MEASURES } from '../../src-shared/results/sweep-figures.ts';
import { textOf } from '../../src-shared/results/sweep.ts';
import { evaluate } from '../state/evaluation.ts';
import { api } from '../state/host.ts';
import { revisionTitle, type Desk, type Side } from './desk.svelte.ts';

export interface Compared {
  readonly title: string;
  readonly text: string;
  readonly revision?: number;
  readonly run?: Run;
  readonly result?: Verification;
  readonly outline: Outline;
}

/** What to fetch for a side. It changes exactly when the side must be fetched again. */
export interface Wanted {
  readonly run?: Pick<Run, 'id' | 'status'>;
  readonly revision?: number;
  readonly text?: string;
}

/** Nothing if the side has been deleted. */
export function wantedFor(side: Side, { ledger, session }: Desk): Wanted | undefined {
  if (side === 'present' && ledger.present === undefined) return { text: session.project.source };
  const number = side === 'present' ? ledger.present : Number(side.split(' ')[1]);
  const revision = side.startsWith('run') ? undefined : ledger.revisions.find((each) => each.number === number);
  const run = side.startsWith('run') ? ledger.runs.find(({ id }) => id === number) : revision?.best;
  return run ? { run: { id: run.id, status: run.status } } : revision && { revision: revision.number };
}

export async function fetchSide(projectId: number, wanted: Wanted, signal: AbortSignal): Promise<Compared> {
  const detail = wanted.run && (await api.getRun(wanted.run.id));
  const revision = detail?.revision ?? wanted.revision;
  const source = detail?.source ?? wanted.text ?? (await api.getRevision(projectId, revision!));
  const text = textOf({ source, parameter: detail?.sweep });
  return {
    title: revision === undefined ? 'Present text' : revisionTitle(revision, detail?.sweep),
    text,
    revision,
    run: detail,
    result: detail?.result,
    outline: detail?.outline ?? (await evaluate('outline', [{ source: text }], signal)),
  };
}

type Figure = (side: Compared) => string | number | undefined | false;

const ABOUT_TEXT: Record<string, Figure> = {
  Predicate: ({ outline }) => outline.predicate,
  Answers: ({ outline }) => outline.answers?.map(({ output, condition }) => `${output} if ${condition}`).join('; '),
  Assumption: ({ outline }) => outline.precondition,
  Setting: ({ outline }) => aboutWords({ ...aboutRun({ outline }), precondition: undefined }).conditions,
  Parameters: ({ outline, run }) => parameterWords({ outline, sweep: run?.sweep }),
  Model: ({ outline }) => outline.model,
  States: ({ outline }) => outline.states,
  Messages: ({ outline }) => outline.messages || undefined,
  Rules: ({ outline }) => outline.rules,
};

const ABOUT_RUN: Record<string, Figure> = {
  Question: ({ run }) => run && describeQuestion(run.question),
  'Failing agents': ({ run }) => run && (run.question.scope === 'input' ? undefined : MEASURES.failing.text(run)),
  Method: ({ run }) => run?.method && METHOD_NAMES[run.method],
  Stages: ({ result }) => result?.proof?.stages.length,
  Configurations: ({ result }) => result?.configurations,
  Time: ({ run }) => run && MEASURES.time.text(run),
  Memory: ({ run }) => run && MEASURES.memory.text(run),
};

export interface FigureRow {
  readonly title: string;
  readonly cells: readonly string[];
  /** The texts differ in it. Two runs differ in their costs anyway. */
  readonly differs: boolean;
}

export function figureRows(sides: readonly Compared[]): FigureRow[] {
  return Object.entries({ ...ABOUT_TEXT, ...ABOUT_RUN }).flatMap(([title, figure]) => {
    const cells = sides.map(figure).map((value) => (typeof value === 'number' ? grouped(value) : value || ''));
    const differs = cells[0] !== cells[1] && (title in ABOUT_TEXT || (title === 'Question' && cells.every(Boolean)));
    return cells.some(Boolean) ? { title, cells, differs } : [];
  });
}

export function verdictOf({ run }: Compared): string {
  return run ? verdictWords(run) : 'not verified';
}
