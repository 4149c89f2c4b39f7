/** Starts the workbench in a real browser or in Electron, behind one small interface. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { ROOT, startServer } from '../support/processes.ts';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
let launching;

async function launchBrowser() {
  if (process.env.DUNLIN_BROWSER) return chromium.launch({ executablePath: process.env.DUNLIN_BROWSER, args: QUIET });
  if (process.platform === 'linux' && process.arch === 'x64') {
    const { default: packaged } = await import('@sparticuz/chromium');
    return chromium.launch({ executablePath: await packaged.executablePath(), args: QUIET });
  }
  return chromium.launch({ channel: 'chrome' }).catch(() => chromium.launch({ channel: 'msedge' }));
}

export async function closeBrowser() {
  await (await launching)?.close();
  launching = undefined;
}

export async function openPage(address, { width = 1280, height = 800, colorScheme = 'light' } = {}) {
  const context = await (
    await (launching ??= launchBrowser())
  ).newContext({ viewport: { width, height }, colorScheme });
  const page = await context.newPage();
  const problems = [];
  page.setDefaultTimeout(30_000);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
  page.on(
    'request',
    (request) =>
      request.url().startsWith(new URL(address).origin) ||
      /^(blob|data):/.test(request.url()) ||
      problems.push(`Loaded ${request.url()}`),
  );
  await page.goto(address);
  return { page, problems, close: () => context.close() };
}

async function inBrowser(folder, options) {
  const server = await startServer(folder);
  const { page, problems, close } = await openPage(server.address, options);
  return {
    page,
    problems,
    server,
    async stop(signal) {
      await server.stop(signal);
      await close();
    },
  };
}

/** The binary, if Electron's package has fetched it. Requiring the package would try to. */
function electronBinary() {
  const pointer = join(ROOT, 'node_modules/electron/path.txt');
  const path =
    process.env.DUNLIN_APP ??
    (existsSync(pointer) ? join(ROOT, 'node_modules/electron/dist', readFileSync(pointer, 'utf8').trim()) : '');
  return existsSync(path) ? path : undefined;
}

async function inElectron(folder) {
  const args = [...(process.env.DUNLIN_APP ? [] : [ROOT]), `--user-data-dir=${join(folder, 'electron')}`];
  const app = await _electron.launch({
    executablePath: electronBinary(),
    args,
    env: { ...process.env, DUNLIN_DATA_DIR: folder },
  });
  const page = await app.firstWindow();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  // Electron settles the question about unsaved text itself.
  page.on('dialog', () => undefined);
  return {
    page,
    problems,
    stop: (signal) => (signal ? Promise.all([app.waitForEvent('close'), app.process().kill(signal)]) : app.close()),
  };
}

export const HOSTS = [
  { name: 'a browser', available: true, start: inBrowser },
  { name: 'Electron', available: electronBinary() !== undefined, start: inElectron },
];
