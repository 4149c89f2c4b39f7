/** Whether a history is well structured and compatible, which by the paper's lemmas makes it realizable. */
import { sum, unique } from '../basics/collections.ts';
import { Refusal } from '../basics/refusal.ts';
import { listed } from '../basics/wording.ts';
import { appendStep, type Step } from '../protocol/configuration.ts';
import { printName } from '../protocol/notation.ts';
import { configurationAt, crashesByStep, finalState, moversByStep, type History, type Mover } from './history.ts';
import type { Observations, ObservingRule } from './observations.ts';
import { withSends } from './sends.ts';

export interface RealizedStep extends ObservingRule {
  readonly step: number;
  readonly count: number;
  /** The time at which the observed state was first occupied. */
  readonly firstSeen: number;
}

export interface Violation {
  readonly kind: 'structure' | 'compatibility';
  /** Both count from 1. */
  readonly step: number;
  readonly trajectory: number;
  readonly message: string;
}

export function checkHistory(
  rules: Observations,
  history: History,
): { steps: RealizedStep[] } | { violation: Violation } {
  const occupancy = new Map(Object.entries(configurationAt(history, 1)));
  const firstSeen = new Map([...occupancy.keys()].map((state) => [state, 1]));
  const steps: RealizedStep[] = [];
  const words = ({ trajectory, from, to }: Mover): string =>
    `trajectory ${trajectory + 1} goes from ${printName(from)} to ${printName(to)}`;
  const crashing = history.trajectories.filter(({ crash }) => crash !== undefined).sort((a, b) => b.crash! - a.crash!);
  for (const [step, movers] of moversByStep(history)) {
    while (crashing.length > 0 && crashing.at(-1)!.crash! <= step) {
      const gone = crashing.pop()!;
      occupancy.set(finalState(gone), occupancy.get(finalState(gone))! - gone.count);
    }
    const [first] = movers;
    const { from, to } = first;
    const odd = movers.find((mover) => mover.from !== from || mover.to !== to);
    if (odd) {
      const message = `The history is not well structured: in step ${step}, ${words(first)} while ${words(odd)}. All agents that move in one step must make the same move.`;
      return { violation: { kind: 'structure', step, trajectory: odd.trajectory + 1, message } };
    }
    const count = sum(movers.map((mover) => mover.count));
    occupancy.set(from, occupancy.get(from)! - count);
    const options = rules.between(from, to);
    const usable = options.filter(({ observed }) =>
      rules.kind === 'IO' ? occupancy.get(observed) : firstSeen.has(observed),
    );
    if (usable.length === 0) {
      const states = listed(unique(options.map(({ observed }) => printName(observed)))).replace(
        / and (?!\d+ more$)/,
        ' or ',
      );
      const lack =
        rules.kind === 'IO'
          ? `no trajectory stays in ${states} during that step`
          : `no trajectory has been in ${states} by then`;
      const message = `The history is not compatible with the protocol: in step ${step}, ${words(first)}, but ${options.length > 0 ? lack : 'no rule makes that move'}.`;
      return { violation: { kind: 'compatibility', step, trajectory: first.trajectory + 1, message } };
    }
    // In MFDO the state seen first serves every later repeat of the move too, which keeps the aggregated length down.
    const chosen = usable.reduce((best, option) =>
      rules.kind === 'MFDO' && firstSeen.get(option.observed)! < firstSeen.get(best.observed)! ? option : best,
    );
    steps.push({ ...chosen, step, count, firstSeen: firstSeen.get(chosen.observed)! });
    occupancy.set(to, (occupancy.get(to) ?? 0) + count);
    if (!firstSeen.has(to)) firstSeen.set(to, step + 1);
  }
  return { steps };
}

export const WHY_NO_CRASHES =
  'An agent crashes in this history. Pruning, shortening and the run that it stands for are for histories without crashes.';

/** The steps of a realizable history without crashes. Any other is refused. */
export function realize(rules: Observations, history: History): RealizedStep[] {
  if (crashesByStep(history).size > 0) throw new Refusal(WHY_NO_CRASHES);
  const checked = checkHistory(rules, history);
  if ('violation' in checked) throw new Refusal(checked.violation.message);
  return checked.steps;
}

/** The number of blocks of one transition repeated. */
export function aggregatedLength(steps: readonly RealizedStep[]): number {
  return steps.filter(
    ({ from, observed, to }, at) =>
      at === 0 || from !== steps[at - 1].from || observed !== steps[at - 1].observed || to !== steps[at - 1].to,
  ).length;
}

/** The history as a run of the protocol itself. A DO run has its sends, and ends with an empty pool. */
export function historyToRun(rules: Observations, history: History): Step[] {
  const run: Step[] = [];
  for (const { rule, count } of realize(rules, history)) appendStep(run, rule, count);
  return rules.kind === 'IO' ? run : withSends(rules.protocol, configurationAt(history, 1), run);
}
