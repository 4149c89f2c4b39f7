/**
 * Leaders, a start in any configuration, and named outputs, in terms that every engine already knows. Leaders become
 * input symbols whose counts are assumed, any start becomes a symbol for each state, and the answers become a check.
 * Crashes and weak fairness change the runs themselves, so they stay in the setting.
 */
import type { Beginning, Question } from '../../../src-shared/answers/verification.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { countedBy, countVariable } from '../../../src-shared/protocol/condition.ts';
import {
  countOf,
  initialConfiguration,
  satisfies,
  tally,
  type Counts,
} from '../../../src-shared/protocol/configuration.ts';
import { truthWithin } from '../../../src-shared/protocol/intervals.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import {
  add,
  atomTerm,
  compare,
  comparisonsIn,
  connect,
  constantTerm,
  not,
  subtract,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import { symbolsOf, type Check, type InputSymbol, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { outputOf, withSetting } from '../../../src-shared/protocol/setting.ts';
import { conjunctionOf } from './asked.ts';
import { mentions, substituted } from './conditions.ts';
import { assumedInput, assuming } from './inputs.ts';

function leaderSymbols(protocol: Protocol): (InputSymbol & { readonly count: number })[] {
  const taken = new Set(symbolsOf(protocol));
  return Object.entries(protocol.leaders ?? {}).map(([state, count]) => {
    let symbol = `leaders in ${state}`;
    while (taken.has(symbol)) symbol += "'";
    taken.add(symbol);
    return { symbol, state, count };
  });
}

function withLeadersAsInputs(protocol: Protocol): Protocol {
  const leaders = leaderSymbols(protocol);
  const inputs = [
    ...protocol.inputs,
    ...leaders.map(({ symbol, state }) => ({ symbol, state, leader: true as const })),
  ];
  const pinned = leaders.map(({ symbol, count }) => compare(atomTerm(symbol), '==', constantTerm(count)));
  return assuming({ ...protocol, inputs, leaders: undefined }, connect('and', pinned));
}

/** Whether the term counts all states alike, and nothing else. */
function countsAgentsOnly({ parts }: Term, states: number): boolean {
  const counts = parts.filter(({ atom }) => typeof atom === 'string');
  const alike = counts.every(
    ({ atom, coefficient }) => countedBy(atom as string).role === 'state' && coefficient === counts[0].coefficient,
  );
  const nested = parts.every(({ atom }) => typeof atom === 'string' || countsAgentsOnly(atom.term, states));
  return alike && nested && (counts.length === 0 || counts.length === states);
}

/**
 * Only the starts with an empty pool are examined, since those of one size would otherwise be infinitely many. In DT
 * and DO any pool can be emptied. If the condition speaks of the number of agents alone, that leads to another start,
 * so nothing is lost, unless a check watches the pool on the way.
 */
function requireEmptyPool({ model, states, messages, checks = [] }: Protocol, start: Formula): void {
  const bySize = comparisonsIn(start).every(({ left, right }) =>
    countsAgentsOnly(subtract(left, right), states.length),
  );
  const watched = checks.some(({ when, condition }) => when === 'always' && mentions(condition, 'message'));
  if (model !== 'QT' && bySize && !watched) return;
  const possible = messages.find((message) => {
    const present = countVariable('message', message);
    return truthWithin(start, (variable) => [variable === present ? 1n : 0n, undefined]) !== false;
  });
  if (possible !== undefined)
    throw new Refusal(
      `In ${model} a configuration has a pool, and this start lets it hold any number of ${printName(possible)}. ` +
        'For this question Dunlin can only take starts with an empty pool. Say so, as in: start count(messages) == 0',
    );
}

function withStartAsInputs(protocol: Protocol, start: Formula): Protocol {
  requireEmptyPool(protocol, start);
  const { crashes, fairness } = protocol.setting!;
  const inputs = protocol.states.map((state) => ({ symbol: state, state }));
  const assumption = substituted(start, (variable) => {
    const { role, name } = countedBy(variable);
    return role === 'state' ? atomTerm(name) : constantTerm(0);
  });
  const plain = { ...withSetting(protocol, { crashes, fairness }), inputs };
  return assumption.kind === 'constant' && assumption.value ? plain : assuming(plain, assumption);
}

/** A protocol with the same runs, whose starts are exactly its assumed inputs. */
export function lowered(protocol: Protocol): Protocol {
  if (protocol.setting?.start) return withStartAsInputs(protocol, protocol.setting.start);
  return protocol.leaders ? withLeadersAsInputs(protocol) : protocol;
}

export function loweredInput(protocol: Protocol, input: Counts): Counts {
  return { ...input, ...Object.fromEntries(leaderSymbols(protocol).map(({ symbol, count }) => [symbol, count])) };
}

export function loweredQuestion(protocol: Protocol, question: Question): Question {
  if (question.scope !== 'input') return question;
  return { scope: 'input', input: loweredInput(protocol, assumedInput(protocol, question.input)) };
}

/** An input of the lowered protocol, in the user's terms. */
export function beginningOf(protocol: Protocol, given: Counts): Beginning {
  if (protocol.setting?.start) return { input: {}, from: tally(Object.entries(given)) };
  if (!protocol.leaders) return { input: given };
  const input = Object.fromEntries(symbolsOf(protocol).map((symbol) => [symbol, countOf(given, symbol)]));
  return { input, from: initialConfiguration(protocol, input).agents };
}

export function loweredBeginning(protocol: Protocol, { input, from }: Beginning): Counts {
  return protocol.setting?.start ? from! : loweredInput(protocol, input);
}

/** The named output that the input must converge to, if it meets an answer. */
export function answerTo({ answers }: Protocol, input: Counts): string | undefined {
  return answers?.find(({ condition }) => satisfies(input, condition))?.output;
}

/** The condition that every agent has this named output. */
export function consensusOn(protocol: Protocol, output: string): Formula {
  const outputIn = outputOf(protocol);
  const others = protocol.states.filter((state) => outputIn(state) !== output);
  return compare(add(others.map((state) => atomTerm(countVariable('state', state)))), '==', constantTerm(0));
}

/** The check that stands for the answers, if the protocol has any. */
export function answersCheck(protocol: Protocol): Check | undefined {
  const duties = protocol.answers?.map(({ output, condition }) =>
    connect('or', [not(condition), consensusOn(protocol, output)]),
  );
  return duties && { when: 'eventually always', condition: connect('and', duties) };
}

/** What an engine or a checker is asked: the check or, without one, the predicate. The protocol has no other check. */
export interface LoweredClaim {
  readonly protocol: Protocol;
  readonly check?: Check;
}

/** The claim that these checks hold or, without any, that the outputs are right. */
export function loweredClaim(given: Protocol, positions?: readonly number[]): LoweredClaim {
  const protocol = lowered(given);
  const check = positions ? conjunctionOf(protocol, positions) : answersCheck(protocol);
  // What can be reached does not depend on fairness.
  const unfair = check?.when === 'always' && protocol.setting?.fairness;
  const relevant = unfair ? withSetting(protocol, { crashes: protocol.setting!.crashes }) : protocol;
  return { protocol: { ...relevant, outputs: undefined, checks: check && [check] }, check };
}
