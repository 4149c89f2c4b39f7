/**
 * What an editor or `dunlin lint` says of a valid text beyond its warnings. These are no warnings of an analysis,
 * since a family has lines that make no rule at small values of its parameters, and is none the worse for it.
 */
import type { Diagnostic } from '../../basics/diagnostic.ts';
import { Refusal } from '../../basics/refusal.ts';
import { grouped } from '../../basics/wording.ts';
import { reachablePart, startStates } from '../../protocol/completion.ts';
import { printName } from '../../protocol/notation.ts';
import { isImmediate, type Protocol, type Rule } from '../../protocol/protocol.ts';
import type { Document } from '../editing/document.ts';
import { Reporter } from '../syntax/reporter.ts';

/** Gives a name on a rule's left side that no run can fill. Where it finds none, the rule may still never fire. */
export function lackingIn(protocol: Protocol): (rule: Rule) => string | undefined {
  let reached = protocol;
  try {
    // With no input yet, every rule would be marked.
    if (startStates(protocol).length > 0) reached = reachablePart(protocol);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  const states = new Set(reached.states);
  const messages = new Set(reached.messages);
  return (rule) => rule.pre.find((name, at) => !(at === 0 || isImmediate(rule) ? states : messages).has(name));
}

/** The lines that make no rule, and those of whose rules none can ever fire. */
export function remarksOf({ source, statements, protocol, ruleOrigins }: Document): Diagnostic[] {
  const reporter = new Reporter(source);
  const lacking = lackingIn(protocol);
  const { rules } = protocol;
  let end = 0;
  statements.forEach((statement, index) => {
    const first = end;
    let dead = true;
    for (; ruleOrigins[end] === index; end++) dead &&= lacking(rules[end]) !== undefined;
    if (statement.kind !== 'rule' || !dead) return;
    if (end === first)
      return reporter.warn(
        statement,
        'unused',
        'This line makes no rule.',
        'Its ranges are empty, or its condition never holds.',
      );
    const reason = `no run reaches ${printName(lacking(rules[first])!)}`;
    const message =
      end === first + 1
        ? `This rule can never fire, since ${reason}.`
        : `None of the ${grouped(end - first)} rules of this line can ever fire. For the first, ${reason}.`;
    reporter.warn(statement, 'unused', message);
  });
  return reporter.diagnostics;
}
