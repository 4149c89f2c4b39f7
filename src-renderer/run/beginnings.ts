/** Where a run of the user's own begins: at an input, or with `start` at any counts of states that it allows. */
import type { Beginning } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { checkCounts, completeInput } from '../../src-shared/language/evaluation/arguments.ts';
import { printBriefCondition } from '../../src-shared/language/syntax/printer.ts';
import { meets } from '../../src-shared/protocol/condition.ts';
import { sizeOf, tally, type Counts } from '../../src-shared/protocol/configuration.ts';
import { printInput, printMultiset } from '../../src-shared/protocol/notation.ts';
import { symbolsOf, type Protocol } from '../../src-shared/protocol/protocol.ts';

/** With more symbols than this, those with no agents go unsaid. */
const FEW = 3;

export function countedNames(protocol: Protocol | undefined): readonly string[] {
  if (!protocol) return [];
  return protocol.setting?.start ? protocol.states : symbolsOf(protocol);
}

export function beginningOf(protocol: Protocol, counts: Counts): Beginning {
  const { start, symbolicStart } = protocol.setting ?? {};
  if (!start) return { input: completeInput(protocol, counts) };
  checkCounts(counts, protocol.states, 'state');
  const from = tally(Object.entries(counts));
  if (sizeOf(from) < 2) throw new Refusal(`A population has at least two agents, but this start has ${sizeOf(from)}.`);
  if (!meets(start, {}, { agents: from, pool: {} }))
    throw new Refusal(
      `Runs start where ${printBriefCondition(symbolicStart ?? start, protocol)}, which rules out ${printMultiset(from)}.`,
    );
  return { input: {}, from };
}

export function printBeginning({ input, from }: Beginning): string {
  const symbols = Object.keys(input).length;
  if (symbols === 0 && from) return printMultiset(from);
  return printInput(symbols > FEW ? tally(Object.entries(input)) : input);
}
