/** The other end of the library's connection: it checks each call as a command line would be, and takes the one route. */
import { createInterface } from 'node:readline';
import type { Given } from '../../src-shared/analyses/analysis.ts';
import type { Flag } from '../../src-shared/analyses/flags.ts';
import { COMMON_FLAGS, overridesOf, type CommonOptions } from '../../src-shared/analyses/options.ts';
import { printedClaim } from '../../src-shared/analyses/printed.ts';
import { ANALYSES, type AnalysisName } from '../../src-shared/analyses/table.ts';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import { ask } from '../jobs/analysis.ts';
import type { JobOptions } from '../jobs/runner.ts';
import { Scheduler } from '../jobs/scheduler.ts';
import type { Call, Reply } from './messages.ts';

type Asked = Extract<Call, { analysis: string }>;

/** `--up-to <N>` is `upTo`. */
function nameOf({ usage }: Flag): string {
  return /[a-z][\w-]*/.exec(usage)![0].replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** `{ c: 5 }` as the command line has it. */
function assignments(values: object): string {
  return Object.entries(values)
    .map(([name, value]) => `${printName(name)}=${value}`)
    .join(',');
}

function checked(name: string, value: unknown, { usage, value: kind }: Flag): unknown {
  if (!usage.includes('<')) return Boolean(value);
  if (typeof kind === 'object') {
    if (typeof value === 'number' && kind.accepts(value)) return value;
    throw new Refusal(`The option ${name} must be ${kind.wanted}.`);
  }
  if (kind === 'list' && typeof value === 'object' && value !== null)
    return Array.isArray(value) ? value.join(',') : assignments(value);
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new Refusal(`The option ${name} must be a text.`);
}

/** An option that is misspelt would change the question in silence, so it is refused. */
function givenBy({ analysis, argument, options }: Asked): Given & CommonOptions {
  const command = ANALYSES[analysis as AnalysisName].command!;
  const positional: Flag[] = command.argument
    ? [{ usage: `${command.argument.slice(1, -1)} <text>`, description: '', required: true }]
    : [];
  if (argument !== undefined && positional.length === 0)
    throw new Refusal(`${analysis} takes a protocol's text, and then an object of options.`);
  const flags = new Map(
    [...positional, ...command.flags, ...COMMON_FLAGS].map((flag) => [nameOf(flag).replace(/^param$/, 'params'), flag]),
  );
  const values = { ...options, ...(argument !== undefined && { [nameOf(positional[0])]: argument }) };
  const given: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(values)) {
    const flag = flags.get(name);
    if (!flag) throw new Refusal(`${analysis} has no option ${name}. It has ${listed([...flags.keys()], flags.size)}.`);
    const rival = flag.conflicts?.find((other) => other in values);
    if (rival) throw new Refusal(`The options ${name} and ${rival} cannot be used together.`);
    given[nameOf(flag)] = checked(name, value, flag);
  }
  for (const [name, flag] of flags) {
    if (flag.required && !(name in values)) throw new Refusal(`${analysis} needs the option ${name}.`);
    given[nameOf(flag)] ??= flag.default;
  }
  return given;
}

async function answer(call: Asked, job: JobOptions): Promise<unknown> {
  if (typeof call.source !== 'string') throw new Refusal("The first argument must be a protocol's text.");
  const analysis = call.analysis as AnalysisName;
  const given = givenBy(call);
  const request = ANALYSES[analysis].command!.request(given);
  const asking = { source: call.source, overrides: overridesOf(given), analysis, request };
  return printedClaim(analysis, await ask(asking, { ...job, seconds: given.timeout, megabytes: given.memory }));
}

/** Calls wait their turn, and the time of each counts from its start. */
export function serveCalls(): void {
  const send = (reply: Reply): void => void process.stdout.write(`${JSON.stringify(reply)}\n`);
  const jobs = new Scheduler((event) => {
    if (event.kind !== 'progress') return;
    const { text, checkedUpTo } = event.progress;
    send({ id: Number(event.job), progress: { text, checkedUpTo } });
  });
  // Ctrl-C reaches the caller too, who may want to turn it into a stop and get the answer so far.
  process.on('SIGINT', () => undefined);
  createInterface(process.stdin)
    .on('line', (line) => {
      const call = JSON.parse(line) as Call;
      const { id } = call;
      if ('stop' in call) return jobs.stop(String(id));
      jobs
        .run({ job: String(id) }, 'next', (job) => answer(call, job))
        .then(
          (value) => send({ id, value }),
          (error: unknown) =>
            send({
              id,
              error: messageOf(error),
              diagnostics: error instanceof Refusal ? error.diagnostics : undefined,
            }),
        );
    })
    .on('close', () => process.exit());
}
