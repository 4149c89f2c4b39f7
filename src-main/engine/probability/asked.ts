/** What a simulation or an exact answer is asked besides its input. */
import type { NamedCheck } from '../../../src-shared/answers/probability.ts';
import { printCondition } from '../../../src-shared/language/printer.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';

/** A condition to stop at, with the text that it was read from. */
export interface Until {
  readonly text: string;
  readonly condition: Formula;
}

export function namedChecks(protocol: Protocol): NamedCheck[] {
  return (protocol.checks ?? []).map(({ name, when, condition }, at) => ({
    name: name ?? `check ${at + 1}`,
    when,
    condition: printCondition(condition, protocol),
  }));
}

/** With checks and no predicate, the agents need not agree. */
export function hasChecksOnly({ checks = [], predicate }: Protocol): boolean {
  return checks.length > 0 && !predicate;
}
