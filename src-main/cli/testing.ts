/** `dunlin test`: many files in one process, each under limits of its own. */
import type { Command } from 'commander';
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { wholeNumbers } from '../../src-shared/analyses/flags.ts';
import { DEFAULT_SECONDS, overridesOf } from '../../src-shared/analyses/options.ts';
import { questionGiven, SCOPE_FLAGS } from '../../src-shared/analyses/verify.ts';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { writeCsv } from '../../src-shared/formats/csv.ts';
import { refuseEmpty } from '../../src-shared/formats/decoding.ts';
import { problemOf } from '../../src-shared/results/outline.ts';
import { judged, junitXml, refused, trialLines, trialRows, type Trial } from '../../src-shared/results/trials.ts';
import { causeOf, readText, writeFile } from '../files.ts';
import { claimOn, pose } from '../jobs/analysis.ts';
import type { JobOptions } from '../jobs/runner.ts';
import { readProtocol, readFile } from './reading.ts';
import { answer, EXIT, warn, withCommonOptions, withFlags, withProgress, type CommonOptions } from './terminal.ts';

interface TestOptions extends CommonOptions {
  readonly spec?: string;
  readonly maxStates?: number;
  readonly junit?: string;
  readonly csv?: string;
  readonly input?: string;
  readonly upTo?: number;
}

/** What a folder is searched for. A file that is named outright may be called anything. */
const PROTOCOL_FILE = /(?<!\.history)\.(pop|json|crn|pnml)$/i;
const PASSED_OVER = /^\.|^(node_modules|package(-lock)?\.json)$/;
const BY_NAME = new Intl.Collator('en', { numeric: true });

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !PASSED_OVER.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesIn(path) : PROTOCOL_FILE.test(entry.name) ? [path] : [];
    });
}

/** A file that is missing stays in the list, and fails. */
function filesOf(paths: readonly string[], spec: string | undefined): string[] {
  const files = paths.flatMap((path) => {
    try {
      if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
      return filesIn(path).filter((file) => spec === undefined || resolve(file) !== resolve(spec));
    } catch (error) {
      throw new Refusal(`Cannot read ${path}: ${causeOf(error)}.`);
    }
  });
  if (files.length === 0) throw new Refusal(`There is no protocol in ${paths.join(', ')}.`);
  return [...new Set(files)].sort(BY_NAME.compare);
}

async function tryFile(file: string, spec: string | undefined, options: TestOptions, job: JobOptions): Promise<Trial> {
  const limits = { ...job, since: Date.now() };
  const { timeout = DEFAULT_SECONDS, maxStates = Infinity, input, upTo } = options;
  const taken = (): number => Date.now() - limits.since;
  try {
    // A submission may be a pipe that never ends.
    const patience = AbortSignal.timeout(Math.min(2 ** 31 - 1, Math.ceil(timeout * 1000)));
    const { text: source, note } = await readText(file, AbortSignal.any([patience, job.signal!]));
    if (note) warn(`${file}: ${note}`);
    refuseEmpty(source);
    const request = questionGiven({ input, upTo });
    const asking = { source, overrides: { ...overridesOf(options), spec }, analysis: 'verify', request } as const;
    const posed = await pose(asking, limits);
    const read = 'facts' in posed ? posed : undefined;
    if (read && read.facts.states > maxStates) {
      const reason = `It has ${counted(read.facts.states, 'state')}, and at most ${maxStates} are allowed.`;
      return refused(file, reason, taken(), read.facts);
    }
    return judged(file, await claimOn(asking, posed, limits), taken(), read?.facts, read?.expect);
  } catch (error) {
    return refused(file, error instanceof Refusal ? problemOf(error) : messageOf(error), taken());
  }
}

async function testFiles(paths: string[], options: TestOptions, version: string): Promise<void> {
  const { junit, csv } = options;
  const files = filesOf(paths, options.spec);
  const spec = options.spec === undefined ? undefined : await readFile(options.spec);
  // A mistake in the spec is the grader's, and must not fail every file.
  if (spec !== undefined) await readProtocol(options.spec!, options, { source: spec });
  for (const path of [junit, csv]) if (path !== undefined) writeFile(path, '');
  const results = await withProgress(options, async (job) => {
    const trials: Trial[] = [];
    for (const file of files) {
      const place = `${trials.length + 1} of ${files.length}, ${file}`;
      const onProgress: JobOptions['onProgress'] = ({ text }) => job.onProgress?.({ text: `${place} · ${text}` });
      trials.push(await tryFile(file, spec, options, { ...job, onProgress }));
    }
    return trials;
  });
  if (junit !== undefined) writeFile(junit, junitXml(results, version));
  if (csv !== undefined) writeFile(csv, writeCsv(trialRows(results, version)));
  const passed = results.filter((trial) => trial.passed).length;
  const summary = { version, passed, failed: results.length - passed, results };
  answer(options, summary, () => trialLines(results), passed === results.length ? EXIT.done : EXIT.incorrect);
}

export function addTesting(program: Command): void {
  const command = withFlags(
    program.command('test <files...>').description('verify many files or folders, for CI and grading'),
    [
      { usage: '--spec <file>', description: "ask of every file what this protocol asks, instead of the file's own" },
      { usage: '--max-states <N>', description: 'fail a protocol that has more states', value: wholeNumbers(1) },
      ...SCOPE_FLAGS,
      { usage: '--junit <file>', description: 'write the results as JUnit XML too' },
      { usage: '--csv <file>', description: 'write the results as CSV too' },
    ],
  );
  withCommonOptions(command).action((paths: string[], options: TestOptions) =>
    testFiles(paths, options, program.version()!),
  );
  command.options.find(({ long }) => long === '--timeout')!.description =
    `give up on one file after this long (default: ${DEFAULT_SECONDS})`;
}
