/** Protocols that the stage prover needs normal forms or first occurrences for, through the command line. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENTRY, example, ROOT, scratchFile } from '../support/processes.ts';
import { report, timeDunlin, within } from './measure.ts';

const hard = (name) => join(ROOT, 'test/fixtures/hard', `${name}.pop`);

export function hardProofs() {
  for (const [name, parameters, seconds] of [
    ['clocked-majority', 'r=9', 10],
    ['qt-majority', 'a=1', 10],
    ['reversible-flock', 'c=1000', 10],
    ['squaring-counter', 'e=3', 60],
    ['threshold-xor-remainder', 'm=7,s=4', 60],
    ['weighted-tower', 't=20,a=4', 60],
    ['weighted-tower', 't=30,a=5', 30],
    ['interval-tower', 't=20', 30],
    ['bits-threshold', 'c=1000003', 30],
    ['binary-threshold', 'k=20', 30],
  ]) {
    const cost = timeDunlin('verify', hard(name), '--param', parameters);
    report(`\`hard/${name}\` ${parameters}, all inputs`, cost, within(cost, seconds, 2048));
  }
  const product = scratchFile('product.pop', '');
  const factors = [
    scratchFile('bits.pop', readFileSync(hard('bits-threshold'), 'utf8').replace('1000003', '45')),
    hard('count-remainder'),
  ];
  execFileSync(process.execPath, [ENTRY, 'build', 'product', ...factors, '--operator', 'and', '--output', product]);
  const cost = timeDunlin('verify', product);
  report('the product of `hard/bits-threshold` c=45 and `hard/count-remainder` m=5', cost, within(cost, 30, 2048));
  const partition = timeDunlin('verify', hard('k-partition'), '--param', 'k=6');
  const ratio = partition.seconds / timeDunlin('verify', example('majority')).seconds;
  report('`hard/k-partition` k=6, all inputs', partition, [
    `8 times as long as \`majority\` (${ratio.toFixed(1)})`,
    ratio <= 8,
  ]);
}
