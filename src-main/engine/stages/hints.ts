/**
 * Proves the user's hints by induction over a run, and only then hands them to the oracle. Before the step, all that
 * are still standing may be assumed, and all that is known of reachability. One that breaks is dropped, and the rest
 * are tried again without it.
 */
import type { Basis, BrokenHint, Lemma } from '../../../src-shared/answers/proof.ts';
import { printCondition } from '../../../src-shared/language/syntax/printer.ts';
import { configurationOf, initialMarking } from '../model/net.ts';
import { declareInput, inputTerms, startTerms } from '../reachability/equation.ts';
import { minimise, Solver } from '../smt/solver.ts';
import { and, assert, not, plus } from '../smt/terms.ts';
import type { Attempt } from './attempt.ts';
import { conditionGoal, type Goal } from './goals.ts';
import { succeeded, type Candidate } from './oracle.ts';

interface Hint extends Pick<BrokenHint, 'hint' | 'text'> {
  readonly goal: Goal;
}

function brokenAtStart({ net, budget }: Attempt, { goal, ...named }: Hint): Promise<BrokenHint | undefined> {
  const inputs = inputTerms(net);
  return Solver.with(budget, {}, async (solver) => {
    solver.add(declareInput(net) + assert(not(goal.holds(startTerms(net)))));
    const first = await solver.check();
    if (!first) return undefined;
    const model = await minimise(solver, inputs, plus(inputs), first);
    const input = Object.fromEntries(net.inputs.map(({ symbol }, at) => [symbol, Number(model.integer(inputs[at]))]));
    return { ...named, input, configuration: configurationOf(net, initialMarking(net, input)) };
  });
}

function brokenByStep({ net }: Attempt, { hint, text }: Hint, { input, runs: [{ end }], rule }: Candidate): BrokenHint {
  const transition = net.transitions[rule!];
  const next = Array.from(end);
  for (const [place, change] of transition.effect) next[place] += change;
  const step = { before: configurationOf(net, end), rule: transition.rule };
  return { hint, text, input, step, configuration: configurationOf(net, next) };
}

/** Each hint that is not used is handed to `reject`. */
export async function proveHints(attempt: Attempt, reject: (hint: BrokenHint) => void): Promise<void> {
  const { net, oracle } = attempt;
  const standing = new Set<Hint>();
  for (const [index, formula] of (net.protocol.hints ?? []).entries()) {
    const hint = { hint: index, text: printCondition(formula, net.protocol), goal: conditionGoal(net, formula) };
    const broken = await brokenAtStart(attempt, hint);
    if (broken) reject(broken);
    else standing.add(hint);
  }
  const proved = new Map<Hint, Basis>();
  while (proved.size < standing.size) {
    const hint = [...standing].find((each) => !proved.has(each))!;
    const { holds, places } = hint.goal;
    const rules = [...net.transitions.keys()].filter((rule) =>
      net.transitions[rule].effect.some(([place]) => places.has(place)),
    );
    const found = await oracle.find({
      conditions: [(counts) => and([...standing].map(({ goal }) => goal.holds(counts)))],
      step: { rules, holds },
      thorough: true,
    });
    if (succeeded(found)) proved.set(hint, found);
    else {
      reject(brokenByStep(attempt, hint, found));
      standing.delete(hint);
      proved.clear();
    }
  }
  const numbers = [...proved.keys()].map((_, at) => oracle.lemmas.length + at);
  for (const [{ hint, text }, { precision, lemmas }] of proved) {
    const lemma: Lemma = { kind: 'hint', hint, text, precision, lemmas: [...lemmas!, ...numbers] };
    oracle.record(lemma);
    oracle.adopt(lemma);
  }
}
