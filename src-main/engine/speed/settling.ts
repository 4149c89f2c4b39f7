/** When a run has settled: once no rule is enabled, or none of the patterns given here can ever show. */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import { indexByValue, range } from '../../../src-shared/basics/collections.ts';
import { countedBy } from '../../../src-shared/protocol/condition.ts';
import { comparisonsIn, subtract, type Term } from '../../../src-shared/protocol/predicate.ts';
import type { Marking, Net } from '../model/net.ts';
import { hasChecksOnly } from '../model/asked.ts';
import { weigh } from '../smt/weights.ts';

/** The weighted counts that the term's value depends on: its own, and those inside its remainders. */
function countsIn(net: Net, { parts }: Term): bigint[][] {
  const places = indexByValue(net.places);
  const weights = net.places.map(() => 0n);
  for (const { atom, coefficient } of parts) {
    const counted = typeof atom === 'string' ? countedBy(atom) : undefined;
    if (counted?.role === 'state' && places.has(counted.name)) weights[places.get(counted.name)!] += coefficient;
  }
  return [weights, ...parts.flatMap(({ atom }) => (typeof atom === 'string' ? [] : countsIn(net, atom.term)))];
}

/**
 * As a rule these are the states of the other output than one agent has. With checks and no predicate the agents need
 * not agree, and it is the left sides of the rules that change an output or a count of some check.
 */
export function upsetsOf(net: Net, marking: Marking): Pattern[] {
  const states = range(0, net.states - 1);
  if (!hasChecksOnly(net.protocol)) {
    const output = net.output[states.find((state) => marking[state] > 0)!];
    return states.filter((state) => net.output[state] !== output).map((state) => [state]);
  }
  const counts = [
    states.map((state) => BigInt(net.output[state])),
    ...net.protocol
      .checks!.flatMap(({ condition }) => comparisonsIn(condition))
      .flatMap(({ left, right }) => countsIn(net, subtract(left, right))),
  ];
  return net.transitions
    .filter(({ effect }) => counts.some((weights) => weigh(weights, effect) !== 0n))
    .map(({ pre }) => pre);
}
