/** Expected against actual output, and the verdicts of the checks, on a grid of inputs over one or two symbols, the others being absent. */
import type { InputMap } from '../../../src-shared/answers/analyses.ts';
import type { Verdict } from '../../../src-shared/answers/verification.ts';
import { range, sum } from '../../../src-shared/basics/collections.ts';
import { type Counts } from '../../../src-shared/protocol/configuration.ts';
import { isObservation, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { checkExaminers } from '../explicit/examiners.ts';
import { Convergence } from '../counting/decision.ts';
import { expectedOutput, isAssumed } from '../model/inputs.ts';
import { deciderFor } from './inputs.ts';
import { initialMarking, reachableNet } from '../model/net.ts';

type Actual = InputMap['cells'][number]['actual'];
const EFFORT = 50_000;

/** Cells that the budget does not reach stay unknown. */
export async function mapInputs(
  protocol: Protocol,
  symbols: readonly string[],
  most: number,
  budget: Budget,
): Promise<InputMap> {
  const net = reachableNet(protocol);
  const grid = range(0, most).flatMap((x) => (symbols.length > 1 ? range(0, most).map((y) => [x, y]) : [[x]]));
  const inputOf = (counts: readonly number[]): Counts =>
    Object.fromEntries(symbols.map((symbol, at) => [symbol, counts[at]]));
  const matters = (counts: readonly number[]): boolean => isAssumed(protocol, inputOf(counts));
  const found = new Map<readonly number[], Actual>();
  const judged = new Map(grid.map((counts) => [counts, [] as Verdict[]]));
  const checks = protocol.checks ?? [];
  const examiners = checks.map((check) => checkExaminers(deciderFor, protocol, check));
  try {
    const convergence = isObservation(net.model) ? new Convergence(protocol, budget) : undefined;
    for (const [agents, cells] of [...Map.groupBy(grid.filter(matters), sum)].sort(([a], [b]) => a - b)) {
      budget.status = () => `Mapping inputs of ${agents} agents`;
      await budget.scoped(async () => {
        const decider = deciderFor(net, agents, budget, EFFORT);
        for (const counts of cells) {
          const start = initialMarking(net, inputOf(counts));
          let actual: Actual = convergence?.outputOf(inputOf(counts)) ?? 'none';
          for (const output of convergence ? [] : ([0, 1] as const)) {
            if (typeof actual === 'number') break;
            const { kind } = await decider.decide(start, output, false);
            if (kind !== 'fails') actual = kind === 'open' ? 'unknown' : output;
          }
          found.set(counts, actual);
        }
      });
      for (const examinerFor of examiners) {
        await budget.scoped(async () => {
          const examiner = examinerFor(agents, budget, EFFORT);
          for (const counts of cells) judged.get(counts)!.push(await examiner.verdictOn(inputOf(counts)));
        });
      }
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
  }
  return {
    symbols,
    cells: grid.map((counts) =>
      matters(counts)
        ? {
            counts,
            expected: expectedOutput(protocol, inputOf(counts)),
            actual: found.get(counts) ?? 'unknown',
            ...(checks.length > 0 && { checks: checks.map((_, at) => judged.get(counts)![at] ?? 'unknown') }),
          }
        : { counts, actual: 'excluded' },
    ),
  };
}
