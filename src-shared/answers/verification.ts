/** Questions about correctness and their answers, as the command line prints them and the store keeps them. */
import type { Limit } from '../basics/limits.ts';
import {
  initialConfiguration,
  sizeOf,
  type Configuration,
  type Counts,
  type Output,
  type Step,
} from '../protocol/configuration.ts';
import type { Check, Protocol } from '../protocol/protocol.ts';
import type { Checked } from './checked.ts';
import type { FailingPart } from '../language/evaluation/failing-part.ts';
import type { FamilyFindings, ParameterValues } from './family.ts';
import type { Proof, Stuck } from './proof.ts';
import type { Trace } from './trace.ts';

export type Question =
  | { readonly scope: 'all-inputs' }
  /** All inputs, at every value of the parameters that the condition names and allows. */
  | { readonly scope: 'all-parameters'; readonly every: string }
  | { readonly scope: 'up-to'; readonly upTo: number }
  | { readonly scope: 'input'; readonly input: Counts };

export type Verdict = 'correct' | 'incorrect' | 'unknown';
export type Method = 'exhaustive' | 'counting-sets' | 'stages' | 'squeeze' | 'runaway' | 'family';

/** The verdict on several claims together. */
export function jointVerdict(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes('incorrect') ? 'incorrect' : verdicts.includes('unknown') ? 'unknown' : 'correct';
}

/** An output by its name, or 0 or 1 where the protocol names none. */
export type AnyOutput = Output | string;

/** A step, with where its rule is written in a `.pop` text, and the values of that line's variables. */
export interface TracedStep extends Step {
  readonly line?: number;
  readonly values?: Readonly<Record<string, string>>;
}

/** A step of a loop. Under weak fairness it is one meeting of an ordered pair, which may show a rule mirrored. */
export interface LoopStep extends TracedStep {
  /** The two that meet, as positions in `named`, counted from 1. */
  readonly agents?: readonly [number, number];
  /** The pair has no rule, so nothing happens. */
  readonly idle?: true;
}

/** A run after which the agents cannot settle on `expected`. A crash among its steps has an empty `post`. */
export interface Failure {
  readonly expected: Output;
  readonly steps: readonly TracedStep[];
  /** For QT and under weak fairness: steps that a fair run can repeat for ever. */
  readonly loop?: readonly LoopStep[];
  /** Under weak fairness: the state of each agent where the loop begins and ends. Every ordered pair meets in it. */
  readonly named?: readonly string[];
  /** Where the end is no deadlock: steps that return to it, through a configuration that is wrong. */
  readonly cycle?: readonly TracedStep[];
  /** Why the repetition is fair: the loop raises this weighted count, and no rule that can still fire lowers it. */
  readonly weights?: Configuration;
}

export interface CheckedFailure extends Omit<Failure, 'expected'> {
  readonly expected: AnyOutput;
  readonly end: Configuration;
  /** At `end`, no rule changes any agent ever again. */
  readonly stuck: boolean;
  /** The checker always replays the steps. This says whether it could also explore all that follows them. */
  readonly endChecked: boolean;
}

/** Where a run begins. */
export interface Beginning {
  /** It is empty with `start`. */
  readonly input: Counts;
  /** With `start` or with leaders: all the agents at the start, by state. */
  readonly from?: Counts;
}

export function agentsAt({ input, from }: Beginning): number {
  return sizeOf(from ?? input);
}

export function startOf(protocol: Protocol, { input, from }: Beginning): Configuration {
  return from ? { agents: from, pool: {} } : initialConfiguration(protocol, input);
}

export interface Counterexample extends CheckedFailure, Beginning {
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
  readonly output?: AnyOutput;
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
export interface Violation extends Omit<CheckedFailure, 'expected'>, Beginning {
  /** Whether every input with fewer agents is known to meet the check. */
  readonly smallest: boolean;
  /** The part of the written condition that is false at the end. */
  readonly failing?: FailingPart;
}

/** What an engine answers about one check. */
export interface CheckOutcome extends Omit<Answer, 'counterexample' | 'output'> {
  readonly counterexample?: Violation;
}

/** An answer without a counterexample, which is the same for a predicate and for a check. */
export type Unrefuted = Omit<CheckOutcome, 'counterexample'> & { readonly counterexample?: undefined };

export interface NamedCheck {
  /** Its label, or `check 2` for the second check if that has none. */
  readonly name: string;
  readonly when: Check['when'];
  readonly condition: string;
  /** In a verification of a `.pop` text: the condition as it is written, its line, and the values of its `for` clause. */
  readonly text?: string;
  readonly line?: number;
  readonly values?: TracedStep['values'];
}

export interface CheckAnswer extends CheckOutcome, NamedCheck {}

export interface Cost {
  readonly milliseconds: number;
  /** The most that the engine's tables and the solver held. */
  readonly bytes: number;
}

/** How runs start and go on. What is missing is the default. */
export interface PrintedSetting {
  readonly crashes?: number | 'any';
  /** `any`, or the condition. */
  readonly start?: string;
  readonly fairness?: 'weak';
}

/** What a problem has beyond a predicate, an assumption and checks. */
export interface Circumstances {
  readonly setting?: PrintedSetting;
  readonly leaders?: Counts;
  /** In place of a predicate. */
  readonly answers?: readonly { readonly output: string; readonly condition: string }[];
}

/** How many crashes the inputs in question suffer. */
export interface Tolerance {
  /** To follow "survives", as in "x - 4 crashes where x >= 4, and any number elsewhere". */
  readonly words: string;
  /** No input tolerates a crash, so nothing was shown about crashes. */
  readonly none?: true;
  /** The same for the inputs that meet this condition. */
  readonly exempt?: string;
}

export type Verification = Question &
  Circumstances &
  Answer & {
    /** What was checked. With none, the question was whether the protocol is well specified. */
    readonly predicate?: string;
    readonly precondition?: string;
    /** In the file's order. `verdict` is then that of the predicate and all checks together. */
    readonly checks?: readonly CheckAnswer[];
    /** Where there are checks and a predicate: the verdict on the predicate alone, which the other fields explain. */
    readonly predicateVerdict?: Verdict;
    /** For `all-parameters`: the values that fail. The counterexample and all that is asked are then that instance's. */
    readonly parameters?: ParameterValues;
    readonly family?: FamilyFindings;
    /** With crashes. */
    readonly tolerance?: Tolerance;
    /** Some input in question meets no `answer`, and nothing was asked of its outputs. */
    readonly unanswered?: true;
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
