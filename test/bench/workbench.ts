/** What the start of a small proof costs, in a new process and in a running workbench, and what that holds on to. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { ENTRY, example, scratchFolder, startServer } from '../support/processes.ts';
import { measure, median, REPEATS, report, timeDunlin, withinSmall } from './measure.ts';

const LARGE_INPUT = { scope: 'input', input: { x: 150 } };
const TICKS_PER_SECOND = 100;

/** Over one second, which begins once a stopped thread has been replaced. */
async function shareOfCore(pid) {
  const ticks = () => {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').slice(11);
    return Number(user) + Number(system);
  };
  await delay(500);
  const before = ticks();
  await delay(1000);
  return (ticks() - before) / TICKS_PER_SECOND;
}

/** Asks as the window does while the user types: a new text each time, after a pause, and some checks are stopped. */
async function liveChecks() {
  const server = await startServer(scratchFolder());
  let jobs = 0;
  const check = (source, allowance = { seconds: 4, megabytes: 256 }, question = { scope: 'all-inputs' }) =>
    server.call('analyse', { job: `${++jobs}`, allowance }, { source: `${source}\n# ${jobs}` }, 'check', question);
  const [majority, flock] = ['majority', 'flock-sum'].map((name) => readFileSync(example(name), 'utf8'));
  const withFlockOf = (c) => flock.replace(/param c = \d+/, `param c = ${c}`);
  const prove = async () => {
    await delay(400);
    const started = performance.now();
    const { verdict } = await check(majority);
    if (verdict !== 'correct') throw new Error(`The live check of majority gave ${verdict}.`);
    return (performance.now() - started) / 1000;
  };
  const stopAfter = async (milliseconds, ...asked) => {
    const stopped = check(...asked);
    await delay(milliseconds);
    await server.call('stopJob', `${jobs}`);
    if ((await stopped).verdict !== 'unknown') throw new Error('The job that was to be stopped had ended.');
  };
  const afterStop = () => stopAfter(300, withFlockOf(100)).then(prove);
  try {
    await prove();
    for (const [work, time] of [
      ['`majority` in a running workbench, as the live check asks', prove],
      ['the same, 0.4 s after a proof was stopped', afterStop],
    ]) {
      const times = [];
      while (times.length < REPEATS) times.push(await time());
      const cost = { seconds: median(times) };
      report(work, cost, withinSmall(cost, 1));
    }
    if (process.platform === 'linux') {
      const shares = [];
      for (const question of [undefined, LARGE_INPUT]) {
        await stopAfter(2000, withFlockOf(100), {}, question);
        shares.push(await shareOfCore(server.pid));
      }
      const most = Math.max(...shares);
      report('that workbench from 0.5 to 1.5 s after a proof or a search was stopped', {}, [
        `at most 5% of a core (${(100 * most).toFixed(0)}%)`,
        most <= 0.05,
      ]);
    }
    if (process.platform === 'win32') return;
    await check(withFlockOf(30), {});
    await check(withFlockOf(20), {}, { scope: 'input', input: { x: 50 } });
    await delay(1000);
    const idle = { megabytes: execFileSync('ps', ['-o', 'rss=', '-p', `${server.pid}`]) / 1024 };
    report('that workbench when idle, after a larger proof and search', idle, ['500 MB', idle.megabytes <= 500]);
  } finally {
    await server.stop();
  }
}

async function afterSweeps() {
  const server = await startServer(scratchFolder());
  try {
    const source = readFileSync(example('flock-tower'), 'utf8');
    const { id: projectId } = await server.call('createProject', { name: 'Tower', source, notes: '' });
    const asked = { projectId, source, question: { scope: 'all-inputs' }, sweep: { parameter: 'c', from: 2, to: 30 } };
    for (let sweep = 0; sweep < 30; sweep++) {
      const last = (await server.call('verify', asked)).at(-1);
      while ((await server.call('getRun', last.id)).status !== 'done') await delay(50);
    }
    await delay(5000);
    const idle = { megabytes: execFileSync('ps', ['-o', 'rss=', '-p', `${server.pid}`]) / 1024 };
    report('a workbench 5 s after 30 sweeps of `flock-tower` c=2..30', idle, ['300 MB', idle.megabytes <= 300]);
  } finally {
    await server.stop();
  }
}

/** Half of them need Z3. */
function manyFiles() {
  const folder = scratchFolder();
  const files = Array.from({ length: 30 }, (_, at) => {
    const file = join(folder, `${at}.pop`);
    const text = readFileSync(example(at % 2 ? 'flock-sum' : 'flock-tower'), 'utf8');
    writeFileSync(file, text.replace(/param c = \d+/, `param c = ${2 + ((at >> 1) % 5)}`));
    return file;
  });
  const apart = files.map((file) => measure([process.execPath, ENTRY, 'verify', file], undefined, 1).seconds);
  const together = timeDunlin('test', folder);
  const share = together.seconds / apart.reduce((total, seconds) => total + seconds);
  report('`test` on 30 small files', together, [`a quarter of 30 processes (${share.toFixed(2)})`, share <= 0.25]);
}

export async function workbench() {
  const whole = timeDunlin('verify', example('majority'));
  report('`majority`, all inputs', whole, withinSmall(whole, 3));
  manyFiles();
  await liveChecks();
  if (process.platform !== 'win32') await afterSweeps();
}
