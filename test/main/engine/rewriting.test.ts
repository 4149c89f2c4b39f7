import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { mend } from '../../../src-main/engine/repair/mend.ts';
import { rewritesOf, rewritten } from '../../../src-main/engine/repair/rewrites.ts';
import { changeLines, validityInWords } from '../../../src-shared/answers/repair.ts';
import { writeDunlinJson } from '../../../src-shared/formats/dunlin-json.ts';
import { load, read } from '../../../src-shared/formats/reading.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { firstFailure, outputTable } from '../../support/oracle.ts';
import { problemOf, seeds } from '../../support/protocols.ts';
import { examplesWithParameters, slippedText } from '../../support/slips.ts';

const optionsAt = (values) => ({
  parameters: new Map(Object.entries(values).map(([name, value]) => [name, BigInt(value)])),
});

function mended(source, options = {}) {
  const { protocol, parameters } = load(source, options);
  return mend({ ...problemOf(protocol), parameters, written: { source, options } }, new Budget());
}

function failure(text, values, agents = 6) {
  const { protocol } = load(text, optionsAt(values));
  const [predicate, assumed] = [protocol.predicate, protocol.precondition].map((each) => each && printFormula(each));
  return firstFailure(outputTable(protocol, protocol.messages.length > 0 ? 3 : agents), predicate, assumed);
}

const SUMS = `param c = 4
states q[i] for i in 0..c
true q[c]
input x -> q[1]
predicate x >= c
q[i], q[j] -> q[i+j], q[0] for i in 1..c, j in i..c if i + j < c  # gather
q[i], q[j] -> q[c], q[c] for i in 0..c-1, j in i..c if i + j >= c
`;

test.each(['flock-sum', 'flock-tower', 'flock-succinct', 'handover', 'two-towers', 'token-passing'])(
  'a slip in %s gets a changed line that is right at every value that it names',
  async (name) => {
    const { source } = examplesWithParameters().find(({ id }) => id === name);
    for (const seed of seeds(1)) {
      const slipped = await slippedText(source, seed);
      const before = load(slipped).protocol;
      const { repairs } = await mended(slipped);
      expect(repairs[0]?.holdsFor.length, slipped).toBeGreaterThan(1);
      for (const { text, change, protocol, holdsFor, remove, add } of repairs) {
        const after = load(text).protocol;
        expect([protocol, after.predicate], text).toEqual([JSON.parse(writeDunlinJson(after)), before.predicate]);
        expect(
          slipped
            .split('\n')
            .slice(change.line - 1)
            .join('\n')
            .startsWith(change.before),
          text,
        ).toBe(true);
        expect(text, slipped).toContain(change.after);
        const keys = (rules) => new Set(rules.map(({ pre, post }) => `${pre}>${post}`));
        expect(keys(before.rules).difference(keys(remove)).union(keys(add))).toEqual(keys(after.rules));
        for (const values of [{}, ...holdsFor]) expect(failure(text, values, 5), text).toBeUndefined();
      }
    }
  },
);

test.each([
  ['j in i..c if i + j <', 'j in i+1..c if i + j <'],
  ['i + j >= c', 'i + j > c'],
  ['q[i+j], q[0]', 'q[i+j], q[j]'],
  ['true q[c]', 'true q[c-1]'],
  ['x -> q[1]', 'x -> q[2]'],
])('"%s" is found again where "%s" was written', async (right, wrong) => {
  const [{ text }] = (await mended(SUMS.replace(right, wrong))).repairs;
  expect(text).toBe(SUMS);
});

test('a slip at a large value is found at a small one, and the flags hold for every candidate', async () => {
  const options = { ...optionsAt({ c: 24 }), predicate: 'x > c - 1' };
  const slipped = SUMS.replace('predicate x >= c', 'predicate false');
  const [{ text, parameters }] = (await mended(slipped.replace('i + j >= c', 'i + j > c'), options)).repairs;
  expect([text, parameters]).toEqual([slipped, { c: 24 }]);
});

test('a line too many is removed, and its line endings stay', async () => {
  const source = SUMS.replaceAll('\n', '\r\n');
  const [{ text, change }] = (await mended(`${source}q[i], q[0] -> q[i], q[1]\r\n  for i in 1..c-1\r\n`)).repairs;
  expect([text, change.line, changeLines(change)]).toEqual([
    source,
    8,
    ['- q[i], q[0] -> q[i], q[1]', '-   for i in 1..c-1'],
  ]);
});

test('a patch of the rules says that it is for the present values alone', async () => {
  const source =
    'param c = 3\nstates q[i] for i in 1..c\ntrue q[c]\ninput x -> q[1]\ninput y -> q[c]\npredicate y >= 1\n';
  const { repairs } = await mended(source);
  expect(repairs.length).toBeGreaterThan(0);
  for (const repair of repairs) expect(validityInWords(repair)).toMatch(/^Proved for c = 3 alone\./);
});

test('what is asked is never rewritten, not even by way of a definition', () => {
  const asked =
    'param c = 3\nparam d = c + 1\ndef least(n) = n + d\npredicate x >= least(1)\nassume x > 2\ncheck always count(a) < 9\n';
  const source = `${asked}def other(n) = n + 1\nstates a, b[other(1)]\ntrue a\ninput x -> a\na, a -> a, b[2]`;
  const texts = rewritesOf(source, read(source).statements).map((rewrite) => rewritten(source, rewrite));
  expect(texts.filter((text) => !text.startsWith(asked))).toEqual([]);
  expect(texts).toContain(source.replace('n + 1', 'n - 1'));
});
