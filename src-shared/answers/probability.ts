/** What simulation and exact probabilities answer. */
import type { Limit } from '../basics/limits.ts';
import type { Counts, Step } from '../protocol/configuration.ts';
import type { Formula } from '../protocol/predicate.ts';
import type { NamedOutput } from '../protocol/protocol.ts';
import type { Trace } from './trace.ts';
import type { AnyOutput, Counterexample, NamedCheck } from './verification.ts';

export interface SimulationRequest {
  readonly input: Counts;
  readonly runs: number;
  readonly seed: number;
  readonly interactions?: number;
  readonly sendProbability?: number;
  /** A run ends as soon as this condition holds. It is written as in a check. */
  readonly until?: string;
  /** How many agents crash in each run. By default it is as many as the setting allows this input. */
  readonly inject?: number;
  /** The parallel time within which they crash. */
  readonly within?: number;
}

export const USUAL_CRASH_TIME = 5;

/** The crashes of a series of runs. */
export interface Injection {
  readonly count: number;
  readonly within: number;
  /** The most that the setting and the input's tolerance allow. More show nothing about correctness. */
  readonly allowed: number;
}

/** A condition to stop at, with the text that it was read from. */
export interface Until {
  readonly text: string;
  readonly condition: Formula;
}

/** What one run shows of one check. Only silence shows all that follows, so a run that is cut short stays open. */
export interface RunCheck {
  readonly verdict: 'correct' | 'incorrect' | 'open';
  /** Of an `always` check: after how many interactions it first failed. */
  readonly failedAt?: number;
  /** If its condition holds at the run's end: after how many interactions that began. */
  readonly holdsSince?: number;
}

export interface SimulatedRun {
  readonly interactions: number;
  readonly silent: boolean;
  readonly final: Counts;
  readonly pool?: Counts;
  /** Set where the request has `until`: whether the run ended by meeting it. */
  readonly reached?: boolean;
  /** Why a run ended that is not silent and has not met `until`. Only the last can have met the job's time limit, or a stop. */
  readonly limit?: 'interactions' | 'default' | 'time' | 'stopped';
  /** If it ended in a consensus: which, and after how many interactions that began. */
  readonly output?: AnyOutput;
  readonly consensusSince?: number;
  /** In the file's order. */
  readonly checks?: readonly RunCheck[];
  /** With crashes: how many there were before it ended. */
  readonly crashed?: number;
}

/** A configuration in which runs fell silent or met `until`. */
export interface SampledEnd {
  readonly final: Counts;
  readonly pool?: Counts;
  readonly runs: number;
  /** Of all runs that were played to their end or their limit. */
  readonly share: number;
}

export type { NamedCheck };

export interface SampledCheck extends NamedCheck, Readonly<Record<RunCheck['verdict'], number>> {
  /** The first run that is incorrect, if it is short enough to list. It ends where that shows. */
  readonly counterexample?: { readonly input: Counts; readonly steps: readonly Step[] };
}

export interface Simulation {
  readonly seed: number;
  readonly runs: readonly SimulatedRun[];
  readonly input: Counts;
  /** With leaders: all the agents at the start. */
  readonly agents?: number;
  readonly expected?: AnyOutput;
  /** The named outputs, each with those of its states that the trace has. */
  readonly outputs?: readonly NamedOutput[];
  /** No output is asked of these runs: the input meets no answer, or more agents crash than it tolerates. */
  readonly unasked?: true;
  readonly crashes?: Injection;
  readonly sendProbability?: number;
  readonly until?: string;
  /** With no limit given, a run ends after this many interactions that change something. */
  readonly defaultLimit?: number;
  /** The commonest first. A simulation stored without them has none. */
  readonly ends?: readonly SampledEnd[];
  /** How many runs each check was correct, incorrect and open in. */
  readonly checks?: readonly SampledCheck[];
  /** Set with checks and no predicate, where the agents need not agree. */
  readonly checksOnly?: true;
  /** What these runs can and cannot say. */
  readonly notes: readonly string[];
  readonly trace: Trace;
  /** The steps of the first run, if they are few. */
  readonly steps?: readonly Step[];
  /** From a run that ended silent, and not in the consensus that it should. */
  readonly counterexample?: Counterexample;
  /** Set when a limit or a stop ended the work before all runs were done. */
  readonly unfinished?: string;
  readonly limit?: Limit;
}

/** A bottom component, by one of its configurations. It is silent if it has no other. */
export interface ExactEnd {
  readonly final: Counts;
  readonly configurations: number;
  readonly probability: number;
}

export interface ExactCheck extends NamedCheck {
  /** That a run meets the check. It may round to 1 or 0, so `certain` says whether any run can fail it. */
  readonly probability: number;
  readonly certain: boolean;
  /** Of a certain `eventually always`: until its condition can never fail again. */
  readonly expectedInteractions?: number;
}

export interface ExactUntil {
  readonly condition: string;
  /** That a run ever meets it. */
  readonly probability: number;
  /** Until it first holds, among the runs that meet it. Null if none does. */
  readonly expectedInteractions: number | null;
}

export interface Expectation {
  /** Of a stable consensus on 0 and on 1, or on each named output. */
  readonly probability: Readonly<Record<string, number>> & { readonly none: number };
  /** The same for named outputs, in the file's order. One of them may be called "none". */
  readonly outputs?: readonly { readonly name: string; readonly probability: number }[];
  /** With leaders: all the agents. */
  readonly agents?: number;
  /** Until a stable consensus, or a bottom component without one. */
  readonly expectedInteractions: number;
  /** Null if some runs never fall silent. */
  readonly expectedUntilSilent: number | null;
  /** The probability of not settling on the predicate's value, or on the input's answer. */
  readonly errorRate?: number;
  readonly configurations: number;
  /** The likeliest first. `otherEnds` stands for those that are not listed. */
  readonly ends?: readonly ExactEnd[];
  readonly otherEnds?: { readonly count: number; readonly probability: number };
  readonly checks?: readonly ExactCheck[];
  /** Set with checks and no predicate, where the agents need not agree. */
  readonly checksOnly?: true;
  readonly until?: ExactUntil;
}
