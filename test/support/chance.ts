/** The probabilistic semantics by the book, on names and with no shortcut, and a test of samples against it. */
import { range, sum } from '../../src-shared/basics/collections.ts';
import { agentsOf, completion } from './oracle.ts';
import { dice } from './protocols.ts';

/** Pearson's statistic in standard deviations above its mean (Wilson and Hilferty). Rare outcomes are pooled. */
export function surprise(observed, probabilities) {
  const total = observed.length;
  const counts = Map.groupBy(observed, (key) => key);
  if ([...counts.keys()].some((key) => !probabilities.get(key))) return Infinity;
  const cells = [[0, 0]];
  for (const [key, probability] of probabilities) {
    if (cells.at(-1)[1] >= 10) cells.push([0, 0]);
    cells.at(-1)[0] += counts.get(key)?.length ?? 0;
    cells.at(-1)[1] += total * probability;
  }
  if (cells.length > 1 && cells.at(-1)[1] < 10)
    cells.splice(
      -2,
      2,
      [0, 1].map((part) => cells.at(-1)[part] + cells.at(-2)[part]),
    );
  const freedom = cells.length - 1;
  const statistic = sum(cells.map(([seen, expected]) => (seen - expected) ** 2 / expected));
  return freedom === 0 ? 0 : (Math.cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom));
}

/** The rules of one left side, each with its probability. */
function shares(rules) {
  const left = 1 - sum(rules.map(({ probability = 0 }) => probability));
  const open = [
    ...new Map(rules.filter((rule) => !rule.probability).map((rule) => [String(rule.post), rule])).values(),
  ];
  return [
    ...rules.filter((rule) => rule.probability).map((rule) => [rule, rule.probability]),
    ...open.map((rule) => [rule, left / open.length]),
  ];
}

/** Every sequence of states that so many distinct agents can have, with its probability. */
function draws(states, counts, size) {
  if (size === 0) return [[[], 1]];
  const agents = sum(states.map((state) => counts[state] ?? 0));
  return states
    .filter((state) => counts[state] > 0)
    .flatMap((state) =>
      draws(states, { ...counts, [state]: counts[state] - 1 }, size - 1).map(([rest, probability]) => [
        [state, ...rest],
        (probability * counts[state]) / agents,
      ]),
    );
}

/** One interaction: where a configuration goes, with what probability. The last entry is for staying idle. */
function transitions(protocol, counts, sendProbability) {
  const { states, messages, model } = protocol;
  const rules = completion(protocol);
  const side = (pre) => String(pre.length > 2 ? pre.toSorted() : pre);
  const rulesFor = (...pre) => rules.filter((rule) => side(rule.pre) === side(pre));
  const count = (name) => counts[name] ?? 0;
  const sizes = rules.length > 0 ? [...new Set(rules.map(({ pre }) => pre.length))] : [2];
  const immediate = (size) =>
    draws(states, counts, size).map(([agents, probability]) => [
      probability / sizes.length,
      rulesFor(...agents).length === 0 && model === 'PP' ? rulesFor(...agents.toReversed()) : rulesFor(...agents),
    ]);
  const delayed = ([[state], probability]) => {
    const receivable = messages.filter((message) => rulesFor(state, message).length > 0);
    const pool = sum(receivable.map(count));
    return [
      [probability * sendProbability, rulesFor(state)],
      ...receivable.map((message) => [
        (probability * (1 - sendProbability) * count(message)) / pool,
        rulesFor(state, message),
      ]),
    ];
  };
  const after = ({ pre, post }) => {
    const next = { ...counts };
    for (const name of pre) next[name]--;
    for (const name of post) next[name] = (next[name] ?? 0) + 1;
    return next;
  };
  const moves = (sendProbability === undefined ? sizes.flatMap(immediate) : draws(states, counts, 1).flatMap(delayed))
    .filter(([probability]) => probability > 0)
    .flatMap(([probability, options]) => shares(options).map(([rule, share]) => [after(rule), probability * share]));
  return [...moves, [counts, Math.max(0, 1 - sum(moves.map(([, probability]) => probability)))]];
}

export const keyOf = (protocol, counts) =>
  [...protocol.states, ...protocol.messages].map((name) => counts[name] ?? 0).join();

/** The chain of one input, whose configurations are their keys. */
export function chainOf(protocol, input, sendProbability = undefined) {
  const names = [...protocol.states, ...protocol.messages];
  const countsOf = (key) => Object.fromEntries(key.split(',').map((count, place) => [names[place], Number(count)]));
  const known = new Map();
  const next = (key) => {
    if (!known.has(key)) {
      const edges = new Map();
      for (const [counts, probability] of transitions(protocol, countsOf(key), sendProbability))
        edges.set(keyOf(protocol, counts), (edges.get(keyOf(protocol, counts)) ?? 0) + probability);
      known.set(key, edges);
    }
    return known.get(key);
  };
  return { start: keyOf(protocol, agentsOf(protocol, input)), countsOf, next, isSilent: (key) => next(key).size === 1 };
}

/**
 * The distribution of a run's key and of a note on its past, after so many interactions or where it `ends`.
 * `noted(note, key, time)` gives the note on arriving somewhere. A result is `key time note`.
 */
export function distributionOfRuns(chain, interactions, ends = () => false, noted = () => '') {
  const results = new Map();
  const add = (map, key, mass) => map.set(key, (map.get(key) ?? 0) + mass);
  let current = new Map([[`${chain.start} ${noted(undefined, chain.start, 0)}`, 1]]);
  for (const time of range(0, interactions)) {
    const next = new Map();
    for (const [entry, mass] of current) {
      const [key, note] = entry.split(' ');
      if (time === interactions || ends(key)) add(results, `${key} ${time} ${note}`, mass);
      else
        for (const [target, probability] of chain.next(key))
          add(next, `${target} ${noted(note, target, time + 1)}`, mass * probability);
    }
    current = next;
  }
  return results;
}

/** Solves x = b + P·x by Gauss and Jordan, with x = `fixed(key)` wherever that is not undefined. */
export function solveChain(chain, keys, fixed, b = () => 0) {
  const rows = keys.map((key, row) => {
    const entries = keys.map(
      (other, column) => Number(row === column) - (fixed(key) === undefined ? (chain.next(key).get(other) ?? 0) : 0),
    );
    return [...entries, fixed(key) ?? b(key)];
  });
  for (const [at, pivot] of rows.entries())
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[at] / pivot[at];
      if (factor !== 0) pivot.forEach((value, column) => (row[column] -= factor * value));
    }
  return (key) => rows[keys.indexOf(key)].at(-1) / rows[keys.indexOf(key)][keys.indexOf(key)];
}

/** Gives some rules of each left side probabilities in eighths, which may leave some of it idle. */
export function withChances(protocol, seed) {
  const { between, chance } = dice(seed);
  const side = ({ pre }) => String(pre.length > 2 ? pre.toSorted() : pre);
  const distinct = new Map(protocol.rules.map((rule) => [`${side(rule)}>${rule.post.toSorted()}`, rule]));
  const claimed = new Map();
  const rules = [...distinct.values()].map((rule) => {
    const eighths = between(1, 6);
    if (chance(0.4) || (claimed.get(side(rule)) ?? 0) + eighths > 7) return rule;
    claimed.set(side(rule), (claimed.get(side(rule)) ?? 0) + eighths);
    return { ...rule, probability: eighths / 8 };
  });
  return { ...protocol, rules };
}

/** A PP over three states whose rules have some of the sizes from one to four. */
export function randomGroups(seed) {
  const { between, chance, choose } = dice(seed);
  const states = ['q0', 'q1', 'q2'];
  const sizes = [between(1, 4), ...[1, 2, 3].filter(() => chance(0.4))];
  const lean = choose([0, 0.8, 1]);
  const rules = range(0, between(2, 6)).map((at) => {
    const pre = range(1, sizes[at % sizes.length]).map(() => choose(states));
    return { pre, post: pre.map((state) => choose(chance(lean) ? states.slice(states.indexOf(state)) : states)) };
  });
  const inputs = ['x', 'y'].map((symbol, at) => ({ symbol, state: states[at] }));
  return { name: `groups ${seed}`, model: 'PP', states, messages: [], inputs, trueStates: [choose(states)], rules };
}
