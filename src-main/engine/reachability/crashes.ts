/**
 * Crashes as columns of the state equation. A crash is a transition that takes one agent and gives nothing, so every
 * lemma accounts for it as it does for a rule. It is never forced, and so it is never live: a run has finitely many
 * crashes, and all that a proof says about its end is about the time after the last.
 *
 * An input suffers only the crashes that it tolerates, which is a statement about every way to remove so many agents.
 * The solver is told of one way at a time, as a lemma, whenever a solution has too many crashes.
 */
import type { Lemma, Removal } from '../../../src-shared/answers/proof.ts';
import { sum } from '../../../src-shared/basics/collections.ts';
import { countOf, sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { comparisonsIn, subtract } from '../../../src-shared/protocol/predicate.ts';
import type { Marking, Net, Transition } from '../model/net.ts';
import { harmfulRemoval, keptByCrashes, mostCrashes } from '../model/tolerance.ts';
import { and, formulaText, implies, linear, plus, variables } from '../smt/terms.ts';

/** The most ways in which one harmful removal is generalised. */
const MOST_WAYS = 24;

export const isCrash = ({ post }: Pick<Transition, 'post'>): boolean => post.length === 0;

/** The net with a crash for each state, after its rules, if its setting has crashes. */
export function withCrashes(net: Net): Net {
  if (mostCrashes(net.protocol) === 0) return net;
  const crashes = net.places.slice(0, net.states).map((name, place): Transition => ({
    pre: [place],
    post: [],
    effect: [[place, -1]],
    rule: { pre: [name], post: [] },
  }));
  return { ...net, transitions: [...net.transitions, ...crashes] };
}

/** The numbers of the transitions that are crashes. */
export function crashesIn({ transitions }: Net): number[] {
  return [...transitions.keys()].filter((rule) => isCrash(transitions[rule]));
}

/** How many agents a configuration has lost. */
export function lostText(net: Net, counts: readonly string[]): string {
  return `(- ${plus(variables('x', net.inputs.length))} ${plus(counts.slice(0, net.states))})`;
}

/** Two agents remain, and no more are lost than the setting allows. Without crashes there is nothing to say. */
export function survivalFacts(net: Net, counts: readonly string[]): string[] {
  const most = mostCrashes(net.protocol);
  if (most === 0) return [];
  const bounded = most < Infinity ? [`(<= ${lostText(net, counts)} ${most})`] : [];
  return [`(>= ${plus(counts.slice(0, net.states))} 2)`, ...bounded];
}

/** If the input has the agents to remove, and they are no more than were lost, removing them changes nothing. */
export function toleranceText(net: Net, removals: readonly Removal[], counts: readonly string[]): string {
  const inputs = variables('x', net.inputs.length);
  const lost = lostText(net, counts);
  const terms = [...inputs, lost, '1'];
  const sumOf = (amount: readonly string[]): string =>
    linear(amount.flatMap((factor, at) => (factor === '0' ? [] : [[terms[at], BigInt(factor)] as const])));
  const amounts = new Map(removals.map(({ symbol, amount }) => [symbol, sumOf(amount)]));
  const position = new Map(net.inputs.map(({ symbol }, at) => [symbol, at]));
  const before = (symbol: string): string => inputs[position.get(symbol)!];
  const after = (symbol: string): string => `(- ${before(symbol)} ${amounts.get(position.get(symbol)!) ?? 0})`;
  const possible = [...amounts].map(([symbol, amount]) => `(<= 0 ${amount} ${inputs[symbol]})`);
  const same = keptByCrashes(net.protocol).map(
    (kept) => `(= ${formulaText(kept, before)} ${formulaText(kept, after)})`,
  );
  return implies(and([...possible, `(<= ${plus([...amounts.values()])} ${lost})`]), and(same));
}

/** The factors of each input count, of the number of crashes, and of 1. */
type Amount = bigint[];

/** Amounts that come to `taken` on this input: so many, all but so many, or as many as bring a comparison to a point. */
function amountsFor(net: Net, input: Counts, symbol: number, taken: number): Amount[] {
  const counts = net.inputs.map((each) => BigInt(countOf(input, each.symbol)));
  const comingTo = (factors: readonly bigint[]): Amount => [
    ...factors,
    0n,
    factors.reduce((rest, factor, at) => rest - factor * counts[at], BigInt(taken)),
  ];
  const boundaries = keptByCrashes(net.protocol)
    .flatMap(comparisonsIn)
    .flatMap(({ left, right }) => {
      const { parts } = subtract(left, right);
      const factors = net.inputs.map((each) => parts.find(({ atom }) => atom === each.symbol)?.coefficient ?? 0n);
      const own = factors[symbol];
      return own === 1n || own === -1n ? [factors.map((factor) => factor * own)] : [];
    });
  const ways = [counts.map(() => 0n), counts.map((_, at) => BigInt(at === symbol)), ...boundaries].map(comingTo);
  return [...new Map(ways.map((way) => [String(way), way])).values()];
}

/** The same removal, but that one symbol loses as many agents as the crashes leave room for, or all that it has. */
function greedy(net: Net, way: ReadonlyMap<number, Amount>, symbol: number): Map<number, Amount>[] {
  const width = net.inputs.length + 2;
  const unit = (position: number): Amount => Array.from({ length: width }, (_, at) => BigInt(at === position));
  const others = [...way].filter(([other]) => other !== symbol);
  const rest = others.reduce((left, [, amount]) => left.map((factor, at) => factor - amount[at]), unit(width - 2));
  return [rest, unit(symbol)].map((amount) => new Map(way).set(symbol, amount));
}

/** Nothing if the input tolerates the crashes that lead to `end`. Otherwise the first of the lemmas rules that out. */
export function brokenTolerance(net: Net, input: Counts, end: Marking): Lemma[] {
  if (mostCrashes(net.protocol) === 0 || !Number.isSafeInteger(sizeOf(input))) return [];
  const lost = sizeOf(input) - sum(Array.from(end).slice(0, net.states));
  const harmful = lost > 0 && harmfulRemoval(net.protocol, input, lost);
  if (!harmful) return [];
  let ways = [new Map<number, Amount>()];
  net.inputs.forEach(({ symbol }, at) => {
    if (countOf(harmful, symbol) === 0) return;
    const amounts = amountsFor(net, input, at, countOf(harmful, symbol));
    ways = ways.flatMap((way) => amounts.map((amount) => new Map(way).set(at, amount))).slice(0, MOST_WAYS);
  });
  const all = [...ways, ...ways.flatMap((way) => [...way.keys()].flatMap((symbol) => greedy(net, way, symbol)))];
  const lemmas = all.map((way): Lemma => ({
    kind: 'tolerance',
    removals: [...way].map(([symbol, amount]) => ({ symbol, amount: amount.map(String) })),
  }));
  return [...new Map(lemmas.map((lemma) => [JSON.stringify(lemma), lemma])).values()].slice(0, MOST_WAYS);
}
