/** `dunlin history`. */
import { Option, type Command } from 'commander';
import { range } from '../../src-shared/basics/collections.ts';
import { seededRandom } from '../../src-shared/basics/random.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { table } from '../../src-shared/basics/table.ts';
import { counted, grouped } from '../../src-shared/basics/wording.ts';
import { writeSvg } from '../../src-shared/figures/drawing.ts';
import { writeTikz } from '../../src-shared/figures/tikz.ts';
import { historyFigure } from '../../src-shared/figures/history-figure.ts';
import { lostInTikz } from '../../src-shared/figures/tikz-losses.ts';
import { historyJson, readHistory } from '../../src-shared/formats/history-json.ts';
import { readRun } from '../../src-shared/formats/run-json.ts';

import { aggregatedLength, checkHistory, historyToRun, realize } from '../../src-shared/history/compatibility.ts';
import {
  agentsIn,
  configurationAt,
  crashesByStep,
  isPresent,
  stateAt,
  type History,
} from '../../src-shared/history/history.ts';
import { minimize } from '../../src-shared/history/minimal.ts';
import { Observations } from '../../src-shared/history/observations.ts';
import {
  boost,
  coveredCube,
  cubeText,
  prune,
  pruneBunch,
  PRUNINGS,
  type PruningMethod,
} from '../../src-shared/history/pruning.ts';
import { historyOfRun, randomHistory } from '../../src-shared/history/runs.ts';
import { scheduledRun } from '../../src-shared/history/scheduler.ts';
import { shorten, SHORTENINGS, type ShorteningMethod } from '../../src-shared/history/shortening.ts';
import { checkCounts, completeInput, readCounts, readStates } from '../../src-shared/language/evaluation/arguments.ts';
import { initialConfiguration, type Counts } from '../../src-shared/protocol/configuration.ts';
import { printMultiset, printName } from '../../src-shared/protocol/notation.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { runLines } from '../../src-shared/answers/run-lines.ts';
import { unseal } from '../jobs/sealed.ts';
import { readProtocol, readWith } from './reading.ts';
import { answer, EXIT, inTime, joined, warn, wholeNumber, withCommonOptions, type CommonOptions } from './terminal.ts';

type Options = CommonOptions & { readonly to?: 'svg' | 'tikz' };

const MOST_SHOWN = 40;

function historyLines(history: History): string[] {
  const { length, trajectories } = history;
  const loop = history.loopFrom ? `. From time ${history.loopFrom} on, it can repeat for ever.` : '';
  const size = `${counted(agentsIn(history), 'agent')}, ${counted(length - 1, 'step')}: ${printMultiset(configurationAt(history, 1))} to ${printMultiset(configurationAt(history, length))}${loop}`;
  if (length > MOST_SHOWN || trajectories.length > MOST_SHOWN) return [size, '(--json lists the trajectories)'];
  return [
    size,
    ...table(
      trajectories.map((trajectory) => [
        `${trajectory.count}×`,
        ...range(1, length).map((time) =>
          isPresent(trajectory, time)
            ? printName(stateAt(trajectory, time))
            : time - 1 === trajectory.crash
              ? '(crashed)'
              : '',
        ),
      ]),
    ),
  ];
}

/** Every subcommand ends in a history, with some facts about it. */
function show(
  options: Options,
  protocol: Protocol,
  history: History,
  facts: object,
  headline: string,
  more: readonly string[] = [],
): void {
  if (options.to) {
    const figure = inTime('drawing the history', () => historyFigure(history, protocol));
    if (options.to === 'tikz') for (const loss of lostInTikz(figure)) warn(`The figure lacks ${loss}.`);
    process.stdout.write((options.to === 'svg' ? writeSvg : writeTikz)(figure));
  } else
    answer(options, options.json && { history: historyJson(history), ...facts }, () => [
      headline,
      '',
      ...historyLines(history),
      ...more,
    ]);
}

const countsIn = (text: string, flag: string): Counts => inTime(`reading ${flag}`, () => readCounts(text, flag));

async function protocolIn(file: string, options: Options): Promise<Protocol> {
  return unseal((await readProtocol(file, options)).problem).protocol;
}

async function open(
  file: string,
  historyFile: string,
  options: Options,
): Promise<{ protocol: Protocol; rules: Observations; history: History }> {
  const protocol = await protocolIn(file, options);
  return {
    protocol,
    rules: new Observations(protocol),
    history: await readWith(historyFile, (text) => readHistory(text, protocol)),
  };
}

/** With the run of the protocol itself that the history stands for, unless an agent crashes in it. */
function showWithRun(options: Options, rules: Observations, history: History, facts: object, headline: string): void {
  if (crashesByStep(history).size > 0) return show(options, rules.protocol, history, facts, headline);
  const run = inTime('making the run', () => historyToRun(rules, history));
  const start = { agents: configurationAt(history, 1), pool: {} };
  const lines = options.json || options.to ? [] : inTime('listing the run', () => runLines(rules.protocol, start, run));
  show(options, rules.protocol, history, { ...facts, run }, headline, ['', ...lines]);
}

export function addHistories(program: Command): void {
  const group = program.command('history').description('check, prune and shorten histories of IO and DO protocols');
  const command = (usage: string, description: string): Command =>
    withCommonOptions(group.command(usage).description(description)).addOption(
      new Option('--to <format>', 'print the history as a figure').choices(['svg', 'tikz']).conflicts('json'),
    );

  command('check <file> <history>', 'say whether a history is well structured and compatible').action(
    async (file: string, historyFile: string, options: Options) => {
      const { rules, history } = await open(file, historyFile, options);
      const checked = inTime('checking the history', () => checkHistory(rules, history));
      if ('violation' in checked) {
        const { violation } = checked;
        return answer(
          options,
          options.json && { history: historyJson(history), realizable: false, violation },
          () => [violation.message],
          EXIT.incorrect,
        );
      }
      const facts = { realizable: true, model: rules.kind, aggregatedLength: aggregatedLength(checked.steps) };
      showWithRun(
        options,
        rules,
        history,
        facts,
        `The history is well structured and compatible, so it is realizable in ${rules.kind}.`,
      );
    },
  );

  command('prune <file> <history>', 'keep only the agents that are needed')
    .option('--keep-initial <q1=2,q3=1>', 'agents that the initial configuration must keep (L′)', joined)
    .option('--keep-final <q1=2,q3=1>', 'agents that the final configuration must keep (L)', joined)
    .addOption(new Option('--construction <name>', 'default: quadratic for IO, linear for DO').choices(PRUNINGS))
    .option('--minimal', 'then drop agents until none can go')
    .addOption(
      new Option('--bunch <from,to>', 'prune this one bunch only').conflicts([
        'keepInitial',
        'keepFinal',
        'construction',
        'minimal',
      ]),
    )
    .action(
      async (
        file: string,
        historyFile: string,
        options: Options & {
          keepInitial?: string;
          keepFinal?: string;
          construction?: PruningMethod;
          bunch?: string;
          minimal?: true;
        },
      ) => {
        const { protocol, rules, history } = await open(file, historyFile, options);
        const keep = (text = '', flag: string): Counts => {
          const counts = countsIn(text, flag);
          checkCounts(counts, protocol.states, 'state');
          return counts;
        };
        const ends =
          options.bunch === undefined
            ? undefined
            : inTime('reading --bunch', () => readStates(options.bunch!, protocol));
        if (ends && ends.length !== 2)
          throw new Refusal('--bunch takes two states: where the trajectories start and where they end.');
        const kept = {
          initial: keep(options.keepInitial, '--keep-initial'),
          final: keep(options.keepFinal, '--keep-final'),
        };
        const pruning = inTime('pruning', () =>
          ends ? pruneBunch(rules, history, ends[0], ends[1]) : prune(rules, history, kept, options.construction),
        );
        const pruned = options.minimal
          ? inTime('pruning', () => minimize(rules, pruning.history, kept))
          : pruning.history;
        const { construction, bound, formula } = pruning;
        const [before, byTheorem, after] = [history, pruning.history, pruned].map(agentsIn);
        const further = options.minimal
          ? ` The theorem's construction left ${grouped(byTheorem)}; now no agent can go.`
          : '';
        const marks = pruning.replacements.map((replacement) =>
          replacement.marks.map(({ state, first, last }) => ({ state, first, last })),
        );
        showWithRun(
          options,
          rules,
          pruned,
          { construction, bound, formula, before, after, marks, ...(options.minimal && { minimal: true, byTheorem }) },
          `Pruned from ${grouped(before)} to ${counted(after, 'agent')}. The bound is ${formula} = ${grouped(bound)}.${further}`,
        );
      },
    );

  command('shorten <file> <history>', 'lower the aggregated length of a DO history')
    .addOption(new Option('--construction <name>', 'default: quadratic').choices(SHORTENINGS))
    .action(async (file: string, historyFile: string, options: Options & { construction?: ShorteningMethod }) => {
      const { rules, history } = await open(file, historyFile, options);
      const { history: shortened, ...facts } = inTime('shortening', () =>
        shorten(rules, history, options.construction),
      );
      const [before, after] = [history, shortened].map((each) => aggregatedLength(realize(rules, each)));
      const bounds = `The bound is ${facts.formula} = ${grouped(facts.bound)}, or ${grouped(facts.boundWithSends)} with the sends.`;
      showWithRun(
        options,
        rules,
        shortened,
        { ...facts, before, after },
        `Shortened from aggregated length ${grouped(before)} to ${grouped(after)}. ${bounds}`,
      );
    });

  command('boost <file> <history>', 'add copies of trajectories, and show the cube of starts that the history covers')
    .option('--copies <1=5,3=2>', 'how many copies to add of each trajectory, counted from 1', joined)
    .action(async (file: string, historyFile: string, options: Options & { copies?: string }) => {
      const { rules, history } = await open(file, historyFile, options);
      const boosted = boost(
        history,
        new Map(
          Object.entries(countsIn(options.copies ?? '', '--copies')).map(([index, count]) => [
            Number(index) - 1,
            count,
          ]),
        ),
      );
      const cube = coveredCube(rules, history);
      showWithRun(
        options,
        rules,
        boosted,
        { cube },
        `With copies, the history covers every start with ${cubeText(cube)}.`,
      );
    });

  command('from-run <file> <run>', 'turn the JSON of a counterexample or of a reach witness into a history').action(
    async (file: string, runFile: string, options: Options) => {
      const protocol = await protocolIn(file, options);
      const run = await readWith(runFile, (text) => readRun(text, protocol));
      show(
        options,
        protocol,
        inTime('following the agents', () => historyOfRun(run)),
        {},
        'The run as a history.',
      );
    },
  );

  command('random <file>', 'make the history of a random run')
    .requiredOption('--input <x=3,y=2>', 'where it starts', joined)
    .option('--steps <N>', 'the most steps', wholeNumber(0, 1_000_000), 20)
    .option('--seed <N>', 'the seed', wholeNumber(0), 1)
    .addOption(
      new Option('--pick <what>', 'pick among enabled rules, or pick agents as a simulation does')
        .choices(['rules', 'agents'])
        .default('rules'),
    )
    .action(async (file: string, options: Options & { input: string; steps: number; seed: number; pick: string }) => {
      const protocol = await protocolIn(file, options);
      const { agents } = initialConfiguration(protocol, completeInput(protocol, countsIn(options.input, '--input')));
      show(
        options,
        protocol,
        inTime('making the run', () => {
          const given = [protocol, agents, options.steps, seededRandom(options.seed)] as const;
          return options.pick === 'agents' ? scheduledRun(...given).history : randomHistory(...given);
        }),
        { seed: options.seed },
        `A random run, with seed ${options.seed}.`,
      );
    });
}
