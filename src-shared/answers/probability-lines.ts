/** Simulations and exact probabilities for a terminal. */
import { table } from '../basics/table.ts';
import { counted, grouped, rounded } from '../basics/wording.ts';
import { printConfiguration } from '../protocol/notation.ts';
import {
  chanceWords,
  checkStatement,
  endingOf,
  exactCheckWords,
  exactEndRows,
  exactUntilWords,
  interactionsWords,
  outputChances,
  sampledCheckWords,
  sampledEndRows,
  simulationWords,
  timeWords,
} from './probability-words.ts';
import type { Expectation, NamedCheck, Simulation } from './probability.ts';
import { crashWords } from './simulation-caveats.ts';

const MOST_SHOWN = 10;
const DIGITS = 6;

function checkLines<C extends NamedCheck>(checks: readonly C[] = [], words: (check: C) => string): string[] {
  return checks.flatMap((check) => ['', `${check.name}: ${checkStatement(check)}`, `  ${words(check)}`]);
}

export function simulationLines(simulation: Simulation): string[] {
  const { runs, seed, notes, checks } = simulation;
  const rows = runs
    .slice(0, MOST_SHOWN)
    .map((run, index) => [
      `${index + 1}`,
      interactionsWords(run.interactions),
      endingOf(run),
      printConfiguration({ agents: run.final, pool: run.pool ?? {} }),
    ]);
  const ends = sampledEndRows(simulation, MOST_SHOWN).map(({ end, runs: count, share }) => [
    grouped(count!),
    chanceWords(share),
    end,
  ]);
  return [
    `${counted(runs.length, 'run')} with seed ${seed}. ${[...simulationWords(simulation), ...crashWords(simulation.crashes)].join(' ')}`,
    ...checkLines(checks, sampledCheckWords),
    ...(runs.length > 1 && ends.length > 0 ? ['', ...table([['runs', 'share', 'end'], ...ends])] : []),
    '',
    ...table([['run', 'interactions', 'ended', 'in'], ...rows]),
    ...(runs.length > MOST_SHOWN
      ? [`  … and ${grouped(runs.length - MOST_SHOWN)} more (--json or --csv lists all)`]
      : []),
    '',
    ...notes,
  ];
}

export function expectationLines(expectation: Expectation, agents: number): string[] {
  const { probability, expectedInteractions, expectedUntilSilent, errorRate, checks, checksOnly, until } = expectation;
  const time = (interactions: number): string => timeWords(interactions, agents, DIGITS);
  const consensus = [
    ...outputChances(expectation).map(([name, chance]) => [`Output ${name}`, rounded(chance, DIGITS)]),
    ['No consensus', rounded(probability.none, DIGITS)],
    ...(errorRate === undefined ? [] : [['Error rate', rounded(errorRate, DIGITS)]]),
    ['Settled after', time(expectedInteractions)],
  ];
  const ends = exactEndRows(expectation, MOST_SHOWN).map(({ end, share }) => [rounded(share, DIGITS), end]);
  // Where each output has one end, the list would only say the same again.
  const telling = checksOnly || ends.length > Object.values(probability).filter((share) => share > 0).length;
  return [
    ...table(
      [
        ...(checksOnly && !expectation.outputs ? [] : consensus),
        ['Silent after', expectedUntilSilent === null ? 'never, in some runs' : time(expectedUntilSilent)],
      ],
      '',
    ),
    ...(until ? ['', until.condition, `  ${exactUntilWords(until, agents, DIGITS)}`] : []),
    ...checkLines(checks, (check) => exactCheckWords(check, agents, DIGITS)),
    ...(telling || probability.none > 0 ? ['', ...table([['probability', 'end'], ...ends])] : []),
    '',
    `Solved on ${counted(expectation.configurations, 'configuration')}.`,
  ];
}
