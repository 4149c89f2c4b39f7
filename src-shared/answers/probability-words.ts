/** Simulations and exact probabilities in words, for the command line and the window alike. */
import { counted, grouped, listed, rounded } from '../basics/wording.ts';
import { printConfiguration, printMultiset, printName } from '../protocol/notation.ts';
import type {
  ExactCheck,
  ExactUntil,
  Expectation,
  NamedCheck,
  SampledCheck,
  SimulatedRun,
  Simulation,
} from './probability.ts';
import type { AnyOutput } from './verification.ts';
import { agentsOf, convergenceTimes, estimate, finishedRuns, tallyEnds } from './statistics.ts';

/** A probability that is not 0 or 1 is never rounded to either. */
export function chanceWords(probability: number, digits = 4, certain = probability === 1): string {
  const text = rounded(probability, digits);
  return text === '1' && !certain ? `over ${1 - 10 ** -digits}` : text;
}

/** From 10²¹ on, JavaScript writes a number with an exponent. */
export function interactionsWords(interactions: number): string {
  return interactions <= Number.MAX_SAFE_INTEGER ? grouped(interactions) : interactions.toPrecision(6);
}

export function endingOf({ silent, reached, limit }: SimulatedRun): string {
  if (limit === 'stopped') return 'stopped';
  return reached ? 'at the condition' : silent ? 'silent' : limit === 'time' ? 'out of time' : 'at the limit';
}

export function outputWords(output: AnyOutput): string {
  return typeof output === 'string' ? printName(output) : String(output);
}

/** Each output with its probability: 1 before 0, or the named ones in the file's order. */
export function outputChances({ outputs, probability }: Expectation): [name: string, probability: number][] {
  return (
    outputs?.map((each) => [printName(each.name), each.probability]) ??
    ['1', '0'].map((name) => [name, probability[name]])
  );
}

function endedWords(runs: readonly SimulatedRun[], kindOf: (run: SimulatedRun) => string, order: string[]): string {
  const kinds = Map.groupBy(runs, kindOf);
  return `Ended: ${listed(order.flatMap((kind) => (kinds.has(kind) ? `${grouped(kinds.get(kind)!.length)} ${kind}` : [])))}.`;
}

/** How the runs ended, and how long they took. */
export function simulationWords(simulation: Simulation): string[] {
  const { runs: all, until: condition, checksOnly, outputs } = simulation;
  const runs = finishedRuns(all);
  const agents = agentsOf(simulation);
  const agreed = (output?: AnyOutput): string =>
    output === undefined ? 'without a consensus' : `with all agents on ${outputWords(output)}`;
  const order = [...(outputs?.map(({ name }) => name) ?? ([1, 0] as const)), undefined];
  const ended =
    condition !== undefined || (checksOnly && !outputs)
      ? endedWords(runs, endingOf, ['at the condition', 'silent', 'at the limit'])
      : endedWords(runs, ({ output }) => agreed(output), order.map(agreed));
  const { until, times } = convergenceTimes(all, checksOnly);
  const { mean, margin } = estimate(times.map((interactions) => interactions / agents));
  const interval = margin === undefined ? '' : ` ± ${rounded(margin, 2)} (95% confidence)`;
  const among = times.length < runs.length ? `, in the ${counted(times.length, 'run')} that got there` : '';
  const cut = all.at(runs.length);
  return [
    ...(runs.length > 0 ? [ended] : []),
    ...(times.length > 0
      ? [
          `Parallel time until ${until === 'the condition holds' ? condition : until}: ${rounded(mean)}${interval}${among}.`,
        ]
      : []),
    ...(cut
      ? [
          `Run ${grouped(all.length)} ${cut.limit === 'stopped' ? 'was stopped' : 'ran out of time'} after ${interactionsWords(cut.interactions)} interactions ` +
            `(parallel time ${rounded(cut.interactions / agents)})${runs.length > 0 ? ', and is left out of these figures' : ''}.`,
        ]
      : []),
  ];
}

export function checkStatement({ when, condition }: NamedCheck): string {
  return `${when} ${condition}`;
}

export function sampledCheckWords({ when, correct, incorrect, open }: SampledCheck): string {
  const undecided = when === 'always' ? 'unbroken so far' : 'open';
  return listed([
    ...(incorrect > 0 ? [`incorrect in ${counted(incorrect, 'run')}`] : []),
    ...(correct > 0 ? [`correct in ${counted(correct, 'run')}`] : []),
    ...(open > 0 ? [`${undecided} in ${counted(open, 'run')} that did not fall silent`] : []),
  ]);
}

export function timeWords(interactions: number, agents: number, digits: number): string {
  const count = rounded(interactions, digits);
  return `${count} ${count === '1' ? 'interaction' : 'interactions'} (parallel time ${rounded(interactions / agents, digits)})`;
}

/** The outputs, unless only checks are asked, and the expected times. */
export function expectationWords(expectation: Expectation, agents: number): string[] {
  const { probability, errorRate, expectedInteractions, expectedUntilSilent, checksOnly } = expectation;
  const chances = [
    ...outputChances(expectation),
    ...(probability.none > 0 ? [['none', probability.none] as const] : []),
  ];
  const certain = chances.filter(([, chance]) => chance > 0).length === 1;
  const parts = chances.map(
    ([name, chance], at) => `${name} with ${at === 0 ? 'probability ' : ''}${chanceWords(chance, 4, certain)}`,
  );
  const consensus = [
    `Output ${parts.join(', ')}.`,
    ...(errorRate === undefined ? [] : [`The error rate is ${rounded(errorRate)}.`]),
    `Parallel time until settled: ${rounded(expectedInteractions / agents)}.`,
  ];
  return [
    ...(checksOnly && !expectation.outputs ? [] : consensus),
    expectedUntilSilent === null
      ? 'Some runs never fall silent.'
      : `Parallel time until silence: ${rounded(expectedUntilSilent / agents)}.`,
  ];
}

export function exactCheckWords(check: ExactCheck, agents: number, digits: number): string {
  const { probability, certain, expectedInteractions } = check;
  const after =
    expectedInteractions === undefined ? '' : `, for good after ${timeWords(expectedInteractions, agents, digits)}`;
  return `holds with probability ${chanceWords(probability, digits, certain)}${after}`;
}

export function exactUntilWords(
  { probability, expectedInteractions }: ExactUntil,
  agents: number,
  digits: number,
): string {
  if (expectedInteractions === null) return 'never holds';
  const among = probability === 1 ? '' : ' in the runs that get there';
  return `is reached with probability ${chanceWords(probability, digits)}, after ${timeWords(expectedInteractions, agents, digits)}${among}`;
}

export interface EndRow {
  readonly end: string;
  readonly share: number;
  readonly runs?: number;
}

/** The commonest ends, then one row for the others, and one for the runs that reached none. */
export function sampledEndRows({ runs: all, ends = tallyEnds(all) }: Simulation, most: number): EndRow[] {
  const runs = finishedRuns(all);
  const row = (end: string, count: number): EndRow[] =>
    count > 0 ? [{ end, runs: count, share: count / runs.length }] : [];
  const shown = ends.slice(0, most);
  const open = runs.filter(({ limit }) => limit).length;
  if (shown.length === 0) return [];
  return [
    ...shown.flatMap(({ final, pool = {}, runs: count }) => row(printConfiguration({ agents: final, pool }), count)),
    ...row(
      'other ends',
      shown.reduce((left, end) => left - end.runs, runs.length - open),
    ),
    ...row('none by the limit', open),
  ];
}

export function exactEndRows({ ends = [], otherEnds }: Expectation, most: number): EndRow[] {
  const rest = ends.slice(most);
  const others = rest.length + (otherEnds?.count ?? 0);
  const share = rest.reduce((total, { probability }) => total + probability, otherEnds?.probability ?? 0);
  return [
    ...ends.slice(0, most).map(({ final, configurations, probability }) => ({
      end:
        configurations === 1
          ? printMultiset(final)
          : `for ever among ${grouped(configurations)} configurations, such as ${printMultiset(final)}`,
      share: probability,
    })),
    ...(others > 0 ? [{ end: counted(others, 'other end'), share }] : []),
  ];
}
