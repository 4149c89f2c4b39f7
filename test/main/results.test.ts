import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Workbench } from '../../src-main/workbench.ts';
import { example, scratchFolder } from '../support/processes.ts';

const TOWER = readFileSync(example('flock-tower'), 'utf8');
const WRONG = TOWER.replace('sick >= c', 'sick > c');
const ALL = { scope: 'all-inputs' };

async function open(source = TOWER, folder = scratchFolder()) {
  const workbench = new Workbench(folder);
  onTestFinished(() => workbench.close());
  const { id } = await workbench.createProject({ name: 'Tower', source, notes: '' });
  const settled = async (projectId = id) => {
    const statuses = async () => (await workbench.listRuns(projectId)).map(({ status }) => status).join();
    await expect.poll(statuses).not.toMatch(/queued|running/);
    return workbench.listRuns(projectId);
  };
  const ask = async (text, more) => {
    await workbench.verify({ projectId: id, source: text, question: ALL, ...more });
    return settled();
  };
  return { workbench, id, settled, ask };
}

test('a sweep of two parameters gives each run both values, and an invalid first value fails alone', async () => {
  const source = `${TOWER.replace('sick >= c', 'sick >= d')}param d = 3\n`;
  const { workbench, ask, settled } = await open(source);
  const runs = await ask(source, {
    sweep: { parameter: 'c', values: [0, 2], second: { parameter: 'd', values: [2, 4] } },
  });
  expect(
    runs
      .toReversed()
      .map(({ sweep, verdict, status, outline }) => [
        sweep.value,
        sweep.second.value,
        verdict ?? status,
        outline.predicate,
      ]),
  ).toEqual([
    [0, 2, 'failed', undefined],
    [0, 4, 'failed', undefined],
    [2, 2, 'correct', 'sick >= 2'],
    [2, 4, 'incorrect', 'sick >= 4'],
  ]);
  expect(runs[0]).toMatchObject({
    failingInput: { sick: 2, healthy: 0 },
    smallest: true,
    outline: {
      states: 3,
      parameters: [
        ['c', '2'],
        ['d', '4'],
      ],
    },
  });
  expect(await workbench.lastRuns(runs[0].projectId)).toEqual({});
  await workbench.repeatRuns([runs[0].id], {});
  expect((await settled())[0]).toMatchObject({ sweep: runs[0].sweep, verdict: 'incorrect', id: runs[0].id + 1 });
  const asked = [{ job: 'j' }, { source, parameter: runs[1].sweep }, 'check', ALL];
  expect((await workbench.call('analyse', JSON.stringify(asked))).value.predicate).toBe('sick >= 2');
});

test('the edit that changed a verdict is shown against the revision that had the other verdict', async () => {
  const { workbench, id, ask } = await open();
  await ask(TOWER);
  await workbench.addAttachment(id, { kind: 'speed', name: '', source: `${TOWER}# A note\n`, data: 'null' });
  await ask(`${WRONG}# A note\n`);
  expect(await workbench.listRevisions(id)).toMatchObject([
    { number: 1, present: true, best: { verdict: 'correct' }, edit: undefined },
    { number: 2, present: false, best: undefined, edit: { since: 1, added: ['# A note'], removed: [] } },
    {
      number: 3,
      turned: true,
      best: { verdict: 'incorrect' },
      edit: { since: 1, added: ['predicate sick > c', '# A note'], removed: ['predicate sick >= c'] },
    },
  ]);
});

test('the overview knows what is stale, and verifying those asks as before', async () => {
  const { workbench, id, ask, settled } = await open();
  await ask(TOWER, { question: { scope: 'up-to', upTo: 4 } });
  await workbench.saveProject(id, 1, { name: 'Tower', source: WRONG, notes: '' });
  const broken = await workbench.createProject({ name: 'Broken', source: 'states a b', notes: '' });
  await expect
    .poll(() => workbench.overview())
    .toMatchObject([
      { name: 'Broken', outline: { problem: expect.stringContaining('Line 1') }, best: undefined },
      { outline: { model: 'IO', states: 4, predicate: 'sick > 3' }, best: { verdict: 'correct', stale: true } },
    ]);
  await workbench.verifyProjects([broken.id, id, 999], {});
  expect((await workbench.overview())[1].open).toHaveLength(1);
  expect([(await settled(broken.id))[0].status, (await settled()).length]).toEqual(['failed', 2]);
  expect((await workbench.overview())[1]).toMatchObject({
    open: [],
    best: { verdict: 'incorrect', stale: false, question: { upTo: 4 } },
  });
});

test('a deleted result speaks nowhere, comes back whole, and is purged after 30 days', async () => {
  const folder = scratchFolder();
  const { workbench, id, ask } = await open(WRONG, folder);
  await ask(WRONG);
  const runs = await ask(TOWER);
  const speed = await workbench.addAttachment(id, { kind: 'speed', name: 'Bound', source: WRONG, data: 'null' });
  const chosen = { runs: [runs[1].id], attachments: [speed.id] };
  expect(await workbench.lastRuns(id)).toEqual({ latest: runs[0], done: runs[0] });
  const whole = await workbench.exportProject(id);
  await workbench.setResultsDeleted(id, chosen, true);
  expect([
    await workbench.findResult(id, WRONG),
    (await workbench.listProjects(''))[0].verdict,
    await workbench.listAttachments(id),
  ]).toEqual([null, undefined, []]);
  const rest = await workbench.exportProject(id);
  expect(JSON.parse(rest)).toMatchObject({
    format: 'dunlin-project/1',
    revisions: ['', TOWER],
    runs: [{ revision: 2 }],
  });
  const { project } = await workbench.importFile('rest.json', rest);
  expect(await workbench.listRevisions(project.id)).toMatchObject([{ number: 2 }]);
  await workbench.setResultsDeleted(id, chosen, false);
  expect(await workbench.exportProject(id)).toBe(whole);

  await workbench.setResultsDeleted(id, chosen, true);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * 24 * 3600 * 1000);
  await new Workbench(folder).close();
  clock.mockRestore();
  await workbench.setResultsDeleted(id, chosen, false);
  expect(await workbench.exportProject(id)).toBe(rest);
  await expect(workbench.getRevision(id, 1)).rejects.toThrow('no revision 1');
});

test('a warning about the text is stored with the verdict', async () => {
  const source = 'states a\ninput x -> a\n';
  const { workbench, ask } = await open(source);
  const [run] = await ask(source, { question: { scope: 'up-to', upTo: 2 } });
  expect([run.warnings, (await workbench.getRun(run.id)).result.warnings]).toEqual([
    [expect.stringMatching(/No state gives 1/)],
    run.warnings,
  ]);
});
