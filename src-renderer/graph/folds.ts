/** The fields onto which a graph can be folded. */
import { range } from '../../src-shared/basics/collections.ts';
import { splitName } from '../../src-shared/language/syntax/families.ts';
import type { Fold } from '../../src-shared/figures/folding.ts';
import type { Document } from '../../src-shared/language/editing/document.ts';

export function foldsOf({ protocol, families = [] }: Document): (Fold & { title: string })[] {
  const arities = new Map(protocol.states.map(splitName).map(({ base, indices }) => [base, indices.length] as const));
  return [...arities]
    .filter(([, arity]) => arity > 1)
    .flatMap(([family, arity]) => {
      const fields = families.find(({ role, base }) => role === 'state' && base === family)?.fields;
      return range(0, arity - 1).map((index) => ({
        family,
        index,
        title: `${fields?.[index] ?? `index ${index + 1}`} of ${family}`,
      }));
    });
}
