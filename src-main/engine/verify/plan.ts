/**
 * The one planner: which methods run for which claim. A plan is small, plain JSON, so that a worker can make it and a
 * thread that never sees the protocol can follow it. lanes.ts does the work that a plan names.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { NamedCheck } from '../../../src-shared/answers/probability.ts';
import type { Circumstances, Method, Question } from '../../../src-shared/answers/verification.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { writtenChecks } from '../../../src-shared/language/evaluation/origins.ts';
import { printBriefFormula } from '../../../src-shared/language/syntax/printer.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import type { Feature } from '../../../src-shared/protocol/setting.ts';
import { isDelayed, isObservation, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { circumstancesOf } from '../../../src-shared/results/outline.ts';
import { alikeChecks, hasChecksOnly, namedChecks } from '../model/asked.ts';
import { assumedInput, printedAssumption, requireInputs, surelyNoneFrom } from '../model/inputs.ts';
import type { Budget } from '../model/budget.ts';
import { lowered } from '../model/lowering.ts';
import type { Remarks } from './remarks.ts';
import type { Sizes } from './sizes.ts';

/** What a lane is to settle. Several checks stand for their conjunction. The sets are as the user wrote them. */
export type Goal =
  | { readonly kind: 'outputs' }
  | { readonly kind: 'checks'; readonly positions: readonly number[] }
  | { readonly kind: 'reach'; readonly from: string; readonly to: string };

export type Work =
  | { readonly task: 'input' | 'decide' }
  | { readonly task: 'search'; readonly sizes: Sizes }
  /** With `glancing`, a few small inputs are searched first. */
  | { readonly task: 'prove'; readonly glancing: boolean };

export interface Lane {
  readonly method: Method;
  /** A later lane starts after this long, so that small jobs never pay for it; sooner under a short limit, or once the first has ended. */
  readonly delay: number;
  /** Its part of the memory. */
  readonly share: number;
  readonly work: Work;
}

/** Methods that run side by side on one goal. */
export interface Race {
  /** The first is the one that is expected to answer. */
  readonly lanes: readonly Lane[];
  /** The lanes each take some of the sizes, and all must finish. */
  readonly split?: boolean;
  /** The search by size has no end. Unless a time is given, it stops a while after the other lanes have given up. */
  readonly endless?: boolean;
  /** The prover has hints to judge, and what it says of them is worth a short wait. */
  readonly hinted?: boolean;
}

/** Checks of one kind all hold exactly when their conjunction does, so one search can serve them all. */
export interface SharedSearch {
  readonly groups: readonly (readonly number[])[];
  readonly race: Race;
  /** Set where other methods may settle a check that this search cannot: it then gets so many seconds at most. */
  readonly seconds?: number;
}

export interface Plan {
  readonly question: Question;
  readonly predicate?: string;
  readonly precondition?: string;
  readonly checks: readonly NamedCheck[];
  /** What else the verdict says of its problem. */
  readonly remarks: Circumstances & Remarks;
  /** Whether the agents' outputs are judged. With checks and no predicate they are not. */
  readonly outputs: boolean;
  /** For the outputs, and for each check that the shared search leaves open. */
  readonly race: Race;
  readonly shared?: SharedSearch;
}

/** What counting sets honour, of the features that lowering leaves. They decline the others. */
export const COUNTED: readonly Feature[] = ['always eventually'];

/** Past this, setting up a search twice costs more than a second thread. */
const MOST_RULES_GLANCED = 2000;
/** In milliseconds: how long a search has to itself before counting sets are tried. */
const HEAD_START = 300;
/** About what it costs to give one check a race of its own. */
const SECONDS_PER_CHECK = 0.01;
/** For all inputs a shared search can seldom do more than refute, which pays only for many checks, and briefly. */
const SURVEY = { fewestChecks: 8, seconds: 1 };

/** Refuses a question that makes no sense for the protocol, and lists every symbol in an input. */
export function checkedQuestion(protocol: Protocol, question: Question): Question {
  if (protocol.setting?.start && !protocol.checks?.length)
    throw new Refusal('With "start" only checks are asked. Add one, as in: check eventually always count(q) == 1');
  if (protocol.outputs && !protocol.answers && !protocol.checks?.length)
    throw new Refusal('Nothing is asked of the outputs. Add an answer or a check, as in: answer yes if x > y');
  requireInputs(lowered(protocol));
  if (question.scope === 'up-to' && !(Number.isSafeInteger(question.upTo) && question.upTo >= 2)) {
    throw new Refusal(
      'A population has at least two agents, so the size to go up to must be a whole number, 2 or more.',
    );
  }
  return question.scope === 'input' ? { scope: 'input', input: assumedInput(protocol, question.input) } : question;
}

/** Whether the complete decision procedure applies. */
export function observesOnly(protocol: Protocol): boolean {
  return isObservation(classify(protocol).model) || isObservation(classify(reachablePart(protocol)).model);
}

/** An exhaustive search of the inputs in question: of every `stride`th size from `first` on, if there are several. */
export function searchLane(question: Question, share: number, delay = 0, first = 2, stride = 1): Lane {
  const sizes = { first, stride, ...(question.scope === 'up-to' && { last: question.upTo }) };
  const work: Work = question.scope === 'input' ? { task: 'input' } : { task: 'search', sizes };
  return { method: 'exhaustive', delay, share, work };
}

function countingLane(share: number, delay: number): Lane {
  return { method: 'counting-sets', delay, share, work: { task: 'decide' } };
}

function stagesLane(share: number, delay: number, glancing = false): Lane {
  return { method: 'stages', delay, share, work: { task: 'prove', glancing } };
}

/** The protocol must be a lowered one. */
export function raceFor(protocol: Protocol, question: Question): Race {
  const observing = !protocol.setting && observesOnly(protocol);
  if (question.scope !== 'all-inputs') {
    if (observing) return { lanes: [searchLane(question, 0.5), countingLane(0.5, HEAD_START)] };
    if (question.scope === 'input') return { lanes: [searchLane(question, 1)] };
    return { lanes: [2, 3].map((first) => searchLane(question, 0.5, 0, first, 2)), split: true };
  }
  const hinted = Boolean(protocol.hints?.length);
  const endless = !surelyNoneFrom(protocol, LIMITS.agents);
  // A thread that starts while Z3 loads slows that down by a third, so after a glance the search waits.
  const glancing = !hinted && protocol.rules.length <= MOST_RULES_GLANCED;
  const lanes = observing
    ? [countingLane(0.5, 0), stagesLane(0.4, hinted ? 0 : 1500), searchLane(question, 0.1, 2000)]
    : [stagesLane(0.6, 0, glancing), searchLane(question, 0.4, glancing && endless ? 700 : 100)];
  return { lanes, endless, hinted };
}

function sharedSearch(protocol: Protocol, question: Question, race: Race): SharedSearch | undefined {
  const { checks = [] } = protocol;
  const general = question.scope === 'all-inputs';
  if (checks.length < (general ? SURVEY.fewestChecks : 2)) return undefined;
  const groups = alikeChecks(protocol);
  const searchIsAll = !isDelayed(protocol.model) && race.lanes.every(({ method }) => method === 'exhaustive');
  if (searchIsAll) return { groups, race };
  const saved = SECONDS_PER_CHECK * checks.length;
  const seconds = general ? Math.min(SURVEY.seconds, saved) : Math.max(HEAD_START / 1000, saved);
  return { groups, race: { lanes: [searchLane(question, 1)] }, seconds };
}

export function planOf(problem: Problem): Plan {
  const { protocol, scope } = problem;
  const written = problem.origins && writtenChecks(problem);
  const question = checkedQuestion(protocol, scope);
  const race = raceFor(lowered(protocol), question);
  return {
    question,
    predicate: protocol.predicate && printBriefFormula(protocol.predicate),
    precondition: printedAssumption(protocol),
    checks: namedChecks(protocol).map((check, at) => ({ ...check, ...written?.[at] })),
    remarks: circumstancesOf(protocol),
    outputs: !hasChecksOnly(protocol),
    race,
    shared: sharedSearch(protocol, question, race),
  };
}

/** The plan, with the remarks that may take a solver. */
export async function fullPlanOf(problem: Problem, budget: Budget): Promise<Plan> {
  const plan = planOf(problem);
  if (!problem.protocol.answers && !problem.protocol.setting?.crashes) return plan;
  const { remarksOn } = await import('./remarks.ts');
  return { ...plan, remarks: { ...plan.remarks, ...(await remarksOn(problem, budget)) } };
}
