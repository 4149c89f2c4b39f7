/**
 * The checker that every stage proof passes before anyone sees "correct". It works from the names in the protocol
 * as the user gave it, and shares with the prover nothing but the binding to Z3, so that a fault in the net, in a
 * search or in an encoding cannot vouch for itself. Most claims are plain arithmetic; only those about what can be
 * reached go to the solver.
 */
import type { Proof } from '../../../../src-shared/answers/proof.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../../model/budget.ts';
import { solve, SolverGaveUp } from '../../smt/solver.ts';
import { claimsOf } from './claims.ts';
import type { Claim } from './script.ts';

const FIRST_SLICE = 3000;

export interface CheckOptions {
  readonly check?: Check;
  /** Which of Z3's two arithmetic cores to try first. They take turns, so this only affects the time. */
  readonly legacyArithmetic?: boolean;
}

/** The first claim of the proof that is false. With none, the proof is right. */
export async function falseClaim(
  protocol: Protocol,
  proof: Proof,
  budget: Budget,
  { check, legacyArithmetic = false }: CheckOptions = {},
): Promise<Pick<Claim, 'name' | 'statement'> | undefined> {
  const { claims } = claimsOf(protocol, proof, check);
  const miscalculated = claims.find(({ computed }) => computed === false);
  if (miscalculated) return miscalculated;
  for (const claim of claims.filter(({ computed }) => computed === undefined)) {
    const contrary = claim.script();
    for (let milliseconds = FIRST_SLICE; ; milliseconds *= 1.5, legacyArithmetic = !legacyArithmetic) {
      try {
        if (await solve(contrary, budget, { milliseconds, legacyArithmetic })) return claim;
        break;
      } catch (error) {
        if (!(error instanceof SolverGaveUp)) throw error;
      }
    }
  }
  return undefined;
}
