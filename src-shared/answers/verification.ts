/** Questions about correctness and their answers, as the command line prints them and the store keeps them. */
import type { Limit } from '../basics/limits.ts';
import type { Configuration, Counts, Output, Step } from '../protocol/configuration.ts';
import type { Check } from '../protocol/protocol.ts';
import type { Checked } from './checked.ts';
import type { Proof, Stuck } from './proof.ts';
import type { Trace } from './trace.ts';

export type Question =
  | { readonly scope: 'all-inputs' }
  | { readonly scope: 'up-to'; readonly upTo: number }
  | { readonly scope: 'input'; readonly input: Counts };

export type Verdict = 'correct' | 'incorrect' | 'unknown';
export type Method = 'exhaustive' | 'counting-sets' | 'stages' | 'squeeze' | 'runaway';

/** The verdict on several claims together. */
export function jointVerdict(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes('incorrect') ? 'incorrect' : verdicts.includes('unknown') ? 'unknown' : 'correct';
}

/** A run after which the agents cannot settle on `expected`. */
export interface Failure {
  readonly expected: Output;
  readonly steps: readonly Step[];
  /** QT only: steps that a fair run can repeat for ever. */
  readonly loop?: readonly Step[];
  /** Why the repetition is fair: the loop raises this weighted count, and no rule that can still fire lowers it. */
  readonly weights?: Configuration;
}

export interface CheckedFailure extends Failure {
  readonly end: Configuration;
  /** At `end`, no rule changes any agent ever again. */
  readonly stuck: boolean;
  /** The checker always replays the steps. This says whether it could also explore all that follows them. */
  readonly endChecked: boolean;
}

export interface Counterexample extends CheckedFailure {
  readonly input: Counts;
  /** Whether every input with fewer agents is known to be right. */
  readonly smallest: boolean;
  /** With no predicate: a second run, which rules out the other output too. */
  readonly alternative?: CheckedFailure;
}

export interface Answer extends Checked {
  readonly verdict: Verdict;
  readonly method: Method;
  readonly counterexample?: Counterexample;
  readonly reason?: string;
  /** What ended the work early, if anything did. */
  readonly limit?: Limit;
  /** All inputs of up to this many agents are right. */
  readonly checkedUpTo?: number;
  /** For one input that is right: what the agents agree on. */
  readonly output?: Output;
  readonly configurations?: number;
  readonly proof?: Proof;
  readonly stuck?: Stuck;
  /** Set when `assume` leaves no input to be right or wrong about. */
  readonly vacuous?: true;
  /** Set when `assume` leaves finitely many inputs, and each was searched: how many. */
  readonly inputsSearched?: number;
  /** Why the verdict may be about less than the user meant, or what of the text went unused, such as a broken hint. */
  readonly warnings?: readonly string[];
}

/** A run that breaks `always`, or after which violations of `eventually always` stay in reach for ever. */
export interface Violation extends Omit<CheckedFailure, 'expected'> {
  readonly input: Counts;
  /** Whether every input with fewer agents is known to meet the check. */
  readonly smallest: boolean;
}

/** What an engine answers about one check. */
export interface CheckOutcome extends Omit<Answer, 'counterexample' | 'output'> {
  readonly counterexample?: Violation;
}

/** An answer without a counterexample, which is the same for a predicate and for a check. */
export type Unrefuted = Omit<CheckOutcome, 'counterexample'> & { readonly counterexample?: undefined };

export interface CheckAnswer extends CheckOutcome {
  /** Its label, or `check 2` for the second check if that has none. */
  readonly name: string;
  readonly when: Check['when'];
  readonly condition: string;
}

export interface Cost {
  readonly milliseconds: number;
  /** The most that the engine's tables and the solver held. */
  readonly bytes: number;
}

export type Verification = Question &
  Answer & {
    /** What was checked. With none, the question was whether the protocol is well specified. */
    readonly predicate?: string;
    readonly precondition?: string;
    /** In the file's order. `verdict` is then that of the predicate and all checks together. */
    readonly checks?: readonly CheckAnswer[];
    /** Where there are checks and a predicate: the verdict on the predicate alone, which the other fields explain. */
    readonly predicateVerdict?: Verdict;
    readonly cost: Cost;
  };

export interface Progress {
  readonly text: string;
  readonly checkedUpTo?: number;
  readonly trace?: Trace;
  /** The answer as far as it is known, for a view that draws it while it waits. */
  readonly soFar?: unknown;
  /** Where the prover stands, so that it can be shown even if the work is killed. */
  readonly stuck?: Stuck;
  readonly warnings?: readonly string[];
}

export interface Allowance {
  readonly seconds?: number;
  readonly megabytes?: number;
}
