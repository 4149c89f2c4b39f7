/** `lint`, `format` and `lsp`: the commands for those who write protocols in an editor of their own. */
import { Option, type Command } from 'commander';
import { COMMON_FLAGS } from '../../src-shared/analyses/options.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { NoAnswer } from '../jobs/analysis.ts';
import { askEditor } from '../jobs/editor.ts';
import { look, replaceText } from '../linking/disk.ts';
import { readFile } from './reading.ts';
import {
  answer,
  beginCommand,
  EXIT,
  note,
  renderDiagnostic,
  withFlags,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

const flags = (...names: string[]): typeof COMMON_FLAGS =>
  COMMON_FLAGS.filter(({ usage }) => names.some((name) => usage.startsWith(`--${name} `)));

interface FileReport {
  readonly file: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Why the file was not dealt with. */
  readonly error?: string;
  /** What ended the work early. */
  readonly limit?: NoAnswer['limit'];
  readonly changed?: boolean;
  readonly text?: string;
}

/** Each file has the whole time limit, and none keeps the others from their turn. */
async function eachFile(
  files: readonly string[],
  options: CommonOptions,
  work: (file: string, text: string) => Promise<Omit<FileReport, 'file'>>,
): Promise<FileReport[]> {
  const reports: FileReport[] = [];
  for (const file of files) {
    beginCommand(options);
    try {
      reports.push({ file, ...(await work(file, await readFile(file))) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const limit = error instanceof NoAnswer ? error.limit : undefined;
      reports.push({ file, diagnostics: error.diagnostics, error: error.message, limit });
      if (limit === 'stopped') break;
    }
  }
  return reports;
}

function complaintsOf({ file, diagnostics, error }: FileReport): string[] {
  if (diagnostics.length > 0) return diagnostics.map((diagnostic) => renderDiagnostic(file, diagnostic));
  return error === undefined ? [] : [`${file}: error: ${error}`];
}

const errorsIn = ({ diagnostics, error }: FileReport): number =>
  diagnostics.filter(({ severity }) => severity === 'error').length || Number(error !== undefined);

function statusOf(reports: readonly FileReport[], wanting: boolean): number {
  if (reports.some(({ limit }) => limit === 'fault')) return EXIT.fault;
  if (reports.some((report) => !report.limit && errorsIn(report) > 0)) return EXIT.refused;
  return wanting ? EXIT.incorrect : reports.some(({ limit }) => limit) ? EXIT.unknown : EXIT.done;
}

async function lint(files: string[], options: CommonOptions & { strict?: boolean }): Promise<void> {
  const reports = await eachFile(files, options, async (_, text) => {
    const { diagnostics } = await withProgress(options, (job) => askEditor(job, 'lint', text, options.param));
    return { diagnostics };
  });
  const errors = reports.reduce((total, report) => total + errorsIn(report), 0);
  const warnings = reports.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === 'warning');
  const summary = `${counted(errors, 'error')} and ${counted(warnings.length, 'warning')} in ${counted(reports.length, 'file')}.`;
  const status = statusOf(reports, options.strict === true && warnings.length > 0);
  answer(options, { files: reports }, () => [...reports.flatMap(complaintsOf), summary], status);
}

async function format(files: string[], options: CommonOptions & { write?: boolean; check?: boolean }): Promise<void> {
  const { write, check, json } = options;
  if (write && files.includes('-')) throw new Refusal('Standard input cannot be written. Leave out --write.');
  const reports = await eachFile(files, options, async (file, before) => {
    const text = await withProgress(options, (job) => askEditor(job, 'format', before));
    const changed = text !== before;
    if (write && changed) {
      const seen = look(file);
      if (seen.text !== before) throw new Refusal(seen.trouble ?? 'It changed meanwhile, and is left as it is.');
      replaceText(file, seen, text);
    }
    return { diagnostics: [], changed, ...(!write && !check && { text }) };
  });
  const changed = reports.filter((report) => report.changed);
  process.exitCode = statusOf(reports, check === true && changed.length > 0);
  if (json) return answer(options, { files: reports }, () => [], process.exitCode);
  reports.flatMap(complaintsOf).forEach(note);
  if (check ?? write) for (const { file } of changed) process.stdout.write(`${file}\n`);
  else for (const { text = '' } of reports) process.stdout.write(text);
}

const SECONDS_IN_AN_EDITOR = 20;

export function addEditors(dunlin: Command): void {
  withFlags(dunlin.command('lint <files...>'), flags('param', 'timeout', 'memory'))
    .description('list the errors and warnings of protocols, without verifying them')
    .option('--strict', 'exit with 1 if there is a warning')
    .option('--json', 'print one JSON value')
    .action(lint);
  withFlags(dunlin.command('format <files...>'), flags('timeout', 'memory'))
    .description('lay .pop files out, with their comments kept')
    .addOption(new Option('--write', 'change the files, and name those that changed').conflicts('check'))
    .option('--check', 'name the files that would change, and exit with 1 if there is one')
    .option('--json', 'print one JSON value')
    .action(format);
  const limits = flags('timeout', 'memory').map((flag) =>
    flag.usage.startsWith('--timeout')
      ? { ...flag, description: 'give up reading or verifying a text after this long', default: SECONDS_IN_AN_EDITOR }
      : flag,
  );
  withFlags(dunlin.command('lsp'), limits)
    .description('be a language server for an editor, on standard input and output')
    .option('--no-verify', 'give no verdict when a file is saved')
    // Clients add these two unasked. The library reads the second from the command line itself.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async ({ timeout, memory, verify }: CommonOptions & { verify: boolean }) => {
      const { serveLanguage } = await import('../lsp/server.ts');
      serveLanguage({ allowance: { seconds: timeout, megabytes: memory }, verifiesOnSave: verify });
    });
}
