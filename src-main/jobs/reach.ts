/** Answers whether one set can reach another, by the strongest method that the protocol and the sets allow. */
import type { Reach } from '../../src-shared/answers/analyses.ts';
import type { CheckOutcome } from '../../src-shared/answers/verification.ts';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { SetExpression } from '../../src-shared/language/evaluation/set-expression.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { sizeOf, tally } from '../../src-shared/protocol/configuration.ts';
import { isDelayed, isObservation, type Protocol } from '../../src-shared/protocol/protocol.ts';
import { surelyNoneFrom } from '../engine/model/inputs.ts';
import { avoiding, startingFrom, usesClosure } from '../engine/model/sets.ts';
import { race } from './race.ts';
import { runTask, type JobOptions, type Ending } from './runner.ts';
import { verify } from './verification.ts';

/** How long a search that can only find a run, and never rule one out, goes on unless a time is given. */
const ENDLESS_SECONDS = 15;

function reachOf({ verdict, method, counterexample, reason, checkedUpTo, vacuous }: CheckOutcome): Reach {
  if (verdict === 'unknown') return { verdict, method, reason: reason!, checkedUpTo };
  if (!counterexample) return { reachable: false, method, ...(vacuous && { vacuous }) };
  const { input, end, steps, smallest } = counterexample;
  const pool = sizeOf(end.pool) > 0 && { pool: end.pool };
  return { reachable: true, from: tally(Object.entries(input)), to: end.agents, ...pool, steps, method, smallest };
}

export async function reach(
  protocol: Protocol,
  from: SetExpression,
  to: SetExpression,
  given: JobOptions = {},
): Promise<Reach> {
  const options = { since: Date.now(), ...given };
  const { model } = classify(protocol);
  if (isObservation(model)) {
    const outcome = await runTask('reach', [protocol, from, to], options);
    if ('reason' in outcome) return { verdict: 'unknown', method: 'counting-sets', reason: outcome.reason };
    if (outcome.value.reachable !== undefined) return outcome.value;
  }
  const starts = startingFrom(protocol, from);
  if (starts.inputs.length === 0) return { reachable: false, method: 'exhaustive', vacuous: true };
  if (!usesClosure(from) && !usesClosure(to))
    return reachOf((await verify({ ...starts, checks: [avoiding(to)] }, { scope: 'all-inputs' }, options)).checks![0]);
  if (isDelayed(model) && model !== 'DO') {
    throw new Refusal(
      `In ${model} the pool is part of a configuration, so pre*, post*, stable and converging are no sets of populations. ` +
        'Use conditions on the counts of states, initial, only and consensus.',
    );
  }
  const seconds = options.seconds ?? (surelyNoneFrom(starts, LIMITS.agents) ? undefined : ENDLESS_SECONDS);
  const sizes = { first: 2, last: Infinity, stride: 1 };
  const run = (job: JobOptions): Promise<Ending<CheckOutcome>> =>
    runTask('searchSets', [protocol, from, to, sizes], job);
  const lane = { method: 'exhaustive', delay: 0, share: 1, firstSize: 2, run } as const;
  return reachOf((await race({ lanes: [lane] }, { ...options, seconds }, true)).answer);
}
