/** The desktop host: one window, its menu, and IPC to the workbench. All behaviour lives below this folder. */
import { app, dialog, protocol, type BrowserWindow } from 'electron';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { makeFolder } from '../files.ts';
import { dataFolder } from '../locations.ts';
import { Workbench } from '../workbench.ts';
import { connect } from './connection.ts';
import { launchOf, profileOf } from './launch.ts';
import { openWindow, SCHEME, secureSession } from './window.ts';

const mac = process.platform === 'darwin';
const { dataDir = dataFolder(), files } = launchOf(process.argv, process.cwd());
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

// Never `app.enableSandbox()`: it removes the --no-sandbox that an AppImage needs. The window asks for its own.
function run(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  // No top-level await: the ready event waits for this module to finish loading.
  const ready = app.whenReady().then(() => {
    const workbench = new Workbench(dataDir);
    secureSession();
    connect(workbench, { living, show });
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

const profile = profileOf(app.getPath('userData'), dataDir);
makeFolder(profile);
app.setPath('userData', profile);
if (app.requestSingleInstanceLock({ files })) run();
else app.quit();
