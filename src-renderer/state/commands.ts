/** Runs the commands of the table. The shell says what each does, and a view may take one over while it is there. */
import type { CommandId } from '../../src-shared/commands.ts';
import { notices } from '../ui/notices.svelte.ts';

type Handlers = Partial<Record<CommandId, () => unknown>>;
let layers: readonly Handlers[] = [];

/** The latest handler of a command wins. Returns the way to withdraw them. */
export function handleCommands(handlers: Handlers): () => void {
  layers = [handlers, ...layers];
  return () => void (layers = layers.filter((other) => other !== handlers));
}

export function runCommand(command: CommandId): void {
  void notices.guard(() => layers.find((handlers) => handlers[command])?.[command]?.());
}
