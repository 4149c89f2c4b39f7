/**
 * Builds a protocol from its inputs outwards, so that only reachable states are made. States and messages are any
 * values with distinct names. The work is bounded, and a protocol that would pass a limit is refused at that point.
 */
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import {
  isSilent,
  receives,
  sends,
  type Model,
  type Protocol,
  type Rule,
} from '../../../src-shared/protocol/protocol.ts';

/** Every pair of states is looked at, so far fewer can be built than can be loaded. */
export const MOST_BUILT_STATES = 2500;
const MOST_BUILT_RULES = 1_000_000;

export function refuseMoreThan(limit: number, count: number | bigint, noun: string): void {
  if (count > limit)
    throw new Refusal(
      `The protocol would have more than ${grouped(limit)} ${noun}, which is the limit for a construction.`,
    );
}

interface Blueprint<S> {
  readonly name: string;
  readonly model: Model;
  readonly inputs: readonly (readonly [symbol: string, state: S])[];
  readonly predicate?: Formula;
  readonly precondition?: Formula;
  nameOf(state: S): string;
  accepts(state: S): boolean;
}

class Draft<S> {
  readonly states: { value: S; name: string }[] = [];
  readonly rules: Rule[] = [];
  readonly #blueprint: Blueprint<S>;
  readonly #names = new Map<string, string>();

  constructor(blueprint: Blueprint<S>) {
    this.#blueprint = blueprint;
    for (const [, state] of blueprint.inputs) this.state(state);
  }

  state(value: S): string {
    const name = this.#blueprint.nameOf(value);
    if (!this.#names.has(name)) {
      if (name.length > LIMITS.nameLength)
        throw new Refusal(`A state's name would have more than ${grouped(LIMITS.nameLength)} characters.`);
      this.#names.set(name, name);
      refuseMoreThan(MOST_BUILT_STATES, this.states.push({ value, name }), 'states');
    }
    return this.#names.get(name)!;
  }

  add(rule: Rule): void {
    refuseMoreThan(MOST_BUILT_RULES, this.rules.push(rule), 'rules');
  }

  finish(messages: readonly string[]): Protocol {
    const { name, model, inputs, predicate, precondition, nameOf, accepts } = this.#blueprint;
    return {
      name,
      model,
      messages,
      predicate,
      precondition,
      states: this.states.map((state) => state.name),
      inputs: inputs.map(([symbol, state]) => ({ symbol, state: nameOf(state) })),
      trueStates: this.states.filter(({ value }) => accepts(value)).map((state) => state.name),
      rules: this.rules,
    };
  }
}

export interface ImmediateBlueprint<S> extends Blueprint<S> {
  /** With `unordered`, one order of each pair is enough. */
  readonly unordered?: boolean;
  meet(first: S, second: S): readonly (readonly [S, S])[];
}

export function generateImmediate<S>(blueprint: ImmediateBlueprint<S>): Protocol {
  const draft = new Draft(blueprint);
  const meet = (first: (typeof draft.states)[number], second: typeof first): void => {
    const pre = [first.name, second.name];
    const rules = blueprint
      .meet(first.value, second.value)
      .map((after) => ({ pre, post: after.map((state) => draft.state(state)) }));
    // In IT a pair with no rule is completed from the sender's other rules, so only a true standstill may be left out.
    const idle = (rule: Rule): boolean =>
      blueprint.model === 'IT' ? rule.post.every((state, at) => state === pre[at]) : isSilent(rule);
    if (!rules.every(idle)) for (const rule of rules) draft.add(rule);
  };
  for (const [index, state] of draft.states.entries()) {
    for (const earlier of draft.states.slice(0, index + 1)) {
      meet(earlier, state);
      if (earlier !== state && !blueprint.unordered) meet(state, earlier);
    }
  }
  return draft.finish([]);
}

export interface DelayedBlueprint<S, M> extends Blueprint<S> {
  nameOfMessage(message: M): string;
  send(state: S): readonly (readonly [M, S])[];
  /** None: in QT the message cannot be received, and otherwise it is dropped. */
  receive(state: S, message: M): readonly S[];
}

export function generateDelayed<S, M>(blueprint: DelayedBlueprint<S, M>): Protocol {
  const draft = new Draft(blueprint);
  const messages = new Map<string, M>();
  const receive = ({ value, name }: (typeof draft.states)[number], message: string): void => {
    const targets = new Set(blueprint.receive(value, messages.get(message)!).map((state) => draft.state(state)));
    if (blueprint.model === 'QT' || targets.size > 1 || !targets.has(name))
      for (const target of targets) draft.add(receives(name, message, target));
  };
  for (const [index, state] of draft.states.entries()) {
    for (const message of messages.keys()) receive(state, message);
    for (const [value, next] of blueprint.send(state.value)) {
      const message = blueprint.nameOfMessage(value);
      draft.add(sends(state.name, message, draft.state(next)));
      if (messages.has(message)) continue;
      refuseMoreThan(MOST_BUILT_STATES, messages.set(message, value).size, 'messages');
      for (const earlier of draft.states.slice(0, index + 1)) receive(earlier, message);
    }
  }
  return draft.finish([...messages.keys()]);
}

/** Names put together so that different lists never give the same name. */
export function tuple(...parts: readonly (string | number | bigint)[]): string {
  return parts.map((part) => String(part).replace(/[\\|]/g, '\\$&')).join('|');
}

/** A built protocol, and a few lines on how to read its verdict. */
export interface Built {
  readonly protocol: Protocol;
  readonly notes: readonly string[];
}
