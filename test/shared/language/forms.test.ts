import { describe, expect, test } from 'vitest';
import { examples } from '../../../src-main/examples.ts';
import { writeDunlinJson } from '../../../src-shared/formats/dunlin-json.ts';
import { load, read } from '../../../src-shared/formats/reading.ts';
import { readCondition, readCounts, readPredicate } from '../../../src-shared/language/evaluation/arguments.ts';
import { expand } from '../../../src-shared/language/evaluation/expansion.ts';
import { parse } from '../../../src-shared/language/syntax/parser.ts';
import {
  printBriefCondition,
  printCondition,
  printFormula,
  printProtocol,
} from '../../../src-shared/language/syntax/printer.ts';
import { proposalsAt } from '../../../src-shared/language/services/proposals.ts';
import { Reporter } from '../../../src-shared/language/syntax/reporter.ts';
import { printLabelledRule } from '../../../src-shared/protocol/notation.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';
import { ALL_FORMS, garbled, releasedText, WORDS } from '../../support/texts.ts';

const said = (text, wanted) =>
  read(text).diagnostics.flatMap(({ severity, message, hint }) =>
    severity === wanted ? [`${message} ${hint ?? ''}`] : [],
  );
const rulesOf = (text) => protocolFrom(text).rules.map((rule) => printLabelledRule(rule, false));
const BASE = 'param r = 2\nstates a, b, c, q[vote in {yes, no}, hour in 0..r-1]\ntrue a\ninput x -> a\n';

describe('fields and variables', () => {
  test('a declaration makes every combination that its condition allows, the last field running fastest', () => {
    const { protocol, families } = load(
      'states q[vote in {yes, no}, hour in 0..k] for k in {1} if vote == yes || hour > 0',
    );
    expect(protocol.states).toEqual(['q[yes,0]', 'q[yes,1]', 'q[no,1]']);
    expect(families).toEqual([{ role: 'state', base: 'q', fields: ['vote', 'hour'] }]);
  });

  test.each([
    ['u -> u{hour = 1, vote = no} for u in q if u.vote == yes', ['q[yes,0] -> q[no,1]', 'q[yes,1] -> q[no,1]']],
    ['u -> c for u in {a, q[no, 1], a}', ['a -> c', 'q[no,1] -> c']],
    ['u -> c for u in states if !(u in q) && u != c', ['a -> c', 'b -> c']],
    ['u -> c for u in states if u in q && u.hour > 0 && u.vote in {no}', ['q[no,1] -> c']],
    ['u -> w for u in q, w = u{hour = u.hour + 1} if w in q && u.vote == no', ['q[no,0] -> q[no,1]']],
    ['q[v, 0] -> w for v in {yes, no}, w = v == yes ? a : b', ['q[yes,0] -> a', 'q[no,0] -> b']],
    ['u -> c for u ∈ states if u not in q and\n  u != c\n  and (u !=\n  a\n  )', ['b -> c']],
    ['a -> b for a in {c}', ['c -> b']],
    ['"a" -> a for a in {c}', ['a -> c']],
    ['a -> b if r > 2\nb -> c if r == 2', ['b -> c']],
    ['def flip(u) = u{vote = u.vote == yes ? no : yes}\nflip(u) -> u for u in {q[no, 0]}', ['q[yes,0] -> q[no,0]']],
    ['t[h]: q[no, h] -> a\n  # why\n\n  for n in {5, 7}, h = log2(n) - 1\n  if n > 5', ['t[1]: q[no,1] -> a']],
    ['states 0, 1, 2\ni, j -> k, 0 for i in 1..1, j in {1}, k = i + j', ['1, 1 -> 2, 0']],
  ])('%s', (lines, rules) => expect(rulesOf(BASE + lines)).toEqual(rules));

  test('a value may be named like a field', () => {
    expect(protocolFrom('states q[a in {a, b}, b in 0..0]').states).toEqual(['q[a,0]', 'q[b,0]']);
  });

  test('a declaration may run over states that are declared further down', () => {
    const text =
      'messages m[u] for u in states\nstates held[u] for u in q\nstates q[i] for i in 0..0\nheld[q[0]] sends m[q[0]]';
    expect(protocolFrom(text)).toMatchObject({
      states: ['q[0]', 'held[q[0]]'],
      messages: ['m[q[0]]', 'm[held[q[0]]]'],
    });
  });

  test('a parameter may use a function, and a function a parameter, in any order', () => {
    const text = 'param k = bits(c)\ndef bits(n) = log2(n) + one\nparam c = 2^70 - 1\nparam one = 1';
    expect(load(text).parameters.get('k')).toBe(70n);
  });
});

test.each([
  ['a + b -> 2 c', ['a, b -> c, c']],
  ['(a, b) -> (c, a)', ['a, b -> c, a']],
  ['t: a, b <-> c, c @ 1/4', ['t: a, b -> c, c @ 0.25', 't: c, c -> a, b @ 0.25']],
  ['2×a + b ⇌ 3 c', ['a, a, b -> c, c, c', 'c, c, c -> a, a, b']],
  ['a observes b <-> c', ['b, a -> b, c', 'b, c -> b, a']],
  ['a,\n  b\n  -> c, c\n  @ .5', ['a, b -> c, c @ 0.5']],
  ['a -> u @ 1/3 for u in {a, b, c}', ['a -> a @ 1/3', 'a -> b @ 1/3', 'a -> c @ 1/3']],
  ['a -> b for i in {3} @ (1/2)^i + 2^-i', ['a -> b @ 0.25']],
  ['def rate(n) = 1 / n\na -> b @ min(1, rate(r) - 1e-1)', ['a -> b @ 0.4']],
  ['a -> a @ 0.1\na -> b @ 0.2\na -> c @ 0.7', ['a -> a @ 0.1', 'a -> b @ 0.2', 'a -> c @ 0.7']],
  ['64 a -> 64 b', [`${Array(64).fill('a').join(', ')} -> ${Array(64).fill('b').join(', ')}`]],
])('%s is spelt out', (lines, rules) => expect(rulesOf(BASE + lines)).toEqual(rules));

describe('conditions', () => {
  const conditionOf = (text, head = BASE) => {
    const protocol = protocolFrom(`${head}check always ${text}`);
    return printCondition(protocol.checks[0].condition, protocol);
  };

  test.each([
    ['count(a, b, a) <= x', 'count(a) + count(b) <= x'],
    ['count(u for u in q if u.vote == no) > 0', 'count(q[no,0]) + count(q[no,1]) > 0'],
    ['count(states) - count(q) == 2', 'count(a) + count(b) + count(c) == 2'],
    ['sum(u.hour * count(u) for u in q) % r == 0', '(count(q[yes,1]) + count(q[no,1])) % 2 == 0'],
    ['all(count(u) < 2 for u in {a, b})', 'count(a) < 2 && count(b) < 2'],
  ])('%s', (text, printed) => expect(conditionOf(text)).toBe(printed));

  test('a symbol, a value, a state and a message may all have one name', () => {
    const head = 'states y, q[v in {y, n}]\nmessages y\ninput y -> y\n';
    expect(conditionOf('y + count(u for u in q if u.v == y) > count(state y) + 2*count(messages)', head)).toBe(
      'y + count(q[y]) > count(state y) + 2*count(message y)',
    );
    expect(said(`${head}check always count(y) > 0`, 'warning')).toEqual([expect.stringContaining('counts the state')]);
  });

  test.each([
    ['count(q, a) - 2*count(b, c) == count(states) % 2', BASE],
    ['count(q[no,0], q[no,1]) + x > 1', BASE],
    [
      'count(q[1], q[2]) > count(state m[1], state m[2], q)',
      'states m, q, q[i], m[i] for i in 1..2\nmessages m[i] for i in 1..2\n',
    ],
    ['count(m) > count(messages)', 'states s, m[i] for i in 1..2\nmessages m[i] for i in 1..2\n'],
  ])('%s is also its brief form', (text, head) => {
    const protocol = protocolFrom(`${head}check always ${text}`);
    expect(printBriefCondition(protocol.checks[0].condition, protocol)).toBe(text);
  });

  test('a state of digits is counted as it is written', () => {
    expect(conditionOf('count(01) > count(1)', 'states 1, 01\n')).toBe('count("01") > count("1")');
  });

  test('one that comes beside a text can use its fields and functions', () => {
    const { protocol, parameters } = load(ALL_FORMS);
    const condition = readCondition(
      'count(u for u in q if u.hour == next(0) && u.vote == no) > z',
      protocol,
      parameters,
    );
    expect(printFormula(condition)).toBe('count(q[no,1]) > z');
  });
});

test.each([
  ['u -> a for u in q if u.huor == 0', 'Did you mean hour?'],
  ['u -> a for u in q if u.vote == yse', 'Did you mean yes?'],
  ['u -> a for u in q if u.vote in {yse}', 'Did you mean yes?'],
  ['u -> a for u in states if u.hour == 0', 'a has no field hour'],
  ['u -> u{hour = 2} for u in q', 'q[yes,2] is not a declared state'],
  ['u -> a for u in qq', 'Did you mean q?'],
  ['a -> a for i in r', 'write 0..r'],
  ['a -> a for i in 0..1 if i == b', 'b is not a declared parameter or variable'],
  ['u -> a for u in q if u.vote < no', 'yes is a name, where a number is needed'],
  ['true q', 'for u in q'],
  ['true q[vote in {yes}, 0]', 'Only states and messages lines declare fields'],
  ['states q[colour in {red}]', 'already declared with the fields vote, hour'],
  ['states copy[u] for u in states', 'declared in a circle'],
  ['param n = sum(1 for u in q)', 'cannot run over states'],
  ['def f(n) = g(n)\ndef g(n) = f(n)\na -> a if f(1) > 0', /^(The function \w is defined in a circle[^|]*\|?){2}$/],
  ['def f(n) = n\na -> a if f(1, 2) > 0', 'f takes 1 argument'],
  ['def next(n) = n\na -> a if nxt(1) > 0', 'Did you mean next?'],
  ['def f() = i\na -> a for i in 0..1 if f() > 0', 'i is not a declared'],
  ['def min(n) = n', 'built-in'],
  ['param n = log2(0)', 'positive number'],
  ['param p = 0.25', 'whole number'],
  ['a -> b\nfor i in 0..1', 'Indent this line'],
  ['a + b -> c', 'neither created nor destroyed'],
  ['a + b -> 2c, a', 'Did you mean 2 c?'],
  ['65 a -> 65 b', '1 to 64 agents'],
  ['model IO\na -> b', 'Only PP has rules of one agent'],
  ['a -> b @ 0', 'above 0 and at most 1'],
  ['a -> b @ 3/2', 'above 0 and at most 1'],
  ['a -> b @ 1/(r - 2)', 'divides by 0'],
  ['a, b -> c, c @ 0.5\na, b -> a, a @ 2/3', 'add up to 1.16667'],
  ['a, b, c -> 3 c @ 0.5\nc, b, a -> 3 a @ 0.6', 'add up to 1.1'],
  ['a -> u @ 1/3 for u in {a, b, c}\na -> q[no, 0]', 'left with probability 0'],
  ['check always a == 1', 'Did you mean count(a)?'],
  ['check always a == b', 'Did you mean count(a)?'],
  ['check always all(u == 0 for u in q)', 'count its agents'],
  ['check always count(aa) == 1', 'Did you mean a?'],
  ['check count(a) == 1', 'Expected "always" or "eventually always"'],
  ['check: always count(a) == 1', 'takes no colon'],
  ['check n: always x > 1\ncheck n: always x > 2', 'already a check n'],
  ['predicate count(a) > 1', 'only in the condition of a check'],
  ['states a.b', 'double quotes'],
  ['a + b -> 2c', 'put a space after the number: 2 c'],
  ['a, b => c, c', 'found "=>". Write the arrow as ->'],
  ['a, b -> c, c : 0.5', 'after @'],
  ['a, b -> c, c @ 50%', 'after @'],
  ['a, b -> c, c @ 1/2 | a, a @ 1/2', 'a rule of its own'],
  ['a, * -> c, c', 'no wildcard'],
  ['u -> a for u in [a, b]', 'A set goes in braces'],
  ['u -> a for u in q where u.hour > 0', 'starts with "if"'],
  ['u -> v for u, v in q', 'for u in q, v in q'],
  ['u -> u{hour: 0} for u in q', 'changed as u{hour = 0}'],
  ['u -> u{hour = hour + 1} for u in q', 'as in u.hour'],
  ['u -> u{hour = 0, hour = 1} for u in q', 'changed twice'],
  ['q(yes, 0) -> a', 'square brackets'],
  ['q[yes, (h + 1) mod r] -> a for h in 0..1', '% r'],
  ['states p[0..3]', 'names each of them'],
  ['def f(h) = if h > 0 then 1 else 0', 'CONDITION ? A : B'],
  ['param p = 1/4\na -> b @ 1 - p', 'p is 0, since'],
  ['a -> b @ 1/2 + p for p = 1/r', 'p is 0, since'],
  ['check always x > 0 implies count(a) > 0', 'A => B'],
  ['check always count(a + b) == 1', 'takes a list of states'],
  ['check always count(u in q if u.hour == 0) == 1', 'count(u for u in q if'],
  ['check always count(x) == 1', 'x is an input symbol'],
  ['check always count(a) == n', 'count(states)'],
  ['leader a', 'Did you mean "leaders"'],
])('%j is refused', (lines, complaint) => expect(said(BASE + lines, 'error').join('|')).toMatch(complaint));

describe('what would explode is refused', () => {
  const chain = (first, next, length = 60) =>
    [
      `def f0(n) = ${first}`,
      ...Array.from({ length }, (_, at) => `def f${at + 1}(n) = ${next.replaceAll('f', `f${at}`)}`),
    ].join('\n');

  test.each([
    ['a -> a for s in states, t in states, u in states, v in states if s == t', 'rounds'],
    ['a -> a for s in states, t in states, u in states, n = 1', 'limit of 2,000,000 rules'],
    ['64 s -> 64 t for s in wide, t in wide, n in 1..2 if s != t', 'every two agents count as one'],
    ['states big[i in 0..999, j in 0..999]', 'limit of 100,000 states'],
    [`${chain('n + 1', 'f(n) + f(n)')}\nparam n = f60(1)`, 'more than 500,000 others'],
    [`${chain('n * n', 'f(f(n))')}\nparam n = f60(3)`, 'bits'],
    [`${chain('n % 7^9999', 'f(n) - f(n)')}\nparam n = f60(3^60000)`, 'steps'],
    [`${chain('n && n', 'f(f(n))')}\ncheck always f60(x > 1)`, 'steps'],
    [`${chain('n == (x > 2)', 'f(f(n))')}\ncheck always f60(x > 1)`, 'nested too deeply'],
    [`${chain('wide[n, n]', 'f(f(n))')}\na -> f60(a)`, 'at most 1,000 characters'],
    [`${chain('n{i = n}', 'f(f(n))')}\na -> f60(wide[1])`, 'at most 1,000 characters'],
    [`${chain('n', 'f(n)', 700)}\nparam n = f700(1)`, 'too deeply'],
    ['check always all(count(states) > i for i in 1..10^6)', 'steps'],
  ])('case %#', (lines, complaint) => {
    expect(said(`states a, wide[i in 1..200]\ninput x -> a\n${lines}`, 'error').join()).toContain(complaint);
  });
});

test.each([
  ['a, b -> a, a\nw: a, b -> a, a\na, b -> b, b', ['give it a probability with @']],
  ['a, b, c -> a, a, c\nc, b, a -> c, a, a', ['equal rules count once']],
  ['a, b -> a, a for i in 0..1', []],
  ['a, b -> a, a @ 1/4 for i in 0..1', []],
  ['predicate 1 >= 2', ['always false']],
  ['u -> a for u in q if u.vote == 1', ['vote is never 1. Its values are yes and no']],
  ['u -> a for u in q if yes != u.hour', ['hour is never yes']],
  ['u -> a for u in q if u.hour == 7 || u.vote == no', []],
  ['predicate all(i < 2 || x > i for i in 0..r) && (r > 1 ? x > 1 : false)', []],
])('%j is warned of as %j', (lines, warnings) => {
  expect(said(BASE + lines, 'warning')).toEqual(warnings.map((warning) => expect.stringContaining(warning)));
});

test('a protocol in which no state gives 1 is warned of, unless it only has checks', () => {
  expect(said('states a\ninput x -> a', 'warning')).toEqual([expect.stringContaining('No state gives 1')]);
  expect(said('states a\ninput x -> a\ncheck always count(a) == x', 'warning')).toEqual([]);
});

test('no example is warned of', () => {
  expect(examples().flatMap(({ source }) => read(source).diagnostics)).toEqual([]);
});

test('a symbol of digits is proposed in quotes, and its bare digits are warned of', () => {
  const [symbols, warnings] = [new Set(['1']), []];
  expect(() => readPredicate('x >= 2', symbols)).toThrow('Did you mean "1"?');
  readPredicate('1 >= 2', symbols, undefined, (warning) => warnings.push(warning));
  expect(warnings).toEqual([expect.stringMatching(/^In the predicate, .*always false.*write "1"/)]);
});

test('an error quotes no more than a line of a long word', () => {
  const long = 'w'.repeat(90_000);
  for (const line of [
    `a, a -> a, a ${long}`,
    `param n = ${long}`,
    `a, a -> a, a "${'w '.repeat(9000)}"`,
    `hint count(${long}) > 1`,
  ])
    expect(said(BASE + line, 'error').map(({ length }) => length < 330)).toEqual([true]);
});

test('counts are read exactly in every spelling', () => {
  expect(readCounts('a=2.5e3, b=0.501e9, c=10^9, d=1_000, e=9.007199254740991E+15, q[yes]=1100e-2', 'it')).toEqual({
    a: 2500,
    b: 501_000_000,
    c: 1e9,
    d: 1000,
    e: Number.MAX_SAFE_INTEGER,
    'q[yes]': 11,
  });
  expect(() => readCounts('a=1.0000000000000000001e3', 'it')).toThrow('whole number');
  expect(() => readCounts('a=1e999999999', 'it')).toThrow('bits');
});

describe('texts of the first release', () => {
  test.each([
    ['states i, j\ni, j -> j, i for i in 0..0, j in 5..5', ['i, j -> j, i']],
    [
      'states for, a\na, a -> a, for\n  for, a -> a, a\n  for observes a -> a',
      ['a, a -> a, "for"', '"for", a -> a, a', 'a, "for" -> a, a'],
    ],
    [
      'states if, a\nmessages in\na sends in\n  if sends in\n  if: a sends in -> if',
      ['a sends "in"', '"if" sends "in"', '"if": a sends "in" -> "if"'],
    ],
    [
      'states check, hint\nmessages and\ncheck sends and\ndef: hint receives and -> check',
      ['check sends "and"', 'def: hint receives "and" -> check'],
    ],
    ['states 2, c\n2 observes c -> c\nc, c -> c, 2 for i in 0..0', ['c, 2 -> c, c', 'c, c -> c, 2']],
    [
      'param 1e = 9\nparam 1e3 = 2\nstates q[i] for i in 0..9\nq[1e-3], q[1e3] -> q[0], q[0]',
      ['q[6], q[2] -> q[0], q[0]'],
    ],
    ['param states = 1\nstates q[i] for i in states..2\nq[1], q[2] -> q[2], q[2]', ['q[1], q[2] -> q[2], q[2]']],
    ['states a\nprotocol -> a\nprotocol: a, a -> a, a', ['"protocol": a, a -> a, a']],
    ['states a\nprotocol, a ↔ a, a', []],
    ['states a, and\n  and, a -> a, a\n  true and\n   true a', ['"and", a -> a, a']],
  ])('%j keeps its rules', (text, rules) => expect(rulesOf(text)).toEqual(rules));

  test('a list for the simulator may open with a name like a statement', () => {
    expect(protocolFrom('check it, def x; check it; def x; check it, def x -> def x, def x;').states).toEqual([
      'check it',
      'def x',
    ]);
  });

  test('any word of the language can name a state, a symbol, a label and a check', () => {
    for (const word of WORDS) {
      const condition = {
        kind: 'compare',
        operator: '<',
        left: { constant: 0n, parts: [{ coefficient: 1n, atom: word }] },
        right: { constant: 0n, parts: [{ coefficient: 1n, atom: `state\n${word}` }] },
      };
      const protocol = {
        name: '',
        model: 'PP',
        states: [word, `${word}[${word}]`],
        messages: [],
        inputs: [{ symbol: word, state: word }],
        trueStates: [`${word}[${word}]`],
        rules: [1, 2, 3].map((size) => ({
          pre: Array(size).fill(word),
          post: Array(size).fill(`${word}[${word}]`),
          ...(size === 3 && { name: word }),
        })),
        checks: [{ name: word, when: 'always', condition }],
        hints: [condition],
      };
      for (const print of [printProtocol, writeDunlinJson])
        expect(protocolFrom(print(protocol)), word).toEqual(protocol);
    }
  });
});

test('a garbled text gives a diagnostic with a place, or a protocol that reads back from both its printed forms', () => {
  let valid = 0;
  for (const seed of seeds(600)) {
    const text = garbled(seed % 4 === 0 ? releasedText(seed) : ALL_FORMS, seed);
    const { protocol, diagnostics } = read(text);
    if (!protocol) {
      expect(
        diagnostics.filter(({ severity, from, to }) => severity === 'error' && from <= to && to <= text.length),
        text,
      ).not.toEqual([]);
      continue;
    }
    valid++;
    const printed = printProtocol(protocol);
    expect(printProtocol(protocolFrom(printed)), text).toBe(printed);
    expect(protocolFrom(writeDunlinJson(protocol)), text).toEqual(protocolFrom(printed));
    expect(protocolFrom(printed).rules, text).toEqual(protocol.rules);
  }
  expect(valid).toBeGreaterThan(20);
});

test('the listings of a long text give what its statements would, mistakes included', () => {
  const readWith = (text, listings) => {
    const reporter = new Reporter(text);
    const statements = parse(text, reporter, listings);
    return {
      kinds: statements.map(({ kind }) => kind),
      outcome: [expand(statements, reporter).protocol, reporter.diagnostics],
    };
  };
  const printed = printProtocol(protocolFrom(ALL_FORMS));
  const texts = [
    printed,
    `param no = 1\n${printed}`,
    `${printed}L, F -> L, L @ 0.5\n`,
    ...MODELS.map((model) => printProtocol(randomProtocol(model, 3))),
  ];
  expect(readWith(printed, true).kinds).toContain('listing');
  for (const text of [...texts, ...seeds(100).map((seed) => garbled(texts[seed % texts.length], seed))])
    expect(readWith(text, true).outcome, text).toEqual(readWith(text, false).outcome);
});

describe('JSON', () => {
  const json = (fields) =>
    JSON.stringify({ states: ['a', 'b'], inputs: { x: 'a' }, trueStates: ['b'], transitions: [], ...fields });

  test('has checks, hints, probabilities and rules of any size', () => {
    const text = json({
      checks: [{ name: 'one', when: 'eventually always', condition: 'count(a) == 1' }],
      hints: ['count(states) == x'],
      transitions: [
        { pre: ['a'], post: ['b'], probability: 0.25 },
        { pre: ['b'], post: ['a'], probability: '1e-3' },
        { pre: ['a', 'a', 'b'], post: ['b', 'b', 'b'], probability: '1/3' },
      ],
    });
    const pop =
      'states a, b\ninput x -> a\ntrue b\ncheck one: eventually always count(a) == 1\nhint count(a, b) == x\na -> b @ 1/4\nb -> a @ 0.001\n2 a + b -> 3 b @ 1/3';
    expect(protocolFrom(text)).toEqual(protocolFrom(pop));
  });

  test.each([
    [{ checks: [{ when: 'sometimes', condition: 'true' }] }, 'error', 'must be "always",'],
    [{ checks: [{ when: 'always', condition: 'count(c) > 1' }] }, 'error', 'c is not a declared state'],
    [{ transitions: [{ pre: ['a'], post: ['b'], probability: 2 }] }, 'error', 'at most 1'],
    [{ transitions: [{ pre: ['a', 'a', 'a'], post: ['b', 'b'] }] }, 'error', 'neither created nor destroyed'],
    [{ transitions: [{ pre: ['a', null], post: ['b', 'b'] }] }, 'error', '"transitions[0].pre[1]" must be a text'],
    [
      { transitions: ['a', 'b'].map((state) => ({ pre: [state], post: ['b'], rate: 2 })) },
      'warning',
      'give it a "probability"',
    ],
    [{ transitions: [{ pre: ['a', 'a'], post: ['b'] }] }, 'error', 'neither created nor destroyed'],
    [{ transitions: [{ pre: ['a'], post: ['b'], probability: '25%' }] }, 'error', 'reads 0.25 or 1/4'],
    [{ assume: 'x > 2' }, 'warning', 'Did you mean "precondition"?'],
    [
      { transitions: [{ pre: ['a'], post: ['b'], reversible: true }] },
      'warning',
      'are pre, post, name and probability',
    ],
    [{ checks: [{ when: 'always', condition: 'x > 1', unless: 'x > 2' }] }, 'warning', '"unless" is not used'],
  ])('%j gets one %s', (fields, severity, complaint) => {
    expect(said(json(fields), severity)).toEqual([expect.stringContaining(complaint)]);
  });
});

test.each([
  ['|', ['check', 'def', 'L'], ['always']],
  ['check n: |', ['eventually always'], ['L']],
  ['check always |', ['count', 'z', 'next'], ['L']],
  ['check always count(|', ['L', 'q[yes,0]', 'q', 'states'], ['z']],
  ['predicate |', ['z', 'r', 'sum'], ['count']],
  ['w -> w{|', ['hour', 'open'], ['L']],
  ['w -> L\n  for w in |', ['q', 'box', 'states'], ['L']],
  ['w -> L\n  for w in q\n  if w.h|', ['hour'], ['w']],
  ['w -> L for w in q, n = 1 if w.vote == |', ['yes', 'w', 'n', 'log2'], ['u']],
  ['w -> | for w in q', ['w', 'F', 'next'], ['check']],
  ['def f(m, n) = |', ['m', 'n', 'r'], ['f(']],
  ['L -> F # |', [], ['L']],
])('at %j the editor proposes %j', (typed, wanted, unwanted) => {
  const text = ALL_FORMS + typed.replace('|', '');
  const offset = ALL_FORMS.length + typed.search(/\w*\|/);
  const labels = proposalsAt(text, offset, protocolFrom(ALL_FORMS), ['r']).map(({ label }) => label);
  expect([
    wanted.filter((label) => !labels.includes(label)),
    unwanted.filter((label) => labels.includes(label)),
  ]).toEqual([[], []]);
});
