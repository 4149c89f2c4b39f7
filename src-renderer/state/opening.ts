/** Files that come to the window. A `.pop` file with a path opens its project, and any other is imported as a copy. */
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { isHistoryFile } from '../../src-shared/formats/history-json.ts';
import type { OpenedFile } from '../../src-shared/linked-files.ts';
import { chooseFiles, desktop, textOf } from '../ui/files.ts';
import { notices } from '../ui/notices.svelte.ts';
import { api } from './host.ts';
import { projects } from './projects.svelte.ts';

type Report = Parameters<typeof notices.show>;

let earlier = Promise.resolve();

/** A history opens in the project that is there. Gives what the user should know. */
async function openOne(file: OpenedFile): Promise<Report[]> {
  const { name } = file;
  if ('trouble' in file) return [[file.trouble, { trouble: true, passing: true }]];
  const notes = file.note ? [file.note] : [];
  if ('projectId' in file) await projects.open(file.projectId);
  else if (isHistoryFile(file.text)) {
    projects.session!.historyFile = { name, text: file.text };
    projects.session!.view.workspace = 'histories';
    return notes.map((note) => [`${name}: ${note}`]);
  } else notes.push(...(await projects.import(name, file.text)));
  projects.session!.view.workspace = 'design';
  const reports = notes.map((note): Report => [`${name}: ${note}`]);
  if ('projectId' in file) return reports;
  return [[`${name} was imported as a copy. Saving does not change that file.`, { passing: true }], ...reports];
}

/** The reports come last, and trouble last of all, since opening a project takes away the notices of the one before. */
function openAll(find: () => Promise<readonly OpenedFile[]>): Promise<void> {
  const work = async (): Promise<void> => {
    const reports: Report[] = [];
    for (const file of await find())
      reports.push(...(await openOne(file).catch((error: unknown) => openOne(failed(file, error)))));
    const isTrouble = ([, rest]: Report): number => Number(rest?.trouble === true);
    for (const report of reports.sort((a, b) => isTrouble(a) - isTrouble(b))) notices.show(...report);
  };
  return (earlier = earlier.then(() => notices.guard(work)));
}

function failed(file: { readonly name: string }, error: unknown): OpenedFile {
  const { name } = file;
  return { name, trouble: `${name} was not ${'projectId' in file ? 'opened' : 'imported'}. ${messageOf(error)}` };
}

async function read(file: File | OpenedFile): Promise<OpenedFile> {
  if (!(file instanceof File)) return file;
  return textOf(file).then(
    (text) => ({ name: file.name, text }),
    (error: unknown) => failed(file, error),
  );
}

/** Those that the system, the command line or a native dialog has asked for. */
export function takeOpenedFiles(): Promise<void> {
  return openAll(() => api.takeOpened());
}

export async function importChosenFiles(): Promise<void> {
  const troubles: OpenedFile[] = [];
  const files = await chooseFiles(true, (file) => troubles.push(file));
  return openAll(() => Promise.all([...files, ...troubles].map(read)));
}

export async function openDroppedFiles(files: readonly File[]): Promise<void> {
  const pathless = desktop ? (await desktop.drop(files)).map((at) => files[at]) : files;
  return openAll(() => Promise.all(pathless.map(read)));
}
