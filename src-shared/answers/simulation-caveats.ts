/** What must be said beside the figures of random runs: their limit, and the runs that went wrong. */
import { counted, rounded } from '../basics/wording.ts';
import { outputWords } from './probability-words.ts';
import type { Injection, SimulatedRun, Simulation, SimulationRequest } from './probability.ts';
import { finishedRuns } from './statistics.ts';
import type { AnyOutput } from './verification.ts';

export function limitWords({ interactions }: Pick<SimulationRequest, 'interactions'>): string[] {
  return interactions === undefined ? [] : [`A run had at most ${counted(interactions, 'interaction')}.`];
}

/** An output at the end of a run that was cut off may not be its last. */
export function cutOffWords({ runs }: Simulation, request: SimulationRequest): string[] {
  const cut = finishedRuns(runs).filter(({ limit }) => limit).length;
  if (cut === 0) return limitWords(request);
  const { interactions } = request;
  const limit =
    interactions === undefined ? 'the default limit' : `the limit of ${counted(interactions, 'interaction')}`;
  return [`${counted(cut, 'run was', 'runs were')} cut off at ${limit}, and may not have settled.`];
}

export function crashWords(crashes?: Injection): string[] {
  if (!crashes) return [];
  const { count, within, allowed } = crashes;
  if (count === 0)
    return [allowed === 0 ? 'No agent crashed, since this input tolerates no crash.' : 'No agent crashed.'];
  return [
    `In each run ${counted(count, 'agent was', 'agents were')} set to crash, at random within parallel time ${rounded(within)}.`,
  ];
}

export function endsWrong({ silent, output }: SimulatedRun, expected?: AnyOutput): boolean {
  return silent && (output === undefined || output !== (expected ?? output));
}

/** The runs that went wrong: those that ended silent in another way than they should, or failed a check. */
export function wrongEndWords({ runs, expected, checks = [], checksOnly, unasked }: Simulation): string[] {
  const wrong = checksOnly || unasked ? [] : runs.filter((run) => endsWrong(run, expected));
  const how =
    expected === undefined ? 'without a consensus' : `and wrong: the right output is ${outputWords(expected)}`;
  return [
    ...(wrong.length > 0 ? [`${counted(wrong.length, 'run')} ended silent ${how}.`] : []),
    ...checks
      .filter(({ incorrect }) => incorrect > 0)
      .map(({ name, incorrect }) => `${counted(incorrect, 'run')} failed ${name}.`),
  ];
}
