/** Finds weighted counts of agents that the rules move one way only: likely ones first, and then by linear programs. */
import { obtain, range, unique } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';
import type { Net, Place, Transition } from '../model/net.ts';
import { solve } from '../smt/solver.ts';
import { and, assert, declareNonNegative, plus, variables } from '../smt/terms.ts';
import { changeText, weigh, wholeWeights } from '../smt/weights.ts';

export type Direction = 'falls' | 'rises';

export interface Tally {
  /** None is negative. */
  readonly weights: readonly bigint[];
  readonly states: readonly Place[];
  readonly direction: Direction;
  readonly moving: readonly Transition[];
  /** The rules that move it the other way. */
  readonly opposed: readonly Transition[];
}

/** What a tally must do: count only these states, be moved by one of the `wanted` rules, and be opposed by no live one. */
export interface Wish {
  readonly states: readonly Place[];
  readonly wanted: readonly Transition[];
  readonly live: readonly Transition[];
}

export class Tallies {
  readonly #net: Net;
  readonly #budget: Budget;
  readonly #known = new Map<string, Tally>();
  readonly #numbers: Map<Transition, number>;
  readonly #solved = new Map<string, Tally | undefined>();

  constructor(net: Net, budget: Budget) {
    [this.#net, this.#budget] = [net, budget];
    this.#numbers = new Map(net.transitions.map((rule, number) => [rule, number]));
  }

  /** Starts with the agents that react with their like, and those of each output. */
  async seed(): Promise<void> {
    const { transitions, states, output } = this.#net;
    const alike = transitions.filter(({ pre }) => pre.length > 1 && pre[0] === pre.at(-1));
    for (let wanted = alike; wanted.length > 0;) {
      const tally = await this.widest({ states: unique(wanted.map(({ pre }) => pre[0])), wanted, live: transitions });
      const moving = new Set(tally?.moving);
      if (wanted.every((rule) => moving.has(rule))) break;
      if (tally) this.#known.delete(`${tally.direction} ${tally.weights}`);
      wanted = wanted.filter((rule) => moving.has(rule));
    }
    for (const direction of ['falls', 'rises'] as const)
      for (const value of [0, 1])
        this.#keep(
          this.#plain(
            range(0, states - 1).filter((state) => output[state] === value),
            direction,
          ),
        );
  }

  async find(wish: Wish): Promise<Tally | undefined> {
    const [allowed, wanted] = [new Set(wish.states), new Set(wish.wanted)];
    const everywhere = this.#net.transitions;
    // A tally that no rule at all opposes serves in more configurations, so it comes first.
    for (const live of wish.live.length < everywhere.length ? [everywhere, wish.live] : [everywhere]) {
      const alive = new Set(live);
      const known = [...this.#known.values()].find(
        ({ states, moving, opposed }) =>
          states.every((state) => allowed.has(state)) &&
          moving.some((rule) => wanted.has(rule)) &&
          !opposed.some((rule) => alive.has(rule)),
      );
      const tally =
        known ??
        (await this.#solve({ ...wish, live }, 'falls')) ??
        (allowed.size < this.#net.states ? await this.#solve({ ...wish, live }, 'rises') : undefined);
      if (tally) return this.#keep(tally);
    }
    return undefined;
  }

  /** A falling tally that as many of the wanted rules move as can. A sum of tallies is one, and keeps their moves. */
  async widest(wish: Wish): Promise<Tally | undefined> {
    let tally = await this.#solve(wish, 'falls', true);
    for (;;) {
      const moving = new Set(tally?.moving);
      const more = await this.#solve({ ...wish, wanted: wish.wanted.filter((rule) => !moving.has(rule)) }, 'falls');
      if (!more) return tally && this.#keep(this.#simplified(tally, wish.live));
      tally = this.#of(
        more.weights.map((weight, state) => weight + (tally?.weights[state] ?? 0n)),
        'falls',
      );
    }
  }

  /** A weighted count that each of the rules lowers. */
  loweredByAll(rules: readonly Transition[]): Promise<Tally | undefined> {
    const states = range(0, this.#net.states - 1);
    return this.#solve({ states, wanted: rules, live: rules }, 'falls', true);
  }

  #keep(tally: Tally): Tally {
    return obtain(this.#known, `${tally.direction} ${tally.weights}`, () => tally);
  }

  #of(weights: readonly bigint[], direction: Direction): Tally {
    const sign = direction === 'falls' ? -1n : 1n;
    const { transitions, states } = this.#net;
    const moves = transitions.map(({ effect }) => sign * weigh(weights, effect));
    return {
      weights,
      direction,
      states: range(0, states - 1).filter((state) => weights[state] > 0n),
      moving: transitions.filter((_, rule) => moves[rule] > 0n),
      opposed: transitions.filter((_, rule) => moves[rule] < 0n),
    };
  }

  #plain(states: readonly Place[], direction: Direction): Tally {
    const counted = new Set(states);
    return this.#of(
      this.#net.places.map((_, state) => BigInt(counted.has(state))),
      direction,
    );
  }

  /** The plain number of agents in the same states, if that does as well. */
  #simplified(tally: Tally, live: readonly Transition[]): Tally {
    const plain = this.#plain(tally.states, tally.direction);
    const [alive, moving] = [new Set(live), new Set(plain.moving)];
    return plain.opposed.some((rule) => alive.has(rule)) ||
      tally.moving.some((rule) => alive.has(rule) && !moving.has(rule))
      ? tally
      : plain;
  }

  async #solve({ states, wanted, live }: Wish, direction: Direction, all = false): Promise<Tally | undefined> {
    const allowed = new Set(states);
    const sign = direction === 'falls' ? 1 : -1;
    const effectOf = ({ effect }: Transition): [Place, number][] =>
      effect.flatMap(([state, change]) => (allowed.has(state) ? [[state, sign * change]] : []));
    const hopeful = wanted.filter((rule) => effectOf(rule).some(([, change]) => change < 0));
    if (hopeful.length === 0) return undefined;
    const key = [
      direction,
      all,
      states,
      ...[hopeful, live].map((rules) => rules.map((rule) => this.#numbers.get(rule))),
    ];
    if (this.#solved.has(key.join(' '))) return this.#solved.get(key.join(' '));
    const names = variables('w', this.#net.states);
    const changes = (rules: readonly Transition[]): string[] =>
      unique(rules.map((rule) => changeText(names, effectOf(rule))));
    const risky = live.filter((rule) => effectOf(rule).some(([, change]) => change > 0));
    const model = await solve(
      declareNonNegative(
        states.map((state) => names[state]),
        'Real',
      ) +
        assert(and(changes(risky).map((change) => `(<= ${change} 0)`))) +
        assert(and((all ? changes(hopeful) : [plus(changes(hopeful))]).map((change) => `(<= ${change} (- 1))`))),
      this.#budget,
      { legacyArithmetic: true },
    );
    const tally = model && this.#simplified(this.#of(wholeWeights(model, names), direction), live);
    this.#solved.set(key.join(' '), tally);
    return tally;
  }
}
