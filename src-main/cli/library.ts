/** `dunlin build`, `dunlin convert` and `dunlin examples`. */
import { Argument, Option, type Command } from 'commander';
import { overridesOf } from '../../src-shared/analyses/options.ts';
import {
  CONSTRUCTION_NAMES,
  CONSTRUCTIONS,
  OPERATORS,
  type ConstructionName,
  type Operator,
} from '../../src-shared/answers/constructions.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { table } from '../../src-shared/basics/table.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import { EXPORT_NAMES, type ExportFormat } from '../../src-shared/formats/export-formats.ts';
import { nearestName } from '../../src-shared/language/syntax/reporter.ts';
import { writeFile } from '../files.ts';
import { NoAnswer, readProblem } from '../jobs/analysis.ts';
import type { SealedProblem } from '../jobs/sealed.ts';
import { readFile, readProtocol, readSource } from './reading.ts';
import {
  answer,
  FileRefusal,
  joined,
  note,
  perform,
  warn,
  warned,
  withCommonOptions,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

interface OutputOptions extends CommonOptions {
  readonly to?: ExportFormat;
  readonly input?: string;
  readonly output?: string;
}

function withOutputOptions(command: Command): Command {
  return withCommonOptions(command)
    .addOption(new Option('--to <format>', 'the format (default: pop, or json with --json)').choices(EXPORT_NAMES))
    .option('--input <x=3,y=2>', 'the input, for what holds only one', joined)
    .option('--output <file>', 'write to this file instead of standard output');
}

function emit(content: string | Buffer, { output }: OutputOptions): void {
  if (output === undefined) process.stdout.write(content);
  else writeFile(output, content);
}

async function emitProtocol(
  problem: SealedProblem,
  source: string,
  options: OutputOptions,
  lost: readonly string[] = [],
): Promise<void> {
  const format = options.to ?? (options.json ? 'json' : 'pop');
  if (format === 'png' && !options.json && options.output === undefined && process.stdout.isTTY)
    throw new Refusal('A PNG is not for a terminal. Add --output FILE.');
  const { content, dropped } = await perform(options, 'convert', problem, format, { input: options.input, source });
  if (lost.length + dropped.length > 0) note(`This export drops ${listed([...lost, ...dropped], 20)}.`);
  if (options.json && format !== 'json')
    emit(`${JSON.stringify(warned({ format, content, dropped: [...lost, ...dropped] }))}\n`, options);
  else emit(format === 'png' ? Buffer.from(content, 'base64') : content, options);
}

const wantsText = ({ to, json }: OutputOptions): boolean => !json && (to ?? 'pop') === 'pop';

/** A `.pop` text of our own goes out as it is, comments and all, unless an option changes it. */
async function emitText(text: string, options: OutputOptions): Promise<void> {
  if (wantsText(options) && !options.param && !options.predicate && !options.assume && !options.true)
    return emit(text, options);
  const read = await withProgress(options, (job) =>
    readProblem({ source: text, overrides: overridesOf(options) }, job),
  );
  read.optionWarnings.forEach(warn);
  await emitProtocol(read.problem, text, options);
}

export function addLibrary(program: Command): void {
  withOutputOptions(
    program
      .command('build')
      .description('make a protocol from a predicate, from other protocols, or by one of the reductions'),
  )
    .addArgument(new Argument('<kind>').choices(CONSTRUCTION_NAMES))
    .argument('<source...>', 'the predicate, or the files')
    .option('--model <M>', 'for predicate: the model to build it in')
    .addOption(new Option('--operator <op>', 'for product: how to join the outputs (default: and)').choices(OPERATORS))
    .addHelpText(
      'after',
      `\nKinds:\n${table(CONSTRUCTION_NAMES.map((kind) => [kind, CONSTRUCTIONS[kind].summary])).join('\n')}`,
    )
    .action(
      async (
        kind: ConstructionName,
        sources: string[],
        options: OutputOptions & { model?: string; operator?: Operator },
      ) => {
        const { source } = CONSTRUCTIONS[kind];
        const texts = source === 'predicate' ? [sources.join(' ')] : [];
        for (const file of source === 'predicate' ? [] : sources) {
          const text = await readFile(file);
          if (source.includes('protocol'))
            await readProtocol(file, options, { source: text, overrides: { parameters: options.param } });
          texts.push(text);
        }
        const request = {
          kind,
          texts,
          model: options.model,
          operator: options.operator,
          input: options.input,
          parameters: options.param,
        };
        const built = await perform(options, 'build', request).catch((error: unknown) => {
          throw error instanceof Refusal && !(error instanceof NoAnswer) ? new FileRefusal(sources[0], error) : error;
        });
        // The parameters were those of the sources.
        if (kind === 'unit-vass') emit(built, options);
        else await emitText(built, { ...options, param: undefined });
      },
    );

  withOutputOptions(program.command('convert <file>').description('write a protocol in another format')).action(
    async (file: string, options: OutputOptions) => {
      const given = await readSource(file, options);
      const { problem, unrolled } = await readProtocol(file, options, given);
      await emitProtocol(
        problem,
        given.source,
        options,
        unrolled.length > 0 && options.to !== 'latex' ? [`the ${listed(unrolled)}, which are written out`] : [],
      );
    },
  );

  withOutputOptions(program.command('examples [name]').description('list the examples, or print one'))
    .option('--history', "print the example's history instead")
    .action(async (name: string | undefined, options: OutputOptions & { history?: boolean }) => {
      const all = (await import('../examples.ts')).examples();
      if (name === undefined) {
        const listing = all.map(({ source: _source, history, ...facts }) => ({
          ...facts,
          hasHistory: history !== undefined,
        }));
        return answer(options, listing, () =>
          table(
            all.map(({ id, model, verdict, name: title }) => [id, model, verdict, title]),
            '',
          ),
        );
      }
      const example = all.find(({ id }) => id === name.replace(/\.pop$/, ''));
      if (!example)
        throw new Refusal(
          `There is no example ${name}. Did you mean ${nearestName(
            name,
            all.map(({ id }) => id),
          )}?`,
        );
      if (options.history && !example.history)
        throw new Refusal(`Only ${listed(all.filter(({ history }) => history).map(({ id }) => id))} have a history.`);
      if (options.history) emit(example.history!, options);
      else await emitText(example.source, options);
    });
}
