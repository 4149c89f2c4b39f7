/**
 * The library's work is done by a `dunlin` process of its own. That process finds a Node that is new enough, and
 * whatever a protocol does to it, the caller's heap and V8 flags stay as they were. It is started for the first call,
 * keeps the caller alive only while a call is open, and ends when the caller does.
 */
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Call, Reply } from './messages.ts';

/** Of standard error, which only matters if the process ends by itself. */
const KEPT_CHARACTERS = 2000;

export class Connection {
  ended = false;
  readonly #child: ChildProcessByStdio<Socket, Socket, Socket>;
  readonly #open = new Map<number, (reply: Reply) => void>();
  #complaint = '';

  constructor() {
    const entry = join(dirname(fileURLToPath(import.meta.url)), 'dunlin.cjs');
    // In a program made with Electron, the executable is only a Node when it is told to be.
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: undefined };
    const child = spawn(process.execPath, [entry, 'calls'], { env, windowsHide: true });
    this.#child = child as ChildProcessByStdio<Socket, Socket, Socket>;
    createInterface(child.stdout).on('line', (line) => this.#hear(JSON.parse(line) as Reply));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.#complaint = (this.#complaint + text).slice(-KEPT_CHARACTERS);
    });
    // A write fails only when the process has ended, which is reported below.
    child.stdin.on('error', () => undefined);
    child.on('error', ({ message }) => this.#end(message));
    child.on('close', (status, signal) => this.#end(this.#complaint.trim() || `It ended with ${signal ?? status}.`));
  }

  /** `listener` hears of progress, and last of a value or an error. */
  send(call: Call, listener?: (reply: Reply) => void): void {
    const line = `${JSON.stringify(call, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value))}\n`;
    if (listener) this.#open.set(call.id, listener);
    this.#child.stdin.write(line);
    this.#holdCaller();
  }

  #hear(reply: Reply): void {
    const listener = this.#open.get(reply.id);
    if (!('progress' in reply)) this.#open.delete(reply.id);
    this.#holdCaller();
    listener?.(reply);
  }

  #holdCaller(): void {
    const { stdin, stdout, stderr } = this.#child;
    for (const handle of [this.#child, stdin, stdout, stderr]) handle[this.#open.size > 0 ? 'ref' : 'unref']();
  }

  #end(cause: string): void {
    this.ended = true;
    for (const id of [...this.#open.keys()]) this.#hear({ id, error: `Dunlin's process has ended. ${cause}` });
  }
}
