/** The built command, run as its users run it. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const ENTRY = join(ROOT, 'dist/main/dunlin.cjs');
export const example = (name) => join(ROOT, 'assets/examples', name.includes('.') ? name : `${name}.pop`);

const folders = [];

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'dunlin-test-')));
  return folders.at(-1);
}

export function removeScratchFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export function dunlin(...commandLine) {
  return new Promise((resolve) => {
    execFile(process.execPath, [ENTRY, ...commandLine], { maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({
        status: error?.code ?? 0,
        stdout,
        stderr,
        get json() {
          return JSON.parse(stdout);
        },
      }),
    );
  });
}

/** With files it is `dunlin open`, which serves where it has no window. */
export async function startServer(folder, files = []) {
  const command = files.length > 0 ? ['open', ...files] : ['serve'];
  const child = spawn(process.execPath, [ENTRY, ...command, '--port', '0', '--data-dir', folder], {
    stdio: ['ignore', 'pipe', 'ignore'],
    env: { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined },
  });
  const exited = once(child, 'exit');
  const [address] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => Promise.reject(new Error('The server did not start.'))),
  ]);
  const { origin, searchParams } = new URL(address);
  const base = `${origin}/${searchParams.get('token')}/`;
  return {
    address,
    pid: child.pid,
    base,
    async call(method, ...parameters) {
      const reply = await (
        await fetch(`${base}api/${method}`, { method: 'POST', body: JSON.stringify(parameters) })
      ).json();
      if ('error' in reply) throw new Error(reply.error);
      return reply.value;
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}
