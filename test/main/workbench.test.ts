import { readFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { Workbench } from '../../src-main/workbench.ts';
import { example, scratchFolder } from '../support/processes.ts';
import { AWKWARD_NAMES } from '../support/protocols.ts';
import { SAMPLES } from '../support/samples.ts';

const TOWER = readFileSync(example('flock-tower'), 'utf8');
const ENDLESS = { source: readFileSync(example('majority'), 'utf8'), question: { scope: 'up-to', upTo: 1e6 } };
const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((workbench) => workbench.close())));

async function open(folder = scratchFolder()) {
  const workbench = opened[opened.push(new Workbench(folder)) - 1];
  const project = await workbench.createProject({ name: 'Tower', source: TOWER, notes: '' });
  const settled = async () => {
    await expect
      .poll(async () =>
        (await workbench.listRuns(project.id)).filter(({ status }) => status === 'queued' || status === 'running'),
      )
      .toEqual([]);
    return workbench.listRuns(project.id);
  };
  return { workbench, project, folder, settled };
}

test('a result belongs to its revision: stale once the text changes, and fresh when it changes back', async () => {
  const { workbench, project, settled } = await open();
  await workbench.verify({ projectId: project.id, source: TOWER, question: { scope: 'all-inputs' } });
  expect(await settled()).toMatchObject([{ revision: 1, verdict: 'correct', stale: false }]);
  await workbench.saveProject(project.id, 1, { ...project, source: `${TOWER}\n` });
  expect([(await settled())[0].stale, (await workbench.listProjects(''))[0].verdict]).toEqual([true, undefined]);
  await workbench.saveProject(project.id, 2, project);
  expect([(await settled())[0].stale, (await workbench.listProjects(''))[0].verdict]).toEqual([false, 'correct']);
});

test('the best result on a text is a verdict on all inputs or a counterexample, however old', async () => {
  const { workbench, project, settled } = await open();
  const ask = async (source, question) => {
    const [{ id }] = await workbench.verify({ projectId: project.id, source, question });
    await settled();
    return id;
  };
  const best = async (source) => (await workbench.findResult(project.id, source))?.id;
  expect(await workbench.findResult(project.id, TOWER)).toBeNull();
  const whole = await ask(TOWER, { scope: 'all-inputs' });
  await ask(TOWER, { scope: 'up-to', upTo: 3 });
  expect([await best(TOWER), (await workbench.listProjects(''))[0].scope]).toEqual([whole, 'all-inputs']);
  const wrong = TOWER.replace('sick >= c', 'sick > c');
  const refuted = await ask(wrong, { scope: 'input', input: { sick: 3 } });
  await ask(wrong, { scope: 'up-to', upTo: 2 });
  expect(await best(wrong)).toBe(refuted);
});

test('every stored change of a project is announced, and reading one does not open it', async () => {
  const { workbench, project } = await open();
  const heard = [];
  workbench.listen(
    ({ kind, projectId, version, change }) => kind === 'project' && heard.push([projectId, version, change]),
  );
  const { id } = await workbench.createProject({ name: 'Other', source: '', notes: '' });
  await workbench.saveProject(id, 1, { name: 'Other', source: 'states a', notes: '' });
  await workbench.savePositions(id, {});
  const added = await workbench.addAttachment(id, {
    kind: 'speed',
    name: 'n',
    summary: 'O(n²)',
    source: 'states a',
    data: '1',
  });
  expect(await workbench.listAttachments(id)).toMatchObject([
    { summary: 'O(n²)', createdAt: expect.any(Number), revision: 1 },
  ]);
  await workbench.removeAttachment(added.id);
  await workbench.getProject(project.id);
  expect((await workbench.start()).project.id).toBe(id);
  await workbench.setDeleted(id, true);
  expect(heard).toEqual([
    [id, 1, 'created'],
    ...['text', 'positions', 'attachments', 'attachments', 'deleted'].map((change) => [id, 2, change]),
  ]);
});

test('a sweep gives each value a run, and one that is invalid fails alone', async () => {
  const { workbench, project, settled } = await open();
  const source = TOWER.replace('true q[c]', 'true q[c == 3 ? 99 : c]').replace('c = 3', 'c = 2');
  await workbench.verify({
    projectId: project.id,
    source,
    question: { scope: 'all-inputs' },
    sweep: { parameter: 'c', from: 2, to: 5 },
  });
  expect((await settled()).map(({ sweep, verdict, status }) => [sweep.value, verdict ?? status])).toEqual([
    [5, 'correct'],
    [4, 'correct'],
    [3, 'failed'],
    [2, 'correct'],
  ]);
});

test('running and waiting jobs can all be stopped', async () => {
  const { workbench, project, settled } = await open();
  const runs = (await Promise.all([1, 2, 3].map(() => workbench.verify({ projectId: project.id, ...ENDLESS })))).flat();
  await workbench.stopRuns(runs.map(({ id }) => id));
  expect((await settled()).map(({ verdict, status }) => verdict ?? status)).toEqual([
    'interrupted',
    'unknown',
    'unknown',
  ]);
});

test('two processes on one database never overwrite each other', async () => {
  const { workbench: first, project, folder } = await open();
  const { workbench: second } = await open(folder);
  await first.saveProject(project.id, project.version, { ...project, source: 'first' });
  const { copy } = await second.saveProject(project.id, project.version, { ...project, source: 'second' });
  expect([(await second.openProject(project.id)).source, (await first.openProject(copy.id)).source, copy.name]).toEqual(
    ['first', 'second', 'Tower (conflicting copy)'],
  );
});

test('text that is saved to a project deleted elsewhere is kept', async () => {
  const { workbench, project } = await open();
  await workbench.setDeleted(project.id, true);
  expect((await workbench.saveProject(project.id, 1, { ...project, source: 'late' })).copy.source).toBe('late');
});

test.each([
  ['max_page_count = 1', 'max_page_count = 1000000', 'the disk is full'],
  ['query_only = ON', 'query_only = OFF', 'cannot be written to'],
])('with %s a save says why it failed, reading goes on, and the save works later', async (trouble, relief, cause) => {
  const { workbench, project } = await open();
  const request = JSON.stringify([project.id, 1, { ...project, notes: 'x'.repeat(100_000) }]);
  workbench.connection.pragma(trouble);
  expect(await workbench.call('saveProject', request)).toEqual({ error: expect.stringContaining(cause) });
  expect(await workbench.openProject(project.id)).toEqual(project);
  workbench.connection.pragma(relief);
  expect(await workbench.call('saveProject', request)).toEqual({ value: { version: 2 } });
});

test('names stay text in the database and in the search', async () => {
  const { workbench } = await open();
  for (const name of AWKWARD_NAMES) await workbench.createProject({ name, source: '', notes: '' });
  expect((await workbench.listProjects('')).map(({ name }) => name).reverse()).toEqual(['Tower', ...AWKWARD_NAMES]);
  expect((await workbench.listProjects('%&_')).map(({ name }) => name)).toEqual(['$%&_^~']);
  expect((await workbench.listProjects('É')).map(({ name }) => name)).toEqual(['é']);
});

test('a symbol named __proto__ survives the trip through a request, a worker and the store', async () => {
  const { workbench, project, settled } = await open();
  const source = 'states constructor\ninput __proto__ -> constructor\npredicate __proto__ >= 3';
  await workbench.call(
    'verify',
    `[{"projectId": ${project.id}, "source": ${JSON.stringify(source)}, "question": {"scope": "input", "input": {"__proto__": 4}}}]`,
  );
  const { result } = await workbench.getRun((await settled())[0].id);
  expect(JSON.stringify([result.counterexample.input, result.counterexample.end.agents])).toBe(
    '[{"__proto__":4},{"constructor":4}]',
  );
});

test('a protocol of any format is imported as text, and a broken draft as it is', async () => {
  const { workbench } = await open();
  for (const text of Object.values(SAMPLES))
    expect((await workbench.importFile('sample.txt', text)).project.source).toMatch(/"?é"?, b -> "?é"?, "?é/);
  expect((await workbench.importFile('draft.pop', 'states a b')).project).toMatchObject({
    name: 'draft',
    source: 'states a b',
  });
  await expect(workbench.importFile('project.json', '{"format": "dunlin-project/1", "name": 5}')).rejects.toThrow(
    'damaged, at name',
  );
});

test.each([
  ['```json', 'Remove the lines of backticks'],
  ['// saved on Monday', 'JSON has no comments'],
])('a project file under the line %s is refused with the cause', async (line, cause) => {
  const file = `${line}\n{\n "format": "dunlin-project/1"\n}`;
  await expect((await open()).workbench.importFile('project.json', file)).rejects.toThrow(cause);
});

test('a protocol that only mentions the project format is imported as text', async () => {
  const source = '# from { "format": "dunlin-project/1" }\nstates a';
  expect((await (await open()).workbench.importFile('draft.pop', source)).project.source).toBe(source);
});

test.each([
  ['close', '[]', 'no method close'],
  ['constructor', '[]', 'no method constructor'],
  ['openProject', '["1"]', 'malformed'],
  ['openProject', '[', 'not JSON'],
  ['analyse', '[{"job": "j"}, {"source": ""}, "map", {"symbols": [], "most": 5}]', 'cannot be asked'],
])('the call %s %s is refused', async (method, parameters, complaint) => {
  expect(await (await open()).workbench.call(method, parameters)).toEqual({
    error: expect.stringContaining(complaint),
  });
});
