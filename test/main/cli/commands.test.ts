import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dunlin, example, scratchFile, scratchFolder } from '../../support/processes.ts';

test('verify --json prints one value with the documented fields, and exits with 1 for incorrect', async () => {
  const { status, json } = await dunlin('verify', example('majority-no-tiebreak'), '--json');
  expect(status).toBe(1);
  expect(json).toMatchObject({
    verdict: 'incorrect',
    scope: 'all-inputs',
    counterexample: { input: { x: 1, y: 1 }, expected: 1, steps: [{ pre: ['A', 'B'], post: ['a', 'b'], times: 1 }] },
  });
});

test('a limit gives unknown and status 3, with what was established', async () => {
  const { status, json } = await dunlin(
    'verify',
    example('flock-sum'),
    '--param',
    'c=20',
    '--up-to',
    '200',
    '--memory',
    '2',
    '--json',
  );
  expect([status, json.verdict, json.reason, json.checkedUpTo > 10]).toEqual([
    3,
    'unknown',
    'The memory limit of 2 MB was reached.',
    true,
  ]);
});

test('the errors of a file come with file, line, column, text and fix, status 2 and no stack trace', async () => {
  const file = scratchFile('bad.pop', 'states ready\ninput x -> redy\ntrue done\n');
  const { status, stderr, json } = await dunlin('verify', file, '--json');
  expect([status, json.diagnostics.length]).toEqual([2, 2]);
  expect(stderr).toContain(
    `${file}:2:12: error: redy is not a declared state.\n    input x -> redy\n               ^^^^\n    Did you mean ready?\n${file}:3:6:`,
  );
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  [['verify'], 'missing required argument'],
  [['verfy', example('majority')], 'Did you mean verify?'],
  [['verify', 'no-such-file.pop'], 'there is no such file'],
  [['verify', example('majority'), '--input', 'x=1'], 'at least two agents'],
  [['verify', example('majority'), '--input', 'z=5'], 'z is not a declared input symbol'],
  [['verify', example('majority'), '--input', 'x=-1,y=5'], '0 or more'],
  [['verify', example('majority'), '--input', 'x=1e30'], 'at most 9,007,199,254,740,991 agents'],
  [['verify', example('majority'), '--input', 'x=2', '--up-to', '3'], 'cannot be used with'],
  [['verify', example('majority'), '--up-to', '1'], '2 or more'],
  [['verify', example('majority'), '--predicate', 'x >='], 'In the predicate, column'],
  [['verify', example('average-and-conquer'), '--input', 'x=1,y=1'], 'assumes x != y'],
  [['convert', example('relay'), '--to', 'ppsim'], 'has no messages'],
  [['expect', example('relay'), '--input', 'x[0]=2'], 'simulate it instead'],
  [['history', 'shorten', example('paper-io'), example('paper-io.history.json')], 'does not apply to IO'],
  [['build', 'predicate', 'x >= y', '--model', 'IO'], 'Boolean combinations'],
  [['examples', 'majorty'], 'Did you mean majority?'],
])('%j is bad input', async (commandLine, complaint) => {
  const { status, stdout, stderr } = await dunlin(...commandLine);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(complaint);
});

test('a file past the limit is refused before it is read', async () => {
  const file = scratchFile('huge.pop', '');
  truncateSync(file, 2 ** 31);
  expect(await dunlin('verify', file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the limit is 200 MB'),
  });
});

test('the other commands print the documented fields', async () => {
  const [tower, history] = [example('paper-io'), example('paper-io.history.json')];
  const json = async (...commandLine) => (await dunlin(...commandLine, '--json')).json;
  expect(await json('infer', tower)).toMatchObject({
    wellSpecified: true,
    predicate: 'x >= 3 || z >= 1',
    checkedBy: 'counting-set checker',
  });
  expect(await json('reach', tower, '--from', 'q2 + q3 == 0', '--to', 'q3 >= 1')).toMatchObject({
    reachable: true,
    from: { q1: 3 },
    steps: [{ times: 2 }, { times: 1 }],
  });
  expect(await dunlin('reach', tower, '--from', 'only(q3)', '--to', 'q1 >= 1', '--json')).toMatchObject({
    status: 0,
    json: { reachable: false },
  });
  expect(await json('history', 'prune', tower, history, '--keep-initial', 'q1=4')).toMatchObject({
    bound: 22,
    history: JSON.parse(readFileSync(history, 'utf8')),
  });
  expect(await json('simulate', tower, '--input', 'x=100', '--seed', '1')).toMatchObject({
    seed: 1,
    runs: [{ silent: true, final: { q3: 100 } }],
  });
  expect(await json('expect', example('voter'), '--input', 'x=3,y=1')).toMatchObject({
    probability: { 0: expect.closeTo(0.25), 1: expect.closeTo(0.75), none: 0 },
  });
  expect(await json('build', 'predicate', 'x >= 1')).toMatchObject({
    format: 'dunlin/1',
    model: 'DO',
    predicate: 'x >= 1',
  });
});

test('a history that is not realizable exits with 1 under check, and is bad input elsewhere', async () => {
  const history = scratchFile('history.json', '{"trajectories": [{"states": ["q1", "q2"], "count": 2}]}');
  expect(await dunlin('history', 'check', example('paper-io'), history, '--json')).toMatchObject({
    status: 1,
    json: { realizable: false, violation: { step: 1, trajectory: 1 } },
  });
  expect((await dunlin('history', 'prune', example('paper-io'), history)).status).toBe(2);
});

test('a certificate replaces an older one, and leaves other files alone', async () => {
  const folder = scratchFolder();
  for (const name of ['stage-99-drained.smt2', 'mine.smt2']) writeFileSync(join(folder, name), '');
  const { json } = await dunlin('verify', example('flock-tower'), '--certificate', folder, '--json');
  expect(readdirSync(folder).sort()).toEqual([...json.certificate.files, 'mine.smt2'].sort());
});

test('a PNG is a PNG, and an export says what it drops', async () => {
  const file = join(scratchFolder(), 'graph.png');
  expect((await dunlin('convert', example('majority'), '--to', 'png', '--output', file)).stderr).toBe(
    'This export drops the predicate.\n',
  );
  expect(readFileSync(file).subarray(1, 4).toString()).toBe('PNG');
});

test('an empty file is refused, not taken for a protocol with no states', async () => {
  const { status, stderr } = await dunlin('convert', scratchFile('empty.pop', '\n'), '--to', 'json');
  expect([status, stderr]).toEqual([2, expect.stringContaining('The file is empty.')]);
});

test('a decomposed accent in the source of a construction is the same name', async () => {
  const machine = { cells: 2, start: 'é', accept: 'done', rules: [['e\u0301', '_', 'done', '_', 'R']] };
  const built = await dunlin('build', 'turing', scratchFile('machine.json', JSON.stringify(machine)));
  expect((await dunlin('verify', scratchFile('built.pop', built.stdout), '--json')).json.verdict).toBe('correct');
});
