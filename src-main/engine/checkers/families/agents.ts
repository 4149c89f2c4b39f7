/** An agent as terms, and the values of a clause's variables that make a pattern equal to given agents. */
import {
  allOf,
  divided,
  equal,
  minus,
  multiplesIn,
  negated,
  number,
  substituted,
  times,
  variable,
  variablesIn,
  type Term,
} from './terms.ts';

/** The number of its kind of state, and then its indices. All have one length, and are filled up with 0. */
export type Agent = readonly Term[];

/** The agent whose variables are the letter with a number. In the body of a sum, the letter is `a`. */
export function agentCalled(prefix: string, width: number): Agent {
  return Array.from({ length: width + 1 }, (_, at) => variable(`${prefix}${at}`));
}

export const isAgentVariable = (name: string): boolean => /^a\d+$/.test(name);

/** What a term in the variables `a…` comes to for the agent. */
export function of(body: Term, agent: Agent): Term {
  return substituted(body, new Map(agent.map((term, at) => [`a${at}`, term])));
}

export function sameState(a: Agent, b: Agent): Term {
  return allOf(a.map((term, at) => equal(term, b[at])));
}

/** Some rounds of a clause: all values of the variables that meet the guard. */
export interface Rounds {
  readonly variables: readonly string[];
  readonly guard: Term;
}

export interface Match {
  /** With the values put in: the round exists, and its patterns are the agents. */
  readonly holds: Term;
  readonly values: ReadonlyMap<string, Term>;
  /** No other round could match, since the agents force the value of every variable. */
  readonly exact: boolean;
}

/** The only value of `name` for which the term can be 0, if it is a multiple of that and a rest without unknowns. */
function root(term: Term, name: string, unknown: ReadonlySet<string>): Term | undefined {
  const factor = multiplesIn(term).find(([, part]) => part.text === name)?.[0];
  if (factor === undefined) return undefined;
  const rest = minus(term, times(number(factor), variable(name)));
  if (variablesIn(rest).some((other) => unknown.has(other))) return undefined;
  const multiple = factor > 0n ? negated(rest) : rest;
  return factor === 1n || factor === -1n ? multiple : divided('div', multiple, number(factor > 0n ? factor : -factor));
}

/** The agents must not mention the variables. */
export function match({ variables, guard }: Rounds, patterns: readonly Agent[], agents: readonly Agent[]): Match {
  const differences = patterns.flatMap((pattern, at) => pattern.map((term, index) => minus(term, agents[at][index])));
  const unknown = new Set(variables);
  const values = new Map<string, Term>();
  for (let before = -1; values.size > before;) {
    before = values.size;
    for (const name of unknown) {
      for (const difference of differences) {
        const value = root(substituted(difference, values), name, unknown);
        if (!value) continue;
        values.set(name, value);
        unknown.delete(name);
        break;
      }
    }
  }
  const holds = allOf([guard, ...patterns.map((pattern, at) => sameState(pattern, agents[at]))]);
  return { holds: substituted(holds, values), values, exact: unknown.size === 0 };
}
