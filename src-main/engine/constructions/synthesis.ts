/** From a predicate to a protocol, in the simplest model that there is a construction for. */
import { obtain, unique } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { readArgument } from '../../../src-shared/language/arguments.ts';
import { parseExpression } from '../../../src-shared/language/expression-parser.ts';
import { printFormula } from '../../../src-shared/language/printer.ts';
import { completedRules } from '../../../src-shared/protocol/completion.ts';
import { comparisonsIn, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../budget.ts';
import { Diagrams, FULL, type Diagram } from '../counting/diagrams.ts';
import { diagramOf, populations } from '../counting/formulas.ts';
import type { Built } from './generator.ts';
import { isCounting, presenceProtocol, towerProtocol } from './observers.ts';
import { twoWayProtocol } from './presburger.ts';

/** Here every name is an input symbol. A predicate with none still needs agents, and gets the symbol x. */
function readOpenPredicate(text: string): { predicate: Formula; symbols: string[] } {
  const symbols: string[] = [];
  const names = { has: (name: string) => !/^\d/.test(name) && symbols.push(name) > 0, keys: () => symbols.values() };
  const predicate = readArgument(text, 'the predicate', (evaluator) =>
    evaluator.formula(parseExpression(text), { noun: 'input symbol', names }),
  );
  return { predicate, symbols: symbols.length > 0 ? unique(symbols) : ['x'] };
}

/** Whether, on populations, the predicate depends only on which symbols occur. */
function isPresence(predicate: Formula, symbols: readonly string[], budget: Budget): boolean {
  const diagrams = new Diagrams(symbols.length, budget);
  const frame = { diagrams, levelOf: new Map(symbols.map((symbol, level) => [symbol, level])) };
  const set = diagramOf(frame, predicate);
  const known = new Map<Diagram, Diagram>();
  const byPresence = (node: Diagram): Diagram =>
    node <= FULL
      ? node
      : obtain(known, node, () => {
          const present = diagrams.between(diagrams.levelOf(node), 1);
          return diagrams.or(
            diagrams.and(present, byPresence(diagrams.childAt(node, 2))),
            diagrams.minus(byPresence(diagrams.childAt(node, 0)), present),
          );
        });
  return (
    set !== undefined && diagrams.and(set, populations(frame)) === diagrams.and(byPresence(set), populations(frame))
  );
}

export function synthesise(text: string, wanted: string | undefined, budget: Budget): Built {
  const { predicate, symbols } = readOpenPredicate(text);
  const obstacle = comparisonsIn(predicate).find((comparison) => !isCounting(comparison));
  const simplest = obstacle ? 'PP' : isPresence(predicate, symbols, budget) ? 'DO' : 'IO';
  const model = wanted === undefined ? simplest : MODELS.find((each) => each === wanted.toUpperCase());
  if (!model) throw new Refusal(`${wanted} is no model. The models are ${MODELS.join(', ')}.`);
  const cause =
    obstacle &&
    `${printFormula(obstacle)} ${printFormula(obstacle).includes('%') ? 'takes a remainder' : 'compares counts with each other'}`;
  const instead = `Dunlin can build it in ${simplest === 'IO' ? 'IO, IT or PP' : 'PP'}.`;
  if (model === 'DO' && simplest !== 'DO') {
    throw new Refusal(
      `DO computes only predicates that depend on which symbols are present, since one agent's messages look like those of many. ${cause ? `Here ${cause}.` : 'This one depends on how many there are.'} ${instead}`,
    );
  }
  if (model === 'IO' && obstacle)
    throw new Refusal(
      `IO computes only Boolean combinations of x >= c, since an agent cannot tell whether it has been counted. Here ${cause}. ${instead}`,
    );
  if ((model === 'IT' && obstacle) || ((model === 'DT' || model === 'QT') && simplest !== 'DO')) {
    const power =
      model === 'QT'
        ? 'QT can compute it'
        : `On large inputs ${model} computes only what remainders can tell, so it cannot compare counts with each other. It may compute this one`;
    throw new Refusal(`${power}, but Dunlin has no construction for it there. ${instead}`);
  }
  const protocol =
    model === 'PP' && obstacle
      ? twoWayProtocol(predicate, symbols)
      : model === 'DO' || model === 'DT' || model === 'QT'
        ? presenceProtocol(predicate, symbols)
        : towerProtocol(predicate, symbols);
  // A DO protocol drops the messages that it has no rule for. As QT it must say so.
  const rules = model === 'QT' ? completedRules(protocol) : protocol.rules;
  return { protocol: { ...protocol, model, rules }, notes: [`Computes ${printFormula(predicate)}.`] };
}
