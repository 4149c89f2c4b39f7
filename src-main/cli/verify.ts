/** `dunlin verify`. */
import { Option, type Command } from 'commander';
import type { Recurrence } from '../../src-shared/answers/analyses.ts';
import { proofLines, stuckWords } from '../../src-shared/answers/proof-words.ts';
import {
  assurances,
  checkAssurances,
  checkHeadline,
  headline,
  METHOD_NAMES,
  predicateHeadline,
  recurrenceWords,
} from '../../src-shared/answers/summary.ts';
import type { CheckOutcome, Question, Verification } from '../../src-shared/answers/verification.ts';
import { counted, duration } from '../../src-shared/basics/wording.ts';
import { readCounts } from '../../src-shared/language/evaluation/arguments.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { runTask } from '../jobs/runner.ts';
import { verify } from '../jobs/verification.ts';
import { addInference } from './advice.ts';
import { requireFolder, writeCertificate } from './certificates.ts';
import { counterexampleLines, violationLines } from './runs.ts';
import {
  answer,
  EXIT,
  joined,
  note,
  readProtocol,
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

const NO_STEPS = 'Only a stage proof can be put into words, and this verdict comes from another method.';

function questionOf({ input, upTo }: VerifyOptions): Question {
  if (input !== undefined) return { scope: 'input', input: readCounts(input, '--input') };
  return upTo === undefined ? { scope: 'all-inputs' } : { scope: 'up-to', upTo };
}

function methodLine({ method, proof, configurations, inputsSearched }: CheckOutcome, time?: string): string {
  const inputs = inputsSearched ? [`all ${counted(inputsSearched, 'input')} that the assumption leaves`] : [];
  const size = proof
    ? [counted(proof.stages.length, 'stage')]
    : configurations
      ? [counted(configurations, 'configuration')]
      : [];
  return `Method: ${[METHOD_NAMES[method], ...inputs, ...size, ...(time ? [time] : [])].join(', ')}.`;
}

/** What follows the sentence about one claim: its run, what was asked to be explained, and how it was settled. */
function details(
  outcome: CheckOutcome,
  run: string[],
  explanation: string[],
  assured: string[],
  time?: string,
): string[] {
  const body = [...run, ...(explanation.length > 0 ? ['', ...explanation] : [])];
  return [
    ...body,
    ...(body.length > 0 || time ? [''] : []),
    ...assured,
    ...(outcome.stuck ? [stuckWords(outcome.stuck)] : []),
    methodLine(outcome, time),
  ];
}

function report(protocol: Protocol, result: Verification, explain: boolean, recurrence?: Recurrence): string[] {
  const { counterexample, checks, cost } = result;
  const proved = ({ proof, verdict }: CheckOutcome): string[] =>
    !explain ? [] : proof ? proofLines(proof) : verdict === 'correct' ? [NO_STEPS] : [];
  const own = (time?: string): string[] =>
    details(
      result,
      counterexample ? counterexampleLines(protocol, counterexample) : [],
      recurrence
        ? recurrenceWords(recurrence)
        : proved({ ...result, verdict: result.predicateVerdict ?? result.verdict }),
      assurances(result),
      time,
    );
  if (!checks) return [headline(result), ...own(duration(cost.milliseconds))];
  const section = (title: string, lines: readonly string[]): string[] => [
    '',
    title,
    ...lines.map((line) => line && `  ${line}`),
  ];
  return [
    headline(result),
    ...(result.predicateVerdict
      ? section(`predicate: ${result.predicate}`, [predicateHeadline(result)!, ...own()])
      : []),
    ...checks.flatMap((check) => {
      const run = check.counterexample ? violationLines(protocol, check.counterexample) : [];
      return section(`${check.name}: ${check.when} ${check.condition}`, [
        checkHeadline(check, result),
        ...details(check, run, proved(check), checkAssurances(check, result)),
      ]);
    }),
    '',
    `Time: ${duration(cost.milliseconds)}.`,
  ];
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

export function addVerification(program: Command): void {
  withCommonOptions(
    program
      .command('verify <file>')
      .description(
        'say whether a protocol computes its predicate and meets its checks, for all inputs unless told otherwise',
      )
      .addOption(
        new Option('--input <x=3,y=2>', 'for this input only').argParser(joined).conflicts(['upTo', 'certificate']),
      )
      .addOption(
        new Option('--up-to <N>', 'for all inputs of 2 to N agents').argParser(wholeNumber(2)).conflicts('certificate'),
      )
      .option('--certificate <dir>', 'write each proof as SMT-LIB files, each to be unsatisfiable')
      .option('--explain', 'put each proof into words, or say why a DO counterexample never recovers'),
  ).action(async (file: string, options: VerifyOptions) => {
    const { protocol } = await readProtocol(file, options);
    const folder = options.certificate;
    if (folder !== undefined) requireFolder(folder);
    const result = await withProgress(options, (job) => verify(protocol, questionOf(options), job));
    const certificate = folder === undefined ? undefined : await writeCertificate(protocol, result, folder, options);
    const recurrence = options.explain ? await explainFailure(protocol, result, options) : undefined;
    answer(
      options,
      { ...result, certificate, recurrence },
      () => report(protocol, result, Boolean(options.explain), recurrence),
      EXIT[result.verdict],
    );
  });
  addInference(program);
}
