import { afterEach, beforeEach, expect, test } from 'vitest';
import { Workbench } from '../../../src-main/workbench.ts';
import { findCommands } from '../../../src-shared/commands.ts';
import { scratchFolder } from '../../support/processes.ts';

let workbench, folder;
beforeEach(() => void (workbench = new Workbench((folder = scratchFolder()))));
afterEach(() => workbench.close());

const create = (name, source = '', notes = '') => workbench.createProject({ name, source, notes });
const at = (x) => ({ x, y: 0 });

test('positions are merged node by node, and null removes one', async () => {
  const { id } = await create('One');
  for (const positions of [{ a: at(1), b: at(2) }, {}, { c: at(3), a: null }])
    expect(await workbench.call('savePositions', JSON.stringify([id, positions]))).not.toHaveProperty('error');
  expect((await workbench.getProject(id)).positions).toEqual({ b: at(2), c: at(3) });
});

test('copies have names of their own, and that of a deleted project keeps its layout', async () => {
  const project = await create('One');
  await workbench.savePositions(project.id, { a: at(1) });
  const first = await workbench.duplicateProject(project.id);
  const copies = [first, await workbench.duplicateProject(project.id), await workbench.duplicateProject(first.id)];
  await workbench.setDeleted(project.id, true);
  for (const source of ['a', 'b'])
    copies.push((await workbench.saveProject(project.id, 1, { ...project, source })).copy);
  expect(copies.map(({ name, positions }) => [name, positions])).toEqual(
    ['copy', 'copy 2', 'copy 3', 'conflicting copy', 'conflicting copy 2'].map((kind) => [
      `One (${kind})`,
      { a: at(1) },
    ]),
  );
  const [{ name, deletedAt, keptUntil }, ...others] = await workbench.listDeletedProjects();
  expect([name, keptUntil - deletedAt, others]).toEqual(['One', 30 * 24 * 3600 * 1000, []]);
});

test('a search finds projects and commands by words in any order', async () => {
  await create('Flock of birds', 'states Über', 'a tower');
  await create('Majority');
  for (const search of ['birds ', ' birds  flock', 'TOWER über'])
    expect((await workbench.searchProjects(search)).map(({ name }) => name)).toEqual(['Flock of birds']);
  expect(await workbench.searchProjects('flock majority')).toEqual([]);
  expect([await workbench.listProjects('birds of'), await workbench.listProjects('OF birds')]).toMatchObject([
    [],
    [{ id: 1 }],
  ]);
  const searches = ['mend', 'speed', 'how fast', 'layout', 'project delete ', 'verify'];
  expect(searches.map((search) => findCommands(search)[0][0])).toEqual([
    'mend',
    'speed',
    'speed',
    'layOut',
    'deleteProject',
    'verify',
  ]);
});

test('a revision is compared with the text that it was edited from, also after an export and a purge', async () => {
  const project = await create('Tree', 'a');
  const { id } = project;
  let { version } = project;
  const edit = async (source) => ({ version } = await workbench.saveProject(id, version, { ...project, source }));
  const answer = (source) => workbench.addAttachment(id, { kind: 'speed', name: '', source, data: '{}' });
  const tree = async (projectId) =>
    (await workbench.listRevisions(projectId)).map(
      ({ number, edit, base }) => `${edit?.since ?? ''}>${number}${base ? '*' : ''}`,
    );
  await answer('a');
  await edit('b');
  await answer('b');
  await edit('a');
  await edit('c');
  const third = await answer('c');
  await edit('d');
  await answer('d');
  await edit('b');
  await edit('unverified');
  expect(await tree(id)).toEqual(['>1', '1>2*', '1>3', '3>4']);
  const { project: imported } = await workbench.importFile('tree.json', await workbench.exportProject(id));
  expect(await tree(imported.id)).toEqual(await tree(id));

  await workbench.setResultsDeleted(id, { runs: [], attachments: [third.id] }, true);
  expect(await tree(id)).toEqual(['>1', '1>2*', '1>4']);
  workbench.connection.exec('UPDATE attachments SET deleted_at = 0 WHERE deleted_at IS NOT NULL');
  await workbench.close();
  workbench = new Workbench(folder);
  await expect(workbench.getRevision(id, 3)).rejects.toThrow('no revision 3');
  expect(await tree(id)).toEqual(['>1', '1>2*', '1>4']);
});
