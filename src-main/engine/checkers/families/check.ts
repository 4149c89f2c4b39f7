/**
 * The checker of proofs for every value of the parameters. It starts from the syntax tree, and from evidence that is
 * plain text, so nothing that the search has found or assumed counts unless it is proved again here.
 */
import type { Exhibit } from '../../../../src-shared/answers/checked.ts';
import type { FamilyEvidence, FamilyText } from '../../../../src-shared/answers/family.ts';
import type { Budget } from '../../model/budget.ts';
import { solve } from '../../smt/solver.ts';
import { demand, Flaw } from '../stages/system.ts';
import { disagreement, type Instance } from './instances.ts';
import { obligationsOf } from './obligations.ts';
import { schemaOf } from './schema.ts';
import { coreFor, scriptOf } from './script.ts';
import { NO, Outside } from './terms.ts';

export const FAMILY_CHECKER = 'family checker';

/** What is wrong with the evidence. With nothing, the text is valid and correct at every value that is meant. */
export async function familyFlaw(
  text: FamilyText,
  evidence: FamilyEvidence,
  instances: readonly Instance[],
  budget: Budget,
): Promise<string | undefined> {
  try {
    const schema = schemaOf(text);
    for (const instance of instances) {
      const difference = disagreement(schema, instance);
      demand(!difference, `the checker and the evaluator differ on ${difference}`);
    }
    for (const { statement, facts } of obligationsOf(schema, evidence)) {
      const contrary = facts();
      if (contrary.includes(NO)) continue;
      const script = scriptOf(contrary);
      demand(!(await solve(script, budget, coreFor(script))), `it does not follow that ${statement}`);
    }
    return undefined;
  } catch (error) {
    if (error instanceof Flaw || error instanceof Outside) return error.message;
    throw error;
  }
}

/** The checker's questions as SMT-LIB files, each to be unsatisfiable. */
export function familyCertificate(text: FamilyText, evidence: FamilyEvidence): Exhibit[] {
  const schema = schemaOf(text);
  const legend = [
    `Every .smt2 file here must be unsatisfiable. Together they show that the text is valid and correct wherever ${text.every}.`,
    '',
    ...schema.parameters.map((name, at) => `p${at}\tthe parameter ${name}`),
    ...schema.symbols.map((name, at) => `x${at}\tthe input symbol ${name}`),
    ...[...schema.states.kinds.values()].map(
      ({ code, base, indices }) => `kind ${code}\t${base}${indices.length > 0 ? `[${indices.join(', ')}]` : ''}`,
    ),
    '',
    'An agent is the number of its kind and its indices: a0, a1, … in a sum over all agents, and w2_0, w2_1, … for the',
    'third named agent. The u are states that need not be occupied, the v are the variables of clauses, and k is',
    'the level of an invariant. A sum, a power or a remainder is a variable, with its term in a comment.',
  ];
  return [
    { name: 'legend.txt', text: `${legend.join('\n')}\n` },
    { name: 'family.json', text: `${JSON.stringify(evidence)}\n` },
    ...obligationsOf(schema, evidence).map(({ name, statement, facts }) => ({
      name: `${name}.smt2`,
      text: `; It holds that ${statement}.\n; This file states the contrary, and must be unsatisfiable.\n(set-logic ALL)\n${scriptOf(facts())}(check-sat)\n`,
    })),
  ];
}
