/**
 * The inputs that a problem is about. No other file of the engine reads the assumption, so none can forget it. The
 * questions about them that need a solver are in smt/inputs.ts.
 */
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { completeInput, requireAssumed } from '../../../src-shared/language/evaluation/arguments.ts';
import { printBriefFormula } from '../../../src-shared/language/syntax/printer.ts';
import { satisfies, sizeOf, type Counts, type Output } from '../../../src-shared/protocol/configuration.ts';
import { truthWithin, type Interval } from '../../../src-shared/protocol/intervals.ts';
import { connect, TRUE, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from './budget.ts';

/** Bounding one symbol after another reads the whole assumption for each, so it is tried for this many only. */
const MOST_SYMBOLS = 200;

/** The inputs as a constraint over the input symbols. That a population has two agents is not part of it. */
export function assumptionOf(protocol: Protocol): Formula {
  return protocol.precondition ?? TRUE;
}

export function hasAssumption(protocol: Protocol): boolean {
  return protocol.precondition !== undefined;
}

export function isAssumed(protocol: Protocol, input: Counts): boolean {
  return sizeOf(input) >= 2 && satisfies(input, assumptionOf(protocol));
}

export function printedAssumption({ precondition }: Protocol): string | undefined {
  return precondition && printBriefFormula(precondition);
}

export function requireInputs(protocol: Protocol): void {
  if (protocol.inputs.length === 0) throw new Refusal('The protocol has no input symbol. Add one, as in: input x -> q');
}

/** A user's input, with every symbol listed. Refuses one that is no population, or that the assumption rules out. */
export function assumedInput(protocol: Protocol, given: Counts): Counts {
  const input = completeInput(protocol, given);
  requireAssumed(protocol, input);
  return input;
}

/** The same protocol, on those of its inputs that also meet `assumption`. */
export function assuming(protocol: Protocol, assumption: Formula): Protocol {
  return { ...protocol, precondition: connect('and', [assumptionOf(protocol), assumption]) };
}

/** What the agents must agree on, if the protocol says. */
export function expectedOutput({ predicate }: Protocol, input: Counts): Output | undefined {
  return predicate && (satisfies(input, predicate) ? 1 : 0);
}

/**
 * Every input of that many agents that meets the assumption, those with the most of the first symbol first. The
 * range of one symbol after another is halved, and dropped as soon as the assumption is false throughout.
 */
export function* assumedInputs(protocol: Protocol, agents: number, budget: Budget): Generator<Counts> {
  const symbols = symbolsOf(protocol);
  const index = indexByValue(symbols);
  const last = symbols.length - 1;
  const counts = symbols.map(() => 0);
  const pending = [{ at: 0, low: last === 0 ? agents : 0, high: agents, left: agents, assumed: false }];
  for (let part; (part = pending.pop());) {
    const { at, low, high, left } = part;
    const box = (symbol: string): Interval => {
      const position = index.get(symbol)!;
      if (position < at) return [BigInt(counts[position]), BigInt(counts[position])];
      if (position === at) return [BigInt(low), BigInt(high)];
      return [at === last - 1 ? BigInt(left - high) : 0n, BigInt(left - low)];
    };
    const truth = part.assumed || truthWithin(assumptionOf(protocol), box);
    if (truth === false) continue;
    const assumed = truth === true;
    if (low < high) {
      const middle = low + Math.floor((high - low) / 2);
      pending.push({ at, low, high: middle, left, assumed }, { at, low: middle + 1, high, left, assumed });
      continue;
    }
    budget.check();
    counts[at] = low;
    const rest = left - low;
    if (rest > 0) pending.push({ at: at + 1, low: at + 1 === last ? rest : 0, high: rest, left: rest, assumed });
    else yield Object.fromEntries(symbols.map((symbol, position) => [symbol, position <= at ? counts[position] : 0]));
  }
}

/** True only if no input has that many agents or more. Some symbol would have to take its share of them. */
export function surelyNoneFrom(protocol: Protocol, agents: number): boolean {
  const { precondition, inputs } = protocol;
  if (!precondition || inputs.length > MOST_SYMBOLS) return false;
  // A symbol that is known to stay below the share helps to bound the others.
  const share = BigInt(Math.ceil(agents / inputs.length));
  const open = new Set(symbolsOf(protocol));
  const excludes = (large: string): boolean =>
    truthWithin(precondition, (symbol) =>
      symbol === large ? [share, undefined] : [0n, open.has(symbol) ? undefined : share - 1n],
    ) === false;
  for (let before = Infinity; open.size < before;) {
    before = open.size;
    for (const symbol of open) if (excludes(symbol)) open.delete(symbol);
  }
  return open.size === 0;
}
