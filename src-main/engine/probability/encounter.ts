/** A left side with the moves that may follow it, and their probabilities. */
import { sum } from '../../../src-shared/basics/collections.ts';
import type { Random } from '../../../src-shared/basics/random.ts';
import { chancesOf } from '../../../src-shared/protocol/chances.ts';
import { isSilent, type Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Place } from '../model/net.ts';
import { Move } from './population.ts';

/** Stands for every smaller chance that is not 0, which 64 given agents among billions can have. */
export const LEAST_CHANCE = 1e-300;

export class Encounter {
  /** A pair in its order. Any other number of agents is sorted, and stands for all its orders. */
  readonly agents: readonly Place[];
  readonly moves: readonly Move[];
  /** For each of its distinct rules in turn, the move, unless the rule changes nothing. */
  readonly outcomes: readonly (Move | undefined)[];
  /** The probability that one of the moves follows. */
  readonly activity: number;
  /** For each agent, how many before it have its state. */
  readonly #repeats: readonly number[];
  readonly #orders: number;

  constructor(agents: readonly Place[], outcomes: readonly (Move | undefined)[], idle: number) {
    const moves = outcomes.filter((move) => move !== undefined);
    this.agents = agents;
    this.moves = moves;
    this.outcomes = outcomes;
    this.activity =
      idle === 0 && moves.length === outcomes.length ? 1 : sum(moves.map(({ probability }) => probability));
    this.#repeats = agents.map((state, at) => at - agents.indexOf(state));
    this.#orders =
      agents.length === 2 ? 1 : this.#repeats.reduce((orders, repeat, at) => (orders * (at + 1)) / (repeat + 1), 1);
  }

  isEnabled(counts: ArrayLike<number>): boolean {
    for (let at = 0; at < this.agents.length; at++) if (counts[this.agents[at]] <= this.#repeats[at]) return false;
    return true;
  }

  /** The probability that so many agents, drawn from a population of `size`, are these and change something. */
  chance(counts: ArrayLike<number>, size: number): number {
    const { agents } = this;
    let chance = this.#orders * this.activity;
    for (let at = 0; at < agents.length; at++) {
      const left = counts[agents[at]] - this.#repeats[at];
      if (left <= 0) return 0;
      chance *= left / (size - at);
    }
    return chance < LEAST_CHANCE ? LEAST_CHANCE : chance;
  }

  /** What follows when its agents have been chosen, which may be nothing. */
  outcome(random: Random): Move | undefined {
    return this.activity === 1 || random() < this.activity ? this.someMove(random) : undefined;
  }

  /** What follows, given that something does. */
  someMove(random: Random): Move {
    const { moves } = this;
    if (moves.length === 1) return moves[0];
    let at = 0;
    for (let left = random() * this.activity; at < moves.length - 1 && (left -= moves[at].probability) >= 0;) at++;
    return moves[at];
  }
}

/** From all the rules of one left side. Null if none of them changes anything. */
export function encounterOf(
  agents: readonly Place[],
  rules: readonly Rule[],
  placesOf: (names: readonly string[]) => Place[],
): Encounter | null {
  const { outcomes, idle } = chancesOf(rules);
  const moves = outcomes.map(({ rule, probability }) =>
    isSilent(rule) ? undefined : new Move(rule, probability, agents, placesOf(rule.post)),
  );
  return moves.some(Boolean) ? new Encounter(agents, moves, idle) : null;
}
