/** Time bounds, repairs of seeded mutants, and the proof of what was built. */
import { isGeneral } from '../../src-shared/answers/repair.ts';
import { writeDunlinJson } from '../../src-shared/formats/dunlin-json.ts';
import { brokenMutant, correctExamples } from '../support/mutants.ts';
import { dunlin, example, scratchFile } from '../support/processes.ts';
import { examplesWithParameters, slippedText } from '../support/slips.ts';
import { median, report, timeDunlin, within } from './measure.ts';

const MUTANTS_EACH = 3;
const MEND_SECONDS = 30;

async function mutants() {
  const [times, missed] = [[], []];
  for (const [at, { id, protocol }] of correctExamples().entries()) {
    for (let round = 1; round <= MUTANTS_EACH; round++) {
      const seed = 100 * round + at;
      const mutant = await brokenMutant(protocol, seed);
      if (!mutant) continue;
      const file = scratchFile('mutant.json', writeDunlinJson(mutant));
      const started = performance.now();
      const { json } = await dunlin('mend', file, '--json', '--timeout', String(MEND_SECONDS));
      times.push((performance.now() - started) / 1000);
      if (json.repairs.length === 0) missed.push(`${id} ${seed}`);
      for (const repair of json.repairs) {
        const text = JSON.stringify(repair.protocol);
        const { status } = await dunlin('verify', scratchFile('mended.json', text), '--up-to', '6');
        if (status === 1) throw new Error(`A repair of ${id}, seed ${seed}, is wrong: ${text}`);
      }
    }
  }
  const mended = times.length - missed.length;
  report(
    `\`mend\` on one-edit mutants of the correct examples, the median: ${mended} of ${times.length} repaired${missed.length > 0 ? ` (not ${missed.join(', ')})` : ''}`,
    { seconds: median(times) },
    [`nine in ten, within ${MEND_SECONDS} s each`, mended >= 0.9 * times.length],
  );
}

async function slips() {
  const times = [];
  const missed = [];
  let intended = 0;
  for (const [at, { id, source }] of examplesWithParameters().entries()) {
    for (let round = 1; round <= MUTANTS_EACH; round++) {
      const seed = 100 * round + at;
      const slipped = await slippedText(source, seed);
      if (!slipped) continue;
      const started = performance.now();
      const { json } = await dunlin(
        'mend',
        scratchFile('slip.pop', slipped),
        '--json',
        '--timeout',
        String(MEND_SECONDS),
      );
      times.push((performance.now() - started) / 1000);
      const [first] = json.repairs;
      if (!first || !isGeneral(first)) missed.push(`${id} ${seed}`);
      if (first?.text === source) intended++;
    }
  }
  const mended = times.length - missed.length;
  report(
    `\`mend\` on one-token slips in the examples with parameters, the median: ${mended} of ${times.length} repaired for other values too, ${intended} by the original line${missed.length > 0 ? ` (not ${missed.join(', ')})` : ''}`,
    { seconds: median(times) },
    [`nine in ten, within ${MEND_SECONDS} s each`, mended >= 0.9 * times.length],
  );
}

export async function advice() {
  for (const [name, ...parameter] of [
    ['flock-sum', 'c=10'],
    ['flock-sum', 'c=50'],
    ['flock-tower', 'c=50'],
    ['threshold'],
  ]) {
    const cost = timeDunlin('speed', example(name), ...parameter.flatMap((each) => ['--param', each]));
    report(`\`speed\` of ${[`\`${name}\``, ...parameter].join(' ')}`, cost, within(cost, 10));
  }
  const predicate = 'x + 2*y >= 5 || z == 2';
  for (const model of ['IO', 'IT', 'PP', 'DT', 'QT']) {
    const { stdout, json } = await dunlin('build', 'predicate', predicate, '--model', model, '--json');
    const cost = timeDunlin('verify', scratchFile('built.json', stdout));
    const size = `${json.states.length} states, ${json.transitions.length} rules`;
    report(`proving \`${predicate.replaceAll('|', '\\|')}\` as built in ${model} (${size})`, cost, within(cost, 30));
  }
  await mutants();
  await slips();
}
