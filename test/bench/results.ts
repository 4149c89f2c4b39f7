/** How the Results workspace answers with 10,000 runs, in a real browser without a graphics card. */
import { closeBrowser, HOSTS } from '../e2e/hosts.ts';
import { windowOf } from '../e2e/window.ts';
import { crowdedFolder } from '../support/results.ts';
import { report, within } from './measure.ts';
import { latency } from './window.ts';

async function tryResults(page) {
  const app = windowOf(page);
  await app.says(/^Correct/);
  const started = performance.now();
  await app.tab('Results');
  await app.see('10,000 results');
  const opening = { seconds: (performance.now() - started) / 1000 };
  report('opening Results on 10,000 runs', opening, within(opening, 1));

  await app.panel.getByRole('row').nth(4).hover();
  const scrolling = await latency(page, 'wheel', () => page.mouse.wheel(0, 240));
  report('a step of scrolling through them', scrolling, within(scrolling, 0.05));
  await app.panel.getByLabel('Filter results').fill('sick');
  const filtering = await latency(page, 'keydown', (round) => app.press(round % 2 === 0 ? 'Backspace' : 'k'));
  report('a key press in their filter', filtering, within(filtering, 0.05));
}

export async function results() {
  const { page, stop } = await HOSTS[0].start(await crowdedFolder());
  await tryResults(page).finally(stop).finally(closeBrowser);
}
