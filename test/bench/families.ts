/** Proofs for every value of a parameter. */
import { join } from 'node:path';
import { example, ROOT } from '../support/processes.ts';
import { report, timeDunlin, within } from './measure.ts';

const fixture = (name) => join(ROOT, 'test/fixtures/families', `${name}.pop`);

export function families() {
  for (const [name, file, every, seconds] of [
    ['flock-sum', example('flock-sum'), 'c >= 1', 3],
    ['flock-tower', example('flock-tower'), 'c >= 1', 3],
    ['flock-succinct', example('flock-succinct'), 'k >= 1', 30],
    ['average-and-conquer', example('average-and-conquer'), 'm >= 1 && m % 2 == 1', 30],
    ['families/averaging', fixture('averaging'), 'm >= 1', 30],
    ['families/remainder', fixture('remainder'), 'm >= 2', 30],
  ]) {
    const cost = timeDunlin('verify', file, '--every', every);
    report(`\`${name}\`, every value with ${every}`, cost, within(cost, seconds, 2048));
  }
}
