/** What a protocol's checks ask of a simulation or an exact answer. */
import type { NamedCheck } from '../../../src-shared/answers/probability.ts';
import { printBriefCondition } from '../../../src-shared/language/syntax/printer.ts';
import { checkName } from '../../../src-shared/protocol/condition.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';

export type { Until } from '../../../src-shared/answers/probability.ts';

export function namedChecks(protocol: Protocol): NamedCheck[] {
  return (protocol.checks ?? []).map(({ name, when, condition }, at) => ({
    name: checkName(name, at),
    when,
    condition: printBriefCondition(condition, protocol),
  }));
}

/** With checks and no predicate, the agents need not agree. */
export function hasChecksOnly({ checks = [], predicate }: Protocol): boolean {
  return checks.length > 0 && !predicate;
}
