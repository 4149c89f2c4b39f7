/**
 * The one route of every analysis, for the command line and the window alike: a worker poses the problem, workers
 * answer it, and the answer becomes a claim. One allowance covers all of it, and this thread evaluates nothing.
 */
import type { Claim } from '../../src-shared/analyses/claim.ts';
import type { AnalysisName, ClaimOf, RequestOf } from '../../src-shared/analyses/table.ts';
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import { unique } from '../../src-shared/basics/collections.ts';
import type { Limit, Unfinished } from '../../src-shared/basics/limits.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Plan } from '../engine/verify/plan.ts';
import type { ReachPlan } from '../engine/verify/reach-plan.ts';
import type { Raced } from './engines.ts';
import { verifyFamily } from './family.ts';
import type { Posed, Read, Source, Unreadable } from './posing.ts';
import { followReachPlan } from './reach.ts';
import { tryEachSetting } from './robustness.ts';
import { runTask, type Ending, type JobOptions } from './runner.ts';
import type { TaskArguments, TaskName, TaskResult } from './tasks.ts';
import { followPlan } from './verification.ts';

export type Asking<N extends AnalysisName> = Source & { readonly analysis: N; readonly request: RequestOf<N> };

/** Its diagnostics point into the protocol's text, and not into a request. */
export class TextRefusal extends Refusal {}

/** The end of work that has no "unknown" of its own to give. */
export class NoAnswer extends Refusal {
  readonly limit: Limit;

  constructor({ limit, reason }: Unfinished) {
    super(reason);
    this.limit = limit;
  }
}

export async function resultOf<N extends TaskName>(
  options: JobOptions,
  task: N,
  ...taskArguments: TaskArguments<N>
): Promise<TaskResult<N>> {
  const ending = await runTask(task, taskArguments, options);
  if ('reason' in ending) throw new NoAnswer(ending);
  return ending.value;
}

function readingOf<T extends Read>(ending: Ending<T | Unreadable>): T | Unfinished {
  if ('reason' in ending)
    return { limit: ending.limit, reason: ending.reason.replace(/\.$/, ' while reading the text.') };
  const { value } = ending;
  if ('unreadable' in value) throw new TextRefusal(value.unreadable.message, value.unreadable.diagnostics);
  return value;
}

/** A text as a problem about all inputs, for work that claims nothing. */
export async function readProblem({ source, parameter, overrides }: Source, options: JobOptions): Promise<Read> {
  const read = readingOf(await runTask('read', [{ source, parameter, overrides }], options));
  if ('reason' in read) throw new NoAnswer(read);
  return read;
}

export async function pose<N extends AnalysisName>(
  { analysis, request, source, parameter, overrides }: Asking<N>,
  options: JobOptions,
): Promise<Posed<N> | Unfinished> {
  const ending = await runTask('pose', [{ source, parameter, overrides }, analysis, request], options);
  return readingOf(ending as Ending<Posed<N> | Unreadable>);
}

const RACES: Record<Raced, (posed: Posed<AnalysisName>, options: JobOptions, source: Source) => Promise<unknown>> = {
  robustness: ({ request }, options, { source, parameter, overrides }) =>
    tryEachSetting(
      (setting, turn) =>
        ask(
          {
            source,
            parameter,
            overrides: { ...overrides, ...setting },
            analysis: 'verify',
            request: request as Question,
          },
          turn,
        ),
      options,
    ),
  verify: ({ problem, plan, about }, options, { source, parameter, overrides }) =>
    about.scope === 'all-parameters'
      ? verifyFamily(
          { source, parameter, overrides },
          about.every,
          (instance, turn) => ask({ ...instance, analysis: 'verify', request: { scope: 'all-inputs' } }, turn),
          options,
        )
      : followPlan(plan as Plan, problem, options),
  reach: ({ problem, plan }, options) => followReachPlan(plan as ReachPlan, problem, options),
};

/** What an answer may say of itself. An engine that meets a limit can return what it has. */
interface Remarks {
  readonly limit?: Limit;
  readonly reason?: string;
  readonly unfinished?: string;
  readonly checkedBy?: string | null;
  readonly warnings?: readonly string[];
}

async function work(
  { analysis: name, ...source }: Asking<AnalysisName>,
  posed: Posed<AnalysisName>,
  options: JobOptions,
): Promise<Pick<Claim<unknown, Remarks>, 'answer' | 'unfinished'>> {
  const ending: Ending<unknown> =
    name in RACES
      ? { value: await RACES[name as Raced](posed, options, source), bytes: 0 }
      : await runTask('answer', [posed.problem, name as Exclude<AnalysisName, Raced>, posed.request], {
          ...options,
          gentle: true,
        });
  if ('reason' in ending)
    return {
      answer: ending.partial as Remarks | undefined,
      unfinished: { limit: ending.limit, reason: ending.reason },
    };
  const answer = ending.value as Remarks;
  const { limit, unfinished: reason = answer.reason ?? 'A limit was reached.' } = answer;
  return { answer, unfinished: limit && { limit, reason } };
}

/** The claim on a problem that `pose` gave, or did not get to. */
export async function claimOn<N extends AnalysisName>(
  asking: Asking<N>,
  posed: Posed<N> | Unfinished,
  options: JobOptions,
): Promise<ClaimOf<N>> {
  const { analysis, request } = asking;
  if ('reason' in posed) return { request, unfinished: posed, checkedBy: null, warnings: [] };
  const heard: string[] = [];
  const { answer, unfinished } = await work(asking, posed, {
    ...options,
    onProgress(progress) {
      heard.push(...(progress.warnings ?? []));
      options.onProgress?.(progress);
    },
  });
  const warnings = unique([...posed.warnings, ...heard, ...(answer?.warnings ?? [])]);
  const vacuous = analysis === 'verify' ? (answer as { vacuous?: true }).vacuous : posed.about.vacuous;
  // A table of robustness puts crashes and fairness of its own in the place of the text's.
  const start = posed.about.setting?.start;
  // The text was posed at its own values, which are only one member of a family.
  const { family, predicate, precondition } = (answer ?? {}) as Partial<Verification>;
  const asked = family && { predicate, precondition, parameters: family.others };
  return {
    request: posed.request,
    about: {
      ...posed.about,
      ...asked,
      vacuous,
      ...(analysis === 'robustness' && { setting: start ? { start } : undefined }),
    },
    answer: answer && warnings.length > 0 ? { ...answer, warnings } : answer,
    unfinished,
    checkedBy: answer?.checkedBy ?? null,
    warnings,
  } as ClaimOf<N>;
}

/** Rejects only with a Refusal. `onPosed` hears of the problem before the work on it begins. */
export async function ask<N extends AnalysisName>(
  asking: Asking<N>,
  given: JobOptions = {},
  onPosed?: (posed: Posed<N>) => void,
): Promise<ClaimOf<N>> {
  const options = { since: Date.now(), ...given };
  const posed = await pose(asking, options);
  if (!('reason' in posed)) onPosed?.(posed);
  return claimOn(asking, posed, options);
}
