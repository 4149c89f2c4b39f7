/** Random runs of a few small instances. They weed out guesses before the solver sees them, and prove nothing. */
import { indexByValue, obtain, range, sum } from '../../../src-shared/basics/collections.ts';
import { pick, seededRandom } from '../../../src-shared/basics/random.ts';
import { completedRules } from '../../../src-shared/protocol/completion.ts';
import { agentIn, type Instance } from '../checkers/families/instances.ts';
import type { Goal, Schema } from '../checkers/families/schema.ts';
import type { Term } from '../checkers/families/terms.ts';
import type { Budget } from '../model/budget.ts';

const RUNS = { each: 30, tries: 600, steps: 50 };
const COUNTS = [0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 6, 7, 9, 12, 17, 33];
/** What the variable of an invariant or of a check is tried at. */
export const LEVELS = range(-2, 9);

type Variables = Readonly<Record<string, number>>;

export interface Move {
  readonly pre: readonly number[];
  readonly post: readonly number[];
}

export interface Small {
  readonly parameters: Variables;
  /** The variables `a…` of each state. */
  readonly states: readonly Variables[];
  readonly rules: readonly Move[];
}

export interface Sample {
  readonly small: Small;
  /** The parameters, the input, and the variables of the goal. */
  readonly variables: Variables;
  readonly configurations: readonly (readonly number[])[];
  /** For each of them. */
  readonly enabled: readonly (readonly Move[])[];
}

const OPERATIONS: Partial<Record<Term['op'], (values: number[]) => number>> = {
  '+': sum,
  '*': ([a, b]) => a * b,
  div: ([a, b]) => Math.floor(a / b),
  mod: ([a, b]) => ((a % b) + b) % b,
  pow: ([a, b]) => (b < 0 ? 0 : a ** b),
  log2: ([a]) => Math.floor(Math.log2(a)),
  ite: ([test, yes, no]) => (test ? yes : no),
  and: (values) => Number(values.every(Boolean)),
  or: (values) => Number(values.some(Boolean)),
  not: ([a]) => Number(!a),
  '=': ([a, b]) => Number(a === b),
  '<=': ([a, b]) => Number(a <= b),
};

/** In doubles, with 1 for true. */
export function valueOf(term: Term, variables: Variables, sumOf?: (body: Term) => number): number {
  if (term.op === 'variable') return variables[term.text];
  if (term.op === 'number') return Number(term.value);
  if (term.op === 'truth') return Number(term.text === 'true');
  if (term.op === 'sum') return sumOf!(term.args[0]);
  return OPERATIONS[term.op]!(term.args.map((arg) => valueOf(arg, variables, sumOf)));
}

export function valuesIn({ states, parameters }: Small, body: Term, variables = parameters): number[] {
  const all = { ...variables };
  return states.map((state) => valueOf(body, Object.assign(all, state)));
}

/** Whether the condition holds all along the run, with the further variables. */
export function holdsAlong(
  { small, variables: own, configurations }: Sample,
  condition: Term,
  more: Variables = {},
): boolean {
  const variables = { ...own, ...more };
  const weights = new Map<Term, number[]>();
  return configurations.every((counts) =>
    valueOf(condition, variables, (body) =>
      obtain(weights, body, () => valuesIn(small, body, variables)).reduce(
        (total, weight, at) => total + weight * counts[at],
        0,
      ),
    ),
  );
}

/** Whether the run shows the goal to be false: at any time if it must always hold, or else where no rule is enabled. */
export function refutes(run: Sample, { always, condition }: Goal): boolean {
  if (always) return !holdsAlong(run, condition);
  return (
    run.enabled.at(-1)!.length === 0 && !holdsAlong({ ...run, configurations: run.configurations.slice(-1) }, condition)
  );
}

const lettered = (letter: string, values: readonly number[]): Variables =>
  Object.fromEntries(values.map((value, at) => [letter + at, value]));

export class Samples {
  readonly smalls: Small[] = [];
  readonly #runs: Sample[] = [];
  readonly #random = seededRandom(1);

  constructor(schema: Schema, instances: readonly Instance[], budget: Budget) {
    for (const { values, protocol } of instances) {
      const numbers = indexByValue(protocol.states);
      const numbered = (side: readonly string[]): number[] => side.map((state) => numbers.get(state)!);
      const small = {
        parameters: lettered('p', values.map(Number)),
        states: protocol.states.map((state) =>
          lettered(
            'a',
            agentIn(schema, state).map(({ value }) => Number(value)),
          ),
        ),
        rules: completedRules(protocol).map(({ pre, post }) => ({ pre: numbered(pre), post: numbered(post) })),
      };
      this.smalls.push(small);
      const starts = numbered(protocol.inputs.map(({ state }) => state));
      for (let tries = 0, runs = 0; tries < RUNS.tries && runs < RUNS.each; tries++) {
        budget.check();
        const input = starts.map(() => pick(COUNTS, this.#random));
        const variables = { ...small.parameters, ...lettered('x', input) };
        if (sum(input) < 2 || !valueOf(schema.assumption, variables)) continue;
        const counts = small.states.map((_, state) => sum(input.filter((__, at) => starts[at] === state)));
        this.#runs.push({ small, variables, ...this.#walk(small, counts) });
        runs++;
      }
    }
  }

  /** Those of one case, each with some values of the goal's variables. */
  runsFor(goal: Goal, when: Term): Sample[] {
    const tries = goal.variables.length > 0 ? LEVELS.length : 1;
    return this.#runs.flatMap((run) =>
      range(1, tries)
        .map(() => ({
          ...run.variables,
          ...Object.fromEntries(goal.variables.map((name) => [name, pick(LEVELS, this.#random)])),
        }))
        .filter((variables) => valueOf(goal.guard, variables) && valueOf(when, variables))
        .slice(0, 2)
        .map((variables) => ({ ...run, variables })),
    );
  }

  #walk({ rules }: Small, start: number[]): Pick<Sample, 'configurations' | 'enabled'> {
    const configurations = [start];
    const choices: Move[][] = [];
    for (let counts = start; ;) {
      const enabled = rules.filter(({ pre }) =>
        pre.every(
          (state, at) =>
            counts[state] > 0 && counts[state] > pre.slice(0, at).filter((other) => other === state).length,
        ),
      );
      if (choices.push(enabled) > RUNS.steps || enabled.length === 0) return { configurations, enabled: choices };
      const { pre, post } = pick(enabled, this.#random);
      counts = [...counts];
      for (const state of pre) counts[state]--;
      for (const state of post) counts[state]++;
      configurations.push(counts);
    }
  }
}
