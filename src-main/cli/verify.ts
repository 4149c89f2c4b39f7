/** `dunlin verify` and `dunlin infer`. */
import { Option, type Command } from 'commander';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Recurrence } from '../../src-shared/answers/analyses.ts';
import { stageTitle, stageWords, stuckWords } from '../../src-shared/answers/proof-words.ts';
import { assurances, headline, METHOD_NAMES, recurrenceWords } from '../../src-shared/answers/summary.ts';
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { counted, duration } from '../../src-shared/basics/wording.ts';
import { readCounts } from '../../src-shared/language/arguments.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { writeFile } from '../files.ts';
import { runTask } from '../jobs/runner.ts';
import { requireInputs, requireObservation, verify } from '../jobs/verification.ts';
import { counterexampleLines } from './runs.ts';
import {
  answer,
  EXIT,
  joined,
  note,
  perform,
  readProtocol,
  Unfinished,
  wholeNumber,
  withCommonOptions,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

interface VerifyOptions extends CommonOptions {
  readonly input?: string;
  readonly upTo?: number;
  readonly certificate?: string;
  readonly explain?: boolean;
}

function questionOf({ input, upTo }: VerifyOptions): Question {
  if (input !== undefined) return { scope: 'input', input: readCounts(input, '--input') };
  return upTo === undefined ? { scope: 'all-inputs' } : { scope: 'up-to', upTo };
}

function report(protocol: Protocol, result: Verification, explanation: readonly string[]): string[] {
  const { counterexample, configurations, proof, stuck, method, cost } = result;
  const size = proof
    ? [counted(proof.stages.length, 'stage')]
    : configurations
      ? [counted(configurations, 'configuration')]
      : [];
  return [
    headline(result),
    ...(counterexample ? counterexampleLines(protocol, counterexample) : []),
    ...(explanation.length > 0 ? ['', ...explanation] : []),
    '',
    ...assurances(result),
    ...(stuck ? [stuckWords(stuck)] : []),
    `Method: ${[METHOD_NAMES[method], ...size, duration(cost.milliseconds)].join(', ')}.`,
  ];
}

function proofLines({ proof }: Verification): string[] {
  return (proof?.stages ?? []).map((stage, index) => {
    const after = stage.parent === undefined ? '' : ` (after ${stage.parent + 1})`;
    return `  ${index + 1}. ${stageTitle(stage)}${after}. ${stageWords(proof!, stage)}`;
  });
}

async function explainFailure(
  protocol: Protocol,
  { counterexample }: Verification,
  options: CommonOptions,
): Promise<Recurrence | undefined> {
  if (!counterexample || classify(protocol).model !== 'DO') return undefined;
  const outcome = await withProgress(options, (job) =>
    runTask('recurrence', [protocol, counterexample.end.agents, counterexample.expected], job),
  );
  if ('reason' in outcome) note(`No explanation was found. ${outcome.reason}`);
  return 'value' in outcome ? outcome.value : undefined;
}

/** The files of an earlier certificate would be taken for part of this one. */
const OURS =
  /^(legend\.txt|(unreachable|bounded-pool|equation|population|one-output|(lemma|malformed)-\d+|stage-\d+-[a-z]+)\.smt2)$/;

/** An observation protocol is decided without stages, so for a certificate the prover is run as well. */
async function writeCertificate(
  protocol: Protocol,
  result: Verification,
  folder: string,
  options: CommonOptions,
): Promise<{ directory: string; files: string[] } | undefined> {
  if (existsSync(folder)) for (const name of readdirSync(folder)) if (OURS.test(name)) rmSync(join(folder, name));
  try {
    const proof =
      result.proof ?? (result.verdict === 'correct' ? (await perform(options, 'prove', protocol)).proof : undefined);
    if (!proof)
      throw new Unfinished(
        result.verdict === 'correct'
          ? 'The verdict stands, but no stage proof was found.'
          : 'Only a correct protocol has one.',
        false,
      );
    const files = await perform(options, 'certificate', protocol, proof);
    for (const { name, text } of files) writeFile(join(folder, name), text);
    note(`Wrote ${counted(files.length - 1, 'proof obligation')} to ${folder}.`);
    return { directory: folder, files: files.map(({ name }) => name) };
  } catch (error) {
    if (!(error instanceof Unfinished)) throw error;
    note(`No certificate was written. ${error.message}`);
    return undefined;
  }
}

export function addVerification(program: Command): void {
  withCommonOptions(
    program
      .command('verify <file>')
      .description('say whether a protocol computes its predicate, for all inputs unless told otherwise')
      .addOption(
        new Option('--input <x=3,y=2>', 'for this input only').argParser(joined).conflicts(['upTo', 'certificate']),
      )
      .addOption(
        new Option('--up-to <N>', 'for all inputs of 2 to N agents').argParser(wholeNumber(2)).conflicts('certificate'),
      )
      .option('--certificate <dir>', 'write the proof as SMT-LIB files, each to be unsatisfiable')
      .option('--explain', 'put the proof into words, or say why a DO counterexample never recovers'),
  ).action(async (file: string, options: VerifyOptions) => {
    const { protocol } = await readProtocol(file, options);
    const folder = options.certificate;
    if (folder !== undefined && existsSync(folder) && !statSync(folder).isDirectory())
      throw new Refusal(`--certificate needs a folder, but ${folder} is a file.`);
    const result = await withProgress(options, (job) => verify(protocol, questionOf(options), job));
    const certificate = folder === undefined ? undefined : await writeCertificate(protocol, result, folder, options);
    const recurrence = options.explain ? await explainFailure(protocol, result, options) : undefined;
    const explanation = recurrence ? recurrenceWords(recurrence) : options.explain ? proofLines(result) : [];
    answer(
      options,
      { ...result, certificate, recurrence },
      () => report(protocol, result, explanation),
      EXIT[result.verdict],
    );
  });

  withCommonOptions(
    program.command('infer <file>').description('find the predicate that an IO or DO protocol computes'),
  ).action(async (file: string, options: CommonOptions) => {
    const { protocol } = await readProtocol(file, options);
    requireInputs(protocol);
    requireObservation(protocol, 'A predicate can be inferred');
    const inference = await perform(options, 'infer', protocol);
    if (inference.wellSpecified) return answer(options, inference, () => [inference.predicate]);
    const { illSpecified, accepted, counterexample } = inference;
    const plain = (): string[] => [
      `Ill specified: there is no output where ${illSpecified}.`,
      `The output is 1 where ${accepted}, and 0 on the rest.`,
      `The smallest input without an output is ${printInput(counterexample.input)}.`,
      ...counterexampleLines(protocol, counterexample),
    ];
    answer(options, inference, plain, EXIT.incorrect);
  });
}
