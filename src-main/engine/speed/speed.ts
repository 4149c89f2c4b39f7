/** How fast a protocol is: a proved bound, and measured times beside it. Whatever ends the work, both are kept. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import { loosenessOf, type Speed, type SpeedOptions, type TimeBound } from '../../../src-shared/answers/speed.ts';
import { timeCertificate } from '../checkers/time/certificate.ts';
import type { TimeEvidence } from '../checkers/time/evidence.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { boundTime, requireTimed } from './bound.ts';
import { Stopwatch } from './growth.ts';

/** The small inputs come first, since they are sure to give something. They get this share of a time limit. */
const MEASURING_SHARE = 1 / 3;

export async function speedOf(problem: Problem, { sample, certificate }: SpeedOptions, budget: Budget): Promise<Speed> {
  const { protocol } = problem;
  requireTimed(protocol);
  const stopwatch = new Stopwatch(problem, budget);
  let bound: TimeBound | undefined;
  let evidence: TimeEvidence | undefined;
  const known = (reason = 'The search for one did not finish.'): Speed => {
    const { growth } = stopwatch;
    const loose = loosenessOf(bound?.bound ?? null, growth.timings);
    return { ...(bound ?? { bound: null, reason }), ...growth, ...(loose && { loose }) };
  };
  const keep = (found: TimeBound): void => {
    bound = found;
    budget.keep();
  };
  budget.soFar = known;
  try {
    await stopwatch.measureSmall((MEASURING_SHARE * budget.millisecondsLeft) / 1000);
    const onEvidence = certificate ? (accepted: TimeEvidence) => void (evidence = accepted) : undefined;
    keep(await boundTime(protocol, budget, { onBound: keep, onEvidence }));
    if (sample) await stopwatch.measureLarger();
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { ...known(error.message), limit: error.limit, unfinished: error.message, ...exhibits() };
  }
  return { ...known(), ...exhibits() };

  function exhibits(): Pick<Speed, 'exhibits'> {
    return evidence ? { exhibits: timeCertificate(protocol, bound!.bound ?? 'exponential', evidence) } : {};
  }
}
