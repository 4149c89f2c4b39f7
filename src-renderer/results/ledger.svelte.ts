/** All the results of the open project, kept up to date from the main process's events. */
import { aboutWords } from '../../src-shared/answers/about.ts';
import { isResult, type Attachment, type Revision, type Run, type WorkbenchEvent } from '../../src-shared/api.ts';
import { unique } from '../../src-shared/basics/collections.ts';
import { aboutRun, isOpen } from '../../src-shared/results/outcome.ts';
import { gridOf, rangeWords, type Grid, type Point } from '../../src-shared/results/sweep-figures.ts';
import { api, onEvent } from '../state/host.ts';
import type { OpenProject } from '../state/project.svelte.ts';
import { attachmentEntry, runEntry, type Entry } from './entries.ts';
import { Feed } from './feed.svelte.ts';

export interface Sweep extends Pick<Run, 'revision' | 'question' | 'createdAt'> {
  readonly id: number;
  readonly runs: readonly Run[];
  readonly grid: Grid<Run & Point>;
}

/** Runs may end by the hundred each second. Their news is taken in together, this often. */
const BEAT = 100;

const stageOf = (run: Run): number =>
  run.status === 'queued' ? 0 : isOpen(run) ? 1 : run.status === 'interrupted' ? 2 : 3;

export class Ledger {
  readonly #runs: Feed<Run[]>;
  readonly #revisions: Feed<Revision[]>;
  readonly #attachments: Feed<Attachment[]>;
  /** Events and replies travel apart, so either may be the later news of a run. */
  #heard = $state.raw<Partial<Record<number, Run>>>({});
  #arriving: Run[] = [];

  /** The newest first. */
  readonly runs: readonly Run[] = $derived.by(() =>
    (this.#runs.value ?? []).map((run) => {
      const heard = this.#heard[run.id];
      return heard && stageOf(heard) > stageOf(run) ? heard : run;
    }),
  );
  readonly entries: readonly Entry[] = $derived.by(() => [
    ...this.runs.map(runEntry),
    ...this.attachments.filter(isResult).map(attachmentEntry),
  ]);
  readonly present = $derived.by(() => this.revisions.find(({ present }) => present)?.number);
  /** The newest first. */
  readonly sweeps: readonly Sweep[] = $derived.by(() => {
    const swept = this.runs.filter((run): run is Run & Point => run.sweep !== undefined).reverse();
    return [...Map.groupBy(swept, ({ sweep }) => sweep.id)]
      .map(([id, runs]) => {
        const { revision, question, createdAt } = runs[0];
        return { id, revision, question, createdAt, runs, grid: gridOf(runs) };
      })
      .sort((a, b) => b.id - a.id);
  });

  /** The runs of sweeps for which another attempt at the same values stands. */
  readonly superseded: ReadonlySet<number> = $derived.by(() => {
    const others = ({ runs, grid }: Sweep): Run[] =>
      runs.filter((run) => grid.at(run.sweep!.value, run.sweep!.second?.value) !== run);
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- It is made anew, and never changed.
    return new Set(this.sweeps.flatMap(others).map(({ id }) => id));
  });

  /** Call it while a component is made. */
  constructor(project: OpenProject, active: () => boolean) {
    const wanted = (): boolean => active() && project.id !== 0;
    this.#runs = new Feed(wanted, () => api.listRuns(project.id));
    this.#revisions = new Feed(wanted, () => api.listRevisions(project.id));
    this.#attachments = new Feed(wanted, () => api.listAttachments(project.id));
    $effect(() => {
      // A conflict moves the open text to another project.
      const { id } = project;
      this.reload();
      return onEvent((event) => {
        if (event.kind === 'run' ? event.run.projectId === id : 'projectId' in event && event.projectId === id)
          this.#hear(event);
      });
    });
  }

  /** The oldest first. */
  get revisions(): readonly Revision[] {
    return this.#revisions.value ?? [];
  }

  /** The oldest first. */
  get attachments(): readonly Attachment[] {
    return this.#attachments.value ?? [];
  }

  get loaded(): boolean {
    return [this.#runs, this.#revisions, this.#attachments].every(({ value }) => value !== undefined);
  }

  get error(): string | undefined {
    return this.#runs.error ?? this.#revisions.error ?? this.#attachments.error;
  }

  reload(): void {
    for (const feed of [this.#runs, this.#revisions, this.#attachments]) feed.outdate();
  }

  #hear(event: WorkbenchEvent): void {
    if (event.kind === 'results') {
      this.#runs.outdate();
      this.#revisions.outdate();
    } else if (event.kind === 'project' && event.change !== 'positions') {
      this.#revisions.outdate();
      this.#attachments.outdate();
    } else if (event.kind === 'run') {
      const { source: _source, result: _result, ...run } = event.run;
      if (run.status === 'done' && !run.sweep) this.#revisions.outdate();
      if (this.#arriving.push(run) === 1) setTimeout(() => this.#takeIn(), BEAT);
    }
  }

  #takeIn(): void {
    this.#heard = { ...this.#heard, ...Object.fromEntries(this.#arriving.splice(0).map((run) => [run.id, run])) };
  }
}

export function sweepTitle({ id, grid, question }: Sweep): string {
  const settings = unique(
    grid.points.flatMap(({ outline }) => (outline?.model ? aboutWords(aboutRun({ outline })).setting : [])),
  );
  const setting = settings.length > 1 ? 'in the setting of each text' : settings.at(0);
  const { scope } = aboutWords(aboutRun({ question, outline: grid.points[0].outline }));
  return `Sweep ${id}: ${rangeWords(grid)}; ${scope}${setting ? `, ${setting}` : ''}`;
}
