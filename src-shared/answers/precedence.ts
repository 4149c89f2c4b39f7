/**
 * The one rule for which of several claims on a text is shown. What settles the matter comes first, and the newest
 * wins only among equals, so a stopped repeat or a narrower answer never hides a better one.
 */
import type { Limit, Unfinished } from '../basics/limits.ts';
import type { Question, Verdict } from './verification.ts';

/** What the rule reads of a verification, or of the claim of another analysis. */
export interface Rival {
  /** It is left out where all rivals were asked the same. */
  readonly question?: Question;
  readonly verdict?: Verdict;
  readonly vacuous?: true;
  readonly limit?: Limit;
  readonly checkedUpTo?: number;
  readonly checks?: readonly { readonly verdict: Verdict }[];
  readonly predicateVerdict?: Verdict;
  /** It came in a project file, so nothing vouches for it. */
  readonly imported?: boolean;
}

const GRADES = { nothing: 0, inconclusive: 1, narrow: 2, gaveUp: 3, settled: 4 };
/** A family need not hold the text's own values, so a verdict on it is no wider than one on all inputs. */
const BREADTHS = { input: 0, 'up-to': 1, 'all-inputs': 2, 'all-parameters': 2 };

function gradeOf({ verdict, vacuous, limit }: Rival, whole: boolean): number {
  if (verdict === undefined) return GRADES.nothing;
  // A counterexample refutes a protocol, whatever was asked.
  if (verdict === 'incorrect') return GRADES.settled;
  if (verdict === 'unknown') return whole && limit !== 'stopped' ? GRADES.gaveUp : GRADES.inconclusive;
  return whole ? GRADES.settled : vacuous ? GRADES.inconclusive : GRADES.narrow;
}

/** Merits are compared from the left. */
function meritsOf(rival: Rival): number[] {
  const { question = { scope: 'all-inputs' }, verdict, checkedUpTo = 0, checks = [], predicateVerdict } = rival;
  const undecided = [predicateVerdict, ...checks.map((check) => check.verdict)].filter((each) => each === 'unknown');
  return [
    gradeOf(rival, question.scope === 'all-inputs' || question.scope === 'all-parameters'),
    Number(!rival.imported),
    // No verdict on other values of the parameters hides that the text fails at its own.
    Number(verdict === 'incorrect' && question.scope !== 'all-parameters'),
    BREADTHS[question.scope],
    verdict === 'correct' && question.scope === 'up-to' ? question.upTo : 0,
    -undecided.length,
    verdict === 'unknown' ? checkedUpTo : 0,
    Number(rival.limit !== 'stopped'),
  ];
}

/** Positive if `a` is the better, and 0 if only their age can decide. */
export function compareRivals(a: Rival, b: Rival): number {
  const others = meritsOf(b);
  return meritsOf(a).reduce((order, merit, at) => order || merit - others[at], 0);
}

export function supersedes(newer: Rival, older: Rival): boolean {
  return compareRivals(newer, older) >= 0;
}

/** The one to show, of claims that are listed from the oldest on. */
export function bestOf<T>(claims: readonly T[], rivalOf: (claim: T) => Rival): T | undefined {
  return claims.reduce<T | undefined>(
    (best, claim) => (best === undefined || supersedes(rivalOf(claim), rivalOf(best)) ? claim : best),
    undefined,
  );
}

/** Among the claims of one request, a finished one stands as a verdict does, and a partial one as an unknown. */
export function claimRival(claim: { answer?: unknown; unfinished?: Unfinished }, imported?: boolean): Rival {
  const { answer, unfinished } = claim;
  const verdict = answer === undefined ? undefined : unfinished ? 'unknown' : 'correct';
  return { verdict, limit: unfinished?.limit, imported };
}
