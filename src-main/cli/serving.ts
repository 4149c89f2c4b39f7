/** `dunlin serve`, and `dunlin open`, which is what `npm start` runs. */
import type { Command } from 'commander';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { dataFolder, packagePath } from '../locations.ts';
import { note, wholeNumber } from './terminal.ts';

interface ServeOptions {
  readonly port: number;
  readonly dataDir?: string;
  readonly json?: boolean;
}

const FETCH_TIMEOUT = 180_000;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const ECHO_TIME = 3000;

/**
 * One Ctrl-C can arrive several times: from the terminal, and from npm and the entry, which pass it on. So signals
 * are absorbed for a while after the first. A later one ends a process that is stuck in closing.
 */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      setTimeout(() => STOP_SIGNALS.forEach((signal) => process.off(signal, stop)), ECHO_TIME).unref();
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}

async function serveWorkbench(
  { port, dataDir = dataFolder(), json }: ServeOptions,
  files: readonly string[] = [],
): Promise<void> {
  const [{ Workbench }, { serve }] = await Promise.all([import('../workbench.ts'), import('../browser/server.ts')]);
  const stopped = stopSignal();
  const workbench = new Workbench(dataDir);
  try {
    workbench.files.open(files);
    const server = await serve(workbench, port);
    process.stdout.write(`${json ? JSON.stringify({ address: server.address }) : server.address}\n`);
    note(`Open that address in a browser. Projects are kept in ${resolve(dataDir)}. Ctrl-C stops.`);
    await stopped;
    await server.close();
  } finally {
    await workbench.close();
  }
}

/** Electron's package fetches its binary when it is first required, and may fail noisily, so a child process asks. */
function electronBinary(): string | undefined {
  const script = "process.stdout.write('\\n' + require('electron'))";
  const { status, stdout } = spawnSync(process.execPath, ['-e', script], {
    cwd: packagePath(''),
    encoding: 'utf8',
    timeout: FETCH_TIMEOUT,
  });
  const path = status === 0 ? stdout.split('\n').at(-1)! : '';
  return existsSync(path) ? path : undefined;
}

/** The installed command is the application itself, run as Node. */
function windowCommand(): string[] | undefined {
  if (process.versions.electron) return [process.execPath];
  const binary = electronBinary();
  return binary ? [binary, packagePath('')] : undefined;
}

async function openWindow(named: readonly string[], options: ServeOptions): Promise<void> {
  const files = named.map((file) => resolve(file));
  const headless = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  const [binary, ...words] = (!headless && windowCommand()) || [];
  let trouble = headless ? 'There is no display for a window' : "Electron's binary cannot be had";
  if (binary) {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, DUNLIN_DATA_DIR: options.dataDir ?? dataFolder() };
    words.push(...files.map((file) => `--open=${file}`));
    const [status] = await once(spawn(binary, words, { stdio: 'inherit', env }), 'exit').catch(() => [1]);
    if (status === 0) return;
    trouble = 'Electron ended with an error';
  }
  note(`${trouble}, so the workbench is served for a browser instead.`);
  await serveWorkbench(options, files);
}

export function addServing(program: Command): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option('--port <N>', 'the port on 127.0.0.1; 0 picks a free one', wholeNumber(0, 65535), 0)
      .option('--data-dir <dir>', 'where projects are kept')
      .option('--json', 'print the address as JSON');
  command('serve', 'serve the workbench for a browser').action((options: ServeOptions) => serveWorkbench(options));
  command('open', 'open the desktop window, or serve the workbench where that is not possible')
    .argument('[files...]', '.pop files to edit where they are, or others to import')
    .action(openWindow);
}
