import { expect, test } from 'vitest';
import { editBetween } from '../../../src-shared/results/edit.ts';
import { turnsOf } from '../../../src-shared/results/turns.ts';

const ALL = { scope: 'all-inputs' };
const right = (question = ALL) => ({ verdict: 'correct', question });
const upTo = (size) => right({ scope: 'up-to', upTo: size });
const on = (x) => right({ scope: 'input', input: { x, y: 0 } });
const wrong = (x) => ({ verdict: 'incorrect', question: ALL, failingInput: { x } });
const unknown = { verdict: 'unknown', question: ALL };

test.each([
  [
    'both ways, past revisions without a verdict',
    [right(), unknown, undefined, wrong(2), wrong(3), right()],
    { 3: 0, 5: 4 },
  ],
  ['only where the failing input was known to be right', [upTo(3), wrong(5), upTo(5), wrong(4)], { 2: 1, 3: 2 }],
  ['not by a success elsewhere', [wrong(5), on(4), upTo(4), right()], { 3: 0 }],
  ['once, however widely it is confirmed later', [wrong(5), on(5), right()], { 1: 0 }],
  ['against the last success that covers the failure', [right(), upTo(2), wrong(9)], { 2: 0 }],
])('a verdict changes %s', (_, runs, turns) => {
  expect(Object.fromEntries([...turnsOf(runs).entries()].filter(([, earlier]) => earlier !== undefined))).toEqual(
    turns,
  );
});

test('an edit is the lines that came and went, wherever the others moved to', () => {
  expect(editBetween('a\nb\nb\n# old', '  b\n\na\n# new\nc')).toEqual({
    added: ['c', '# new'],
    removed: ['b', '# old'],
    addedCount: 2,
    removedCount: 2,
  });
});
