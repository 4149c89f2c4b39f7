/** What the simulation panel runs. An experiment holds its request, seed included, so it replays identically. */
import type { Expectation, Simulation, SimulationRequest } from '../../src-shared/answers/probability.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Ask } from '../state/job.svelte.ts';
import { scaledInputs, scalingPoint, type ScalingPoint } from './plots.ts';

export interface Experiment {
  readonly source: string;
  readonly request: SimulationRequest;
  readonly simulation?: Simulation;
  readonly scaling?: readonly ScalingPoint[];
}

/** Exact values are tried for sizes up to this, each on a small budget. */
const MOST_EXACT = 300;

export async function scale(
  ask: Ask,
  exactly: (input: Counts) => Promise<Expectation | undefined>,
  source: string,
  request: SimulationRequest,
  onPoint: (points: ScalingPoint[]) => void,
): Promise<Experiment> {
  const points: ScalingPoint[] = [];
  let exact = request.sendProbability === undefined;
  for (const input of scaledInputs(request.input)) {
    const simulation = await ask({ source }, 'simulate', { ...request, input });
    if (simulation.unfinished) break;
    const expectation: Expectation | undefined =
      exact && scalingPoint(simulation).agents <= MOST_EXACT ? await exactly(input) : undefined;
    exact = expectation !== undefined;
    points.push(scalingPoint(simulation, expectation));
    onPoint([...points]);
  }
  return { source, request, scaling: points };
}
