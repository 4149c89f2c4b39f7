/** Decides a claim about all inputs again, and has its evidence checked however long that takes. */
import type { Exhibit } from '../../../src-shared/answers/checked.ts';
import type { CheckOutcome } from '../../../src-shared/answers/verification.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { CountingEvidence } from '../checkers/counting/evidence.ts';
import type { Budget } from '../model/budget.ts';
import { decideCheck } from './checks.ts';
import { Convergence } from './decision.ts';

export type Certified = Pick<CheckOutcome, 'verdict' | 'reason' | 'checkedBy'> & { readonly exhibits: Exhibit[] };

export async function certifySets(protocol: Protocol, check: Check | undefined, budget: Budget): Promise<Certified> {
  const exhibits: Exhibit[] = [];
  const question = { scope: 'all-inputs' } as const;
  const onEvidence = (evidence: CountingEvidence): void =>
    void exhibits.push({ name: 'counting-sets.json', text: `${JSON.stringify(evidence)}\n` });
  const { verdict, reason, checkedBy } = check
    ? await decideCheck(protocol, check, question, budget, { onEvidence })
    : await new Convergence(protocol, budget).verify(question, { onEvidence });
  return { verdict, reason, checkedBy, exhibits };
}
