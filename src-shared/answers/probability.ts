/** What simulation and exact probabilities answer. */
import type { Counts, Output, Step } from '../protocol/configuration.ts';
import type { Trace } from './trace.ts';
import type { Counterexample } from './verification.ts';

export interface SimulationRequest {
  readonly input: Counts;
  readonly runs: number;
  readonly seed: number;
  readonly interactions?: number;
  readonly sendProbability?: number;
}

export interface SimulatedRun {
  readonly interactions: number;
  readonly silent: boolean;
  readonly final: Counts;
  readonly pool?: Counts;
  /** Why a run that is not silent ended. */
  readonly limit?: 'interactions' | 'default';
  /** If it ended in a consensus: which, and after how many interactions that began. */
  readonly output?: Output;
  readonly consensusSince?: number;
}

export interface Simulation {
  readonly seed: number;
  readonly runs: readonly SimulatedRun[];
  readonly input: Counts;
  readonly expected?: Output;
  readonly sendProbability?: number;
  /** With no limit given, a run ends after this many interactions that change something. */
  readonly defaultLimit?: number;
  /** What these runs can and cannot say. */
  readonly notes: readonly string[];
  readonly trace: Trace;
  /** The steps of the first run, if they are few. */
  readonly steps?: readonly Step[];
  /** From a run that ended silent and wrong. */
  readonly counterexample?: Counterexample;
  /** Set when a limit of time ended the work before all runs were done. */
  readonly unfinished?: string;
}

export interface Expectation {
  readonly probability: { readonly 0: number; readonly 1: number; readonly none: number };
  /** Until a stable consensus, or a bottom component without one. */
  readonly expectedInteractions: number;
  /** Null if some runs never fall silent. */
  readonly expectedUntilSilent: number | null;
  /** The probability of not settling on the predicate's value. */
  readonly errorRate?: number;
  readonly configurations: number;
}
