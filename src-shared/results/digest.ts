/** What a row of results shows of a verification, whose proof or run may be far too large to list. */
import {
  agentsAt,
  type Beginning,
  type Cost,
  type Method,
  type Verdict,
  type Verification,
} from '../answers/verification.ts';
import type { Limit } from '../basics/limits.ts';
import type { Counts } from '../protocol/configuration.ts';
import { shortened } from './outline.ts';

export interface Digest {
  readonly verdict?: Verdict;
  readonly method?: Method;
  readonly cost?: Cost;
  readonly limit?: Limit;
  readonly checkedUpTo?: number;
  /** The input with the fewest agents among the counterexamples to the predicate and the checks. */
  readonly failingInput?: Counts;
  /** With leaders or a start in any configuration: all the agents that its run starts with. */
  readonly failingStart?: Counts;
  /** Of a verification of every value: what was asked, as the family has it, and the values that fail. */
  readonly ofFamily?: Pick<Verification, 'predicate' | 'precondition' | 'parameters'>;
  /** There are crashes in the setting, but no input tolerates one. */
  readonly noCrash?: true;
  /** Whether every input with fewer agents is known to be right in all respects. */
  readonly smallest?: boolean;
  /** It is correct only because the assumption leaves no input. */
  readonly vacuous?: true;
  readonly checks?: readonly { readonly name: string; readonly verdict: Verdict }[];
  readonly predicateVerdict?: Verdict;
  readonly warnings?: readonly string[];
}

type Part = Pick<Verification, 'verdict' | 'checkedUpTo'> & {
  readonly counterexample?: Beginning & { readonly smallest: boolean };
};

export function digestOf(result: Verification): Digest {
  const { scope, verdict, method, cost, limit, checkedUpTo, vacuous, checks, predicateVerdict, warnings } = result;
  const { predicate, precondition, parameters } = result;
  const ofPredicate = checks ? predicateVerdict : verdict;
  const parts: Part[] = [...(ofPredicate ? [{ ...result, verdict: ofPredicate }] : []), ...(checks ?? [])];
  const failing = parts
    .flatMap(({ counterexample }) => counterexample ?? [])
    .sort((a, b) => agentsAt(a) - agentsAt(b))
    .at(0);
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
    failingInput: failing?.input,
    failingStart: failing?.from,
    ofFamily: result.family && {
      predicate: predicate && shortened(predicate),
      precondition: precondition && shortened(precondition),
      parameters,
    },
    noCrash: result.tolerance?.none,
    smallest: failing && scope !== 'input' && rightBelow(agentsAt(failing)),
    vacuous,
    checks: checks?.map((check) => ({ name: check.name, verdict: check.verdict })),
    predicateVerdict,
    warnings: warnings?.length ? warnings : undefined,
  };
}
