/** Writes down what a verdict of counting sets rests on, and takes it to the checker. */
import type { Unrefuted } from '../../../src-shared/answers/verification.ts';
import { attest, type Attestation, type Checking } from '../checkers/attestation.ts';
import { COUNTING_CHECKER, countingFlaw, type CountingClaim } from '../checkers/counting/check.ts';
import type { Basin, CountingEvidence, Link, SetNode } from '../checkers/counting/evidence.ts';
import type { CountingSpace } from './closure.ts';
import { EMPTY, FULL, type Diagram } from './diagrams.ts';
import { flowRanks } from './order.ts';

/**
 * With their flags: what can reach a violation; then, unless that is all that is asked, what can reach the complement
 * of that, and what can reach the complement of that in turn.
 */
export type Closures = readonly [unsafe: Diagram] | readonly [unsafe: Diagram, hopeful: Diagram, failing: Diagram];

const NODES_BETWEEN_CHECKS = 4096;

/**
 * Saturation keeps no order of discovery. So the way back from the stable set is found again, by turns with the flows
 * that go up one ranking and with those that go down it. Where all go up, the closure at hand is the one link.
 */
function chainOf(space: CountingSpace, stable: Diagram, hopeful: Diagram, around: Diagram): Link[] {
  const { diagrams, flows, net, placeAt } = space;
  const upwards = flowRanks(net.states, flows);
  const turns = [upwards, upwards.map((rank) => net.states - rank)].map((ranks) => ({
    ranks: placeAt.map((place) => ranks[place] ?? 0),
    flows: flows.filter(({ from, to }) => ranks[from] < ranks[to]),
  }));
  if (turns[1].flows.length === 0) return [{ set: hopeful, ranks: turns[0].ranks }];
  const wanted = space.atRest(around);
  const chain: Link[] = [];
  for (let set = space.atRest(stable), turn = 0; !diagrams.includes(space.atRest(set), wanted); turn++) {
    const larger = space.closure(set, turns[turn % 2].flows);
    if (larger === set && turn > 0) break;
    if (larger !== set) chain.push({ set: larger, ranks: turns[turn % 2].ranks });
    set = larger;
  }
  return chain;
}

export function evidenceOf(space: CountingSpace, closures: readonly Closures[]): CountingEvidence {
  const { diagrams, net, placeAt } = space;
  const nodes: SetNode[] = [];
  const numbers = new Map([
    [EMPTY, 0],
    [FULL, 1],
  ]);
  const written = (set: Diagram): number => {
    const chain: Diagram[] = [];
    for (let node = set; !numbers.has(node); node = diagrams.restOf(node)) chain.push(node);
    for (const node of chain.reverse()) {
      const below = written(diagrams.childOf(node));
      nodes.push([diagrams.levelOf(node), diagrams.lengthOf(node), below, numbers.get(diagrams.restOf(node))!]);
      numbers.set(node, nodes.length + 1);
      if (nodes.length % NODES_BETWEEN_CHECKS === 0) diagrams.clock.check();
    }
    return numbers.get(set)!;
  };
  const basins = closures.map((sets): Basin => {
    const stable = diagrams.not(sets[0]);
    if (sets.length === 1) return { stable: written(stable) };
    const around = diagrams.not(sets[2]);
    const chain = chainOf(space, stable, sets[1], around).map((link) => ({ ...link, set: written(link.set) }));
    return { stable: written(stable), around: { set: written(around), chain } };
  });
  const places = placeAt.map((place) => ({
    role: place < net.states ? ('state' as const) : ('message' as const),
    name: net.places[place],
  }));
  return { places, nodes, basins };
}

export interface Insistence {
  /** With this the checker gets all the time that there is, and the evidence is handed over. */
  readonly onEvidence?: (evidence: CountingEvidence) => void;
}

export function attestSets(
  space: CountingSpace,
  claim: CountingClaim,
  closures: readonly Closures[],
  { began, onEvidence }: Pick<Checking, 'began'> & Insistence,
): Promise<Attestation> {
  const { diagrams } = space;
  const checking = { checker: COUNTING_CHECKER, began, insist: onEvidence !== undefined };
  return attest(checking, diagrams.budget, (part) => {
    const evidence = diagrams.timedBy(part, () => evidenceOf(space, closures));
    onEvidence?.(evidence);
    return countingFlaw(claim, evidence, part);
  });
}

/** A verdict of correct, once the checker has had its say. */
export function attested<A extends Unrefuted>(answer: A, attestation: Attestation): A | Unrefuted {
  if (!('rejection' in attestation)) return { ...answer, ...attestation };
  return { verdict: 'unknown', method: answer.method, reason: attestation.rejection };
}
