/** A worker's tasks: what concerns every value of some parameters. */
import type { FamilyEvidence, FamilyText } from '../../src-shared/answers/family.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Source } from './posing.ts';

export const FAMILY_TASKS = {
  openFamily: async (_: Budget, source: Source, every: string) =>
    (await import('../engine/families/opening.ts')).openFamily(source, every),
  familyValues: async (budget: Budget, text: FamilyText, least: number) =>
    (await import('../engine/families/values.ts')).valuesFrom(text, least, budget),
  proveFamily: async (budget: Budget, text: FamilyText) =>
    (await import('../engine/families/prover.ts')).proveFamily(text, budget),
  familyCertificate: async (_: Budget, source: Source, every: string, evidence: FamilyEvidence) => {
    const { text } = (await import('../engine/families/opening.ts')).openFamily(source, every);
    return (await import('../engine/checkers/families/check.ts')).familyCertificate(text, evidence);
  },
};
