import { describe, expect, it } from 'vitest';
import { seriousFindings } from './findings.ts';
import { HOST } from './hosts.ts';
import { useWindow } from './window.ts';

describe.each(['light', 'dark'])('the %s theme', (colorScheme) => {
  const app = useWindow(HOST, { colorScheme });

  it('has no serious axe finding in the frame, the Design workspace and the dialogs', async () => {
    const findings = [];
    async function look(view) {
      for (const finding of await seriousFindings(app.page)) findings.push([view, ...finding]);
    }
    async function visit(tab, ...clicks) {
      await app.tab(tab);
      for (const click of clicks) await app.click(click, app.panel);
      await expect.poll(() => app.button('Stop', app.panel).count()).toBe(0);
      await look(tab);
    }
    await app.example('Majority without tie-breaker');
    for (const tab of ['Run', 'Input map', 'Notes']) await visit(tab);
    await visit('Simulation', 'Simulate', 'Exact');
    await app.example('Pruning example, IO');
    await visit('Sets', 'Evaluate');
    await app.click('Table');
    await look('table');
    await app.click('Graph');
    await app.press('Alt+2', 'ArrowLeft', 'Shift+F10');
    await app.page.getByRole('menu').waitFor();
    await look('menu');
    await app.press('Escape', 'Enter');
    await look('typing');
    await app.press('Escape');
    for (const pane of ['source', 'sidebar']) await app.click(`Fold the ${pane}`);
    await look('folded');
    await app.click('Unfold the source');
    for (const opener of ['Examples', 'Construct', 'Export', 'Command palette']) {
      await app.click(opener);
      await look(opener);
      await app.press('Escape');
    }
    await app.write('model IO\nstates a,, b');
    await app.page.getByRole('list', { name: 'Problems' }).waitFor();
    await look('errors');
    expect(findings).toEqual([]);
  });
});
