/**
 * Proves a text for every value of its parameters at once, without expanding it. A rule is a formula over the indices
 * of its agents, and a configuration is seen through sums over its agents (checkers/families/census.ts). The search
 * guesses, with the help of small instances, and what it finds counts only once the checker has proved it again.
 */
import type { Checked } from '../../../src-shared/answers/checked.ts';
import {
  printValues,
  type ArgumentEvidence,
  type FamilyProof,
  type FamilyText,
} from '../../../src-shared/answers/family.ts';
import { unique } from '../../../src-shared/basics/collections.ts';
import type { Argument } from '../checkers/families/argument.ts';
import { Census } from '../checkers/families/census.ts';
import { FAMILY_CHECKER, familyFlaw } from '../checkers/families/check.ts';
import type { Instance } from '../checkers/families/instances.ts';
import { validityOf } from '../checkers/families/obligations.ts';
import { schemaOf, type Goal, type Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Budget } from '../model/budget.ts';
import { Attempt } from './attempt.ts';
import { Features } from './features.ts';
import { Oracle } from './oracle.ts';
import { refutes, Samples } from './samples.ts';
import { smallInstances } from './values.ts';
import { gapInWords, goalIn, proofInWords, valuesIn } from './wording.ts';

/** A goal is split by so many of its conditions on the input. */
const MOST_SPLITS = 3;

export type FamilyAttempt = { readonly warnings?: readonly string[] } & (
  | (Checked & { readonly proof: FamilyProof; readonly vacuous?: true; readonly reason?: undefined })
  | { readonly proof?: undefined; readonly reason: string }
);

/** Each way in which the largest parts of the goal that count no agents can come out. */
function casesOf({ condition }: Goal): T.Term[] {
  const pivots = new Map<string, T.Term>();
  const visit = (part: T.Term): void => {
    const positive = part.op === 'not' ? part.args[0] : part;
    if (part.isCondition && part.op !== 'truth' && T.sumsIn(part).length === 0) pivots.set(positive.text, positive);
    else if (part.op !== 'sum') part.args.forEach(visit);
  };
  visit(condition);
  // A conjunction is flattened into the goal, where its negation still shows it whole.
  const whole = [...pivots.values()].filter(
    ({ text }) =>
      ![...pivots.values()].some((other) => other.args.some((arg) => arg.text === text || T.not(arg).text === text)),
  );
  // Each way to meet a disjunction may need an argument of its own.
  const ways = (test: T.Term): T.Term[] => {
    const parts =
      test.op === 'or' ? test.args : test.op === 'not' && test.args[0].op === 'and' ? test.args[0].args.map(T.not) : [];
    return parts.length > 0 && parts.length <= MOST_SPLITS ? parts.map((part) => T.and(test, part)) : [test];
  };
  return whole
    .slice(0, MOST_SPLITS)
    .reduce(
      (cases, pivot) => cases.flatMap((when) => [pivot, T.not(pivot)].flatMap(ways).map((test) => T.and(when, test))),
      [T.YES],
    );
}

function evidenceOf({ when, invariants, measures, witnesses, levels }: Argument): ArgumentEvidence {
  return {
    when: when.text,
    invariants: invariants.map(({ text }) => text),
    measures: measures.map((measure) => ({ ...measure, body: measure.body.text })),
    witnesses: witnesses.map((witness) =>
      witness.kind === 'pigeons'
        ? { kind: witness.kind, body: witness.body.text, key: witness.key.text, base: witness.base?.text }
        : { ...witness, body: witness.body.text },
    ),
    levels,
  };
}

async function invalidity(schema: Schema, oracle: Oracle): Promise<string | undefined> {
  for (const { statement, facts } of validityOf(schema)) {
    const found = await oracle.solution(facts());
    if (found === 'impossible') continue;
    const example = found === 'unknown' ? '' : ` It may fail at ${valuesIn(found, 'p', schema.parameters)}.`;
    return `It could not be shown that at every value, ${statement}.${example}`;
  }
  return undefined;
}

async function search(
  text: FamilyText,
  schema: Schema,
  instances: readonly Instance[],
  budget: Budget,
): Promise<FamilyAttempt> {
  const oracle = new Oracle(budget);
  const invalid = await invalidity(schema, oracle);
  if (invalid) return { reason: invalid };
  const samples = new Samples(schema, instances, budget);
  for (const goal of schema.goals) {
    // A sample may be of a value that is not meant.
    const wrong = samples.runsFor(goal, schema.every).find((run) => refutes(run, goal));
    const values = wrong && Object.fromEntries(schema.parameters.map((name, at) => [name, wrong.variables[`p${at}`]]));
    if (values)
      return { reason: `A random run at ${printValues(values)} seems to break ${goal.where}, so no proof was sought.` };
  }
  const means = { schema, oracle, features: new Features(schema, samples.smalls) };
  const provedHints = new Set<string>();
  const hintWarnings = (): string[] =>
    unique(schema.hints.map(({ where }) => where))
      .filter((where) => !provedHints.has(where))
      .map((where) => `The hint of ${where} was not proved for every value, so it was not used.`);
  const cases: Argument[][] = [];
  for (const goal of schema.goals) {
    budget.status = () => `Proving ${goal.where} for every value`;
    const found: Argument[] = [];
    for (const when of casesOf(goal)) {
      const attempt = new Attempt(means, { ...goal, condition: goalIn(goal, when) }, when);
      const result = await attempt.run(samples.runsFor(goal, when));
      for (const hint of attempt.hints) provedHints.add(hint);
      if ('restless' in result) return { reason: gapInWords(schema, result), warnings: hintWarnings() };
      found.push(result);
    }
    cases.push(found);
  }
  const evidence = { goals: cases.map((each) => each.map(evidenceOf)) };
  budget.status = () => 'Checking the proof';
  const flaw = await familyFlaw(text, evidence, instances, budget);
  if (flaw) return { reason: `The ${FAMILY_CHECKER} rejected the proof: ${flaw}.` };
  const vacuous = await oracle.isImpossible(new Census(schema, []).facts());
  const proof = { ...proofInWords(schema, text.every, cases), evidence };
  return { proof, checkedBy: FAMILY_CHECKER, ...(vacuous && { vacuous }) };
}

export async function proveFamily(text: FamilyText, budget: Budget): Promise<FamilyAttempt> {
  try {
    const schema = schemaOf(text);
    return await search(text, schema, smallInstances(text, budget), budget);
  } catch (error) {
    if (!(error instanceof T.Outside)) throw error;
    return { reason: `A proof for every value does not cover ${error.message}.` };
  }
}
