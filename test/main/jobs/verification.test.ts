import { expect, test } from 'vitest';
import { examples } from '../../../src-main/examples.ts';
import { JobQueue } from '../../../src-main/jobs/queue.ts';
import { verify } from '../../support/jobs.ts';
import { readCounts } from '../../../src-shared/language/evaluation/arguments.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { exampleProtocol, protocolFrom } from '../../support/protocols.ts';

const ALL = { scope: 'all-inputs' };
const workerFile = new URL('../../fixtures/faulty-worker.mjs', import.meta.url);

test.each(examples())('the example $id is $verdict, as it says', async ({ source, verdict, input }) => {
  expect(
    (await verify(protocolFrom(source), input ? { scope: 'input', input: readCounts(input, 'the input') } : ALL))
      .verdict,
  ).toBe(verdict);
});

test.each(MODELS)('%s has at least two examples', (model) => {
  expect(examples().filter((example) => example.model === model).length).toBeGreaterThanOrEqual(2);
});

test.each([6, 7])('two workers that share the sizes still give the smallest failure, at %i agents', async (c) => {
  const { counterexample, checkedUpTo } = await verify(exampleProtocol('flock-sum', { c }, `x >= ${c + 3}`), {
    scope: 'up-to',
    upTo: 14,
  });
  expect([sizeOf(counterexample.input), counterexample.smallest, checkedUpTo]).toEqual([c, true, c - 1]);
});

test.each([2, 9])('up to %i agents is correct only once both workers are through', async (upTo) => {
  expect(await verify(exampleProtocol('majority'), { scope: 'up-to', upTo })).toMatchObject({
    verdict: 'correct',
    scope: 'up-to',
    checkedUpTo: upTo,
  });
  const halved = await verify(
    { ...exampleProtocol('majority'), name: 'exits search' },
    { scope: 'up-to', upTo },
    { workerFile },
  );
  expect(halved.verdict).toBe('unknown');
});

test('an observation protocol is decided for a population far too large to search', async () => {
  expect(
    await verify(exampleProtocol('flock-tower', { c: 20 }), { scope: 'input', input: { sick: 1e12 } }),
  ).toMatchObject({ verdict: 'correct', method: 'counting-sets', output: 1 });
  expect(await verify(exampleProtocol('flock-tower', { c: 20 }), { scope: 'up-to', upTo: 1e6 })).toMatchObject({
    verdict: 'correct',
    checkedUpTo: 1e6,
  });
});

test.each([
  ['throws', 'broken on purpose'],
  ['exits', 'ended with status 7'],
  ['hangs', 'time limit of 0.5 s'],
  ['hoards', 'memory limit of 64 MB'],
])('a worker that %s ends its job with a reason, and the next job runs', async (behaviour, reason) => {
  const [protocol, question] = [exampleProtocol('majority'), { scope: 'input', input: { x: 1, y: 2 } }];
  const result = await verify({ ...protocol, name: `${behaviour} input` }, question, {
    workerFile,
    megabytes: 64,
    seconds: behaviour === 'hangs' ? 0.5 : undefined,
  });
  expect(result).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining(reason) });
  expect((await verify(protocol, question)).verdict).toBe('correct');
});

test.each(['throws', 'hangs'])(
  'a prover that %s gives unknown, with the sizes that the search did',
  async (behaviour) => {
    const stop = new AbortController();
    const onProgress = ({ checkedUpTo }) => checkedUpTo >= 10 && stop.abort();
    const result = await verify({ ...exampleProtocol('majority'), name: `${behaviour} prove` }, ALL, {
      workerFile,
      signal: stop.signal,
      onProgress,
    });
    expect(result.verdict).toBe('unknown');
    expect(result.checkedUpTo).toBeGreaterThanOrEqual(10);
  },
);

test('a stop ends the real solver in the middle of a proof, and the next proof runs', async () => {
  const stop = new AbortController();
  const onProgress = ({ text }) => text.includes('Proving') && stop.abort();
  expect(
    await verify(exampleProtocol('flock-sum', { c: 120 }), ALL, { signal: stop.signal, onProgress }),
  ).toMatchObject({ verdict: 'unknown', reason: 'The job was stopped.' });
  expect((await verify(exampleProtocol('majority'), ALL)).verdict).toBe('correct');
});

test('the queue keeps to its slots, lets urgent jobs ahead, and does not hold back a stopped one', async () => {
  const queue = new JobQueue(1);
  const [order, gate, stop, never] = [[], Promise.withResolvers(), new AbortController(), new AbortController().signal];
  const job = (name, signal, urgent) => queue.run(async () => order.push(name), signal, urgent);
  const jobs = [queue.run(() => gate.promise, never, false), job('sweep', never, false), job('urgent', never, true)];
  const stopped = job('stopped', stop.signal, false);
  stop.abort();
  await stopped;
  expect(order).toEqual(['stopped']);
  gate.resolve();
  await Promise.all(jobs);
  expect(order).toEqual(['stopped', 'urgent', 'sweep']);
});
