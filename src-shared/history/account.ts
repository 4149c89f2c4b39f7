/** What a pruning did to each trajectory, and why each agent of its result is still there. Indices count from 0. */
import { indexByValue, obtain } from '../basics/collections.ts';
import { realize } from './compatibility.ts';
import { finalState, trajectoryKey, type History, type Trajectory } from './history.ts';
import type { Observations } from './observations.ts';
import type { Kept, Pruning } from './pruning.ts';
import { Witnesses } from './witnesses.ts';

export interface Sighting {
  readonly step: number;
  readonly state: string;
  /** The other trajectories of the result that move in this step. */
  readonly by: readonly number[];
  /** No other trajectory could be observed instead. */
  readonly only: boolean;
}

/** It follows one trajectory of the original up to `first`, stays in `state`, and follows another from `last`. */
export interface Splice {
  readonly state: string;
  readonly first: number;
  readonly last: number;
  readonly firstBy: number;
  readonly lastBy: number;
}

export interface Survivor {
  /** The equal trajectory of the original, if it has one. */
  readonly origin?: number;
  /** Set where the original has fewer of these agents, or none. */
  readonly splice?: Splice;
  /** The states for which the construction chose or made it. */
  readonly standsFor: readonly string[];
  /** How many of its agents count towards L′, and towards L. */
  readonly kept: Record<keyof Kept, number>;
  readonly sightings: readonly Sighting[];
  /** The minimal history does without it. */
  readonly spare: boolean;
}

export interface Fate {
  /** How many of its agents are in the result as they were. */
  kept: number;
  /** The stretches of time that live on in a splice. */
  readonly pieces: (readonly [number, number])[];
  /** The trajectories of the result that it is, or is a part of. */
  readonly heirs: number[];
}

export interface Account {
  /** One for each trajectory of the original. */
  readonly fates: readonly Fate[];
  /** One for each trajectory of the result. */
  readonly survivors: readonly Survivor[];
}

function sightingsIn(rules: Observations, history: History): Sighting[][] {
  const witnesses = new Witnesses(rules, history);
  const sightings = history.trajectories.map((): Sighting[] => []);
  realize(rules, history).forEach(({ step, observed }, demand) => {
    const witness = witnesses.find(demand, undefined, [observed])!;
    const by = witnesses.demands[demand].movers.filter((mover) => mover !== witness);
    const only = witnesses.find(demand, (other) => other !== witness) === undefined;
    if (by.length > 0) sightings[witness].push({ step, state: observed, by, only });
  });
  return sightings;
}

/** Agents that nobody depends on are counted first, since they have no other reason to be there. */
function keptIn({ trajectories }: History, kept: Kept, sightings: readonly Sighting[][]): Survivor['kept'][] {
  const shares = trajectories.map(() => ({ initial: 0, final: 0 }));
  const relied = sightings.map((list) => Number(list.some(({ only }) => only)));
  const order = [...trajectories.keys()].sort((a, b) => relied[a] - relied[b]);
  for (const end of ['initial', 'final'] as const) {
    const missing = new Map(Object.entries(kept[end]));
    for (const index of order) {
      const state = end === 'initial' ? trajectories[index].start : finalState(trajectories[index]);
      const wanted = missing.get(state) ?? 0;
      shares[index][end] = Math.min(wanted, trajectories[index].count);
      missing.set(state, wanted - shares[index][end]);
    }
  }
  return shares;
}

type Need = Pick<Survivor, 'kept' | 'sightings' | 'spare'>;

/** Who is needed can often be chosen in several ways, so the reasons are those that the agents have in `needed`. */
function needsIn(rules: Observations, result: History, kept: Kept, needed: History): Need[] {
  const positions = indexByValue(result.trajectories.map(trajectoryKey));
  const places = needed.trajectories.map((each, at) => (needed === result ? at : positions.get(trajectoryKey(each))!));
  const sightings = sightingsIn(rules, needed);
  const shares = keptIn(needed, kept, sightings);
  const needs = (needed === result ? sightings : sightingsIn(rules, result)).map((own): Need => ({
    kept: { initial: 0, final: 0 },
    sightings: own,
    spare: true,
  }));
  places.forEach((place, at) => {
    const own = sightings[at].map((sighting) => ({ ...sighting, by: sighting.by.map((mover) => places[mover]) }));
    needs[place] = { kept: shares[at], sightings: own, spare: false };
  });
  return needs;
}

/** `result` is the pruning's own history, or a part of it. `needed` is a part of that, from which no agent can go. */
export function accountOf(
  rules: Observations,
  original: History,
  pruning: Pruning,
  result: History,
  kept: Kept,
  needed = result,
): Account {
  const indices = Map.groupBy(original.trajectories.keys(), (index) => trajectoryKey(original.trajectories[index]));
  const indexOf = (trajectory: Trajectory): number => indices.get(trajectoryKey(trajectory))![0];
  const marks = new Map<string, Pruning['replacements'][number]['marks'][number][]>();
  for (const replacement of pruning.replacements)
    for (const mark of replacement.marks) obtain(marks, trajectoryKey(mark.trajectory), () => []).push(mark);
  const fates = original.trajectories.map((): Fate => ({ kept: 0, pieces: [], heirs: [] }));
  const needs = needsIn(rules, result, kept, needed);

  const survivors = result.trajectories.map((trajectory, index): Survivor => {
    const key = trajectoryKey(trajectory);
    const [equal, own] = [indices.get(key) ?? [], marks.get(key) ?? []];
    const inherit = (from: number): Fate => {
      if (fates[from].heirs.at(-1) !== index) fates[from].heirs.push(index);
      return fates[from];
    };
    let unplaced = trajectory.count;
    for (const at of equal)
      if (unplaced > 0) unplaced -= inherit(at).kept = Math.min(unplaced, original.trajectories[at].count);
    let splice: Splice | undefined;
    if (unplaced > 0) {
      const [{ state, first, last, firstBy, lastBy }] = own;
      splice = { state, first, last, firstBy: indexOf(firstBy), lastBy: indexOf(lastBy) };
      if (first > 1) inherit(splice.firstBy).pieces.push([1, first]);
      if (last < original.length) inherit(splice.lastBy).pieces.push([last, original.length]);
    }
    const standsFor = [...new Set(own.map(({ state }) => state))];
    return { origin: equal.at(0), splice, standsFor, ...needs[index] };
  });
  return { fates, survivors };
}
