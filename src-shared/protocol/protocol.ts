import type { Formula } from './predicate.ts';

export const MODELS = ['PP', 'IT', 'IO', 'QT', 'DT', 'DO'] as const;
export type Model = (typeof MODELS)[number];

/**
 * A pair rule takes [first, second] to [first, second], a send takes [state] to [state, message], and a receive
 * takes [state, message] to [state]. Position tells a message from a state, so the two may share a name.
 * In PP a rule may also have one agent, or more than two, as many on each side.
 */
export interface Rule {
  readonly pre: readonly string[];
  readonly post: readonly string[];
  readonly name?: string;
  /** The chance that it fires when its agents are chosen, where the text gives one. Verdicts ignore it. */
  readonly probability?: number;
}

export interface InputSymbol {
  readonly symbol: string;
  readonly state: string;
  /** No text has such a symbol. The engine makes one for the leaders of a state, and fixes its count. */
  readonly leader?: true;
}

export const CHECK_KINDS = ['always', 'eventually always', 'always eventually'] as const;

/** Its condition is as condition.ts describes. */
export interface Check {
  readonly name?: string;
  readonly when: (typeof CHECK_KINDS)[number];
  readonly condition: Formula;
  /** Where it says `silent`: the condition with that word in it, for printing and for silence.ts. */
  readonly symbolic?: Formula;
}

/** How runs start and go on. What is missing is the default: no crashes, a start from an input, global fairness. */
export interface Setting {
  /** Up to so many agents may vanish. It is not 0. */
  readonly crashes?: number | 'any';
  /** Runs start in every configuration that meets this condition. The protocol then has no inputs and no leaders. */
  readonly start?: Formula;
  /** As `Check.symbolic`. */
  readonly symbolicStart?: Formula;
  readonly fairness?: 'weak';
}

export interface NamedOutput {
  readonly name: string;
  readonly states: readonly string[];
}

/** The inputs that meet the condition must converge to the output. */
export interface Answer {
  readonly output: string;
  readonly condition: Formula;
}

/** A validated protocol: every name is declared, and every rule is one that its model allows. */
export interface Protocol {
  readonly name: string;
  readonly model: Model;
  readonly states: readonly string[];
  readonly messages: readonly string[];
  readonly inputs: readonly InputSymbol[];
  readonly trueStates: readonly string[];
  /** The rules as written. See completion.ts for those that the model adds. */
  readonly rules: readonly Rule[];
  readonly predicate?: Formula;
  readonly precondition?: Formula;
  readonly checks?: readonly Check[];
  /** Conditions that the user believes to be invariants. None may be used before it is proved. */
  readonly hints?: readonly Formula[];
  /** In place of `trueStates`, which is then empty. A state is in one of them at most. */
  readonly outputs?: readonly NamedOutput[];
  /** In place of `predicate`: one for an output at most. Only a solver can tell whether two of them overlap. */
  readonly answers?: readonly Answer[];
  /** The agents that are in every start, beside the input, by state. No count is 0. */
  readonly leaders?: Readonly<Record<string, number>>;
  /** It is never empty. */
  readonly setting?: Setting;
  /** The verdict with which the file passes `dunlin test`. */
  readonly expect?: 'correct' | 'incorrect';
}

/** A group is a rule of one agent, or of more than two. */
export type RuleKind = 'pair' | 'group' | 'send' | 'receive';

export function kindOf({ pre, post }: Rule): RuleKind {
  if (pre.length === post.length) return pre.length === 2 ? 'pair' : 'group';
  return pre.length === 1 ? 'send' : 'receive';
}

/** A pair or a group: every name in it is a state. */
export function isImmediate({ pre, post }: Rule): boolean {
  return pre.length === post.length;
}

export function isDelayed(model: Model): boolean {
  return model === 'QT' || model === 'DT' || model === 'DO';
}

export function isObservation(model: Model): boolean {
  return model === 'IO' || model === 'DO';
}

/** Joins names into a map key. No name holds a line break. */
export function keyOf(names: readonly string[]): string {
  return names.join('\n');
}

export function ruleKey({ pre, post }: Rule): string {
  return `${keyOf(pre)}\r${keyOf(post)}`;
}

/** A rule that leaves the configuration as it is, although its agents may swap states. */
export function isSilent(rule: Rule): boolean {
  const { pre, post } = rule;
  if (!isImmediate(rule)) return false;
  if (pre.length !== 2) return keyOf(pre.toSorted()) === keyOf(post.toSorted());
  return (pre[0] === post[0] && pre[1] === post[1]) || (pre[0] === post[1] && pre[1] === post[0]);
}

/** One agent goes from one state to another while a second agent is in `observed`. */
export interface Observation {
  readonly from: string;
  readonly observed: string;
  readonly to: string;
}

/** A pair rule read as an observation, if it keeps one agent's state, in either order. */
export function asObservation({ pre, post }: Rule): Observation | undefined {
  if (pre.length !== 2 || post.length !== 2) return undefined;
  // The agent that keeps its position goes before the one that takes the other's state.
  for (let way = 0; way < 4; way++) {
    const kept = way % 2;
    const keptAs = way < 2 ? kept : 1 - kept;
    if (pre[kept] === post[keptAs]) return { from: pre[1 - kept], observed: pre[kept], to: post[1 - keptAs] };
  }
  return undefined;
}

export function observes(from: string, observed: string, to: string): Rule {
  return { pre: [observed, from], post: [observed, to] };
}

export function sends(from: string, message: string, to = from): Rule {
  return { pre: [from], post: [to, message] };
}

export function receives(from: string, message: string, to: string): Rule {
  return { pre: [from, message], post: [to] };
}

export function symbolsOf(protocol: Protocol): string[] {
  return protocol.inputs.map(({ symbol }) => symbol);
}
