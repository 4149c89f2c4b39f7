/** One seeded random protocol at a time: what the prover says of it, against what the naive oracle finds. */
import { Budget } from '../../src-main/engine/model/budget.ts';
import { searchCheck, searchSizes } from '../../src-main/engine/verify/sizes.ts';
import { proveByStages, proveCheck } from '../../src-main/engine/verify/stage-proofs.ts';
import { range, sum } from '../../src-shared/basics/collections.ts';
import { agentsOf, behaviour, checkBehaviour, firstFailure, inputsOf, outputTable, truth } from './oracle.ts';
import { dice, likeliestPredicate, randomCheck, randomProtocol, withPredicate } from './protocols.ts';

/** About half of the rules can be undone, except those of the last state, so that there is something to settle on. */
export function reversibleProtocol(seed) {
  const { chance } = dice(-seed);
  const protocol = randomProtocol('PP', seed, 6);
  const undoable = protocol.rules.filter(({ post }) => !post.includes(protocol.states.at(-1)) && chance(0.7));
  return { ...protocol, rules: [...protocol.rules, ...undoable.map(({ pre, post }) => ({ pre: post, post: pre }))] };
}

/** Each agent also carries a clock that catches up with the others', and each rule fires in some hours only. */
export function clockedProtocol(seed) {
  const { between, choose, chance } = dice(-seed);
  const base = randomProtocol('PP', seed, 3);
  const hours = range(0, between(1, 2));
  const at = (hour) => (state) => `${state}h${hour % hours.length}`;
  const everyHour = (states) => hours.flatMap((hour) => states.map(at(hour)));
  const ticks = hours.flatMap((hour) =>
    [hour, hour + 1].flatMap((other) =>
      base.states.flatMap((a) =>
        base.states.map((b) => ({ pre: [at(hour)(a), at(other)(b)], post: [at(hour + 1)(a), at(other)(b)] })),
      ),
    ),
  );
  const gated = base.rules.flatMap(({ pre, post }) =>
    [choose(hours), ...hours.filter(() => chance(0.3))].map((hour) => ({
      pre: pre.map(at(hour)),
      post: post.map(at(hour)),
    })),
  );
  return {
    ...base,
    states: everyHour(base.states),
    trueStates: everyHour(base.trueStates),
    inputs: base.inputs.slice(0, 2).map(({ symbol, state }) => ({ symbol, state: at(0)(state) })),
    rules: [...ticks.filter(() => !chance(seed % 3 === 0 ? 0.1 : 0)), ...gated],
  };
}

/** `fitted` is the size up to which the predicate is chosen to fit, and `most` the one up to which verdicts are compared. */
export const KINDS = {
  PP: { make: (seed) => randomProtocol('PP', seed), fitted: 3, most: 7 },
  IT: { make: (seed) => randomProtocol('IT', seed), fitted: 3, most: 7 },
  group: { make: (seed) => randomProtocol('group', seed), fitted: 3, most: 7 },
  reversible: { make: reversibleProtocol, fitted: 3, most: 6 },
  clock: { make: clockedProtocol, fitted: 3, most: 4 },
  DT: { make: (seed) => randomProtocol('DT', seed, 4), fitted: 2, most: 3 },
  DO: { make: (seed) => randomProtocol('DO', seed, 3), fitted: 2, most: 3 },
  QT: { make: (seed) => randomProtocol('QT', seed, 4), fitted: 2, most: 3 },
};

const upTo = (last) => ({ first: 2, last, stride: 1 });
const sizeOf = (input) => sum(Object.values(input));

/** As in a verification, the search by size has its turn where the prover gives up. */
async function outcome(answer, search, most) {
  const searched = answer.verdict === 'unknown' ? await search(most + 2) : undefined;
  const { verdict, counterexample } = searched?.counterexample ? searched : answer;
  return { verdict, counterexample, proof: answer.proof, limited: verdict === 'unknown' && answer.stuck?.interrupted };
}

/** Every fifth has no predicate, every ninth an assumption, and every seventh a hint that may well be false. */
export function subjectOf(kind, seed) {
  const { make, fitted } = KINDS[kind];
  const bare = make(seed);
  const predicate = seed % 5 === 0 ? undefined : likeliestPredicate(outputTable(bare, fitted));
  const assumed = seed % 9 === 0 ? 'x > y' : undefined;
  const hints = seed % 7 === 0 ? [randomCheck(bare, -seed).check.condition] : undefined;
  return { protocol: { ...withPredicate(bare, predicate, assumed), hints }, predicate, assumed };
}

/**
 * Gives the verdict, and a `fault` if the oracle contradicts it. The oracle caps the pool, so where it meets its cap,
 * "correct" is compared with the search by size, which knows the fairness of QT.
 */
export async function predicateTrial(kind, seed, seconds = undefined) {
  const { most } = KINDS[kind];
  const { protocol, predicate, assumed } = subjectOf(kind, seed);
  const search = (last) => searchSizes(protocol, upTo(last), new Budget({ seconds }));
  const result = await outcome(await proveByStages(protocol, new Budget({ seconds })), search, most);
  let fault;
  if (result.verdict === 'correct') {
    const table = outputTable(protocol, most);
    const exact = table.filter(({ capped }) => !capped || protocol.model === 'DO');
    if (firstFailure(exact, predicate, assumed)) fault = 'the oracle refutes it';
    else if (exact.length < table.length && (await search(most)).counterexample) fault = 'the search refutes it';
  } else if (result.counterexample && sizeOf(result.counterexample.input) <= most + 2) {
    const { input } = result.counterexample;
    const { output, capped } = behaviour(protocol, agentsOf(protocol, input));
    const right = predicate ? output === truth(predicate, input) : output !== undefined;
    if (right && !(capped && protocol.model === 'QT')) fault = 'the oracle finds the input right';
  }
  return { ...result, protocol, fault };
}

export async function checkTrial(kind, seed, seconds = undefined) {
  const { make, most } = KINDS[kind];
  const protocol = make(seed);
  const pooled = protocol.messages.length > 0 && seed % 2 === 0;
  const { check, holds } = randomCheck(protocol, seed, pooled ? ['counting', 'pool'] : undefined);
  const search = (last) => searchCheck(protocol, check, upTo(last), new Budget({ seconds }));
  const result = await outcome(await proveCheck(protocol, check, new Budget({ seconds })), search, most);
  const judge = (input) => checkBehaviour(protocol, agentsOf(protocol, input), check.when, holds(input), 4);
  let fault;
  if (result.verdict === 'correct') {
    const symbols = protocol.inputs.map(({ symbol }) => symbol);
    const rows = range(2, most).flatMap((agents) => [...inputsOf(symbols, agents)].map(judge));
    if (rows.some(({ met, capped }) => !met && (!capped || check.when === 'always'))) fault = 'the oracle refutes it';
    else if (rows.some(({ capped }) => capped) && (await search(most)).counterexample) fault = 'the search refutes it';
  } else if (result.counterexample && sizeOf(result.counterexample.input) <= most + 2) {
    const { met, capped } = judge(result.counterexample.input);
    if (met && !capped) fault = 'the oracle finds the input right';
  }
  return { ...result, protocol, check, fault };
}
