/** A stage proof in words, the same on the command line and in the window. */
import { counted, grouped, listed } from '../basics/wording.ts';
import { printConfiguration, printInput, printName, printRule } from '../protocol/notation.ts';
import { stagesUpTo } from './proof-facts.ts';
import { anyOf, measureWords, patternName, patternWords, ruleWords, termsIn, weightWords } from './proof-terms.ts';
import type {
  Basis,
  BrokenHint,
  Descent,
  Factor,
  Lemma,
  Pattern,
  Proof,
  Reason,
  Stage,
  Stuck,
  Weights,
} from './proof.ts';

export { stageFacts, type StageFacts } from './proof-facts.ts';
export { GLOSSARY, proofRule, termsIn, type GlossaryEntry } from './proof-terms.ts';

const MOST_LEMMAS = 20;

export function stageTitle({ reason, dead }: Stage): string {
  switch (reason.kind) {
    case 'start':
      return 'Any fair run';
    case 'ranking':
    case 'tiring':
      return counted(dead.length, 'rule dies', 'rules die');
    case 'meeting':
      return 'They must meet';
    case 'recurs':
      return 'It comes back';
    case 'foresight':
      return 'Looking ahead';
    case 'factor':
      return `Factor: ${reason.predicate}`;
    case 'value':
      return `Predicate ${reason.value ? 'true' : 'false'}`;
    case 'case':
      return `${reason.value ? 'If' : 'Unless'} ${reason.text}`;
    case 'drain':
      return 'Drained';
    case 'normal':
      return 'Normal form';
    case 'unreachable':
      return 'Out of reach';
    case 'never':
    case 'escape':
      return 'Case: gone';
    case 'always':
      return 'Case: present';
    case 'pool':
      return 'Pool drains';
    case 'holds':
      return 'Nothing else fits';
    case 'kept':
      return 'Every step keeps it';
  }
}

export function isLastStage({ consensus, met }: Stage): boolean {
  return consensus !== undefined || met === true;
}

/** A few words for under the title. */
export function stageOutcome({ consensus, met, live }: Stage): string {
  return met ? 'condition holds' : consensus === undefined ? counted(live, 'live rule') : `all give ${consensus}`;
}

/** The factors that a proof rests on, each with the index of its stage. */
export function factorsOf({ stages }: Proof): (Factor & { readonly stage: number })[] {
  return stages.flatMap(({ reason }, stage) => (reason.kind === 'factor' ? [{ ...reason, stage }] : []));
}

function basisWords(proof: Proof, { precision, lemmas, cases = [] }: Basis): string {
  const some = (lemmas ?? proof.lemmas).length > 0;
  const each = cases.length > 0 ? `, in each of ${cases.length + 1} cases,` : '';
  if (precision === 'invariants') return (some ? 'the lemmas leave' : 'the number of agents leaves') + each;
  return (some ? 'the state equation and the lemmas leave' : 'the state equation leaves') + each;
}

function shortcutWords(proof: Proof, { shortcuts }: Descent): string {
  const examples = shortcuts
    .slice(0, 2)
    .map(({ from, to }) => `from ${patternName(proof, from)} to ${patternName(proof, to)}`);
  return `${counted(shortcuts.length, 'shortcut')}${shortcuts.length > 2 ? ', such as' : ','} ${listed(examples)}`;
}

function leastWords(proof: Proof, descent: Descent): string {
  const first = descent.order.at(0);
  const order = first && first.length > 0 ? `, comparing first ${measureWords(proof, first)}` : '';
  const shortcuts =
    descent.shortcuts.length === 0
      ? ''
      : ` No shortcut leads from it to a smaller one, or to something that is ruled out. The proof has ${shortcutWords(proof, descent)}.`;
  return `Take the least configuration of the bottom component${order}.${shortcuts}`;
}

const hasCrashes = ({ rules }: Proof): boolean => rules.some(({ post }) => post.length === 0);

function startWords({ check, unboundedPool, poolBound, weakFairness }: Proof): string {
  if (check?.when === 'always') return 'The condition must hold in every configuration of every run.';
  if (weakFairness)
    return 'Every weakly fair run ends among configurations that all reach each other. Each later stage says more about those.';
  if (unboundedPool)
    return 'The pool may grow for ever, so a fair run need not end in a bottom component. Later stages show that it does, or that this does not matter.';
  const bounded = poolBound ? 'The pool is bounded, since every message adds to a count that no rule raises. ' : '';
  return `${bounded}Every fair run ends in a bottom component: among configurations that all reach each other. Each later stage says more about those.`;
}

function factorWords({ places }: Proof, { images, predicate, proof }: Factor): string {
  const alike = places.filter((_, place) => images[place] === images[0]).map(printName);
  return (
    `The agents run a smaller protocol as a part of this one. It has ${counted(proof.states, 'state')} and ${counted(proof.rules.length, 'rule')}, ` +
    `and its state ${printName(proof.places[images[0]])} stands for ${anyOf(alike, 3)}. Each step here is a step of this factor or none, and ` +
    `each of the factor's steps can be taken whatever the rest of the agents' states. The factor computes ${predicate}, by a proof of its own. ` +
    `So in the end every agent's part in it has that output.`
  );
}

function reasonWords(proof: Proof, { reason, dead }: Stage): string {
  const wrong = proof.check ? 'a violation of the condition' : 'an agent of the wrong output';
  switch (reason.kind) {
    case 'start':
      return (
        startWords(proof) +
        (hasCrashes(proof)
          ? ' A crash counts in what can be reached. But none is forced, so no stage relies on one, and the end of a run comes after the last.'
          : '')
      );
    case 'meeting':
      return `Follow two agents. The live rules give them no way to keep meeting, in both orders, and still come back to ${patternWords(proof, reason.patterns)}. They must keep meeting, so that does not occur any more.`;
    case 'recurs':
      return `${leastWords(proof, reason)} With that, ${basisWords(proof, reason)} no room for the condition to fail both there and after each step.`;
    case 'tiring':
    case 'ranking': {
      const [first, ...rest] = reason.measures;
      // A count that only rises is easier to think of than its negative.
      const rising = first.every(([, weight]) => weight[0] === '-');
      const count = measureWords(proof, rising ? first.map(([place, weight]) => [place, weight.slice(1)]) : first);
      const later = rest.map((measure) => weightWords(proof, measure));
      return (
        `No live rule ${rising ? 'lowers' : 'raises'} ${count}. The run keeps coming back to the same configurations, so in the end no rule ${rising ? 'raises' : 'lowers'} it either.` +
        (later.length > 0 ? ` The same then holds of ${listed(later, 3)}, in turn.` : '') +
        ` So ${ruleWords(proof, dead)} ${dead.length === 1 ? 'is' : 'are'} dead.`
      );
    }
    case 'foresight': {
      const patterns = reason.steps.map(({ pattern }) => pattern);
      return `From ${patternWords(proof, patterns)} the agents could get to something that is ruled out, so that does not occur either.`;
    }
    case 'factor':
      return factorWords(proof, reason);
    case 'value':
      return `Take the inputs on which the predicate is ${reason.value ? 'true' : 'false'}.`;
    case 'case':
      return `Take the inputs on which ${reason.text} is ${reason.value ? 'true' : 'false'}.`;
    case 'drain': {
      const room = `${basisWords(proof, reason)} no room for ${patternWords(proof, reason.patterns)}`;
      return reason.measure.length === 0
        ? `With the dead rules unable to fire, ${room}.`
        : `Drain ${measureWords(proof, reason.measure)}: take steps that lower it for as long as there are any. There, ${room}. No live rule brings that back.`;
    }
    case 'normal':
      return `${leastWords(proof, reason)} In such a configuration ${basisWords(proof, reason)} no room for ${patternWords(proof, reason.patterns)}. No live rule brings that back.`;
    case 'unreachable':
      return `Suppose that ${patternWords(proof, reason.patterns)} occurs, and stop the run the first time that it does. No rule that needs it has fired yet, and ${basisWords(proof, reason)} no room for such a run.`;
    case 'never':
    case 'always':
      if (reason.patterns.length === 0)
        return reason.kind === 'never' ? 'Nothing is left to rule out.' : 'This case cannot arise.';
      return `Once there is no ${patternWords(proof, reason.patterns)}, no live rule brings any back. Take the case where ${reason.kind === 'never' ? 'there is none' : 'there always is one'}.`;
    case 'escape':
      return `Take the runs in which, from some point on, there is no ${patternWords(proof, reason.patterns)}.`;
    case 'pool': {
      const everywhere = reason.patterns.some(({ length }) => length === 0);
      const runs = everywhere ? '' : `Take the runs in which ${patternWords(proof, reason.patterns)} keeps occurring. `;
      const shortcuts = reason.shortcuts.length === 0 ? '' : ` and by ${shortcutWords(proof, reason)}`;
      const how = `Drain the pool by single steps${shortcuts}${everywhere ? '' : ', so that one of these stays'}. Where that ends,`;
      return `${runs}${how} ${basisWords(proof, reason)} room for at most ${counted(reason.perAgent, 'message')} for each agent. Only finitely many configurations are that small, so one of them stays within reach for ever, and a fair run ends in its bottom component.`;
    }
    case 'holds':
      if (factorsOf(proof).length > 0)
        return `Each state's output is made of the outputs of its parts, as the predicate is made of what the factors compute. That leaves no room for ${wrong}.`;
      return `With all that is known here, ${basisWords(proof, reason)} no room for ${wrong}.`;
    case 'kept': {
      const anchor =
        proof.check?.when === 'always'
          ? 'The condition holds at the start.'
          : `${leastWords(proof, reason)} In it ${basisWords(proof, reason)} no room for ${wrong}.`;
      return `${anchor} Nor can a live rule be the first to bring ${wrong}.`;
    }
  }
}

/** Why the stage before is left for this one, and for a last stage, why it is right. */
export function stageWords(proof: Proof, stage: Stage): string {
  const { consensus, met } = stage;
  const ending = met
    ? ` So the condition holds${proof.check?.when === 'always' ? ' throughout' : stage.reason.kind === 'recurs' ? ' again and again' : ' for good'}.`
    : consensus === undefined
      ? ''
      : ` No state of output ${1 - consensus} is left, so the agents agree on ${consensus} for good.`;
  return reasonWords(proof, stage) + ending;
}

const METHOD_WORDS: Partial<Record<Reason['kind'], string>> = {
  unreachable: 'ruling out what no run can reach',
  pool: 'draining the pool',
  ranking: 'letting more rules die',
  tiring: 'letting more rules die',
  meeting: 'following two agents that must meet',
  recurs: 'a normal form',
  normal: 'a normal form',
  never: 'telling cases apart',
  holds: 'the state equation',
  kept: 'induction over the steps',
};

function branchWords(proof: Proof, opening: string, stages: readonly Stage[]): string {
  const outputs = new Set(stages.flatMap(({ consensus }) => consensus ?? []));
  if (!stages.some(isLastStage)) return `${opening} the proof is not finished.`;
  const end = proof.check ? 'the condition holds' : `the agents end up agreeing on ${anyOf([...outputs].map(String))}`;
  const methods = stages.flatMap(({ reason }) =>
    reason.kind !== 'drain'
      ? (METHOD_WORDS[reason.kind] ?? [])
      : reason.measure.length === 0
        ? 'the state equation'
        : `draining ${measureWords(proof, reason.measure)}`,
  );
  return `${opening} ${end}.${methods.length > 0 ? ` This is shown by ${listed([...new Set(methods)], 4)}.` : ''}`;
}

/** The whole proof in a few short paragraphs. For one that is not complete, pass where it is stuck. */
export function proofOverview(proof: Proof, stuck?: Stuck): string[] {
  const { stages, check, lemmas } = proof;
  const factors = factorsOf(proof).map(
    ({ proof: own, predicate }) => `one of ${counted(own.states, 'state')} that computes ${predicate}`,
  );
  if (factors.length > 0)
    return [
      `The proof covers every number of agents at once. The rules show that the agents run smaller protocols side by side: ${listed(factors)}.`,
      "Each of these factors has a proof of its own. A state's output is made of its outputs in the factors, as the predicate is made of theirs, so the agents end up agreeing on the predicate.",
    ];
  const chains = stages.map((_, index) => stagesUpTo(proof, index));
  const isFork = ({ reason }: Stage): boolean => reason.kind === 'value' || reason.kind === 'case';
  const common = stages.filter((_, index) => !chains[index].some(isFork));
  const forks = stages.filter((stage, index) => chains[index].find(isFork) === stage);
  const trunk =
    chains[
      Math.max(
        0,
        stages.findIndex(({ reason }) => /^(value|case|never|escape)$/.test(reason.kind)),
      )
    ];
  const dead = trunk.slice(0, -1).flatMap((stage) => stage.dead);
  const branches = forks.map((fork) => {
    const { reason } = fork;
    const subject = reason.kind === 'case' ? reason.text : 'the predicate';
    const opening = `Where ${subject} is ${'value' in reason && reason.value ? 'true' : 'false'},`;
    const own = stages.filter((_, index) => chains[index].includes(fork));
    return stuck && own.includes(stages[stuck.stage])
      ? branchWords(proof, opening, [])
      : branchWords(proof, opening, own);
  });
  if (forks.length === 0) branches.push(branchWords(proof, 'On every input,', stuck ? [] : common));
  if (proof.oneOutput) branches.push('No input can lead to both outputs.');
  return [
    check?.when === 'always'
      ? `The proof shows that no run, of any number of agents, comes to a configuration that violates ${check.condition}.`
      : `The proof covers every number of agents at once. It asks only where a ${proof.weakFairness ? 'weakly ' : ''}fair run can end up, and narrows that down, stage by stage, until ${check ? `${check.condition} must hold ${check.when === 'always eventually' ? 'somewhere ' : ''}there` : 'only a consensus is left'}.`,
    ...(dead.length > 0
      ? [
          `On every input, ${ruleWords(proof, dead)} can fire only for a while, and ${dead.length === 1 ? 'is' : 'are'} then dead. That leaves ${counted(stages[0].live - dead.length, 'live rule')}.`,
        ]
      : []),
    ...branches,
    ...(stages.some(({ reason }) => 'precision' in reason)
      ? [
          `What a run can reach is known from the state equation${lemmas.length > 0 ? ` and ${counted(lemmas.length, 'lemma')}` : ''}.`,
        ]
      : []),
  ];
}

function groupWords(proof: Proof, lemma: Extract<Lemma, { places: unknown }>): string {
  const inside = new Set(lemma.places);
  const group = anyOf(
    lemma.places.map((place) => printName(proof.places[place])),
    10,
  );
  const [before, after] = lemma.kind === 'trap' ? (['pre', 'post'] as const) : (['post', 'pre'] as const);
  const exceptions = proof.rules.flatMap((rule, index) =>
    rule[before].some((place) => inside.has(place)) && !rule[after].some((place) => inside.has(place)) ? [index] : [],
  );
  const some = lemma.places.every((place) => place < proof.states) ? `agent in ${group}` : `${group}`;
  const one = lemma.places.every((place) => place < proof.states) ? `an ${some}` : `some ${some}`;
  if (lemma.kind === 'trap') {
    return exceptions.length === 0
      ? `Trap: once there is ${one}, there always is one, since each rule that takes one leaves one.`
      : `Trap: once there is ${one}, only ${ruleWords(proof, exceptions)} can take the last one away.`;
  }
  return exceptions.length === 0
    ? `Siphon: if there is no ${some} at the start, there never is one, since each rule that makes one needs one.`
    : `Siphon: if there is no ${some} at the start, only ${ruleWords(proof, exceptions)} can make the first one.`;
}

function supportWords(proof: Proof, lemma: Extract<Lemma, { kind: 'support' }>): string {
  const [base, resting] = [lemma.base, lemma.resting].map((places) => ({
    names: anyOf(places.map((place) => printName(proof.places[place]))),
    isIn: (side: Pattern): boolean => side.some((place) => places.includes(place)),
  }));
  const exits = proof.rules.flatMap(({ pre, post }, index) =>
    !base.isIn(post) && (base.isIn(pre) || (resting.isIn(post) && !resting.isIn(pre))) ? [index] : [],
  );
  const keeping = exits.length === 0 ? 'every rule keeps it so' : `only ${ruleWords(proof, exits)} can end it`;
  return `Support: there is no ${resting.names} unless there is some ${base.names}. If that holds at the start, ${keeping}.`;
}

function conservedWords(proof: Proof, weights: Weights): string {
  const weightOf = new Map(weights);
  const weigh = (pattern: Pattern): bigint =>
    pattern.reduce((total, place) => total + BigInt(weightOf.get(place) ?? 0), 0n);
  const changes = proof.rules.map(({ pre, post }) => weigh(post) - weigh(pre));
  const changing = [...changes.keys()].filter((rule) => changes[rule] !== 0n);
  const count = measureWords(proof, weights);
  if (changing.length === 0) return `No rule changes ${count}.`;
  return changes.every((change) => change <= 0n)
    ? `No rule raises ${count}, and only ${ruleWords(proof, changing)} can lower it.`
    : `No rule changes ${count}, except ${ruleWords(proof, changing)}.`;
}

export function lemmaWords(proof: Proof, lemma: Lemma): string {
  switch (lemma.kind) {
    case 'conserved':
      return conservedWords(proof, lemma.weights);
    case 'support':
      return supportWords(proof, lemma);
    case 'modular':
      return `No rule changes ${weightWords(proof, lemma.weights)} modulo ${lemma.modulus}.${hasCrashes(proof) ? ' So it stays as it was until an agent crashes.' : ''}`;
    case 'tolerance':
      return 'Tolerance: the input is asked the same without as many agents as have crashed, and so without a certain choice of them.';
    case 'barrier':
      return `If there is no ${patternWords(proof, lemma.patterns)} at the start, there never is.`;
    case 'hint':
      return `Hint: ${lemma.text} holds at the start, and every step keeps it.`;
    case 'pattern-trap':
      return `Trap: once there is ${patternWords(proof, lemma.patterns)}, one of these stays until a rule fires that can end them all.`;
    case 'pattern-siphon':
      return `Siphon: while there is no ${patternWords(proof, lemma.patterns)}, only a rule that needs none of these can make the first.`;
    default:
      return groupWords(proof, lemma);
  }
}

export function stuckWords({ stage, partial, input, configuration, interrupted }: Stuck): string {
  const where = `Stage ${stage + 1} (${stageTitle(partial.stages[stage])}, ${counted(partial.stages[stage].live, 'live rule')})`;
  if (!input || !configuration) return `${where} was being worked on.`;
  const once = interrupted || partial.check?.when === 'always' || partial.unboundedPool;
  const doubt = `a run from ${printInput(input)} ${once ? 'to' : 'that keeps returning to'} ${printConfiguration(configuration)}`;
  return interrupted
    ? `${where} was being worked on. It had not yet ruled out ${doubt}. There may be no such run.`
    : `${where} could not rule out ${doubt}. No run was found that shows a fault. If there is no such run, a hint may say why.`;
}

export function brokenHintWords({ text, input, step, configuration }: BrokenHint): string {
  const opening = `The hint ${text} was not used: with ${printInput(input)},`;
  if (!step) return `${opening} it is false at the start.`;
  return `${opening} it holds in ${printConfiguration(step.before)}, but the rule ${printRule(step.rule)} leads to ${printConfiguration(configuration)}, where it does not. If that step cannot happen, another hint may say why.`;
}

function bodyLines(proof: Proof): string[] {
  const stages = proof.stages.map((stage, index) => {
    const after = stage.parent === undefined ? '' : ` (after ${stage.parent + 1})`;
    return `  ${index + 1}. ${stageTitle(stage)}${after}. ${stageWords(proof, stage)}`;
  });
  const lemmas = proof.lemmas.slice(0, MOST_LEMMAS).map((lemma) => `  ${lemmaWords(proof, lemma)}`);
  if (proof.lemmas.length > MOST_LEMMAS) lemmas.push(`  … and ${grouped(proof.lemmas.length - MOST_LEMMAS)} more.`);
  return [
    ...proofOverview(proof),
    '',
    'Stages:',
    ...stages,
    ...(lemmas.length > 0 ? ['', 'Lemmas:', ...lemmas] : []),
    ...factorsOf(proof).flatMap((factor) => [
      '',
      `The factor that computes ${factor.predicate}:`,
      ...bodyLines(factor.proof).map((line) => line && `  ${line}`),
    ]),
  ];
}

/** The whole proof, line by line. */
export function proofLines(proof: Proof): string[] {
  const body = bodyLines(proof);
  return [...body, '', 'Terms:', ...termsIn(body.join('\n')).map(({ term, meaning }) => `  ${term}: ${meaning}`)];
}
