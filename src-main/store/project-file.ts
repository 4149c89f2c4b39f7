/** One project as a single file: its text, layout, revisions, results and attachments. */
import type { AttachmentContent, Project, ProjectText, RunDetail } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import { PROJECT_FORMAT } from '../../src-shared/formats/reading.ts';
import type { Attachments } from './attachments.ts';
import type { Projects } from './projects.ts';
import type { Runs } from './runs.ts';

export interface ProjectFile extends ProjectText {
  readonly format: typeof PROJECT_FORMAT;
  readonly positions: Positions;
  /** Revision n is entry n − 1. */
  readonly revisions: readonly string[];
  readonly runs: readonly (Pick<
    RunDetail,
    'revision' | 'question' | 'createdAt' | 'status' | 'sweep' | 'result' | 'error'
  > & { readonly imported?: boolean })[];
  readonly attachments: readonly AttachmentContent[];
}

export function packProject(id: number, projects: Projects, runs: Runs, attachments: Attachments): ProjectFile {
  const { name, source, notes, positions } = projects.get(id);
  const revisions: string[] = [];
  const details = runs
    .list(id)
    .toReversed()
    .map((run) => {
      const { revision, question, createdAt, status, sweep, result, error, imported, source: text } = runs.get(run.id);
      revisions[revision - 1] = text;
      return { revision, question, createdAt, status, sweep, result, error, imported };
    });
  return {
    format: PROJECT_FORMAT,
    name,
    source,
    notes,
    positions,
    revisions: Array.from(revisions, (text) => text ?? ''),
    runs: details,
    attachments: attachments.list(id).map((each) => attachments.get(each.id)),
  };
}

/** Call it in a transaction. Results from a file are marked as such: nothing vouches for them. */
export function unpackProject(
  file: ProjectFile,
  fromOutside: boolean,
  projects: Projects,
  runs: Runs,
  attachments: Attachments,
): Project {
  const project = projects.create(file, file.positions);
  for (const { status, result, error, ...run } of file.runs) {
    const source = file.revisions.at(run.revision - 1);
    if (source === undefined)
      throw new Refusal(`A result belongs to revision ${run.revision}, which the project file does not have.`);
    const id = runs.add({
      ...run,
      projectId: project.id,
      revision: runs.revision(project.id, source),
      createdAt: Math.round(run.createdAt),
      imported: fromOutside || run.imported === true,
    });
    runs.update(id, {
      status: status === 'failed' || (status === 'done' && result) ? status : 'interrupted',
      result,
      error,
    });
  }
  for (const attachment of file.attachments)
    attachments.add(project.id, { ...attachment, imported: fromOutside || attachment.imported === true });
  return project;
}
