/** How long a checker may take before a claim stands without it. */
import type { Checked } from '../../../src-shared/answers/checked.ts';
import type { Budget } from '../model/budget.ts';

/** Checking may take this many times as long as finding did. */
const TIMES_AS_LONG = 3;
/** It always gets this long, so that everyday protocols are checked although finding takes next to no time. */
const LEAST_SECONDS = 2;
/** It gets no more of the time that is left, so that a deadline does not take the claim with it. */
const SHARE_OF_REST = 0.8;

export interface Checking {
  readonly checker: string;
  /** When the search for the claim began, as `Date.now()`. */
  readonly began: number;
  /** Lets the checker use all that the job has, and fails if that is not enough. */
  readonly insist?: boolean;
}

/** A `rejection` must make the answer unknown. */
export type Attestation = Checked | { readonly rejection: string };

/** `flawOf` gives what is wrong with the evidence, or nothing. */
export async function attest(
  { checker, began, insist }: Checking,
  budget: Budget,
  flawOf: (budget: Budget) => Promise<string | undefined>,
): Promise<Attestation> {
  const finding = (Date.now() - began) / 1000;
  const seconds = Math.min(
    Math.max(LEAST_SECONDS, TIMES_AS_LONG * finding),
    (SHARE_OF_REST * budget.millisecondsLeft) / 1000,
  );
  budget.status = () => 'Checking the evidence';
  budget.pulse();
  const judge = async (part: Budget): Promise<{ flaw?: string }> => ({ flaw: await flawOf(part) });
  const judged = insist ? await judge(budget) : await budget.attempt({ seconds, bytes: budget.bytes }, judge);
  if (!judged) return { checkedBy: null, unchecked: `The ${checker} did not finish in its share of time and memory.` };
  if (judged.flaw === undefined) return { checkedBy: checker };
  return { rejection: `The ${checker} rejected the evidence, which is a fault in Dunlin: ${judged.flaw}.` };
}
