/** The stage prover, joined to the searches that try its obstacles as real inputs. */
import { STAGE_CHECKER } from '../../../src-shared/answers/checked.ts';
import type { Answer, CheckOutcome } from '../../../src-shared/answers/verification.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { literalNet } from '../model/net.ts';
import type { Judges } from '../stages/factors.ts';
import { proveCondition, proveOutputs } from '../stages/prover.ts';
import { tryCandidate, tryViolation } from './candidates.ts';
import { searchSizes } from './sizes.ts';

const GLANCE = { sizes: { first: 2, last: 7, stride: 1 }, allowance: { seconds: 0.5, bytes: 2 ** 25 } };

const FACTOR_JUDGES: Judges = {
  glance: (factor, budget) => budget.attempt(GLANCE.allowance, (part) => searchSizes(factor, GLANCE.sizes, part)),
  prove: proveByStages,
};

/** The prover calls nothing correct that the checker has not accepted. */
async function signed<A extends CheckOutcome>(proving: Promise<A>): Promise<A> {
  const answer = await proving;
  return answer.verdict === 'correct' ? { checkedBy: STAGE_CHECKER, ...answer } : answer;
}

/** It ignores the protocol's checks. With no predicate, the question is whether every input has an output. */
export function proveByStages(protocol: Protocol, budget: Budget): Promise<Answer> {
  const net = literalNet(protocol);
  return signed(
    proveOutputs(protocol, net, budget, (candidate) => tryCandidate(protocol, net, candidate, budget), FACTOR_JUDGES),
  );
}

/** The check need not be one of the protocol's own. */
export function proveCheck(protocol: Protocol, check: Check, budget: Budget): Promise<CheckOutcome> {
  const net = literalNet(protocol);
  return signed(
    proveCondition(protocol, check, net, budget, (candidate) => tryViolation(protocol, check, net, candidate, budget)),
  );
}
