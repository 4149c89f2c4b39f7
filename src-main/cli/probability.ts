/** `dunlin simulate` and `dunlin expect`. */
import { Option, type Command } from 'commander';
import type { Expectation, Simulation } from '../../src-shared/answers/probability.ts';
import { simulationWords } from '../../src-shared/answers/statistics.ts';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import { counted, grouped, rounded } from '../../src-shared/basics/wording.ts';
import { runsCsv } from '../../src-shared/formats/simulation-csv.ts';
import { readCounts } from '../../src-shared/language/arguments.ts';
import { sizeOf } from '../../src-shared/protocol/configuration.ts';
import { printConfiguration } from '../../src-shared/protocol/notation.ts';
import {
  answer,
  EXIT,
  joined,
  numberOption,
  perform,
  readProtocol,
  table,
  wholeNumber,
  withCommonOptions,
  type CommonOptions,
} from './terminal.ts';

interface SimulateOptions extends CommonOptions {
  readonly input: string;
  readonly runs: number;
  readonly seed?: number;
  readonly interactions?: number;
  readonly sendProbability?: number;
  readonly csv?: boolean;
  readonly trace?: boolean;
}

const MOST_SHOWN = 10;

function simulationLines(simulation: Simulation): string[] {
  const { runs, seed, notes, unfinished } = simulation;
  const rows = runs
    .slice(0, MOST_SHOWN)
    .map(({ interactions, silent, final, pool = {} }, index) => [
      `${index + 1}`,
      grouped(interactions),
      silent ? 'silent' : 'at the limit',
      printConfiguration({ agents: final, pool }),
    ]);
  return [
    ...(unfinished ? [`Unfinished: ${unfinished}`] : []),
    `${counted(runs.length, 'run')} with seed ${seed}. ${simulationWords(simulation).join(' ')}`,
    '',
    ...table([['run', 'interactions', 'ended', 'in'], ...rows]),
    ...(runs.length > MOST_SHOWN
      ? [`  … and ${grouped(runs.length - MOST_SHOWN)} more (--json or --csv lists all)`]
      : []),
    '',
    ...notes,
  ];
}

function expectationLines(
  { probability, expectedInteractions, expectedUntilSilent, errorRate, configurations }: Expectation,
  agents: number,
): string[] {
  const time = (interactions: number): string =>
    `${rounded(interactions, 6)} interactions (parallel time ${rounded(interactions / agents, 6)})`;
  return [
    ...table(
      [
        ['Output 1', rounded(probability[1], 6)],
        ['Output 0', rounded(probability[0], 6)],
        ['No consensus', rounded(probability.none, 6)],
        ...(errorRate === undefined ? [] : [['Error rate', rounded(errorRate, 6)]]),
        ['Settled after', time(expectedInteractions)],
        ['Silent after', expectedUntilSilent === null ? 'never, in some runs' : time(expectedUntilSilent)],
      ],
      '',
    ),
    '',
    `Solved on ${counted(configurations, 'configuration')}.`,
  ];
}

export function addProbability(program: Command): void {
  withCommonOptions(program.command('simulate <file>').description('play random runs of one input'))
    .requiredOption('--input <x=3,y=2>', 'the input; a count may be written as 1e9', joined)
    .option('--runs <N>', 'how many runs', wholeNumber(1, LIMITS.simulatedRuns), 1)
    .option('--seed <N>', 'the seed (default: a fresh one, which is printed)', wholeNumber(0))
    .option('--interactions <N>', 'end a run here if it is not silent by then', wholeNumber(0))
    .option(
      '--send-probability <p>',
      'for the delayed models (default: 0.5)',
      numberOption('between 0 and 1, both left out', (value) => value > 0 && value < 1),
    )
    .option('--trace', "with --json, add the first run's counts over time and its steps")
    .addOption(new Option('--csv', 'print the runs as CSV').conflicts('json'))
    .action(async (file: string, options: SimulateOptions) => {
      const { protocol } = await readProtocol(file, options);
      const { runs, seed = Math.floor(Math.random() * 2 ** 31), interactions, sendProbability } = options;
      const simulation = await perform(options, 'simulate', protocol, {
        input: readCounts(options.input, '--input'),
        runs,
        seed,
        interactions,
        sendProbability,
      });
      const value = options.trace ? simulation : { ...simulation, trace: undefined, steps: undefined };
      answer(
        options,
        value,
        () => (options.csv ? runsCsv(simulation).trimEnd().split('\r\n') : simulationLines(simulation)),
        simulation.unfinished ? EXIT.unknown : EXIT.done,
      );
    });

  withCommonOptions(
    program
      .command('expect <file>')
      .description('work out the probability of each output, and the expected time, for a small input'),
  )
    .requiredOption('--input <x=3,y=2>', 'the input', joined)
    .action(async (file: string, options: CommonOptions & { input: string }) => {
      const { protocol } = await readProtocol(file, options);
      const input = readCounts(options.input, '--input');
      const expectation = await perform(options, 'expect', protocol, input);
      answer(options, expectation, () => expectationLines(expectation, sizeOf(input)));
    });
}
