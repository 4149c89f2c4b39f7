/** What is asked of a protocol: its outputs, its checks, or both. */
import type { NamedCheck } from '../../../src-shared/answers/probability.ts';
import { printBriefCondition } from '../../../src-shared/language/syntax/printer.ts';
import { checkName } from '../../../src-shared/protocol/condition.ts';
import { connect } from '../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { mentions } from './conditions.ts';

/** The kinds of check that distribute over a conjunction. */
const CONJOINABLE: readonly Check['when'][] = ['always', 'eventually always'];

export function namedChecks(protocol: Protocol): NamedCheck[] {
  return (protocol.checks ?? []).map(({ name, when, condition }, at) => ({
    name: checkName(name, at),
    when,
    condition: printBriefCondition(condition, protocol),
  }));
}

/** With checks and neither a predicate nor answers, the agents need not agree. */
export function hasChecksOnly({ checks = [], predicate, answers }: Protocol): boolean {
  return checks.length > 0 && !predicate && !answers;
}

/**
 * The positions of the checks, in groups that all hold exactly when their conjunction does. A condition that counts
 * messages needs a larger net than one that does not, so the two are kept apart.
 */
export function alikeChecks({ checks = [] }: Protocol): number[][] {
  const kindOf = ({ when, condition }: Check, at: number): string | number =>
    CONJOINABLE.includes(when) ? `${when} ${mentions(condition, 'message')}` : at;
  return [...Map.groupBy(checks.keys(), (at) => kindOf(checks[at], at)).values()];
}

/** One check that stands for some that are alike. */
export function conjunctionOf({ checks = [] }: Protocol, positions: readonly number[]): Check {
  if (positions.length === 1) return checks[positions[0]];
  const conditions = positions.map((at) => checks[at].condition);
  return { when: checks[positions[0]].when, condition: connect('and', conditions) };
}
