import { describe, expect, it } from 'vitest';
import { useWindow } from './window.ts';

const app = useWindow();

describe('counting sets', () => {
  it('are listed, saved as queries, and give a witness that opens as a history', async () => {
    await app.example('Flock of birds');
    await app.tab('Sets');
    await app.see('The sets that prove it correct');
    await app.page.getByLabel('Set expression').fill('q[1] >= 2 && q[1] <= 4');
    await app.click('Evaluate');
    await app.see(/^1 cube, l-norm 2, u-norm 4/);
    await app.page.getByLabel('Kind of query').selectOption('reach');
    await app.panel.getByLabel('from').fill('initial');
    await app.panel.getByLabel('to', { exact: true }).fill('q[3] >= 1');
    await app.click('Evaluate');
    await app.see(/It takes at least 3 agents/);
    await app.click('Save query');
    await app.press('Enter');
    await app.panel.getByLabel('Saved queries').waitFor();
    await app.click('Open the witness as a history');
    await app.see(/3 agents/, app.page.getByRole('tabpanel', { name: 'Histories' }));
  });
});

describe('simulation', () => {
  it('replays from its seed, is stored, and stands beside the exact answer', async () => {
    await app.example('Voter model');
    await app.tab('Simulation');
    await app.panel.getByLabel('x', { exact: true }).fill('3');
    await app.panel.getByLabel('y', { exact: true }).fill('9');
    await app.click('Exact');
    await app.see('Output 1 with probability 0.25');
    await app.click('Simulate');
    const runs = await app.downloaded(() => app.click('Runs as CSV'));
    await app.panel.getByLabel('Stored simulations').waitFor();
    await app.restart();
    await app.panel.getByLabel('Stored simulations').selectOption({ index: 1 });
    expect(await app.downloaded(() => app.click('Runs as CSV'))).toBe(runs);
    await app.click('Scaling');
    await app.see('The rings are exact values');
    expect(await app.downloaded(() => app.button('SVG', app.panel).last().click())).toContain('<svg');
  });

  it('offers a wrong silent end as a counterexample, and stops a long run', async () => {
    await app.example('Majority without tie-breaker');
    await app.tab('Simulation');
    for (const symbol of 'xy') await app.panel.getByLabel(symbol, { exact: true }).fill('1000000000');
    await app.panel.getByLabel('Runs').fill('100000');
    await app.click('Simulate');
    await app.click('Stop', app.panel);
    await app.button('Stop', app.panel).waitFor({ state: 'hidden' });
    for (const symbol of 'xy') await app.panel.getByLabel(symbol, { exact: true }).fill('2');
    await app.panel.getByLabel('Runs').fill('20');
    await app.click('Simulate');
    await app.click('Open the counterexample');
    await app.see('A run that ended silent and wrong');
  });
});
