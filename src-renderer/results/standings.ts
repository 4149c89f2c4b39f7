/** Where a project stands, in the words of the overview. A stale verdict is never worded as a present one. */
import type { ProjectOverview, Run } from '../../src-shared/api.ts';
import type { Cell } from '../../src-shared/formats/csv.ts';
import { outlineWords, scopeWords, type RunState } from '../../src-shared/results/outcome.ts';

export const STATES = ['correct', 'incorrect', 'unknown', 'stale', 'unverified', 'invalid', 'in the queue'] as const;
export type State = (typeof STATES)[number];

export interface Standing extends Pick<ProjectOverview, 'id' | 'name' | 'updatedAt' | 'open'> {
  readonly model?: string;
  readonly states?: number;
  readonly messages?: number;
  readonly rules?: number;
  readonly claim: string;
  readonly state: State;
  readonly mark?: RunState | 'stale';
  readonly word: string;
  readonly detail: string;
  /** The run whose verdict is the one shown. */
  readonly current?: Run;
  /** Its text can be verified, and has not been. */
  readonly due: boolean;
}

function stateOf({
  outline,
  best,
  open,
}: ProjectOverview): Pick<Standing, 'state' | 'mark' | 'word' | 'detail' | 'current'> {
  const was = best
    ? `${best.stale ? `revision ${best.revision} was` : 'so far'} ${best.verdict} ${scopeWords(best)}`
    : '';
  if (open.length > 0) {
    const mark = open.some(({ status }) => status === 'running') ? 'running' : 'queued';
    return { state: 'in the queue', mark, word: mark, detail: was };
  }
  if (best && !best.stale)
    return { state: best.verdict!, mark: best.verdict, word: best.verdict!, detail: scopeWords(best), current: best };
  if (outline?.problem !== undefined)
    return { state: 'invalid', mark: 'failed', word: 'invalid', detail: outline.problem };
  if (!best) return { state: 'unverified', word: 'unverified', detail: '' };
  return { state: 'stale', mark: 'stale', word: 'stale', detail: was };
}

export function standingOf(project: ProjectOverview): Standing {
  const { id, name, updatedAt, open, outline } = project;
  const { model, states, messages, rules } = outline ?? {};
  const standing = stateOf(project);
  const due = standing.state === 'stale' || standing.state === 'unverified';
  return {
    id,
    name,
    updatedAt,
    open,
    model,
    states,
    messages,
    rules,
    claim: outlineWords(outline),
    ...standing,
    due,
  };
}

export function exportStandings(rows: readonly Standing[]): Cell[][] {
  return [
    ['Project', 'Model', 'States', 'Messages', 'Rules', 'Predicate', 'Verdict', 'Detail', 'Imported', 'Changed'],
    ...rows.map(({ name, model, states, messages, rules, claim, word, detail, current, updatedAt }) => [
      ...[name, model, states, messages, rules, claim, word, detail],
      current?.imported,
      new Date(updatedAt).toISOString(),
    ]),
  ];
}
