/** Simulations of one input's proportions at growing sizes, beside the exact times of those small enough to solve. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Expectation, Simulation } from '../../../src-shared/answers/probability.ts';
import type { Scaling, ScalingPoint } from '../../../src-shared/answers/scaling.ts';
import { convergenceTimes, estimate, exactTime, finishedRuns } from '../../../src-shared/answers/statistics.ts';
import { sum } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { isDelayed } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { assumedInput, isAssumed } from '../model/inputs.ts';
import { expectation } from './expectation.ts';
import type { Request } from './player.ts';
import { simulate } from './simulation.ts';

/** Exact values are tried for sizes up to this, each on a small budget. */
const MOST_EXACT = 300;
const EXACT_ALLOWANCE = { seconds: 3, bytes: 2 ** 29 };

function scalingPoint({ runs, input, checksOnly }: Simulation, solved?: Expectation): ScalingPoint {
  const agents = sizeOf(input);
  const measured = convergenceTimes(runs, checksOnly);
  const exact = solved && exactTime(solved, measured);
  return {
    agents,
    until: measured.until,
    ...(measured.times.length > 0 && estimate(measured.times.map((time) => time / agents))),
    missing: finishedRuns(runs).length - measured.times.length,
    exact: exact ? exact / agents : undefined,
  };
}

/** The input's proportions at sizes that double, up to the input itself. No symbol that it has goes missing. */
function scaledInputs(input: Counts): Counts[] {
  const counts = Object.entries(input);
  const scaled = new Map<number, Counts>();
  const total = sizeOf(input);
  for (let size = total, ratio = Math.max(2, (total / 4) ** (1 / 12)); size >= 3.5; size /= ratio) {
    const entries = counts.map(
      ([symbol, count]) => [symbol, count && Math.max(1, Math.round((count * size) / total))] as const,
    );
    scaled.set(sum(entries.map(([, count]) => count)), Object.fromEntries(entries));
  }
  return [...scaled.values()].filter((each) => sizeOf(each) >= 2).reverse();
}

/** An exact value is only an addition, so an input that cannot be solved goes without. */
async function solvedIfSmall(
  problem: Problem,
  { input, until }: Request,
  budget: Budget,
): Promise<Expectation | undefined> {
  if (sizeOf(input) > MOST_EXACT) return undefined;
  try {
    return await budget.attempt(EXACT_ALLOWANCE, (part) => expectation(problem, input, part, until));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export async function scale(problem: Problem, request: Request, budget: Budget): Promise<Scaling> {
  const { protocol } = problem;
  const scaled = scaledInputs(assumedInput(protocol, request.input));
  const inputs = scaled.filter((input) => isAssumed(protocol, input));
  const points: ScalingPoint[] = [];
  const soFar = (): Scaling => ({ points: [...points], excluded: scaled.length - inputs.length || undefined });
  let solving = !isDelayed(protocol.model);
  for (const input of inputs) {
    const simulation = await budget.scoped(() => simulate(problem, { ...request, input }, budget));
    budget.soFar = () => (points.length > 0 ? soFar() : undefined);
    if (simulation.unfinished) throw new LimitReached(simulation.unfinished, simulation.limit);
    const solved: Expectation | undefined = solving
      ? await solvedIfSmall(problem, { ...request, input }, budget)
      : undefined;
    solving = solved !== undefined;
    points.push(scalingPoint(simulation, solved));
    budget.keep();
    budget.report({ text: `Done with ${counted(sizeOf(input), 'agent')}`, soFar: soFar() });
  }
  return soFar();
}
