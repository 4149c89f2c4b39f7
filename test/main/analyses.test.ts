/** What every declared analysis must do. A new one is covered as soon as it is in the table. */
import Database from 'better-sqlite3';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { printedClaim, statusOf } from '../../src-shared/analyses/printed.ts';
import * as shapes from '../../src-shared/analyses/shapes.ts';
import { ANALYSES, ANALYSIS_NAMES } from '../../src-shared/analyses/table.ts';
import { headline } from '../../src-shared/answers/summary.ts';
import { example, scratchFolder, startServer } from '../support/processes.ts';

/** An agent in `bad` makes the others change their minds for ever. Whether that happens depends on where y starts. */
const broadcast = (startOfY, ...lines) =>
  [
    'model IO',
    'states off, on, bad',
    'input x -> on',
    'input z -> off',
    `input y -> ${startOfY}`,
    'off observes on -> on',
    'on observes bad -> off',
    'off observes bad -> on',
    ...lines,
  ].join('\n');
const OUTPUTS = ['true on', 'predicate x >= 1'];
const TOWER = readFileSync(example('flock-tower'), 'utf8');
const HARD = TOWER.replace(/param c = \d+/, 'param c = 400').replace('sick >= c', 'sick > c');
const SLOW_TO_READ = `${TOWER}\nq[0] observes q[0] -> q[1] for i in 1..9000000 if 3^(60000 + i % 9) % 7 == 9`;

/** The fields that requests are made of. An analysis that needs another must add it here. */
const SMALL = {
  scope: 'all-inputs',
  input: { x: 2, z: 2 },
  runs: 3,
  seed: 1,
  symbols: ['x', 'y'],
  most: 3,
  expression: 'post*(initial)',
  page: 1,
  from: 'initial',
  to: 'bad >= 1',
};
const LARGE = {
  ...SMALL,
  input: { sick: 5000 },
  runs: 1_000_000,
  symbols: ['sick', 'healthy'],
  most: 200,
  expression: 'pre*(stable(1))',
  to: 'consensus(1)',
};

function requestFor(name, fields) {
  // It is four verifications, each of which would take its own proof.
  if (name === 'robustness' && fields !== LARGE) return { scope: 'up-to', upTo: 3 };
  const { request } = ANALYSES[name].shapes(shapes);
  return request.safeParse(null).success ? null : request.parse(fields);
}

const isAboutOneInput = (name) => ANALYSES[name].scope?.(requestFor(name, SMALL)).scope === 'input';

/** An answer without what depends on the machine, or on the way in which it was found. */
const substance = ({ answer }) =>
  JSON.stringify(answer?.trials?.map(({ result }) => headline(result)) ?? answer, (key, value) =>
    ['cost', 'proof', 'stages', 'method', 'protocol'].includes(key) ? undefined : value,
  );

let folder;
let server;
let jobs = 0;
beforeAll(async () => (server = await startServer((folder = scratchFolder()))));
afterAll(() => server.stop());

async function restart() {
  await server.stop();
  server = await startServer(folder);
}

function ask(analysis, source, { fields = SMALL, allowance, projectId, job = `job ${++jobs}` } = {}) {
  const request = requestFor(analysis, fields);
  return server.call('ask', { job, allowance }, { analysis, subject: { source }, request, projectId });
}

function expectNoVerdict(name, claim, limit) {
  expect(claim.unfinished).toEqual({ limit, reason: expect.any(String) });
  expect(statusOf(name, claim)).toBe('unknown');
  expect(printedClaim(name, claim).unfinished).toBe(claim.unfinished.reason);
}

describe.each(ANALYSIS_NAMES)('%s', (name) => {
  test('says nothing of the inputs that the assumption rules out', async () => {
    const both = (options, ...lines) =>
      Promise.all(['bad', 'off'].map((start) => ask(name, broadcast(start, ...OUTPUTS, ...lines), options)));
    const [harmful, harmless] = await both({}, 'assume y == 0');
    expect(substance(harmful)).toBe(substance(harmless));
    expect(harmful.about).toMatchObject({ precondition: 'y == 0', predicate: 'x >= 1' });
    expect(harmful.about.vacuous).toBeUndefined();
    expect(printedClaim(name, harmful).precondition).toBe('y == 0');
    const fields = { ...SMALL, input: { x: 2, y: 2 } };
    if (isAboutOneInput(name)) await expect(both({ fields }, 'assume y == 0')).rejects.toThrow(/assumes y == 0/);
    else expect(new Set((await both({})).map(substance)).size).toBe(2);
  });

  test('is vacuous, or refuses its input, where no input is assumed', async () => {
    const asked = ask(name, broadcast('bad', ...OUTPUTS, 'assume x + y + z < 2'));
    if (isAboutOneInput(name)) return expect(asked).rejects.toThrow(/rules out/);
    const claim = await asked;
    expect([claim.about.vacuous, printedClaim(name, claim).vacuous]).toEqual([true, true]);
  });

  test('speaks of no output where there are only checks', async () => {
    const claim = await ask(name, broadcast('off', 'check calm: always count(bad) == 0'));
    expect(claim.about.checks).toEqual(['calm']);
    expect(claim.about.predicate).toBeUndefined();
    if (name !== 'infer')
      expect(ANALYSES[name].summary(claim)).not.toMatch(/agree|consensus|output|computes|on [01]\b/);
  });

  test('ends at its time limit, also while the text is read', async () => {
    expectNoVerdict(name, await ask(name, SLOW_TO_READ, { fields: LARGE, allowance: { seconds: 0.01 } }), 'time');
  });

  test('ends at its memory limit', async () => {
    expectNoVerdict(name, await ask(name, HARD, { fields: LARGE, allowance: { megabytes: 0.01 } }), 'memory');
  });

  test('is stored and comes back after a restart, and a stopped repeat does not hide it', async () => {
    const source = broadcast('off', ...OUTPUTS, 'assume y == 0');
    const { id: projectId } = await server.call('createProject', { name, source, notes: '' });
    expect(await server.call('findClaim', projectId, name, source)).toBeNull();
    const { answer, about, request, checkedBy } = await ask(name, source, { projectId });
    await ask(name, source, { projectId, allowance: { megabytes: 0.00001 } });
    await restart();
    const kept = await server.call('findClaim', projectId, name, source);
    expect(kept).toMatchObject({ analysis: name, source, request, about, checkedBy });
    expect(substance(kept)).toBe(substance({ answer }));
    expect(await server.call('findClaim', projectId, name, `${source}\n# Changed`)).toMatchObject({ source });
  });

  test('can be stopped, and keeps what it has', async () => {
    const { id: projectId } = await server.call('createProject', { name, source: HARD, notes: '' });
    const stopped = async (source) => {
      const asked = ask(name, source, { fields: LARGE, projectId, job: name });
      await Promise.race([delay(400), asked]);
      await server.call('stopJob', name);
      return asked;
    };
    // An analysis that refuses what would take long can only be stopped while it reads.
    const claim = await stopped(HARD).catch(
      ({ message }) => (expect(message).toMatch(/too many/), stopped(SLOW_TO_READ)),
    );
    expectNoVerdict(name, claim, 'stopped');
    const kept = await server.call('findClaim', projectId, name, HARD);
    expect(kept?.answer).toEqual(claim.answer);
    expect(kept?.unfinished).toEqual(claim.answer && claim.unfinished);
  });
});

test('a text that is slow to read holds up no other call, and its run ends as unknown', async () => {
  const text = { name: 'Slow', source: SLOW_TO_READ, notes: '' };
  const { id: projectId, version } = await server.call('createProject', text);
  const question = { scope: 'all-inputs' };
  const asked = server.call('verify', { projectId, source: SLOW_TO_READ, question, allowance: { seconds: 1 } });
  const saved = server.call('saveProject', projectId, version, { ...text, notes: 'Saved meanwhile' });
  expect(await Promise.race([asked, saved])).toEqual({ version: version + 1 });
  const [{ id }] = await asked;
  await expect
    .poll(async () => (await server.call('getRun', id)).result)
    .toMatchObject({ verdict: 'unknown', reason: 'The time limit of 1 s was reached while reading the text.' });
});

test('the memory limit reaches the reading of a text', async () => {
  const large = readFileSync(example('flock-sum'), 'utf8').replace(/param c = \d+/, 'param c = 1400');
  const { unfinished } = await ask('verify', large, { allowance: { megabytes: 20 } });
  expect(unfinished.reason).toBe('The memory limit of 20 MB was reached while reading the text.');
});

test('a stored answer that was damaged is refused with its place, and hides no sound one', async () => {
  const source = broadcast('off', ...OUTPUTS);
  const { id: projectId } = await server.call('createProject', { name: 'Damaged', source, notes: '' });
  const sound = await ask('expect', source, { projectId });
  const damaged = await ask('expect', source, { projectId });
  const run = await ask('verify', source, { projectId });
  const database = new Database(
    join(
      folder,
      readdirSync(folder).find((file) => file.endsWith('.sqlite')),
    ),
  );
  const change = (sql, id) => database.prepare(sql).run(id);
  change("UPDATE attachments SET data = json_set(data, '$.expectation.probability', 1) WHERE id = ?", damaged.id);
  change("UPDATE runs SET result = json_set(result, '$.verdict', 'incorrect') WHERE id = ?", run.id);
  database.close();
  await expect(server.call('getClaim', damaged.id)).rejects.toThrow(/damaged, at answer\.probability/);
  expect((await server.call('findClaim', projectId, 'expect', source)).id).toBe(sound.id);
  await expect(server.call('getRun', run.id)).rejects.toThrow(/damaged.*verdict and the counterexample disagree/);
});
