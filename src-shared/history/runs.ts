/** From runs to histories: agents are anonymous, so any agent in the right state may be given a move. */
import { obtain } from '../basics/collections.ts';
import { pick, type Random } from '../basics/random.ts';
import { Refusal } from '../basics/refusal.ts';
import { counted } from '../basics/wording.ts';
import { classify } from '../protocol/classification.ts';
import { completedRules } from '../protocol/completion.ts';
import { countOf, fire, repetitions, type Configuration, type Counts, type Step } from '../protocol/configuration.ts';
import { printRule } from '../protocol/notation.ts';
import { asObservation, isSilent, kindOf, type Protocol, type Rule } from '../protocol/protocol.ts';
import { finalState, merged, type History, type Move, type Trajectory, type Transfer } from './history.ts';
import { Observations } from './observations.ts';

/** Agents with the same past. Pasts are linked lists, so that splitting a group copies nothing. */
interface Group {
  readonly start: string;
  readonly past?: { readonly move: Move; readonly before: Group['past'] };
  readonly crash?: number;
  count: number;
}

/** With nowhere to go, the agents crash. */
type Departure = Omit<Transfer, 'to'> & { readonly to?: string };

/** Which of the groups in a state gives the next agents that leave it. */
type Choice = (groups: readonly Group[]) => number;

const latestArrivals: Choice = (groups) => groups.length - 1;

const anyGroup =
  (random: Random): Choice =>
  (groups) =>
    Math.floor(random() * groups.length);

/** Where agents move one by one, only the first group has several, and so each agent is as likely as any other. */
const anyAgent =
  (random: Random): Choice =>
  (groups) =>
    Math.max(0, Math.floor(random() * (groups[0].count + groups.length - 1)) - groups[0].count + 1);

/** Each entry of `steps` lists the transfers of one step. */
export function traceAgents(start: Counts, steps: readonly (readonly Departure[])[], choose = latestArrivals): History {
  const groups = new Map<string, Group[]>(
    Object.entries(start).map(([state, count]) => [state, [{ start: state, count }]]),
  );
  const crashed: Group[] = [];
  steps.forEach((transfers, index) => {
    const arrivals: [string, Group][] = [];
    for (const { from, to, count } of transfers) {
      const present = groups.get(from) ?? [];
      for (let missing = count; missing > 0;) {
        if (present.length === 0)
          throw new Refusal(`Step ${index + 1} of the run moves more agents out of ${from} than there are.`);
        const at = choose(present);
        const group = present[at];
        const taken = Math.min(missing, group.count);
        missing -= taken;
        if (to === undefined) crashed.push({ ...group, count: taken, crash: index + 1 });
        else
          arrivals.push([
            to,
            { start: group.start, count: taken, past: { move: [index + 1, to], before: group.past } },
          ]);
        if ((group.count -= taken) > 0) continue;
        present[at] = present.at(-1)!;
        present.pop();
      }
    }
    for (const [state, group] of arrivals) obtain(groups, state, () => []).push(group);
  });
  const trajectories = [...groups.values(), crashed].flat().map((group) => {
    const moves: Move[] = [];
    for (let past = group.past; past; past = past.before) moves.push(past.move);
    return {
      start: group.start,
      moves: moves.reverse(),
      count: group.count,
      ...(group.crash && { crash: group.crash }),
    };
  });
  return merged(steps.length + 1, trajectories);
}

export function refuseGroup(rule: Rule): void {
  if (kindOf(rule) !== 'group') return;
  throw new Refusal(
    `Histories follow agents through pair rules, sends and receives only. ${printRule(rule)} has ${counted(rule.pre.length, 'agent')}.`,
  );
}

function transfersOf(step: Step): Departure[] {
  if (step.post.length === 0) return [{ from: step.pre[0], count: step.times }];
  refuseGroup(step);
  const { pre, post, times: count } = step;
  const pairs =
    kindOf(step) === 'pair'
      ? asObservation(step)
        ? [asObservation(step)!]
        : [0, 1].map((at) => ({ from: pre[at], to: post[at] }))
      : [{ from: pre[0], to: post[0] }];
  return pairs.filter(({ from, to }) => from !== to).map(({ from, to }) => ({ from, to, count }));
}

/** The steps that move some agent, which are those that a history shows. For DO this is the run's message-free counterpart. */
function movingSteps(run: readonly Step[]): Step[] {
  return run.filter((step) => transfersOf(step).length > 0);
}

/** `random` picks the agents. Without it the latest arrivals go. */
export function runToHistory(start: Counts, run: readonly Step[], random?: Random): History {
  return traceAgents(start, movingSteps(run).map(transfersOf), random && anyAgent(random));
}

/** In a loop on named agents, a step says which two meet, counted from 1. */
type Meeting = Step & { readonly agents?: readonly [number, number] };

export interface Lasso {
  readonly start: Counts;
  readonly steps: readonly Meeting[];
  /** The steps from this index on can repeat for ever. */
  readonly loopFrom?: number;
  /** The state of each agent where the loop begins, if its steps say which agents meet. */
  readonly named?: readonly string[];
}

/** The agents that are left after the stem get a line each, in the order of their numbers, and go on as the loop says. */
function withNamedLoop(stem: History, named: readonly string[], loop: readonly Meeting[]): History {
  const present = stem.trajectories.filter(({ crash }) => crash === undefined);
  const waiting = Map.groupBy(
    present.flatMap((each) => new Array<Trajectory>(each.count).fill(each)),
    finalState,
  );
  const agents = named.map((state) => {
    const { start, moves } = waiting.get(state)!.pop()!;
    return { start, moves: [...moves], count: 1 };
  });
  let { length } = stem;
  for (const { pre, post, agents: pair } of loop) {
    const movers = [0, 1].filter((at) => pre[at] !== post[at]);
    for (const at of movers) agents[pair![at] - 1].moves.push([length, post[at]]);
    if (movers.length > 0) length++;
  }
  return { length, trajectories: [...agents, ...stem.trajectories.filter(({ crash }) => crash !== undefined)] };
}

/** Like `runToHistory`, with the loop marked if anybody moves in it. */
export function historyOfRun({ start, steps, loopFrom = steps.length, named }: Lasso): History {
  const stem = steps.slice(0, loopFrom);
  const history = named
    ? withNamedLoop(runToHistory(start, stem), named, steps.slice(loopFrom))
    : runToHistory(start, steps);
  const time = movingSteps(stem).length + 1;
  return time < history.length ? { ...history, loopFrom: time } : history;
}

/** A run of at most that many steps, for looking at. It picks among enabled rules, where `scheduledRun` picks agents. */
export function randomHistory(protocol: Protocol, start: Counts, steps: number, random: Random): History {
  protocol.rules.forEach(refuseGroup);
  const { model } = classify(protocol);
  if (model !== 'IO' && model !== 'DO') {
    const rules = Map.groupBy(
      completedRules(protocol).filter((rule) => !isSilent(rule)),
      ({ pre }) => pre[0],
    );
    const run: Step[] = [];
    for (let current: Configuration = { agents: start, pool: {} }; run.length < steps;) {
      const before = current;
      const enabled = Object.keys(before.agents)
        .flatMap((state) => rules.get(state) ?? [])
        .filter((rule) => repetitions(before, rule) > 0);
      if (enabled.length === 0) break;
      run.push({ ...pick(enabled, random), times: 1 });
      current = fire(before, run.at(-1)!);
    }
    return traceAgents(start, movingSteps(run).map(transfersOf), anyGroup(random));
  }
  const { all, kind } = new Observations(protocol);
  const counts = new Map(protocol.states.map((state) => [state, countOf(start, state)]));
  const seen = new Set(Object.keys(start));
  const available = ({ from, observed }: (typeof all)[number]): number =>
    (kind === 'IO' ? counts.get(observed)! > 0 : seen.has(observed))
      ? counts.get(from)! - Number(kind === 'IO' && observed === from)
      : 0;
  const transfers: Transfer[][] = [];
  while (transfers.length < steps) {
    const enabled = all.filter((rule) => available(rule) > 0);
    if (enabled.length === 0) break;
    const rule = pick(enabled, random);
    // Large populations move in groups, so that they get somewhere within the steps asked for.
    const count = 1 + Math.floor(random() * Math.floor((4 * available(rule)) / (steps + 4)));
    counts.set(rule.from, counts.get(rule.from)! - count);
    counts.set(rule.to, counts.get(rule.to)! + count);
    seen.add(rule.to);
    transfers.push([{ from: rule.from, to: rule.to, count }]);
  }
  return traceAgents(start, transfers, anyGroup(random));
}
