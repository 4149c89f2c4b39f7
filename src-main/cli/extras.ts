/** What a few commands do besides showing their claim, such as writing a file. */
import type { Given } from '../../src-shared/analyses/analysis.ts';
import { wholeNumbers, type Flag } from '../../src-shared/analyses/flags.ts';
import type { AnalysisName, ClaimOf } from '../../src-shared/analyses/table.ts';
import type { Recurrence } from '../../src-shared/answers/analyses.ts';
import type { Verification } from '../../src-shared/answers/verification.ts';
import { runsCsv } from '../../src-shared/formats/simulation-csv.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { writeFile } from '../files.ts';
import type { Posed, Source } from '../jobs/posing.ts';
import { runTask } from '../jobs/runner.ts';
import { unseal, type SealedProblem } from '../jobs/sealed.ts';
import { requireFolder, writeCertificate, writeTimeCertificate } from './certificates.ts';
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
  /** May give another claim to show, or other lines. */
  after(asked: Asked<N>): Promise<{ readonly claim?: ClaimOf<N>; readonly lines?: readonly string[] } | undefined>;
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

export const VERIFY_EXTRA: Extra<'verify'> = {
  flags: [
    {
      usage: '--certificate <dir>',
      description: 'insist on the checkers, and write the proofs as SMT-LIB files, each to be unsatisfiable',
      conflicts: ['input', 'upTo'],
    },
  ],
  before({ certificate }) {
    if (typeof certificate === 'string') requireFolder(certificate);
  },
  async after({ claim, posed, options }) {
    const { answer } = claim;
    if (!answer) return undefined;
    const folder = options.certificate;
    const certified =
      typeof folder === 'string' ? await writeCertificate(posed!.problem, answer, folder, options) : answer;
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
    return void writeFile(output, text);
  },
};

export const SIMULATE_EXTRA: Extra<'simulate'> = {
  flags: [
    { usage: '--trace', description: "with --json, add the first run's counts over time and its steps" },
    { usage: '--csv', description: 'print the runs as CSV', conflicts: ['json'] },
  ],
  async after({ claim, options }) {
    const { answer } = claim;
    if (!answer) return undefined;
    if (options.csv) return { lines: runsCsv(answer).trimEnd().split('\r\n') };
    if (options.trace) return undefined;
    return { claim: { ...claim, answer: { ...answer, trace: undefined!, steps: undefined } } };
  },
};
