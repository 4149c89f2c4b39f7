/**
 * How many crashes an input suffers. Were the agents that crash absent from the start, nobody could tell, so an input
 * is held only to those crashes that cannot change what is asked of it. The protocol must be a lowered one.
 */
import { countOf, satisfies, sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { truthWithin, type Interval } from '../../../src-shared/protocol/intervals.ts';
import {
  atomTerm,
  compare,
  connect,
  constantTerm,
  iff,
  namesIn,
  not,
  subtract,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { substituted } from './conditions.ts';
import { assumptionOf } from './inputs.ts';

/** The formulas whose values no tolerated removal of agents changes. Without a predicate or answers there are none. */
export function keptByCrashes(protocol: Protocol): Formula[] {
  const asked = protocol.predicate ? [protocol.predicate] : (protocol.answers ?? []).map(({ condition }) => condition);
  return asked.length > 0 ? [...asked, assumptionOf(protocol)] : [];
}

/** Leaders may crash, but they are no part of the input, so their loss never changes it. */
function removableSymbols(protocol: Protocol, kept: readonly Formula[]): string[] {
  const mentioned = new Set(kept.flatMap(namesIn));
  return protocol.inputs.flatMap(({ symbol, leader }) => (!leader && mentioned.has(symbol) ? [symbol] : []));
}

export function mostCrashes({ setting }: Protocol): number {
  return setting?.crashes === 'any' ? Infinity : (setting?.crashes ?? 0);
}

/**
 * The fewest agents, up to `most`, whose removal changes what is asked of the input. Ranges of removals are halved
 * until it is clear.
 */
export function harmfulRemoval(protocol: Protocol, input: Counts, most: number): Counts | undefined {
  const kept = keptByCrashes(protocol);
  const same = connect(
    'and',
    kept.map((formula) => (satisfies(input, formula) ? formula : not(formula))),
  );
  const symbols = removableSymbols(protocol, kept);
  let removal: Counts | undefined;
  const position = new Map(symbols.map((symbol, at) => [symbol, at]));
  let fewest = most + 1;
  const pending = [{ low: symbols.map(() => 0), high: symbols.map((symbol) => countOf(input, symbol)) }];
  for (let part; (part = pending.pop());) {
    const { low } = part;
    const least = low.reduce((total, count) => total + count, 0);
    if (least >= fewest) continue;
    const high = part.high.map((count, at) => Math.min(count, low[at] + fewest - 1 - least));
    const truth = truthWithin(same, (symbol): Interval => {
      const at = position.get(symbol);
      const count = countOf(input, symbol);
      return at === undefined ? [BigInt(count), BigInt(count)] : [BigInt(count - high[at]), BigInt(count - low[at])];
    });
    if (truth === false) {
      fewest = least;
      removal = Object.fromEntries(symbols.map((symbol, at) => [symbol, low[at]]));
    }
    if (truth !== undefined) continue;
    const widths = high.map((count, at) => count - low[at]);
    const widest = widths.indexOf(Math.max(...widths));
    const middle = low[widest] + Math.floor(widths[widest] / 2);
    pending.push({ low: low.with(widest, middle + 1), high }, { low, high: high.with(widest, middle) });
  }
  return removal;
}

export function crashesOf(protocol: Protocol, input: Counts): number {
  const most = Math.min(mostCrashes(protocol), sizeOf(input) - 2);
  if (most <= 0) return 0;
  const harmful = harmfulRemoval(protocol, input, most);
  return harmful ? sizeOf(harmful) - 1 : most;
}

/** The inputs of three or more agents that meet this tolerate a crash. */
export function toleratingOne(protocol: Protocol): Formula {
  const kept = keptByCrashes(protocol);
  const harmless = (symbol: string): Formula => {
    const fewer = subtract(atomTerm(symbol), constantTerm(1));
    const same = kept.map((formula) =>
      iff(
        formula,
        substituted(formula, (name) => (name === symbol ? fewer : undefined)),
      ),
    );
    return connect('or', [compare(atomTerm(symbol), '==', constantTerm(0)), connect('and', same)]);
  };
  return connect('and', removableSymbols(protocol, kept).map(harmless));
}
