/** Ways to make a protocol correct. Each has been proved for all inputs. */
import { unique } from '../basics/collections.ts';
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
  /** The input symbols that start in another state, with that state. Only a change of a line does that. */
  readonly inputs?: Readonly<Record<string, string>>;
}

export type ParameterValues = Readonly<Record<string, number>>;

/** Whole lines of the text, before and after. A line that is removed leaves nothing. */
export interface LineChange {
  readonly line: number;
  readonly before: string;
  readonly after: string;
}

/** What is known of a suggestion for a text with parameters. */
export interface Validity {
  /** The values that it was made and proved for. */
  readonly parameters?: ParameterValues;
  /** Other values at which it is proved too. Each names one parameter, and the rest keep their values. */
  readonly holdsFor?: readonly ParameterValues[];
  /** Other values at which the changed text is incorrect, or has become invalid. */
  readonly failsFor?: readonly ParameterValues[];
}

/** The rules stay. Either the predicate becomes this one, or this assumption is made besides any present one. */
export type Restatement = { readonly predicate: string } | { readonly assume: string };

export interface Repair extends Edits, Validity, Checked {
  /** How many rules, outputs and inputs it changes. */
  readonly edits: number;
  /** The result, as Dunlin's JSON. */
  readonly protocol: unknown;
  /** Both are set where it is a change of the text. The edits are then what that does to the rules. */
  readonly change?: LineChange;
  readonly text?: string;
}

export type Alternative = Restatement & Validity & { readonly protocol: unknown };

export interface Mending extends Checked {
  /** On the protocol as it stands. */
  readonly verdict: Verdict;
  /** An input on which it fails. */
  readonly input?: Counts;
  /** With `start` or with leaders: all the agents at that start. */
  readonly from?: Counts;
  /** Those that hold for other values of the parameters, or else those of the fewest edits. The plainest first. */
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

const valuesInWords = (values: ParameterValues): string =>
  Object.entries(values)
    .map(([name, value]) => `${printName(name)} = ${value}`)
    .join(', ');

/** As in "c = 2, 3, 5; d = 1". */
function choicesInWords(choices: readonly ParameterValues[]): string {
  const byName = Map.groupBy(
    choices.flatMap((values) => Object.entries(values)),
    ([name]) => name,
  );
  return [...byName]
    .map(
      ([name, pairs]) =>
        `${printName(name)} = ${pairs
          .map(([, value]) => value)
          .sort((a, b) => a - b)
          .join(', ')}`,
    )
    .join('; ');
}

/** It is proved at another value, and fails at no larger one. Many a family is not meant for its smallest values. */
export function isGeneral({ parameters = {}, holdsFor = [], failsFor = [] }: Validity): boolean {
  const isLarger = (values: ParameterValues): boolean =>
    Object.entries(values).some(([name, value]) => value > parameters[name]);
  return holdsFor.length > 0 && !failsFor.some(isLarger);
}

/** Nothing for a text without parameters. */
export function validityInWords({ parameters, holdsFor = [], failsFor = [] }: Validity): string | undefined {
  if (!parameters) return undefined;
  const proved = `Proved for ${valuesInWords(parameters)}${holdsFor.length > 0 ? `, and also for ${choicesInWords(holdsFor)}` : ' alone'}.`;
  return failsFor.length > 0 ? `${proved} It fails for ${choicesInWords(failsFor)}.` : proved;
}

export function wayInWords(way: (Edits & Pick<Repair, 'change'>) | Restatement, observing: boolean): string {
  if ('assume' in way) return `Assume ${way.assume}`;
  if ('predicate' in way) return `State the predicate ${way.predicate}`;
  if (way.change) return `${way.change.after.trim() === '' ? 'Remove' : 'Change'} line ${way.change.line}`;
  const text = (rule: Rule): string => `(${printRule(rule, observing)})`;
  const words = listed([
    ...ruleChanges(way).map(({ from, to }) =>
      from && to ? `turn ${text(from)} into ${text(to)}` : from ? `remove ${text(from)}` : `add ${text(to!)}`,
    ),
    ...way.switch.map((state) => `switch the output of ${printName(state)}`),
  ]);
  return words[0].toUpperCase() + words.slice(1);
}

/** The lines that go and come, each after its sign. */
export function changeLines({ before, after }: LineChange): string[] {
  const signed = (sign: string, text: string): string[] =>
    text.split(/\r\n?|\n/).flatMap((line) => (line.trim() === '' ? [] : `${sign} ${line}`));
  return [...signed('-', before), ...signed('+', after)];
}

export function mendingHeadline({ verdict, repairs, reason }: Mending, about = ALL_INPUTS): string {
  const { inputs, vacuity } = aboutWords(about);
  if (vacuity) return `Nothing to mend, but only because ${vacuity}.`;
  if (verdict === 'correct') return `Nothing to mend: the protocol is correct for ${inputs}.`;
  if (repairs.length === 0) return `No repair was found. ${reason}`;
  const sizes = unique(repairs.map(({ change, edits }) => (change ? 'one line' : counted(edits, 'edit'))));
  return `${counted(repairs.length, 'repair')} of ${sizes.join(' or ')}, ${repairs.length > 1 ? 'each ' : ''}proved correct for ${inputs}.`;
}
