/** The desktop host: one window, its menu, and IPC to the workbench. All behaviour lives below this folder. */
import { app, dialog, nativeTheme, protocol, type BrowserWindow } from 'electron';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { makeFolder } from '../files.ts';
import { dataFolder } from '../locations.ts';
import { Workbench } from '../workbench.ts';
import { runCommandLine } from './command-line.ts';
import { connect } from './connection.ts';
import { chooseDrawing } from './graphics.ts';
import { commandWords, launchOf, profileOf } from './launch.ts';
import { Memory } from './memory.ts';
import { openWindow, SCHEME, secureSession } from './window.ts';

const mac = process.platform === 'darwin';
const { dataDir = dataFolder(), files } = launchOf(process.argv, process.cwd());
const profile = profileOf(app.getPath('userData'), dataDir);
const memory = new Memory(profile);
let window: BrowserWindow | undefined;
let quitting = false;
let status = 0;

const living = (): BrowserWindow | undefined => (window?.isDestroyed() ? undefined : window);

function show(): void {
  const shown = living();
  if (shown?.isMinimized()) shown.restore();
  if (shown) return shown.focus();
  window = openWindow(
    memory,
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

// Never `app.enableSandbox()`: it removes the --no-sandbox that an AppImage needs. The window asks for its own.
function run(): void {
  chooseDrawing(memory);
  // On Linux the menus take their colours from GTK, which reads its theme once, at the start.
  const { theme = 'system' } = memory.values;
  if (process.platform === 'linux' && theme !== 'system')
    process.env.GTK_THEME ??= theme === 'dark' ? 'Adwaita:dark' : 'Adwaita';
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  // No top-level await: the ready event waits for this module to finish loading.
  const ready = app.whenReady().then(() => {
    nativeTheme.themeSource = theme;
    const workbench = new Workbench(dataDir);
    secureSession();
    connect(workbench, { living, show }, memory);
    app.once('will-quit', (event) => {
      event.preventDefault();
      void workbench.close().finally(() => app.exit(status));
    });
    return workbench;
  });
  const open = (paths: readonly string[]): void => {
    ready
      .then((workbench) => {
        workbench.files.open(paths);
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

const words = app.isPackaged ? commandWords(process.argv.slice(1)) : undefined;
if (words) app.exit(runCommandLine(words));
else {
  makeFolder(profile);
  app.setPath('userData', profile);
  if (app.requestSingleInstanceLock({ files })) run();
  else app.quit();
}
