/** The desktop host: one window, its menu, and IPC to the workbench. All behaviour lives below this folder. */
import { app, dialog, ipcMain, Menu, protocol, type BrowserWindow } from 'electron';
import { basename, resolve } from 'node:path';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { readText } from '../files.ts';
import { dataFolder } from '../locations.ts';
import { Workbench } from '../workbench.ts';
import { CALL, EVENT } from './channels.ts';
import { menuTemplate } from './menu.ts';
import { openWindow, ORIGIN, SCHEME, secureSession } from './window.ts';

const mac = process.platform === 'darwin';
const filesIn = (commandLine: readonly string[], folder: string): string[] =>
  commandLine.filter((part) => /\.pop$/i.test(part)).map((part) => resolve(folder, part));
let window: BrowserWindow | undefined;
let quitting = false;

function show(): void {
  if (!window || window.isDestroyed()) {
    window = openWindow((unsaved) => {
      if (quitting) app.quit();
      else unsaved.close();
      quitting = false;
    });
  } else {
    if (window.isMinimized()) window.restore();
    window.focus();
  }
}

function connect(workbench: Workbench): void {
  ipcMain.handle(CALL, async ({ senderFrame }, method: unknown, parameters: unknown) => {
    if (!window || senderFrame !== window.webContents.mainFrame || senderFrame.origin !== ORIGIN)
      throw new Error('This sender is not the workbench.');
    return JSON.stringify(await workbench.call(String(method), String(parameters)));
  });
  workbench.listen((event) => {
    if (window && !window.isDestroyed()) window.webContents.send(EVENT, JSON.stringify(event));
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(menuTemplate((command) => workbench.emit({ kind: 'command', command }), mac)),
  );
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workbench.close().finally(() => app.exit());
  });
}

/** An imported project becomes the open one, so a window that is still to load will show it too. */
async function importFiles(workbench: Workbench, paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    try {
      const { text, note } = await readText(path);
      const { project, warnings } = await workbench.importFile(basename(path), text);
      workbench.emit({ kind: 'open', projectId: project.id });
      // The window may still be loading, and would miss a notice.
      const detail = [note ?? [], warnings].flat().join('\n');
      if (detail) void dialog.showMessageBox({ type: 'warning', message: `Check ${basename(path)}`, detail });
    } catch (error) {
      dialog.showErrorBox(`Cannot open ${basename(path)}`, messageOf(error));
    }
  }
  show();
}

function run(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.enableSandbox();
  // No top-level await: the ready event waits for this module to finish loading.
  const ready = app.whenReady().then(() => {
    const workbench = new Workbench(dataFolder());
    secureSession();
    connect(workbench);
    return workbench;
  });
  const open = (paths: readonly string[]): void => {
    ready
      .then((workbench) => importFiles(workbench, paths))
      .catch((error: unknown) => {
        dialog.showErrorBox('Dunlin cannot start', messageOf(error));
        app.exit(2);
      });
  };
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.on('second-instance', (_event, commandLine, folder) => open(filesIn(commandLine, folder)));
  app.on('activate', () => open([]));
  app.on('before-quit', () => (quitting = true));
  app.on('window-all-closed', () => mac || app.quit());
  open(filesIn(process.argv, process.cwd()));
}

if (app.requestSingleInstanceLock()) run();
else app.quit();
