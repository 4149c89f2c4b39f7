/** A report: one HTML page about a text and its results. It has no script, and refers to nothing outside itself. */
import { aboutOf, aboutWords } from '../answers/about.ts';
import { checkedInWords } from '../answers/checked.ts';
import { headline, METHOD_NAMES } from '../answers/summary.ts';
import type { Verification } from '../answers/verification.ts';
import { sum, unique } from '../basics/collections.ts';
import { Refusal } from '../basics/refusal.ts';
import { counted, duration } from '../basics/wording.ts';
import { writeSvg } from '../figures/drawing.ts';
import { graphFigure } from '../figures/graph-figure.ts';
import { historyFigure } from '../figures/history-figure.ts';
import { pictureOf, type Picture, type PictureEdge, type Positions } from '../figures/picture.ts';
import { plotFigure, type Plot } from '../figures/plot-figure.ts';
import { readHistory } from '../formats/history-json.ts';
import { load, warningsOf } from '../formats/reading.ts';
import { checkHistory } from '../history/compatibility.ts';
import { moversByStep, type History } from '../history/history.ts';
import { Observations } from '../history/observations.ts';
import { printValuation } from '../language/evaluation/subject.ts';
import { classify } from '../protocol/classification.ts';
import { completedRules, impliedRuleCount } from '../protocol/completion.ts';
import { printName } from '../protocol/notation.ts';
import { isObservation, keyOf, type Protocol } from '../protocol/protocol.ts';
import { findingsOf } from './findings.ts';
import { element, Html, markup, table, type Content } from './html.ts';
import { aboutRun, outcomeOf, parameterWords, remarkWords, sizeWords, tallyWords } from './outcome.ts';
import { factsOf } from './outline.ts';
import { evidenceMarkup } from './report-proof.ts';
import { REPORT_STYLE } from './report-style.ts';
import { gridOf, MEASURES, type Point } from './sweep-figures.ts';

/** `source` is the text that it was made for, which need not be that of the report. */
export type Exhibit = { readonly title: string; readonly source: string; readonly imported?: boolean } & (
  | { readonly kind: 'history'; readonly data: string }
  | {
      readonly kind: 'result';
      /** What it is about, and who checked it. */
      readonly caption?: string;
      readonly cautions?: readonly string[];
      readonly paragraphs: readonly string[];
      readonly plots: readonly Plot[];
    }
  | { readonly kind: 'sweep'; readonly points: readonly Point[]; readonly plots: readonly Plot[] }
);

export interface Report {
  readonly name: string;
  readonly source: string;
  readonly notes: string;
  readonly date: number;
  /** The nodes that the user has placed, if the graph is wanted. */
  readonly graph?: Positions;
  /** It must be of `source` as that stands. */
  readonly result?: Verification;
  readonly imported?: boolean;
  /** Whether to give the proof or the counterexample. */
  readonly evidence: boolean;
  readonly exhibits: readonly Exhibit[];
}

const MOST_DRAWN = { states: 300, rules: 3000 };
const IMPORTED = 'It came with a project file, and was not computed by the Dunlin that wrote this report.';

function figure(svg: string, caption: Content): Html {
  return element('figure', [new Html(svg), element('figcaption', caption)]);
}

/** "Correct: …" with its first word marked. */
function sentence(text: string): Content {
  const [, word, others] = /^(\w*)(.*)$/s.exec(text)!;
  return [element('b', word), others];
}

function verdictMarkup({ result, imported }: Report, ofText: readonly string[]): Content {
  const warnings = unique([...ofText, ...(result?.warnings ?? [])]).map((text) =>
    element('p', `Warning: ${text}`, 'warning'),
  );
  if (!result)
    return [
      element('div', element('p', [element('b', 'Not verified'), ': there is no verdict on this text.']), 'verdict'),
      warnings,
    ];
  const how = `Asked for ${aboutWords(aboutOf(result)).line}. Method: ${METHOD_NAMES[result.method]}, ${duration(result.cost.milliseconds)}.`;
  const lines = [
    element('p', sentence(headline(result))),
    element('p', [how, ...(imported ? [IMPORTED] : checkedInWords(result))].join(' '), 'muted'),
  ];
  const parts = findingsOf(result).map(({ title, verdict, headline: words }) => [
    title,
    element('td', sentence(words), verdict),
  ]);
  return [
    element('div', lines, `verdict ${result.verdict}`),
    warnings,
    result.checks && table(['Asked', 'Verdict'], parts),
  ];
}

const EDGE_MEANINGS: Partial<Record<PictureEdge['kind'], string>> = {
  observation: 'An agent follows an arrow labelled q on meeting an agent in q.',
  meeting: 'An agent follows an arrow labelled q on meeting an agent in q.',
  leg: 'A small square is a rule: agents go in and come out.',
  alone: 'An agent follows an arrow without a label on its own.',
  send: 'A dashed arrow labelled m+ sends the message m.',
  receive: 'An arrow labelled m− receives the message m.',
};

function legendOf({ nodes, edges }: Picture): string {
  const meanings = [
    nodes.some(({ accepting }) => accepting) && 'States with a double border give output 1.',
    nodes.some(({ output }) => output) && 'Under the name of a state stands its output.',
    nodes.some(({ leaders }) => leaders) && 'Leaders are in every start, beside the input.',
    nodes.some(({ symbols }) => symbols) && 'An arrow from outside marks where an input starts.',
    ...edges.map(({ kind }) => EDGE_MEANINGS[kind]),
  ];
  return unique(meanings).filter(Boolean).join(' ');
}

function graphMarkup(protocol: Protocol, positions: Positions): Content {
  if (protocol.states.length > MOST_DRAWN.states || protocol.rules.length > MOST_DRAWN.rules)
    return element('p', 'The graph is left out: it is too large to read on a page.', 'muted');
  const implied = impliedRuleCount(protocol);
  return figure(writeSvg(graphFigure(protocol, positions)), [
    legendOf(pictureOf(protocol)),
    implied > 0 &&
      ` The model ${protocol.model} adds ${counted(implied, 'rule')} that the text and the graph do not show.`,
  ]);
}

function sweepMarkup(points: readonly Point[]): Content {
  const grid = gridOf(points);
  const verdict = (point?: Point): Content => point && element('td', element('b', outcomeOf(point)), outcomeOf(point));
  const measures = [MEASURES.states, MEASURES.rules, MEASURES.time];
  const list = table(
    ['Values', 'Verdict', ...measures.map(({ title }) => title), 'Fails on'],
    grid.points.map((point) => [
      printValuation(point.sweep),
      verdict(point),
      ...measures.map(({ text }) => text(point)),
      [remarkWords(point), ...(point.warnings ?? []).map((text) => element('p', `Warning: ${text}`, 'muted'))],
    ]),
  );
  const cells = grid.down.map((down) => [
    element('th', `${grid.second} = ${down}`),
    ...grid.across.map((across) => verdict(grid.at(across, down))),
  ]);
  const asked = unique(grid.points.map(({ outline }) => aboutWords(aboutRun({ outline })).conditions)).filter(Boolean);
  const caveat = grid.points.some(({ warnings, vacuous }) => warnings || vacuous);
  return [
    element(
      'p',
      `${counted(grid.points.length, 'run')}: ${tallyWords(grid.points)}${asked.length === 1 ? `, ${asked[0]}` : asked.length > 1 ? ', each under the conditions of its text' : ''}.`,
    ),
    grid.second === undefined
      ? list
      : [
          table(['', ...grid.across.map((value) => `${grid.first} = ${value}`)], cells, 'grid'),
          markup`<details${caveat && ' open'}><summary>The figures of each run</summary>${list}</details>`,
        ],
  ];
}

function violationIn(protocol: Protocol, history: History): string | undefined {
  const checked = checkHistory(new Observations(protocol), history);
  return 'violation' in checked ? checked.violation.message : undefined;
}

/** Outside IO and DO a history does not tell who met whom, so only its single moves can be judged. */
function moveWithoutRule(protocol: Protocol, history: History): string | undefined {
  const possible = new Set(
    completedRules(protocol).flatMap(({ pre, post }) => pre.flatMap((from) => post.map((to) => keyOf([from, to])))),
  );
  for (const [step, movers] of moversByStep(history))
    for (const { from, to } of movers)
      if (!possible.has(keyOf([from, to])))
        return `In step ${step} an agent goes from ${printName(from)} to ${printName(to)}, but no rule makes that move.`;
  return undefined;
}

function historyMarkup(source: string, data: string): Content {
  const { protocol } = load(source);
  const history = readHistory(data, protocol);
  const checked = isObservation(classify(protocol).model);
  const flaw = checked ? violationIn(protocol, history) : moveWithoutRule(protocol, history);
  if (flaw) return element('p', `This is no run of the protocol, and so it is not drawn. ${flaw}`, 'warning');
  const agents = sum(history.trajectories.map(({ count }) => count));
  const size = `${counted(agents, 'agent')} over ${counted(history.length, 'configuration')}`;
  return figure(writeSvg(historyFigure(history, protocol)), [
    `${size}. Each row is a state, time runs to the right, and a line is the path of one or more agents.`,
    !checked && ' A rule makes each move, but in this model it is not checked that the agents can meet in this order.',
  ]);
}

function exhibitMarkup(exhibit: Exhibit, source: string): Content {
  const earlier = markup`<p class="warning">This was made for another text than the one above.</p>
<details><summary>That text</summary>${code(exhibit.source)}</details>`;
  const head = [
    element('h3', exhibit.title),
    exhibit.source !== source && earlier,
    exhibit.imported && element('p', IMPORTED, 'muted'),
  ];
  try {
    if (exhibit.kind === 'history') return [head, historyMarkup(exhibit.source, exhibit.data)];
    const plots = exhibit.plots.map((plot) => figure(writeSvg(plotFigure(plot)), plot.title));
    if (exhibit.kind === 'sweep') return [head, sweepMarkup(exhibit.points), plots];
    const { caption, cautions = [], paragraphs } = exhibit;
    return [
      head,
      caption && element('p', caption, 'muted'),
      cautions.map((text) => element('p', text, 'warning')),
      paragraphs.map((text) => element('p', text)),
      plots,
    ];
  } catch (error) {
    throw error instanceof Refusal
      ? new Refusal(`${exhibit.title} cannot go into the report. ${error.message}`)
      : error;
  }
}

/** HTML drops a line break that opens a `pre`, so one is put there to drop. */
function code(text: string): Html {
  return markup`<pre>\n${text}</pre>`;
}

export function writeReport(report: Report): string {
  const { source, notes, date, graph, result, evidence, exhibits } = report;
  const reading = load(source);
  const { protocol } = reading;
  const outline = factsOf(reading);
  const name = report.name || protocol.name || 'A population protocol';
  const sections = { history: 'Histories', sweep: 'Sweeps', result: 'Simulations and other results' };
  const body = [
    element('h1', name),
    element('p', [sizeWords(outline), parameterWords({ outline })].filter(Boolean).join(' · '), 'muted'),
    verdictMarkup(report, warningsOf(reading)),
    notes.trim() !== '' && [element('h2', 'Notes'), element('p', notes, 'notes')],
    element('h2', 'Protocol'),
    graph && graphMarkup(protocol, graph),
    code(source),
    evidence && result && evidenceMarkup(result, protocol.model === 'IO'),
    Object.entries(sections).map(([kind, title]) => {
      const shown = exhibits.filter((exhibit) => exhibit.kind === kind);
      return shown.length > 0 && [element('h2', title), shown.map((exhibit) => exhibitMarkup(exhibit, source))];
    }),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}</title>
<style>${new Html(REPORT_STYLE)}</style>
</head>
<body>
<main>${body}</main>
<footer>Written by Dunlin on ${new Date(date).toISOString().slice(0, 10)}. To check it, save the protocol's text as a file, and run <code>dunlin verify${result?.scope === 'all-parameters' && ` --every '${result.every}'`}</code> on that.</footer>
</body>
</html>
`.markup;
}
