/** What a protocol can ask beyond a yes or a no from a clean start, and the one refusal of whatever cannot honour it. */
import { Refusal } from '../basics/refusal.ts';
import { listed } from '../basics/wording.ts';
import { countedBy } from './condition.ts';
import { printName, printRule } from './notation.ts';
import { namesIn, type Formula } from './predicate.ts';
import { isDelayed, kindOf, type Protocol, type Setting } from './protocol.ts';

const FEATURE_WORDS = {
  crashes: 'crashes',
  start: 'a start in any configuration',
  'weak fairness': 'weak fairness',
  outputs: 'named outputs',
  leaders: 'leaders',
  'always eventually': 'a check that holds "always eventually"',
};
export type Feature = keyof typeof FEATURE_WORDS;
export const FEATURES = Object.keys(FEATURE_WORDS) as readonly Feature[];

export function featuresOf({ setting, outputs, leaders, checks }: Protocol): Feature[] {
  const used: Record<Feature, unknown> = {
    crashes: setting?.crashes,
    start: setting?.start,
    'weak fairness': setting?.fairness,
    outputs,
    leaders,
    'always eventually': checks?.some(({ when }) => when === 'always eventually'),
  };
  return FEATURES.filter((feature) => used[feature]);
}

export function featureWords(features: readonly Feature[]): string {
  return listed(features.map((feature) => FEATURE_WORDS[feature]));
}

/** Refuses a protocol that uses more than `honoured`. `what` opens the sentence, as in "speed". */
export function requireOnly(protocol: Protocol, what: string, honoured: readonly Feature[] = []): void {
  const others = featuresOf(protocol).filter((feature) => !honoured.includes(feature));
  if (others.length === 0) return;
  const words = featureWords(others);
  throw new Refusal(`${what} does not support ${words}, and an answer without would be about another protocol.`);
}

/** Gives the name of a state's output: "0" or "1" where the protocol names none. A state may have no output. */
export function outputOf({ outputs, trueStates }: Protocol): (state: string) => string | undefined {
  if (!outputs) {
    const accepting = new Set(trueStates);
    return (state) => (accepting.has(state) ? '1' : '0');
  }
  const named = new Map(outputs.flatMap(({ name, states }) => states.map((state) => [state, name])));
  return (state) => named.get(state);
}

/** Why weak fairness has no meaning for the protocol. */
export function objectionToWeakFairness({ model, rules }: Protocol): string | undefined {
  const promise = 'Weak fairness promises that every pair of agents meets';
  if (isDelayed(model)) return `${promise}, but in ${model} agents send and receive.`;
  const group = rules.find((rule) => kindOf(rule) === 'group');
  return group && `${promise}, but ${printRule(group)} is no rule of a pair.`;
}

function symbolIn(condition: Formula): string | undefined {
  return namesIn(condition).find((variable) => countedBy(variable).role === 'symbol');
}

/** Why the protocol's checks cannot be asked of runs that start anywhere. */
export function objectionToStart({ checks = [] }: Protocol): string | undefined {
  const symbol = checks.map(({ condition }) => symbolIn(condition)).find(Boolean);
  return symbol && `With "start" there are no inputs, but a check speaks of ${printName(symbol)}.`;
}

/** What a start in any configuration takes the place of, in words. */
export function replacedByStart({ inputs, leaders, predicate, answers, precondition }: Protocol): string | undefined {
  const parts = { inputs: inputs.length > 0, leaders, predicate, answers, assumption: precondition };
  const replaced = Object.entries(parts).flatMap(([part, present]) => (present ? [`the ${part}`] : []));
  return replaced.length > 0
    ? `With "start" only checks are asked, so this leaves out ${listed(replaced)}.`
    : undefined;
}

/** The protocol in this setting, whose undefined fields mean the default. A start leaves no inputs to ask about. */
export function withSetting(protocol: Protocol, setting: Setting): Protocol {
  const given = Object.entries(setting).filter(([, value]) => value !== undefined && value !== 0);
  const gone = ['setting', ...(setting.start ? ['leaders', 'predicate', 'answers', 'precondition'] : [])];
  const kept = Object.fromEntries(
    Object.entries(protocol).filter(([key]) => !gone.includes(key)),
  ) as unknown as Protocol;
  return {
    ...kept,
    ...(given.length > 0 && { setting: Object.fromEntries(given) }),
    ...(setting.start && {
      inputs: [],
      ...(kept.hints && { hints: kept.hints.filter((hint) => symbolIn(hint) === undefined) }),
    }),
  };
}
