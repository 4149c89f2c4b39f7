/** Runs as lines of text. */
import type { CheckedFailure, Counterexample, Violation } from './verification.ts';
import { table } from '../basics/table.ts';
import { counted, grouped } from '../basics/wording.ts';
import { fire, initialConfiguration, type Configuration, type Counts, type Step } from '../protocol/configuration.ts';
import { printConfiguration, printLabelledRule } from '../protocol/notation.ts';
import type { Protocol } from '../protocol/protocol.ts';

/** A long run shows this many steps at each end. */
const SHOWN = 25;

export function runLines(protocol: Protocol, start: Configuration, steps: readonly Step[]): string[] {
  const rows = [['', 'start', printConfiguration(start)]];
  let current = start;
  steps.forEach((step, index) => {
    current = fire(current, step, step.times);
    if (index < SHOWN || index >= steps.length - SHOWN) {
      const times = step.times > 1 ? `  (${grouped(step.times)} times)` : '';
      rows.push([
        `${index + 1}`,
        printLabelledRule(step, protocol.model === 'IO') + times,
        printConfiguration(current),
      ]);
    } else if (index === SHOWN)
      rows.push(['', `… ${counted(steps.length - 2 * SHOWN, 'step')} (--json lists all)`, '']);
  });
  return table(rows);
}

function failureLines(
  protocol: Protocol,
  input: Counts,
  { steps, loop, end }: Omit<CheckedFailure, 'expected'>,
): string[] {
  return [
    ...runLines(protocol, initialConfiguration(protocol, input), steps),
    ...(loop ? ['', 'Then, over and over:', ...runLines(protocol, end, loop)] : []),
  ];
}

export function counterexampleLines(protocol: Protocol, counterexample: Counterexample): string[] {
  const { input, alternative } = counterexample;
  const distinct = alternative && JSON.stringify(alternative.steps) !== JSON.stringify(counterexample.steps);
  return [counterexample, ...(distinct ? [alternative] : [])].flatMap((failure) => [
    '',
    ...(distinct ? [`A run that cannot settle on ${failure.expected}:`] : []),
    ...failureLines(protocol, input, failure),
  ]);
}

export function violationLines(protocol: Protocol, violation: Violation): string[] {
  return ['', ...failureLines(protocol, violation.input, violation)];
}
