/** What window and store tell each other about projects, besides their texts. */
import type { Positions } from './figures/picture.ts';

export interface DeletedProject {
  readonly id: number;
  readonly name: string;
  readonly deletedAt: number;
  /** The first start after this time purges it. */
  readonly keptUntil: number;
}

/** The nodes that were moved, and with `null` those that are no longer fixed. All others stay as they are. */
export type PositionChanges = Readonly<Record<string, Positions[string] | null>>;

export function changesBetween(before: Positions, after: Positions): PositionChanges {
  const ids = Object.keys({ ...before, ...after });
  const changed = ids.filter((id) => before[id]?.x !== after[id]?.x || before[id]?.y !== after[id]?.y);
  return Object.fromEntries(changed.map((id) => [id, after[id] ?? null]));
}

export function samePositions(a: Positions, b: Positions): boolean {
  return a === b || Object.keys(changesBetween(a, b)).length === 0;
}
