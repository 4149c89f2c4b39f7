/** What the simulation panel runs and stores. An experiment holds its request, seed included. */
import {
  exactCheckWords,
  exactUntilWords,
  expectationWords,
  simulationWords,
} from '../../src-shared/answers/probability-words.ts';
import type { Expectation, Simulation, SimulationRequest } from '../../src-shared/answers/probability.ts';
import type { AttachmentContent } from '../../src-shared/api.ts';
import { counted, grouped, rounded } from '../../src-shared/basics/wording.ts';
import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';
import type { Ask } from '../state/job.svelte.ts';
import { scaledInputs, scalingPoint, type ScalingPoint } from './plots.ts';

/** What an answer takes from its attachment, and does not have in its data. */
export interface Kept {
  readonly source: string;
  readonly imported?: boolean;
}

export interface Experiment extends Kept {
  readonly request: SimulationRequest;
  readonly simulation?: Simulation;
  readonly scaling?: readonly ScalingPoint[];
  /** Why a scaling stopped short of its input. */
  readonly unfinished?: string;
}

export interface Solution extends Kept {
  readonly input: Counts;
  readonly expectation: Expectation;
}

/** The panel's fields, but for the input. An empty number field is null. */
export interface Form {
  runs: number;
  seed: number;
  sendProbability: number;
  interactions?: number | null;
  until: string;
}

/** Exact values are tried for sizes up to this, each on a small budget. */
const MOST_EXACT = 300;

export function solve(ask: Ask, source: string, input: Counts, until?: string): Promise<Expectation> {
  return until === undefined ? ask({ source }, 'expect', input) : ask({ source }, 'expectUntil', { input, until });
}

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
    if (simulation.unfinished) return { source, request, scaling: points, unfinished: simulation.unfinished };
    const expectation: Expectation | undefined =
      exact && sizeOf(input) <= MOST_EXACT ? await exactly(input) : undefined;
    exact = expectation !== undefined;
    points.push(scalingPoint(simulation, expectation));
    onPoint([...points]);
  }
  return { source, request, scaling: points };
}

const untilWords = (condition?: string): string => (condition === undefined ? '' : `, until ${condition}`);

function scalingWords(points: readonly ScalingPoint[] = []): string {
  const last = points.findLast(({ mean }) => mean !== undefined);
  const time = last && ` Parallel time until ${last.until}: ${rounded(last.mean!)} at ${grouped(last.agents)} agents.`;
  return `${counted(points.length, 'size')}.${time ?? ''}`;
}

export function experimentAttachment({ source, ...data }: Experiment): AttachmentContent {
  const { request, simulation, scaling } = data;
  const failed = simulation?.checks?.filter(({ incorrect }) => incorrect > 0) ?? [];
  return {
    kind: 'simulation',
    name: `${scaling ? 'Scaling to ' : ''}${printInput(request.input)}, ${request.runs}×, seed ${request.seed}${untilWords(request.until)}`,
    summary: [
      ...failed.map(({ name, incorrect }) => `${counted(incorrect, 'run')} failed ${name}.`),
      ...(simulation ? simulationWords(simulation) : [scalingWords(scaling)]),
    ].join(' '),
    source,
    data: JSON.stringify(data),
  };
}

export function solutionAttachment({ source, ...data }: Solution): AttachmentContent {
  const { input, expectation } = data;
  const { checks = [], until } = expectation;
  return {
    kind: 'expectation',
    name: printInput(input) + untilWords(until?.condition),
    summary: [
      ...(until ? [`The condition ${exactUntilWords(until, sizeOf(input), 4)}.`] : []),
      ...checks.map((check) => `${check.name} ${exactCheckWords(check, sizeOf(input), 4)}.`),
      ...expectationWords(expectation, sizeOf(input)),
    ].join(' '),
    source,
    data: JSON.stringify(data),
  };
}

export function reopened<T extends Kept>({ source, data, imported }: AttachmentContent): T {
  return { ...(JSON.parse(data) as T), source, imported };
}
