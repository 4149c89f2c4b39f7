/** One project as a single file: its text, layout, revisions, results and attachments. */
import type { AttachmentContent, Project, ProjectText, RunDetail } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import { formatFor, type PROJECT_FORMATS } from './project-formats.ts';
import type { Store } from './store.ts';

export interface ProjectFile extends ProjectText {
  readonly format: (typeof PROJECT_FORMATS)[number];
  readonly positions: Positions;
  /** Revision n is entry n − 1. One that has no result left is empty. */
  readonly revisions: readonly string[];
  /** By number, the revisions that were not edited from the one before them, with the one that they were, or 0. */
  readonly parents?: Readonly<Record<string, number>>;
  /** The revision that the text was edited from, if that is not the last. */
  readonly base?: number;
  readonly runs: readonly (Pick<
    RunDetail,
    'revision' | 'question' | 'createdAt' | 'status' | 'sweep' | 'result' | 'error'
  > & { readonly imported?: boolean })[];
  readonly attachments: readonly AttachmentContent[];
}

export function packProject(id: number, store: Store): ProjectFile {
  const { name, source, notes, positions } = store.projects.get(id);
  const revisions: string[] = [];
  const { rows, base } = store.revisions.list(id);
  for (const revision of rows) revisions[revision.number - 1] = revision.source;
  const branches = rows.filter(({ parent }, at) => parent !== rows[at - 1]?.number);
  const runs = store.runs
    .list(id)
    .toReversed()
    .map((run) => {
      const { revision, question, createdAt, status, sweep, result, error, imported } = store.runs.get(run.id);
      return { revision, question, createdAt, status, sweep, result, error, imported };
    });
  const attachments = store.attachments.list(id).map((each) => store.attachments.get(each.id));
  return {
    format: formatFor(runs, attachments),
    name,
    source,
    notes,
    positions,
    revisions: Array.from(revisions, (text) => text ?? ''),
    ...(branches.length > 0 && {
      parents: Object.fromEntries(branches.map(({ number, parent }) => [number, parent ?? 0])),
    }),
    ...(base !== rows.at(-1)?.number && { base: base ?? 0 }),
    runs,
    attachments,
  };
}

/** Call it in a transaction. Results from a file are marked as such: nothing vouches for them. */
export function unpackProject(file: ProjectFile, fromOutside: boolean, store: Store): Project {
  const project = store.projects.create(file, file.positions);
  const used = new Set(file.runs.map(({ revision }) => revision));
  const numbers = new Map<string, number>();
  let previous: number | undefined;
  file.revisions.forEach((source, index) => {
    if (numbers.has(source) || !(source || used.has(index + 1))) return;
    numbers.set(source, index + 1);
    store.revisions.adopt(project.id, index + 1, source, file.parents?.[index + 1] ?? previous);
    previous = index + 1;
  });
  for (const { status, result, error, ...run } of file.runs) {
    const source = file.revisions.at(run.revision - 1);
    if (source === undefined)
      throw new Refusal(`A result belongs to revision ${run.revision}, which the project file does not have.`);
    const id = store.runs.add({
      ...run,
      projectId: project.id,
      revision: numbers.get(source)!,
      createdAt: Math.round(run.createdAt),
      imported: fromOutside || run.imported === true,
    });
    store.runs.update(
      id,
      status === 'done' && result
        ? { status, result }
        : { status: status === 'failed' ? status : 'interrupted', error },
    );
  }
  for (const attachment of file.attachments)
    store.attachments.add(project.id, { ...attachment, imported: fromOutside || attachment.imported === true });
  const base = numbers.get(file.source) ?? file.base;
  if (base !== undefined) store.revisions.setBase(project.id, base);
  return project;
}
