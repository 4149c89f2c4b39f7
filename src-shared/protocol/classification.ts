/** The simplest model that a protocol's rules fit, whatever its label says. */
import { obtain } from '../basics/collections.ts';
import { Refusal } from '../basics/refusal.ts';
import { counted } from '../basics/wording.ts';
import { receivePairs, senderMoves } from './completion.ts';
import { printName, printRule } from './notation.ts';
import { asObservation, isDelayed, keyOf, kindOf, type Model, type Protocol, type Rule } from './protocol.ts';

export interface Classification {
  readonly model: Model;
  /** What keeps the protocol out of the next simpler model. */
  readonly obstacle?: { readonly model: Model; readonly reason: string; readonly rule?: Rule };
}

export function classify(protocol: Protocol): Classification {
  return isDelayed(protocol.model) ? classifyDelayed(protocol) : classifyImmediate(protocol);
}

function classifyImmediate(protocol: Protocol): Classification {
  const group = protocol.rules.find((rule) => kindOf(rule) === 'group');
  if (group) {
    const reason = `${printRule(group)} has ${counted(group.pre.length, 'agent')}`;
    return { model: 'PP', obstacle: { model: 'IT', rule: group, reason } };
  }
  const twoWay = protocol.rules.find((rule) => !asObservation(rule));
  if (!twoWay) return { model: 'IO' };
  const dependent =
    protocol.model === 'IT' ? undefined : eachDependentSender(protocol.rules, protocol.states.length).next().value;
  if (!dependent) {
    return { model: 'IT', obstacle: { model: 'IO', rule: twoWay, reason: `${printRule(twoWay)} moves both agents` } };
  }
  const reason = `in ${printRule(dependent)} the first agent's move depends on its partner`;
  return { model: 'PP', obstacle: { model: 'IT', rule: dependent, reason } };
}

/**
 * The rules whose first agent moves otherwise with another partner. Where `stateCount` is given, a partner with no
 * rule leaves the first agent where it is, as in PP.
 */
function* eachDependentSender(rules: readonly Rule[], stateCount?: number): Generator<Rule, undefined> {
  const bySender = Map.groupBy(rules, ({ pre }) => pre[0]);
  // One sender at a time, since a table of all their moves would take more memory than the rules do.
  const unusualPartners = (sender: string): Set<string> => {
    const byReceiver = senderMoves(bySender.get(sender)!).get(sender)!;
    const usual =
      stateCount !== undefined && byReceiver.size < stateCount ? new Set([sender]) : byReceiver.values().next().value!;
    const differs = (targets: Set<string>): boolean =>
      targets.size !== usual.size || [...targets].some((target) => !usual.has(target));
    return new Set([...byReceiver].flatMap(([receiver, targets]) => (differs(targets) ? [receiver] : [])));
  };
  const unusual = new Map<string, Set<string>>();
  for (const rule of rules) {
    const [sender, receiver] = rule.pre;
    if (obtain(unusual, sender, () => unusualPartners(sender)).has(receiver)) yield rule;
  }
}

/** The rules that keep these from being IT. */
export function dependentSenders(rules: readonly Rule[]): Rule[] {
  return [...eachDependentSender(rules)];
}

function classifyDelayed(protocol: Protocol): Classification {
  if (protocol.model === 'QT') {
    const listed = receivePairs(protocol);
    for (const state of protocol.states) {
      const refused = protocol.messages.find((message) => !listed.has(keyOf([state, message])));
      if (refused === undefined) continue;
      return {
        model: 'QT',
        obstacle: { model: 'DT', reason: `${printName(state)} cannot receive ${printName(refused)}` },
      };
    }
  }
  const rule = protocol.rules.find((each) => kindOf(each) === 'send' && each.pre[0] !== each.post[0]);
  if (!rule) return { model: 'DO' };
  return { model: 'DT', obstacle: { model: 'DO', rule, reason: `${printRule(rule)} moves the sender` } };
}

/** Why something that holds for the observation models cannot be had here. `what` opens the sentence. */
export function notObserving(protocol: Protocol, what: string): Refusal {
  const { model, obstacle } = classify(protocol);
  const twoWay = protocol.rules.find((rule) => kindOf(rule) === 'pair' && !asObservation(rule));
  const cause = twoWay ? `${printRule(twoWay)} moves both agents` : obstacle?.reason;
  return new Refusal(`${what} for IO and DO protocols only. This one is ${model}: ${cause}.`);
}

export interface ModelFacts {
  readonly title: string;
  /** The complexity of correctness, from Table 1 of Esparza, Jaax, Raskin and Weil-Kennedy. */
  readonly oneInput: string;
  readonly allInputs: string;
  readonly method: string;
}

const PROOF_SEARCH = 'Dunlin looks for a proof and a counterexample side by side, and may answer unknown.';
const DECISION = 'Dunlin decides it for all inputs, and can infer the predicate.';

export const MODEL_FACTS: Record<Model, ModelFacts> = {
  PP: { title: 'Two-way', oneInput: 'PSPACE-complete', allInputs: 'decidable, TOWER-hard', method: PROOF_SEARCH },
  IT: {
    title: 'Immediate transmission',
    oneInput: 'PSPACE-complete',
    allInputs: 'decidable, TOWER-hard',
    method: PROOF_SEARCH,
  },
  IO: { title: 'Immediate observation', oneInput: 'PSPACE-complete', allInputs: 'PSPACE-complete', method: DECISION },
  QT: {
    title: 'Queued transmission',
    oneInput: 'TOWER-hard, decidability open',
    allInputs: 'TOWER-hard, decidability open',
    method: 'Dunlin is exact where the pool stays bounded, and otherwise applies a few sound rules.',
  },
  DT: {
    title: 'Delayed transmission',
    oneInput: 'decidable, TOWER-hard',
    allInputs: 'decidable, TOWER-hard',
    method: PROOF_SEARCH,
  },
  DO: { title: 'Delayed observation', oneInput: 'Π₂ᵖ-complete', allInputs: 'Π₂ᵖ-complete', method: DECISION },
};
