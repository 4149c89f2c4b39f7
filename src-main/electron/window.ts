/** The window, shut off from everything but its own pages. */
import { app, BrowserWindow, dialog, nativeTheme, protocol, screen, session } from 'electron';
import { packagePath } from '../locations.ts';
import { loadPages, PAGE_HEADERS } from '../pages.ts';
import { installedCommand } from './command-line.ts';
import { Crashes } from './crashes.ts';
import { showWhenDrawn } from './graphics.ts';
import { LEAST_SIZE, placeOnScreen, type Memory } from './memory.ts';

export const SCHEME = 'dunlin';
export const ORIGIN = `${SCHEME}://workbench`;
/** How long a page with unsaved text gets to save it before the user is asked. */
const SAVE_GRACE = 1000;

export function secureSession(): void {
  const pages = loadPages();
  protocol.handle(SCHEME, ({ url }) => {
    const page = url.startsWith(`${ORIGIN}/`) ? pages.get(url.slice(ORIGIN.length + 1)) : undefined;
    return page
      ? new Response(page.body, { headers: { ...PAGE_HEADERS, 'Content-Type': page.type } })
      : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  const allowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_contents, permission, grant) => grant(allowed(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => allowed(permission));
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.webRequest.onBeforeRequest({ urls: ['*://*/*', 'ws://*/*', 'wss://*/*'] }, (_details, decide) =>
    decide({ cancel: true }),
  );
}

/** The box has no parent: on macOS it would be a sheet of a window that may never have been shown. */
async function wantsRetry(reason: string): Promise<boolean> {
  const command = process.env.APPIMAGE ?? (app.isPackaged ? installedCommand() : 'npx dunlin');
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: "Dunlin's window has stopped working.",
    detail: `The system gives the reason "${reason}". Your saved projects are safe, and this command shows them in a browser:\n\n${command} serve`,
    buttons: ['Quit', 'Try again'],
    cancelId: 0,
  });
  return response === 1;
}

/** `retry` closes again, or quits, whichever the user had asked for. `giveUp` is for a page that will not run. */
export function openWindow(memory: Memory, retry: (window: BrowserWindow) => void, giveUp: () => void): BrowserWindow {
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const bounds = placeOnScreen(memory.values.bounds, screens);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: Math.min(LEAST_SIZE.width, bounds.width),
    minHeight: Math.min(LEAST_SIZE.height, bounds.height),
    show: false,
    icon: packagePath('assets/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15191e' : '#ffffff',
    webPreferences: {
      preload: packagePath('dist/main/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  // A load that fails ends in `render-process-gone`, or in an error page.
  const load = (): void => void (window.isDestroyed() || window.loadURL(`${ORIGIN}/`).catch(() => undefined));
  const crashes = new Crashes();
  webContents.on('render-process-gone', (_event, { reason }) => {
    const response = crashes.respond(reason, Date.now());
    // Not from inside this event, where a navigation has crashed the main process in some versions.
    if (response === 'reload') setImmediate(load);
    else if (response === 'ask') void wantsRetry(reason).then((again) => (again ? load() : giveUp()));
  });
  let waited = false;
  // The page objects to closing only while it has unsaved text, and starts saving as it objects.
  webContents.on('will-prevent-unload', (event) => {
    waited = !waited;
    if (waited) setTimeout(() => window.isDestroyed() || retry(window), SAVE_GRACE);
    else {
      const question = {
        type: 'warning' as const,
        message: 'Your latest changes could not be saved.',
        detail: 'Dunlin keeps them as a draft, and offers it at the next start.',
        buttons: ['Keep the window open', 'Close'],
        defaultId: 0,
        cancelId: 0,
      };
      if (dialog.showMessageBoxSync(window, question) === 1) event.preventDefault();
    }
  });
  window.on('close', () => memory.keep({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
  showWhenDrawn(window, memory, () => {
    crashes.markShown();
    if (memory.values.maximized) window.maximize();
    window.show();
  });
  load();
  return window;
}
