/** The positions that the user has fixed. They live in the editor's state, so that one history undoes text and moves. */
import { invertedEffects } from '@codemirror/commands';
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import type { Positions } from '../../src-shared/figures/picture.ts';

export const setPins = StateEffect.define<Positions>();

export const pinField = StateField.define<Positions>({
  create: () => ({}),
  update: (pins, { effects }) => (effects.findLast((effect) => effect.is(setPins))?.value as Positions) ?? pins,
});

export function pins(initial: Positions): Extension {
  return [
    pinField.init(() => initial),
    invertedEffects.of(({ effects, startState }) =>
      effects.some((effect) => effect.is(setPins)) ? [setPins.of(startState.field(pinField))] : [],
    ),
  ];
}
