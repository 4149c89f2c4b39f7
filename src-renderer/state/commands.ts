/**
 * Runs the commands of the table. The shell says what each does, and a view may take one over while it is there.
 * Menu, palette, keys and buttons all come through here, so this is the one place that says whether one may run.
 */
import { tick } from 'svelte';
import { SvelteSet } from 'svelte/reactivity';
import { obtain } from '../../src-shared/basics/collections.ts';
import { commandOf, type CommandId } from '../../src-shared/commands.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import { focus } from '../ui/focus.ts';
import { notices } from '../ui/notices.svelte.ts';
import { OneAtATime } from '../ui/repeats.ts';
import { editQueue } from './edit-queue.svelte.ts';

export interface Handler {
  run(): unknown;
  /** Why it cannot be used now, if so. */
  unavailable?(): string | false;
  /** For a command that switches something on and off, or chooses one of several. */
  checked?(): boolean;
}

export type Handlers = Partial<Record<CommandId, Handler | Handler['run']>>;
type Revealers = Partial<Record<CommandId, () => unknown>>;

/** These must see an edit from the graph that is still being planned. */
const AFTER_EDITS: readonly CommandId[] = ['undo', 'redo', 'verify', 'layOut'];

const layers = new SvelteSet<Handlers>();
const turns = new Map<CommandId, OneAtATime>();
let revealers: Revealers = {};

/** The latest handler of a command wins. Returns the way to withdraw them. */
export function handleCommands(handlers: Handlers): () => void {
  layers.add(handlers);
  return () => void layers.delete(handlers);
}

/** For the commands that a view handles: how to bring that view into sight, and so into being, first. */
export function revealForCommands(given: Revealers): void {
  revealers = given;
}

function handlerOf(command: CommandId): Handler | undefined {
  const handler = [...layers].findLast((handlers) => handlers[command])?.[command];
  return typeof handler === 'function' ? { run: handler } : handler;
}

/** Only what acts on the text field in focus may run while a dialog is open. */
export function isBehindDialog(command: CommandId): boolean {
  return dialogs.open !== undefined && !(commandOf(command).inFields && focus.inField);
}

/** What the command's handler says of it, dialogs aside. */
export function stateOf(command: CommandId): { unavailable?: string; checked?: boolean } {
  const handler = handlerOf(command);
  return { unavailable: handler?.unavailable?.() || undefined, checked: handler?.checked?.() };
}

async function perform(command: CommandId): Promise<void> {
  if (editQueue.busy && AFTER_EDITS.includes(command)) await editQueue.settled();
  const { unavailable } = stateOf(command);
  if (unavailable) return notices.show(unavailable, { passing: true });
  if (revealers[command]) {
    revealers[command]();
    await tick();
  }
  await handlerOf(command)?.run();
}

export function runCommand(command: CommandId): void {
  if (isBehindDialog(command)) return;
  const turn = commandOf(command).once ? obtain(turns, command, () => new OneAtATime()) : undefined;
  void notices.attempt(() => (turn ? turn.run(() => perform(command)) : perform(command)));
}
