import { describe, expect, it } from 'vitest';
import { canvasOf } from './canvas.ts';
import { findingsInBothThemes } from './findings.ts';
import { MAJORITY, useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();
const rules = () => app.page.getByRole('list', { name: 'Enabled rules' });
const here = () => app.page.getByRole('region', { name: 'This configuration' }).locator('code').first().innerText();

describe('the stepper', () => {
  it('steps into a repeated step, starts beside a counterexample, and keeps both runs through Verify', async () => {
    await app.create(WITHOUT_TIE_BREAKER.replace('predicate', 'assume x >= 3\npredicate'));
    await app.verify(/^Incorrect/);
    await app.click('To the start');
    await app.click('Step forward');
    await expect.poll(here).toBe('{2×A, 2×B, a, b}');
    await app.page.getByLabel('Firings of this step').fill('2');
    await expect.poll(here).toBe('{A, B, 2×a, 2×b}');
    await app.click('A, b -> A, a', rules());
    await app.see('A, B -> a, b (2×)');

    await app.click('New run');
    await app.panel.getByLabel('x', { exact: true }).fill('5');
    await app.click('Start stepping');
    await app.click('A, B -> a, b', rules());
    await app.verify(/^Incorrect/);
    await app.see('Counterexample, x = 3, y = 3');
    await app.click('From x = 5, y = 2 (1 step)');
    await expect.poll(here).toBe('{4×A, B, a, b}');
    await app.click('Your own branch, from step 1 (2 steps)');
    await expect.poll(here).toBe('{A, B, 3×a, b}');
  });

  it('speaks of lines, outputs and the failing part, and crashes an agent', async () => {
    await app.create(`states q[i] for i in 0..3
output low: q[0], q[1]
output high: q[2]
leaders q[1]
input x -> q[0]
check even: always all(count(q[i]) <= 1 for i in 1..2)
q[i], q[i] -> q[i], q[i + 1] for i in 0..1
q[3] -> q[0]
q[i] -> q[0] for i in 3..2
`);
    const notes = () => app.editor.locator('.cm-tally').evaluateAll((all) => all.map(({ dataset }) => dataset.words));
    await expect.poll(notes).toEqual(['2 rules', 'never fires', 'makes no rule']);
    await app.editor.getByText('for').nth(2).hover();
    await app.see('q[1], q[1] -> q[1], q[2]  # i = 1');
    await app.click('Start stepping');
    await app.click('q[0], q[0] -> q[0], q[1]', rules());
    await app.see('for i = 1: 2 <= 1');
    await app.click('q[1], q[1] -> q[1], q[2]', rules());
    await expect.poll(() => app.editor.locator('.cm-step').getAttribute('data-values')).toBe('i = 1');
    await app.see('high: 1');
    await app.click('Crash an agent');
    await app.page.getByRole('menuitem', { name: 'One in q[2]' }).click();
    await app.see('all give low');
    await app.click('Open as history');
    await app.see('q[2], crashes');

    await app.tab('Design');
    await app.page.mouse.click(...(await canvasOf(app).at('q[1]')));
    await app.press('o');
    await app.hasSource('output low: q[0]\noutput high: q[2], q[1]\nleaders q[1]');
    await canvasOf(app).at('1 leader', '.caption');
    const outputs = () => app.inGraph((cy) => cy.nodes('.output').map((node) => node.data('label')));
    await expect.poll(outputs).toEqual(['low', 'high', 'high']);
  });

  it('walks a weakly fair loop until every pair has met, and a cycle from any start', async () => {
    await app.create(`${MAJORITY}fairness weak\n`);
    await app.verify(/^Incorrect/);
    await app.see('All 6 ordered pairs have met, and each agent is back in its state.');
    expect(await findingsInBothThemes(app.page)).toEqual([]);
    await app.page.getByRole('list', { name: 'Steps' }).getByRole('button', { name: /meets/ }).first().click();
    await app.see('1 of the 6 ordered pairs');
    await app.tab('Histories');
    await app.see('can repeat for ever');

    await app.write('states L, F\nstart any\ncheck eventually always count(L) == 1\nL, L <-> F, F\n');
    await app.verify(/^Incorrect/);
    await app.see('From here it can go round for ever');
    await app.click('New run');
    await app.click('Start stepping');
    await app.see('From {2×L, 2×F}');
  });
});

describe('a text that takes for ever to read', () => {
  it('leaves the window free, and is given up at the deadline', async () => {
    await app.page.clock.install();
    await app.create('states a, b\ninput x -> a\na -> b for i in 1..9000000 if 3^(60000 + i % 9) % 7 == 9\n');
    await app.press('F2');
    await app.saved();
    await expect
      .poll(async () => {
        await app.page.clock.fastForward(21_000);
        return app.page.getByText('Reading the text took more than 20 seconds').count();
      })
      .toBeGreaterThan(0);
    await app.page.clock.resume();
    await app.write('states quick\n');
    await expect.poll(app.states).toEqual(['quick']);
  });
});
