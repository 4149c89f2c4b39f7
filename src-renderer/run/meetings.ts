/** A loop under weak fairness, in which agents have numbers and every ordered pair must meet. */
import type { LoopStep } from '../../src-shared/answers/verification.ts';
import type { Pair, TrailStep } from '../state/session.svelte.ts';

/** In a longer loop, meetings that change nothing are folded. There is one for nearly every ordered pair. */
const MOST_UNFOLDED = 30;

export function foldIdle(loop: readonly LoopStep[]): readonly TrailStep[] {
  if (loop.length <= MOST_UNFOLDED) return loop;
  const steps: (LoopStep & { further: Pair[] })[] = [];
  for (const step of loop) {
    const last = steps.at(-1);
    if (step.idle && last?.idle) last.further.push(step.agents!);
    else steps.push({ ...step, further: [] });
  }
  return steps;
}

export const pairsOf = ({ agents, further = [] }: TrailStep): Pair[] => (agents ? [agents, ...further] : []);

export const pairKey = (pair: Pair): string => pair.join();

/** The state of each agent after these steps of the loop, and the ordered pairs that have met in them. */
export function afterMeetings(
  named: readonly string[],
  steps: readonly TrailStep[],
): { states: string[]; met: Set<string> } {
  const states = [...named];
  for (const { agents, post, idle } of steps) if (!idle) agents?.forEach((agent, at) => (states[agent - 1] = post[at]));
  return { states, met: new Set(steps.flatMap(pairsOf).map(pairKey)) };
}
