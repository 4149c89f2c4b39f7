/**
 * What is true of any configuration, of any input, at any value of the parameters. A configuration is seen only through
 * its sums, and through a few named agents, of which some may be the same. The lemmas here link the two.
 */
import { agentCalled, isAgentVariable, match, of, sameState, type Agent } from './agents.ts';
import type { RuleSchema, Schema } from './schema.ts';
import * as T from './terms.ts';
import type { Term } from './terms.ts';

interface Named {
  /** The agents of one group are different. Those of different groups may be the same. */
  readonly group: number;
  readonly exists: Term;
  readonly state: Agent;
}

export const inputsOf = ({ symbols }: Schema): Term[] => symbols.map((_, at) => T.variable(`x${at}`));

/** The term with each sum as it is at the start. */
export function atStart(schema: Schema, term: Term): Term {
  const initially = (body: Term): Term =>
    T.plus(...inputsOf(schema).map((count, at) => T.times(count, of(body, schema.starts[at]))));
  return T.rewritten(term, ({ op, args }) => (op === 'sum' ? initially(args[0]) : undefined));
}

export function gainOf(body: Term, { pre, post }: RuleSchema): Term {
  return T.minus(T.plus(...post.map((agent) => of(body, agent))), T.plus(...pre.map((agent) => of(body, agent))));
}

/** The term with each sum as it is after a step. */
export function afterStep(rule: RuleSchema, term: Term): Term {
  return T.rewritten(term, (part) => (part.op === 'sum' ? T.plus(part, gainOf(part.args[0], rule)) : undefined));
}

export function isIndicator({ op, args }: Term): boolean {
  return op === 'ite' && args[1].value === 1n && args[2].value === 0n;
}

function tuplesOf<Item>(items: readonly Item[], length: number): Item[][] {
  if (length === 0) return [[]];
  return items.flatMap((first) =>
    tuplesOf(
      items.filter((item) => item !== first),
      length - 1,
    ).map((rest) => [first, ...rest]),
  );
}

/** Two named agents are surely two if they were named together, or are in different states. */
function areTwo(first: Named, second: Named): Term {
  return first.group === second.group ? T.YES : T.not(sameState(first.state, second.state));
}

function allDiffer(agents: readonly Named[]): Term {
  return T.allOf(
    agents.flatMap((agent, at) => [agent.exists, ...agents.slice(0, at).map((other) => areTwo(agent, other))]),
  );
}

const addedBy = (body: Term, agents: readonly Named[]): Term =>
  T.plus(...agents.map(({ state, exists }) => T.ite(exists, of(body, state), T.ZERO)));

export class Census {
  readonly #schema: Schema;
  readonly #size: Term;
  readonly #facts: Term[];
  readonly #named: Named[] = [];
  /** What speaks of all named agents, and so waits until all are named. */
  readonly #later: (() => Term)[] = [];
  #strangers = 0;

  constructor(schema: Schema, facts: readonly Term[]) {
    const inputs = inputsOf(schema);
    this.#schema = schema;
    this.#size = T.plus(...inputs);
    const population = [...inputs.map((count) => T.atMost(T.ZERO, count)), T.atMost(T.number(2), this.#size)];
    this.#facts = [schema.every, ...population, schema.assumption, ...facts];
  }

  get states(): Agent[] {
    return this.#named.map(({ state }) => state);
  }

  assume(fact: Term): void {
    this.#facts.push(fact);
  }

  /** The rule is enabled, for the values that its variables have. */
  enable({ guard, pre }: RuleSchema): void {
    this.#facts.push(guard, allDiffer(this.#name(pre)));
  }

  /**
   * Names the agents with the largest values of the body times `sign`, as far as there are so many. If the last of them
   * has none above 0, nor have the others.
   */
  nameLargest(body: Term, sign: 1 | -1, count: number): void {
    const signed = (term: Term): Term => T.times(T.number(sign), term);
    const valueOf = ({ state }: Named): Term => signed(of(body, state));
    const largest = this.#name(new Array<undefined>(count).fill(undefined));
    for (const [at, agent] of largest.entries()) {
      const before = largest.slice(0, at);
      const isLater = (other: Named): Term =>
        T.allOf([other.exists, ...before.map((earlier) => areTwo(earlier, other))]);
      const others = (): Named[] => this.#named.filter((other) => other !== agent && !before.includes(other));
      this.#later.push(() =>
        T.allOf(others().map((other) => T.implies(isLater(other), T.atMost(valueOf(other), valueOf(agent))))),
      );
    }
    const noneLeft = T.or(T.atMost(this.#size, T.number(count)), T.atMost(valueOf(largest.at(-1)!), T.ZERO));
    this.#facts.push(T.implies(noneLeft, T.atMost(signed(T.sumOf(body)), signed(addedBy(body, largest)))));
  }

  /**
   * The pigeonhole principle, among the agents for which the body is positive. Let F(key) be the key, or `base` to its
   * power, which never falls. If no two share a key, and each adds no more than F(key + 1) − F(key), the sum telescopes.
   */
  namePigeons(body: Term, key: Term, base?: Term): void {
    // They are two with the same key. If there are none, the first has the highest key.
    const [first, second] = this.#name([undefined, undefined]).map(({ state }) => state);
    const [lowest, heavy] = [this.#stranger(), this.#stranger()];
    const counts = (state: Agent): Term => T.and(of(this.#schema.member, state), T.below(T.ZERO, of(body, state)));
    const rising = (term: Term): Term => (base ? T.power(base, term) : term);
    const span = (low: Agent, high: Agent): Term => T.minus(rising(T.plus(of(key, high), T.ONE)), rising(of(key, low)));
    const sum = T.sumOf(body);
    this.#facts.push(
      T.or(
        T.atMost(sum, T.ZERO),
        T.and(counts(first), counts(second), T.equal(of(key, first), of(key, second))),
        T.and(counts(heavy), T.below(span(heavy, heavy), of(body, heavy))),
        T.and(counts(lowest), counts(first), T.atMost(sum, span(lowest, first))),
      ),
    );
  }

  /** Any step that the configuration enables meets `holds`, which is in the variables of the rule. */
  assumeOfAllSteps(rule: RuleSchema, holds: Term): void {
    if (holds === T.YES) return;
    // The agents of a step may mention the rule's variables, so the match is worked out for others first.
    const blanks = rule.pre.map((_, at) => agentCalled(`b${at}_`, this.#schema.states.width));
    const found = match(rule, rule.pre, blanks);
    const fact = T.implies(found.holds, T.substituted(holds, found.values));
    const instances = (): Term[] =>
      tuplesOf(this.#named, rule.pre.length).map((agents) => {
        const values = blanks.flatMap((blank, at) =>
          blank.map(({ text }, index) => [text, agents[at].state[index]] as const),
        );
        return T.implies(allDiffer(agents), T.substituted(fact, new Map(values)));
      });
    this.#later.push(() => T.allOf(instances()));
  }

  /** The first sum is above the second by what some named agents add, unless a state has it the other way round. */
  compare(larger: Term, smaller: Term): void {
    const body = T.minus(larger, smaller);
    this.#later.push(() => this.#atLeastSeen(body, T.minus(T.sumOf(larger), T.sumOf(smaller))));
  }

  /** All that is known, with the lemmas for its own sums and for those of `also`. */
  facts(also: readonly Term[] = []): Term[] {
    const facts = [...this.#facts, ...this.#later.map((fact) => fact())];
    const { anyAgent, stateKinds } = this.#schema.states;
    const ofKinds = stateKinds.map(({ code }) => T.sumOf(T.indicator(T.equal(anyAgent[0], T.number(code)))));
    const mentioned = new Set(T.sumsIn(...facts, ...also).map(({ text }) => text));
    // Each agent is of one kind.
    if (ofKinds.some(({ text }) => mentioned.has(text))) facts.push(T.equal(T.plus(...ofKinds), this.#size));
    const lemmas = T.sumsIn(...facts, ...also).flatMap((sum) => {
      const [body] = sum.args;
      if (!T.variablesIn(body).some(isAgentVariable)) return [T.equal(sum, T.times(body, this.#size))];
      if (!isIndicator(body)) return [this.#atLeastSeen(body, sum), this.#atLeastSeen(T.negated(body), T.negated(sum))];
      return [this.#seenIn(body, sum), this.#seenIn(T.indicator(T.not(body.args[0])), T.minus(this.#size, sum))];
    });
    return [...facts.flatMap((fact) => (fact.op === 'and' ? fact.args : [fact])), ...lemmas];
  }

  #atLeastSeen(body: Term, sum: Term): Term {
    const stranger = this.#stranger();
    return T.or(T.and(of(this.#schema.member, stranger), T.below(of(body, stranger), T.ZERO)), this.#seenIn(body, sum));
  }

  /** True if the body is never negative: its sum is at least what the agents of any one group add. */
  #seenIn(body: Term, sum: Term): Term {
    const groups = [[], ...Map.groupBy(this.#named, ({ group }) => group).values()];
    return T.allOf(groups.map((agents) => T.atMost(addedBy(body, agents), sum)));
  }

  /** A state, which need not be occupied. */
  #stranger(): Agent {
    return agentCalled(`u${this.#strangers++}_`, this.#schema.states.width);
  }

  /** Different agents, in the given states or in any. There are always two, and maybe no more. */
  #name(states: readonly (Agent | undefined)[]): Named[] {
    const group = this.#named.length;
    const agents = states.map((given, at) => ({
      group,
      state: given ?? agentCalled(`w${group + at}_`, this.#schema.states.width),
      exists: at < 2 ? T.YES : T.below(T.number(at), this.#size),
    }));
    this.#named.push(...agents);
    this.#facts.push(...agents.map(({ state }) => of(this.#schema.member, state)));
    return agents;
  }
}
