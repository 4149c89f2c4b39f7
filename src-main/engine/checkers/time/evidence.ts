/** What a time bound hands to its checker. It is plain JSON, and nothing in it is taken on trust. */
import type { Pattern, Proof, Weights } from '../../../../src-shared/answers/proof.ts';
import type { Bound } from '../../../../src-shared/answers/speed.ts';

/** Agents that can fire the rule, and then either have moved the stage's count or hold the earlier way `next`. */
export interface Way {
  /** Without the agents that plentiful states supply. */
  readonly pattern: Pattern;
  readonly rule: number;
  readonly next?: number;
}

export interface Detour {
  /** States that hold a share of all agents. They, and all that rules make of them alone, are plentiful. */
  readonly large: readonly number[];
  readonly ways: readonly Way[];
}

/**
 * The configurations in which none of the patterns `gone` shows, and in which the count moves often enough for the
 * bound: by a rule that is enabled, or else by the detour.
 */
export interface StageEvidence {
  readonly bound: Bound;
  readonly gone: readonly Pattern[];
  readonly weights: Weights;
  readonly direction: 'falls' | 'rises';
  readonly detour?: Detour;
}

export interface TimeEvidence extends Pick<Proof, 'places' | 'states' | 'rules'> {
  /** One over the share that makes a state large, or ample. */
  readonly share: number;
  /** Nothing is said of configurations in which no state has so many agents. */
  readonly many: number;
  /** For each list, the configurations in which none of its patterns shows have settled. */
  readonly settled: readonly (readonly Pattern[])[];
  readonly stages: readonly StageEvidence[];
  /** Sets of states that help to tell what is reachable. Any set will do. */
  readonly guards: readonly { readonly kind: 'trap' | 'siphon'; readonly places: readonly number[] }[];
  /** For the exponential bound: outside the stages, some enabled rule lowers this count. */
  readonly escape?: Weights;
}
