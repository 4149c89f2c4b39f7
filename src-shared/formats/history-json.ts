/**
 * Histories as JSON. A trajectory lists its `states` at every time; or, in the compact form for long histories,
 * gives its `start` and its `moves` as [step, state], with the history's `length` beside the trajectories. A history
 * with a `crash` in a trajectory, or with `loopFrom`, is written in the compact form.
 */
import { createScanner } from 'jsonc-parser';
import {
  agentsIn,
  configurationAt,
  crashesByStep,
  stays,
  type History,
  type Move,
  type Trajectory,
} from '../history/history.ts';
import { Mistake, type Reporter } from '../language/syntax/reporter.ts';
import { sameCounts } from '../protocol/configuration.ts';
import { printName } from '../protocol/notation.ts';

import { LIMITS } from '../basics/limits.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { counted, grouped } from '../basics/wording.ts';
import { readJson, type JsonValue } from './json-document.ts';

/** Past this many entries, a history is written in the compact form. */
const MOST_LISTED = 20_000_000;

/** Whether a file is meant as a history, even a faulty one: JSON with trajectories, at the top or under `history`. */
export function isHistoryFile(text: string): boolean {
  if (!/^\s*\{/.test(text) || !text.includes('trajectories')) return false;
  const scanner = createScanner(text.replace(/[“”„]/g, '"'), true);
  const open: string[] = [];
  let key = '';
  for (scanner.scan(); scanner.getTokenLength() > 0; scanner.scan()) {
    const sign = text[scanner.getTokenOffset()];
    if (sign === '{' || sign === '[') open.push(key);
    else if (sign === '}' || sign === ']') open.pop();
    else if (sign !== ':') key = scanner.getTokenValue();
    else if (key === 'trajectories' && (open.length === 1 || (open.length === 2 && open[1] === 'history'))) return true;
  }
  return false;
}

export function readHistory(text: string, protocol: Protocol): History {
  return readJson(text, 'history', (root, reporter) =>
    historyFrom(root.field('history').present ? root.field('history') : root, protocol, reporter),
  );
}

function historyFrom(root: JsonValue, { states }: Protocol, reporter: Reporter): History {
  const declared = new Set(states);
  const stateIn = (value: JsonValue): string => {
    const name = value.name();
    if (declared.has(name)) return name;
    const nearest = reporter.nearest(name, declared);
    throw new Mistake(
      value.where,
      'undeclared',
      `${printName(name)} is not a state of the protocol.`,
      nearest && `Did you mean ${printName(nearest)}?`,
    );
  };
  let length = root.field('length').present ? root.field('length').integer(1) : undefined;
  const entries = root.field('trajectories').items();
  if (entries.length === 0) throw root.field('trajectories').wrong('a list of at least one trajectory');

  const read = (entry: JsonValue, index: number): Trajectory => {
    const count = entry.field('count').present ? entry.field('count').integer(1) : 1;
    const compact = entry.field('start').present;
    const listed = compact ? [entry.field('start')] : entry.field('states').items();
    if (listed.length === 0) throw entry.field('states').wrong('a list of at least one state');
    length ??= compact ? root.field('length').integer(1) : listed.length;
    if (!compact && listed.length !== length) {
      const message = `Trajectory ${index + 1} has ${counted(listed.length, 'state')}, but the history has length ${grouped(length)}.`;
      throw new Mistake(
        entry.field('states').where,
        'format',
        message,
        'Repeat a state for the steps in which the agent stays.',
      );
    }
    const start = stateIn(listed[0]);
    const moves: Move[] = [];
    const visit = (step: number, state: string): unknown =>
      state !== (moves.at(-1)?.[1] ?? start) && moves.push([step, state]);
    listed.forEach((state, step) => step > 0 && state.value !== listed[step - 1].value && visit(step, stateIn(state)));
    let earliest = 1;
    for (const move of compact ? entry.field('moves').optionalItems() : []) {
      const [step, state, ...more] = move.items();
      if (!state || more.length > 0 || step.integer(earliest) >= length)
        throw move.wrong(`a step from ${earliest} to ${length - 1} and a state`);
      earliest = step.integer() + 1;
      visit(step.integer(), stateIn(state));
    }
    const crash = entry.field('crash');
    if (!crash.present) return { start, moves, count };
    const first = (moves.at(-1)?.[0] ?? 0) + 1;
    if (crash.integer(first) >= length) throw crash.wrong(`a step after the last move, from ${first} to ${length - 1}`);
    return { start, moves, count, crash: crash.integer() };
  };
  const trajectories = entries.flatMap((entry, index) => reporter.attempt(() => read(entry, index)) ?? []);
  if (agentsIn({ trajectories }) > LIMITS.agents)
    throw new Mistake(root.where, 'limit', `A population has at most ${grouped(LIMITS.agents)} agents.`);
  const history = { length: length ?? 1, trajectories };
  const loopFrom = root.field('loopFrom');
  if (!loopFrom.present) return history;
  if (loopFrom.integer(1) >= history.length) throw loopFrom.wrong(`a time before the last, which is ${history.length}`);
  const looping = { ...history, loopFrom: loopFrom.integer() };
  if (!sameCounts(configurationAt(history, looping.loopFrom), configurationAt(history, history.length)))
    throw loopFrom.wrong('a time with the same configuration as the last');
  return looping;
}

export function historyJson(history: History): History | { trajectories: { states: string[]; count: number }[] } {
  const { length, trajectories } = history;
  if (length * trajectories.length > MOST_LISTED || history.loopFrom || crashesByStep(history).size > 0) return history;
  const statesOf = (trajectory: Trajectory): string[] =>
    [...stays(trajectory, length)].flatMap(({ state, first, last }) => new Array<string>(last - first + 1).fill(state));
  return {
    trajectories: trajectories.map((trajectory) => ({ states: statesOf(trajectory), count: trajectory.count })),
  };
}
