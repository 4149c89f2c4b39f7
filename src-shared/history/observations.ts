/** An IO protocol, or the message-free counterpart (MFDO) of a DO protocol, as moves and the states they observe. */
import { obtain } from '../basics/collections.ts';
import { classify, notObserving } from '../protocol/classification.ts';
import { completedRules } from '../protocol/completion.ts';
import { asObservation, keyOf, kindOf, type Observation, type Protocol, type Rule } from '../protocol/protocol.ts';

export interface ObservingRule extends Observation {
  /** The protocol's own rule: for DO, the receipt of a message that the observed state sends. */
  readonly rule: Rule;
}

export class Observations {
  readonly protocol: Protocol;
  readonly kind: 'IO' | 'MFDO';
  readonly all: readonly ObservingRule[];
  readonly #byMove: ReadonlyMap<string, ObservingRule[]>;

  /** Refuses a protocol of another model. `what` opens that refusal. */
  constructor(protocol: Protocol, what = 'Histories can be checked, pruned and shortened') {
    const { model } = classify(protocol);
    if (model !== 'IO' && model !== 'DO') throw notObserving(protocol, what);
    const senders = new Map<string, string[]>();
    for (const rule of protocol.rules)
      if (kindOf(rule) === 'send') obtain(senders, rule.post[1], () => []).push(rule.pre[0]);
    const all =
      model === 'IO'
        ? completedRules(protocol).map((rule) => ({ ...asObservation(rule)!, rule }))
        : protocol.rules
            .filter((rule) => kindOf(rule) === 'receive')
            .flatMap((rule) =>
              (senders.get(rule.pre[1]) ?? []).map((observed) => ({
                from: rule.pre[0],
                observed,
                to: rule.post[0],
                rule,
              })),
            );
    this.protocol = protocol;
    this.kind = model === 'IO' ? 'IO' : 'MFDO';
    this.all = all.filter(({ from, to }) => from !== to);
    this.#byMove = Map.groupBy(this.all, ({ from, to }) => keyOf([from, to]));
  }

  between(from: string, to: string): readonly ObservingRule[] {
    return this.#byMove.get(keyOf([from, to])) ?? [];
  }
}
