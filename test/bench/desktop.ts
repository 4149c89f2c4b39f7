/** The desktop application without a graphics card, as the end-to-end tests find it. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ELECTRON } from '../e2e/hosts.ts';
import { windowOf } from '../e2e/window.ts';
import { scratchFolder } from '../support/processes.ts';
import { median, REPEATS, report, within } from './measure.ts';

const SETTLING = 5000;

/** Chromium's processes share much. Linux says what each one's share is, and elsewhere that is counted again for each. */
function kilobytesOf({ pid, memory }) {
  if (process.platform !== 'linux') return memory.workingSetSize;
  return Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]);
}

async function firstStart() {
  const started = performance.now();
  const { page, desktop, stop } = await ELECTRON.start(scratchFolder(), { width: null });
  try {
    await windowOf(page).says(/^Correct/);
    const seconds = (performance.now() - started) / 1000;
    await sleep(SETTLING);
    const processes = await desktop.electron.evaluate(({ app }) => app.getAppMetrics());
    return { seconds, megabytes: processes.reduce((total, each) => total + kilobytesOf(each), 0) / 1024 };
  } finally {
    await stop();
  }
}

export async function desktop() {
  if (!ELECTRON.available)
    return report('the desktop application: not measured, for want of Electron or a display', {});
  const starts = [];
  while (starts.length < REPEATS) starts.push(await firstStart());
  const start = { seconds: median(starts.map(({ seconds }) => seconds)) };
  report('the desktop application, from its first start to the first verdict', start, within(start, 3));
  report('the desktop application when idle, all processes', {
    megabytes: median(starts.map(({ megabytes }) => megabytes)),
  });
}
