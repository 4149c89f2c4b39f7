/** Simulations of one input's proportions at growing sizes, beside the exact times of those small enough to solve. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Expectation, Simulation } from '../../../src-shared/answers/probability.ts';
import type { Scaling, ScalingPoint, ScalingRequest } from '../../../src-shared/answers/scaling.ts';
import {
  agentsOf,
  convergenceTimes,
  estimate,
  exactTime,
  finishedRuns,
} from '../../../src-shared/answers/statistics.ts';
import { maximum, sum } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { isDelayed } from '../../../src-shared/protocol/protocol.ts';
import { readValues } from '../../../src-shared/results/sweep.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { assumedInput, isAssumed } from '../model/inputs.ts';
import { lowered, loweredInput } from '../model/lowering.ts';
import { expectation } from './expectation.ts';
import type { Request } from './player.ts';
import { simulate } from './simulation.ts';

/** Exact values are tried for sizes up to this, each on a small budget. */
const MOST_EXACT = 300;
const EXACT_ALLOWANCE = { seconds: 3, bytes: 2 ** 29 };

function scalingPoint(simulation: Simulation, solved?: Expectation): ScalingPoint {
  const { runs, input, checksOnly } = simulation;
  const agents = agentsOf(simulation);
  const measured = convergenceTimes(runs, checksOnly);
  const exact = solved && exactTime(solved, measured);
  return {
    agents,
    input,
    until: measured.until,
    ...(measured.times.length > 0 && estimate(measured.times.map((time) => time / agents))),
    missing: finishedRuns(runs).length - measured.times.length,
    exact: exact ? exact / agents : undefined,
    ...(!checksOnly && { shares: sharesOf(finishedRuns(runs)), probability: solved?.probability }),
  };
}

function sharesOf(runs: Simulation['runs']): Record<string, number> {
  const ends = Map.groupBy(runs, ({ output }) => String(output ?? 'none'));
  return Object.fromEntries([...ends].map(([output, same]) => [output, same.length / runs.length]));
}

function exactPoint(input: Counts, solved: Expectation): ScalingPoint {
  const agents = sizeOf(input);
  const until = solved.until ? 'the condition holds' : solved.checksOnly ? 'silence' : 'the last consensus';
  const time = exactTime(solved, { until, times: [] });
  return {
    agents,
    input,
    // The exact time also ends where no consensus can come any more.
    until: until === 'the last consensus' ? 'the outcome is settled' : until,
    exact: time === null ? undefined : time / agents,
    probability: solved.checksOnly ? undefined : solved.probability,
  };
}

/** So many agents, as near to the input's proportions as can be. No symbol that it has goes missing. */
function inputOfSize(input: Counts, size: number): Counts {
  const due = Object.values(input).map((count) => (count * size) / sizeOf(input));
  const least = Math.max(2, due.filter((share) => share > 0).length);
  if (!(size >= least)) throw new Refusal(`The size ${size} is too small: this input needs ${least} agents at least.`);
  const counts = due.map((share) => share && Math.max(1, Math.floor(share)));
  while (sum(counts) !== size) {
    const way = Math.sign(size - sum(counts));
    const wants = due.map((share, at) => (share > 0 && counts[at] + way > 0 ? way * (share - counts[at]) : -Infinity));
    counts[wants.indexOf(maximum(wants, -Infinity))] += way;
  }
  return Object.fromEntries(Object.keys(input).map((symbol, at) => [symbol, counts[at]]));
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

export async function scale(
  problem: Problem,
  { sizes, exact, ...request }: Request & Pick<ScalingRequest, 'sizes' | 'exact'>,
  budget: Budget,
): Promise<Scaling> {
  const { protocol } = problem;
  if (request.inject !== undefined)
    throw new Refusal('A scaling has no crashes: one number of them would not suit all its sizes.');
  const scaled =
    sizes === undefined
      ? scaledInputs(assumedInput(protocol, request.input))
      : readValues(sizes).map((size) => inputOfSize(request.input, size));
  const inputs = scaled.filter((input) => isAssumed(lowered(protocol), loweredInput(protocol, input)));
  const points: ScalingPoint[] = [];
  const soFar = (): Scaling => ({ points: [...points], excluded: scaled.length - inputs.length || undefined });
  // A simulation puts its own partial answer in this place.
  const keepSoFar = (): void => void (budget.soFar = () => (points.length > 0 ? soFar() : undefined));
  let solving = !isDelayed(protocol.model);
  const sampledPoint = async (input: Counts): Promise<ScalingPoint> => {
    const simulation = await budget.scoped(() => simulate(problem, { ...request, input }, budget));
    keepSoFar();
    if (simulation.unfinished) throw new LimitReached(simulation.unfinished, simulation.limit);
    const solved: Expectation | undefined = solving
      ? await solvedIfSmall(problem, { ...request, input }, budget)
      : undefined;
    solving = solved !== undefined;
    return scalingPoint(simulation, solved);
  };
  const solvedPoint = async (input: Counts): Promise<ScalingPoint> =>
    exactPoint(input, await budget.scoped(() => expectation(problem, input, budget, request.until)));
  for (const input of inputs) {
    keepSoFar();
    points.push(await (exact ? solvedPoint : sampledPoint)(input));
    budget.keep();
    budget.report({ text: `Done with ${counted(sizeOf(input), 'agent')}`, soFar: soFar() });
  }
  return soFar();
}
