/**
 * A stage proof. Every fair run ends in a bottom component of the configuration graph; each stage says more about
 * that component than the one before, until it can only be the right consensus.
 *
 * Places and rules are numbered by `Proof.places` and `Proof.rules`. Weights are decimal strings, since they may
 * be too large for a JSON number.
 */

import type { Configuration, Counts, Output } from '../protocol/configuration.ts';

/** A multiset of places, sorted. A configuration shows it if it has at least these agents and messages. */
export type Pattern = readonly number[];
export type Weights = readonly (readonly [place: number, weight: string])[];

/** Something true of every run, which narrows down what the state equation allows. */
export type Lemma =
  | { readonly kind: 'trap' | 'siphon'; readonly places: readonly number[] }
  | { readonly kind: 'modular'; readonly weights: Weights; readonly modulus: string }
  /** No rule leads from a configuration that shows none of these to one that shows one. */
  | { readonly kind: 'barrier'; readonly patterns: readonly Pattern[] };

/** How much of the state equation an argument needs: none, its rational solutions, or its whole ones. */
export type Precision = 'invariants' | 'rational' | 'integral';

export interface Foresight {
  readonly pattern: Pattern;
  readonly rule: number;
  readonly leadsTo: Pattern;
}

export type Reason =
  | { readonly kind: 'start' }
  /** Measure by measure: no live rule raises it, so those that lower it die. */
  | { readonly kind: 'ranking'; readonly measures: readonly Weights[] }
  /** From each pattern, its rule leads to one that is already ruled out, so it is ruled out too. */
  | { readonly kind: 'foresight'; readonly steps: readonly Foresight[] }
  /** The inputs on which the predicate has this value. */
  | { readonly kind: 'value'; readonly value: Output }
  /** Once no rule or detour can lower the measure, no pattern shows, and none can come back. */
  | {
      readonly kind: 'drain';
      readonly measure: Weights;
      /** Sequences of rules that lower the measure as a whole. */
      readonly detours: readonly (readonly number[])[];
      readonly patterns: readonly Pattern[];
      readonly precision: Precision;
    }
  /** The patterns cannot come back once gone, so a bottom component never shows one, or always does. */
  | { readonly kind: 'never' | 'always'; readonly patterns: readonly Pattern[] };

export interface Stage {
  /** The index of the stage before. The first stage has none. */
  readonly parent?: number;
  readonly reason: Reason;
  /** The rules that die here. */
  readonly dead: readonly number[];
  readonly live: number;
  /** Set on a last stage: all agents have this output. */
  readonly consensus?: Output;
}

export interface Proof {
  /** The reachable states, then the reachable messages. */
  readonly places: readonly string[];
  readonly states: number;
  readonly rules: readonly { readonly pre: Pattern; readonly post: Pattern }[];
  readonly lemmas: readonly Lemma[];
  readonly stages: readonly Stage[];
  /** QT only: no rule raises this weighted count and every message adds to it, so the pool is bounded. */
  readonly poolBound?: Weights;
}

/** Where the search for a proof ended. */
export interface Stuck {
  readonly stage: number;
  readonly partial: Proof;
  /** What the solver could not rule out. */
  readonly input?: Counts;
  readonly configuration?: Configuration;
}
