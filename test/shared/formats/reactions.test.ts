import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { formatOf, load, read, warningsOf } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { printLabelledRule } from '../../../src-shared/protocol/notation.ts';
import { problemOf } from '../../support/protocols.ts';

const rulesOf = (text) => load(text).protocol.rules.map((rule) => printLabelledRule(rule, false));
const warnings = (text, options) => warningsOf(load(text, { trueStates: 'a', ...options }));
const errors = (text) => read(text).diagnostics.filter(({ severity }) => severity === 'error');

test.each([
  'a + b -> 2a : 3; a + b -> 2b;',
  'a+b-->a+a, 3e-1\na+b-->b+b, 1e-1',
  '# rates\na + b => 2 a [k = 0.75] // fast\na + b → 2*b [k = 1/4]',
  'a @i 10^9\nb @initial 1_000\na + b ->{3} 2a\na + b ->{1} 2b',
  'fast = 6\na + b -> 2a @ fast\na + b -> 2b (2)',
  'k = 2^-1; j = 3*k\na + b -> 2a : (j + j) / 2\na + b -> 2b : sqrt(k/2)',
  'a + b -> 2a; 3*k*a*b/n\na + b -> 2b; b*a/n*k\nk = 1.; n = a + b; a = 5; b = 5',
  'model *m()\nspecies a, b\na + b => 2a; 3*a*b;\na + b => 2b; a*b;\nend',
  'directive simulation {\n final=5.0; plots=[a; b] }\ndirective parameters [\nk = 3, {interval=Log};\nj = 1\n]\n(* two\nways *)\n| a + b ->{k} a + a | a + b ->{j} 2 b\n| 5 a\n| init b 5',
  'directive rates [r = 3*[a]*[b]]\na + b ->[r] 2a |\na + b ->[[a]*[b]] 2b',
  'compartment cell;\nspecies a in cell, b in cell;\na + b => 2a; cell*k*a*b;\na + b => 2b; cell*a*b;\ncell = 1; k = 3;\nconst cell, k;\na is "Ants";',
  '% odds\na + b -> 2a  k=3\na + b -> 2b [1]',
  '3, a + b --> 2a\n1, a + b --> 2b',
  'a + b -3> 2a\na + b -> 2b',
])('%j has the odds 3 to 1', (text) => {
  expect(rulesOf(text)).toEqual(['a, b -> a, a @ 0.75', 'a, b -> b, b @ 0.25']);
  expect(load(text).protocol.states).toEqual(['a', 'b']);
});

test.each([
  ['a = 5; b = 5; a + b -> 2a; b + a -> 2b;', ['a, b -> a, a', 'b, a -> b, b']],
  ['r: 2a + b -> 3a', ['r: a, a, b -> a, a, a']],
  ['a <=> b [kr = 1, kf = 4]', ['a -> b', 'b -> a @ 0.25']],
  ['a -> b; 4*a - b', ['a -> b', 'b -> a @ 0.25']],
  ['a -> b; kf*a - kr*b', ['a -> b', 'b -> a']],
  ['a <->{4}{1} b', ['a -> b', 'b -> a @ 0.25']],
  ['a -> b; 2*a*c\nc -> a : 0', ['a, c -> b, c']],
  ['| c ~ a -> b', ['c, a -> c, b']],
  ['2a -> 2b; a*(a-1)/2\n2b -> 2a; 2*b^2', ['a, a -> b, b @ 0.25', 'b, b -> a, a']],
  ['a -> b : 1 - p', ['a -> b']],
  ['input + true -> 2model', ['"input", "true" -> "model", "model"']],
])('%s is %j', (text, rules) => {
  expect(rulesOf(text)).toEqual(rules);
});

test('the species with an amount above 0 are the inputs', () => {
  expect(load('a = 0.5; b = 0; a + b -> 2c').protocol.inputs).toEqual([{ symbol: 'a', state: 'a' }]);
});

test.each([
  ['a + b -> 2a', 'no initial amounts'],
  ['a = 1; volume = 2; a -> b', 'volume is in no reaction'],
  ['a = 1; a -> b : k', 'k has no value'],
  ['a = 1; a -> b; 2*a/(3 + a)', 'neither a constant nor mass action'],
  ['a = 1; k = j; j = k; a -> b : k', 'neither a constant nor mass action'],
  ['a = 1; b = 7; a + b -> 2a', "--assume 'a == 1'"],
  ['a = 1; a + b -> a + None', 'None is read as a species'],
  ['directive novel 3\n| 2 a | a -> b', 'directive novel'],
  ['a = 1; a -> b : 2; 2b -> 2a', 'only approximate'],
])('%s is reported: %s', (text, complaint) => {
  expect(warnings(text)).toEqual([expect.stringContaining(complaint)]);
});

test.each([
  ['a = 1; a -> 2a', 'creates agents'],
  ['0 -> a', 'creates agents'],
  ['a = 1; a ->;', 'destroys agents'],
  ['65a -> 65b', 'at most 64'],
  ['a <-> b : 2', 'two rates'],
  ['a -> b [kr = 2]', 'in place of the forward one'],
  ['a <-> b [kr = 1, kr = 2]', 'in place of the forward one'],
  ['0boss + 1aide -> 0boss + 1boss', '0boss starts with a digit'],
  ['a -> b; a\nconst a', 'keeps its amount'],
  ['$a -> b; a', 'keeps its amount'],
  ['| constant 5 a | a -> b', 'neither a reaction'],
  ['| 5 a @ 2.0 | a -> b', 'neither a reaction'],
  ['a -> b : -1', 'negative'],
  ['a -> b if c', 'not read as a rate'],
  ['a -> q[2]', 'not read as a rate'],
  ['a -> b /* ; b -> a', 'neither a reaction'],
  ['a -> b\nk*a', 'neither a reaction'],
  ['a -> b; a @c 1', 'neither a reaction'],
  ['a = many; a -> b', 'no amount'],
  ['a -> b : 1e300; b -> a : 1e-300', 'too small'],
])('%s is refused: %s', (text, complaint) => {
  expect(() => load(text)).toThrow(complaint);
});

test('a text of our own may open with a reaction', () => {
  expect(['a + b -> 2 b\nstates a, b', 'a, b -> b, b', 'a observes b -> b'].map(formatOf).join()).toBe('pop,pop,pop');
});

test.each(['Ø', '∅', '0', 'None', 'EmptySet', 'null', ''])('%j is no species', (nothing) => {
  expect(() => load(`a = 5\n${nothing} -> b\na + b -> 2b`)).toThrow('creates agents');
  expect(() => load(`a = 5\nb -> ${nothing}\na + b -> 2b`)).toThrow('destroys agents');
});

test('a network that grows is refused for that, whatever else is wrong with it', () => {
  expect(errors('Growth\na = 1\na -> b : ?\nb -> 2b').map(({ message }) => message)).toEqual([
    expect.stringContaining('creates agents'),
  ]);
});

test.each([
  ['Rumour spreading\nknows + unaware -> 2knows', 1],
  ['Model of a rumour\nknows = 2\nknows + unaware -> 2knows', 1],
  ['ant @i 10\nfood @c 5\nant + food -> 2ant [k = 1]', 2],
  ['3 species\na + b -> 2c', 1],
])('%j has one odd line', (text, line) => {
  expect(errors(text)).toMatchObject([{ line, message: expect.stringContaining('neither a reaction') }]);
});

test('a missing rate is 1, also where all are missing', () => {
  const lines = ['red + blue -> 2 red', 'red + blue -> 2 blue', 'blue + grey -> 2 grey'];
  const { protocol } = load(lines.join('\n'), { trueStates: 'grey' });
  expect(protocol.rules).toEqual(load(lines.map((line) => `${line} : 1`).join('\n')).protocol.rules);
  expect(expectation(problemOf(protocol), { red: 2, blue: 2, grey: 1 }, new Budget()).probability[1]).toBeCloseTo(
    0.301619,
    6,
  );
});

test.each([
  ['fast = 2; slow = 0.1; a + b -> 2a : fast', ['a', 'b']],
  ['fast = 2; slow = 1; a = 4; b = 4; a + b -> 2a : fast', ['a', 'b']],
  ['a = 4; b = 4; idle = 4; a + b -> 2a', ['a', 'b', 'idle']],
  ['k = 2; a = 4; init idle = 4; a + b -> 2a : k', ['a', 'idle']],
])('%s has the inputs %j', (text, symbols) => {
  expect(load(text).protocol.inputs.map(({ symbol }) => symbol)).toEqual(symbols);
});

test('an assumption answers the warning about a leader', () => {
  expect(warnings('a = 1; b = 7; a + b -> 2a', { assumption: 'a == 1' })).toEqual([]);
});

test("the reading has the file's amounts, where they are a population", () => {
  expect(load('n = 10; a = 1; b = n - a; c = 0; a + b -> 2c').amounts).toEqual({ a: 1, b: 9 });
  expect(load('a = 0.5; b = 3; a + b -> 2c').amounts).toBeUndefined();
  const { protocol } = load('states a, b\ninput x -> a\ninput y -> b\na, b -> b, b');
  expect(load(write(protocol, 'pnml', { input: { x: 3, y: 2 } }).text).amounts).toEqual({ x: 3, y: 2 });
});

test('the hint for a shrinking network keeps its answers', () => {
  const [{ hint }] = errors('cat + dog -> tie\ncat + tie -> cat');
  const [follow, dissent] = hint.match(/s \+ gone\d -> s \+ gone\d/g);
  const followers = [follow.replaceAll('s', 'cat'), dissent.replaceAll('s', 'dog'), dissent.replaceAll('s', 'tie')];
  const text = ['cat + dog -> tie + gone0', 'cat + tie -> cat + gone0', ...followers].join('\n');
  const { protocol } = load(text, { trueStates: 'cat, gone1' });
  for (const cat of [1, 2, 3])
    for (const dog of [1, 2, 3])
      expect(expectation(problemOf(protocol), { cat, dog }, new Budget()).probability[Number(cat > dog)]).toBeCloseTo(
        1,
      );
});

test('XML of another kind is said to be no PNML', () => {
  expect(() => load('<?xml version="1.0"?><Model><Reaction/></Model>')).toThrow('XML is no PNML');
});
