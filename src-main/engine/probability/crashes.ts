/**
 * Crashes in a random run. Each takes an agent chosen uniformly, at a moment chosen uniformly from the run's beginning.
 * Between two crashes the run goes on as one of fewer agents, so no way of playing it needs to know of them.
 */
import { USUAL_CRASH_TIME, type Injection, type SimulationRequest } from '../../../src-shared/answers/probability.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import type { Random } from '../../../src-shared/basics/random.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted, grouped } from '../../../src-shared/basics/wording.ts';
import { leaderCount, sizeOf } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { lowered, loweredInput } from '../model/lowering.ts';
import { crashesOf } from '../model/tolerance.ts';
import type { Course } from './course.ts';
import { hypergeometric } from './samplers.ts';
import type { Layout } from './watch.ts';

/** Going on with fewer agents takes setting up, so more crashes than this come in so many groups. */
const MOST_WAVES = 100;

export interface Wave {
  /** After so many interactions. */
  readonly at: number;
  readonly count: number;
}

/** The request's input must be complete. */
export function injectionOf(
  protocol: Protocol,
  { input, inject, within }: Pick<SimulationRequest, 'input' | 'inject' | 'within'>,
): Injection | undefined {
  if (inject === undefined && !protocol.setting?.crashes) {
    if (within !== undefined) throw new Refusal('A time for the crashes is given, but there are none.');
    return undefined;
  }
  const agents = sizeOf(input) + leaderCount(protocol);
  const allowed = crashesOf(lowered(protocol), loweredInput(protocol, input));
  const count = inject ?? allowed;
  if (count > agents - 2)
    throw new Refusal(
      `Two agents must remain, so of ${counted(agents, 'agent')} at most ${grouped(agents - 2)} can crash.`,
    );
  return { count, within: within ?? USUAL_CRASH_TIME, allowed };
}

/** In the order in which they come. */
export function drawWaves({ count, within }: Injection, agents: number, random: Random): Wave[] {
  const waves = Math.min(count, MOST_WAVES);
  const moments = range(1, waves).map(() => Math.floor(random() * within * agents));
  return moments
    .sort((a, b) => a - b)
    .map((at, wave) => ({ at, count: Math.floor(count / waves) + Number(wave < count % waves) }));
}

/** Takes so many of the course's `agents` out of it. */
export function crash(course: Course, { places, states }: Layout, agents: number, count: number, random: Random): void {
  const { population } = course;
  let others = agents;
  let left = count;
  for (const place of population.occupied()) {
    if (place >= states || left === 0) break;
    const present = population.counts[place];
    const taken = hypergeometric(others, present, left, random);
    others -= present;
    left -= taken;
    if (taken === 0) continue;
    population.add(place, -taken);
    course.record?.({ pre: [places[place]], post: [] }, taken);
  }
  population.tidy();
  course.review();
}
