import { expect, test } from 'vitest';
import { aboutWords } from '../../../src-shared/answers/about.ts';
import { bestOf, claimRival } from '../../../src-shared/answers/precedence.ts';
import { mendingHeadline } from '../../../src-shared/answers/repair.ts';
import { contrast } from '../../../src-shared/results/edit.ts';
import { gridOf, sweepRows } from '../../../src-shared/results/sweep-figures.ts';

const ALL = { scope: 'all-inputs' };
const ONE = { scope: 'input', input: { x: 2 } };
const FAMILY = { scope: 'all-parameters', every: 'c >= 5' };
const upTo = (size) => ({ scope: 'up-to', upTo: size });
const best = (...claims) => bestOf(claims, (claim) => claim);

function expectRanked(ladder) {
  for (const [at, better] of ladder.entries())
    for (const worse of ladder.slice(at + 1))
      expect([best(better, worse), best(worse, better)]).toEqual([better, better]);
}

test('a better claim is shown whether it came first or last, and the newest only among equals', () => {
  expectRanked([
    { question: ALL, verdict: 'incorrect', checks: [{ verdict: 'incorrect' }, { verdict: 'correct' }] },
    {
      question: ALL,
      verdict: 'incorrect',
      limit: 'stopped',
      checks: [{ verdict: 'incorrect' }, { verdict: 'unknown' }],
    },
    { question: ONE, verdict: 'incorrect' },
    { question: FAMILY, verdict: 'correct' },
    { question: ALL, verdict: 'correct', imported: true },
    { question: ALL, verdict: 'unknown', limit: 'time', checkedUpTo: 20 },
    { question: ALL, verdict: 'unknown', limit: 'time', checkedUpTo: 5 },
    { question: upTo(10), verdict: 'correct' },
    { question: upTo(4), verdict: 'correct' },
    { question: ONE, verdict: 'correct' },
    { question: FAMILY, verdict: 'unknown', limit: 'stopped', checkedUpTo: 2 },
    { question: ALL, verdict: 'unknown', limit: 'stopped' },
    { question: ONE, verdict: 'unknown' },
    { question: ALL },
  ]);
  const stopped = { limit: 'stopped', reason: '' };
  expectRanked(
    [{ answer: null }, { answer: 1, unfinished: stopped }, { unfinished: stopped }].map((claim) => claimRival(claim)),
  );
  const [older, newer] = [{ verdict: 'correct' }, { verdict: 'correct' }];
  expect(best(older, newer)).toBe(newer);
});

test('a stopped repeat leaves the verdict of a sweep standing, and its CSV says what that is about', () => {
  const sweep = { parameter: 'c', value: 2 };
  const proved = {
    sweep,
    status: 'done',
    verdict: 'correct',
    outline: { predicate: 'x >= 2', precondition: 'x != 3' },
  };
  const repeats = [
    { sweep, status: 'done', verdict: 'unknown', limit: 'stopped' },
    { sweep, status: 'interrupted' },
  ];
  expect(gridOf([proved, ...repeats]).points).toEqual([proved]);
  expect(gridOf([proved, { sweep, status: 'running' }]).points[0].status).toBe('running');
  expect(sweepRows([proved], upTo(4)).map((row) => [row[1], ...row.slice(-3)])).toEqual([
    ['Verdict', 'Question', 'Predicate', 'Conditions'],
    ['correct', 'up to 4 agents', 'x >= 2', 'assuming x != 3'],
  ]);
});

test('the words for a claim keep its scope, its assumption and its parameters', () => {
  const about = { ...upTo(4), precondition: 'x > 9', parameters: { c: '3' }, checks: ['safe'] };
  expect(aboutWords({ ...about, vacuous: true })).toMatchObject({
    inputs: 'every input of up to 4 agents with x > 9',
    asked: '1 check',
    line: 'up to 4 agents, assuming x > 9, which no input of these sizes meets, at c = 3',
  });
  expect(mendingHeadline({ verdict: 'correct' }, { ...ALL, precondition: 'x != y' })).toMatch(
    /every input with x != y/,
  );
});

test('a changed line is shown from just before what differs', () => {
  const rule = (guard) => `q[i] observes q[j] -> q[i + 1] for i in 1..c, j in 1..c if i ${guard} j`;
  expect(contrast(rule('<='), ['states a', rule('<')], true)).toEqual(['….c if i ', '<=', ' j']);
  expect(contrast(rule('<='), [rule('<')], false).join('')).toBe(rule('<='));
  expect(contrast('a, b -> b, b', ['predicate x >= y'], true)).toEqual(['a, b -> b, b', '', '']);
});
