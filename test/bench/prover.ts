/** Protocols that the stage prover needs normal forms or first occurrences for, through the command line. */
import { join } from 'node:path';
import { ROOT } from '../support/processes.ts';
import { report, timeDunlin, within } from './measure.ts';

export function hardProofs() {
  for (const [name, parameters, seconds] of [
    ['clocked-majority', 'r=9', 10],
    ['qt-majority', 'a=1', 10],
    ['reversible-flock', 'c=1000', 10],
    ['squaring-counter', 'e=3', 60],
    ['threshold-xor-remainder', 'm=7,s=4', 60],
    ['weighted-tower', 't=20,a=4', 60],
  ]) {
    const cost = timeDunlin('verify', join(ROOT, 'test/fixtures/hard', `${name}.pop`), '--param', parameters);
    report(`\`hard/${name}\` ${parameters}, all inputs`, cost, within(cost, seconds, 2048));
  }
}
