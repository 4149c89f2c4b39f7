/** Protocols of the observation models for counting constraints. */
import { maximum, unique } from '../../../src-shared/basics/collections.ts';
import { listed } from '../../../src-shared/basics/wording.ts';
import { holds, type Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { generateDelayed, generateImmediate, MOST_BUILT_STATES, refuseMoreThan, type Built } from './generator.ts';
import { Registers, type Values } from './registers.ts';
import { summaries } from './summaries.ts';

const greater = (first: Values, second: Values): Values =>
  first.map((value, at) => (value > second[at] ? value : second[at]));

/** DO: an agent keeps the set of symbols that it has heard of, and sends it. The predicate must depend on that set only. */
export function presenceProtocol(predicate: Formula, symbols: readonly string[], budget: Budget): Built {
  const seeds = symbols.map((symbol) => symbols.map((other) => BigInt(other === symbol)));
  const answer = (seen: Values): boolean => holds(predicate, (symbol) => 2n * seen[symbols.indexOf(symbol)]);
  const summary = summaries({ seeds, add: greater, answer }, budget);
  const protocol = generateDelayed<Values, Values>({
    name: 'Presence',
    model: 'DO',
    inputs: symbols.map((symbol, at) => [symbol, summary(seeds[at])]),
    nameOf: (seen) => `seen[${seen.join()}]`,
    nameOfMessage: (seen) => `news[${seen.join()}]`,
    accepts: answer,
    send: (seen) => [[seen, seen]],
    receive: (seen, heard) => [summary(greater(seen, heard))],
  });
  return { protocol, notes: [] };
}

/** An agent fills as many levels of a tower as it weighs, from `top` downwards. With no weight it is not in the tower. */
interface Block {
  readonly weight: number;
  readonly top: number;
}

/**
 * IO: there is a tower for each sum. An agent whose lowest level another fills too climbs on top of that one. No gap
 * opens, and at the end none overlap, so the tower is as high as the sum. Everyone learns which cuts have been
 * reached, and leaves a tower once its height can no longer matter.
 */
export function towerProtocol(predicate: Formula, symbols: readonly string[], budget: Budget): Built {
  const registers = new Registers(predicate);
  const { all } = registers;
  for (const { high } of all) refuseMoreThan(MOST_BUILT_STATES, high, 'states');
  const cuts = all.map((register) => [...register.cuts].map(Number).filter((cut) => cut > 0));
  const nothing = all.map(() => 0n);
  const news = cuts.map((levels, at) => levels.map((cut) => nothing.with(at, BigInt(cut))));
  const answer = (known: Values): boolean => registers.answer(known);
  const summary = summaries({ seeds: [nothing, ...news.flat()], add: greater, answer }, budget);
  const weighted = all.map(({ weights }) => unique(weights.values()).length > 1);
  type State = { readonly blocks: readonly Block[]; readonly known: Values };
  const settled = (blocks: readonly Block[], heard: Values): State => {
    const reached = blocks.map(({ top }, at) => BigInt(maximum(cuts[at].filter((cut) => cut <= top))));
    const known = summary(greater(heard, reached));
    const matters = (at: number): boolean => news[at].some((more) => summary(greater(known, more)) !== known);
    return { known, blocks: blocks.map((block, at) => (matters(at) ? block : { weight: 0, top: 0 })) };
  };
  const climbed = (own: Block, other: Block): Block => {
    const under = own.top - own.weight;
    return own.weight > 0 && other.top - other.weight <= under && under < other.top
      ? { ...own, top: other.top + own.weight }
      : own;
  };
  const protocol = generateImmediate<State>({
    name: 'Counting constraint',
    model: 'IO',
    inputs: symbols.map((symbol) => {
      const blocks = registers.of(symbol).map((weight) => ({ weight: Number(weight), top: Number(weight) }));
      return [symbol, settled(blocks, nothing)];
    }),
    nameOf: ({ blocks, known }) =>
      `q[${blocks.flatMap(({ weight, top }, at) => [...(weighted[at] ? [weight] : []), top, known[at]]).join() || 0}]`,
    accepts: ({ known }) => answer(known),
    meet: (observed, { blocks, known }) => [
      [
        observed,
        settled(
          blocks.map((block, at) => climbed(block, observed.blocks[at])),
          greater(known, observed.known),
        ),
      ],
    ],
  });
  const notes = [
    `There is a tower for ${listed(registers.meanings, Infinity)}.`,
    `For each, a state gives ${weighted.includes(true) ? "the agent's weight where weights differ, its" : "the agent's"} level, and a height that it knows of.`,
  ];
  return { protocol, notes: all.length > 0 ? notes : [] };
}
