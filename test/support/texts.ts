/** Random `.pop` texts, with names that are spelt like the words of the language. */
import { range } from '../../src-shared/basics/collections.ts';
import { dice } from './protocols.ts';

export const WORDS = (
  'check hint def always eventually count log2 for if in states messages true input protocol model param state ' +
  'message sends observes receives and or not i u q c 0 2 01 1e 1e3 1_0 yes'
).split(' ');

/** Only what the first release could read, though not every text is valid. */
export function releasedText(seed) {
  const { between, choose } = dice(seed);
  const some = (least, most, make) => range(1, between(least, most)).map(make);
  const states = [...new Set(some(2, 5, () => choose(WORDS)))];
  const messages = between(0, 2) === 0 ? [...new Set(some(1, 2, () => choose(WORDS)))] : [];
  const [symbol, parameter, variable] = [
    choose(WORDS),
    choose(['c', 'n', '1e', 'log2', 'count']),
    choose(['i', 'u', 'j', ...states]),
  ];
  const quoted = (name) => (between(0, 9) === 0 ? `"${name}"` : name);
  const number = (depth) =>
    choose([
      () => between(0, 3),
      () => parameter,
      () => (depth > 0 ? `${number(depth - 1)}${choose(['+', '-', ' * ', ' - '])}${number(depth - 1)}` : 1),
      () => (depth > 0 ? `${choose(['min', 'MAX', 'sum', 'bitor'])}(${number(depth - 1)}, ${number(depth - 1)})` : 2),
      () => (depth > 0 ? `(${number(depth - 1)} < 2 ? ${number(depth - 1)} / 2 : (${number(0)}) ^ 2 % 3)` : 0),
    ])();
  const loop = () =>
    choose([
      '',
      '',
      ` for ${variable} in 0..${between(0, 2)}`,
      ` for ${variable} in 1..2 if ${variable} != ${number(1)}`,
    ]);
  const state = () => (between(0, 5) === 0 ? `${states[0]}[(${number(2)}) % 3]` : quoted(choose(states)));
  const rule = () =>
    choose(['', '', `${choose(WORDS)}: `]) +
    (messages.length > 0
      ? choose([
          () => `${state()} sends ${choose(messages)}`,
          () => `${state()} ${choose(['sends', 'receives'])} ${choose(messages)} -> ${state()}`,
        ])()
      : choose([
          () => `${state()}, ${state()} -> ${state()}, ${state()}`,
          () => `${state()} observes ${state()} → ${state()}`,
        ])()) +
    loop();
  const comparison = () =>
    `${choose([symbol, `"${symbol}"`, `-"${symbol}" % 2`, `sum(k * "${symbol}" for k in 1..2)`])} ${choose(['<', '=', '!=', '≥'])} ${number(2)}`;
  const lines = [
    `protocol ${some(1, 4, () => choose([...WORDS, '->', '↔', '+', '@', '{', '.', ',', ':'])).join(' ')}`,
    `param ${parameter} = ${between(0, 3)}`,
    `states ${states.map(quoted).join(', ')}${loop()}`,
    `states ${states[0]}[k] for k in 0..2`,
    ...(messages.length > 0 ? [`messages ${messages.join(', ')}`] : []),
    `true ${state()}${loop()}`,
    `input ${symbol} -> ${state()}`,
    `${choose(['predicate', 'assume'])} ${some(1, 2, comparison).join(choose([' and ', ' || ']))}`,
    ...some(1, 4, rule),
  ];
  return lines
    .map((line) => [between(0, 99), choose(['', '', ' ', '\t  ']) + line + choose(['', '', ' # note'])])
    .sort(([a], [b]) => a - b)
    .map(([, line]) => line)
    .join('\n');
}

const PIECES = [
  ...'{}[]().,:@+=?"#\n',
  '\n  ',
  '<->',
  '->',
  '..',
  ' for ',
  ' if ',
  ' in ',
  '0.5',
  '1e9',
  '99999',
  'count(',
  ...WORDS.map((word) => ` ${word} `),
];

/** A few of the text's tokens dropped, repeated or replaced. */
export function garbled(text, seed) {
  const { between, choose } = dice(seed);
  const tokens = text.match(/\w+|\s+|<?->|\.\.|[^]/g);
  for (let left = between(1, 3); left > 0; left--)
    tokens.splice(
      between(0, tokens.length),
      between(0, 2),
      choose(['', choose(tokens), choose(tokens), choose(PIECES)]),
    );
  return tokens.join('');
}

/** Every form of the language, in one valid text. */
export const ALL_FORMS = `protocol All forms
param r = 2
def next(h) = (h + 1) % r
def odds(u) = 1 / (u.hour + log2(8))
states q[vote in {yes, no}, hour in 0..r-1] if vote == yes || hour < r
states L, F, box[u in {L, F}, open in {true, false}]
true u for u in q if u.vote == yes
input v -> q[v, 0] for v in {yes, no}
input z -> L
predicate yes > no
check one: eventually always count(L) == 1 || z == 0
check always count(u for u in q if u.vote == no) + count(box) <= count(states)
hint count(L, F) <= z

tick: u, v -> u{hour = h}, v @ odds(u)
  for u in q, v in q, h = next(u.hour)
  if v.hour == u.hour
L + L -> 2 F @ 0.25
(L, F) <-> (F, F)
b -> b{open = !b.open} for b in box if b.u in {L}
3 F -> F, L, box[L, true]
`;

/** Fields, functions, probabilities, groups and checks at random, with awkward names. */
export function modernText(seed) {
  const { between, choose, chance } = dice(seed);
  const some = (least, most, make) => range(1, between(least, most)).map(make);
  const fresh = new Set(['k', 'u', 'v', 'w', 'h', 'step', 'states', 'messages']);
  const word = () => {
    const name = choose([...WORDS, 'é', "p'", 'two words', 'a.b', '-1', 'sum', 'e']);
    if (fresh.has(name)) return word();
    fresh.add(name);
    return /^(\d|-|true|and|or|not|for|if|in$|sends|observes|receives)|[ .]/.test(name) ? `"${name}"` : name;
  };
  const [family, vote, hour, yes, no, plain, other, symbol, label] = range(1, 9).map(word);
  const delayed = chance(0.2);
  const state = () =>
    choose([
      'u',
      'v',
      plain,
      other,
      `u{${hour} = h}`,
      `v{${vote} = u.${vote}, ${hour} = step(v.${hour})}`,
      `${family}[${choose([yes, no])}, h]`,
    ]);
  const filter = () =>
    choose([`u.${vote} ${choose(['==', '!='])} ${yes}`, `u.${hour} < v.${hour}`, `v.${vote} not in {${no}}`, 'u != v']);
  const side = (size) =>
    choose([
      () => some(size, size, state).join(choose([', ', ' + '])),
      () => `(${some(size, size, state).join(', ')})`,
      () => `${size} ${choose([plain, 'u'])}`,
    ])();
  const body = (size) =>
    delayed
      ? `${state()} ${choose(['sends', 'receives'])} ${choose([plain, `${family}[u]`])} -> ${state()}`
      : `${side(size)} ${choose(['->', '->', '<->', '→'])} ${side(size)}`;
  const rule = () =>
    choose(['', `${label}: `, `${label}[u.${vote}, h]: `]) +
    body(choose([1, 2, 2, 2, 3, 5])) +
    choose(['', '', ' @ 0.001', ' @ 1/(300 + h)', ' @ 1e-9', ' @ (2/3)^20']) +
    `${choose([' ', '\n  '])}for u in ${family}, v in ${family}, h = step(u.${hour})` +
    choose(['', ` if ${filter()}`, `\n\tif ${filter()} &&\n\t\t${filter()}`]);
  const count = () =>
    choose([
      `count(state ${plain}, ${other})`,
      'count(states)',
      `count(u for u in ${family} if u.${vote} == ${yes})`,
      `sum(u.${hour} * count(u) for u in ${family}) % 3`,
      `-${symbol}`,
      ...(delayed ? [`count(message ${plain})`, '2 * count(messages)'] : []),
    ]);
  const condition = () =>
    some(1, 2, () => `${choose(['', '!'])}(${count()} ${choose(['<', '==', '>='])} ${count()} + k)`).join(
      choose([' && ', ' || ', ' == ']),
    );
  return [
    `param k = ${between(1, 3)}`,
    'def step(h) = (h + log2(2)) % k',
    `states ${family}[${vote} in {${yes}, ${no}}, ${hour} in 0..k-1], ${plain}, ${other}`,
    ...(delayed ? [`messages ${plain}`, `messages ${family}[u] for u in ${family}`] : []),
    `true u for u in ${family} if u.${vote} == ${yes}`,
    `input ${symbol} -> ${family}[${no}, 0]`,
    ...some(0, 1, () => `${choose(['predicate', 'assume'])} ${symbol} % 2 == 1`),
    ...some(
      0,
      2,
      (at) => `check ${choose(['', `${label}[${at}]: `])}${choose(['', 'eventually '])}always ${condition()}`,
    ),
    ...some(0, 1, () => `hint ${condition()}`),
    ...some(1, 3, rule),
  ].join('\n');
}
