import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { dunlin, ENTRY, example, scratchFile } from '../../support/processes.ts';

const LAMPS = {
  states: ['lit', 'dark'],
  transitions: [{ pre: ['lit', 'dark'], post: ['lit', 'lit'] }],
  initialStates: ['lit', 'dark'],
  trueStates: ['lit'],
};
const lamps = (fields) => scratchFile('lamps.json', JSON.stringify({ ...LAMPS, ...fields }));

test.each([
  ['verify'],
  ['infer'],
  ['expect', '--input', 'lit=1,dark=1'],
  ['simulate', '--input', 'lit=1,dark=1'],
  ['set', 'initial'],
  ['reach', '--from', 'initial', '--to', 'only(lit)'],
])(
  '%s gives the warnings of the file and of the flags, on standard error and in its JSON',
  async (command, ...rest) => {
    const { stderr, json } = await dunlin(command, lamps({ ring: true }), ...rest, '--assume', '2 > 1', '--json');
    expect(json.warnings).toEqual([expect.stringContaining('In the assumption'), expect.stringContaining('"ring"')]);
    expect(stderr.match(/warning: /g)).toHaveLength(2);
  },
);

test('a guessed encoding is a warning too', async () => {
  const file = scratchFile('old.pop', Buffer.from('states é\ntrue é\ninput x -> é', 'latin1'));
  expect((await dunlin('verify', file, '--json')).json.warnings).toEqual([expect.stringContaining('Windows-1252')]);
});

test("Peregrine's predicate is checked, and --assume takes the place of its precondition", async () => {
  const file = lamps({ predicate: 'C[lit] >= 2', precondition: 'C[lit] != 1' });
  const [asWritten, widened] = await Promise.all([
    dunlin('verify', file, '--json'),
    dunlin('verify', file, '--assume', 'dark >= 1', '--json'),
  ]);
  expect([asWritten.json.verdict, asWritten.json.warnings]).toEqual(['correct', undefined]);
  expect(widened.json).toMatchObject({ precondition: 'dark >= 1', counterexample: { input: { lit: 1, dark: 1 } } });
});

test('--assume reaches an example and what is built, and a mistake in it is named', async () => {
  expect((await dunlin('examples', 'majority', '--assume', 'x != y')).stdout).toContain('assume x != y');
  expect((await dunlin('build', 'predicate', 'x >= 2', '--assume', 'x != 3')).stdout).toContain('assume x != 3');
  expect(await dunlin('verify', example('majority'), '--assume', 'z > 1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('In the assumption'),
  });
});

test('--timeout ends the reading of a text that takes long to expand', async () => {
  const file = scratchFile('slow.pop', 'states a\na, a -> a, a for i in 1..3000, j in 1..3000 if (i^40 * j) % 7 == 9');
  expect(await dunlin('verify', file, '--timeout', '0.05', '--json')).toMatchObject({
    status: 3,
    json: { verdict: 'unknown', reason: expect.stringContaining('while reading') },
  });
});

test('--timeout ends the wait for an input that never comes', async () => {
  const child = spawn(process.execPath, [ENTRY, 'verify', '-', '--timeout', '0.2'], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  expect((await once(child, 'exit'))[0]).toBe(3);
});
