import { afterEach, expect, test, vi } from 'vitest';
import { HeapWatch } from '../../../src-main/jobs/heaps.ts';
import { runTask } from '../../../src-main/jobs/runner.ts';
import { Thread } from '../../../src-main/jobs/threads.ts';
import { exampleProtocol, problemOf } from '../../support/protocols.ts';

const begun = vi.spyOn(Thread.prototype, 'begin');
const lastWorker = () => begun.mock.contexts.at(-1).worker;
const hasEnded = (worker) => expect.poll(() => worker.threadId).toBe(-1);
const majority = exampleProtocol('majority');
const OUTPUTS = { kind: 'outputs' };
const prove = (protocol, options) => runTask('prove', [problemOf(protocol), OUTPUTS, { task: 'prove' }], options);
afterEach(() => begun.mockClear());

test('a thread that proved something proves the next, and what came before does not change the proof', async () => {
  const first = await prove(majority);
  expect(first.value.verdict).toBe('correct');
  await prove(exampleProtocol('parity'));
  // On a slow machine a job may take so long that its thread is replaced, so ask until one is used again.
  await expect
    .poll(async () => {
      const before = lastWorker();
      expect((await prove(majority)).value).toEqual(first.value);
      return lastWorker() === before;
    })
    .toBe(true);
});

test('a thread is terminated after a stop, a limit, a fault and much growth', async () => {
  const flock = exampleProtocol('flock-sum', { c: 20 });
  const stop = new AbortController();
  const jobs = [
    [
      () =>
        runTask('input', [problemOf(flock, { scope: 'input', input: { x: 90 } }), OUTPUTS, { task: 'input' }], {
          signal: stop.signal,
          onProgress: () => stop.abort(),
        }),
      /stopped/,
    ],
    [() => runTask('answer', [{ protocol: flock }, 'expect', { input: { x: 90 } }], { megabytes: 1 }), /memory limit/],
    [() => prove(null), /internal fault/],
    [() => prove({ ...majority, name: new Array(25e6).fill(1) }), /correct/],
  ];
  for (const [job, reason] of jobs) {
    const outcome = await job();
    expect(outcome.reason ?? outcome.value.verdict).toMatch(reason);
    await hasEnded(lastWorker());
  }
  expect((await prove(majority)).value.verdict).toBe('correct');
});

test('when the heaps together grow too large, the largest job ends and the others go on', async () => {
  const workerFile = new URL('../../fixtures/faulty-worker.mjs', import.meta.url);
  const stop = new AbortController();
  const options = { workerFile, heaps: new HeapWatch(400 * 2 ** 20), megabytes: 2000, signal: stop.signal };
  const [modest, greedy] = ['hangs', 'hoards'].map((behaviour) =>
    prove({ ...majority, name: `${behaviour} prove` }, options),
  );
  expect((await greedy).reason).toBe('The jobs under way reached the 400 MB of heap that they share.');
  stop.abort();
  expect((await modest).reason).toBe('The job was stopped.');
});
