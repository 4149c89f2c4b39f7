/** Ways to make a protocol correct. Each has been proved for all inputs. */
import type { Limit } from '../basics/limits.ts';
import { counted, listed } from '../basics/wording.ts';
import type { Counts } from '../protocol/configuration.ts';
import { printName, printRule } from '../protocol/notation.ts';
import { keyOf, type Rule } from '../protocol/protocol.ts';
import { aboutWords, ALL_INPUTS } from './about.ts';
import type { Checked } from './checked.ts';
import type { Verdict } from './verification.ts';

/** A rule that is redirected is removed, and added with the same left side. */
export interface Edits {
  readonly remove: readonly Rule[];
  readonly add: readonly Rule[];
  /** The states whose output is switched. */
  readonly switch: readonly string[];
}

/** The rules stay. Either the predicate becomes this one, or this assumption is made besides any present one. */
export type Restatement = { readonly predicate: string } | { readonly assume: string };

/** `protocol` is the result, as Dunlin's JSON. */
export type Repair = Edits & Checked & { readonly edits: number; readonly protocol: unknown };
export type Alternative = Restatement & { readonly protocol: unknown };

export interface Mending extends Checked {
  /** On the protocol as it stands. */
  readonly verdict: Verdict;
  /** An input on which it fails. */
  readonly input?: Counts;
  /** With `start` or with leaders: all the agents at that start. */
  readonly from?: Counts;
  /** Those of the fewest edits that were found, the plainest first. */
  readonly repairs: readonly Repair[];
  readonly alternatives: readonly Alternative[];
  /** Why there is no repair, unless none is needed. */
  readonly reason?: string;
  /** Set when `assume` leaves no input to be right or wrong about. */
  readonly vacuous?: true;
  /** Set when a limit or a stop ended the search. What it had found is proved all the same. */
  readonly unfinished?: string;
  readonly limit?: Limit;
}

/** Pairs each removed rule with the added one that takes its place, if any. */
export function ruleChanges({ remove, add }: Edits): { from?: Rule; to?: Rule }[] {
  const left = [...add];
  const removed = remove.map((from) => {
    const at = left.findIndex(({ pre, post }) => keyOf(pre) === keyOf(from.pre) && post.length === from.post.length);
    return { from, to: at < 0 ? undefined : left.splice(at, 1)[0] };
  });
  return [...removed, ...left.map((to) => ({ to }))];
}

export function wayInWords(way: Edits | Restatement, observing: boolean): string {
  if ('assume' in way) return `Assume ${way.assume}`;
  if ('predicate' in way) return `State the predicate ${way.predicate}`;
  const text = (rule: Rule): string => `(${printRule(rule, observing)})`;
  const words = listed([
    ...ruleChanges(way).map(({ from, to }) =>
      from && to ? `turn ${text(from)} into ${text(to)}` : from ? `remove ${text(from)}` : `add ${text(to!)}`,
    ),
    ...way.switch.map((state) => `switch the output of ${printName(state)}`),
  ]);
  return words[0].toUpperCase() + words.slice(1);
}

export function mendingHeadline({ verdict, repairs, reason }: Mending, about = ALL_INPUTS): string {
  const { inputs, vacuity } = aboutWords(about);
  if (vacuity) return `Nothing to mend, but only because ${vacuity}.`;
  if (verdict === 'correct') return `Nothing to mend: the protocol is correct for ${inputs}.`;
  if (repairs.length === 0) return `No repair was found. ${reason}`;
  const size = counted(repairs[0].edits, 'edit');
  return `${counted(repairs.length, 'repair')} of ${size}, ${repairs.length > 1 ? 'each ' : ''}proved correct for ${inputs}.`;
}
