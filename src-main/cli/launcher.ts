#!/usr/bin/env node
/**
 * The `dunlin` entry. It must start on Node 20, so it imports nothing of the project's until it knows that this
 * Node is new enough; otherwise it hands over to the Node that is installed with the package, where that could be.
 */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NEEDED = 24;

function packagedNode(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths('node/package.json') ?? [];
  const binary = process.platform === 'win32' ? 'node.exe' : 'node';
  return folders
    .map((folder) => join(folder, 'node', 'bin', binary))
    .find((path) => existsSync(path) && dirname(path) !== dirname(process.execPath));
}

async function handOver(): Promise<void> {
  const fail = (cause: string): void => {
    console.error(
      `Dunlin needs Node ${NEEDED} or later, and this is ${process.versions.node}. ${cause}\n` +
        `Install Node ${NEEDED} or later, from nodejs.org or with "nvm install ${NEEDED}", and run the command again.`,
    );
    process.exit(4);
  };
  const node = packagedNode();
  if (!node)
    return fail('npm installed no copy of its own: it has none for this platform, or install scripts were off.');
  const { spawn } = await import('node:child_process');
  // The channel carries nothing. It closes if this process is killed, which tells the child to end too.
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, DUNLIN_HANDED_OVER: '1' },
  });
  // On Windows the console tells the child itself, and passing a signal on would kill it before it has closed.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('error', (error) => fail(`The copy that comes with it does not start: ${error.message}`));
  child.on('exit', (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    else process.exit(status ?? 4);
  });
}

if (Number.parseInt(process.versions.node) < NEEDED) void handOver();
else {
  if (process.env.DUNLIN_HANDED_OVER) {
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel?.unref();
  }
  const commandLine = process.argv.slice(2);
  void import('../jobs/threads.ts').then(async ({ startSpareThread }) => {
    // An unused thread delays the exit.
    if (!commandLine.some((word) => /^(-h|--help|-V|--version)$/.test(word))) startSpareThread();
    await (await import('./main.ts')).main(commandLine);
  });
}
