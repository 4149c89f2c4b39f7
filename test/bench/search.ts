/** Exhaustive search where steps can be undone, and counting sets on a high tower. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dunlin, example, scratchFile } from '../support/processes.ts';
import { clockedMajority } from '../support/protocols.ts';
import { installed, measure, report, timeDunlin, within } from './measure.ts';

/** `pan` with a table of four slots for each configuration, and a stack that its search does not outgrow. */
async function sizedPan(file, input, configurations) {
  const cwd = dirname(file);
  writeFileSync(join(cwd, 'model.pml'), (await dunlin('convert', file, '--to', 'promela', '--input', input)).stdout);
  execFileSync('spin', ['-a', 'model.pml'], { cwd });
  execFileSync('gcc', ['-w', '-O2', '-DSAFETY', '-DNOREDUCE', '-o', 'pan', 'pan.c'], { cwd });
  const flags = [`-w${Math.round(Math.log2(4 * configurations))}`, `-m${Math.ceil(configurations / 2)}`];
  const cost = measure([join(cwd, 'pan'), ...flags], cwd);
  if (!cost.stdout.includes(` ${configurations} states, stored`)) throw new Error(cost.stdout);
  report(`Spin's \`pan ${flags.join(' ')}\` on the next row`, cost);
  return cost;
}

export async function search() {
  const [file, input] = [scratchFile('clocked.pop', clockedMajority()), 'x=9,y=7'];
  const cost = timeDunlin('verify', file, '--input', input);
  const { configurations } = JSON.parse(cost.stdout);
  const pan = installed('spin', '-V') && installed('gcc', '--version') && (await sizedPan(file, input, configurations));
  const ratio = pan && pan.seconds / cost.seconds;
  report(
    `majority with a clock of three hours, ${input} (${configurations.toLocaleString('en')} configurations)`,
    cost,
    pan ? [`3 times as fast as \`pan\` (${ratio.toFixed(1)})`, ratio >= 3] : [],
  );
  const tower = timeDunlin('verify', example('flock-tower'), '--param', 'c=1000');
  report('`flock-tower` c=1000, all inputs', tower, within(tower, 60, 2048));
}
