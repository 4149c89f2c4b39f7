import { expect, test } from 'vitest';
import { dunlin, example, scratchFile } from '../../support/processes.ts';

test('speed gives a bound, or else a reason and status 3', async () => {
  const [quick, slow] = [
    await dunlin('speed', example('broadcast'), '--json'),
    await dunlin('speed', example('majority'), '--json'),
  ];
  expect([quick.status, quick.json.bound]).toEqual([0, { power: 1, log: 1 }]);
  expect([slow.status, slow.json]).toMatchObject([3, { bound: null, reason: expect.stringContaining('undo') }]);
  expect((await dunlin('speed', example('token-passing'))).status).toBe(2);
});

test('mend gives protocols that verify accepts, or else status 3', async () => {
  const { status, json } = await dunlin('mend', example('majority-no-tiebreak'), '--json');
  expect([status, json.repairs]).toMatchObject([0, [{ remove: [], add: [{ pre: ['b', 'a'], post: ['b', 'b'] }] }]]);
  expect((await dunlin('verify', scratchFile('mended.json', JSON.stringify(json.repairs[0].protocol)))).status).toBe(0);
  const none = await dunlin('mend', example('broken-echo'), '--json');
  expect([none.status, none.json.repairs]).toEqual([3, []]);
});

test('mend writes a changed line into the text, and warns where a change is for the present values alone', async () => {
  const output = scratchFile('mended.pop', '');
  const general = await dunlin('mend', example('broken-tower'), '--output', output);
  expect([general.status, general.stderr]).toEqual([0, expect.not.stringContaining('other values')]);
  expect((await dunlin('verify', output, '--param', 'c=9')).status).toBe(0);
  const source =
    'param c = 3\nstates q[i] for i in 1..c\ntrue q[c]\ninput x -> q[1]\ninput y -> q[c]\npredicate y >= 1\n';
  const narrow = await dunlin('mend', scratchFile('bare.pop', source), '--output', output);
  expect(narrow.stderr).toContain('Proved for c = 3 alone.');
});

test('infer answers for every model, and claims nothing when time runs out', async () => {
  for (const name of ['flock-tower', 'handover', 'token-passing']) {
    const { status, json } = await dunlin('infer', example(name), '--json');
    expect([status, json]).toMatchObject([0, { wellSpecified: true, predicate: expect.stringMatching(/^\w+ >= 3$/) }]);
  }
  expect((await dunlin('infer', example('majority-no-tiebreak'))).status).toBe(1);
  const late = await dunlin('infer', example('threshold'), '--json', '--timeout', '0.001');
  expect([late.status, late.json.predicate]).toEqual([3, undefined]);
});
