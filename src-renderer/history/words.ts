/** What the viewer says about a history, a step and an agent. */
import { sum } from '../../src-shared/basics/collections.ts';
import { counted, grouped, listed } from '../../src-shared/basics/wording.ts';
import type { Fate, Sighting, Survivor } from '../../src-shared/history/account.ts';
import { aggregatedLength } from '../../src-shared/history/compatibility.ts';
import { agentsIn, finalState, type Trajectory } from '../../src-shared/history/history.ts';
import { printLabelledRule, printName } from '../../src-shared/protocol/notation.ts';
import type { Sheet } from './sheet.ts';

const MOST_SIGHTINGS = 3;

export function aggregatedOf({ steps }: Sheet): number {
  return aggregatedLength([...steps!.values()]);
}

export function sizeWords({ history, movers, crashes }: Sheet): string {
  const idle = history.length - 1 - new Set([...movers.keys(), ...crashes.keys()]).size;
  return `${counted(agentsIn(history), 'agent')}, ${counted(history.length - 1, 'step')}${idle > 0 ? ` (${grouped(idle)} idle)` : ''}`;
}

export function endsWords(trajectory: Trajectory): string {
  const start = printName(trajectory.start);
  if (trajectory.moves.length === 0) return `${trajectory.crash ? 'crashes' : 'stays'} in ${start}`;
  return `${start} → ${printName(finalState(trajectory))}${trajectory.crash ? ', crashes' : ''}`;
}

/** The rule where it is known, and otherwise the moves. */
export function stepWords(sheet: Sheet, step: number): string {
  const [movers, realized] = [sheet.movers.get(step), sheet.steps?.get(step)];
  const crashing = sheet.crashes.get(step)?.map(sheet.nameOf);
  if (!movers) return crashing ? `the crash of ${listed(crashing, 3)}` : 'nobody moves';
  const times = (count: number): string => (count > 1 ? ` (×${grouped(count)})` : '');
  if (realized) return printLabelledRule(realized.rule, true) + times(realized.count);
  const moves = Map.groupBy(movers, ({ from, to }) => `${printName(from)} → ${printName(to)}`);
  return listed(
    [...moves].map(([move, own]) => move + times(sum(own.map(({ count }) => count)))),
    4,
  );
}

export function lookWords(sheet: Sheet, step: number): string | undefined {
  const look = sheet.lookAt(step);
  if (!look) return undefined;
  const [name, state] = [sheet.nameOf(look.witness), printName(look.state)];
  return look.time > step
    ? `It observes ${name} in ${state}.`
    : `${name} was in ${state} at time ${grouped(look.time)}, and could send then.`;
}

export function fateWords({ kept, pieces }: Fate, { count }: Trajectory): string {
  const own = kept === 0 ? [] : [kept === count ? 'kept' : `${grouped(kept)} of ${grouped(count)} kept`];
  return [...own, ...(pieces.length > 0 ? ['spliced'] : [])].join(', and ') || 'dropped';
}

function sightingWords(sheet: Sheet, sightings: readonly Sighting[]): string {
  const shown = sightings.slice(0, MOST_SIGHTINGS).map(({ step, state, by }, at) => {
    const where = state === sightings[at - 1]?.state ? '' : `in ${printName(state)} `;
    return `${where}by ${listed(by.map(sheet.nameOf), 2)} at step ${grouped(step)}`;
  });
  const rest = sightings.length - shown.length;
  return (rest > 0 ? [...shown, `and at ${counted(rest, 'more step')}`] : shown).join('; ');
}

/** A word or two, and the rest of the sentence. */
export type Reason = readonly [lead: string, rest: string];

/** Why an agent of a pruned history is still there. `chosen` words the construction's own reason, given its states. `fewest` is the size of the minimal history. */
export function reasonsOf(
  sheet: Sheet,
  index: number,
  survivor: Survivor,
  fewest: number,
  chosen?: (states: string) => Reason,
): Reason[] {
  const { kept, sightings, splice, standsFor, spare } = survivor;
  const { count } = sheet.history.trajectories[index];
  const shares = (
    [
      [kept.initial, 'L′'],
      [kept.final, 'L'],
    ] as const
  ).flatMap(([share, name]) => (share === 0 ? [] : [count === 1 ? name : `${name} (${grouped(share)})`]));
  const sole = spare ? [] : sightings.filter(({ only }) => only);
  const reasons: Reason[] = [];
  if (shares.length > 0) reasons.push(['Kept by choice', `for ${listed(shares)}.`]);
  if (sole.length > 0) reasons.push(['Observed', `${sightingWords(sheet, sole)}.`]);
  if (reasons.length === 0) {
    if (chosen && standsFor.length > 0) reasons.push(chosen(listed(standsFor.map(printName), 3)));
    const other = spare ? 'the minimal history does without it' : 'another would do';
    const seen =
      sightings.length > 0
        ? `It is observed ${sightingWords(sheet, sightings)}, but ${other}.`
        : 'Nobody depends on it.';
    reasons.push(!spare && fewest <= 2 ? ['Company:', 'a population has at least two agents.'] : ['Could go.', seen]);
  }
  if (splice) {
    const { state, first, last, firstBy, lastBy } = splice;
    const parts = [
      ...(first > 1 ? [`#${firstBy + 1} up to time ${grouped(first)}`] : []),
      ...(first < last ? [`a wait in ${printName(state)}`] : []),
      ...(last < sheet.history.length ? [`#${lastBy + 1} from time ${grouped(last)}`] : []),
    ];
    reasons.push([survivor.origin === undefined ? 'Spliced:' : 'A copy is spliced:', `${parts.join(', then ')}.`]);
  }
  return reasons;
}
