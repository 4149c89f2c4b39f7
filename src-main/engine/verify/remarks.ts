/** What must be said beside a verdict about the answers and the crashes, and what can only be found with a solver. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Question, Tolerance, Verification } from '../../../src-shared/answers/verification.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { printBriefFormula, printTerm } from '../../../src-shared/language/syntax/printer.ts';
import { printInput, printName } from '../../../src-shared/protocol/notation.ts';
import {
  absolute,
  add,
  atomTerm,
  compare,
  connect,
  constantTerm,
  not,
  scale,
  subtract,
  TRUE,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import { symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { assumedInputs, assuming, hasAssumption } from '../model/inputs.ts';
import { answerTo, beginningOf, lowered, loweredQuestion } from '../model/lowering.ts';
import { crashesOf, keptByCrashes, mostCrashes, toleratingOne } from '../model/tolerance.ts';
import { isVacuous, nextSize } from '../smt/inputs.ts';

export type Remarks = Pick<Verification, 'tolerance' | 'unanswered'>;

const ONE = constantTerm(1);
/** Each may cost a call of the solver. */
const MOST_SYMBOLS = 12;

/** Whether some input in question has at least so many agents, and meets the formula. */
async function someInput(
  plain: Protocol,
  question: Question,
  formula: Formula,
  least: number,
  budget: Budget,
): Promise<boolean> {
  const agents = add(symbolsOf(plain).map(atomTerm));
  const within = question.scope === 'up-to' ? compare(agents, '<=', constantTerm(question.upTo)) : TRUE;
  const wanted = connect('and', [formula, within, compare(agents, '>=', constantTerm(least))]);
  return !(await isVacuous(assuming(plain, wanted), budget));
}

/** Refuses a protocol that asks two different outputs of one assumed input. */
export async function requireDistinctAnswers(protocol: Protocol, budget: Budget): Promise<void> {
  const { answers = [] } = protocol;
  if (answers.length < 2) return;
  const conditions = answers.map(({ condition }) => condition);
  const overlaps = conditions.map((condition, at) =>
    connect('and', [condition, connect('or', conditions.slice(0, at))]),
  );
  const ambiguous = assuming(lowered(protocol), connect('or', overlaps));
  const size = await nextSize(ambiguous, 2, budget);
  if (size === undefined) return;
  const [input] = assumedInputs(ambiguous, size, budget);
  const first = answerTo(protocol, input)!;
  const second = answerTo({ ...protocol, answers: answers.filter(({ output }) => output !== first) }, input)!;
  throw new Refusal(
    `The input ${printInput(beginningOf(protocol, input).input)} meets the answers for both ${printName(first)} and ` +
      `${printName(second)}. An input has one output at most: narrow one of the two, or assume the input away.`,
  );
}

/** For a threshold in which every agent counts once, the term that is 0 or more exactly where it holds. */
function marginOf(predicate: Formula | undefined): Term | undefined {
  if (predicate?.kind !== 'compare' || predicate.operator === '==' || predicate.operator === '!=') return undefined;
  const { left, right, operator } = predicate;
  const difference = operator[0] === '>' ? subtract(left, right) : subtract(right, left);
  const plain = difference.parts.every(
    ({ atom, coefficient }) => typeof atom === 'string' && absolute(coefficient) === 1n,
  );
  return plain ? (operator.length === 1 ? subtract(difference, ONE) : difference) : undefined;
}

function thresholdWords(predicate: Formula, margin: Term): string {
  const amount = ({ constant, parts }: Term): string | undefined => {
    const ordered = parts.toSorted((a, b) => Number(b.coefficient - a.coefficient));
    return ordered[0].coefficient > 0n ? printTerm({ constant, parts: ordered }) : undefined;
  };
  const holding = amount(margin);
  const failing = amount(subtract(scale(margin, -1n), ONE));
  const first = holding === undefined ? 'any number of' : holding;
  return `${first} crashes where ${printBriefFormula(predicate)}, and ${failing ?? 'any number'} elsewhere`;
}

/** The inputs that tolerate no crash just because they have an agent of some symbol, as with a parity. */
async function intolerant(protocol: Protocol, question: Question, budget: Budget): Promise<string | undefined> {
  const plain = lowered(protocol);
  const exempt: Formula[] = [];
  for (const symbol of protocol.inputs.length <= MOST_SYMBOLS ? symbolsOf(protocol) : []) {
    const present = compare(atomTerm(symbol), '>=', ONE);
    const tolerant = await someInput(plain, question, connect('and', [present, toleratingOne(plain)]), 3, budget);
    if (!tolerant) exempt.push(present);
  }
  return exempt.length > 0 ? printBriefFormula(connect('or', exempt)) : undefined;
}

async function toleranceOf(protocol: Protocol, question: Question, budget: Budget): Promise<Tolerance> {
  const plain = lowered(protocol);
  const none = { words: 'no crash', none: true } as const;
  if (question.scope === 'input') {
    const crashes = crashesOf(plain, question.input);
    return crashes === 0 ? none : { words: counted(crashes, 'crash', 'crashes') };
  }
  if (!(await someInput(plain, question, toleratingOne(plain), 3, budget))) return none;
  const most = mostCrashes(plain);
  const remain = 'as long as two agents remain';
  if (keptByCrashes(plain).length === 0)
    return { words: `${most < Infinity ? counted(most, 'crash', 'crashes') : 'any number of crashes'}, ${remain}` };
  const margin = hasAssumption(protocol) ? undefined : marginOf(protocol.predicate);
  const asked = protocol.predicate ? "the predicate's value" : 'the answer';
  const words = margin?.parts.length
    ? thresholdWords(protocol.predicate!, margin)
    : `as many crashes as cannot change ${asked}${hasAssumption(protocol) ? ' or break the assumption' : ''}`;
  const exempt = await intolerant(protocol, question, budget);
  return { words: `${words}, ${most < Infinity ? `up to ${most} and ` : ''}${remain}`, ...(exempt && { exempt }) };
}

async function leavesUnanswered(protocol: Protocol, question: Question, budget: Budget): Promise<boolean> {
  if (!protocol.answers) return false;
  if (question.scope === 'input') return answerTo(protocol, question.input) === undefined;
  const conditions = protocol.answers.map(({ condition }) => condition);
  return someInput(lowered(protocol), question, not(connect('or', conditions)), 2, budget);
}

export async function remarksOn({ protocol, scope }: Problem, budget: Budget): Promise<Remarks> {
  const question = loweredQuestion(protocol, scope);
  return {
    ...(mostCrashes(protocol) > 0 && { tolerance: await toleranceOf(protocol, question, budget) }),
    ...((await leavesUnanswered(protocol, question, budget)) && { unanswered: true }),
  };
}
