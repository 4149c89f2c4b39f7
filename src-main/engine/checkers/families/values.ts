/** What an expression of the text can stand for while its parameters are open: a number, a condition, or a name. */
import type { Agent } from './agents.ts';
import { allOf, and, anyOf, equal, indicator, ite, NO, not, number, Outside, ZERO, type Term } from './terms.ts';

export type Sort = 'number' | 'condition' | 'word';

/** A family of states, a single state, or a plain word. */
export interface Kind {
  readonly code: number;
  readonly base: string;
  /** What its indices are called in a proof. */
  readonly indices: readonly string[];
  /** Whether it is declared with fields, which can then be read by those names. */
  readonly fielded: boolean;
  readonly isState: boolean;
  /** Of its indices. They are known once its declarations have been read. */
  sorts?: readonly Sort[];
}

/** The guards of a name's options exclude each other, and one holds. */
export interface Option {
  readonly guard: Term;
  readonly kind: Kind;
  readonly indices: readonly Term[];
}

export interface Name {
  readonly options: readonly Option[];
}

export type Value = Term | Name;

export const isName = (value: Value): value is Name => 'options' in value;

export function sortOf(value: Value): Sort {
  return isName(value) ? 'word' : value.isCondition ? 'condition' : 'number';
}

function chosen({ options }: Name, termOf: (option: Option) => Term): Term {
  return options.slice(1).reduce((rest, option) => ite(option.guard, termOf(option), rest), termOf(options[0]));
}

export function agentOf(name: Name, width: number): Agent {
  const indices = Array.from({ length: width }, (_, at) => chosen(name, (option) => option.indices[at] ?? ZERO));
  return [chosen(name, ({ kind }) => number(kind.code)), ...indices];
}

/** As a number, which is how an index holds it. */
export function encoded(value: Value): Term {
  if (!isName(value)) return value.isCondition ? indicator(value) : value;
  if (value.options.some(({ indices }) => indices.length > 0)) throw new Outside('a state as the index of another');
  return agentOf(value, 0)[0];
}

export function eitherOf(test: Term, yes: Value, no: Value): Value {
  if (sortOf(yes) !== sortOf(no)) throw new Outside('a choice between values of different kinds');
  if (!isName(yes) || !isName(no)) return ite(test, yes as Term, no as Term);
  const under = (guard: Term, { options }: Name): Option[] =>
    options.map((option) => ({ ...option, guard: and(guard, option.guard) }));
  const all = [...under(test, yes), ...under(not(test), no)].filter(({ guard }) => guard !== NO);
  const options = [...Map.groupBy(all, ({ kind }) => kind)].map(([kind, alike]) => ({
    kind,
    guard: anyOf(alike.map(({ guard }) => guard)),
    indices: alike[0].indices.map((_, at) => chosen({ options: alike }, ({ indices }) => indices[at])),
  }));
  return { options: options.length === 1 ? [{ ...options[0], guard: and() }] : options };
}

export function sameValue(a: Value, b: Value): Term {
  if (sortOf(a) !== sortOf(b)) throw new Outside('a comparison of values of different kinds');
  if (!isName(a) || !isName(b)) return equal(a as Term, b as Term);
  return anyOf(
    a.options.flatMap((left) =>
      b.options
        .filter(({ kind }) => kind === left.kind)
        .map((right) =>
          allOf([left.guard, right.guard, ...left.indices.map((index, at) => equal(index, right.indices[at]))]),
        ),
    ),
  );
}
