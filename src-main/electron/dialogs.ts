/** The native dialogs for files. Unlike a page's file input they need no user activation, so a menu can open them. */
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileStem } from '../../src-shared/basics/file-names.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { HandedFile } from '../../src-shared/desktop.ts';
import { fileContent } from '../../src-shared/formats/csv.ts';
import { IMPORT_EXTENSIONS } from '../../src-shared/formats/export-formats.ts';
import { handOver, writeFile } from '../files.ts';
import { isPopFile } from '../linking/linked-files.ts';
import type { Workbench } from '../workbench.ts';

const POP_FILES: FileFilter = { name: 'Dunlin text', extensions: ['pop'] };
/** A format is told from the content, so any file may be chosen. */
const READABLE: FileFilter[] = [
  { name: 'Protocols', extensions: IMPORT_EXTENSIONS },
  { name: 'All files', extensions: ['*'] },
];

export class FileDialogs {
  /** The project that the page shows. Dialogs start beside its file. */
  projectId = 0;
  readonly #workbench: Workbench;
  /** Electron would start in Downloads every time. */
  #lastFolder?: string;

  constructor(workbench: Workbench) {
    this.#workbench = workbench;
  }

  async open(window: BrowserWindow): Promise<void> {
    this.#workbench.files.open(await this.#askForFiles(window, 'Open', true));
  }

  async choose(window: BrowserWindow, multiple: boolean): Promise<HandedFile[]> {
    return Promise.all((await this.#askForFiles(window, 'Import', multiple)).map(handOver));
  }

  async save(window: BrowserWindow, name: unknown, content: unknown): Promise<string | undefined> {
    if (typeof content !== 'string' && !(content instanceof Uint8Array)) return 'This is neither text nor bytes.';
    const path = await this.#askWhere(window, 'Export', basename(String(name)));
    try {
      if (path) writeFile(path, fileContent(String(name), content));
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  async saveAs(window: BrowserWindow, projectId: number): Promise<string | undefined> {
    const { files } = this.#workbench;
    try {
      const { name } = await this.#workbench.getProject(projectId);
      const proposal = basename(files.pathOf(projectId) ?? `${fileStem(name)}.pop`);
      const chosen = await this.#askWhere(window, 'Save as', proposal, [POP_FILES]);
      if (!chosen) return undefined;
      // Not every system adds the extension, and then it has not asked about replacing that file either.
      const path = isPopFile(chosen) ? chosen : `${chosen}.pop`;
      if (path !== chosen && existsSync(path))
        return `${basename(path)} is there already, and was not replaced. To replace it, choose it by its full name.`;
      await files.saveAs(projectId, path);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  #folder(): string {
    const linked = this.#workbench.files.pathOf(this.projectId);
    return (
      [linked && dirname(linked), this.#lastFolder].find((path) => path && existsSync(path)) ?? app.getPath('documents')
    );
  }

  async #askForFiles(window: BrowserWindow, title: string, multiple: boolean): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      defaultPath: this.#folder(),
      filters: READABLE,
      properties: multiple ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    if (filePaths.length > 0) this.#lastFolder = dirname(filePaths[0]);
    return filePaths;
  }

  async #askWhere(
    window: BrowserWindow,
    title: string,
    name: string,
    filters?: FileFilter[],
  ): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: join(this.#folder(), name),
      filters,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return undefined;
    this.#lastFolder = dirname(filePath);
    return filePath;
  }
}
