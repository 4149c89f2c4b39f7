/**
 * What is true of every configuration that an assumed input reaches, in rationals: whole numbers among tiny shares
 * are a search that may never end. Rationals allow more, so a contradiction among them is one.
 */
import { comparisonsIn, subtract, TRUE, type Formula } from '../../../../src-shared/protocol/predicate.ts';
import { bagOf, listOf } from '../stages/parts.ts';
import { balance, HERE, lettered, no, population, some, startOf, stated, total } from '../stages/script.ts';
import type { System } from '../stages/system.ts';
import type { TimeEvidence } from './evidence.ts';

const FIRED = lettered('y');

/** A remainder has no meaning for rationals, so with one in the assumption the input stays whole. */
export function hasWholeInput({ protocol }: System): boolean {
  return comparisonsIn(protocol.precondition ?? TRUE).some(({ left, right }) =>
    [...left.parts, ...right.parts].some(({ atom }) => typeof atom !== 'string'),
  );
}

/** A set that was filled and is empty has been left by some rule. A siphon is the same for the reversed run. */
function guardFact(system: System, { kind, places: listed }: TimeEvidence['guards'][number]): string {
  const places = [...new Set(bagOf(system, listed))];
  const [early, late] = kind === 'trap' ? [startOf(system), HERE] : [HERE, startOf(system)];
  const filling: string[] = [];
  const leaving: string[] = [];
  for (const [index, { pre, post }] of system.rules.entries()) {
    const [taken, given] = kind === 'trap' ? [pre, post] : [post, pre];
    if (given.some((place) => places.includes(place))) filling.push(FIRED(index));
    else if (taken.some((place) => places.includes(place))) leaving.push(FIRED(index));
  }
  const filled = some([`(>= ${total(places.map(early))} 1)`, `(> ${total(filling)} 0)`]);
  return some([no(filled), `(>= ${total(places.map(late))} 1)`, `(>= ${total(leaving)} 1)`]);
}

export function reachableFacts(system: System, guards: TimeEvidence['guards']): string[] {
  const counts = [...system.places.map(HERE), ...[...system.starts.keys()].map(lettered('x'))];
  const differences = comparisonsIn(system.protocol.precondition ?? TRUE).map(({ left, right }) =>
    subtract(left, right),
  );
  const whole = differences.map((left) => {
    const is = (operator: '<=' | '==' | '>=', constant: bigint): Formula => ({
      kind: 'compare',
      operator,
      left,
      right: { constant, parts: [] },
    });
    return stated(system, { kind: 'or', operands: [is('<=', -1n), is('==', 0n), is('>=', 1n)] });
  });
  return [
    ...population(system),
    ...(hasWholeInput(system) ? [] : whole),
    ...counts.flatMap((count) => [0, 1].map((low) => some([`(<= ${count} ${low})`, `(>= ${count} ${low + 1})`]))),
    ...balance(system, startOf(system), HERE, FIRED),
    ...listOf(guards).map((guard) => guardFact(system, guard)),
  ];
}
