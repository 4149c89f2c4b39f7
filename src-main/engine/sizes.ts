/** The search for a counterexample, size by size, so that the first one found has the fewest agents. */
import type { Answer, Method } from '../../src-shared/answers/verification.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from './budget.ts';
import { assumedInputs, deciderFor, judge } from './inputs.ts';
import { reachableNet } from './net.ts';

/** Every `stride`th size from `first` to `last`. Two workers share a search by taking alternate sizes. */
export interface Sizes {
  readonly first: number;
  readonly last: number;
  readonly stride: number;
}

/** An input with an unbounded pool gets this many configurations, so that one hard input cannot hide the rest. */
const EFFORT = 400_000;

/** In the answer, `checkedUpTo` and `smallest` speak of the given sizes only. */
export async function searchSizes(protocol: Protocol, sizes: Sizes, budget: Budget): Promise<Answer> {
  const net = reachableNet(protocol);
  let checkedUpTo = sizes.first - 1;
  let configurations = 0;
  let inputs = 0;
  let method: Method = 'exhaustive';
  let open: string | undefined;
  try {
    for (let agents = sizes.first; agents <= sizes.last; agents += sizes.stride) {
      const failed = await budget.scoped(async () => {
        const decider = deciderFor(net, agents, budget, EFFORT);
        budget.status = () =>
          `Searching ${counted(agents, 'agent')}: ${counted(decider.configurations, 'configuration')}`;
        for (const input of assumedInputs(protocol, agents, budget)) {
          inputs++;
          const answer = await judge(protocol, net, decider, input);
          if (answer.counterexample)
            return { ...answer, counterexample: { ...answer.counterexample, smallest: !open } };
          if (answer.verdict === 'unknown') open ??= `The input ${printInput(input)} is undecided. ${answer.reason}`;
          else if (answer.method !== 'exhaustive') method = answer.method;
        }
        configurations += decider.configurations;
        return undefined;
      });
      if (failed) return { ...failed, checkedUpTo };
      if (open) continue;
      checkedUpTo = Math.min(agents + sizes.stride - 1, sizes.last);
      if (agents < 1000 || agents % 100 < sizes.stride) budget.established(checkedUpTo);
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    open ??= error.message;
  }
  if (open) return { verdict: 'unknown', method, reason: open, checkedUpTo };
  return {
    verdict: 'correct',
    method,
    checkedUpTo: sizes.last,
    configurations,
    ...(inputs === 0 && { vacuous: true }),
  };
}
