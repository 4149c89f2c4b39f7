/** The search for a counterexample, size by size, so that the first one found has the fewest agents. */
import type { Answer, CheckOutcome, Method, Unrefuted } from '../../../src-shared/answers/verification.ts';
import type { Limit } from '../../../src-shared/basics/limits.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import { printInput } from '../../../src-shared/protocol/notation.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { assumedInputs, surelyNoneFrom } from '../model/inputs.ts';
import { nextSize } from '../smt/inputs.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { checkExaminers, predicateExaminers, type Examiner, type Examiners } from '../explicit/examiners.ts';
import { deciderFor } from './inputs.ts';

/** Every `stride`th size from `first` to `last`, or without end. Two workers share a search by taking alternate sizes. */
export interface Sizes {
  readonly first: number;
  readonly last?: number;
  readonly stride: number;
}

/** An input with an unbounded pool gets this many configurations, so that one hard input cannot hide the rest. */
const EFFORT = 400_000;
/** After this many sizes without an input, the solver is asked where the next one is. */
const LONGEST_GAP = 200;

/**
 * In the answer, `checkedUpTo` and `smallest` speak of the given sizes only. With a last size, the search ends at
 * the first size that it cannot decide, since no failure past it would be known to be the smallest.
 */
export async function bySize<A extends CheckOutcome>(
  protocol: Protocol,
  examiners: Examiners<A>,
  { first, last = Infinity, stride }: Sizes,
  budget: Budget,
): Promise<A | Unrefuted> {
  let checkedUpTo = first - 1;
  let configurations = 0;
  let inputs = 0;
  let method: Method = 'exhaustive';
  let open: string | undefined;
  let limit: Limit | undefined;
  const searchSize = async (agents: number): Promise<A | undefined> => {
    const smallest = open === undefined;
    let examiner: Examiner<A> | undefined;
    budget.status = () =>
      `Searching ${counted(agents, 'agent')}: ${counted(examiner?.configurations ?? 0, 'configuration')}`;
    const again = (input: Counts): Promise<A> => budget.scoped(() => examiners(agents, budget).judge(input));
    for (const input of assumedInputs(protocol, agents, budget)) {
      inputs++;
      let answer = await (examiner ??= examiners(agents, budget, EFFORT)).judge(input);
      if (answer.verdict === 'unknown' && last < Infinity && !open) answer = await again(input);
      if (answer.counterexample) return { ...answer, counterexample: { ...answer.counterexample, smallest } };
      if (answer.verdict === 'unknown') open ??= `The input ${printInput(input)} is undecided. ${answer.reason}`;
      else if (answer.method !== 'exhaustive') method = answer.method;
    }
    configurations += examiner?.configurations ?? 0;
    return undefined;
  };
  try {
    for (let agents = first, gap = 0; agents <= last && !(open && last < Infinity);) {
      const before = inputs;
      const failed = await budget.scoped(() => searchSize(agents));
      if (failed) return { ...failed, checkedUpTo };
      gap = inputs > before ? 0 : gap + 1;
      let next = agents + stride;
      if (gap > 0 && surelyNoneFrom(protocol, next)) next = Infinity;
      else if (gap >= LONGEST_GAP && last - agents > LONGEST_GAP) {
        const found = (await nextSize(protocol, next, budget)) ?? Infinity;
        [next, gap] = [agents + stride * Math.ceil((found - agents) / stride), 0];
      }
      if (next === Infinity) break;
      if (!open) checkedUpTo = Math.min(next - 1, last);
      if (!open && (agents < 1000 || agents % 100 < stride || next > agents + stride)) budget.established(checkedUpTo);
      agents = next;
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    if (!open || error.limit === 'stopped') limit = error.limit;
    open ??= error.message;
  }
  if (open) return { verdict: 'unknown', method, reason: open, ...(limit && { limit }), checkedUpTo };
  return {
    verdict: 'correct',
    method,
    ...(last < Infinity ? { checkedUpTo: last } : { inputsSearched: inputs }),
    configurations,
    ...(inputs === 0 && { vacuous: true }),
  };
}

export function searchSizes(protocol: Protocol, sizes: Sizes, budget: Budget): Promise<Answer> {
  return bySize(protocol, predicateExaminers(deciderFor, protocol), sizes, budget);
}

export function searchCheck(protocol: Protocol, check: Check, sizes: Sizes, budget: Budget): Promise<CheckOutcome> {
  return bySize(protocol, checkExaminers(deciderFor, protocol, check), sizes, budget);
}
