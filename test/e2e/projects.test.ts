import { describe, expect, it } from 'vitest';
import { startServer } from '../support/processes.ts';
import { BROWSER, HOST, openPage } from './hosts.ts';
import { MAJORITY, useWindow, windowOf } from './window.ts';

const app = useWindow();
const name = () => app.page.getByLabel('Project name');
async function rename(to) {
  await name().fill(to);
  await app.press('Enter');
  await expect.poll(app.projects).toContain(to);
}

describe('projects', () => {
  it('are renamed, duplicated, searched by their notes, deleted and brought back', async () => {
    await app.create(MAJORITY);
    await rename('First');
    await app.click('Duplicate project');
    await expect.poll(app.projects).toHaveLength(3);
    await rename('Second');
    await app.tab('Notes');
    await app.page.getByLabel('Project notes').fill('100% a whimbrel');
    await app.page.getByLabel('Search projects').fill('% a whim');
    await expect.poll(app.projects).toEqual(['Second']);
    await app.page.getByLabel('Search projects').fill('');
    await app.click('Delete project');
    await expect.poll(app.projects).toHaveLength(2);
    await app.click('Undo');
    await expect.poll(() => name().inputValue()).toBe('Second');
    expect(await app.page.getByLabel('Project notes').inputValue()).toBe('100% a whimbrel');
  });

  it('leave as one file and come back with their results', async () => {
    await app.create(MAJORITY);
    await app.verify(/^Correct/);
    await app.click('Export');
    await app.dialog.getByLabel('Format').selectOption('project');
    const file = await app.downloaded(() => app.click('Export', app.dialog));
    await app.upload(() => app.click('Import'), 'mine.json', file);
    await expect.poll(app.projects).toHaveLength(3);
    expect(await app.source()).toBe(MAJORITY);
    await app.tab('Results');
    await app.panel.getByRole('table').getByRole('img', { name: 'imported' }).waitFor();
  });

  it("take another tool's file by a drop, and name what is wrong with a bad one", async () => {
    const drop = async (text) => {
      const dataTransfer = await app.page.evaluateHandle((content) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], 'dropped.txt'));
        return transfer;
      }, text);
      await app.editor.dispatchEvent('drop', { dataTransfer });
    };
    const before = await app.source();
    await drop('<pnml><net><transition id="lonely"/><place id="p"/><arc source="p" target="lonely"/></net></pnml>');
    await app.see(/dropped.txt was not imported[^]*lonely/);
    expect(await app.source()).toBe(before);
    await drop('on, off; on, off; on; on, off -> on, on');
    await expect.poll(app.states).toEqual(['on', 'off']);
  });

  it('are made by a construction', async () => {
    await app.click('Construct');
    await app.dialog.getByRole('textbox').fill('x >= y');
    await app.dialog.getByRole('combobox', { name: /^Model/ }).selectOption('IO');
    await app.click('Create project');
    await app.see('compares counts with each other', app.dialog.getByRole('alert'));
    await app.dialog.getByRole('textbox').fill('x >= 2 && y == 0');
    await app.click('Create project');
    await app.hasSource('model IO');
    await app.verify(/^Correct/);
  });

  it('keep markup and formulas as names', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    await app.create(`model IO
states __proto__, "${markup}", "=1+1"
true "=1+1"
input constructor -> __proto__
predicate constructor >= 2
__proto__ observes __proto__ -> "${markup}"`);
    await rename(markup);
    await app.verify(/^Incorrect: with constructor = 2/);
    expect(await app.states()).toEqual(['__proto__', markup, '=1+1']);
    await app.click('Open as history');
    await app.see(markup, app.panel);
    await app.tab('Input map');
    await app.see(/inputs are wrong/);
    expect(await app.page.locator('img[src=x]').count()).toBe(0);
  });

  it('keep the text in the editor while saving fails, and save it afterwards', async () => {
    await app.create(MAJORITY);
    await app.saved();
    const relent = await app.refuse('saveProject', 'The disk is full.');
    await app.page.keyboard.type('# precious');
    await app.see(/Your changes are not saved. The disk is full./);
    await app.page.getByRole('navigation').getByRole('listitem').last().click();
    await app.hasSource('# precious');
    await relent();
    await app.saved();
    await app.restart();
    await app.hasSource('# precious');
  });

  it('get names of their own, and leave their errors behind', async () => {
    await app.create();
    await app.create();
    await expect.poll(async () => (await app.projects()).sort()).toEqual(['Flock of birds', 'Untitled', 'Untitled 2']);
    await app.graph.press('Delete');
    await app.see('Select a state, a message or a rule first.');
    await app.page.getByRole('navigation').getByText('Flock of birds').click();
    await app.says(/^Correct/);
    expect(await app.page.getByRole('alert').count()).toBe(0);
  });

  it('come from the search of the examples by Enter', async () => {
    await app.click('Examples');
    await app.dialog.getByRole('searchbox').fill('majority');
    await app.dialog.getByText('Majority', { exact: true }).waitFor();
    await app.press('Enter');
    expect(await app.dialog.isVisible()).toBe(true);
    await app.dialog.getByRole('searchbox').fill('majority-no-tiebreak');
    await app.press('Enter');
    await app.says(/^Incorrect/);
  });
});

describe.runIf(HOST === BROWSER)('two tabs on one project', () => {
  it('follow each other, so edits made in turn give one project', async () => {
    const second = await openPage(app.server.address);
    const other = windowOf(second.page);
    await other.editor.waitFor();
    await app.write(MAJORITY);
    await expect.poll(other.source).toBe(MAJORITY);
    await other.write(`${MAJORITY}# from the second`);
    await app.hasSource('# from the second');
    await app.verify(/^Correct/);
    await other.says(/^Correct: computes x >= y/);
    expect(await app.server.call('listProjects', '')).toHaveLength(1);
    await second.close();
  });

  it('keep both texts when both have changed', async () => {
    const second = await openPage(app.server.address);
    const other = windowOf(second.page);
    await other.page.route(/saveProject/, (route) => route.fulfill({ json: { error: 'Not yet.' } }));
    await other.write('# from the second');
    await app.write('# from the first');
    await expect.poll(async () => (await app.server.call('listProjects', 'from the first')).length).toBe(1);
    await other.page.unroute(/saveProject/);
    await other.see(/was changed in another window/);
    for (const text of ['from the first', 'from the second'])
      expect(await app.server.call('listProjects', text)).toHaveLength(1);
    await second.close();
  });
});

describe.runIf(HOST === BROWSER)('a tab that outlives its server', () => {
  it('stops trying, keeps the draft, and has it offered back at the new address', async () => {
    await app.create(MAJORITY);
    await app.saved();
    await app.server.stop();
    await app.page.keyboard.type('# precious');
    await app.see(/The text is kept in this browser/);
    const server = await startServer(app.folder);
    try {
      await app.see(/Dunlin was started anew/);
      await expect.poll(() => app.page.getByText('Dunlin keeps trying').count()).toBe(0);
      app.page.on('dialog', (question) => question.accept());
      await app.page.goto(server.address);
      await app.click('Restore the draft');
      await app.hasSource(`${MAJORITY}# precious`);
      await expect.poll(async () => (await server.call('listProjects', '# precious')).length).toBe(1);
      expect(await server.call('listProjects', '')).toHaveLength(2);
      await app.saved();
      await app.page.reload();
      await app.hasSource('# precious');
      expect(await app.button('Restore the draft').count()).toBe(0);
    } finally {
      await server.stop();
    }
  });
});
