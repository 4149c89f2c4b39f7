/** The command line: gathers the commands, and turns whatever goes wrong into a message and an exit status. */
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { NoAnswer } from '../jobs/analysis.ts';
import { packagePath } from '../locations.ts';
import { addAnalyses } from './analyses.ts';
import { answer, beginCommand, EXIT, FileRefusal, note, renderDiagnostic } from './terminal.ts';

/** The headings of the help. A command that none of them lists goes under the second. */
const GROUPS = [
  ['Verify:', ['verify', 'robustness', 'sweep', 'test', 'mend']],
  ['Study:', []],
  ['Write:', ['lint', 'format', 'lsp', 'build', 'convert', 'report', 'examples']],
  ['Work in the window:', ['open', 'serve']],
] as const;

function groupCommands(dunlin: Command): void {
  const groupOf = (command: Command): number => {
    const at = GROUPS.findIndex(([, names]) => (names as readonly string[]).includes(command.name()));
    return at < 0 ? 1 : at;
  };
  (dunlin.commands as Command[]).sort((a, b) => groupOf(a) - groupOf(b));
  for (const command of dunlin.commands) command.helpGroup(GROUPS[groupOf(command)][0]);
  dunlin.configureHelp({
    subcommandTerm: (command) => command.name(),
    // The command `help` still works, and the line below the list says as much.
    visibleCommands: (command) => command.commands.filter((each) => each.description() !== ''),
  });
}

async function program(wanted?: string): Promise<Command> {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const dunlin = new Command('dunlin')
    .description('Design, verify and study population protocols.')
    .version(version)
    .exitOverride()
    .hook('preAction', (_, command) => beginCommand(command.opts()))
    .addHelpText(
      'after',
      '\nFor the flags of a command: dunlin COMMAND --help\nExit status: 0 correct or done, 1 incorrect, 2 bad input or usage, 3 unknown, 4 internal fault.',
    );
  addAnalyses(dunlin);
  // The other commands bring the whole language with them, which an analysis leaves to its worker.
  if (!dunlin.commands.some((command) => command.name() === wanted))
    (await import('./commands.ts')).addOtherCommands(dunlin);
  dunlin.command('calls', { hidden: true }).action(async () => (await import('../library/calls.ts')).serveCalls());
  groupCommands(dunlin);
  return dunlin;
}

function fail(error: unknown, json: boolean): void {
  const message = messageOf(error);
  if (error instanceof NoAnswer) {
    const status = error.limit === 'fault' ? EXIT.fault : EXIT.unknown;
    return answer({ json }, { verdict: 'unknown', reason: message }, () => [`Unknown: ${message}`], status);
  }
  if (error instanceof CommanderError && error.exitCode === 0) return;
  const file = error instanceof FileRefusal ? error.file : undefined;
  const diagnostics = error instanceof Refusal ? error.diagnostics : [];
  const refused = error instanceof Refusal || error instanceof CommanderError;
  if (diagnostics.length > 0) for (const diagnostic of diagnostics) note(renderDiagnostic(file ?? 'input', diagnostic));
  else if (!refused) note(`Dunlin met an internal fault: ${message}`);
  else if (!(error instanceof CommanderError)) note(`error: ${message}`);
  if (json) process.stdout.write(`${JSON.stringify({ error: message, file, diagnostics })}\n`);
  process.exitCode = refused ? EXIT.refused : EXIT.fault;
}

export async function main(commandLine: readonly string[]): Promise<void> {
  // A reader that closes the pipe early, such as head, is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') note(`Cannot write the output: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.refused);
  });
  // Node's own status for this is 1, which would read as "incorrect".
  process.on('uncaughtException', (error) => {
    note(`Dunlin met an internal fault: ${messageOf(error)}`);
    process.exit(EXIT.fault);
  });
  try {
    await (await program(commandLine[0])).parseAsync(commandLine, { from: 'user' });
  } catch (error) {
    fail(error, commandLine.includes('--json'));
  }
}
