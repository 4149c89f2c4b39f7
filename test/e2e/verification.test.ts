import { describe, expect, it } from 'vitest';
import { MAJORITY, useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();
const counts = () => app.inGraph((cy) => cy.nodes('.count').map((node) => node.data('label')));
const rows = () => app.panel.locator('tbody tr').allInnerTexts();

describe('verification', () => {
  it('checks live, and never shows an old success for new text', async () => {
    await app.page.getByLabel('Live').uncheck();
    await app.create(MAJORITY);
    await app.verify(/^Correct/);
    await app.write(WITHOUT_TIE_BREAKER);
    expect(await app.verdict.innerText()).not.toMatch(/^Correct/);
    await app.page.getByLabel('Live').check();
    await app.says(/^Incorrect/);
  });

  it('steps through a counterexample and branches from it', async () => {
    await app.create(WITHOUT_TIE_BREAKER);
    await app.page.getByLabel('Scope').selectOption('input');
    await app.verify(/^Incorrect: with x = 2, y = 2/);
    await app.click('To the start');
    await expect.poll(counts).toEqual(['2', '2']);
    await app.click('A, B -> a, b', app.page.getByRole('list', { name: 'Enabled rules' }));
    await expect.poll(counts).toEqual(['1', '1', '1', '1']);
    await app.click('B, a -> B, b', app.page.getByRole('list', { name: 'Enabled rules' }));
    await app.see('Step 2 of 2');
    await app.see(/^\{A, B, 2.b\}$/);
    await app.click('Drop the branch');
    await app.see(/^\{2.a, 2.b\}$/);
  });

  it('does not offer a rule for two agents of a state that holds one', async () => {
    await app.create('model PP\nstates L, F\ninput x -> L\nL, L -> L, F');
    await expect.poll(app.states).toEqual(['L', 'F']);
    await app.tab('Run');
    await app.panel.getByLabel('x').fill('2');
    await app.click('Start stepping');
    await app.click('L, L -> L, F');
    await app.see('No rule changes anything here');
  });

  it('opens a run of 735 steps', async () => {
    await app.create(`model IO
states q[i] for i in 0..735
states clock
true q[735]
input x -> q[0]
input y -> clock
predicate x < 0
q[i] observes clock -> q[i + 1] for i in 0..734`);
    await app.page.getByLabel('Scope').selectOption('up-to');
    await app.verify(/^Incorrect/);
    await app.click('To the end');
    await app.see('Step 735 of 735');
    await app.click('Step back');
    await app.see(/^\{.*q\[734\].*\}$/);
  });

  it('shows the message pool, and why a DO run never recovers', async () => {
    await app.create(`model DO
states a, b
messages m, n
true a
input x -> a
predicate x >= 1
a sends m
b sends n
a receives m -> b`);
    await app.verify(/^Incorrect/);
    await app.click('To the start');
    await app.click('Step forward');
    await app.see(/^\{(2.)?m\}$/);
    await app.click('Why it never recovers');
    await app.see(/return/, app.panel);
  });

  it('draws the proof, the configurations and the map of inputs', async () => {
    await app.create(MAJORITY);
    await app.verify(/^Correct/);
    await app.tab('Proof');
    await app.see('✓ all give 0');
    await app.see('✓ all give 1');
    expect(await app.downloaded(() => app.click('Export certificate'))).toContain('(check-sat)');
    await app.write(WITHOUT_TIE_BREAKER);
    await app.tab('Configurations');
    await app.see('14 configurations, 5 in bottom components');
    await app.tab('Input map');
    await app.panel.getByLabel('To').fill('4');
    await app.see('4 inputs are wrong');
    expect(await app.downloaded(() => app.click('CSV', app.panel))).toMatch(/^3,3,1,/m);
  });
});

describe('the results', () => {
  it('filter, rerun, compare, restore and export', async () => {
    await app.create(WITHOUT_TIE_BREAKER);
    await app.verify(/^Incorrect/);
    await app.write(MAJORITY);
    await app.verify(/^Correct/);
    await app.tab('Results');
    await app.page.getByLabel('Filter results').fill('incorrect');
    await expect.poll(rows).toEqual([expect.stringContaining('stale')]);
    await app.click('Run again');
    await expect.poll(rows).toHaveLength(2);
    await app.page.getByLabel('Filter results').fill('');
    await app.click('Verdict', app.panel);
    await expect.poll(async () => (await rows()).map((row) => row.includes('incorrect'))).toEqual([false, true, true]);
    const exported = JSON.parse(await app.downloaded(() => app.click('JSON', app.panel)));
    expect(JSON.stringify(exported).match(/"counterexample"/g)).toHaveLength(2);
    for (const index of [0, 2]) await app.panel.getByRole('checkbox').nth(index).check();
    await app.click('Compare');
    await app.see('a, b -> a, a', app.dialog);
    await app.button('Restore', app.dialog).last().click();
    await expect.poll(app.source).toBe(WITHOUT_TIE_BREAKER);
  });

  it('sweep a parameter as a queue, with a plot', async () => {
    await app.example('Flock of birds');
    await app.tab('Results');
    await app.click('Sweep');
    await app.panel.getByLabel('to', { exact: true }).fill('9');
    await app.click('Start sweep');
    await expect.poll(async () => (await rows()).filter((row) => /c = \d[^]*correct/.test(row))).toHaveLength(8);
    const sweep = app.page.getByRole('region', { name: 'Sweep' });
    await sweep.getByRole('img', { name: 'Time against c' }).waitFor();
    expect((await app.downloaded(() => app.click('CSV', sweep))).trim().split('\n')).toHaveLength(9);
  });
});
