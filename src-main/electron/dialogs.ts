/** The native dialogs for files. Unlike a page's file input they need no user activation, so a menu can open them. */
import { app, dialog, type BrowserWindow } from 'electron';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { HandedFile } from '../../src-shared/desktop.ts';
import { handOver, writeFile } from '../files.ts';

/** Electron would start in Downloads every time. */
let lastFolder: string | undefined;

export async function chooseFiles(window: BrowserWindow, multiple: boolean): Promise<HandedFile[]> {
  // No filter, since a format is told from the content.
  const { filePaths } = await dialog.showOpenDialog(window, {
    defaultPath: lastFolder,
    properties: multiple ? ['openFile', 'multiSelections'] : ['openFile'],
  });
  if (filePaths.length > 0) lastFolder = dirname(filePaths[0]);
  return Promise.all(filePaths.map(handOver));
}

export async function saveFile(window: BrowserWindow, name: unknown, content: unknown): Promise<string | undefined> {
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) return 'This is neither text nor bytes.';
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(lastFolder ?? app.getPath('downloads'), basename(String(name))),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled || !filePath) return undefined;
  lastFolder = dirname(filePath);
  try {
    writeFile(filePath, content);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
