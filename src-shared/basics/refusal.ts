import type { Diagnostic } from './diagnostic.ts';

/** A request that cannot be met because of what the user gave. Its message is written for them. */
export class Refusal extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(message: string, diagnostics: readonly Diagnostic[] = []) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
