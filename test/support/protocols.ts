/** Protocols for tests: examples, and seeded random ones. */
import { readFileSync } from 'node:fs';
import { range, sum } from '../../src-shared/basics/collections.ts';
import { pick, seededRandom } from '../../src-shared/basics/random.ts';
import { load } from '../../src-shared/formats/reading.ts';
import { readPredicate } from '../../src-shared/language/evaluation/arguments.ts';
import { countVariable } from '../../src-shared/protocol/condition.ts';
import { add, atomTerm, compare, connect, constantTerm } from '../../src-shared/protocol/predicate.ts';
import { firstFailure } from './oracle.ts';
import { example } from './processes.ts';

/** DUNLIN_ROUNDS=20 runs twenty times as many seeds. */
export const seeds = (count) => range(1, Math.ceil(count * Number(process.env.DUNLIN_ROUNDS ?? 1)));

export const protocolFrom = (text) => load(text).protocol;

export const problemOf = (protocol, scope = { scope: 'all-inputs' }) => ({ protocol, parameters: new Map(), scope });

export function exampleProtocol(name, parameters = {}, predicate = undefined) {
  return load(readFileSync(example(name), 'utf8'), {
    parameters: new Map(Object.entries(parameters).map(([key, value]) => [key, BigInt(value)])),
    predicate,
  }).protocol;
}

/** Four-state majority whose votes cancel only in hour 0 of a clock that never stops. It has large components. */
export const clockedMajority = () => `states q[v,h] for v in 0..3, h in 0..2
true q[v,h] for v in 0..1, h in 0..2
input x -> q[0,0]
input y -> q[3,0]
assume x != y
predicate x > y
q[v,h], q[w,g] -> q[v,(h+1)%3], q[w,g] for v in 0..3, w in 0..3, h in 0..2, g in 0..2 if (g-h)%3 <= 1
q[0,0], q[3,0] -> q[1,0], q[2,0]
q[0,h], q[2,h] -> q[0,h], q[1,h] for h in 1..2
q[3,h], q[1,h] -> q[3,h], q[2,h] for h in 1..2
`;

export function withPredicate(protocol, predicate, assumed = undefined) {
  const read = (text) => text && readPredicate(text, new Set(protocol.inputs.map(({ symbol }) => symbol)));
  return { ...protocol, predicate: read(predicate), precondition: read(assumed) };
}

export function dice(seed) {
  const random = seededRandom(seed);
  return {
    random,
    between: (low, high) => low + Math.floor(random() * (high - low + 1)),
    choose: (items) => pick(items, random),
    chance: (share) => random() < share,
  };
}

/** Rules lean towards later states, and outputs towards those too, since a protocol that settles tests more than one that never does. */
export function randomProtocol(model, seed, mostStates = 5, mostMessages = 2) {
  if (model === 'group') return randomGroupProtocol(seed, mostStates);
  const { between, choose, chance } = dice(seed);
  const states = range(0, between(1, mostStates - 1)).map((index) => `q${index}`);
  const messages = /QT|DT|DO/.test(model) ? range(0, between(0, mostMessages - 1)).map((index) => `m${index}`) : [];
  const lean = choose([0, 0.7, 0.95]);
  const next = (state) => choose(chance(lean) ? states.slice(states.indexOf(state)) : states);
  const senderMove = new Map(states.map((state) => [state, chance(0.5) ? state : next(state)]));
  const rules = range(0, between(0, mostMessages * states.length)).map(() => {
    const [a, b] = [choose(states), choose(states)];
    if (messages.length === 0)
      return { pre: [a, b], post: [model === 'IO' ? a : model === 'IT' ? senderMove.get(a) : next(a), next(b)] };
    return chance(0.45)
      ? { pre: [a], post: [model === 'DO' ? a : next(a), choose(messages)] }
      : { pre: [a, choose(messages)], post: [next(a)] };
  });
  const last = states.at(-1);
  if (model !== 'IT' && chance(0.5)) {
    if (messages.length > 0) rules.push({ pre: [last], post: [last, messages[0]] });
    for (const state of states)
      rules.push(
        messages.length > 0 ? { pre: [state, messages[0]], post: [last] } : { pre: [last, state], post: [last, last] },
      );
  }
  const symbols = chance(0.15) ? ['x', 'y', 'z'] : ['x', 'y'];
  const inputs = symbols.map((symbol, index) => ({
    symbol,
    state: chance(0.7) ? states[index % states.length] : choose(states),
  }));
  return {
    name: `random ${seed}`,
    model,
    states,
    messages,
    inputs,
    trueStates: states.filter((state) => chance(state === last ? 0.9 : 0.2)),
    rules,
  };
}

/** A PP protocol whose rules have one to `most` agents. */
export function randomGroupProtocol(seed, mostStates = 5, most = 3) {
  const { between, choose, chance } = dice(-seed);
  const protocol = randomProtocol('PP', seed, mostStates);
  const { states } = protocol;
  const next = (state) => choose(chance(0.7) ? states.slice(states.indexOf(state)) : states);
  const resized = ({ pre }) => {
    const agents = range(1, between(1, most)).map((at) => pre[at - 1] ?? choose([...pre, ...states]));
    return { pre: agents, post: agents.map(next) };
  };
  return { ...protocol, rules: protocol.rules.map((rule) => (chance(0.5) ? resized(rule) : rule)) };
}

/**
 * A check, and its condition as a function of the input and of the counts by name. `kinds` picks from: counting
 * constraints, cases of the input, other Presburger conditions, and conditions on the pool.
 */
export function randomCheck(protocol, seed, kinds = ['counting', 'cases', 'presburger']) {
  const { between, choose, chance } = dice(seed + 0.5 * 2 ** 32);
  const count = (role, names) => ({
    term: add(names.map((name) => atomTerm(countVariable(role, name)))),
    value: (_, counts) => sum(names.map((name) => counts[name] ?? 0)),
  });
  const some = (names) => [choose(names), ...names.filter(() => chance(0.25))];
  const states = () => count('state', some(protocol.states));
  const number = (value) => ({ term: constantTerm(value), value: () => value });
  const symbol = (name) => ({ term: atomTerm(name), value: (input) => input[name] ?? 0 });
  const parity = ({ term, value }) => ({ term: atomTerm({ term, modulus: 2n }), value: (...at) => value(...at) % 2 });
  const sides = {
    counting: () => [states(), number(between(0, 3))],
    cases: () =>
      choose([
        [symbol('x'), symbol('y')],
        [parity(symbol('x')), number(0)],
        [symbol('y'), number(2)],
      ]),
    presburger: () =>
      choose([
        [states(), states()],
        [states(), symbol('x')],
        [parity(states()), parity(symbol('y'))],
      ]),
    pool: () => [count('message', some(protocol.messages)), chance(0.8) ? number(between(0, 2)) : states()],
  };
  const atom = (kind) => {
    const [[left, right], operator] = [sides[kind](), choose(['<=', '<=', '>=', '==', '!='])];
    const holds = new Function('a', 'b', `return a ${operator} b`);
    return {
      condition: compare(left.term, operator, right.term),
      holds: (...at) => holds(left.value(...at), right.value(...at)),
    };
  };
  const atoms = range(0, between(0, 2)).map(() => atom(choose(kinds)));
  const kind = chance(0.75) ? 'or' : 'and';
  return {
    check: {
      when: choose(['always', 'eventually always']),
      condition: connect(
        kind,
        atoms.map(({ condition }) => condition),
      ),
    },
    holds: (input) => (counts) => atoms[kind === 'or' ? 'some' : 'every'](({ holds }) => holds(input, counts)),
  };
}

const PREDICATES = [
  'true',
  'false',
  'x >= 1',
  'y >= 1',
  'x >= 2',
  'y >= 2',
  'x >= 3',
  'x == 0',
  'y == 0',
  'x >= 1 && y >= 1',
  'x >= 2 || y >= 1',
  'x >= 1 || y >= 2',
  'x + y >= 3',
  'x + y >= 4',
  'x >= 2 && y >= 1',
  'x % 2 == 1',
  '(x + y) % 2 == 0',
  'x >= y',
  'y > x',
];

/** The predicate from a small stock that the table of outputs bears out the longest. */
export function likeliestPredicate(table) {
  const lasts = (predicate) => firstFailure(table, predicate) ?? Infinity;
  return PREDICATES.reduce((best, predicate) => (lasts(predicate) > lasts(best) ? predicate : best));
}

/** One rule dropped, added or bent, or one output switched. The model is widened to take whatever comes of it. */
export function mutate(protocol, seed) {
  const { between, choose } = dice(seed);
  const { states, rules, trueStates } = protocol;
  const at = between(0, rules.length - 1);
  const bent = {
    pre: rules[at].pre,
    post: rules[at].post.with(rules[at].pre.length === rules[at].post.length ? between(0, 1) : 0, choose(states)),
  };
  const state = choose(states);
  const change = choose([
    { rules: rules.toSpliced(at, 1) },
    { rules: rules.with(at, bent) },
    { rules: [...rules, bent] },
    { rules: [...rules, bent] },
    { trueStates: trueStates.includes(state) ? trueStates.filter((other) => other !== state) : [...trueStates, state] },
  ]);
  return { ...protocol, model: protocol.messages.length > 0 ? 'DT' : 'PP', ...change };
}

export const AWKWARD_NAMES = [
  '__proto__',
  'constructor',
  '<img src=x onerror=alert(1)>',
  '=1+1',
  'A_{x>1∧x<c}',
  'a b',
  'say "hi"',
  'back\\slash',
  "x'); DROP TABLE runs;--",
  '(assert false)',
  '|bar|',
  'true',
  'for',
  'sends',
  '0',
  '1e3',
  'é',
  'q[1]',
  'q[01]',
  'a,b',
  '->',
  '# no comment',
  '$%&_^~',
  '“curly”',
  ' padded ',
  '*/',
  '🐦',
];

export function withAwkwardNames(protocol, seed) {
  const offset = dice(seed).between(0, AWKWARD_NAMES.length);
  const names = new Map(
    [...protocol.states, ...protocol.messages].map((name, index) => [
      name,
      AWKWARD_NAMES[(offset + index) % AWKWARD_NAMES.length],
    ]),
  );
  const rename = (list) => list.map((name) => names.get(name));
  return {
    ...protocol,
    name: AWKWARD_NAMES[offset % AWKWARD_NAMES.length],
    states: rename(protocol.states),
    messages: rename(protocol.messages),
    trueStates: rename(protocol.trueStates),
    inputs: protocol.inputs.map(({ state }, index) => ({
      symbol: AWKWARD_NAMES[(2 * offset + index) % AWKWARD_NAMES.length],
      state: names.get(state),
    })),
    rules: protocol.rules.map(({ pre, post }, index) => ({
      pre: rename(pre),
      post: rename(post),
      ...(index % 3 === 0 && { name: AWKWARD_NAMES[index % AWKWARD_NAMES.length] }),
    })),
  };
}

/** One of test/fixtures/hard, with other values for its parameters. */
export function hardProtocol(name, values) {
  const text = readFileSync(new URL(`../fixtures/hard/${name}.pop`, import.meta.url), 'utf8');
  return protocolFrom(
    text.replace(/^param (\w+) = .*/gm, (line, key) => (key in values ? `param ${key} = ${values[key]}` : line)),
  );
}

export function shuffled(protocol, seed) {
  const { random } = dice(seed);
  const mixed = (list) =>
    list
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return {
    ...protocol,
    states: mixed(protocol.states),
    messages: mixed(protocol.messages),
    rules: mixed(protocol.rules),
  };
}
