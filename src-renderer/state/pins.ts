/** The positions that the user has fixed. They live in the editor's state, so that one history undoes text and moves. */
import { invertedEffects } from '@codemirror/commands';
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import type { Positions } from '../../src-shared/figures/picture.ts';
import { changesBetween, samePositions } from '../../src-shared/projects.ts';

interface PinChange {
  readonly from: Positions;
  readonly to: Positions;
  /** Where the nodes that were not fixed lay before the user's step. */
  readonly drawn?: Positions;
}

export const changePins = StateEffect.define<PinChange>();

/**
 * By the time that a step is undone, another window may have moved nodes, and those stay where it put them. The nodes
 * that the step had fixed then keep their old places, since loose ones would be laid out around the moved ones.
 */
function changed(pins: Positions, { from, to, drawn = {} }: PinChange): Positions {
  if (samePositions(pins, from)) return to;
  const movedElsewhere = changesBetween(from, pins);
  const result = new Map(Object.entries(pins));
  for (const [id, wanted] of Object.entries(changesBetween(from, to))) {
    if (Object.hasOwn(movedElsewhere, id)) continue;
    const place = wanted ?? drawn[id];
    if (place) result.set(id, place);
    else result.delete(id);
  }
  return Object.fromEntries(result);
}

/**
 * A node that comes back into the picture gives up its old place if another now lies exactly there. Stored layouts may
 * have such places, of states that were renamed.
 */
export function withoutTakenPlaces(pins: Positions, before: Positions, after: Positions): Positions {
  const placeOf = (id: string): string => `${pins[id].x} ${pins[id].y}`;
  const shown = Object.keys(pins).filter((id) => Object.hasOwn(after, id));
  const taken = new Set(shown.filter((id) => Object.hasOwn(before, id)).map(placeOf));
  const hidden = shown.filter((id) => !Object.hasOwn(before, id) && taken.has(placeOf(id)));
  return hidden.length > 0 ? Object.fromEntries(Object.entries(pins).filter(([id]) => !hidden.includes(id))) : pins;
}

export const pinField = StateField.define<Positions>({
  create: () => ({}),
  update: (pins, { effects }) =>
    effects.reduce((current, effect) => (effect.is(changePins) ? changed(current, effect.value) : current), pins),
});

export function pins(initial: Positions): Extension {
  return [
    pinField.init(() => initial),
    invertedEffects.of(({ effects, startState, state }) => {
      const change = effects.find((effect) => effect.is(changePins))?.value as PinChange | undefined;
      return change ? [changePins.of({ ...change, from: state.field(pinField), to: startState.field(pinField) })] : [];
    }),
  ];
}
