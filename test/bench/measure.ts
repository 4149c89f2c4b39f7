/** Whole processes, timed from outside. Peak memory comes from GNU time, where it is installed. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENTRY, scratchFolder } from '../support/processes.ts';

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

export function measure(commandLine, cwd) {
  const runs = Array.from({ length: REPEATS }, () => once(commandLine, cwd));
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
    stdout: runs[0].stdout,
  };
}

/** Only a correct verdict has status 0, so a wrong or unknown answer is never timed. */
export const timeDunlin = (...commandLine) => measure([process.execPath, ENTRY, ...commandLine, '--json']);

export const within = ({ seconds, megabytes }, mostSeconds, mostMegabytes) => [
  [Number.isFinite(mostSeconds) && `${mostSeconds} s`, mostMegabytes && `${mostMegabytes} MB`]
    .filter(Boolean)
    .join(', '),
  seconds <= mostSeconds && !(megabytes > mostMegabytes),
];

/** One row of the Markdown table. */
export function report(work, { seconds, megabytes }, [target, met] = []) {
  const time = seconds < 0.1 ? `${(seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(2)} s`;
  const memory = megabytes ? `${megabytes.toFixed(0)} MB` : '';
  console.log(`| ${work} | ${time} | ${memory} | ${target ? `${target}: ${met ? 'met' : 'MISSED'}` : ''} |`);
}
