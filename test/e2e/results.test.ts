import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { example, ROOT, scratchFolder } from '../support/processes.ts';
import { crowdedFolder } from '../support/results.ts';
import { findingsInBothThemes } from './findings.ts';
import { closeBrowser, HOSTS } from './hosts.ts';
import { MAJORITY, useWindow, windowOf, WITHOUT_TIE_BREAKER } from './window.ts';

const TOWER = readFileSync(example('flock-tower'), 'utf8');
/** Right exactly where c = d. */
const ASKEW = `${TOWER.replace('sick >= c', 'sick >= d')}param d = 3\n`;

/** What a user does in Results. `app` is asked each time, since a restart gives it another page. */
function resultsOf(app) {
  const rows = (...texts) => texts.reduce((found, hasText) => found.filter({ hasText }), app.panel.getByRole('row'));
  return {
    rows,
    async view(name) {
      await app.tab('Results');
      await app.page.getByRole('tab', { name, exact: true }).click();
    },
    count: (text) => app.panel.getByRole('status').filter({ hasText: text }).waitFor(),
    details: () => app.panel.getByRole('region', { name: 'Details' }),
    revision: (number) => app.panel.getByRole('listitem', { name: `Revision ${number}`, exact: true }),
    axe: async () => expect(await findingsInBothThemes(app.page, '#results-panel')).toEqual([]),
  };
}

afterAll(closeBrowser);

describe.each(HOSTS)('Results in $name', (host) => {
  describe.skipIf(!host.available)('from a first start', () => {
    const app = useWindow(host);
    const results = resultsOf(app);

    it('shows which edit changed the verdict, compares, restores, and deletes with undo', async () => {
      await app.create(WITHOUT_TIE_BREAKER);
      await app.verify(/^Incorrect/);
      await app.write(MAJORITY);
      await app.verify(/^Correct/);
      await app.write(`${MAJORITY.replace('x >= y', 'x > y')}check calm: always count(A) <= x\n`);
      await app.verify(/^Incorrect/);
      await results.view('Runs');
      await app.see(/Now correct for all inputs\s*\+ a, b -> a, a/, results.revision(2));
      await app.see(/Now incorrect.*− predicate x >= y\s*\+ predicate x > y/s, results.revision(3));
      await results.rows(/incorrect\s*all inputs\s*x >= y\s*4\s*3\s*x = 1, y = 1/).waitFor();
      await results.rows('calm').getByRole('img', { name: 'calm: correct' }).click();
      await app.see(/The check calm. Correct/, results.details());
      await results.axe();

      await results.revision(2).hover();
      await app.click('Compare revision 2 with 1');
      await results.rows(/Rules\s*3\s*4/).waitFor();
      await app.see('{a, b}', app.panel.getByRole('table', { name: 'Counterexample' }));
      expect(await app.panel.locator('.cm-changedLine').allInnerTexts()).toEqual(['a, b -> a, a']);
      await results.axe();
      await app.button('Restore', app.panel).last().click();
      await expect.poll(app.source).toBe(MAJORITY);

      await results.view('Runs');
      await app.see('present', results.revision(2));
      await app.panel.getByLabel('Group by').selectOption('result');
      await app.panel.getByLabel('Tick Incorrect').check();
      await app.click('Delete', app.panel.getByRole('region', { name: 'List of results' }).locator('.bar'));
      await results.count(/^\s*1 result/);
      await app.click('Undo', app.page.getByText('Deleted 2 results.').locator('..'));
      await results.count('3 results');
      await app.panel.getByLabel('Filter results').fill('correct');
      const csv = await app.downloaded(() => app.click('CSV', app.panel));
      expect(csv).toMatch(
        /^When,Revision,Question,Verdict,.*\r\n[^,]*,2,all inputs,correct,.*,false,verification,x >= y,.*\r\n$/,
      );
    });

    it('sweeps one parameter past an invalid value, and two as a grid, each with its own text', async () => {
      await app.create(ASKEW);
      await results.view('Sweeps');
      await app.panel.getByLabel('Values of c').fill('5..2');
      await app.see('a range goes upwards', app.panel);
      await app.panel.getByLabel('Values of c').fill('0, 3..5 step 2');
      await app.press('Enter');
      await results.count(/1 correct\s*1 incorrect\s*1 failed/);
      await results.rows(/^\s*0\s*failed.*q\[1\] is not a declared state/s).waitFor();
      await results.axe();

      await app.click('Second parameter');
      await app.panel.getByLabel('Values of c').fill('2, 4');
      await app.panel.getByLabel('Values of d').fill('4..5');
      await app.click('Start sweep');
      await results.count(/1 correct\s*3 incorrect/);
      await app.panel.getByLabel('Figure to plot').selectOption('failing');
      await app.panel.getByRole('img', { name: 'Smallest failing population against c' }).waitFor();
      await app.click('c = 4, d = 4: correct');
      await app.press('ArrowDown');
      await app.see(/Incorrect: with sick = 4/, results.details());
      await results.axe();
      expect(await app.downloaded(() => app.button('CSV', app.panel).first().click())).toMatch(
        /^c,d,Verdict,.*\r\n2,4,incorrect,3,/,
      );

      await results.view('Runs');
      await results.rows('c = 2, d = 5').getByRole('checkbox').check();
      await results.rows('c = 4, d = 4').getByRole('checkbox').check();
      await app.click('Compare', app.panel);
      await results.rows(/Revision 1 with c = 2, d = 5.*Revision 1 with c = 4, d = 4/s).waitFor();
      const lines = async (kind) => (await app.panel.locator(kind).allInnerTexts()).map((line) => line.trim());
      await expect.poll(() => lines('.cm-changedLine')).toEqual(['param c = 4', 'param d = 4']);
      expect(await lines('.cm-deletedLine')).toEqual(['param c = 2', 'param d = 5']);
      await app.button('Restore', app.panel).first().click();
      await expect.poll(app.source).toBe(ASKEW.replace('c = 3', 'c = 2').replace('d = 3', 'd = 5'));
    });

    it('verifies all stale projects as a queue, and opens one from the overview', async () => {
      await app.write(TOWER.replace('sick >= c', 'sick > c'));
      await app.create('states a,, b');
      await app.create(ASKEW);
      await results.view('All projects');
      await results.rows(/Flock of birds\s*sick > 3\s*IO\s*4\s*5\s*stale\s*revision 1 was correct/i).waitFor();
      await results.rows(/invalid\s*Line 1/i).waitFor();
      await results.axe();
      await app.click('Verify 2 stale or unverified');
      await results.rows(/sick > 3.*incorrect\s*on sick = 3/is).waitFor();
      await results.rows(/sick >= 3.*(?<!in)correct\s*for all inputs/is).waitFor();
      await app.click('Flock of birds', app.panel);
      await app.see(/Now incorrect/, results.revision(2));
    });

    it('lists a simulation with the runs, and reports it with a history in one file that loads nothing', async () => {
      await app.example('Pruning example, IO');
      await app.tab('Simulation');
      await app.click('Simulate', app.panel);
      await results.view('Runs');
      await app.click('Show', results.rows(/^\s*simulation/));
      await app.page.getByRole('tab', { name: 'Simulation', selected: true }).waitFor();

      await app.click('Command palette');
      await app.page.keyboard.type('report');
      await app.press('Enter');
      await app.panel.getByRole('checkbox', { name: "The paper's history", checked: true }).waitFor();
      await results.count('One HTML file');
      await results.axe();
      const html = await app.downloaded(() => app.click('Save the report'));
      expect(html).toMatch(/<h2>Protocol<\/h2><figure><svg[^]*<h2>Histories<[^]*<svg[^]*<h3>Simulation: [^]*<svg/);
      expect(html).not.toMatch(/<script|src=|href=|@import/);
      await app.panel.getByLabel("The paper's history").uncheck();
      const preview = app.page.frameLocator('iframe[title="The report"]');
      await expect
        .poll(() => preview.getByRole('heading', { level: 2 }).allInnerTexts())
        .toSatisfy((titles) => titles.includes('Protocol') && !titles.includes('Histories'));
    });
  });

  describe.skipIf(!host.available)('on stored work', () => {
    async function open(folder) {
      const { page, problems, stop } = await host.start(folder);
      onTestFinished(async () => (await stop(), expect(problems).toEqual([])));
      const app = windowOf(page);
      const results = resultsOf(app);
      await results.view('Runs');
      return { app, results };
    }

    it('lists all runs and simulations of a database of format 1', async () => {
      const folder = scratchFolder();
      copyFileSync(join(ROOT, 'test/fixtures/format-1.sqlite'), join(folder, 'workbench.sqlite'));
      const { runs } = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/project-1.json'), 'utf8'));
      const { app, results } = await open(folder);
      await results.count(`${runs.length + 1} results`);
      await results.rows(/incorrect\s*x = 2, y = 2\s*y >= x\s*4\s*3/).waitFor();
      await results.rows('A simulation').waitFor();
      await results.view('Report');
      await app.panel.getByLabel('A history').check();
      await app.see('made for another text', app.page.frameLocator('iframe[title="The report"]'));
    });

    it('draws only what is in view of 10,000 runs, and reaches the last by the keyboard', async () => {
      const { app, results } = await open(await crowdedFolder());
      await results.count('10,000 results');
      await results.rows('all inputs').first().click();
      await app.press('End');
      await app.see(/^Revision 1$/, results.details());
      await app.panel.locator('[aria-rowindex="10103"]').waitFor();
      expect(
        [await results.rows().count(), await app.panel.getByRole('listitem').count()].map((drawn) => drawn < 50),
      ).toEqual([true, true]);
      await app.panel.getByLabel('Filter results').fill('incorrect');
      await results.count('1,401 results');
      await app.panel.getByLabel('Tick all').check();
      await app.button('Delete', app.panel).first().click();
      await app.panel.getByLabel('Filter results').fill('');
      await results.count('8,599 results');
    });
  });
});
