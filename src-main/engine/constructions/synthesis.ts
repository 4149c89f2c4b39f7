/** From a predicate to a protocol, in the simplest model that there is a construction for. */
import { obtain, unique } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { readArgument } from '../../../src-shared/language/evaluation/arguments.ts';
import { parseExpression } from '../../../src-shared/language/syntax/expression-parser.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { completedRules } from '../../../src-shared/protocol/completion.ts';
import { comparisonsIn, type ComparisonFormula, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { isDelayed, MODELS, type Model } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { Diagrams, FULL, type Diagram } from '../counting/diagrams.ts';
import { diagramOf, populations } from '../counting/formulas.ts';
import type { Built } from './generator.ts';
import { presenceProtocol, towerProtocol } from './observers.ts';
import { Power } from './power.ts';
import { hasRemainder, isSigned, Registers } from './registers.ts';
import { tokenProtocol } from './tokens.ts';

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

const isCounting = (comparison: ComparisonFormula): boolean => !isSigned(comparison) && !hasRemainder(comparison);

const LIMITS = {
  DO: "DO cannot compute it. DO computes only predicates that depend on which symbols are present, since one agent's messages look like those of many.",
  IO: 'IO cannot compute it. IO computes only Boolean combinations of x >= c, since an agent cannot tell whether it has been counted.',
};

/** The predicate in a form that the model's construction takes. What it means decides a refusal, and not how it is written. */
async function formFor(model: Model, predicate: Formula, symbols: string[], budget: Budget): Promise<Formula> {
  const comparisons = comparisonsIn(predicate);
  const observing = model === 'IO' || model === 'DO';
  if (model === 'PP' || model === 'QT' || (observing ? comparisons.every(isCounting) : !comparisons.some(isSigned)))
    return predicate;
  return Power.of(predicate, symbols, budget, async (power) => {
    const named = (test: (comparison: ComparisonFormula) => boolean): string => {
      const culprits = unique(comparisons.filter(test).map((comparison) => printFormula(comparison)));
      return culprits.length === 1 ? culprits[0] : 'the predicate';
    };
    if (await power.compares()) {
      const cause = `Here ${named(isSigned)} compares counts with each other`;
      const instead = 'Dunlin can build it in QT or PP.';
      if (observing) throw new Refusal(`${LIMITS[model]} ${cause}. ${instead}`);
      throw new Refusal(
        (await power.comparesPlenty())
          ? `${model} cannot compute it. Once every symbol that is present is plentiful, ${model} tells inputs apart only by remainders. ${cause}. ${instead}`
          : `${model} can compute it, but Dunlin cannot build it there. ${cause}, which matters only while some symbol is present but scarce. ${instead}`,
      );
    }
    const periodic = await power.neverSaturates();
    if (periodic && observing)
      throw new Refusal(
        `${LIMITS[model]} Here ${named(hasRemainder)} takes a remainder. Dunlin can build it in IT, DT, QT or PP.`,
      );
    return power.cases(periodic);
  });
}

export async function synthesise(text: string, wanted: string | undefined, budget: Budget): Promise<Built> {
  const { predicate, symbols } = readOpenPredicate(text);
  const asked = MODELS.find((each) => each === wanted?.toUpperCase());
  if (wanted !== undefined && !asked) throw new Refusal(`${wanted} is no model. The models are ${MODELS.join(', ')}.`);
  const form = await formFor(asked ?? 'PP', predicate, symbols, budget);
  const counting = comparisonsIn(form).every(isCounting);
  const presence = counting && isPresence(form, symbols, budget);
  const model = asked ?? (presence ? 'DO' : counting ? 'IO' : 'PP');
  if (model === 'DO' && !presence)
    throw new Refusal(`${LIMITS.DO} This one depends on how many there are. Dunlin can build it in any other model.`);
  // One tower has fewer rules than tokens have, but several towers multiply.
  const oneTower = counting && new Registers(form).all.length <= 1;
  const { protocol, notes } =
    model === 'DO' || (presence && (model === 'DT' || model === 'QT'))
      ? presenceProtocol(form, symbols, budget)
      : model === 'IO' || (oneTower && !isDelayed(model))
        ? towerProtocol(form, symbols, budget)
        : tokenProtocol(form, symbols, model, budget);
  // A DO protocol drops the messages that it has no rule for. As QT it must say so.
  const rules = model === 'QT' ? completedRules(protocol) : protocol.rules;
  return {
    protocol: { ...protocol, model, rules, predicate },
    notes: [`Computes ${printFormula(predicate)}.`, ...notes],
  };
}
