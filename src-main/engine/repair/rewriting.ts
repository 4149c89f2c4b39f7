/**
 * Repairs the text itself, by one small change (rewrites.ts). A slip is in a line that makes many rules, for every value
 * of the parameters, so its repair is told from a coincidence by holding at other values too. Small inputs weed out the
 * changes and rank what is left. Only proofs are reported: one at the present values, and one for each other value.
 */
import type { Problem, Written } from '../../../src-shared/analyses/problem.ts';
import type { Edits, LineChange, ParameterValues, Repair } from '../../../src-shared/answers/repair.ts';
import { isGeneral, ruleChanges } from '../../../src-shared/answers/repair.ts';
import { sizeOf as agentsOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { writeDunlinJson } from '../../../src-shared/formats/dunlin-json.ts';
import { parse } from '../../../src-shared/language/syntax/parser.ts';
import { Reporter } from '../../../src-shared/language/syntax/reporter.ts';
import type { Statement } from '../../../src-shared/language/syntax/syntax.ts';
import { linesOf } from '../../../src-shared/language/syntax/tokens.ts';
import { keyOf, ruleKey, type Protocol, type Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { behaviourOf, Instance, otherInstances, sizeOf } from './instances.ts';
import { isFree, rewritesOf, rewritten, type Rewrite } from './rewrites.ts';

const MOST_REPAIRS = 3;
const MOST_OTHER_PROOFS = 4;
/** For the search, for a proof at the present values, for one and for all at others, and for further repairs. */
const SECONDS = { search: 30, present: 10, other: 4, others: 6, further: 3 };
/** Of the time that is left, so that the rules can still be patched. */
const SEARCH_SHARE = 0.55;
/** In states and rules, as a parameter's value, or in agents that it takes to fail. Past this, the changes are first tried on a smaller instance. */
const UNWIELDY = { size: 300, value: 64, agents: 16 };
/** Many a family is meant only from here on, so a failure at a value below says little. */
const LEAST_TELLING = 3;

interface Survivor {
  readonly rewrite: Rewrite;
  readonly text: string;
  readonly protocol: Protocol;
  readonly difference: Edits & Pick<Repair, 'edits'>;
  /** The other instances at which no small input refutes it, and those at which one does or it is invalid. */
  readonly passed: readonly Instance[];
  readonly failed: readonly Instance[];
}

function differenceOf(before: Protocol, after: Protocol): Survivor['difference'] {
  const onlyIn = (one: Protocol, other: Protocol): Rule[] => {
    const keys = new Set(other.rules.map(ruleKey));
    return one.rules.filter((rule) => !keys.has(ruleKey(rule)) && keys.add(ruleKey(rule)));
  };
  const outputOf = ({ trueStates, outputs }: Protocol, state: string): unknown =>
    outputs ? outputs.find(({ states }) => states.includes(state))?.name : trueStates.includes(state);
  const moved = after.inputs.filter(
    ({ symbol, state }) => !before.inputs.some((old) => old.symbol === symbol && old.state === state),
  );
  const edits = {
    remove: onlyIn(before, after),
    add: onlyIn(after, before),
    switch: after.states.filter((state) => outputOf(before, state) !== outputOf(after, state)),
    ...(moved.length > 0 && { inputs: Object.fromEntries(moved.map(({ symbol, state }) => [symbol, state])) }),
  };
  return { ...edits, edits: Math.max(1, ruleChanges(edits).length + edits.switch.length + moved.length) };
}

/** A change that makes a line's rules idle is not worth showing beside the one that removes the line. */
function effectOf(protocol: Protocol): string {
  return behaviourOf({ ...protocol, rules: protocol.rules.filter(({ pre, post }) => keyOf(pre) !== keyOf(post)) });
}

/** The whole lines that the rewrite touches. */
function lineChangeOf(source: string, { from, to, insert }: Rewrite): LineChange {
  const lines = [...linesOf(source)];
  const first = lines.findLastIndex((line) => line.from <= from);
  const last = lines.findLast((line) => line.from < Math.max(to, from + 1))!;
  const start = lines[first].from;
  const end = last.from + last.text.length;
  const after = source.slice(start, from) + insert + source.slice(Math.min(to, end), end);
  return { line: first + 1, before: source.slice(start, end), after };
}

export class Rewriter {
  /** The best first. */
  readonly repairs: Repair[] = [];
  /** The present values of the parameters that the user sets. */
  readonly free: ParameterValues;
  tried = 0;
  readonly #written: Written;
  readonly #statements: readonly Statement[];
  readonly #protocol: Protocol;
  readonly #budget: Budget;
  readonly #offered = new Set<string>();
  #until = Infinity;

  constructor({ protocol, parameters }: Problem, written: Written, budget: Budget) {
    this.#written = written;
    this.#statements = parse(written.source, new Reporter(written.source));
    this.#protocol = protocol;
    this.#budget = budget;
    const values = this.#statements
      .filter(isFree)
      .map(({ name: { base } }) => [base, Number(parameters.get(base))] as const);
    this.free = Object.fromEntries(values.filter(([, value]) => Number.isSafeInteger(value)));
  }

  /** Whether each line is one rule, so that an edit of a rule is an edit of a line already. */
  get plain(): boolean {
    return !this.#statements.some((statement) => statement.kind === 'param' || ('loop' in statement && statement.loop));
  }

  /** Whether it has a repair that no patch of the rules could better. */
  get sufficient(): boolean {
    return this.repairs.some((repair) => !repair.parameters || isGeneral(repair));
  }

  /** `failing` is an input on which the text as it stands goes wrong. */
  async search(failing: Counts): Promise<void> {
    const budget = this.#budget;
    const { source } = this.#written;
    this.#until = Date.now() + Math.min(1000 * SECONDS.search, SEARCH_SHARE * budget.millisecondsLeft);
    budget.status = () => `Trying changes of the text: ${counted(this.tried, 'change')} so far`;
    const present = new Instance(this.#written, {}, budget);
    present.trials.remember(failing);
    const others = otherInstances(this.#written, this.free, sizeOf(this.#protocol), budget);
    const sieve = await this.#sieveAmong(others, failing);
    const unchanged = behaviourOf(this.#protocol);
    const doubtful: Survivor[] = [];

    for (const rewrites of Map.groupBy(rewritesOf(source, this.#statements), ({ rarity }) => rarity).values()) {
      const survivors: Survivor[] = [];
      for (const rewrite of rewrites) {
        if (Date.now() > this.#until) break;
        this.tried++;
        const text = rewritten(source, rewrite);
        const small = sieve?.read(text);
        if (sieve && !(small && (await sieve.passes(small)))) continue;
        const protocol = present.read(text);
        if (!protocol || behaviourOf(protocol) === unchanged || !(await present.passes(protocol))) continue;
        const difference = differenceOf(this.#protocol, protocol);
        survivors.push({ rewrite, text, protocol, difference, ...(await this.#tryElsewhere(text, others)) });
      }
      const byDoubt = Map.groupBy(survivors, ({ failed }) => failed.some((instance) => this.#isTelling(instance)));
      doubtful.push(...(byDoubt.get(true) ?? []));
      await this.#proveBest(byDoubt.get(false) ?? [], present);
      if (this.sufficient) return;
    }
    await this.#proveBest(doubtful, present);
  }

  #isTelling({ values }: Instance): boolean {
    return Object.entries(values).every(([name, value]) => value >= LEAST_TELLING || value > this.free[name]);
  }

  /** A small instance at which the text goes wrong too, if the present one is too large to read thousands of times. */
  async #sieveAmong(others: readonly Instance[], failing: Counts): Promise<Instance | undefined> {
    const size = sizeOf(this.#protocol);
    const modest = Object.values(this.free).every((value) => value <= UNWIELDY.value);
    if (modest && size <= UNWIELDY.size && agentsOf(failing) <= UNWIELDY.agents) return undefined;
    for (const instance of others.filter((other) => this.#isTelling(other))) {
      const { original } = instance;
      if (original && sizeOf(original) < size && !(await instance.passes(original))) return instance;
    }
    return undefined;
  }

  /** A value at which the text was invalid before, and still is, lies outside the family. */
  async #tryElsewhere(text: string, others: readonly Instance[]): Promise<Pick<Survivor, 'passed' | 'failed'>> {
    const passed: Instance[] = [];
    const failed: Instance[] = [];
    for (const instance of others) {
      // Two such failures settle that it is a coincidence, and the larger instances cost the most.
      if (failed.filter((each) => this.#isTelling(each)).length >= 2) break;
      const protocol = instance.read(text);
      if (protocol && (await instance.passes(protocol))) passed.push(instance);
      else if (protocol ?? instance.original) failed.push(instance);
    }
    return { passed, failed };
  }

  /** The first is tried even when the search has used up its time. */
  async #proveBest(survivors: Survivor[], present: Instance): Promise<void> {
    const keysOf = ({ passed, failed, difference, rewrite, text }: Survivor): number[] => [
      failed.length,
      -passed.length,
      Number(difference.inputs !== undefined),
      difference.edits,
      rewrite.rarity,
      text.length,
    ];
    survivors.sort(
      (a, b) =>
        keysOf(a)
          .map((key, at) => key - keysOf(b)[at])
          .find(Boolean) ?? 0,
    );
    for (const [at, survivor] of survivors.entries()) {
      if ((this.sufficient && this.repairs.length >= MOST_REPAIRS) || (at > 0 && Date.now() > this.#until)) return;
      // One that fails at more values than a repair at hand is not worth showing.
      if (this.sufficient && this.repairs.some(({ failsFor = [] }) => failsFor.length < survivor.failed.length)) return;
      if (this.repairs.length >= MOST_REPAIRS && survivor.passed.length <= survivor.failed.length) continue;
      const { protocol } = survivor;
      if (!this.#offered.has(effectOf(protocol)) && (await present.passes(protocol)))
        await this.#prove(survivor, present);
    }
  }

  async #prove({ rewrite, text, protocol, difference, passed, failed }: Survivor, present: Instance): Promise<void> {
    const budget = this.#budget;
    const change = lineChangeOf(this.#written.source, rewrite);
    budget.status = () => `Proving a change of line ${change.line}`;
    const further = this.sufficient;
    const { verdict, checkedBy } = await present.prove(protocol, further ? SECONDS.further : SECONDS.present);
    if (verdict !== 'correct') return;
    const holdsFor: ParameterValues[] = [];
    const failsFor = failed.map(({ values }) => values);
    const elsewhere = Object.keys(this.free).length > 0 && { parameters: this.free, holdsFor, failsFor };
    const mended = JSON.parse(writeDunlinJson(protocol)) as unknown;
    this.repairs.push({ ...difference, change, text, ...elsewhere, protocol: mended, checkedBy });
    this.#offered.add(effectOf(protocol));

    const until = Date.now() + 1000 * (further ? SECONDS.further : SECONDS.others);
    for (const instance of this.#chosenOf(passed)) {
      const seconds = Math.min(SECONDS.other, (until - Date.now()) / 1000);
      if (seconds <= 0 && holdsFor.length > 0) break;
      const attempt = await instance.prove(instance.read(text)!, holdsFor.length > 0 ? seconds : SECONDS.other);
      if (attempt.verdict === 'correct') holdsFor.push(instance.values);
      else if (attempt.verdict === 'incorrect') failsFor.push(instance.values);
    }
    if (!further && this.sufficient) this.#until = Math.min(this.#until, Date.now() + 1000 * SECONDS.further);
    budget.keep();
  }

  /** The nearest to the present values, of each parameter in turn, and the smaller first since it is sooner proved. */
  #chosenOf(passed: readonly Instance[]): Instance[] {
    const distance = ({ values }: Instance): number => {
      const [[name, value]] = Object.entries(values);
      return Math.abs(value - this.free[name]);
    };
    const large = sizeOf(this.#protocol) > UNWIELDY.size;
    return (large ? passed : passed.toSorted((a, b) => distance(a) - distance(b))).slice(0, MOST_OTHER_PROOFS);
  }
}
