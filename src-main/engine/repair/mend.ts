/**
 * Looks for a small change that makes a protocol correct. Where a line makes many rules, changes of the text come first
 * (rewriting.ts). Otherwise the rules are patched by the fewest edits: one, then two, then three. A run that fails says
 * which edits can help at all (edits.ts), small inputs weed out nearly all of those (trials.ts), and what is left goes
 * to the prover. Only a proof for all inputs, checks included, makes a repair: the search merely proposes.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import { isGeneral, type Alternative, type Mending, type Repair } from '../../../src-shared/answers/repair.ts';
import { jointlyChecked } from '../../../src-shared/answers/checked.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { writeDunlinJson } from '../../../src-shared/formats/dunlin-json.ts';
import { read } from '../../../src-shared/formats/reading.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import { ruleKey, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { beginningOf, lowered } from '../model/lowering.ts';
import { checkedQuestion } from '../verify/plan.ts';
import { isVacuous } from '../smt/inputs.ts';
import { tryProof } from '../inference/proving.ts';
import { edited, editKey, editsAgainst, effectKey, type Edit } from './edits.ts';
import { assumption, otherPredicate } from './restating.ts';
import { Rewriter } from './rewriting.ts';
import { Trials, type Shown } from './trials.ts';

const MOST_EDITS = 3;
const MOST_REPAIRS = 3;
const MOST_TRIALS = 150_000;
/** What is spent on further repairs once there is one. */
const FURTHER = { trials: 600, proofs: 2, seconds: 4 };
/** For a proof at first, for one that was put off, and for each other way out. */
const SECONDS = { first: 8, second: 40, restating: 6 };
const RESTATING_SHARE = 0.15;

interface Candidate {
  readonly protocol: Protocol;
  readonly edits: readonly Edit[];
}

class Mender {
  readonly repairs: Repair[] = [];
  readonly trials: Trials;
  /** Those that no small input refutes and the prover gave up on, and those that it may only need more time for. */
  unproved = 0;
  readonly #putOff: Candidate[] = [];
  readonly #budget: Budget;
  readonly #seen = new Set<string>();
  #left = { trials: MOST_TRIALS, proofs: Infinity, until: Infinity };

  constructor(budget: Budget) {
    [this.#budget, this.trials] = [budget, new Trials(budget)];
  }

  get done(): boolean {
    const { trials, proofs, until } = this.#left;
    return this.repairs.length >= MOST_REPAIRS || this.trials.count >= trials || proofs <= 0 || Date.now() > until;
  }

  async search(protocol: Protocol, fault: Shown, size: number): Promise<void> {
    this.#budget.status = () =>
      `Trying repairs of ${counted(size, 'edit')}: ${counted(this.trials.count, 'protocol')} so far`;
    this.#seen.clear();
    await this.#extend({ protocol, edits: [] }, size, fault);
    for (const candidate of this.#putOff.splice(0))
      if (this.repairs.length === 0) await this.#prove(candidate, SECONDS.second);
  }

  async #extend(candidate: Candidate, more: number, known?: Shown): Promise<void> {
    const { protocol, edits } = candidate;
    const fault = known ?? (await this.trials.faultOf(protocol, more > 0));
    if (more === 0 && !fault) await this.#prove(candidate, SECONDS.first);
    if (more === 0 || !fault) return;
    const touched = new Set(
      edits.flatMap(({ remove, add, switch: state }) =>
        [remove, add].map((rule) => rule && effectKey(protocol, rule)).concat(state),
      ),
    );
    for (const edit of editsAgainst(lowered(protocol), fault.input, fault.runs, this.#budget)) {
      if (this.done) return;
      // Editing the same thing again would make one edit of two.
      if (
        touched.has(edit.switch ?? '') ||
        [edit.remove, edit.add].some((rule) => rule && touched.has(effectKey(protocol, rule)))
      )
        continue;
      const key = [...edits, edit]
        .map((each) => editKey(protocol, each))
        .sort()
        .join('\r\r\r');
      const next = this.#seen.has(key) ? undefined : edited(protocol, edit);
      this.#seen.add(key);
      if (next) await this.#extend({ protocol: next, edits: [...edits, edit] }, more - 1);
    }
  }

  async #prove(candidate: Candidate, seconds: number): Promise<void> {
    const { edits } = candidate;
    // What is proved is what a reader makes of the text that is handed out. Probabilities may make that invalid.
    const text = writeDunlinJson(candidate.protocol);
    const { protocol } = read(text);
    if (!protocol) return;
    this.#left.proofs--;
    const { verdict, input, limit, checkedBy } = await tryProof(
      protocol,
      Math.min(seconds, (this.#left.until - Date.now()) / 1000),
      this.#budget,
    );
    if (verdict === 'incorrect') return this.trials.remember(input!);
    if (limit && seconds < SECONDS.second) this.#putOff.push(candidate);
    else if (verdict === 'unknown') this.unproved++;
    if (verdict !== 'correct') return;
    if (this.repairs.length === 0)
      this.#left = {
        trials: this.trials.count + FURTHER.trials,
        proofs: FURTHER.proofs,
        until: Date.now() + 1000 * FURTHER.seconds,
      };
    this.repairs.push({
      remove: edits.flatMap(({ remove }) => remove ?? []),
      add: edits.flatMap(({ add }) => add ?? []),
      switch: edits.flatMap(({ switch: state }) => state ?? []),
      edits: edits.length,
      protocol: JSON.parse(text),
      checkedBy,
    });
    this.#budget.keep();
  }
}

async function* alternativesTo(problem: Problem, failing: Counts, budget: Budget): AsyncGenerator<Alternative> {
  budget.status = () => 'Looking for a predicate or an assumption that fits the rules';
  for (const restate of [
    (part: Budget) => otherPredicate(problem, part),
    (part: Budget) => assumption(problem.protocol, failing, part),
  ]) {
    const seconds = Math.min(SECONDS.restating, (RESTATING_SHARE * budget.millisecondsLeft) / 1000);
    budget.report({ text: budget.status() });
    budget.keep();
    const found = await budget.attempt({ seconds, bytes: budget.bytes }, restate);
    if (found) yield { ...found[0], protocol: JSON.parse(writeDunlinJson(found[1])) };
  }
}

/** One that holds for other values of the parameters comes first, and then the one of fewer edits. */
function ranked(repairs: readonly Repair[]): Repair[] {
  const failures = ({ failsFor = [] }: Repair): number => failsFor.length;
  const lead = (repair: Repair): number => Math.max(0, (repair.holdsFor?.length ?? 0) - failures(repair));
  const general = repairs.filter(isGeneral).sort((a, b) => failures(a) - failures(b) || a.edits - b.edits);
  const effectOf = ({ remove, add, switch: states, inputs }: Repair): string =>
    JSON.stringify([remove.map(ruleKey), add.map(ruleKey), states, inputs]);
  const distinct = [...Map.groupBy(repairs, effectOf).values()].map(([first]) => first);
  return (
    general.length > 0
      ? general
      : distinct.sort((a, b) => lead(b) - lead(a) || a.edits - b.edits || failures(a) - failures(b))
  ).slice(0, MOST_REPAIRS);
}

export async function mend(problem: Problem, budget: Budget): Promise<Mending> {
  const { protocol, written } = problem;
  checkedQuestion(protocol, problem.scope);
  const mender = new Mender(budget);
  const { trials } = mender;
  const rewriter = written && new Rewriter(problem, written, budget);
  const validity = rewriter && Object.keys(rewriter.free).length > 0 && { parameters: rewriter.free };
  const repairsSoFar = (): Repair[] =>
    ranked([...(rewriter?.repairs ?? []), ...mender.repairs.map((repair) => ({ ...repair, ...validity }))]);
  const alternatives: Alternative[] = [];
  if (await isVacuous(lowered(protocol), budget))
    return { verdict: 'correct', repairs: [], alternatives, vacuous: true };
  let fault: Shown | undefined;
  const endedBy = (reason: string): Mending => {
    const repairs = repairsSoFar();
    if (!fault) return { verdict: 'unknown', repairs, alternatives, reason: `No input is known to fail. ${reason}` };
    if (mender.unproved > 0)
      reason += ` ${counted(mender.unproved, 'edited protocol')} passed the small inputs, but had no proof.`;
    const found = repairs.length > 0 ? jointlyChecked(repairs) : { reason };
    return { verdict: 'incorrect', ...beginningOf(protocol, fault.input), repairs, alternatives, ...found };
  };
  budget.soFar = () => endedBy('The search was not finished.');
  try {
    budget.status = () => 'Looking for an input that fails';
    fault = await trials.faultOf(protocol, true);
    if (!fault) {
      const { verdict, input, runs, reason, checkedBy } = await tryProof(protocol, Infinity, budget);
      if (verdict === 'correct') return { verdict, repairs: [], alternatives, checkedBy };
      if (verdict === 'unknown') return endedBy(reason!);
      fault = { input: input!, runs: runs! };
      trials.remember(fault.input);
    }
    if (rewriter && !rewriter.plain) await rewriter.search(fault.input);
    for await (const alternative of alternativesTo(problem, fault.input, budget))
      alternatives.push({ ...alternative, ...validity });
    let size = 0;
    if (!rewriter?.sufficient) await mender.search(protocol, fault, ++size);
    if (rewriter?.plain && mender.repairs.length === 0) await rewriter.search(fault.input);
    while (repairsSoFar().length === 0 && size < MOST_EDITS && !mender.done)
      await mender.search(protocol, fault, ++size);
    const changes = rewriter?.tried ? `${counted(rewriter.tried, 'change')} of a line and ` : '';
    const tried = `${changes}${counted(trials.count, 'protocol')} with up to ${counted(size, 'edit')}`;
    return endedBy(`${tried} ${trials.count === 1 && !changes ? 'was' : 'were'} tried.`);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { ...endedBy(error.message), limit: error.limit, unfinished: error.message };
  }
}
