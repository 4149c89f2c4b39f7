/** The inputs that `assume` leaves, size by size, without trying all the others. */
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import { truthWithin, type Interval } from '../../../src-shared/protocol/intervals.ts';
import { TRUE } from '../../../src-shared/protocol/predicate.ts';
import { symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { LimitReached, type Budget } from './budget.ts';
import { minimise, Solver } from '../smt/solver.ts';
import { assert, declareNonNegative, formulaText, plus, variables } from '../smt/terms.ts';

/** Bounding one symbol after another reads the whole assumption for each, so it is tried for this many only. */
const MOST_SYMBOLS = 200;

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
    const truth = part.assumed || truthWithin(protocol.precondition ?? TRUE, box);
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

/** The fewest agents, from `least` on, of an input that meets the assumption; or nothing, if there is no such input. */
export function nextSize(protocol: Protocol, least: number, budget: Budget): Promise<number | undefined> {
  const names = variables('x', protocol.inputs.length);
  const index = indexByValue(symbolsOf(protocol));
  const total = plus(names);
  return Solver.with(budget, {}, async (solver) => {
    const assumed = formulaText(protocol.precondition ?? TRUE, (symbol) => names[index.get(symbol)!]);
    solver.add(declareNonNegative(names) + assert(assumed) + assert(`(>= ${total} ${least})`));
    const first = await solver.check();
    if (!first) return undefined;
    const smallest = await minimise(solver, names, total, first);
    const agents = names.reduce((size, name) => size + smallest.integer(name), 0n);
    if (agents >= LIMITS.agents)
      throw new LimitReached(`The next input has ${grouped(agents)} agents, too many to search.`);
    return Number(agents);
  });
}
