/**
 * A broken graphics driver can leave Chromium waiting for its first frame for ever. The window is then shown all the
 * same, and if it stays blank, the application starts again and draws without the card.
 */
import { app, type BrowserWindow } from 'electron';
import { withoutFiles } from './launch.ts';
import type { Memory } from './memory.ts';

/** In milliseconds from the page's loading. */
const SHOW_ANYWAY = 2000;
const GIVE_UP = 8000;
/** The driver may have been mended by then, so the card gets another try. */
const SOFTWARE_LASTS = 30 * 24 * 3600 * 1000;

const needsSoftware = ({ values }: Memory): boolean => Date.now() - (values.drawingFailedAt ?? 0) < SOFTWARE_LASTS;

/** Call it before the application is ready. */
export function chooseDrawing(memory: Memory): void {
  if (!needsSoftware(memory)) return;
  app.disableHardwareAcceleration();
  // Otherwise Chromium still loads a graphics library, to imitate a card.
  app.commandLine.appendSwitch('disable-software-rasterizer');
}

export function showWhenDrawn(window: BrowserWindow, memory: Memory, show: () => void): void {
  let shown = false;
  let drawn = false;
  const showOnce = (): void => {
    if (!shown && !window.isDestroyed()) show();
    shown = true;
  };
  window.once('ready-to-show', () => {
    drawn = true;
    showOnce();
  });
  window.webContents.once('did-finish-load', () => {
    setTimeout(() => {
      showOnce();
      if (drawn || window.isDestroyed()) return;
      // Some systems draw nothing for a hidden window, and all is well once it is shown.
      const frame = window.webContents.executeJavaScript('new Promise(requestAnimationFrame)');
      void frame.then(
        () => (drawn = true),
        () => undefined,
      );
    }, SHOW_ANYWAY);
    setTimeout(() => {
      if (drawn || window.isDestroyed() || window.isMinimized() || needsSoftware(memory)) return;
      memory.keep({ drawingFailedAt: Date.now() });
      // An AppImage's own files go away when it ends.
      app.relaunch({ execPath: process.env.APPIMAGE ?? process.execPath, args: withoutFiles(process.argv.slice(1)) });
      app.quit();
    }, GIVE_UP);
  });
}
