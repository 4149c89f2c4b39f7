/** The failing runs of a result, each with what is known of it. */
import { assurances, checkAssurances, checkTitle } from '../../src-shared/answers/summary.ts';
import { startOf, type Beginning, type Failure } from '../../src-shared/answers/verification.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Trail } from '../state/session.svelte.ts';
import type { Shown } from '../state/verifier.svelte.ts';
import { printBeginning } from './beginnings.ts';
import { foldIdle } from './meetings.ts';

export interface FailingRun {
  /** The index of the check that it breaks. With none, it is about the predicate. */
  readonly check?: number;
  readonly trail: Trail;
  /** A second run, which rules out the other output. */
  readonly other?: Trail;
  readonly claims: readonly string[];
}

export function failingRuns(shown: Shown, protocol: Protocol): FailingRun[] {
  const { source, parameter, result } = shown;
  // Where a family fails, the run has the rules of other values.
  if (result.parameters) return [];
  const { counterexample, checks = [] } = result;
  const trailOf = (
    what: string,
    beginning: Beginning,
    { steps, loop, cycle, named }: Omit<Failure, 'expected'>,
  ): Trail => ({
    title: `${what}, ${printBeginning(beginning)}`,
    source,
    parameter,
    protocol,
    input: beginning.input,
    start: startOf(protocol, beginning),
    steps: [...steps, ...foldIdle(loop ?? cycle ?? [])],
    loopFrom: (loop ?? cycle) && steps.length,
    cyclic: !loop,
    named,
  });
  const runs = checks.flatMap((answer, check): FailingRun[] => {
    const found = answer.counterexample;
    if (!found) return [];
    const trail = trailOf(`Counterexample to ${checkTitle(answer)}`, found, found);
    return [{ check, trail, claims: checkAssurances(answer, result) }];
  });
  if (!counterexample) return runs;
  const { alternative } = counterexample;
  const other = alternative && trailOf('Counterexample', counterexample, alternative);
  return [
    { trail: trailOf('Counterexample', counterexample, counterexample), other, claims: assurances(result) },
    ...runs,
  ];
}
