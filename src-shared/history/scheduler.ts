/**
 * A random run under the scheduler of the simulation, which picks agents and not rules. Only the interactions that
 * change something are drawn, each with its chance among those, so the order of the moves has the right distribution.
 */
import { obtain, sum } from '../basics/collections.ts';
import type { Random } from '../basics/random.ts';
import { chancesOf } from '../protocol/chances.ts';
import type { Counts, Step } from '../protocol/configuration.ts';
import { meetings } from '../protocol/meetings.ts';
import { isDelayed, isSilent, keyOf, kindOf, type Protocol, type Rule } from '../protocol/protocol.ts';
import type { History } from './history.ts';
import { refuseGroup, runToHistory } from './runs.ts';

export interface ScheduledRun {
  readonly history: History;
  /** No agent can ever move again. Otherwise the run was cut off. */
  readonly ended: boolean;
}

interface Chance {
  readonly rule: Rule;
  readonly probability: number;
}

/** Sends and receipts that move no agent are no steps of a history, and may go on for ever. */
const MOST_UNSEEN = 200_000;

class Multiset extends Map<string, number> {
  count(name: string): number {
    return this.get(name) ?? 0;
  }

  add(name: string, change: number): void {
    const count = this.count(name) + change;
    if (count === 0) this.delete(name);
    else this.set(name, count);
  }
}

interface Scheduler {
  /** Each rule that would change something, weighted by its chance of being next. */
  options(agents: Multiset, pool: Multiset): Chance[];
  canMove(agents: Multiset, pool: Multiset): boolean;
}

function pairScheduler(protocol: Protocol): Scheduler {
  const byFirst = Map.groupBy(
    [...meetings(protocol).values()]
      .flatMap(({ pre, outcomes }) => outcomes.map(({ post, probability }) => ({ rule: { pre, post }, probability })))
      .filter(({ rule }) => !isSilent(rule)),
    ({ rule }) => rule.pre[0],
  );
  const options = (agents: Multiset): Chance[] => {
    const found: Chance[] = [];
    for (const [first, count] of agents) {
      for (const { rule, probability } of byFirst.get(first) ?? []) {
        const partners = agents.count(rule.pre[1]) - Number(rule.pre[1] === first);
        if (partners > 0) found.push({ rule, probability: probability * count * partners });
      }
    }
    return found;
  };
  return { options, canMove: (agents) => options(agents).length > 0 };
}

/** The chosen agent sends or receives with equal chances. In DT and DO it takes any message, even one without a rule. */
function messageScheduler({ model, rules }: Protocol): Scheduler {
  const outcomes = new Map(
    [...Map.groupBy(rules, ({ pre }) => keyOf(pre))].map(([key, own]) => [key, chancesOf(own).outcomes]),
  );
  const sendsOf = (state: string): readonly Chance[] => outcomes.get(keyOf([state])) ?? [];
  const receiptsOf = (state: string, message: string): readonly Chance[] =>
    obtain(outcomes, keyOf([state, message]), () =>
      model === 'QT' ? [] : [{ rule: { pre: [state, message], post: [state] }, probability: 1 }],
    );
  const moves = ({ rule }: Chance): boolean => rule.pre[0] !== rule.post[0];
  return {
    options: (agents, pool) =>
      [...agents].flatMap(([state, count]) => {
        const open = [...pool].filter(([message]) => receiptsOf(state, message).length > 0);
        const total = sum(open.map(([, copies]) => copies));
        const weighted = (chances: readonly Chance[], share: number): Chance[] =>
          chances.map(({ rule, probability }) => ({ rule, probability: probability * share * count }));
        return [
          ...weighted(sendsOf(state), 1),
          ...open.flatMap(([message, copies]) => weighted(receiptsOf(state, message), copies / total)),
        ];
      }),
    canMove(agents, pool) {
      const sends = [...agents.keys()].flatMap(sendsOf);
      const messages = [...new Set([...pool.keys(), ...sends.map(({ rule }) => rule.post[1])])];
      const receives = (state: string): boolean => messages.some((message) => receiptsOf(state, message).some(moves));
      return sends.some(moves) || [...agents.keys()].some(receives);
    },
  };
}

function draw(options: readonly Chance[], random: Random): Rule {
  let rest = random() * sum(options.map(({ probability }) => probability));
  return (options.find(({ probability }) => (rest -= probability) < 0) ?? options.at(-1)!).rule;
}

/** At most so many steps in which an agent moves. */
export function scheduledRun(protocol: Protocol, start: Counts, steps: number, random: Random): ScheduledRun {
  protocol.rules.forEach(refuseGroup);
  const delayed = isDelayed(protocol.model);
  const scheduler = delayed ? messageScheduler(protocol) : pairScheduler(protocol);
  const agents = new Multiset(Object.entries(start));
  const pool = new Multiset();
  const run: Step[] = [];
  for (let unseen = 0; run.length < steps && unseen < MOST_UNSEEN;) {
    const options = scheduler.options(agents, pool);
    if (options.length === 0 || (delayed && !scheduler.canMove(agents, pool))) break;
    const rule = draw(options, random);
    const holderOf = (at: number): Multiset => (at === 0 || kindOf(rule) === 'pair' ? agents : pool);
    rule.pre.forEach((name, at) => holderOf(at).add(name, -1));
    rule.post.forEach((name, at) => holderOf(at).add(name, 1));
    if (delayed && rule.pre[0] === rule.post[0]) unseen++;
    else run.push({ ...rule, times: 1 });
  }
  return { history: runToHistory(start, run, random), ended: !scheduler.canMove(agents, pool) };
}
