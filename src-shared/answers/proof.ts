/**
 * A stage proof. Every fair run ends in a bottom component of the configuration graph; each stage says more about
 * that component than the one before, until it can only be the right consensus, or meet a check's condition.
 *
 * Places and rules are numbered by `Proof.places` and `Proof.rules`. Weights are decimal strings, since they may
 * be too large for a JSON number.
 */

import type { Configuration, Counts, Output } from '../protocol/configuration.ts';
import type { Check, Rule } from '../protocol/protocol.ts';

/** A multiset of places, sorted. A configuration shows it if it has at least these agents and messages. */
export type Pattern = readonly number[];
export type Weights = readonly (readonly [place: number, weight: string])[];

/** How much of the state equation an argument needs: none, its rational solutions, or its whole ones. */
export type Precision = 'invariants' | 'rational' | 'integral';

/** What the solver was told about reachability, when it found no solution. */
export interface Basis {
  readonly precision: Precision;
  /** Indices into `Proof.lemmas`. With none given, all of them. */
  readonly lemmas?: readonly number[];
  /** It was asked case by case: for each of these lists, where it is the first to show, and then where none does. */
  readonly cases?: readonly (readonly Pattern[])[];
}

/** Agents that are taken from one input symbol, by its position. */
export interface Removal {
  readonly symbol: number;
  /** How many, as a sum: a factor for each input symbol's count, one for the number of crashes, and a constant. */
  readonly amount: readonly string[];
}

/** Something true of every run, which narrows down what the state equation allows. */
export type Lemma =
  | { readonly kind: 'trap' | 'siphon'; readonly places: readonly number[] }
  /** The same two for patterns: only some rules can end, or begin, a time in which one of these shows. */
  | { readonly kind: 'pattern-trap' | 'pattern-siphon'; readonly patterns: readonly Pattern[] }
  /** While one of the `resting` places is occupied, so is one of the `base`. Only some rules can end that. */
  | { readonly kind: 'support'; readonly base: readonly number[]; readonly resting: readonly number[] }
  /** A weighted count that few rules change, or none; or that none changes modulo a number. */
  | { readonly kind: 'conserved'; readonly weights: Weights }
  | { readonly kind: 'modular'; readonly weights: Weights; readonly modulus: string }
  /** No rule leads from a configuration that shows none of these to one that shows one. */
  | { readonly kind: 'barrier'; readonly patterns: readonly Pattern[] }
  /** The input tolerates its crashes, so if these agents are no more than those, it is asked the same without them. */
  | { readonly kind: 'tolerance'; readonly removals: readonly Removal[] }
  /** `Protocol.hints[hint]` holds at the start, and each step keeps it while the lemmas of its basis hold. */
  | ({ readonly kind: 'hint'; readonly hint: number; readonly text: string } & Basis);

/** A run from one pattern to another. It can be taken wherever `from` shows. */
export interface Shortcut {
  readonly from: Pattern;
  readonly to: Pattern;
  /** Rules by their number. The numbers after the last rule's stand for the earlier shortcuts of the list. */
  readonly path: readonly number[];
  /** `to` is ruled out, and so `from` is. */
  readonly deadEnd?: true;
}

/** Of all configurations that can reach each other, the least shows no pattern from which a shortcut leads lower. */
export interface Descent {
  /** Configurations are compared by the first of these measures on which they differ. */
  readonly order: readonly Weights[];
  readonly shortcuts: readonly Shortcut[];
}

export interface Foresight {
  readonly pattern: Pattern;
  readonly rule: number;
  readonly leadsTo: Pattern;
}

/**
 * A smaller protocol that the agents run as a part of this one. Each of its states stands for several of ours, each of
 * our steps is one of its steps or none, and each of its steps can be taken in whichever of our states.
 */
export interface Factor {
  /** For each of our places, its place in the factor's proof. */
  readonly images: readonly number[];
  /** The factor's places of output 1. */
  readonly accepting: readonly number[];
  /** What it computes: these operands of the predicate's outermost connective, counted from the left, and in words. */
  readonly operands: readonly number[];
  readonly predicate: string;
  readonly proof: Proof;
}

export type Reason =
  | { readonly kind: 'start' }
  /** Measure by measure: no live rule raises it, so those that lower it die. */
  | { readonly kind: 'ranking'; readonly measures: readonly Weights[] }
  /** Weak fairness: the same, but that those rules only stop firing. Their agents may stay. */
  | { readonly kind: 'tiring'; readonly measures: readonly Weights[] }
  /**
   * Weak fairness: no move of two agents raises the rank of their states, and no two can stay at a rank of these
   * pairs while they keep meeting. The rank of the states a and b is at a · states + b.
   */
  | { readonly kind: 'meeting'; readonly ranks: readonly number[]; readonly patterns: readonly Pattern[] }
  /** From each pattern, its rule leads to one that is already ruled out, so it is ruled out too. */
  | { readonly kind: 'foresight'; readonly steps: readonly Foresight[] }
  /** In the end each agent's part in the factor has the output that the factor's predicate calls for. */
  | ({ readonly kind: 'factor' } & Factor)
  /** The inputs on which the predicate has this value. */
  | { readonly kind: 'value'; readonly value: Output }
  /** The inputs on which a comparison of the check's condition, counted from the left, has this value. */
  | { readonly kind: 'case'; readonly comparison: number; readonly text: string; readonly value: Output }
  /** Once no rule or detour can lower the measure, no pattern shows, and none can come back. */
  | ({
      readonly kind: 'drain';
      readonly measure: Weights;
      /** Sequences of rules that lower the measure as a whole. */
      readonly detours: readonly (readonly number[])[];
      readonly patterns: readonly Pattern[];
    } & Basis)
  /** The least configuration of the component shows no pattern, and none can come back. */
  | ({ readonly kind: 'normal'; readonly patterns: readonly Pattern[] } & Descent & Basis)
  /** No run from these inputs shows a pattern for a first time. */
  | ({ readonly kind: 'unreachable'; readonly patterns: readonly Pattern[] } & Basis)
  /** The patterns cannot come back once gone, so a bottom component never shows one, or always does. */
  | { readonly kind: 'never' | 'always'; readonly patterns: readonly Pattern[] }
  /**
   * QT: the runs that show a pattern again and again. From there, shortcuts that keep one showing lead to at most
   * `perAgent` messages for each agent, so such a run ends in a bottom component. The empty pattern always shows.
   */
  | ({ readonly kind: 'pool'; readonly patterns: readonly Pattern[]; readonly perAgent: number } & Descent & Basis)
  /** QT: the other runs, which from some point on show no pattern. */
  | { readonly kind: 'escape'; readonly patterns: readonly Pattern[] }
  /** A last stage: every reachable configuration of the stage before is as it should be. */
  | ({ readonly kind: 'holds' } & Basis)
  /** A last stage of `always eventually`: the least configuration meets the condition, or one of its successors does. */
  | ({ readonly kind: 'recurs' } & Descent & Basis)
  /** A last stage: the least configuration is as it should be, or for `always` the first, and `step` keeps it so. */
  | ({ readonly kind: 'kept'; readonly step: Basis } & Descent & Basis);

export interface Stage {
  /** The index of the stage before. The first stage has none. */
  readonly parent?: number;
  readonly reason: Reason;
  /** The rules that die here. */
  readonly dead: readonly number[];
  readonly live: number;
  /** Set on a last stage: all agents have this output. */
  readonly consensus?: Output;
  /** Set on a last stage of a check's proof: its condition holds. */
  readonly met?: true;
}

export interface Proof {
  /** The reachable states, then the reachable messages. */
  readonly places: readonly string[];
  readonly states: number;
  /** One with nothing on its right side is a crash. It can happen, but is never live. */
  readonly rules: readonly { readonly pre: Pattern; readonly post: Pattern }[];
  readonly lemmas: readonly Lemma[];
  readonly stages: readonly Stage[];
  /** QT only: no rule raises this weighted count and every message adds to it, so the pool is bounded. */
  readonly poolBound?: Weights;
  /** QT only: nothing bounds the pool, so a fair run need not end in a bottom component until a stage shows it. */
  readonly unboundedPool?: true;
  /** With no predicate: on this basis, no input leads to last stages of both outputs. */
  readonly oneOutput?: Basis;
  /** Only this is promised: every ordered pair of agents meets again and again. */
  readonly weakFairness?: true;
  /** What is proved, if it is a check. */
  readonly check?: { readonly when: Check['when']; readonly condition: string };
}

/** Where the search for a proof ended. */
export interface Stuck {
  readonly stage: number;
  readonly partial: Proof;
  /** What the solver could not rule out. */
  readonly input?: Counts;
  readonly configuration?: Configuration;
  /** A limit ended the search, so the configuration is only the last one that it was working on. */
  readonly interrupted?: true;
}

/** A hint that could not be proved, and so was not used. */
export interface BrokenHint {
  /** Its index in `Protocol.hints`. */
  readonly hint: number;
  readonly text: string;
  readonly input: Counts;
  /** The step that breaks it, from a configuration that could not be ruled out. With none, it is false at the start. */
  readonly step?: { readonly before: Configuration; readonly rule: Rule };
  /** Where it is false. */
  readonly configuration: Configuration;
}
