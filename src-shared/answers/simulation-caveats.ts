/** What must be said beside the figures of random runs: their limit, and the runs that went wrong. */
import { counted } from '../basics/wording.ts';
import type { Simulation, SimulationRequest } from './probability.ts';
import { finishedRuns } from './statistics.ts';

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

/** The runs that went wrong: those that ended silent in another way than they should, or failed a check. */
export function wrongEndWords({ runs, expected, checks = [], checksOnly }: Simulation): string[] {
  const wrong = runs.filter(
    ({ silent, output }) => silent && (output === undefined || output !== (expected ?? output)),
  );
  const how = expected === undefined ? 'without a consensus' : `and wrong: the predicate asks for ${expected}`;
  return [
    ...(wrong.length > 0 && !checksOnly ? [`${counted(wrong.length, 'run')} ended silent ${how}.`] : []),
    ...checks
      .filter(({ incorrect }) => incorrect > 0)
      .map(({ name, incorrect }) => `${counted(incorrect, 'run')} failed ${name}.`),
  ];
}
