import { expect, test } from 'vitest';
import { load, read, warningsOf } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { applyChanges, documentOf, planEdit } from '../../../src-shared/language/editing/edits.ts';
import { completeInput } from '../../../src-shared/language/evaluation/arguments.ts';
import { printFormula, settingLines } from '../../../src-shared/language/syntax/printer.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { initialConfiguration } from '../../../src-shared/protocol/configuration.ts';
import { SETTING_KEYWORDS } from '../../../src-shared/protocol/keywords.ts';
import { featuresOf, outputOf, requireOnly } from '../../../src-shared/protocol/setting.ts';

const VOTE = `param k = 2
states q[i] for i in 1..k
states boss, clerk, idle
input x[i] -> q[i] for i in 1..k
output i: q[i] for i in 1..k
output "no one": clerk
answer i if all(x[i] > x[j] for j in 1..k if j != i) for i in 1..k
answer "no one" for i in 2..k if x[1] == x[i]
leaders k boss, 3 idle, clerk
crashes k - 1
fairness weak
check tick: always eventually count(boss) > 0
expect incorrect
boss, q[1] -> clerk, q[1]
`;
const ANYWHERE =
  'states a, b\na, a -> a, b\nstart count(a) >= 1 && !silent\ncrashes any\ncheck eventually always count(a) == 1';
const PLAIN = 'states a, b\ntrue b\ninput x -> a\npredicate x >= 2\na, a -> b, b\n';

test('outputs, answers, leaders and the setting are read', () => {
  const { protocol, diagnostics } = load(VOTE);
  expect(diagnostics).toEqual([]);
  expect(protocol.states.map(outputOf(protocol))).toEqual(['1', '2', undefined, 'no one', undefined]);
  expect(protocol.answers.map(({ output, condition }) => [output, printFormula(condition)])).toEqual([
    ['1', 'x[1] > x[2]'],
    ['2', 'x[2] > x[1]'],
    ['no one', 'x[1] == x[2]'],
  ]);
  expect(protocol).toMatchObject({ setting: { crashes: 1, fairness: 'weak' }, expect: 'incorrect' });
  expect(featuresOf(protocol)).toEqual(['crashes', 'weak fairness', 'outputs', 'leaders', 'always eventually']);
});

test('leaders are agents of every start', () => {
  const { protocol } = load(VOTE);
  expect(initialConfiguration(protocol, completeInput(protocol, {})).agents).toEqual({ boss: 2, idle: 3, clerk: 1 });
  expect(reachablePart(protocol).rules).toHaveLength(1);
  expect(() => completeInput(load(`${PLAIN}leaders b`).protocol, { x: 0 })).toThrow('has 1, its leader included');
});

test.each([VOTE, ANYWHERE])('text %# reads back from every format that claims to hold it all', (text) => {
  const { protocol } = load(text);
  for (const format of ['pop', 'json', 'pnml']) {
    const back = load(write(protocol, format).text);
    expect([back.protocol, back.diagnostics], format).toEqual([protocol, []]);
  }
});

test.each(['peregrine', 'ppsim', 'lola', 'promela'])('%s says what it drops', (format) => {
  const { dropped } = write(load(VOTE).protocol, format, { input: { 'x[1]': 1 } });
  for (const part of ['outputs', 'answers', 'crashes', 'weak fairness']) expect(dropped.join()).toContain(part);
});

test('DOT shows the outputs by name, and says what else it drops', () => {
  const { text, dropped } = write(load(VOTE).protocol, 'dot', {});
  expect(text).toContain(String.raw`label="clerk\nno one"`);
  expect(dropped).toEqual(['the answers', 'the checks', 'the crashes', 'the weak fairness', 'the expected verdict']);
});

test('options replace the parts of the setting that they name', () => {
  const lines = (text, options) => settingLines(load(text, options).protocol);
  expect(lines(VOTE, { crashes: 'any' })).toEqual(['crashes any', 'fairness weak']);
  expect(load(VOTE, { crashes: '0', fairness: 'global' }).protocol.setting).toBeUndefined();
  expect(lines(ANYWHERE, { start: 'any' })).toEqual(['start any', 'crashes any']);
  const started = load(`${PLAIN}check always count(b) >= 0`, { start: 'silent' });
  expect(printFormula(started.protocol.setting.start)).toBe('count(a) <= 1');
  expect([started.protocol.inputs, started.protocol.predicate]).toEqual([[], undefined]);
  expect(warningsOf(started)).toEqual([expect.stringContaining('leaves out the inputs and the predicate')]);
});

test.each([
  [`${PLAIN}output o: a`, {}, 'do not go with true states'],
  [`${VOTE}output o: clerk`, {}, 'already has the output'],
  [`${VOTE}answer 3 if x[1] > 0`, {}, 'not a declared output'],
  [`${VOTE}answer 1`, {}, 'answer NAME if CONDITION'],
  [`${VOTE}crashes 1`, {}, 'already has a crashes line'],
  [`${PLAIN}crashes -1`, {}, 'number of crashes'],
  [`${PLAIN}leaders (0 - 1) a`, {}, 'number of leaders'],
  [`${PLAIN}fairness strong`, {}, '"weak" or "global"'],
  [`${PLAIN}a -> b\nfairness weak`, {}, 'no rule of a pair'],
  [`${PLAIN}start x > 1`, {}, 'x is not a declared'],
  [`${PLAIN}start any\ncheck always count(a) <= x`, {}, 'a check speaks of x'],
  ['states a\nmessages m\ninput x -> a\na sends m', { fairness: 'weak' }, 'agents send and receive'],
  [PLAIN, { crashes: '-1' }, 'number of crashes'],
  [VOTE, { predicate: 'true' }, 'names its outputs'],
  [ANYWHERE, { assumption: 'true' }, 'no inputs'],
])('case %# is refused', (text, options, complaint) => expect(() => load(text, options)).toThrow(complaint));

test.each([...SETTING_KEYWORDS, 'silent', 'eventually'])('%s is still free as a name', (word) => {
  const rules = [`${word} sends ${word}`, `${word}: ${word} receives ${word} -> a`, `${word}[1] sends ${word} -> a`];
  const check = `check always ${word} > 0 and\n  ${word} - 1 >= 0`;
  const text = [`states a, ${word}, ${word}[1]`, `messages ${word}`, `input ${word} -> a`, ...rules, check].join('\n');
  const { protocol, diagnostics } = read(text);
  expect(diagnostics).toEqual([]);
  expect([protocol.rules.length, featuresOf(protocol)]).toEqual([3, []]);
});

test('a function may still be called eventually', () => {
  const whenOf = (lines) => load(`${PLAIN}${lines}check always eventually(count(a) > 0)`).protocol.checks[0].when;
  expect([whenOf(''), whenOf('def eventually(c) = !c\n')]).toEqual(['always eventually', 'always']);
});

test('what is not honoured is refused by name', () => {
  const { protocol } = load(ANYWHERE);
  expect(() => requireOnly(protocol, 'speed', ['start'])).toThrow('speed does not support crashes');
  expect(() => requireOnly(protocol, 'speed', ['start', 'crashes'])).not.toThrow();
});

test('edits keep the other leaders and outputs as they are', () => {
  const edited = (edit) => applyChanges(VOTE, planEdit(documentOf(VOTE), edit));
  const text = VOTE.replace('check tick: always eventually count(boss) > 0\n', '');
  const without = applyChanges(text, planEdit(documentOf(text), { kind: 'delete', role: 'state', name: 'boss' }));
  expect(without).toContain('\nleaders 3 idle, clerk\n');
  expect(edited({ kind: 'rename', role: 'state', name: 'clerk', to: 'aide' })).toBe(VOTE.replaceAll('clerk', 'aide'));
  expect(edited({ kind: 'expand', statements: [4] })).toContain('output 1: q[1]\noutput 2: q[2]\n');
});
