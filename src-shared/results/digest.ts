/** What a row of results shows of a verification, whose proof or run may be far too large to list. */
import type { Cost, Method, Verdict, Verification } from '../answers/verification.ts';
import type { Limit } from '../basics/limits.ts';
import { sizeOf, type Counts } from '../protocol/configuration.ts';

export interface Digest {
  readonly verdict?: Verdict;
  readonly method?: Method;
  readonly cost?: Cost;
  readonly limit?: Limit;
  readonly checkedUpTo?: number;
  /** The input with the fewest agents among the counterexamples to the predicate and the checks. */
  readonly failingInput?: Counts;
  /** Whether every input with fewer agents is known to be right in all respects. */
  readonly smallest?: boolean;
  /** It is correct only because the assumption leaves no input. */
  readonly vacuous?: true;
  readonly checks?: readonly { readonly name: string; readonly verdict: Verdict }[];
  readonly predicateVerdict?: Verdict;
  readonly warnings?: readonly string[];
}

type Part = Pick<Verification, 'verdict' | 'checkedUpTo'> & {
  readonly counterexample?: { readonly input: Counts; readonly smallest: boolean };
};

export function digestOf(result: Verification): Digest {
  const { scope, verdict, method, cost, limit, checkedUpTo, vacuous, checks, predicateVerdict, warnings } = result;
  const ofPredicate = checks ? predicateVerdict : verdict;
  const parts: Part[] = [...(ofPredicate ? [{ ...result, verdict: ofPredicate }] : []), ...(checks ?? [])];
  const [failingInput] = parts
    .flatMap(({ counterexample }) => (counterexample ? [counterexample.input] : []))
    .sort((a, b) => sizeOf(a) - sizeOf(b));
  const rightBelow = (size: number): boolean =>
    size === 2 ||
    parts.every(
      (part) => part.verdict === 'correct' || part.counterexample?.smallest || (part.checkedUpTo ?? 0) >= size - 1,
    );
  return {
    verdict,
    method,
    cost,
    limit,
    checkedUpTo,
    failingInput,
    smallest: failingInput && scope !== 'input' && rightBelow(sizeOf(failingInput)),
    vacuous,
    checks: checks?.map((check) => ({ name: check.name, verdict: check.verdict })),
    predicateVerdict,
    warnings: warnings?.length ? warnings : undefined,
  };
}
