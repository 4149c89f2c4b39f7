/** What a few commands do besides showing their claim, such as writing a file. */
import { isGeneral, validityInWords } from '../../src-shared/answers/repair.ts';
import type { Given } from '../../src-shared/analyses/analysis.ts';
import { wholeNumbers, type Flag } from '../../src-shared/analyses/flags.ts';
import { SIZES_FLAG } from '../../src-shared/analyses/scale.ts';
import type { AnalysisName, ClaimOf } from '../../src-shared/analyses/table.ts';
import type { Recurrence } from '../../src-shared/answers/analyses.ts';
import { scalingWords } from '../../src-shared/answers/scaling.ts';
import type { Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { runsCsv, scalingCsv, traceCsv } from '../../src-shared/formats/simulation-csv.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { writeFile } from '../files.ts';
import type { Posed, Source } from '../jobs/posing.ts';
import { runTask } from '../jobs/runner.ts';
import { unseal, type SealedProblem } from '../jobs/sealed.ts';
import { requireFolder, writeCertificate, writeFamilyCertificate, writeTimeCertificate } from './certificates.ts';
import { PLOT_FLAG } from './plots.ts';
import { note, perform, warn, withProgress, type CommonOptions } from './terminal.ts';

export interface Asked<N extends AnalysisName> {
  readonly claim: ClaimOf<N>;
  /** It is there wherever the claim has an answer. */
  readonly posed?: Posed<N>;
  readonly source: Source;
  readonly options: CommonOptions & Given;
}

export interface Extra<N extends AnalysisName> {
  readonly flags: readonly Flag[];
  /** Refuses what is better known before the work than after it. */
  before?(options: Given): void;
  /** With some flags the command is another analysis, which is given these options. */
  instead?(options: Given): readonly [AnalysisName, Given] | undefined;
  /** May give another claim to show, or other lines. */
  after?(asked: Asked<N>): Promise<{ readonly claim?: ClaimOf<N>; readonly lines?: readonly string[] } | undefined>;
}

async function explainFailure(
  problem: SealedProblem,
  { counterexample }: Verification,
  options: CommonOptions,
): Promise<Recurrence | undefined> {
  if (typeof counterexample?.expected !== 'number' || classify(unseal(problem).protocol).model !== 'DO')
    return undefined;
  const { end, expected } = counterexample;
  const ending = await withProgress(options, (job) => runTask('recurrence', [problem, end.agents, expected], job));
  if ('reason' in ending) note(`No explanation was found. ${ending.reason}`);
  return 'value' in ending ? ending.value : undefined;
}

async function writeFailures(file: string, problem: SealedProblem, result: Verification): Promise<void> {
  const { failuresLatex } = await import('../../src-shared/results/failure-latex.ts');
  const text = failuresLatex(unseal(problem).protocol, result);
  if (text) writeFile(file, text);
  else note(`Nothing was written to ${file}, since there is no counterexample.`);
}

const csvLines = (text: string): { lines: string[] } => ({ lines: text.trimEnd().split('\r\n') });

export const VERIFY_EXTRA: Extra<'verify'> = {
  flags: [
    {
      usage: '--certificate <dir>',
      description: 'insist on the checkers, and write the proofs as SMT-LIB files, each to be unsatisfiable',
      conflicts: ['input', 'upTo'],
    },
    { usage: '--latex <file>', description: 'write the counterexample as a LaTeX table' },
  ],
  before({ certificate }) {
    if (typeof certificate === 'string') requireFolder(certificate);
  },
  async after({ claim, posed, source, options }) {
    const { answer } = claim;
    if (!answer) return undefined;
    if (typeof options.latex === 'string') await writeFailures(options.latex, posed!.problem, answer);
    const folder = options.certificate;
    const certified =
      typeof folder !== 'string'
        ? answer
        : answer.scope === 'all-parameters'
          ? await writeFamilyCertificate(source, answer, folder, options)
          : await writeCertificate(posed!.problem, answer, folder, options);
    const recurrence = options.explain ? await explainFailure(posed!.problem, answer, options) : undefined;
    return { claim: { ...claim, answer: { ...certified, recurrence }, checkedBy: certified.checkedBy ?? null } };
  },
};

export const SPEED_EXTRA: Extra<'speed'> = {
  flags: [{ usage: '--certificate <dir>', description: 'insist on the checker, and write the evidence of the bound' }],
  before: VERIFY_EXTRA.before,
  async after({ claim, options: { certificate } }) {
    if (!claim.answer || typeof certificate !== 'string') return undefined;
    return { claim: { ...claim, answer: writeTimeCertificate(claim.answer, certificate) } };
  },
};

export const MEND_EXTRA: Extra<'mend'> = {
  flags: [
    { usage: '--output <file>', description: 'write the text with the first repair made to this file' },
    {
      usage: '--choose <N>',
      description: 'with --output: make the suggestion of this number instead',
      value: wholeNumbers(1),
    },
  ],
  async after({ claim, source, options }) {
    const { output, choose, memory } = options;
    if (typeof output !== 'string') return undefined;
    const { repairs = [], alternatives = [] } = claim.answer ?? {};
    const chosen = typeof choose === 'number' ? [...repairs, ...alternatives].at(choose - 1) : repairs.at(0);
    if (!chosen) return void note(`Nothing was written to ${output}, since there is no such repair.`);
    // The search may have used up the command's time, and a repair that it found is still to be written.
    const { text, loss } = await perform({ memory, afresh: true }, 'mended', source.source, chosen);
    if (loss) warn(loss);
    if (chosen.parameters && (!isGeneral(chosen) || chosen.failsFor?.length))
      warn(`The change may be wrong for other values of the parameters. ${validityInWords(chosen)}`);
    return void writeFile(output, text);
  },
};

export const SIMULATE_EXTRA: Extra<'simulate'> = {
  flags: [
    {
      usage: '--trace',
      description: "the first run's counts over time: with --csv alone, with --json beside its steps",
      conflicts: ['sizes'],
    },
    SIZES_FLAG,
    { usage: '--csv', description: 'print the runs as CSV', conflicts: ['json'] },
  ],
  instead: (options) => (options.sizes === undefined ? undefined : ['scale', options]),
  async after({ claim, options }) {
    const { answer } = claim;
    if (!answer) return undefined;
    const omitted = options.trace && answer.trace.omitted;
    if (omitted) warn(`The trace leaves out the ${omitted} states and messages with the lowest peaks.`);
    if (options.csv) return csvLines((options.trace ? traceCsv : runsCsv)(answer));
    if (options.trace) return undefined;
    return { claim: { ...claim, answer: { ...answer, trace: undefined!, steps: undefined } } };
  },
};

const SIZES_CSV: Flag = { usage: '--csv', description: 'print a row for each size as CSV', conflicts: ['json'] };

export const SCALE_EXTRA: Extra<'scale'> = {
  flags: [SIZES_CSV],
  after: async ({ claim: { answer, unfinished }, options }) => {
    if (!answer || !options.csv) return undefined;
    if (unfinished) warn(`The table is unfinished. ${unfinished.reason}`);
    if (answer.excluded) warn(scalingWords(answer).at(-1)!);
    return csvLines(scalingCsv(answer));
  },
};

export const EXPECT_EXTRA: Extra<'expect'> = {
  flags: [SIZES_FLAG, SIZES_CSV, PLOT_FLAG],
  instead: (options) => (options.sizes === undefined ? undefined : ['scale', { ...options, exact: true }]),
  before({ csv, plot }) {
    if (csv || plot)
      throw new Refusal(`${csv ? '--csv' : '--plot'} is for several sizes. Add them, as in --sizes 4..20.`);
  },
};
