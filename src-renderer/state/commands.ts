/** Runs the commands of the table. The shell says what each does, and a view may take one over while it is there. */
import { tick } from 'svelte';
import type { CommandId } from '../../src-shared/commands.ts';
import { notices } from '../ui/notices.svelte.ts';

export type Handlers = Partial<Record<CommandId, () => unknown>>;
let layers: readonly Handlers[] = [];
let revealers: Handlers = {};

/** The latest handler of a command wins. Returns the way to withdraw them. */
export function handleCommands(handlers: Handlers): () => void {
  layers = [handlers, ...layers];
  return () => void (layers = layers.filter((other) => other !== handlers));
}

/** For the commands that a view handles: how to bring that view into sight, and so into being, first. */
export function revealForCommands(given: Handlers): void {
  revealers = given;
}

export function runCommand(command: CommandId): void {
  void notices.guard(async () => {
    if (revealers[command]) {
      revealers[command]();
      await tick();
    }
    await layers.find((handlers) => handlers[command])?.[command]?.();
  });
}
