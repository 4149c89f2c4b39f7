/** Whole processes, timed from outside. Peak memory comes from GNU time, where it is installed. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENTRY, example, scratchFolder } from '../support/processes.ts';

export const REPEATS = Number(process.env.DUNLIN_REPEATS ?? 3);
export const installed = (command, ...flags) => spawnSync(command, flags).status === 0;
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const GNU_TIME = installed('time', '-f', '%M', 'true');

function once([command, ...rest], cwd) {
  const report = join(scratchFolder(), 'memory');
  const started = performance.now();
  const { stdout, stderr, status } = spawnSync(
    GNU_TIME ? 'time' : command,
    GNU_TIME ? ['-q', '-f', '%M', '-o', report, command, ...rest] : rest,
    { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${rest.join(' ')} ended with status ${status}.\n${stdout.slice(0, 500)}${stderr}`);
  return { seconds, megabytes: GNU_TIME ? Number(readFileSync(report, 'utf8')) / 1024 : NaN, stdout };
}

/** Noise matters less to a longer process, which is run only once. */
export const LONG_SECONDS = 4;

export function measure(commandLine, cwd, repeats = REPEATS) {
  const runs = [once(commandLine, cwd)];
  while (runs.length < repeats && runs[0].seconds < LONG_SECONDS) runs.push(once(commandLine, cwd));
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
    stdout: runs[0].stdout,
  };
}

/** Only a correct verdict has status 0, so a wrong or unknown answer is never timed. */
export const timeDunlin = (...commandLine) => measure([process.execPath, ENTRY, ...commandLine, '--json']);

/** The same for a question whose right answer is incorrect. */
export const timeRefuting = (...commandLine) =>
  measure(['sh', '-c', '"$@"; test $? = 1', 'sh', process.execPath, ENTRY, ...commandLine, '--json']);

let small;

/** The yardstick of a run: starting Node and a worker, reading a protocol and deciding it. Its row is printed once. */
export function smallProcess() {
  if (!small) {
    small = measure(
      [process.execPath, ENTRY, 'verify', example('flock-tower'), '--param', 'c=3'],
      undefined,
      3 * REPEATS,
    );
    report('a small process: `flock-tower` c=3, all inputs', small, within(small, 0.5));
  }
  return small;
}

export function withinSmall({ seconds }, most) {
  const ratio = seconds / smallProcess().seconds;
  return [`${most === 1 ? 'a small process' : `${most} small processes`} (${ratio.toFixed(1)})`, ratio <= most];
}

export const within = ({ seconds, megabytes }, mostSeconds, mostMegabytes) => [
  [Number.isFinite(mostSeconds) && `${mostSeconds} s`, mostMegabytes && `${mostMegabytes} MB`]
    .filter(Boolean)
    .join(', '),
  seconds <= mostSeconds && !(megabytes > mostMegabytes),
];

/** One row of the Markdown table. */
export function report(work, { seconds, megabytes }, [target, met] = []) {
  const time =
    seconds === undefined ? '' : seconds < 0.1 ? `${(seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(2)} s`;
  const memory = megabytes ? `${megabytes.toFixed(0)} MB` : '';
  console.log(`| ${work} | ${time} | ${memory} | ${target ? `${target}: ${met ? 'met' : 'MISSED'}` : ''} |`);
}
