/** Runs as lines of text. */
import { table } from '../basics/table.ts';
import { counted, grouped, listed } from '../basics/wording.ts';
import { fire, type Configuration, type Step } from '../protocol/configuration.ts';
import { printConfiguration, printLabelledRule, printName } from '../protocol/notation.ts';
import { keyOf, type Protocol } from '../protocol/protocol.ts';
import { failingWords } from './summary.ts';
import {
  startOf,
  type Beginning,
  type CheckedFailure,
  type Counterexample,
  type LoopStep,
  type TracedStep,
  type Violation,
} from './verification.ts';

/** A long run shows this many steps at each end. */
const SHOWN = 25;

/** "line 7, i = 2". */
function originWords({ line, values = {} }: TracedStep): string {
  const round = Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return line === undefined ? '' : [`line ${line}`, ...round].join(', ');
}

/** The rows at each end, and between them one that says how many are left out. */
function folded(rows: readonly string[][], noun: string): string[][] {
  if (rows.length <= 2 * SHOWN) return [...rows];
  const gap = ['', `… ${counted(rows.length - 2 * SHOWN, noun)} (--json lists all)`, '', ''];
  return [...rows.slice(0, SHOWN), gap, ...rows.slice(-SHOWN)];
}

export function runLines(protocol: Protocol, start: Configuration, steps: readonly Step[]): string[] {
  let current = start;
  const rows = steps.map((step, index) => {
    current = fire(current, step, step.times);
    if (index >= SHOWN && index < steps.length - SHOWN) return [];
    const times = step.times > 1 ? `  (${grouped(step.times)} times)` : '';
    const rule = printLabelledRule(step, protocol.model === 'IO') + times;
    return [`${index + 1}`, rule, printConfiguration(current), originWords(step)];
  });
  return table([['', 'start', printConfiguration(start), ''], ...folded(rows, 'step')]);
}

/** The loop of a weakly fair run. Meetings that change nothing are listed only where they are few. */
function meetingLines(protocol: Protocol, named: readonly string[], loop: readonly LoopStep[]): string[] {
  const holders = [...Map.groupBy(named.keys(), (agent) => named[agent])].map(([state, agents]) => {
    const [first, last] = [agents[0] + 1, agents.at(-1)! + 1];
    const numbers =
      agents.length > 2 && last - first < agents.length
        ? `${first} to ${last}`
        : listed(agents.map((agent) => `${agent + 1}`));
    return `${numbers} in ${printName(state)}`;
  });
  const changes = ({ pre, post }: Step): boolean => keyOf(pre) !== keyOf(post);
  const shown = loop.length > SHOWN ? loop.filter(changes) : loop;
  const rows = shown.map((step) => [
    `${step.agents![0]} meets ${step.agents![1]}`,
    step.idle
      ? `${step.pre.map((state) => printName(state)).join(', ')}: no rule`
      : printLabelledRule(step, protocol.model === 'IO'),
    originWords(step),
  ]);
  const quiet = loop.length - shown.length;
  return [
    `Number the agents: ${holders.join('; ')}. Then, over and over:`,
    ...table(folded(rows, 'meeting')),
    ...(quiet > 0
      ? [`Among these come ${counted(quiet, 'meeting')} in which nothing changes (--json lists all).`]
      : []),
  ];
}

function failureLines(protocol: Protocol, beginning: Beginning, failure: Omit<CheckedFailure, 'expected'>): string[] {
  const { steps, loop, named, cycle, end } = failure;
  const run = runLines(protocol, startOf(protocol, beginning), steps);
  if (loop && named) return [...run, '', ...meetingLines(protocol, named, loop)];
  if (loop) return [...run, '', 'Then, over and over:', ...runLines(protocol, end, loop)];
  return cycle ? [...run, '', 'From there they go round for ever, as in:', ...runLines(protocol, end, cycle)] : run;
}

export function counterexampleLines(protocol: Protocol, counterexample: Counterexample): string[] {
  const { alternative } = counterexample;
  const distinct = alternative && JSON.stringify(alternative.steps) !== JSON.stringify(counterexample.steps);
  return [counterexample, ...(distinct ? [alternative] : [])].flatMap((failure) => [
    '',
    ...(distinct ? [`A run that cannot settle on ${failure.expected}:`] : []),
    ...failureLines(protocol, counterexample, failure),
  ]);
}

export function violationLines(protocol: Protocol, violation: Violation): string[] {
  return [
    '',
    ...failureLines(protocol, violation, violation),
    ...failingWords(violation).flatMap((line) => ['', line]),
  ];
}
