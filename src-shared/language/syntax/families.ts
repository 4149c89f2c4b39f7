/** A family is the states, or the messages, whose names differ in their indices only. */
import type { PlaceRole } from './syntax.ts';

/** One that is declared with fields, as in `states q[vote in {yes, no}, hour in 0..2]`. */
export interface Family {
  readonly role: PlaceRole;
  readonly base: string;
  /** A name for each index. */
  readonly fields: readonly string[];
}

export function baseOf(name: string): string {
  const open = name.indexOf('[');
  return open > 0 && name.endsWith(']') ? name.slice(0, open) : name;
}

/** "q[yes,0]" has the base "q" and the indices "yes" and "0". An index may have indices of its own. */
export function splitName(name: string): { base: string; indices: string[] } {
  const base = baseOf(name);
  const indices: string[] = [];
  let [from, depth] = [base.length + 1, 0];
  for (let at = from; at < name.length; at++) {
    if (at === name.length - 1 || (name[at] === ',' && depth === 0)) {
      indices.push(name.slice(from, at));
      from = at + 1;
    } else depth += Number(name[at] === '[') - Number(name[at] === ']');
  }
  return { base, indices };
}

export function joinName(base: string, indices: readonly string[]): string {
  return indices.length === 0 ? base : `${base}[${indices.join(',')}]`;
}
