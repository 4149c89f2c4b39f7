/** Reads the evidence for a family, of which nothing is taken on trust, and lists all that must be unsatisfiable. */
import type { ArgumentEvidence, FamilyEvidence } from '../../../../src-shared/answers/family.ts';
import { listOf } from '../stages/parts.ts';
import { demand } from '../stages/system.ts';
import { isAgentVariable } from './agents.ts';
import { LEVEL, Situations, type Argument, type Witness } from './argument.ts';
import { Census } from './census.ts';
import type { Goal, Schema } from './schema.ts';
import * as T from './terms.ts';
import type { Term } from './terms.ts';

export interface Obligation {
  readonly name: string;
  /** To follow "that". */
  readonly statement: string;
  /** The contrary of the statement. */
  readonly facts: () => readonly Term[];
}

const MOST_NAMED = 8;

function argumentOf(schema: Schema, goal: Goal, evidence: ArgumentEvidence): Argument {
  // Anything else would change along a run, or be one of the checker's own variables.
  const constants = new Set([
    ...schema.parameters.map((_, at) => `p${at}`),
    ...schema.symbols.map((_, at) => `x${at}`),
    ...goal.variables,
  ]);
  const ofAgent = new Set(schema.states.anyAgent.map(({ text }) => text));
  const read = (text: string, role: 'case' | 'invariant' | 'body'): Term => {
    const term = T.parseTerm(text);
    demand(term?.isCondition === (role !== 'body'), 'a term cannot be read');
    const sums = T.sumsIn(term);
    demand(
      role === 'invariant' ? sums.every(({ args }) => T.sumsIn(...args).length === 0) : sums.length === 0,
      'a sum is out of place',
    );
    const known = (name: string): boolean =>
      constants.has(name) || ofAgent.has(name) || (role === 'invariant' && name === LEVEL.text);
    demand(T.variablesIn(term).every(known), 'a term has an unknown variable');
    demand(role === 'body' || !T.variablesIn(term, false).some(isAgentVariable), 'an agent stands outside a sum');
    return term;
  };
  const witnesses = listOf(evidence.witnesses).map((witness): Witness => {
    const body = read(witness.body, 'body');
    if (witness.kind === 'pigeons')
      return {
        kind: 'pigeons',
        body,
        key: read(witness.key, 'body'),
        base: witness.base === undefined ? undefined : read(witness.base, 'body'),
      };
    demand(
      Number.isInteger(witness.count) && witness.count >= 1 && witness.count <= MOST_NAMED,
      'it names too many agents, or none',
    );
    return { kind: witness.kind === 'largest' ? 'largest' : 'smallest', body, count: witness.count };
  });
  demand(!goal.always || listOf(evidence.measures).length === 0, 'it waits for something that must always hold');
  return {
    when: read(evidence.when, 'case'),
    invariants: listOf(evidence.invariants).map((text) => read(text, 'invariant')),
    measures: listOf(evidence.measures).map(({ kind, body, deep, stops }) => ({
      kind: kind === 'sum' ? 'sum' : 'largest',
      body: read(body, 'body'),
      deep,
      stops: listOf(stops),
    })),
    witnesses,
    levels: evidence.levels,
  };
}

export function validityOf({ duties }: Schema): Obligation[] {
  return [...Map.groupBy(duties, ({ where, what }) => `in ${where}, ${what}`)].map(([statement, alike], at) => ({
    name: `valid-${at + 1}`,
    statement,
    facts: () => [T.anyOf(alike.map(({ broken }) => broken))],
  }));
}

export function obligationsOfArgument(schema: Schema, goal: Goal, argument: Argument): Obligation[] {
  const situations = new Situations(schema, goal, argument);
  const forEachRule = (name: string, claim: string, facts: (rule: Schema['rules'][number]) => Term[]): Obligation[] =>
    schema.rules.map((rule, at) => ({
      name: `${name}-rule-${at + 1}`,
      statement: `the rule of ${rule.where} ${claim}`,
      facts: () => facts(rule),
    }));
  const induction = [
    { name: 'start', statement: 'the invariants hold at the start', facts: () => situations.badStart() },
    ...forEachRule('kept', 'keeps the invariants', (rule) => situations.badStep(rule)),
  ];
  return [
    {
      name: 'end',
      statement: `${goal.where} is met where no step changes a measure`,
      facts: () => situations.badEnd(),
    },
    ...(argument.invariants.length > 0 ? induction : []),
    ...argument.measures.flatMap((_, at) =>
      forEachRule(`measure-${at + 1}`, `does not raise measure ${at + 1}, and lowers it if that is claimed`, (rule) =>
        situations.rise(at, rule),
      ),
    ),
  ];
}

export function obligationsOf(schema: Schema, evidence: FamilyEvidence): Obligation[] {
  demand(listOf(evidence.goals).length === schema.goals.length, 'it has other goals than the text');
  const proofs = schema.goals.flatMap((goal, position) => {
    const cases = listOf(evidence.goals[position]).map((each) => argumentOf(schema, goal, each));
    const uncovered = (): Term[] => new Census(schema, [goal.guard, ...cases.map(({ when }) => T.not(when))]).facts();
    const own = cases.flatMap((argument, at) =>
      obligationsOfArgument(schema, goal, argument).map((each) => ({ ...each, name: `case-${at + 1}-${each.name}` })),
    );
    return [
      { name: 'cases', statement: `the cases of ${goal.where} leave out no input`, facts: uncovered },
      ...own,
    ].map((each) => ({
      ...each,
      name: `goal-${position + 1}-${each.name}`,
    }));
  });
  return [...validityOf(schema), ...proofs];
}
