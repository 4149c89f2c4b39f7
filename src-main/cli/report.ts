/** `dunlin report`: the window's HTML report, of a verification and of whatever else is asked for. */
import { Option, type Command } from 'commander';
import { basename, extname } from 'node:path';
import type { Given } from '../../src-shared/analyses/analysis.ts';
import { isAnswered, statusOf, verificationOf } from '../../src-shared/analyses/printed.ts';
import { ANALYSES, ANALYSIS_NAMES, type AnalysisName, type ClaimOf } from '../../src-shared/analyses/table.ts';
import { SCOPE_FLAGS } from '../../src-shared/analyses/verify.ts';
import { headline } from '../../src-shared/answers/summary.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { exhibitOf } from '../../src-shared/results/exhibits.ts';
import type { Exhibit } from '../../src-shared/results/report.ts';
import { writeFile } from '../files.ts';
import { ask } from '../jobs/analysis.ts';
import { readFile, readProtocol, readSource } from './reading.ts';
import {
  answer,
  EXIT,
  note,
  perform,
  warn,
  withCommonOptions,
  withFlags,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

interface ReportOptions extends CommonOptions {
  readonly with?: readonly AnalysisName[];
  readonly on?: string;
  readonly runs?: number;
  readonly seed?: number;
  readonly history?: readonly string[];
  readonly notes?: string;
  readonly output?: string;
}

/** Those that the window lists in its results, and so in its reports. */
const OFFERED = ANALYSIS_NAMES.filter(
  (name) => name !== 'verify' && ANALYSES[name].keeps === 'all' && ANALYSES[name].command,
);
const takesInput = (name: AnalysisName): boolean =>
  ANALYSES[name].command!.flags.some(({ usage }) => usage.startsWith('--input '));
const SAMPLING_FLAGS = ANALYSES.simulate
  .command!.flags.filter(({ usage }) => /^--(runs|seed) /.test(usage))
  .map((flag) => ({ ...flag, default: undefined }));

function readNames(text: string, earlier: readonly AnalysisName[] = []): AnalysisName[] {
  const named = text.split(',').map((word) => {
    const name = OFFERED.find((offered) => offered === word.trim());
    if (!name) throw new Refusal(`--with takes ${OFFERED.join(', ')}, and not "${word}".`);
    return name;
  });
  return [...new Set([...earlier, ...named])];
}

/** Each analysis has the whole time limit, so that a hard proof does not starve the others. */
function claimOf<N extends AnalysisName>(
  analysis: N,
  source: string,
  given: Given,
  options: CommonOptions,
): Promise<ClaimOf<N>> {
  const request = ANALYSES[analysis].command!.request(given);
  return withProgress({ ...options, afresh: true }, (job) => ask({ source, analysis, request }, job));
}

async function exhibitFor<N extends AnalysisName>(
  analysis: N,
  source: string,
  options: ReportOptions,
): Promise<Exhibit> {
  const { on: input, runs, seed } = options;
  const claim = await claimOf(analysis, source, { input, seed, ...(runs && { runs }) }, options);
  if (isAnswered(claim)) return exhibitOf({ ...claim, analysis, source });
  const { title } = ANALYSES[analysis];
  const words = `Unknown: ${claim.unfinished!.reason}`;
  warn(`${title}. ${words}`);
  return { kind: 'result', title, source, paragraphs: [words], plots: [] };
}

async function report(file: string, options: ReportOptions & Given): Promise<void> {
  const { output, history = [] } = options;
  const needy = options.with?.find(takesInput);
  if (needy && options.on === undefined) throw new Refusal(`--with ${needy} needs an input, as in --on x=30,y=20.`);
  if (options.json && output === undefined)
    throw new Refusal('The report and --json both want standard output. Add --output FILE.');
  const given = await readSource(file, options);
  const { problem } = await readProtocol(file, options, given);
  const source = await perform(options, 'effectiveText', problem, given.source);
  const notes = options.notes === undefined ? '' : await readFile(options.notes);
  const exhibits: Exhibit[] = [];
  for (const path of history)
    exhibits.push({ kind: 'history', title: basename(path, extname(path)), source, data: await readFile(path) });

  const began = Date.now();
  const claim = await claimOf('verify', source, options, options);
  const result = verificationOf(claim, Date.now() - began);
  for (const analysis of options.with ?? []) exhibits.push(await exhibitFor(analysis, source, options));
  const content = { name: '', source, notes, date: Date.now(), graph: {}, result, evidence: true, exhibits };
  const html = await perform({ ...options, timeout: undefined, afresh: true }, 'report', content);

  const status = EXIT[statusOf('verify', claim)];
  if (output === undefined) {
    note(headline(result));
    process.stdout.write(html);
    process.exitCode = status;
    return;
  }
  writeFile(output, html);
  answer(options, { ...result, output }, () => [headline(result), `The report is in ${output}.`], status);
}

export function addReport(program: Command): void {
  const command = program
    .command('report <file>')
    .description('verify a protocol, and write one HTML page with its graph, text, verdict and evidence')
    .option('--output <file>', 'write to this file instead of standard output')
    .option('--with <analyses>', `add any of ${OFFERED.join(', ')}`, readNames)
    .option('--on <x=30,y=20>', 'the input for those of them that need one')
    .addOption(
      new Option('--history <file>', 'draw this history too').argParser((path, earlier: string[] = []) => [
        ...earlier,
        path,
      ]),
    )
    .option('--notes <file>', 'add this text');
  withCommonOptions(withFlags(command, [...SAMPLING_FLAGS, ...SCOPE_FLAGS])).action(report);
}
