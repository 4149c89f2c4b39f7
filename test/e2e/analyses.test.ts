import { describe, expect, it } from 'vitest';
import { useWindow } from './window.ts';

const app = useWindow();
const captions = () => app.panel.locator('.caption').allInnerTexts();
async function openHistory(example) {
  await app.example(example);
  await app.tab('Histories');
}

describe('histories', () => {
  it('are pruned around what was picked, and an IO history is not shortened', async () => {
    await openHistory('Pruning example, IO');
    await app.click('Prune');
    await expect.poll(captions).toEqual([expect.stringMatching(/^5 agents/), expect.stringMatching(/^4 agents/)]);
    await app.click('Next part');
    await app.see(/f\(/, app.panel);
    await app.click('Close the result');
    const chip = app.panel.getByRole('button', { name: /^Keep final/ }).last();
    await chip.click();
    expect(await chip.innerText()).toMatch(/^1 of/);
    await app.button('Shorten').click({ force: true });
    await app.see(/IO/, app.page.getByRole('region', { name: 'Notices' }));
    expect(await app.downloaded(() => app.page.getByLabel('Export the history').selectOption('tex'))).toContain(
      '\\begin{tikzpicture}',
    );
  });

  it('are shortened, saved with the project, and played as a DO run', async () => {
    await openHistory('Pruning example, DO');
    await app.click('Shorten');
    await expect.poll(captions).toHaveLength(2);
    const [before, after] = (await captions()).map((caption) => Number(/aggregated length (\d+)/.exec(caption)[1]));
    expect(after).toBeLessThan(before);
    await app.click('Go on with this');
    await app.click('Save history');
    await app.press('Enter');
    await app.panel.getByRole('option', { name: 'Saved histories (2)' }).waitFor({ state: 'attached' });
    await app.click('As run');
    await app.see(/sends/, app.page.getByRole('list', { name: 'Steps' }));
  });

  it('say what is wrong with a file, and why a two-way run is not pruned', async () => {
    await openHistory('Majority without tie-breaker');
    await app.upload(() => app.click('File…'), 'bad.json', '{"trajectories": [["A", "a"], ["B"]]}');
    await app.see('"trajectories[0]" must be an object', app.page.getByRole('alert'));
    await app.click('Counterexample');
    expect(await app.button('Prune').getAttribute('title')).toMatch(/PP/);
  });
});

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
    await expect.poll(captions).toEqual([expect.stringMatching(/^3 agents/)]);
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
