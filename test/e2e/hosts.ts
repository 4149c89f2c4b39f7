/**
 * Starts the workbench in a real browser or in Electron, behind one small interface. `DUNLIN_HOST=electron` moves
 * every test that names no host to Electron.
 */
import { BROWSER } from './browser-host.ts';
import { ELECTRON } from './electron-host.ts';

export { closeBrowser, openPage } from './browser-host.ts';
export { BROWSER, ELECTRON };
export const HOSTS = [BROWSER, ELECTRON];
export const HOST = process.env.DUNLIN_HOST === 'electron' ? ELECTRON : BROWSER;

if (!HOST.available)
  throw new Error('Electron needs a display, and DUNLIN_APP, ELECTRON_OVERRIDE_DIST_PATH or its own download.');
