/** The window, shut off from everything but its own pages. */
import { BrowserWindow, dialog, nativeTheme, protocol, session } from 'electron';
import { packagePath } from '../locations.ts';
import { loadPages, PAGE_HEADERS } from '../pages.ts';
import { Crashes } from './crashes.ts';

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
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: "Dunlin's window has stopped working.",
    detail: `The system gives the reason "${reason}". Your saved projects are safe, and "dunlin serve" shows them in a browser.`,
    buttons: ['Quit', 'Try again'],
    cancelId: 0,
  });
  return response === 1;
}

/** `retry` closes again, or quits, whichever the user had asked for. `giveUp` is for a page that will not run. */
export function openWindow(retry: (window: BrowserWindow) => void, giveUp: () => void): BrowserWindow {
  const window = new BrowserWindow({
    width: 1360,
    height: 860,
    minWidth: 900,
    minHeight: 600,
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
  window.once('ready-to-show', () => {
    crashes.markShown();
    window.show();
  });
  load();
  return window;
}
