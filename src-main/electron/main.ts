/** The desktop host: one window, its menu, and IPC to the workbench. All behaviour lives below this folder. */
import { app, dialog, ipcMain, Menu, protocol, type BrowserWindow } from 'electron';
import { mkdirSync } from 'node:fs';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { CommandId } from '../../src-shared/commands.ts';
import { handOver } from '../files.ts';
import { dataFolder } from '../locations.ts';
import { Workbench } from '../workbench.ts';
import { CALL, CHOOSE, EVENT, OPENED, SAVE, TAKE_OPENED } from './channels.ts';
import { chooseFiles, saveFile } from './dialogs.ts';
import { launchOf, profileOf } from './launch.ts';
import { menuTemplate } from './menu.ts';
import { openWindow, ORIGIN, SCHEME, secureSession } from './window.ts';

const mac = process.platform === 'darwin';
const { dataDir = dataFolder(), files } = launchOf(process.argv, process.cwd());
/** Files that the system asked for. They wait here until a page takes them, since it may still be loading. */
const opened: string[] = [];
let window: BrowserWindow | undefined;
let quitting = false;
let status = 0;

const living = (): BrowserWindow | undefined => (window?.isDestroyed() ? undefined : window);

function show(): void {
  const shown = living();
  if (shown?.isMinimized()) shown.restore();
  if (shown) return shown.focus();
  window = openWindow(
    (unsaved) => {
      if (quitting) app.quit();
      else unsaved.close();
      quitting = false;
    },
    () => {
      // On this status `dunlin open` serves the workbench for a browser.
      status = 4;
      living()?.destroy();
      app.quit();
    },
  );
}

function handle(channel: string, reply: (window: BrowserWindow, ...values: unknown[]) => Promise<unknown>): void {
  ipcMain.handle(channel, ({ senderFrame }, ...values: unknown[]) => {
    const sender = living();
    if (!sender || senderFrame !== sender.webContents.mainFrame || senderFrame.origin !== ORIGIN)
      throw new Error('This sender is not the workbench.');
    return reply(sender, ...values);
  });
}

/** An IPC event is no user activation, which a page needs for the clipboard and for pickers. A script can be. */
async function runFromMenu(workbench: Workbench, command: CommandId): Promise<void> {
  // On macOS the menu outlives the window.
  if (!living()) return show();
  await window!.webContents.executeJavaScript('0', true).catch(() => undefined);
  workbench.emit({ kind: 'command', command });
}

function connect(workbench: Workbench): void {
  handle(CALL, async (_, method, values) => JSON.stringify(await workbench.call(String(method), String(values))));
  handle(CHOOSE, (parent, multiple) => chooseFiles(parent, multiple === true));
  handle(SAVE, saveFile);
  handle(TAKE_OPENED, () => Promise.all(opened.splice(0).map(handOver)));
  workbench.listen((event) => living()?.webContents.send(EVENT, JSON.stringify(event)));
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate((command) => void runFromMenu(workbench, command), mac)));
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workbench.close().finally(() => app.exit(status));
  });
}

// Never `app.enableSandbox()`: it removes the --no-sandbox that an AppImage needs. The window asks for its own.
function run(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  // No top-level await: the ready event waits for this module to finish loading.
  const ready = app.whenReady().then(() => {
    const workbench = new Workbench(dataDir);
    secureSession();
    connect(workbench);
  });
  const open = (paths: readonly string[]): void => {
    opened.push(...paths);
    ready
      .then(() => {
        living()?.webContents.send(OPENED);
        show();
      })
      .catch((error: unknown) => {
        dialog.showErrorBox('Dunlin cannot start', messageOf(error));
        app.exit(2);
      });
  };
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open([path]);
  });
  // Chromium reorders the second command line, so its files come as data.
  app.on('second-instance', (_event, _line, _folder, data) => open((data as { files?: string[] } | null)?.files ?? []));
  app.on('activate', () => open([]));
  app.on('before-quit', () => (quitting = true));
  app.on('window-all-closed', () => mac || app.quit());
  open(files);
}

const profile = profileOf(app.getPath('userData'), dataDir);
mkdirSync(profile, { recursive: true });
app.setPath('userData', profile);
if (app.requestSingleInstanceLock({ files })) run();
else app.quit();
