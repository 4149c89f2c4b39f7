/**
 * The checker of time bounds. It reads the protocol by its names, as the checker of stage proofs does, and works out
 * by itself where each stage is as quick as it claims (regions.ts). One question is left for the solver: whether some
 * reachable configuration of many agents has not settled and lies in no stage. If none does, a run spends each
 * interaction in some stage until it has settled, and the times of the stages add up.
 *
 * For the exponential bound, let a rule that lowers one more count be enabled outside the stages. The stages have O(n)
 * moves between them, which raise that count by O(n). So some O(n) steps settle any configuration, and the scheduler
 * takes just these with a chance of n^−O(n).
 */
import { compareBounds, type Bound } from '../../../../src-shared/answers/speed.ts';
import { isDelayed, type Protocol } from '../../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../../model/budget.ts';
import { solve } from '../../smt/solver.ts';
import { Upset } from '../stages/bags.ts';
import { gain, listOf, measureOf } from '../stages/parts.ts';
import { above, all, HERE, no } from '../stages/script.ts';
import { demand, Flaw, systemOf, type Move } from '../stages/system.ts';
import type { TimeEvidence } from './evidence.ts';
import { hasWholeInput, reachableFacts } from './reachable.ts';
import { Regions } from './regions.ts';

export const TIME_CHECKER = 'time-bound checker';

export type TimeClaim = Bound | 'exponential';

export interface Query {
  readonly script: string;
  readonly legacyArithmetic: boolean;
}

/** No variable is negative. The b are greatest counts, and the other letters are those of stages/script.ts. */
function queryOf(facts: readonly string[], wholeInput: boolean): Query {
  const body = facts.map((fact) => `(assert ${fact})\n`).join('');
  const names = [...new Set(body.match(/\b[xcby]\d+/g))];
  const declarations = names.map(
    (name) => `(declare-const ${name} ${wholeInput && name[0] === 'x' ? 'Int' : 'Real'})\n`,
  );
  return {
    script: `${declarations.join('')}(assert ${all(names.map((name) => `(>= ${name} 0)`))})\n${body}`,
    legacyArithmetic: !wholeInput,
  };
}

function isBound({ power, log }: Bound): boolean {
  return [power, log].every((exponent) => Number.isInteger(exponent) && exponent >= 0);
}

/** The claim is true if one of these has no solution. The first leaves out what is known about reachability. */
export function coverQueries(protocol: Protocol, claim: TimeClaim, evidence: TimeEvidence): [Query, Query] {
  demand(!isDelayed(protocol.model), 'the protocol has messages');
  const system = systemOf(protocol, evidence);
  const { places, rules, omitted } = system;
  demand(
    omitted.every((bag) => bag.some((place) => place >= places.length)),
    'it leaves out a rule that may fire',
  );
  const stages = listOf(evidence.stages);
  demand(
    stages.every(({ bound }) => isBound(bound)),
    'a stage has no bound',
  );
  demand(
    claim === 'exponential' || (isBound(claim) && stages.every(({ bound }) => compareBounds(bound, claim) <= 0)),
    'a stage is slower than the bound',
  );
  demand(Number.isSafeInteger(evidence.many) && evidence.many >= 0, 'it does not say how many agents are many');
  const enabled = (some: readonly Move[]): string => above(HERE, new Upset(some.map(({ pre }) => pre)).members);
  const escape = claim === 'exponential' ? measureOf(system, evidence.escape ?? []) : new Map<number, bigint>();
  const regions = new Regions(system, evidence.share);
  const held = [
    ...listOf(evidence.settled).map((patterns) => regions.settled(patterns)),
    ...stages.map((stage) => regions.stage(stage)),
    enabled(rules.filter((rule) => gain(escape, rule) < 0n)),
  ];
  const facts = [...regions.definitions, `(>= ${regions.fullest} ${evidence.many})`, enabled(rules), ...held.map(no)];
  return [
    queryOf(facts, false),
    queryOf([...facts, ...reachableFacts(system, evidence.guards)], hasWholeInput(system)),
  ];
}

/** What is wrong with the evidence. With nothing, the claim is true. */
export async function timeFlaw(
  protocol: Protocol,
  claim: TimeClaim,
  evidence: TimeEvidence,
  budget: Budget,
): Promise<string | undefined> {
  try {
    for (const { script, legacyArithmetic } of coverQueries(protocol, claim, evidence))
      if (!(await solve(script, budget, { legacyArithmetic }))) return undefined;
    return 'some configuration has not settled, and is in no stage that is quick enough';
  } catch (error) {
    if (error instanceof Flaw) return error.message;
    throw error;
  }
}
