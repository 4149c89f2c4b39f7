/** The desktop application: the packaged one that DUNLIN_APP names, or else the checkout in an Electron. */
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron } from 'playwright-core';
import { CALL } from '../../src-main/electron/channels.ts';
import { ROOT, scratchFile, scratchFolder } from '../support/processes.ts';
import { drivers, QUIET } from './driving.ts';

const { DUNLIN_APP, ELECTRON_OVERRIDE_DIST_PATH, DISPLAY, WAYLAND_DISPLAY } = process.env;
const PATIENCE = 30_000;

/** The binary, if there is one. Requiring Electron's package would try to fetch it. */
function findBinary() {
  if (DUNLIN_APP) return DUNLIN_APP;
  const pointer = join(ROOT, 'node_modules/electron/path.txt');
  const name = existsSync(pointer) ? readFileSync(pointer, 'utf8').trim() : 'electron';
  const path = join(ELECTRON_OVERRIDE_DIST_PATH ?? join(ROOT, 'node_modules/electron/dist'), name);
  return existsSync(path) ? path : undefined;
}

const binary = findBinary();

/** How to start the application on a folder of projects. Chromium has no sandbox for root. */
export function launchLine(folder, switches = [...QUIET, '--disable-software-rasterizer']) {
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return {
    executablePath: binary,
    args: [...(DUNLIN_APP ? [] : [ROOT]), ...sandbox, ...switches, `--user-data-dir=${join(folder, 'electron')}`],
    env: { ...process.env, DUNLIN_DATA_DIR: folder },
  };
}

/** Playwright cannot reach the system's dialogs, so they give prepared answers, and note what they were asked. */
function replaceDialogs({ dialog }) {
  const answers = (globalThis.answers = { open: [], save: [], message: [] });
  const asked = (globalThis.asked = []);
  const answer = (kind, parameters) => {
    asked.push({ kind, ...parameters.at(-1) });
    return answers[kind].shift();
  };
  dialog.showOpenDialog = async (...parameters) => {
    const filePaths = answer('open', parameters) ?? [];
    return { canceled: filePaths.length === 0, filePaths };
  };
  dialog.showSaveDialog = async (...parameters) => {
    const filePath = answer('save', parameters) ?? '';
    return { canceled: !filePath, filePath };
  };
  dialog.showMessageBoxSync = (...parameters) => answer('message', parameters) ?? 0;
  dialog.showMessageBox = async (...parameters) => ({ response: dialog.showMessageBoxSync(...parameters) });
}

/** What a user does outside the page. */
function desktopOf(electron) {
  return {
    electron,
    answer: (kind, value) =>
      electron.evaluate((_, [kind, value]) => globalThis.answers[kind].push(value), [kind, value]),
    asked: () => electron.evaluate(() => globalThis.asked),
    /** An item of the native menu, by its labels without their mnemonics. */
    menu: (labels, click = true) =>
      electron.evaluate(
        async ({ BrowserWindow, Menu }, [labels, click]) => {
          let item = { submenu: Menu.getApplicationMenu() };
          for (const wanted of labels)
            item = item?.submenu.items.find(({ label }) => label.replace(/&(.)/g, '$1').startsWith(wanted));
          if (!item) throw new Error(`The menu has no item ${labels.join(' > ')}.`);
          if (click) item.click();
          // A command reaches the page after one exchange with it, and so before the end of a second.
          for (let round = 0; round < 2; round++)
            await BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('0');
          return { enabled: item.enabled, checked: item.checked };
        },
        [labels, click],
      ),
  };
}

function driverOf({ electron, answer }) {
  return {
    async receive(action) {
      const path = join(scratchFolder(), 'export');
      await answer('save', path);
      await action();
      for (const deadline = Date.now() + PATIENCE; !statSync(path, { throwIfNoEntry: false }); await sleep(20))
        if (Date.now() > deadline) throw new Error('Nothing was exported.');
      // The main process writes without a pause, so the file is whole once it has answered again.
      await electron.evaluate(() => undefined);
      return readFileSync(path);
    },
    async give(action, name, content) {
      await answer('open', [scratchFile(name, content)]);
      await action();
    },
    async refuse(method, error) {
      await electron.evaluate(
        ({ ipcMain }, [channel, method, error]) => {
          const usual = (globalThis.usualCall ??= ipcMain._invokeHandlers.get(channel));
          ipcMain._invokeHandlers.set(channel, (event, called, ...rest) =>
            called === method ? JSON.stringify({ error }) : usual(event, called, ...rest),
          );
        },
        [CALL, method, error],
      );
      return () =>
        electron.evaluate(
          ({ ipcMain }, channel) => void ipcMain._invokeHandlers.set(channel, globalThis.usualCall),
          CALL,
        );
    },
  };
}

/** With `width: null` the window keeps the size that it chooses. */
async function start(folder, { width = 1280, height = 800, colorScheme = 'light', files = [], switches } = {}) {
  const { args, ...line } = launchLine(folder, switches);
  const electron = await _electron.launch({ ...line, args: [...args, ...files], colorScheme });
  const child = electron.process();
  const exited = once(child, 'exit');
  await electron.evaluate(replaceDialogs);
  const page = await electron.firstWindow();
  const problems = [];
  page.setDefaultTimeout(PATIENCE);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
  // Electron settles the question about unsaved text itself.
  page.on('dialog', () => undefined);
  if (width) await page.setViewportSize({ width, height });
  const desktop = desktopOf(electron);
  drivers.set(page, driverOf(desktop));
  async function call(method, ...parameters) {
    const json = await page.evaluate((words) => globalThis.dunlin.call(...words), [method, JSON.stringify(parameters)]);
    const reply = JSON.parse(json);
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }
  return {
    page,
    problems,
    desktop,
    server: { call, pid: child.pid },
    async stop(signal) {
      if (child.exitCode !== null || child.signalCode !== null) return;
      // Playwright gives it a process group. A helper process that hangs would not notice that the others are gone.
      if (signal) process.kill(process.platform === 'win32' ? child.pid : -child.pid, signal);
      else {
        // A test may end with text that cannot be saved, and then nobody wants the window kept open.
        await desktop.answer('message', 1);
        await electron.close();
      }
      await exited;
    },
  };
}

const displayed = process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY);
export const ELECTRON = { name: 'Electron', available: binary !== undefined && displayed, start };
