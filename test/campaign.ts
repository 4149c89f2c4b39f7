/**
 * `node test/campaign.ts FIRST LAST [KIND…]` puts the seeds from FIRST to LAST through the prover and the oracle, for
 * each kind of random protocol, and prints the share of unknown. Every fourth seed is also tried with a check.
 * A kind may also be a setting, whose protocols are then searched up to a size, and verified for all inputs.
 */
import { generalTrial, searchTrial, SETTINGS } from './support/setting-trials.ts';
import { checkTrial, KINDS, predicateTrial } from './support/trials.ts';

const SECONDS = 10;
const [first, last, ...chosen] = process.argv.slice(2);
const known = [...Object.keys(KINDS), ...SETTINGS];
const kinds = chosen.length > 0 ? chosen : known;
if (!(Number(first) <= Number(last)) || kinds.some((kind) => !known.includes(kind))) {
  console.error(`Give a first and a last seed, and any of ${known.join(', ')}.`);
  process.exit(2);
}

// All limits count processor time here, so that the shares do not depend on what else the machine is doing.
Date.now = () => Math.round((process.cpuUsage().user + process.cpuUsage().system) / 1000);

const rows = {};
async function run(name, trial, kind, seed) {
  const row = (rows[name] ??= { tried: 0, correct: 0, incorrect: 0, unknown: 0, faults: 0 });
  const { verdict, fault, limited } = await trial(kind, seed, SECONDS).catch((error) => ({ fault: error.stack }));
  row.tried++;
  if (verdict) row[verdict]++;
  if (fault) row.faults++;
  row['unknown %'] = Number(((100 * row.unknown) / row.tried).toFixed(2));
  if (fault || verdict === 'unknown') console.log(`${name} ${seed}: ${fault ?? (limited ? 'out of time' : verdict)}`);
}

for (let seed = Number(first); seed <= Number(last); seed++) {
  for (const kind of kinds) {
    if (SETTINGS.includes(kind)) {
      await run(`${kind}, up to n`, searchTrial, kind, seed);
      await run(`${kind}, all inputs`, generalTrial, kind, seed);
      continue;
    }
    await run(kind, predicateTrial, kind, seed);
    if (seed % 4 === 0) await run(`${kind}, check`, checkTrial, kind, seed);
  }
  if (seed % 100 === 0 || seed === Number(last)) console.table(rows);
}
process.exit(Object.values(rows).some(({ faults }) => faults > 0) ? 1 : 0);
