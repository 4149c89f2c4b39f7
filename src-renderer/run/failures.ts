/** The failing runs of a result, each with what is known of it. */
import { assurances, checkAssurances, checkTitle } from '../../src-shared/answers/summary.ts';
import type { Failure } from '../../src-shared/answers/verification.ts';
import { initialConfiguration, type Counts } from '../../src-shared/protocol/configuration.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Trail } from '../state/session.svelte.ts';
import type { Shown } from '../state/verifier.svelte.ts';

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
  const { counterexample, checks = [] } = result;
  const trailOf = (what: string, input: Counts, { steps, loop }: Pick<Failure, 'steps' | 'loop'>): Trail => ({
    title: `${what}, ${printInput(input)}`,
    source,
    parameter,
    protocol,
    input,
    start: initialConfiguration(protocol, input),
    steps: [...steps, ...(loop ?? [])],
    loopFrom: loop && steps.length,
  });
  const runs = checks.flatMap((answer, check): FailingRun[] => {
    const found = answer.counterexample;
    if (!found) return [];
    const trail = trailOf(`Counterexample to ${checkTitle(answer)}`, found.input, found);
    return [{ check, trail, claims: checkAssurances(answer, result) }];
  });
  if (!counterexample) return runs;
  const { input, alternative } = counterexample;
  const other = alternative && trailOf('Counterexample', input, alternative);
  return [{ trail: trailOf('Counterexample', input, counterexample), other, claims: assurances(result) }, ...runs];
}
