/** Which rules each model allows. */
import { dependentSenders } from '../../protocol/classification.ts';
import { printName, printRule } from '../../protocol/notation.ts';
import { isDelayed, kindOf, type Model, type Rule } from '../../protocol/protocol.ts';
import type { Origin } from './left-sides.ts';
import type { Reporter } from '../syntax/reporter.ts';

/** Why the model has no such rule, and what to do. */
export function objectionTo(rule: Rule, model: Model): [message: string, hint: string] | undefined {
  const kind = kindOf(rule);
  if (kind === 'group') {
    if (model === 'PP') return undefined;
    return [
      `Only PP has rules of ${rule.pre.length === 1 ? 'one agent' : 'more than two agents'}.`,
      isDelayed(model) ? 'Use sends and receives, or choose PP and remove the messages.' : 'Choose PP.',
    ];
  }
  if (kind === 'pair' && isDelayed(model))
    return [
      `In ${model} agents do not meet: they send and receive.`,
      'Use sends and receives, or choose PP, IT or IO.',
    ];
  if (kind !== 'pair' && !isDelayed(model))
    return [
      `In ${model} agents meet in pairs and there are no messages.`,
      'Choose QT, DT or DO, and declare the messages.',
    ];
  if (rule.pre[0] === rule.post[0]) return undefined;
  if (model === 'DO' && kind === 'send')
    return [`In DO a sender stays, but ${printRule(rule)} moves it.`, 'Remove the move, or choose DT.'];
  if (model !== 'IO') return undefined;
  const mirrored = { pre: rule.pre.toReversed(), post: rule.post.toReversed() };
  return [
    `In IO the observed (first) agent stays, but ${printRule(rule)} moves it.`,
    rule.pre[1] === rule.post[1]
      ? `Did you mean ${printRule(mirrored, true)}?`
      : 'Choose IT or PP to move both agents.',
  ];
}

/** For IT, whose condition is on all the rules of a sender together. */
export function checkSenders(rules: readonly Rule[], originOf: (index: number) => Origin, reporter: Reporter): void {
  const dependent = new Set(dependentSenders(rules.filter((rule) => kindOf(rule) === 'pair')));
  for (const [index, rule] of rules.entries()) {
    if (!dependent.has(rule)) continue;
    const message = `In IT the sender's move cannot depend on the receiver, but ${printRule(rule)} moves ${printName(rule.pre[0])} otherwise than its first rule does.`;
    const hint = 'Give the sender the same move in all its rules, or choose PP.';
    reporter.error(originOf(index).whole, 'model', message, hint);
  }
}
