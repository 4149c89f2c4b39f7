/** Reading a million rules, and handing them to the engines for an input that is decided at once. */
import { dunlin, scratchFile } from '../support/processes.ts';
import { report, timeDunlin, within } from './measure.ts';

const ring = (states) => `model IO
states q[i] for i in 1..${states}
true q[1]
input x -> q[1]
q[i] observes q[j] -> q[i % ${states} + 1] for i in 1..${states}, j in 2..101
`;

/** Every pair has a rule that moves both agents, and few rules share a side. */
const PAIRS = `states q[i] for i in 0..999
true q[0]
input x -> q[0]
q[i], q[j] -> q[(i * j + i) % 1000], q[(i + 7 * j) % 1000] for i in 0..999, j in 0..999
`;

const FORMS = { for: 'with `for`', pop: 'written out as .pop', json: 'as JSON' };

async function timeLoading(text, form) {
  const file = scratchFile('rules.pop', text);
  const given = form === 'for' ? file : `${file}.${form}`;
  if (given !== file) await dunlin('convert', file, '--to', form, '--output', given);
  return timeDunlin('verify', given, '--input', 'x=2');
}

export async function loading() {
  for (const [form, words] of Object.entries(FORMS)) {
    const [small, large] = [await timeLoading(ring(1000), form), await timeLoading(ring(10_000), form)];
    const growth = large.seconds / small.seconds;
    const [limits, met] = within(large, 5, 700);
    report(`loading 1,000,000 observations over 10,000 states, ${words}`, large, [
      `${limits}, at most 12 times as long as a tenth of it (${growth.toFixed(1)})`,
      met && growth <= 12,
    ]);
  }
  for (const [form, words] of Object.entries(FORMS)) {
    const cost = await timeLoading(PAIRS, form);
    report(`loading 1,000,000 two-way rules over 1,000 states, ${words}`, cost, within(cost, 5, 700));
  }
}
