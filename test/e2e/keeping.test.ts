import { describe, expect, it } from 'vitest';
import { BROWSER } from './hosts.ts';
import { command, layoutOf, moveState, survivesReload } from './screen.ts';
import { MAJORITY, useWindow, windowOf, WITHOUT_TIE_BREAKER } from './window.ts';

describe('the window', () => {
  const app = useWindow();
  const stored = async () => (await app.server.call('start')).project;
  const notices = () => app.page.getByRole('region', { name: 'Notices' });

  it('keeps a layout that was reset or undone, a name that is being typed, and a whole parameter', async () => {
    const automatic = await layoutOf(app);
    for (const takeBack of [() => command(app, 'layout'), () => app.press('ControlOrMeta+z')]) {
      await moveState(app, 'q[1]', [10, 70]);
      await expect.poll(async () => (await stored()).positions).not.toEqual({});
      await takeBack();
      await expect.poll(async () => (await stored()).positions).toEqual({});
    }
    await app.page.getByLabel('Project name').fill('Half a ');
    await app.page.keyboard.type('name');
    await app.press('ControlOrMeta+s');
    expect(await survivesReload(app)).toMatchObject({ title: 'Half a name – Dunlin', layout: automatic });

    const field = app.page.getByLabel('Parameter c');
    await field.fill('');
    await app.page.keyboard.type('2.');
    await expect.poll(app.states).toHaveLength(3);
    await app.page.keyboard.type('5');
    expect(await field.inputValue()).toBe('2.5');
    await app.press('Tab');
    await expect.poll(() => field.inputValue()).toBe('2');
    await app.hasSource('param c = 2\n');

    const place = { x: 400, y: 300 };
    await app.server.call('savePositions', 1, { 'state:q[0]': place, 'state:renamed': place });
    await expect.poll(() => layoutOf(app)).toHaveProperty(['state:q[0]'], '400,300');
    await app.write(`${await app.source()}states renamed`);
    await expect.poll(async () => new Set(Object.values(await layoutOf(app))).size).toBe(4);
  });

  it('does one thing for a double click, and lists what was deleted', async () => {
    await app.tab('Sets');
    await app.button('Save query').dblclick();
    await app.page.getByLabel('Saved queries').waitFor();
    await app.click('Save query');
    await app.tab('Results');
    await app.page.getByRole('tab', { name: 'Sweeps' }).click();
    await app.page.getByLabel('Values of c').fill('2, 3');
    await app.button('Start sweep').dblclick();
    await expect
      .poll(async () => (await app.server.call('listRuns', 1)).filter(({ verdict }) => verdict).length)
      .toBeGreaterThan(2);
    expect([
      (await app.server.call('listRuns', 1)).length,
      (await app.server.call('listAttachments', 1)).length,
    ]).toEqual([3, 1]);

    const names = ['Flock of birds (copy 2)', 'Flock of birds (copy)', 'Flock of birds'];
    for (const name of [names[1], names[0]]) {
      await app.button('Duplicate project').dblclick({ delay: 60 });
      await expect.poll(() => app.page.title()).toBe(`${name} – Dunlin`);
    }
    await app.button('Delete project').dblclick({ delay: 100 });
    await app.see(`Deleted ${names[0]}.`);
    expect((await survivesReload(app)).projects).toEqual(names.slice(1));
    await app.click('Deleted projects');
    await app.click('Restore', app.dialog.getByRole('listitem', { name: names[0] }));
    await expect.poll(app.projects).toEqual(names);
    await app.page.getByLabel('Search projects').fill('copy  FLOCK ');
    await expect.poll(app.projects).toEqual(names.slice(0, 2));
  });

  it('undoes nothing out of sight, and blames the edit that broke a restored revision', async () => {
    await app.create(MAJORITY);
    await app.verify(/^Correct/);
    await app.write(WITHOUT_TIE_BREAKER);
    await app.verify(/^Incorrect/);
    await app.tab('Results');
    await app.press('ControlOrMeta+z');
    await app.see('There is nothing to undo here', notices());
    expect(await app.source()).toBe(WITHOUT_TIE_BREAKER);
    const revision = (number) => app.page.getByRole('listitem', { name: `Revision ${number}` });
    await revision(1).hover();
    await app.click('Restore revision 1');
    await expect.poll(() => notices().innerText()).toMatch(/^Restored revision 1\.\s+Undo$/);
    await app.write(MAJORITY.replace('B, a -> B, b\n', ''));
    expect(await notices().innerText()).toBe('');
    await app.verify(/^Incorrect/);
    await app.tab('Results');
    await app.see('since revision 1', revision(3));
    expect(await revision(3).innerText()).toMatch(/Now incorrect[^+]*− B, a -> B, b[^+]*$/i);
  });

  it('stops every job at once', async () => {
    await app.tab('Results');
    await app.page.getByRole('tab', { name: 'Sweeps' }).click();
    await app.page.getByLabel('Values of c').fill('300..340');
    await app.click('Start sweep');
    const open = async () =>
      (await app.server.call('listRuns', 1)).filter(({ status }) => /queued|running/.test(status));
    await expect.poll(open).not.toEqual([]);
    await app.tab('Simulation');
    await app.panel.getByLabel('Runs').fill('10000');
    await app.panel.getByRole('spinbutton').first().fill('100000');
    await app.click('Simulate');
    await app.button('Stop').waitFor();
    await app.press('ControlOrMeta+.');
    await app.button('Stop').waitFor({ state: 'hidden' });
    await expect.poll(open).toEqual([]);
    const stopped = await app.server.call('listRuns', 1);
    expect(stopped[0].status).toBe('interrupted');

    await app.tab('Results');
    await app.page.getByRole('button', { name: /^Retry \d+/ }).dblclick();
    await expect.poll(open).not.toEqual([]);
    await app.press('ControlOrMeta+.');
    await expect.poll(open).toEqual([]);
    const retried = (await app.server.call('listRuns', 1)).slice(0, -stopped.length).map(({ sweep }) => sweep.value);
    expect(retried).toEqual([...new Set(retried)]);
  });
});

describe('tabs of one browser', () => {
  const app = useWindow(BROWSER);
  async function newTab() {
    const page = await app.page.context().newPage();
    await page.goto(app.server.address);
    const tab = { ...windowOf(page), server: app.server };
    await tab.saved();
    return tab;
  }

  it("keep each other's moves, projects and layouts", async () => {
    const other = await newTab();
    const automatic = await layoutOf(app);
    await moveState(app, 'q[1]', [0, 60]);
    await expect.poll(() => layoutOf(other)).toEqual(await layoutOf(app));
    await moveState(other, 'q[2]', [0, -60]);
    await expect.poll(() => layoutOf(app)).toEqual(await layoutOf(other));
    const layout = { ...automatic, 'state:q[2]': (await layoutOf(other))['state:q[2]'] };
    expect(layout).not.toEqual(automatic);
    await app.press('ControlOrMeta+z');
    await expect.poll(() => layoutOf(other)).toEqual(layout);

    await other.create();
    await other.tab('Results');
    expect(await survivesReload(app)).toMatchObject({ title: 'Flock of birds – Dunlin', tabs: ['Design', 'Run'] });

    await other.page.getByRole('navigation').getByText('Flock of birds').click();
    await expect.poll(() => other.page.title()).toBe('Flock of birds – Dunlin');
    await other.click('Delete project');
    await app.see('This project was deleted in another window');
    await app.editor.press('ControlOrMeta+End');
    await app.page.keyboard.type('# back');
    expect(await survivesReload(app)).toMatchObject({ projects: ['Untitled', 'Flock of birds'], layout });
  });

  it('load and save however many they are', async () => {
    for (let tabs = 1; tabs < 7; tabs++) await newTab();
    await app.write('# from the first of seven');
    await expect.poll(() => windowOf(app.page.context().pages().at(-1)).source()).toBe('# from the first of seven');
  });
});
