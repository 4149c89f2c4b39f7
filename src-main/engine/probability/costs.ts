/** What each way of playing an immediate model costs, in rough nanoseconds. Only the ratios matter. */

export const COST = {
  /** Skipping to a change, and each chance that it alters. */
  skip: 70,
  chance: 9,
  /** Drawing one agent directly, and making a change. */
  agent: 17,
  change: 35,
  /** Any batch, one of its hypergeometric draws, and the same for a group that is not a pair. */
  batch: 500,
  draw: 90,
  groupDraw: 200,
  /** One agent that a batch plays singly. */
  single: 55,
};

export interface Batching {
  readonly length: number;
  /** Of the whole batch. */
  readonly cost: number;
}

/**
 * A batch costs its draws, and about (size · length)² / 2·agents collisions of two groups each. The length balances
 * the two. `parts` counts the multisets within the left sides that are not pairs.
 */
export function byCollisions(
  agents: number,
  states: number,
  size: number,
  pairs: boolean,
  parts: number,
  most: number,
): Batching {
  const draws = COST.batch + states * ((pairs ? states * COST.draw : 0) + parts * COST.groupDraw);
  const collision = (size ** 3 * (COST.single + states)) / agents;
  const length = Math.floor(Math.min(most, Math.sqrt(draws / collision)));
  return { length, cost: draws + collision * length * length };
}

/** With λ = 2·length/agents, the tangle has about 3·agents·λ³ agents. The best length makes it half the draws. */
export function byPoisson(agents: number, states: number, most: number): Batching {
  const draws = COST.batch + (5 * states * states + 8) * COST.draw;
  const tangle = (24 * (COST.single + states)) / (agents * agents);
  const length = Math.floor(Math.min(most, Math.cbrt(draws / (2 * tangle))));
  return { length, cost: draws + tangle * length * length * length };
}
