import { expect, test } from 'vitest';
import { useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();

test('the rules, a sweep and a run leave the window as LaTeX', async () => {
  await app.click('Export');
  await app.dialog.getByLabel('Format').selectOption('latex');
  expect(await app.downloaded(() => app.click('Export', app.dialog))).toContain('q_{i + 1}');

  const { project } = await app.server.call('start');
  const sweep = { parameter: 'c', from: 2, to: 2 };
  await app.server.call('verify', {
    projectId: project.id,
    source: project.source,
    question: { scope: 'all-inputs' },
    sweep,
  });
  await app.tab('Results');
  await app.page.getByRole('tab', { name: 'Sweeps', exact: true }).click();
  await expect
    .poll(() => app.downloaded(() => app.click('LaTeX', app.panel)), { interval: 700 })
    .toContain('$2$ & correct & 3 &');

  await app.write(WITHOUT_TIE_BREAKER);
  await app.verify(/^Incorrect/);
  expect(await app.downloaded(() => app.click('Export the run as LaTeX'))).toContain('\\to a,');
});
