/** `dunlin infer`, `dunlin mend` and `dunlin speed`: the questions that follow a verdict. */
import type { Command } from 'commander';
import { inferenceLines } from '../../src-shared/answers/inference.ts';
import { mendingHeadline, wayInWords, type Mending } from '../../src-shared/answers/repair.ts';
import {
  paceInWords,
  printBound,
  settlingInWords,
  speedHeadline,
  stageInWords,
  undecidedInWords,
  type Speed,
  type Timing,
} from '../../src-shared/answers/speed.ts';
import { rounded } from '../../src-shared/basics/wording.ts';
import { mendedText } from '../../src-shared/formats/mending.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { writeFile } from '../files.ts';
import { requireInputs } from '../jobs/verification.ts';
import { counterexampleLines } from './runs.ts';
import {
  answer,
  EXIT,
  note,
  perform,
  readProtocol,
  readWith,
  table,
  Unfinished,
  warn,
  wholeNumber,
  withCommonOptions,
  type CommonOptions,
} from './terminal.ts';

interface SpeedOptions extends CommonOptions {
  readonly explain?: boolean;
  readonly sample?: boolean;
}

const ROWS_SHOWN = 4;
const METHODS: Record<Timing['method'], string> = {
  worst: 'exact, the slowest input',
  exact: 'exact',
  sampled: 'sampled',
};

async function subjectOf(file: string, options: CommonOptions): Promise<Protocol> {
  const { protocol } = await readProtocol(file, options);
  requireInputs(protocol);
  return protocol;
}

/** A job that is stopped still answers in the command's own shape. */
function unanswered<const T>(empty: T): (error: unknown) => T & { verdict: 'unknown'; reason: string } {
  return (error) => {
    if (!(error instanceof Unfinished) || error.status !== EXIT.unknown) throw error;
    return { ...empty, verdict: 'unknown', reason: error.message };
  };
}

function speedLines(speed: Speed, { explain, sample }: SpeedOptions): string[] {
  const slowest = speed.bound ? speed.stages[speed.slowest ?? -1] : undefined;
  const stages = speed.bound && explain ? speed.stages : [];
  const timings = explain || sample ? speed.timings : speed.timings.slice(-ROWS_SHOWN);
  const paragraphs = [
    [
      speedHeadline(speed),
      speed.bound ? settlingInWords(speed) : speed.reason,
      ...(speed.undecided ? [undecidedInWords(speed.undecided)] : []),
    ],
    slowest ? [`The slowest stage: ${stageInWords(slowest)}`, paceInWords(slowest)] : [],
    table(stages.map((stage) => [printBound(stage.bound), stageInWords(stage)])),
    timings.every(({ interactions }) => interactions === 0)
      ? []
      : table([
          ['agents', 'input', 'expected interactions', ''],
          ...timings.map(({ agents, input, interactions, method }) => [
            String(agents),
            printInput(input),
            rounded(interactions),
            METHODS[method],
          ]),
        ]),
  ];
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
}

function mendingLines({ model }: Protocol, mending: Mending): string[] {
  const { repairs, alternatives } = mending;
  const items = [...repairs, ...alternatives].map((way, at) => `  ${at + 1}. ${wayInWords(way, model === 'IO')}`);
  return [
    mendingHeadline(mending),
    ...items.slice(0, repairs.length),
    ...(alternatives.length > 0 ? ['With its rules as they are, it is proved correct if you:'] : []),
    ...items.slice(repairs.length),
  ];
}

export function addInference(program: Command): void {
  withCommonOptions(program.command('infer <file>').description('find the predicate that a protocol computes')).action(
    async (file: string, options: CommonOptions) => {
      const protocol = await subjectOf(file, options);
      const inference = await perform(options, 'inference', protocol);
      const run = inference.wellSpecified === false ? counterexampleLines(protocol, inference.counterexample) : [];
      const status =
        inference.wellSpecified === null ? EXIT.unknown : inference.wellSpecified ? EXIT.done : EXIT.incorrect;
      answer(options, inference, () => [...inferenceLines(inference), ...run], status);
    },
  );
}

export function addAdvice(program: Command): void {
  withCommonOptions(
    program
      .command('mend <file>')
      .description('suggest small edits that make a protocol provably correct')
      .option('--output <file>', 'write the text with the first repair made to this file')
      .option('--choose <N>', 'with --output: make the suggestion of this number instead', wholeNumber(1)),
  ).action(async (file: string, options: CommonOptions & { output?: string; choose?: number }) => {
    const protocol = await subjectOf(file, options);
    const mending: Mending = await perform(options, 'mend', protocol).catch(
      unanswered({ repairs: [], alternatives: [] }),
    );
    const { output, choose } = options;
    const chosen =
      choose === undefined ? mending.repairs.at(0) : [...mending.repairs, ...mending.alternatives].at(choose - 1);
    if (output !== undefined && chosen) {
      const { text, loss } = mendedText(await readWith(file, (source) => source), chosen);
      if (loss) warn(loss);
      writeFile(output, text);
    } else if (output !== undefined) note(`Nothing was written to ${output}, since there is no such repair.`);
    const done = mending.verdict === 'correct' || mending.repairs.length > 0;
    answer(options, mending, () => mendingLines(protocol, mending), done ? EXIT.done : EXIT.unknown);
  });

  withCommonOptions(
    program
      .command('speed <file>')
      .description('prove a bound on the expected time, over all inputs of n agents')
      .option('--explain', 'list every stage, and every size that was solved')
      .option('--sample', 'also measure larger populations'),
  ).action(async (file: string, options: SpeedOptions) => {
    const protocol = await subjectOf(file, options);
    const speed: Speed = await perform(options, 'speed', protocol, Boolean(options.sample)).catch(
      unanswered({ bound: null, timings: [] }),
    );
    answer(options, speed, () => speedLines(speed, options), speed.bound ? EXIT.done : EXIT.unknown);
  });
}
