import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verify } from '../../support/jobs.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { initialConfiguration } from '../../../src-shared/protocol/configuration.ts';
import { printConfiguration, quote } from '../../../src-shared/protocol/notation.ts';
import { findingsOf } from '../../../src-shared/results/findings.ts';
import { writeReport } from '../../../src-shared/results/report.ts';
import { example } from '../../support/processes.ts';

const ALL = { scope: 'all-inputs' };
const sourceOf = (name) => readFileSync(example(name), 'utf8');
const wordsOf = (html) =>
  html.replace(/<style>[^]*?<\/style>|<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

async function reportOn(source, question = ALL, more = {}) {
  const result = question ? await verify(load(source).protocol, question) : undefined;
  return writeReport({
    name: 'Report',
    source,
    notes: '',
    date: 0,
    graph: {},
    evidence: true,
    exhibits: [],
    result,
    ...more,
  });
}

test('a report on a correct protocol has its text, its graph and its proof', async () => {
  const html = await reportOn(sourceOf('majority'));
  expect(wordsOf(html)).toContain(sourceOf('majority'));
  expect(wordsOf(html)).toMatch(/Correct: computes y >= x for every input[^]*double border[^]*Stages[^]*Terms/);
  expect(html.match(/<svg/g)).toHaveLength(1);
});

test('a report gives each check its own verdict and counterexample, and claims nothing that was not verified', async () => {
  const source =
    'states L, F\ninput x -> L\ncheck one: eventually always count(L) == 1\ncheck few: always count(F) < 2\nL, L -> L, F\n';
  expect(wordsOf(await reportOn(source, { scope: 'up-to', upTo: 4 }))).toMatch(
    /The check oneCorrect: .* up to 4 agents[^]*The check fewIncorrect: with x = 3[^]*few: counterexample[^]*start\{3×L\}[^]*\{L, 2×F\}/,
  );
  expect(wordsOf(await reportOn(source, null))).toMatch(/^(?![^]*[cC]orrect)[^]*Not verified/);
});

test('whatever users name, write or import stays text', async () => {
  const evil = '</pre></title><img src=x onerror=alert(1)>"\'&amp;';
  const [a, b] = [quote(evil), quote(`${evil}2`)];
  const source = `# ${evil}\nmodel IO\nstates ${a}, ${b}\ntrue ${b}\ninput ${a} -> ${a}\npredicate ${a} >= 3\ncheck ${b}: always count(${b}) == 0\n${a}: ${a} observes ${a} -> ${b}\n`;
  const plots = [
    {
      title: evil,
      xLabel: evil,
      yLabel: evil,
      x: [1, evil],
      series: [{ label: evil, values: [1, evil], colour: evil }],
    },
  ];
  const sweep = { parameter: evil, value: 1, second: { parameter: evil, value: 2 } };
  const exhibits = [
    {
      kind: 'history',
      title: evil,
      source,
      data: JSON.stringify({ trajectories: [{ states: [evil, evil], count: 2 }] }),
    },
    { kind: 'result', title: evil, source: evil, caption: evil, cautions: [evil], paragraphs: [evil], plots },
    { kind: 'sweep', title: evil, source, plots, points: [{ sweep, status: 'failed', error: evil, warnings: [evil] }] },
  ];
  const html = await reportOn(source, { scope: 'up-to', upTo: 2 }, { name: evil, notes: evil, exhibits });
  expect([/<img|<script|<[^>]*(onerror|href|src=)/.exec(html)?.[0], html.match(/<\/pre>/g).length]).toEqual([
    undefined,
    2,
  ]);
  expect(wordsOf(html).split(evil).length).toBeGreaterThan(15);
  expect(wordsOf(html).match(/made for another text/g)).toHaveLength(1);
});

test.each(['broken-echo', 'paper-runaway', 'voter'])(
  'the runs of %s are shown from the configuration of their input',
  async (name) => {
    const { protocol } = load(sourceOf(name));
    const result = await verify(protocol, ALL);
    const [{ rows }] = findingsOf(result)[0].walks();
    const sorted = (text) => text.split(/[{}]|, /).sort();
    expect([rows[0], rows.at(-1)].map(({ configuration }) => sorted(configuration))).toEqual(
      [initialConfiguration(protocol, result.counterexample.input), result.counterexample.end].map((each) =>
        sorted(printConfiguration(each)),
      ),
    );
  },
);

test.each([
  ['model IO\nstates a, b, c\ninput x -> a\na observes c -> b', 'b', /no trajectory stays in c/],
  ['states a, b, c\ninput x -> a\na, a -> b, b', 'c', /no rule makes that move/],
])('a report does not draw a history that the protocol cannot have: %j', async (source, end, why) => {
  const data = JSON.stringify({ trajectories: [{ states: ['a', end], count: 2 }] });
  const html = await reportOn(source, null, {
    graph: undefined,
    exhibits: [{ kind: 'history', title: '', source, data }],
  });
  expect([html.includes('<svg'), wordsOf(html)]).toEqual([false, expect.stringMatching(why)]);
});
