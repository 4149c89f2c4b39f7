/** The counterexamples of a verification, for a paper. */
import { checkHeadline, checkTitle, predicateHeadline } from '../answers/summary.ts';
import { startOf, type Beginning, type Failure, type Verification } from '../answers/verification.ts';
import { runsLatex, type ShownRun } from '../latex/runs.ts';
import type { Protocol } from '../protocol/protocol.ts';

/** Nothing if there is no counterexample. */
export function failuresLatex(protocol: Protocol, result: Verification): string | undefined {
  const runOf = (
    title: string,
    beginning: Beginning,
    { steps, loop, cycle, named }: Omit<Failure, 'expected'>,
  ): ShownRun => ({
    title,
    start: startOf(protocol, beginning),
    steps: [...steps, ...(loop ?? cycle ?? [])],
    loopFrom: (loop ?? cycle) && steps.length,
    cyclic: !loop,
    named,
  });
  const { counterexample, checks = [] } = result;
  const other = counterexample?.alternative;
  const runs = [
    counterexample && runOf(predicateHeadline(result) ?? 'Counterexample', counterexample, counterexample),
    other && runOf(`A run from the same start that cannot settle on ${other.expected}:`, counterexample, other),
    ...checks.map(
      (check) =>
        check.counterexample &&
        runOf(
          `Counterexample to ${checkTitle(check)}. ${checkHeadline(check, result)}`,
          check.counterexample,
          check.counterexample,
        ),
    ),
  ].filter((run) => run !== undefined);
  return runs.length > 0 ? runsLatex(runs) : undefined;
}
