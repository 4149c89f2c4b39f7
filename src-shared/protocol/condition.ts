/**
 * A condition is a formula over the input symbols and over the counts of states and messages. A state, a message
 * and a symbol may all share a name, so a count's variable is marked with a line break, which no name holds.
 */
import { countOf, type Configuration, type Counts } from './configuration.ts';
import { holds, type Formula } from './predicate.ts';

export interface Counted {
  readonly role: 'state' | 'message' | 'symbol';
  readonly name: string;
}

/** The variable that stands for `count(name)`. */
export function countVariable(role: 'state' | 'message', name: string): string {
  return `${role}\n${name}`;
}

export function countedBy(variable: string): Counted {
  const at = variable.indexOf('\n');
  if (at < 0) return { role: 'symbol', name: variable };
  return { role: variable.slice(0, at) as Counted['role'], name: variable.slice(at + 1) };
}

/** What answers call a check: its label, or `check 2` for the second if that has none. */
export function checkName(label: string | undefined, index: number): string {
  return label ?? `check ${index + 1}`;
}

export function meets(condition: Formula, input: Counts, { agents, pool }: Configuration): boolean {
  return holds(condition, (variable) => {
    const { role, name } = countedBy(variable);
    return BigInt(countOf({ symbol: input, state: agents, message: pool }[role], name));
  });
}
