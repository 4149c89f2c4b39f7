/** The short texts that come beside a protocol: a predicate, an input, a multiset, parameter values. */
import { LIMITS } from '../../basics/limits.ts';
import { Refusal } from '../../basics/refusal.ts';
import { grouped } from '../../basics/wording.ts';
import { countVariable } from '../../protocol/condition.ts';
import { countOf, leaderCount, satisfies, sizeOf, type Counts } from '../../protocol/configuration.ts';
import { printInput, printName } from '../../protocol/notation.ts';
import type { Formula } from '../../protocol/predicate.ts';
import { symbolsOf, type Protocol } from '../../protocol/protocol.ts';
import { silenceSpeller } from '../../protocol/silence.ts';
import { gatherWords } from './definitions.ts';
import { Evaluator, type Counted } from './evaluator.ts';
import { LineParser, parseExpression } from '../syntax/expression-parser.ts';
import { printBriefFormula } from '../syntax/printer.ts';
import { Mistake, nearestName, Reporter, shortened, START, type Warn } from '../syntax/reporter.ts';
import { tokenize } from '../syntax/tokens.ts';
import { Vocabulary, type Parameters } from './vocabulary.ts';

/** Runs a reader over a short text, and refuses with all that it reports. */
export function readArgument<T>(
  text: string,
  what: string,
  read: (evaluator: Evaluator, reporter: Reporter) => T,
  parameters?: Parameters,
  { protocol, warn }: { readonly protocol?: Protocol; readonly warn?: Warn } = {},
): T {
  const reporter = new Reporter(text);
  const evaluator = new Evaluator(reporter, new Vocabulary(protocol, parameters?.definitions), parameters);
  return reporter.settle(
    what,
    reporter.attempt(() => read(evaluator, reporter)),
    warn,
  );
}

/** Reads a text that is one formula. */
export function evaluateFormula(text: string, evaluator: Evaluator, counted: Counted): Formula {
  const { vocabulary } = evaluator;
  const expression = parseExpression(text);
  for (const name of counted.names.keys()) vocabulary.learnWords(name);
  gatherWords([{ kind: 'predicate', formula: expression, ...START }], evaluator);
  return evaluator.formula(expression, counted);
}

type FormulaReader = (text: string, symbols: ReadonlySet<string>, parameters?: Parameters, warn?: Warn) => Formula;

// The mark lets the bundler leave the evaluator out of the page, which imports only the checks of counts from here.
/* @__NO_SIDE_EFFECTS__ */
function readOverSymbols(what: string): FormulaReader {
  return (text, symbols, parameters, warn) =>
    readArgument(
      text,
      what,
      (evaluator) => evaluateFormula(text, evaluator, { noun: 'input symbol', names: symbols }),
      parameters,
      { warn },
    );
}

export const readPredicate = readOverSymbols('the predicate');
export const readAssumption = readOverSymbols('the assumption');

/** A condition as a check has one: over the input symbols and `count(…)`. */
export function readCondition(text: string, protocol: Protocol, parameters?: Parameters, warn?: Warn): Formula {
  return silenceSpeller(protocol)(readSymbolicCondition(text, protocol, parameters, warn));
}

/** With `silent` left as it is, for a protocol whose rules are still to come. */
export function readSymbolicCondition(text: string, protocol: Protocol, parameters?: Parameters, warn?: Warn): Formula {
  const counted = { noun: 'input symbol', names: new Set(symbolsOf(protocol)), variable: countVariable };
  return readArgument(text, 'the condition', (evaluator) => evaluateFormula(text, evaluator, counted), parameters, {
    protocol,
    warn,
  });
}

/** "x=3, y=2". */
export function readAssignments(text: string, what: string): Map<string, bigint> {
  return readArgument(text, what, (evaluator) => {
    const form = 'Write NAME=NUMBER with commas between, as in x=3,y=2.';
    const line = new LineParser(tokenize(text), 0);
    const values = new Map<string, bigint>();
    evaluator.anyWord = true;
    while (line.peek()) {
      const node = line.name('a name', form);
      const name = evaluator.name(node);
      if (values.has(name)) throw new Mistake(node, 'duplicate', `${printName(name)} is given twice.`);
      line.expect('==', form);
      values.set(name, evaluator.integer(line.withExponents(() => line.expression())));
      if (!line.accept(',')) line.finish(form);
    }
    return values;
  });
}

/** "a, b". */
export function readStates(text: string, protocol: Protocol): string[] {
  const states = readArgument(text, 'the list of states', (evaluator) => {
    const line = new LineParser(tokenize(text), 0);
    const names = [];
    evaluator.anyWord = true;
    do names.push(evaluator.name(line.name('a state')));
    while (line.accept(','));
    line.finish('Put commas between the names.');
    return names;
  });
  checkCounts(Object.fromEntries(states.map((state) => [state, 0])), protocol.states, 'state');
  return states;
}

export function readCounts(text: string, what: string): Counts {
  return Object.fromEntries([...readAssignments(text, what)].map(([name, value]) => [name, Number(value)]));
}

/** Refuses counts that are no multiset of the declared names. */
export function checkCounts(counts: Counts, declared: readonly string[], noun: string): void {
  const known = new Set(declared);
  for (const [name, count] of Object.entries(counts)) {
    if (!known.has(name)) {
      const nearest = nearestName(name, declared);
      throw new Refusal(
        shortened(
          `${printName(name)} is not a declared ${noun}.${nearest ? ` Did you mean ${printName(nearest)}?` : ''}`,
        ),
      );
    }
    if (count < 0 || !Number.isInteger(count))
      throw new Refusal(`The count of ${printName(name)} must be a whole number, 0 or more.`);
  }
  if (sizeOf(counts) > LIMITS.agents) throw new Refusal(`A population has at most ${grouped(LIMITS.agents)} agents.`);
}

/** The input with every symbol listed. Refuses one that is no population. */
export function completeInput(protocol: Protocol, input: Counts): Counts {
  if (protocol.setting?.start) throw new Refusal('With "start" there are no inputs, so none can be given.');
  checkCounts(input, symbolsOf(protocol), 'input symbol');
  const agents = sizeOf(input) + leaderCount(protocol);
  if (agents < 2)
    throw new Refusal(
      `A population has at least two agents, but this input has ${agents}${protocol.leaders ? ', its leader included' : ''}.`,
    );
  if (agents > LIMITS.agents) throw new Refusal(`A population has at most ${grouped(LIMITS.agents)} agents.`);
  return Object.fromEntries(symbolsOf(protocol).map((symbol) => [symbol, countOf(input, symbol)]));
}

export function requireAssumed(protocol: Protocol, input: Counts): void {
  if (!protocol.precondition || satisfies(input, protocol.precondition)) return;
  throw new Refusal(
    `The protocol assumes ${printBriefFormula(protocol.precondition)}, which rules out ${printInput(input)}.`,
  );
}
