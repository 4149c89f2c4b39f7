import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { decode } from '../../../src-shared/formats/decoding.ts';
import { readHistory } from '../../../src-shared/formats/history-json.ts';
import { readJson } from '../../../src-shared/formats/json-document.ts';
import { load, read } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { readSetExpression } from '../../../src-shared/language/evaluation/set-expression.ts';
import { example } from '../../support/processes.ts';
import { dice, exampleProtocol, seeds } from '../../support/protocols.ts';
import { SAMPLES } from '../../support/samples.ts';

const meaning = (text) => {
  const { model, states, inputs, trueStates, rules } = load(text, {
    trueStates: text.includes('<pnml') ? 'é' : undefined,
  }).protocol;
  return { model, states, inputs, trueStates, rules: rules.map(({ pre, post }) => ({ pre, post })) };
};
const EXPECTED = {
  model: 'PP',
  states: ['é', 'b'],
  inputs: ['é', 'b'].map((name) => ({ symbol: name, state: name })),
  trueStates: ['é'],
  rules: [{ pre: ['é', 'b'], post: ['é', 'é'] }],
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const curly = (text) => text.replace(/"([^"\n]*)"/g, '“$1”');
const ROUGH = {
  'as it is': (text) => Buffer.from(text),
  'with a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'in UTF-16': (text) => utf16(`\ufeff${text}`),
  'in big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'in UTF-16 without a mark': utf16,
  'in Windows-1252, with its quotes': (text) =>
    Buffer.from(curly(text).replaceAll('“', '\x93').replaceAll('”', '\x94'), 'latin1'),
  'with CRLF': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'with CR': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'with tabs': (text) => Buffer.from(text.replaceAll(' ', '\t')),
  'with non-breaking spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0')),
  'with typographic quotes': (text) => Buffer.from(curly(text)),
  'with typographic minus signs': (text) => Buffer.from(text.replaceAll('->', '−>')),
  'with decomposed accents': (text) => Buffer.from(text.normalize('NFD')),
  'with accents of both kinds': (text) => Buffer.from(text.replace(/é(?=[^é]*$)/, 'e\u0301')),
  'with blank lines around': (text) => Buffer.from(`\n\n${text}\n \n`),
};

describe.each(Object.entries(SAMPLES))('%s', (_, text) => {
  test.each(Object.entries(ROUGH))('reads the same %s', (_name, roughen) => {
    expect(meaning(decode(roughen(text)).text)).toEqual(EXPECTED);
  });
});

test('a guessed encoding is said, and what is no text is refused', () => {
  expect(decode(Buffer.from('a\né', 'latin1')).note).toContain('line 2');
  expect(() => decode(Buffer.from([0x89, 0x50, 0, 0, 0, 0, 1, 2]))).toThrow('not text');
  expect(() => decode(Buffer.from([0xff, 0xfe, 0x61]))).toThrow('cut short');
});

test('a net without a page reads like one with', () => {
  expect(meaning(SAMPLES.pnml.replace(/<\/?page[^>]*>/g, ''))).toEqual(EXPECTED);
});

test('names hold anything in the JSON of other tools, and a predicate can be supplied over them', () => {
  const { protocol } = load(SAMPLES.peregrineJson.replaceAll('é', 'A_{x>1∧x<c}'), { predicate: '"A_{x>1∧x<c}" >= 1' });
  expect(protocol.predicate.left.parts[0].atom).toBe('A_{x>1∧x<c}');
});

test.each([
  ['pnml', '<text>2</text>', '<text>1</text>', 7, 'The transition "t" takes 2 tokens and gives 1'],
  ['pnml', 'id="a2"', 'id="a2" type="inhibitor"', 9, 'The transition "t" has an arc of type "inhibitor"'],
  ['pnml', '</page>', '', 12, 'not valid XML'],
  ['peregrine', '{ é, é }', '{ é }', 4, 'The transition t takes 2 agents and gives 1'],
  ['peregrine', 'false { b }', 'false { é }', 5, 'both true and false'],
  ['reilich', '-> é, é', '-> é, c', 4, 'c is not a declared state'],
  ['json', '"post": ["é", "é"]', '"post": ["é", "c"]', 4, 'c is not a declared state'],
  ['json', '"trueStates"', '"predicate": "b >= 1 && c > 0", "trueStates"', 3, 'c is not a declared input symbol'],
  ['json', '"b": "b"', '"é": "b"', 3, 'given twice'],
  ['json', '"b": "b"', '"\\u00e9"\n: "b"', 3, 'given twice'],
  ['json', '"dunlin/1"', '"dunlin/2"', 2, 'reads "dunlin/1"'],
  ['json', '["é"],', '["é"]', 4, 'comma expected'],
  ['json', '["é"],', `${'['.repeat(100_000)},`, 3, 'nested more than'],
])('%s with %s spoiled is refused at its line', (format, before, after, line, complaint) => {
  const { protocol, diagnostics } = read(SAMPLES[format].replace(before, after));
  expect(protocol).toBeUndefined();
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'error', line, message: expect.stringContaining(complaint) }),
  );
});

test.each([
  ['```json', 'Remove the lines of backticks around it.'],
  ['// majority', 'JSON has no comments.'],
  ['# majority', 'JSON has no comments.'],
])('JSON under the line %s is refused as JSON', (line, hint) => {
  expect(read(`${line}\n${SAMPLES.json}`).diagnostics).toMatchObject([{ line: 1, hint }]);
});

describe('millions of characters in one word or string', () => {
  test.each([
    ['pop', 'states NAME'],
    ['peregrine', 'population protocol p { states { NAME } }'],
    ['json', '{ "states": ["NAME"] }'],
  ])('are refused as a name in %s', (format, frame) => {
    const reading = read(frame.replace('NAME', 'ж'.repeat(12e6)));
    expect([reading.format, reading.protocol]).toEqual([format, undefined]);
    expect(reading.diagnostics).toContainEqual(expect.objectContaining({ severity: 'error' }));
  });

  test.each(['""', '“”'])('are read as a JSON text in the quotes %s, escapes and all', ([open, close]) => {
    const text = `${open}${'a\\n'.repeat(5e6)}${close}`;
    expect(readJson(text, 'file', (root) => root.string() === 'a\n'.repeat(5e6))).toBe(true);
  });
});

describe('fuzzing', () => {
  const PIECES = [
    '"',
    '{',
    '}',
    '[',
    ']',
    '(',
    ')',
    ',',
    ';',
    ':',
    '->',
    '\n',
    '..',
    '-',
    '<',
    '>',
    '/',
    '^',
    '%',
    '0',
    '99999999999',
    'null',
    'for i in',
    '__proto__',
    '\ud800',
    '\\',
    '&',
    '#',
    ' ',
  ];

  function mangle(text, seed) {
    const { between, choose } = dice(seed);
    return range(0, between(0, 3)).reduce((current) => {
      const [at, from] = [between(0, current.length), between(0, current.length)];
      return (
        current.slice(0, at) +
        choose(['', choose(PIECES), current.slice(from, from + between(1, 30))]) +
        current.slice(at + choose([0, 1, between(0, 20)]))
      );
    }, text);
  }

  const texts = [
    ...Object.entries(SAMPLES),
    ...['threshold', 'token-passing', 'remainder'].map((name) => [name, readFileSync(example(name), 'utf8')]),
    ['reactions', 'a = 5; k = 2e-1\nr: a + b <-> 2c [kf = k, kr = 3] # swap\n2a + b -> 3a : 1/3;'],
    [
      "Peregrine's predicate",
      SAMPLES.peregrine.replace('initial', 'predicate { C[é] + 2*b %=_3 1 && !(b < 2) } initial'),
    ],
    ['our own PNML', write(exampleProtocol('token-passing'), 'pnml').text],
  ];

  test.each(texts)('mangled %s gives a protocol or a diagnostic', (_, text) => {
    const outcomes = new Set();
    for (const seed of seeds(600)) {
      const mangled = mangle(text, seed);
      const { protocol, diagnostics } = read(mangled);
      expect(
        diagnostics.some(({ severity }) => severity === 'error'),
        mangled,
      ).toBe(!protocol);
      expect(
        diagnostics.filter(
          ({ line, column, from, to }) => !(line >= 1 && column >= 1 && from <= to && to <= mangled.length),
        ),
        mangled,
      ).toEqual([]);
      if (protocol && protocol.rules.length < 500)
        expect(load(write(protocol, 'pop').text).protocol.rules, mangled).toEqual(protocol.rules);
      outcomes.add(Boolean(protocol));
    }
    expect(outcomes.size).toBe(2);
  });

  test.each([
    ['history', readFileSync(example('paper-io.history.json'), 'utf8'), readHistory],
    [
      'compact history',
      '{"length": 4, "trajectories": [{"start": "q1", "moves": [[1, "q2"], [3, "q3"]], "count": 2}]}',
      readHistory,
    ],
    ['set expression', '!pre*(stable(1) || only(q1, q2)) && post*(initial && q1 + 2*q3 >= 3)', readSetExpression],
  ])('a mangled %s is read or refused', (_, text, reader) => {
    const protocol = exampleProtocol('paper-io');
    const outcomes = seeds(600).map((seed) => {
      try {
        return reader(mangle(text, seed), protocol) && 'read';
      } catch (error) {
        return error instanceof Refusal ? 'refused' : `${error}: ${mangle(text, seed)}`;
      }
    });
    expect(new Set(outcomes)).toEqual(new Set(['read', 'refused']));
  });
});

test('a diagnostic at the very end of an XML file stays inside the file', () => {
  expect(read('<pnml></pnml>^').diagnostics).toMatchObject([{ code: 'syntax', to: 14 }]);
});
