/** `dunlin serve`, and a real browser on its address. */
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { startServer } from '../support/processes.ts';
import { drivers, QUIET } from './driving.ts';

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
  drivers.set(page, driverOf(page));
  await page.goto(address);
  return { page, problems, close: () => context.close() };
}

function driverOf(page) {
  // Playwright starts to intercept with the first listener, which would be too late for a quick key press.
  page.on('filechooser', () => undefined);
  return {
    async receive(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return readFileSync(await download.path());
    },
    async give(action, name, content) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
      await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    },
    async refuse(method, error) {
      await page.route(`**/api/${method}`, (route) => route.fulfill({ json: { error } }));
      return () => page.unroute(`**/api/${method}`);
    },
  };
}

async function start(folder, options) {
  const server = await startServer(folder, options?.files);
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

export const BROWSER = { name: 'a browser', available: true, start };
