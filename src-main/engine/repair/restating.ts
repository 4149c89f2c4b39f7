/** The ways out that leave the rules alone: the predicate that they do compute, and the inputs on which they are right. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import { readPredicate } from '../../../src-shared/language/evaluation/arguments.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import type { Restatement } from '../../../src-shared/answers/repair.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import { symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { withSetting } from '../../../src-shared/protocol/setting.ts';
import { lowered } from '../model/lowering.ts';
import type { Budget } from '../model/budget.ts';
import { Guesser } from '../inference/guesser.ts';
import { assuming } from '../model/inputs.ts';
import { infer } from '../inference/infer.ts';
import { tryProof } from '../inference/proving.ts';
import { smallInputs } from './trials.ts';

type Restated = readonly [Restatement, Protocol] | undefined;
const MOST_GUESSES = 8;

export async function otherPredicate(problem: Problem, budget: Budget): Promise<Restated> {
  const { protocol } = problem;
  const inference =
    protocol.predicate &&
    !protocol.leaders &&
    (await infer({ ...problem, protocol: withSetting(protocol, {}) }, budget, false));
  if (!inference || !inference.wellSpecified) return undefined;
  const restated = { ...protocol, predicate: readPredicate(inference.predicate, new Set(symbolsOf(protocol))) };
  const proved =
    !(protocol.checks?.length || protocol.setting) ||
    (await tryProof(restated, Infinity, budget)).verdict === 'correct';
  return proved ? [{ predicate: inference.predicate }, restated] : undefined;
}

/** The assumption lets in every small input that is right. Among the large ones it may keep out some that are. */
export async function assumption(protocol: Protocol, failing: Counts, budget: Budget): Promise<Restated> {
  // With any start there are no inputs. With crashes, an assumption could succeed by leaving none that is tolerated.
  if (protocol.setting?.start || protocol.setting?.crashes) return undefined;
  const guesser = new Guesser(symbolsOf(protocol).map((symbol) => [symbol]));
  for await (const [input, judged] of smallInputs(lowered(protocol), budget))
    if (judged !== 'open') guesser.learn(input, judged === 'right');
  for (let round = 0; round < MOST_GUESSES && guesser.learn(failing, false); round++) {
    const guess = await guesser.guess(budget);
    if (!guess || guess.kind === 'constant') return undefined;
    const restated = assuming(protocol, guess);
    const { verdict, input } = await tryProof(restated, Infinity, budget);
    if (verdict === 'correct') return [{ assume: printFormula(guess) }, restated];
    if (verdict === 'unknown') return undefined;
    failing = input!;
  }
  return undefined;
}
