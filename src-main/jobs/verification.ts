/** Answers a question about correctness: picks the methods for the predicate and for each check, and shares the time. */
import {
  jointVerdict,
  type Answer,
  type CheckAnswer,
  type CheckOutcome,
  type Question,
  type Verification,
} from '../../src-shared/answers/verification.ts';
import { maximum, minimum, unique } from '../../src-shared/basics/collections.ts';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { rounded } from '../../src-shared/basics/wording.ts';
import { completeInput, requireAssumed } from '../../src-shared/language/evaluation/arguments.ts';
import { printBriefCondition, printFormula } from '../../src-shared/language/syntax/printer.ts';
import { classify, notObserving } from '../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../src-shared/protocol/completion.ts';
import { checkName } from '../../src-shared/protocol/condition.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { isObservation, type Check, type Protocol } from '../../src-shared/protocol/protocol.ts';
import { surelyNoneFrom } from '../engine/model/inputs.ts';
import { timeLimitReason } from '../engine/model/budget.ts';
import type { Sizes } from '../engine/verify/sizes.ts';
import { race, type Lane, type Plan } from './race.ts';
import { DEFAULT_SECONDS, runTask, type JobOptions } from './runner.ts';

/** The ways to settle one claim: the predicate, or a check. */
interface Methods<A> {
  input(input: Counts): Lane<A>['run'];
  search(sizes: Sizes): Lane<A>['run'];
  decide(question: Question): Lane<A>['run'];
  /** With `glancing`, a few small inputs are searched first. */
  prove(glancing: boolean): Lane<A>['run'];
}

/** Past this, setting up a search twice costs more than a second thread. */
const MOST_RULES_GLANCED = 2000;

export function requireInputs(protocol: Protocol): void {
  if (protocol.inputs.length === 0) throw new Refusal('The protocol has no input symbol. Add one, as in: input x -> q');
}

/** Refuses a question that makes no sense for the protocol, and lists every symbol in an input. */
export function checkedQuestion(protocol: Protocol, question: Question): Question {
  requireInputs(protocol);
  if (question.scope === 'up-to' && !(Number.isSafeInteger(question.upTo) && question.upTo >= 2)) {
    throw new Refusal(
      'A population has at least two agents, so the size to go up to must be a whole number, 2 or more.',
    );
  }
  if (question.scope !== 'input') return question;
  const input = completeInput(protocol, question.input);
  requireAssumed(protocol, input);
  return { scope: 'input', input };
}

/** Whether the complete decision procedure applies. */
function observesOnly(protocol: Protocol): boolean {
  return isObservation(classify(protocol).model) || isObservation(classify(reachablePart(protocol)).model);
}

/** `what` opens the refusal, as in "A predicate can be inferred". */
export function requireObservation(protocol: Protocol, what: string): void {
  if (!observesOnly(protocol)) throw notObserving(protocol, what);
}

function predicateMethods(protocol: Protocol): Methods<Answer> {
  return {
    input: (input) => (options) => runTask('input', [protocol, input], options),
    search: (sizes) => (options) => runTask('search', [protocol, sizes], options),
    decide: (question) => (options) => runTask('decide', [protocol, question], options),
    prove: (glancing) => (options) => runTask('prove', [protocol, glancing], options),
  };
}

function checkMethods(protocol: Protocol, check: Check): Methods<CheckOutcome> {
  return {
    input: (input) => (options) => runTask('checkInput', [protocol, check, input], options),
    search: (sizes) => (options) => runTask('checkSearch', [protocol, check, sizes], options),
    decide: (question) => (options) => runTask('checkDecide', [protocol, check, question], options),
    prove: (glancing) => (options) => runTask('proveCheck', [protocol, check, glancing], options),
  };
}

function plan<A>(protocol: Protocol, question: Question, methods: Methods<A>): Plan<A> {
  const last = question.scope === 'up-to' ? question.upTo : Infinity;
  const search = (first: number, stride: number, share: number, delay = 0): Lane<A> => ({
    method: 'exhaustive',
    delay,
    share,
    firstSize: first,
    run: methods.search({ first, last, stride }),
  });
  const decide = (share: number, delay: number): Lane<A> => ({
    method: 'counting-sets',
    delay,
    share,
    run: methods.decide(question),
  });
  const prove = (share: number, delay: number, glancing = false): Lane<A> => ({
    method: 'stages',
    delay,
    share,
    run: methods.prove(glancing),
  });
  const observing = observesOnly(protocol);
  if (question.scope === 'input') {
    const share = observing ? 0.5 : 1;
    const exhaust: Lane<A> = { method: 'exhaustive', delay: 0, share, run: methods.input(question.input) };
    return { lanes: observing ? [exhaust, decide(0.5, 300)] : [exhaust] };
  }
  if (question.scope === 'up-to') {
    return observing
      ? { lanes: [search(2, 1, 0.5), decide(0.5, 300)] }
      : { lanes: [search(2, 2, 0.5), search(3, 2, 0.5)], split: true };
  }
  const hinted = Boolean(protocol.hints?.length);
  const endless = !surelyNoneFrom(protocol, LIMITS.agents);
  // A thread that starts while Z3 loads slows that down by a third, so after a glance the search waits.
  const glancing = !hinted && protocol.rules.length <= MOST_RULES_GLANCED;
  const lanes = observing
    ? [decide(0.5, 0), prove(0.4, hinted ? 0 : 1500), search(2, 1, 0.1, 2000)]
    : [prove(0.6, 0, glancing), search(2, 1, 0.4, glancing && endless ? 700 : 100)];
  return { lanes, endless, hinted };
}

/**
 * Claims take turns, since each may keep every core busy. Each gets an equal part of the time that is left, and one
 * that has used up its part gets another turn if the others leave it a longer one.
 */
async function inTurns(
  claims: readonly { readonly title: string; readonly plan: Plan<CheckOutcome> }[],
  options: JobOptions,
): Promise<{ answers: CheckOutcome[]; bytes: number }> {
  const { since = Date.now(), seconds = DEFAULT_SECONDS } = options;
  const answers: CheckOutcome[] = [];
  const spent = claims.map(() => 0);
  let bytes = 0;
  for (let waiting = [...claims.keys()], turn = 0; turn < 2; turn++) {
    const unfinished: number[] = [];
    for (const [position, index] of waiting.entries()) {
      const now = Date.now();
      const part = (seconds - (now - since) / 1000) / (waiting.length - position);
      if (turn > 0 && (part < 1.2 * spent[index] || options.signal?.aborted)) continue;
      const all = position === waiting.length - 1 || part <= 0;
      const { title, plan } = claims[index];
      const onProgress: JobOptions['onProgress'] =
        claims.length > 1 ? ({ text }) => options.onProgress?.({ text: `${title}: ${text}` }) : options.onProgress;
      const limits = all ? { since, seconds } : { since: now, seconds: part };
      const { answer, ...cost } = await race(
        plan,
        { ...options, ...limits, onProgress },
        options.seconds !== undefined,
      );
      bytes = Math.max(bytes, cost.bytes);
      answers[index] = answer;
      if (all || !answer.reason?.includes(timeLimitReason(part))) continue;
      const usedUp = `Its share of the time limit, ${rounded(part, 2)} s of ${rounded(seconds)} s, was used up.`;
      answers[index] = { ...answer, reason: answer.reason.replace(timeLimitReason(part), usedUp) };
      spent[index] = part;
      unfinished.push(index);
    }
    waiting = unfinished;
  }
  return { answers, bytes };
}

/** What is said of the predicate and the checks together. The details stay those of the predicate. */
function together(own: Answer | undefined, checks: readonly CheckAnswer[]): Answer {
  const all = [...(own ? [own] : []), ...checks];
  const verdict = jointVerdict(all.map((answer) => answer.verdict));
  const decisive = all.find((answer) => answer.verdict === verdict)!;
  const sizes = all.flatMap(({ verdict, checkedUpTo }) => checkedUpTo ?? (verdict === 'correct' ? [] : [1]));
  const warnings = unique(all.flatMap((answer) => answer.warnings ?? []));
  return {
    ...own,
    verdict,
    method: (own ?? decisive).method,
    ...(verdict === 'unknown' && { reason: decisive.reason }),
    // Beside the predicate's counterexample, the size is the one that explains it.
    ...(!own?.counterexample && { checkedUpTo: maximum(sizes) > 1 ? minimum(sizes) : undefined }),
    ...(all.every(({ vacuous }) => vacuous) && { vacuous: true }),
    ...(warnings.length > 0 && { warnings }),
  };
}

export async function verify(protocol: Protocol, asked: Question, options: JobOptions = {}): Promise<Verification> {
  const began = Date.now();
  const question = checkedQuestion(protocol, asked);
  const { predicate, precondition, checks = [] } = protocol;
  const names = checks.map(({ name }, index) => checkName(name, index));
  const claims = checks.map((check, index) => ({
    title: names[index],
    plan: plan(protocol, question, checkMethods(protocol, check)),
  }));
  // With checks and no predicate, being well specified is not asked.
  if (predicate || checks.length === 0)
    claims.push({ title: 'Predicate', plan: plan(protocol, question, predicateMethods(protocol)) });
  const { answers, bytes } = await inTurns(claims, options);
  const own = answers.at(checks.length) as Answer | undefined;
  const judged = checks.map(({ when, condition }, index): CheckAnswer => {
    const { verdict, ...details } = answers[index];
    return { name: names[index], verdict, when, condition: printBriefCondition(condition, protocol), ...details };
  });
  const { verdict, method, ...details } = checks.length > 0 ? together(own, judged) : own!;
  return {
    verdict,
    ...question,
    method,
    ...details,
    predicate: predicate && printFormula(predicate),
    precondition: precondition && printFormula(precondition),
    ...(checks.length > 0 && { checks: judged, predicateVerdict: own?.verdict }),
    cost: { milliseconds: Date.now() - began, bytes },
  };
}
