/**
 * From a message-free run to a real DO run (the paper's lemma on DO and MFDO). Each message is sent as often as
 * it will be received, at the first moment that one of its senders is there, so the pool ends empty.
 */
import { obtain } from '../basics/collections.ts';
import { appendStep, type Counts, type Step } from '../protocol/configuration.ts';
import { kindOf, type Protocol, type Rule } from '../protocol/protocol.ts';

export function sendsByState(protocol: Protocol): Map<string, Rule[]> {
  const byState = new Map<string, Rule[]>();
  for (const rule of protocol.rules) if (kindOf(rule) === 'send') obtain(byState, rule.pre[0], () => []).push(rule);
  return byState;
}

export function withSends(protocol: Protocol, start: Counts, receipts: readonly Step[]): Step[] {
  const unsent = new Map<string, number>();
  for (const { pre, times } of receipts) unsent.set(pre[1], (unsent.get(pre[1]) ?? 0) + times);
  const sends = sendsByState(protocol);
  const run: Step[] = [];
  const visit = (state: string): void => {
    for (const rule of sends.get(state) ?? []) {
      const times = unsent.get(rule.post[1]);
      if (times) appendStep(run, rule, times);
      unsent.delete(rule.post[1]);
    }
  };
  Object.keys(start).forEach(visit);
  for (const receipt of receipts) {
    appendStep(run, receipt, receipt.times);
    visit(receipt.post[0]);
  }
  return run;
}
