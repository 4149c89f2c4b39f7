/**
 * Verifies a text for every value of some parameters. One worker looks for a proof, and beside it the instances are
 * verified one by one, the smallest first. Each way is sound alone, so the first to settle the matter ends the other.
 */
import { setTimeout as delay } from 'node:timers/promises';
import { DEFAULT_SECONDS } from '../../src-shared/analyses/options.ts';
import type { ClaimOf } from '../../src-shared/analyses/table.ts';
import { jointlyChecked, type Checked } from '../../src-shared/answers/checked.ts';
import { printValues, type FamilyFindings, type ParameterValues } from '../../src-shared/answers/family.ts';
import type { Answer, Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { OpenFamily } from '../engine/families/opening.ts';
import type { Batch } from '../engine/families/values.ts';
import type { Source } from './posing.ts';
import { DEFAULT_MEGABYTES, runTask, type Ending, type JobOptions } from './runner.ts';

/** In milliseconds: how long the prover has the machine to itself, and how long instances go on once it has given up. */
const HEAD_START = 2500;
const PATIENCE = 20_000;
/** What one instance gets at least. It is a quarter of the time that is left, if that is more. */
const INSTANCE_SECONDS = 10;

type VerifyInstance = (source: Source, options: JobOptions) => Promise<ClaimOf<'verify'>>;

/** The text with some parameters set, and the others as they were given. */
function instanceOf(
  { source, overrides }: Source,
  fixed: Readonly<Record<string, string>>,
  values: ParameterValues,
): Source {
  return { source, overrides: { ...overrides, parameters: printValues({ ...fixed, ...values }) } };
}

/** An instance that is no valid text is the user's to mend, unless it is merely too large. */
function invalidAt(values: ParameterValues, refusal: Refusal): Refusal | undefined {
  if (refusal.diagnostics.some(({ code }) => code === 'limit')) return undefined;
  return new Refusal(`The text is not valid at ${printValues(values)}. ${refusal.message}`);
}

class Instances {
  readonly proved: ParameterValues[] = [];
  readonly undecided: ParameterValues[] = [];
  readonly answers: Pick<Answer, 'method' | 'vacuous' | keyof Checked>[] = [];
  failure?: { readonly values: ParameterValues; readonly answer: Verification };
  /** Every value that the condition allows has had its turn. */
  exhausted = false;

  async run(source: Source, { text }: OpenFamily, verify: VerifyInstance, options: JobOptions): Promise<void> {
    const { since = Date.now(), seconds = DEFAULT_SECONDS, signal } = options;
    for (let least: number | undefined = 0; least !== undefined;) {
      const batch: Ending<Batch> = await runTask('familyValues', [text, least], options);
      if ('reason' in batch) return;
      for (const numbers of batch.value.values) {
        const values = Object.fromEntries(text.names.map((name, at) => [name, numbers[at]]));
        const left = seconds - (Date.now() - since) / 1000;
        const share = Math.max(INSTANCE_SECONDS, left / 4);
        const turn: JobOptions = {
          ...options,
          ...(share < left && { since: Date.now(), seconds: share }),
          onProgress: ({ text: doing }) => options.onProgress?.({ text: `${printValues(values)}: ${doing}` }),
        };
        let claim;
        try {
          claim = await verify(instanceOf(source, text.fixed, values), turn);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          const invalid = invalidAt(values, error);
          if (invalid) throw invalid;
          return;
        }
        const { answer } = claim;
        if (answer?.verdict === 'incorrect') return void (this.failure = { values, answer });
        if (answer?.verdict === 'correct') {
          this.proved.push(values);
          this.answers.push({ method: answer.method, vacuous: answer.vacuous, checkedBy: answer.checkedBy });
        } else if (signal?.aborted || Date.now() >= since + 1000 * seconds) return;
        else this.undecided.push(values);
      }
      least = batch.value.next;
    }
    this.exhausted = true;
  }
}

export async function verifyFamily(
  source: Source,
  every: string,
  verify: VerifyInstance,
  options: JobOptions,
): Promise<Verification> {
  const began = Date.now();
  const question = { scope: 'all-parameters', every } as const;
  const opened = await runTask('openFamily', [source, every], options);
  const cost = (bytes = 0): Verification['cost'] => ({ milliseconds: Date.now() - began, bytes });
  if ('reason' in opened)
    return {
      verdict: 'unknown',
      ...question,
      method: 'family',
      reason: opened.reason,
      limit: opened.limit,
      cost: cost(),
    };
  const family = opened.value;
  const settled = new AbortController();
  const proverEnded = new AbortController();
  const signal = AbortSignal.any([settled.signal, ...(options.signal ? [options.signal] : [])]);
  let patience: NodeJS.Timeout | undefined;
  const proving = runTask('proveFamily', [family.text], { ...options, signal, share: 0.5 }).then((ending) => {
    if ('value' in ending && ending.value.proof) settled.abort();
    else if (options.seconds === undefined && !settled.signal.aborted)
      patience = setTimeout(() => settled.abort(), PATIENCE);
    proverEnded.abort();
    return ending;
  });
  const instances = new Instances();
  const trying = (async () => {
    const headStart = Math.min(HEAD_START, (1000 * (options.seconds ?? Infinity)) / 4);
    await delay(headStart, undefined, { signal: AbortSignal.any([signal, proverEnded.signal]) }).catch(() => undefined);
    const megabytes = (options.megabytes ?? DEFAULT_MEGABYTES) / 2;
    await instances.run(source, family, verify, { ...options, signal, megabytes });
    if (instances.failure ?? (instances.exhausted && instances.undecided.length === 0)) settled.abort();
  })();
  const [ending] = await Promise.all([proving, trying]).finally(() => {
    settled.abort();
    clearTimeout(patience);
  });

  const { proved, undecided, failure, answers } = instances;
  const findings: FamilyFindings = { names: family.text.names, others: family.others, proved, undecided };
  if (failure) {
    const least = undecided.length === 0;
    return {
      ...failure.answer,
      ...question,
      parameters: failure.values,
      family: { ...findings, least },
      cost: cost(ending.bytes),
    };
  }
  const attempt = 'value' in ending ? ending.value : undefined;
  const conclude = (answer: Answer, more?: Partial<FamilyFindings>): Verification => {
    const { verdict, method, reason, checkedBy = null } = answer;
    const { predicate, precondition } = family;
    const checks = family.checks.map((check) => ({ ...check, verdict, method, reason, checkedBy }));
    return {
      ...answer,
      ...question,
      checkedBy,
      predicate,
      precondition,
      ...(checks.length > 0 && { checks, predicateVerdict: predicate === undefined ? undefined : verdict }),
      ...(attempt?.warnings?.length && { warnings: attempt.warnings }),
      family: { ...findings, ...more },
      cost: cost(ending.bytes),
    };
  };
  if (attempt?.proof) {
    const { proof, checkedBy, vacuous } = attempt;
    return conclude({ verdict: 'correct', method: 'family', checkedBy, vacuous }, { proof, proved: [], undecided: [] });
  }
  if (instances.exhausted && undecided.length === 0) {
    const vacuous = answers.every((each) => each.vacuous) || undefined;
    return conclude({
      verdict: 'correct',
      method: answers.at(-1)?.method ?? 'family',
      vacuous,
      ...(answers.length > 0 && jointlyChecked(answers)),
    });
  }
  const unknown = { verdict: 'unknown', method: 'family' } as const;
  if ('reason' in ending) return conclude({ ...unknown, reason: ending.reason, limit: ending.limit });
  // Instances have no end of their own, so only a stop of the user's leaves their search unfinished.
  return conclude({ ...unknown, reason: attempt?.reason, limit: options.signal?.aborted ? 'stopped' : undefined });
}
