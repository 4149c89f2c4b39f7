/**
 * The single edits that can bear on a run that fails. After any other edit the run is still there, and so is all that
 * can follow it, with the same outputs. So every repair holds one of these: it takes away a rule of the run, or it
 * changes a rule, a left side or an output that can come up after the run's end.
 */
import { range } from '../../../src-shared/basics/collections.ts';
import { dependentSenders } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import {
  countOf,
  fire,
  initialConfiguration,
  type Configuration,
  type Counts,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import {
  isDelayed,
  isImmediate,
  isSilent,
  keyOf,
  kindOf,
  receives,
  ruleKey,
  sends,
  type Protocol,
  type Rule,
} from '../../../src-shared/protocol/protocol.ts';
import { withRules } from '../../../src-shared/protocol/silence.ts';
import type { Budget } from '../model/budget.ts';
import { netOf } from '../model/net.ts';
import { Future } from '../speed/future.ts';

/** With both a rule to remove and one to add, the rule is redirected. */
export interface Edit {
  readonly remove?: Rule;
  readonly add?: Rule;
  readonly switch?: string;
}

/** Rules that do the same have the same key. In PP the order of the agents does not matter. */
export function effectKey({ model }: Protocol, rule: Rule): string {
  return ruleKey(model === 'PP' ? { pre: rule.pre.toSorted(), post: rule.post.toSorted() } : rule);
}

/** Nothing, if the model does not allow the result. */
export function edited(protocol: Protocol, { remove, add, switch: state }: Edit): Protocol | undefined {
  const { rules, states, trueStates } = protocol;
  if (state !== undefined)
    return { ...protocol, trueStates: states.filter((each) => trueStates.includes(each) !== (each === state)) };
  // A rule that is written twice goes as one.
  const first = remove ? rules.indexOf(remove) : rules.length;
  const kept = remove ? rules.filter((rule) => effectKey(protocol, rule) !== effectKey(protocol, remove)) : rules;
  const result = withRules(protocol, add ? kept.toSpliced(first, 0, add) : kept);
  return protocol.model === 'IT' && dependentSenders(result.rules).length > 0 ? undefined : result;
}

/** Whether the agents, or the agent and the message, can be there at once after the end. It may err towards yes. */
function futureOf(
  protocol: Protocol,
  { agents, pool }: Configuration,
  budget: Budget,
): (side: readonly string[]) => boolean {
  if (isDelayed(protocol.model)) {
    const { states, messages } = reachablePart(protocol, Object.keys(agents), Object.keys(pool));
    return ([state, message]) => states.includes(state) && (message === undefined || messages.includes(message));
  }
  const net = netOf(protocol);
  const future = new Future(
    net,
    net.places.map((state) => countOf(agents, state)),
    budget,
  );
  return (side) => future.allows(side.map((state) => net.places.indexOf(state)));
}

/** Every rule that the model allows for a left side. */
function rulesFor({ model, states, messages }: Protocol, pre: readonly string[]): Rule[] {
  const [first, second] = pre;
  if (isDelayed(model) && pre.length === 2) return states.map((to) => receives(first, second, to));
  if (isDelayed(model))
    return (model === 'DO' ? [first] : states).flatMap((to) => messages.map((message) => sends(first, message, to)));
  if (pre.length === 1) return states.map((to) => ({ pre, post: [to] }));
  return (model === 'IO' ? [first] : states).flatMap((one) => states.map((other) => ({ pre, post: [one, other] })));
}

function redirections(protocol: Protocol, rule: Rule): Rule[] {
  const { pre, post } = rule;
  const others =
    pre.length > 2
      ? range(0, pre.length - 1).flatMap((at) => protocol.states.map((state) => post.with(at, state)))
      : rulesFor(protocol, pre).map((other) => other.post);
  return others.map((other) => ({ ...rule, post: other }));
}

/** How far a rule is from leaving all as it was: the names that change, and half as much for each new one. */
function strangeness(post: readonly string[], from: readonly string[]): number {
  return post.reduce((total, name, at) => total + (name === from[at] ? 0 : from.includes(name) ? 1 : 1.5), 0);
}

/** The plainest first. */
export function editsAgainst(
  protocol: Protocol,
  input: Counts,
  runs: readonly (readonly Step[])[],
  budget: Budget,
): Edit[] {
  const { model, states, messages, rules } = protocol;
  const futures = runs.map((steps) =>
    futureOf(
      protocol,
      steps.reduce((at, step) => fire(at, step, step.times), initialConfiguration(protocol, input)),
      budget,
    ),
  );
  const comesUp = (side: readonly string[]): boolean => futures.some((allows) => allows(side));
  const taken = new Set(runs.flat().map((step) => effectKey(protocol, step)));
  const written = new Set(rules.map((rule) => effectKey(protocol, rule)));
  // A new rule takes the place of one that the model implies, and in IT a sender's rule implies others.
  const implied = runs.flat().filter((step) => !written.has(effectKey(protocol, step)));
  const impliedSides = new Set(implied.map(({ pre }) => keyOf(pre)));
  const impliesMoves = (state: string): boolean =>
    model === 'IT' && (comesUp([state]) || implied.some(({ pre }) => pre[0] === state));
  const suspects = rules.filter(
    (rule) => taken.has(effectKey(protocol, rule)) || comesUp(rule.pre) || impliesMoves(rule.pre[0]),
  );
  const sides = states
    .flatMap((state) => [
      ...(isDelayed(model) ? [[state]] : []),
      ...(isDelayed(model) ? messages : states).map((other) => [state, other]),
    ])
    .filter((side) => comesUp(side) || impliedSides.has(keyOf(side)));
  const ruled = new Set(rules.map(({ pre }) => keyOf(model === 'PP' ? pre.toSorted() : pre)));
  const isNew = (rule: Rule): boolean => !written.has(effectKey(protocol, rule));
  const idle = (rule: Rule): boolean =>
    isImmediate(rule)
      ? isSilent(rule) && (model !== 'IT' || keyOf(rule.pre) === keyOf(rule.post))
      : model !== 'QT' && kindOf(rule) === 'receive' && rule.pre[0] === rule.post[0];
  const ranked: [number, Edit][] = [
    ...suspects.map((remove): [number, Edit] => [0, { remove }]),
    ...states
      .filter((state) => !protocol.outputs && comesUp([state]))
      .map((state): [number, Edit] => [protocol.predicate ? 0.5 : 9, { switch: state }]),
    ...suspects.flatMap((remove) =>
      redirections(protocol, remove)
        .filter((add) => isNew(add) && !idle(add))
        .map((add): [number, Edit] => [0.1 + strangeness(add.post, remove.post), { remove, add }]),
    ),
    ...sides.flatMap((pre) => {
      const contested = ruled.has(keyOf(model === 'PP' ? pre.toSorted() : pre));
      return rulesFor(protocol, pre)
        .filter((add) => isNew(add) && (!idle(add) || (contested && !isImmediate(add))))
        .map((add): [number, Edit] => [
          strangeness(add.post, pre) + (contested ? 2 : 0) + (add.post[0] === pre[0] ? 0 : 0.01),
          { add },
        ]);
    }),
  ];
  const byKey = Map.groupBy(
    ranked.sort(([a], [b]) => a - b).map(([, edit]) => edit),
    (edit) => editKey(protocol, edit),
  );
  return [...byKey.values()].map(([first]) => first);
}

export function editKey(protocol: Protocol, { remove, add, switch: state = '' }: Edit): string {
  return [remove, add].map((rule) => (rule ? effectKey(protocol, rule) : '')).join('\r\r') + state;
}
