/** One attempt at a proof: the stages so far, and what stands in the way. */
import type { Basis, Pattern, Proof, Reason, Stage, Stuck } from '../../../src-shared/answers/proof.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { configurationOf, type Net } from '../model/net.ts';
import { withCrashes } from '../reachability/crashes.ts';
import { declareInput, startTerms } from '../reachability/equation.ts';
import { barrier, PatternSet } from '../reachability/patterns.ts';
import { solve } from '../smt/solver.ts';
import { and, assert } from '../smt/terms.ts';
import type { Goal } from './goals.ts';
import { after, casesText, knowledgeText, unusedRules, type Knowledge } from './knowledge.ts';
import { Oracle, type Candidate, type Condition, type Query } from './oracle.ts';

export interface Node {
  readonly index: number;
  readonly known: Knowledge;
}

/** Ends the search for a proof, with a counterexample or without. */
export class Halt<Refutation = unknown> {
  readonly candidate: Candidate;
  readonly counterexample?: Refutation;
  readonly reason?: string;

  constructor(candidate: Candidate, ending: { counterexample?: Refutation; reason?: string } = {}) {
    this.candidate = candidate;
    this.counterexample = ending.counterexample;
    this.reason = ending.reason;
  }
}

export type Search = Omit<Query, 'conditions'> & { readonly absent?: readonly Pattern[] };

const FEW_AGENTS = 5;
const REPORT_EVERY = 250;

export class Attempt {
  readonly net: Net;
  readonly budget: Budget;
  readonly oracle: Oracle;
  readonly stages: Stage[];
  /** The last stages so far. */
  readonly leaves: { readonly node: Node; readonly goal: Goal }[] = [];
  /** Patterns that could not be shown to be out of reach, each with the stage that it was tried in. */
  readonly suspected = new Set<string>();
  /** What the proof says besides its stages and lemmas. */
  readonly extras: {
    -readonly [Key in 'poolBound' | 'unboundedPool' | 'oneOutput' | 'check' | 'weakFairness']?: Proof[Key];
  } = {};
  /** The stage being worked on. */
  current = 0;
  readonly #condition?: Formula;
  readonly #refute: (candidate: Candidate) => Promise<unknown>;
  readonly #tried = new Set<string>();
  #obstacle?: Candidate;
  #telling = false;
  #reported = Date.now();

  /** `refute` tries a solution as a real run, and gives a counterexample if it is one. */
  constructor(net: Net, budget: Budget, refute: (candidate: Candidate) => Promise<unknown>, condition?: Formula) {
    this.net = withCrashes(net);
    this.budget = budget;
    this.#refute = refute;
    this.#condition = condition;
    this.oracle = new Oracle(this.net, budget, condition);
    this.stages = [{ reason: { kind: 'start' }, dead: [], live: net.transitions.length }];
    if (net.protocol.setting?.fairness) this.extras.weakFairness = true;
    const status = (): string =>
      `Proving: ${counted(this.stages.length, 'stage')}, ${counted(this.oracle.lemmas.length, 'lemma')}`;
    budget.status = status;
    this.oracle.onCandidate = (candidate, precision) => {
      // One that the state equation has not seen is the less telling, and so only better than none.
      if (precision !== 'invariants' || !this.#telling) this.#obstacle = candidate;
      this.#telling ||= precision !== 'invariants';
      if (Date.now() - this.#reported < REPORT_EVERY) return;
      budget.report({ text: status(), stuck: this.stuck() });
      this.#reported = Date.now();
    };
  }

  get proof(): Proof {
    const { net } = this;
    return {
      places: net.places,
      states: net.states,
      rules: net.transitions.map(({ pre, post }) => ({ pre, post })),
      lemmas: this.oracle.lemmas,
      stages: this.stages,
      ...this.extras,
    };
  }

  /** With no candidate that ended the search, it names the last one that the present stage has met. */
  stuck(final?: Candidate): Stuck {
    const candidate = final ?? this.#obstacle;
    return {
      stage: this.current,
      partial: this.proof,
      ...(candidate && { input: candidate.input, configuration: configurationOf(this.net, candidate.runs[0].end) }),
      ...(!final && { interrupted: true }),
    };
  }

  add({ index: parent, known: before }: Node, reason: Reason): Node {
    const known = after(this.net, before, reason, this.#condition);
    const live = new Set(known.live);
    const dead = before.live.filter((rule) => !live.has(rule));
    this.current = this.stages.push({ parent, reason, dead, live: live.size }) - 1;
    [this.#obstacle, this.#telling] = [undefined, false];
    return { index: this.current, known };
  }

  close(node: Node, goal: Goal): void {
    this.stages[node.index] = { ...this.stages[node.index], ...goal.ending };
    this.leaves.push({ node, goal });
  }

  barrier({ known }: Node, goals: readonly Pattern[]): Pattern[] {
    return barrier(this.net, known.live, goals, new PatternSet(known.never));
  }

  /** Looks for a configuration of the stage that meets the condition, and shows none of `absent`. */
  find({ known }: Node, condition: Condition, { absent, ...more }: Search = {}): Promise<Candidate | Basis> {
    const { net } = this;
    const conditions: Condition[] = [(counts) => and([knowledgeText(net, known, counts, absent), condition(counts)])];
    return this.oracle.find({ conditions, unused: unusedRules(net, known), ...more });
  }

  /** Whether an input of the stage starts in a configuration that meets the condition. */
  async canStart({ known }: Node, condition: Condition): Promise<boolean> {
    const { net } = this;
    const script = declareInput(net) + assert(and([casesText(net, known), condition(startTerms(net))]));
    return (await solve(script, this.budget)) !== undefined;
  }

  /** Before costly steps: a few agents are searched in no time, and a real failure makes those steps pointless. */
  async tryIfSmall(candidate: Candidate): Promise<void> {
    if (sizeOf(candidate.input) <= FEW_AGENTS) await this.try(candidate);
  }

  /** Halts if the candidate is a real counterexample. */
  async try(candidate: Candidate): Promise<void> {
    const key = JSON.stringify(candidate.input);
    if (this.#tried.has(key)) return;
    this.#tried.add(key);
    this.#obstacle = candidate;
    const counterexample = await this.#refute(candidate);
    if (counterexample) throw new Halt(candidate, { counterexample });
  }
}
