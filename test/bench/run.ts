/** `npm run bench [-- suite…]` prints the table of docs/benchmarks.md. */
import { cpus } from 'node:os';
import { removeScratchFolders } from '../support/processes.ts';
import { exhaustive, observation, prover, pruning, settings, simulation } from './engines.ts';
import { desktop } from './desktop.ts';
import { families } from './families.ts';
import { loading } from './loading.ts';
import { advice } from './advice.ts';
import { REPEATS } from './measure.ts';
import { minimalPruning } from './minimal-pruning.ts';
import { hardProofs } from './prover.ts';
import { results } from './results.ts';
import { search } from './search.ts';
import { window } from './window.ts';
import { workbench } from './workbench.ts';

const SUITES = {
  observation,
  workbench,
  prover,
  hardProofs,
  families,
  settings,
  exhaustive,
  search,
  simulation,
  advice,
  pruning,
  minimalPruning,
  loading,
  window,
  desktop,
  results,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
if (chosen.some((name) => !Object.hasOwn(SUITES, name))) {
  console.error(`The suites are ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}

console.log(`Medians of ${REPEATS} on ${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
console.log('| Work | Time | Peak memory | Target |\n| --- | --: | --: | --- |');
try {
  for (const name of chosen) await SUITES[name]();
} finally {
  removeScratchFolders();
}
