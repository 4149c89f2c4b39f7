/**
 * Proves a protocol's predicate, or one of its checks, for all inputs. It splits the inputs into those that call for
 * the same goal, and convergence.ts or safety.ts proves each. Nothing is called correct until the checker agrees.
 */
import { brokenHintWords } from '../../../src-shared/answers/proof-words.ts';
import type { Basis, Proof } from '../../../src-shared/answers/proof.ts';
import type { Answer, CheckOutcome, Counterexample, Violation } from '../../../src-shared/answers/verification.ts';
import { unique } from '../../../src-shared/basics/collections.ts';
import { printCondition, printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { comparisonsIn, type Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { falseClaim } from '../checkers/stages/check.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { hasAssumption } from '../model/inputs.ts';
import type { Net } from '../model/net.ts';
import { and } from '../smt/terms.ts';
import { sparse } from '../smt/weights.ts';
import { Attempt, Halt, type Node } from './attempt.ts';
import { converge, proveEventually, simplify } from './convergence.ts';
import { proveByFactors, type Judges } from './factors.ts';
import { conditionGoal, consensusGoal, given, inputComparison } from './goals.ts';
import { proveHints } from './hints.ts';
import { knowledgeText, noKnowledge } from './knowledge.ts';
import { poolBound } from './measures.ts';
import { succeeded, type Candidate, type Condition } from './oracle.ts';
import { reachBottom, UNDRAINED } from './pools.ts';
import { outOfReach, proveAlways } from './safety.ts';

const MOST_CASES = 4;
const PRECISIONS = ['invariants', 'rational', 'integral'] as const;

/** The first stage of a proof about how runs end, and what follows from it on every input. */
function begin(attempt: Attempt): Node {
  const { net, budget } = attempt;
  const bound = net.model === 'QT' ? poolBound(net, budget) : undefined;
  const bottom = net.model !== 'QT' || bound !== undefined;
  if (bound) attempt.extras.poolBound = sparse(bound);
  if (!bottom) attempt.extras.unboundedPool = true;
  return simplify(attempt, { index: 0, known: noKnowledge(net, bottom) });
}

async function provePredicate(attempt: Attempt, judges: Judges): Promise<void> {
  if (await proveByFactors(attempt, judges)) return;
  const root = begin(attempt);
  for (const value of [0, 1] as const)
    await proveEventually(attempt, attempt.add(root, { kind: 'value', value }), consensusGoal(attempt.net, value));
}

/** No input may lead to a last stage of each output. */
async function keepOutputsApart(attempt: Attempt): Promise<void> {
  const { net, oracle, leaves } = attempt;
  const [rejecting, accepting] = [0, 1].map((output) => leaves.filter(({ goal }) => goal.ending.consensus === output));
  const bases: Basis[] = [];
  for (const pair of rejecting.flatMap((first) => accepting.map((second) => [first, second]))) {
    attempt.current = pair[0].node.index;
    const conditions = pair.map(
      ({ node, goal }): Condition =>
        (counts) =>
          and([knowledgeText(net, node.known, counts), goal.holds(counts)]),
    );
    const both = await oracle.find({ conditions, thorough: true });
    if (succeeded(both)) bases.push(both);
    else {
      await attempt.try(both);
      throw new Halt(both);
    }
  }
  const precision = PRECISIONS.findLast((each) => bases.some((basis) => basis.precision === each));
  if (precision) attempt.extras.oneOutput = { precision, lemmas: unique(bases.flatMap(({ lemmas }) => lemmas!)) };
}

/** With no predicate: a component is all 1, or else must be all 0. */
async function proveWellSpecified(attempt: Attempt): Promise<void> {
  const goals = ([0, 1] as const).map((output) => consensusGoal(attempt.net, output));
  let root = begin(attempt);
  if (!root.known.bottom) {
    for (const goal of goals) {
      const safe = goal.forbidden.length === 0 ? root : await outOfReach(attempt, root, goal.forbidden, true);
      if (safe && succeeded(safe)) return attempt.close(safe, goal);
    }
    const drained = await reachBottom(attempt, root, goals, true);
    if (!succeeded(drained)) {
      await attempt.try(drained);
      throw new Halt(drained, { reason: UNDRAINED });
    }
    root = simplify(attempt, drained);
  }
  const patterns = attempt.barrier(root, goals[1].forbidden);
  attempt.close(attempt.add(root, { kind: 'never', patterns }), goals[1]);
  await converge(attempt, attempt.add(root, { kind: 'always', patterns }), goals[0]);
  await keepOutputsApart(attempt);
}

/** Takes the comparisons that are about the input alone case by case, which leaves a simpler `rest` of the condition. */
async function proveCases(attempt: Attempt, check: Check, node: Node, rest: Formula): Promise<void> {
  const comparison = node.known.cases.length < MOST_CASES ? inputComparison(rest) : undefined;
  if (!comparison)
    return (check.when === 'always' ? proveAlways : proveEventually)(attempt, node, conditionGoal(attempt.net, rest));
  const named = { comparison: comparisonsIn(check.condition).indexOf(comparison), text: printFormula(comparison) };
  for (const value of [0, 1] as const)
    await proveCases(
      attempt,
      check,
      attempt.add(node, { kind: 'case', ...named, value }),
      given(rest, comparison, value === 1),
    );
}

async function requireChecked(protocol: Protocol, { proof, budget, oracle }: Attempt, check?: Check): Promise<Proof> {
  budget.status = () => 'Checking the proof';
  const options = { check, legacyArithmetic: oracle.legacyArithmetic };
  const claim = await falseClaim(protocol, proof, budget, options).catch((error: unknown) => {
    throw error instanceof LimitReached
      ? new LimitReached(`${error.message} A proof was found, but not yet checked.`, error.limit)
      : error;
  });
  if (claim) throw new Error(`The independent checker rejected a proof, at ${claim.name}. ${claim.statement}`);
  return proof;
}

/** Tries a solution of the state equation as a real run, and gives a counterexample if it is one. */
type Refuter<Refutation> = (candidate: Candidate) => Promise<Refutation | undefined>;

type Conclusion<Refutation> = Omit<Answer, 'counterexample' | 'output'> & { readonly counterexample?: Refutation };

async function conclude<Refutation>(
  protocol: Protocol,
  attempt: Attempt,
  prove: () => Promise<void>,
  check?: Check,
): Promise<Conclusion<Refutation>> {
  const warnings: string[] = [];
  const common = (): Pick<Answer, 'method' | 'warnings'> => ({
    method: 'stages',
    ...(warnings.length > 0 && { warnings }),
  });
  try {
    await proveHints(attempt, (hint) => warnings.push(brokenHintWords(hint)));
    if (protocol.hints?.length) attempt.budget.report({ text: attempt.budget.status(), warnings });
    await prove();
    const proof = await requireChecked(protocol, attempt, check);
    const everything = { index: 0, known: noKnowledge(attempt.net, false) };
    const vacuous = hasAssumption(protocol) && !(await attempt.canStart(everything, () => 'true'));
    return { verdict: 'correct', ...common(), proof, ...(vacuous && { vacuous }) };
  } catch (thrown) {
    if (thrown instanceof LimitReached)
      return { verdict: 'unknown', ...common(), reason: thrown.message, stuck: attempt.stuck() };
    if (!(thrown instanceof Halt)) throw thrown;
    const {
      candidate,
      counterexample,
      reason = `The proof is stuck at stage ${attempt.current + 1}.`,
    } = thrown as Halt<Refutation>;
    if (counterexample) return { verdict: 'incorrect', ...common(), counterexample };
    return { verdict: 'unknown', ...common(), reason, stuck: attempt.stuck(candidate) };
  }
}

/** Proves the predicate or, with none, that every input has an output. `net` is the protocol's literal net. */
export function proveOutputs(
  protocol: Protocol,
  net: Net,
  budget: Budget,
  refute: Refuter<Counterexample>,
  judges: Judges,
): Promise<Answer> {
  const attempt = new Attempt(net, budget, refute);
  return conclude(protocol, attempt, () =>
    protocol.predicate ? provePredicate(attempt, judges) : proveWellSpecified(attempt),
  );
}

export function proveCondition(
  protocol: Protocol,
  check: Check,
  net: Net,
  budget: Budget,
  refute: Refuter<Violation>,
): Promise<CheckOutcome> {
  const { when, condition } = check;
  const attempt = new Attempt(net, budget, refute, condition);
  attempt.extras.check = { when, condition: printCondition(condition, protocol) };
  const prove = async (): Promise<void> => {
    const root = when === 'always' ? { index: 0, known: noKnowledge(net, false) } : begin(attempt);
    await proveCases(attempt, check, root, condition);
  };
  return conclude(protocol, attempt, prove, check);
}
