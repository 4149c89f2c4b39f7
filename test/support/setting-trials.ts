/** One seeded random protocol in one setting: what the planner's lanes say of it, against the naive oracle. */
import { Budget } from '../../src-main/engine/model/budget.ts';
import { lowered } from '../../src-main/engine/model/lowering.ts';
import { runShownLane } from '../../src-main/engine/verify/lanes.ts';
import { raceFor } from '../../src-main/engine/verify/plan.ts';
import { agentsAt } from '../../src-shared/answers/verification.ts';
import { range, sum } from '../../src-shared/basics/collections.ts';
import { readPredicate } from '../../src-shared/language/evaluation/arguments.ts';
import { CHECK_KINDS } from '../../src-shared/protocol/protocol.ts';
import { agentsOf, firstFailure, inputsOf, outputTable, truth } from './oracle.ts';
import { dice, likeliestPredicate, problemOf, randomCheck, randomProtocol, withPredicate } from './protocols.ts';
import { behaviourIn, toleranceOf } from './setting-oracle.ts';

export const SETTINGS = ['crashes', 'weak', 'start', 'outputs', 'leaders', 'recurring', 'mixed', 'delayed'];

/** Most random protocols fail without any setting, so of a few the first is taken that is right for three agents. */
function promising(model, seed) {
  const delayed = ['DO', 'DT', 'QT'].includes(model);
  for (const variant of range(1, 6)) {
    const bare = randomProtocol(model, 8 * seed + variant, delayed ? 3 : 4);
    const table = outputTable(bare, delayed ? 2 : 3);
    const predicate = likeliestPredicate(table);
    if (variant === 6 || (!firstFailure(table, predicate) && !/^(true|false)$/.test(predicate)))
      return { bare, predicate };
  }
}

function featuresFor(setting, { chance, choose }) {
  if (setting === 'delayed')
    return [choose(['crashes', 'crashes', 'recurring', 'leaders']), ...(chance(0.2) ? ['crashes'] : [])];
  if (setting !== 'mixed') return [setting];
  return [
    ...['crashes', 'weak'].filter(() => chance(0.7)),
    choose(['start', 'outputs', 'leaders', 'recurring']),
    ...(chance(0.3) ? ['leaders'] : []),
  ];
}

/** The protocol, what is asked of it, and `fails`, which is the oracle's word on a size. */
export function subjectIn(setting, seed) {
  const random = dice(-seed);
  const { between, chance, choose } = random;
  const features = featuresFor(setting, random);
  const has = (feature) => features.includes(feature);
  const models =
    setting === 'delayed' ? ['DO', 'DO', 'DT', 'QT'] : ['PP', 'IT', 'IO', ...(has('weak') ? [] : ['group'])];
  const { bare, predicate } = promising(choose(models), seed);
  const { states } = bare;
  const symbols = bare.inputs.map(({ symbol }) => symbol);
  const swaps = has('weak') && bare.model === 'PP' && chance(0.3) ? [[choose(states), choose(states)]] : [];
  const rules = [...bare.rules, ...swaps.map((pre) => ({ pre, post: pre.toReversed() }))];
  const crashes = has('crashes') ? choose([1, 2, 'any']) : undefined;
  const leaders = has('leaders') && !has('start') ? { [choose(states)]: between(1, 2) } : undefined;
  const assumed = !has('start') && chance(0.15) ? choose(['x > y', 'y >= 1']) : undefined;
  const counting = (salt) => randomCheck({ ...bare, messages: [] }, seed + salt, ['counting']);
  const start = has('start')
    ? chance(0.5)
      ? counting(1e6)
      : { check: { condition: { kind: 'constant', value: true } }, holds: () => () => true }
    : undefined;
  const checked = start || has('recurring') || (!has('outputs') && chance(0.25));
  const when = has('recurring') ? 'always eventually' : choose(CHECK_KINDS);
  const asked = checked && (start ? counting(0) : randomCheck(bare, seed));
  const stated = !start && !has('outputs') && (!checked || chance(0.5));
  const outputs = has('outputs') && [
    { name: 'yes', states: bare.trueStates },
    { name: 'no', states: states.filter((state) => !bare.trueStates.includes(state) && chance(0.9)) },
  ];
  const answers = outputs && { yes: predicate, no: `!(${predicate})${choose(['', ' && x != 1'])}` };
  const given = { crashes, fairness: has('weak') ? 'weak' : undefined, start: start?.check.condition };
  const protocol = {
    ...withPredicate({ ...bare, rules }, stated ? predicate : undefined, assumed),
    ...(Object.values(given).some(Boolean) && { setting: given }),
    ...(start && { inputs: [] }),
    ...(leaders && { leaders }),
    ...(asked && { checks: [{ ...asked.check, when }] }),
    ...(outputs && {
      trueStates: [],
      outputs,
      answers: Object.entries(answers).map(([output, text]) => ({
        output,
        condition: readPredicate(text, new Set(symbols)),
      })),
    }),
  };

  const answerTo = (input) => outputs.find(({ name }) => truth(answers[name], input));
  const valueOf = (input) =>
    `${outputs ? answerTo(input)?.name : truth(predicate, input)} ${truth(assumed ?? 'true', input)}`;
  const dutyOf = (input) => {
    if (asked) return { when, holds: asked.holds(input) };
    const agreeing = outputs
      ? (answerTo(input)?.states ?? states)
      : states.filter((state) => bare.trueStates.includes(state) === Boolean(truth(predicate, input)));
    return {
      when: 'eventually always',
      holds: (counts) => states.every((state) => !counts[state] || agreeing.includes(state)),
    };
  };
  const judge = (input, size) => {
    const agents = start ? input : agentsOf(bare, input);
    for (const [state, count] of Object.entries(leaders ?? {})) agents[state] = (agents[state] ?? 0) + count;
    const most = Math.min(crashes === 'any' ? Infinity : (crashes ?? 0), size - 2);
    const suffered = stated || outputs ? toleranceOf(input, most, valueOf) : most;
    const cap = { DO: size * (states.length - 1), DT: 4, QT: 4 }[bare.model];
    return behaviourIn({ ...bare, rules }, agents, dutyOf(input), { crashes: suffered, weak: has('weak'), cap });
  };
  /** It is null where the cap on the pool hides the truth. */
  const fails = (size) => {
    const free = size - sum(Object.values(leaders ?? {}));
    const inputs = [...inputsOf(start ? states : symbols, free)];
    const rows = inputs
      .filter((input) => (start ? start.holds({})(input) : truth(assumed ?? 'true', input)))
      .map((input) => judge(input, size));
    const sure = ({ capped }) => !capped || bare.model === 'DO';
    return rows.some((row) => !row.met && sure(row)) || (rows.every(sure) ? false : null);
  };
  const goal = asked ? { kind: 'checks', positions: [0] } : { kind: 'outputs' };
  return { protocol, goal, fails, most: setting === 'delayed' ? 3 : has('weak') ? 4 : 5 };
}

/** A `fault` is set if the oracle contradicts the verdict, or has a smaller failure where that is claimed not to be. */
function judged({ protocol, fails, most }, answer) {
  const { verdict, counterexample } = answer;
  const size = counterexample ? agentsAt(counterexample) : Infinity;
  const cleared = verdict === 'correct' ? most : Math.min(most, counterexample?.smallest ? size - 1 : 1);
  const missed = range(2, cleared).find(fails);
  const fault = missed
    ? `the oracle refutes ${missed} agents`
    : size <= most && fails(size) === false && 'the oracle finds it right';
  const endless = counterexample && !counterexample.stuck && protocol.checks?.[0].when !== 'always';
  const unshown = endless && size <= most && protocol.model !== 'QT' && !counterexample.cycle && !counterexample.loop;
  return {
    ...answer,
    fault: fault || (unshown ? 'its run has no cycle' : undefined),
    limited: answer.limit === 'time',
  };
}

/** Searches up to the size that the oracle can take. */
export async function searchTrial(setting, seed, seconds = undefined) {
  const subject = subjectIn(setting, seed);
  const problem = problemOf(subject.protocol, { scope: 'up-to', upTo: subject.most });
  const work = { task: 'search', sizes: { first: 2, last: subject.most, stride: 1 } };
  return judged(subject, await runShownLane(problem, subject.goal, work, new Budget({ seconds })));
}

/** Takes the lanes for all inputs one after the other, and lets the search go a little past the oracle. */
export async function generalTrial(setting, seed, seconds = undefined) {
  const subject = subjectIn(setting, seed);
  const problem = problemOf(subject.protocol);
  let answer;
  for (const { work } of raceFor(lowered(subject.protocol), problem.scope).lanes) {
    const searching = work.task === 'search';
    const bounded = searching ? { ...work, sizes: { ...work.sizes, last: subject.most + 4 } } : work;
    const found = await runShownLane(problem, subject.goal, bounded, new Budget({ seconds }));
    if (!searching || found.counterexample) answer = found;
    if (answer.verdict !== 'unknown') break;
  }
  return judged(subject, answer);
}
