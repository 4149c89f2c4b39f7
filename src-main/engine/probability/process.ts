/** A random run in progress, in either family of models. */
import type { Rule } from '../../../src-shared/protocol/protocol.ts';

export interface Process {
  /** By place: the states, then the messages. */
  readonly counts: Float64Array;
  readonly interactions: number;
  /** The interactions so far that changed the configuration. */
  readonly changes: number;
  /** Whether no rule can change the configuration. */
  isSilent(): boolean;
  /** Goes on to the next change, or by one batch, but never past `limit` interactions. It must not be silent. */
  advance(limit: number): void;
}

/** Hears of each change, in an order in which the changes can be replayed. */
export type Recorder = (rule: Rule, times: number) => void;
