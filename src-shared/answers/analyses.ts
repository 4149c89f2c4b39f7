/** What the engines answer about sets, reachability and single inputs. */
import type { Limit } from '../basics/limits.ts';
import type { Transfer } from '../history/history.ts';
import type { Saturation } from '../history/saturation.ts';
import type { Configuration, Counts, Step } from '../protocol/configuration.ts';
import type { Checked } from './checked.ts';
import type { Method, Verdict } from './verification.ts';

export interface Norms {
  /** The sum of the lower bounds, and of the finite upper bounds; for several cubes, the largest such sums. */
  readonly lNorm: number;
  readonly uNorm: number;
}

export interface CubeListing extends Norms {
  /** A `high` of null is unbounded. States that are left out are unconstrained. */
  readonly bounds: readonly { readonly state: string; readonly low: number; readonly high: number | null }[];
  readonly text: string;
}

export interface SetListing extends Norms {
  readonly cubes: readonly CubeListing[];
  /** Decimal, since there may be more cubes than a JSON number can count. */
  readonly total: string;
  readonly page: number;
  readonly pages: number;
  /** Merged cubes are maximal and may overlap. Otherwise they are the disjoint paths of the diagram. */
  readonly merged: boolean;
  /** What the closure theorems guarantee of some representation of the set. */
  readonly bound: Norms;
  /** A population in the set with the fewest agents, if it holds any. */
  readonly smallest?: Counts;
}

export type Reach = { readonly method: Method } & Checked &
  (
    | {
        readonly reachable: false;
        /** Set when the first set holds no population. */
        readonly vacuous?: true;
      }
    | {
        readonly reachable: true;
        readonly from: Counts;
        readonly to: Counts;
        /** The messages that are left at the end, if any are. The pool starts empty. */
        readonly pool?: Counts;
        readonly steps: readonly Step[];
        /** Whether no population with fewer agents reaches the target. */
        readonly smallest: boolean;
      }
    | {
        readonly reachable?: undefined;
        readonly verdict: 'unknown';
        readonly reason: string;
        readonly limit?: Limit;
        /** No population of up to this many agents reaches the target. */
        readonly checkedUpTo?: number;
      }
  );

export interface GraphListing {
  /** The first is the initial one. For DO, a pool lists the messages that can be had at will. */
  readonly nodes: readonly {
    readonly configuration: Configuration;
    readonly consensus?: number;
    /** No crash is ever forced, so a component is a bottom one if no rule leaves it. */
    readonly bottom?: number | 'mixed';
    readonly cut: boolean;
    /** The checks, by position, whose condition is false here. For DO, those that count messages are left out. */
    readonly breaks?: readonly number[];
  }[];
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly label: string;
    readonly crash?: true;
  }[];
  /** Where outputs have names, a node gives their positions in this list in place of 0 and 1. */
  readonly outputs?: readonly string[];
  /** For DT and QT, the most copies of a message that were followed. */
  readonly cap?: number;
}

export interface InputMap {
  readonly symbols: readonly string[];
  /** Where outputs have names, a cell gives their positions in this list in place of 0 and 1. */
  readonly outputs?: readonly string[];
  readonly cells: readonly {
    readonly counts: readonly number[];
    readonly expected?: number;
    readonly actual: number | 'none' | 'unknown' | 'excluded';
    /** The verdict of each check on this input, in the file's order. */
    readonly checks?: readonly Verdict[];
  }[];
  /** Set with checks and no predicate, where the agents need not agree. */
  readonly checksOnly?: true;
  /** Set when a limit or a stop ended the work. The cells that it had not reached are unknown. */
  readonly unfinished?: string;
  readonly limit?: Limit;
}

/** Why a DO counterexample never recovers, by the paper's criterion. */
export interface Recurrence {
  /** Whatever the agents do from here, they can come back. */
  readonly home: Counts;
  /** How many configurations can be reached from it, each of which was saturated and tested. */
  readonly tested: number;
  /** One of them in which some agent has the wrong output, its saturation, and the flow from there home. */
  readonly dissent: Counts;
  readonly saturation: Saturation;
  readonly flow: readonly Transfer[];
}
