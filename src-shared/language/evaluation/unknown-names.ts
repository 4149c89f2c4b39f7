/** The errors for names in expressions that mean nothing there, each with its likeliest fix. */
import type { Span } from '../../basics/diagnostic.ts';
import { printCountedName, printName } from '../../protocol/notation.ts';
import { BUILT_IN_FUNCTIONS } from './operations.ts';
import { Mistake, type Reporter } from '../syntax/reporter.ts';
import type { Scope } from './scope.ts';
import type { ExpressionOf, PlaceRole } from '../syntax/syntax.ts';
import type { Vocabulary } from './vocabulary.ts';

/** The names that a formula may count, and what to call them in a message. */
export interface Counted {
  readonly noun: string;
  readonly names: { has(name: string): boolean; keys(): Iterable<string> };
  /** Where `count(…)` is allowed, the variable that stands for a state or a message. */
  readonly variable?: (role: PlaceRole, name: string) => string;
}

interface Surroundings {
  readonly reporter: Reporter;
  readonly scope: Scope;
  readonly vocabulary: Vocabulary;
}

/** `counted` is given where a count may stand. */
export function unknownName(
  { reporter, scope, vocabulary }: Surroundings,
  where: Span,
  name: string,
  counted?: Counted,
): Mistake {
  const known = vocabulary.knows(name, where);
  const words = known || counted ? [] : [...vocabulary.definitions.words];
  const noun = counted?.noun ?? (words.length > 0 ? 'parameter, variable or value' : 'parameter or variable');
  const mistake = (hint?: string): Mistake =>
    new Mistake(where, 'undeclared', `${printName(name)} is not a declared ${noun}.`, hint);
  if (counted?.variable && known && !vocabulary.isValueOnly(name))
    return mistake(`Did you mean count(${printCountedName(name, printName)})?`);
  if (/^silent$/i.test(name) && !known)
    return mistake('Only the condition of a check can ask whether agents are silent.');
  if (vocabulary.isField(name)) return mistake(`It is a field. Read it from a state, as in u.${name}.`);
  if (counted?.variable && /^n$/i.test(name)) return mistake('The number of agents is count(states).');
  const product = /^(\d+)(\D.*)$/.exec(name);
  if (product) return mistake(`Did you mean ${product[1]}*${product[2]}?`);
  const nearest = reporter.nearest(name, [
    ...(counted?.names.keys() ?? []),
    ...scope.parameters.keys(),
    ...scope.variables.keys(),
    ...words,
  ]);
  if (nearest) return mistake(`Did you mean ${printCountedName(nearest)}?`);
  return mistake(counted ? undefined : `Declare it: param ${printName(name)} = 3`);
}

export function unknownFamily({ reporter, scope, vocabulary }: Surroundings, where: Span, name: string): Mistake {
  const hint =
    scope.parameters.has(name) || scope.variables.has(name)
      ? `For a range, write 0..${printCountedName(name)}.`
      : vocabulary.knows(name, where)
        ? `For it alone, write {${printName(name)}}.`
        : `Did you mean ${reporter.nearest(name, vocabulary.bases()) ?? 'states'}?`;
  return new Mistake(where, 'undeclared', `${printName(name)} is not a family of states or messages.`, hint);
}

export function unknownFunction({ reporter, scope, vocabulary }: Surroundings, call: ExpressionOf<'call'>): Mistake {
  const own = [...vocabulary.definitions.functions.keys()];
  const { base } = call.name;
  const mistake = (hint: string): Mistake => new Mistake(call, 'undeclared', `There is no function ${base}.`, hint);
  if (vocabulary.hasFamily(base)) return mistake(`Indices go in square brackets: ${base}[…]`);
  if (vocabulary.isField(base)) return mistake(`It is a field. Read it from a state, as in u.${base}.`);
  if (scope.variables.get(base)?.role) return mistake(`Fields are changed in braces: ${base}{FIELD = VALUE}`);
  return mistake(
    own.length > 0
      ? `Did you mean ${reporter.nearest(base, [...own, ...BUILT_IN_FUNCTIONS]) ?? own[0]}?`
      : `The functions are ${BUILT_IN_FUNCTIONS.join(', ')}. A product needs *.`,
  );
}
