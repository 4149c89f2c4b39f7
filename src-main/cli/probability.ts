/** `dunlin simulate` and `dunlin expect`. */
import { Option, type Command } from 'commander';
import {
  chanceWords,
  checkStatement,
  endingOf,
  exactCheckWords,
  exactEndRows,
  exactUntilWords,
  interactionsWords,
  sampledCheckWords,
  sampledEndRows,
  simulationWords,
  timeWords,
} from '../../src-shared/answers/probability-words.ts';
import type { Expectation, NamedCheck, Simulation, Until } from '../../src-shared/answers/probability.ts';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import { counted, grouped, rounded } from '../../src-shared/basics/wording.ts';
import type { Loaded } from '../../src-shared/formats/reading.ts';
import { runsCsv } from '../../src-shared/formats/simulation-csv.ts';
import { readCondition, readCounts } from '../../src-shared/language/evaluation/arguments.ts';
import { sizeOf } from '../../src-shared/protocol/configuration.ts';
import { printConfiguration } from '../../src-shared/protocol/notation.ts';
import {
  answer,
  EXIT,
  inTime,
  joined,
  numberOption,
  perform,
  readProtocol,
  table,
  warn,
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
  readonly until?: string;
  readonly csv?: boolean;
  readonly trace?: boolean;
}

const MOST_SHOWN = 10;
const DIGITS = 6;

function checkLines<C extends NamedCheck>(checks: readonly C[] = [], words: (check: C) => string): string[] {
  return checks.flatMap((check) => ['', `${check.name}: ${checkStatement(check)}`, `  ${words(check)}`]);
}

function simulationLines(simulation: Simulation): string[] {
  const { runs, seed, notes, unfinished, checks } = simulation;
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
    ...(unfinished ? [`Unfinished: ${unfinished}`] : []),
    `${counted(runs.length, 'run')} with seed ${seed}. ${simulationWords(simulation).join(' ')}`,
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

function expectationLines(expectation: Expectation, agents: number): string[] {
  const { probability, expectedInteractions, expectedUntilSilent, errorRate, checks, checksOnly, until } = expectation;
  const time = (interactions: number): string => timeWords(interactions, agents, DIGITS);
  const consensus = [
    ['Output 1', rounded(probability[1], DIGITS)],
    ['Output 0', rounded(probability[0], DIGITS)],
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
        ...(checksOnly ? [] : consensus),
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

function readUntil(text: string | undefined, { protocol, parameters }: Loaded): Until | undefined {
  if (text === undefined) return undefined;
  return { text, condition: inTime('reading --until', () => readCondition(text, protocol, parameters, warn)) };
}

export function addProbability(program: Command): void {
  withCommonOptions(program.command('simulate <file>').description('play random runs of one input'))
    .requiredOption('--input <x=3,y=2>', 'the input; a count may be written as 1e9', joined)
    .option('--runs <N>', 'how many runs', wholeNumber(1, LIMITS.simulatedRuns), 1)
    .option('--seed <N>', 'the seed (default: a fresh one, which is printed)', wholeNumber(0))
    .option('--interactions <N>', 'end a run here if it is not silent by then', wholeNumber(0))
    .option('--until <condition>', "end a run as soon as this holds, as in 'count(leader) == 1'")
    .option(
      '--send-probability <p>',
      'for the delayed models (default: 0.5)',
      numberOption('between 0 and 1, both left out', (value) => value > 0 && value < 1),
    )
    .option('--trace', "with --json, add the first run's counts over time and its steps")
    .addOption(new Option('--csv', 'print the runs as CSV').conflicts('json'))
    .action(async (file: string, options: SimulateOptions) => {
      const loaded = await readProtocol(file, options);
      const { runs, seed = Math.floor(Math.random() * 2 ** 31), interactions, sendProbability } = options;
      const simulation = await perform(options, 'simulate', loaded.protocol, {
        input: readCounts(options.input, '--input'),
        runs,
        seed,
        interactions,
        sendProbability,
        until: readUntil(options.until, loaded),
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
    .option('--until <condition>', 'also give the probability that this ever holds, and the expected time until then')
    .action(async (file: string, options: CommonOptions & { input: string; until?: string }) => {
      const loaded = await readProtocol(file, options);
      const input = readCounts(options.input, '--input');
      const expectation = await perform(options, 'expect', loaded.protocol, input, readUntil(options.until, loaded));
      answer(options, expectation, () => expectationLines(expectation, sizeOf(input)));
    });
}
