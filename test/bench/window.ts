/** How long the window takes to answer, in a real browser without a graphics card. */
import { readFileSync } from 'node:fs';
import { closeBrowser, HOSTS } from '../e2e/hosts.ts';
import { windowOf } from '../e2e/window.ts';
import { scratchFolder } from '../support/processes.ts';
import { largeHistory } from './engines.ts';
import { median, report, within } from './measure.ts';

/** From an event to the frame after the one that shows its effect. */
export async function latency(page, type, act) {
  await page.evaluate((type) => {
    const delays = (globalThis.delays = []);
    const painted = (start) => requestAnimationFrame(() => setTimeout(() => delays.push(performance.now() - start)));
    addEventListener(type, ({ timeStamp }) => painted(timeStamp), true);
  }, type);
  for (let round = 0; round < 40; round++) {
    await act(round);
    await page.waitForFunction((count) => globalThis.delays.length > count, round);
  }
  return { seconds: median(await page.evaluate(() => globalThis.delays)) / 1000 };
}

async function tryWindow(page) {
  const app = windowOf(page);
  await app.example('Flock of birds, by sums');
  await page.getByLabel('Parameter c').fill('20');
  await page.getByLabel('Scope').selectOption('up-to');
  await page.getByLabel('Most agents').fill('5000');
  await app.click('Verify');
  await app.editor.click();
  await app.press('ControlOrMeta+End', '#');
  const typing = await latency(page, 'keydown', () => app.press('x'));
  report('a key press during a long verification', typing, within(typing, 0.05));
  await app.click('Stop');

  const { file } = await largeHistory();
  await app.example('Flock of birds');
  await page.getByLabel('Parameter c').fill('20');
  await app.placeOf('q[20]');
  await app.tab('Histories');
  await app.upload(() => app.click('File…'), 'history.json', readFileSync(file));
  await page.getByRole('img', { name: /^Trajectories/ }).hover();
  const zooming = await latency(page, 'wheel', (round) => page.mouse.wheel(0, round % 8 < 4 ? -120 : 120));
  report('a step of zoom in the history of 100,000 agents', zooming, within(zooming, 0.05));
}

export async function window() {
  const { page, stop } = await HOSTS[0].start(scratchFolder());
  await tryWindow(page).finally(stop).finally(closeBrowser);
}
