/** The loop of a weakly fair run on named agents: every ordered pair meets, and each agent ends where it began. */
import type { Failure, LoopStep } from '../../../src-shared/answers/verification.ts';
import { obtain } from '../../../src-shared/basics/collections.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import type { Place } from '../model/net.ts';
import type { CastMove, FairComponent, Move } from './fair-component.ts';

const MOST_MEETINGS = 600_000;

interface Meeting {
  readonly agents: readonly [number, number];
  readonly move: Move;
}

function requireListable(meetings: number): void {
  if (meetings > MOST_MEETINGS)
    throw new LimitReached(
      `The search found a weakly fair run that fails, but its loop has over ${grouped(MOST_MEETINGS)} meetings, too many to list and check. Try fewer agents.`,
    );
}

/** A walk through the component, with the state of each agent. */
class Tour {
  readonly meetings: Meeting[] = [];
  readonly states: Place[];
  readonly #component: FairComponent;
  readonly #holders = new Map<Place, Set<number>>();
  readonly #met: Uint8Array;
  readonly #ways = new Map<string, CastMove[]>();
  #at: number;

  constructor(component: FairComponent, states: readonly Place[]) {
    this.#component = component;
    this.states = [...states];
    this.#met = new Uint8Array(states.length ** 2);
    this.#at = component.base;
    states.forEach((state, agent) => this.#holdersOf(state).add(agent));
  }

  /** With `quietly`, only if their meeting here can leave both as they are. */
  introduce(first: number, second: number, quietly: boolean): void {
    if (first === second || this.#met[first * this.states.length + second]) return;
    const marked = [this.states[first], this.states[second]] as const;
    const way = obtain(this.#ways, `${this.#at} ${marked}`, () => this.#component.wayToMeet(this.#at, marked)!);
    if (quietly && way.some(({ move }) => changesAgents(move))) return;
    for (const step of way) this.#play(step, [first, second]);
  }

  returnToBase(): void {
    const { base } = this.#component;
    const ways = new Map<number, { move: Move; from: number } | undefined>([[this.#at, undefined]]);
    for (const from of ways.keys()) {
      if (ways.has(base)) break;
      for (const move of this.#component.movesAt(from))
        if (!ways.has(move.target)) ways.set(move.target, { move, from });
    }
    const moves: Move[] = [];
    for (let way = ways.get(base); way; way = ways.get(way.from)) moves.push(way.move);
    for (const move of moves.reverse()) this.#play({ move, roles: ['other', 'other'] }, []);
  }

  #holdersOf(state: Place): Set<number> {
    return obtain(this.#holders, state, () => new Set());
  }

  #play({ move, roles }: CastMove, marked: readonly number[]): void {
    const busy = [...marked];
    const [first, second] = roles.map((role, side) => {
      if (role !== 'other') return marked[role];
      for (const agent of this.#holdersOf(move.pre[side])) if (!busy.includes(agent)) return busy[busy.push(agent) - 1];
      throw new Error('A meeting lacks an agent.');
    });
    [first, second].forEach((agent, side) => {
      if (move.pre[side] === move.post[side]) return;
      this.#holdersOf(move.pre[side]).delete(agent);
      this.#holdersOf(move.post[side]).add(agent);
      this.states[agent] = move.post[side];
    });
    this.#met[first * this.states.length + second] = 1;
    this.#at = move.target;
    requireListable(this.meetings.push({ agents: [first, second], move }));
  }
}

function changesAgents({ pre, post }: Move): boolean {
  return pre[0] !== post[0] || pre[1] !== post[1];
}

/**
 * For each agent, one that has ended in the state where the first began, and so can play its part in another round.
 * No cycle of this permutation has a state twice, so that few rounds bring everyone back.
 */
function understudies(before: readonly Place[], after: readonly Place[]): number[] {
  const next = [...before.keys()];
  const waiting = Map.groupBy(
    next.filter((agent) => before[agent] !== after[agent]),
    (agent) => after[agent],
  );
  for (const agents of waiting.values()) {
    for (const chain: number[] = []; chain.length > 0 || agents.length > 0;) {
      if (chain.length === 0) chain.push(agents.pop()!);
      const wanted = before[chain.at(-1)!];
      const closing = chain.findIndex((agent) => after[agent] === wanted);
      if (closing < 0) chain.push(waiting.get(wanted)!.pop()!);
      else chain.splice(closing).forEach((agent, at, cycle) => (next[agent] = cycle[(at + 1) % cycle.length]));
    }
  }
  return next;
}

export function lassoIn(component: FairComponent, budget: Budget): Pick<Failure, 'loop' | 'named'> {
  const { space, base } = component;
  const { places } = space.net;
  const counts = Array.from(space.decode(base));
  const size = counts.reduce((total, count) => total + count);
  requireListable(size * (size - 1));
  const states = counts.flatMap((count, place) => new Array<Place>(count).fill(place));
  const tour = new Tour(component, states);
  // The meetings that change something come last and together, where a reader finds them.
  for (const quietly of [true, false]) {
    for (const first of states.keys()) {
      budget.check();
      for (const second of states.keys()) tour.introduce(first, second, quietly);
    }
  }
  tour.returnToBase();
  const { meetings } = tour;
  const changes = meetings.filter(({ move }) => changesAgents(move));
  const next = understudies(states, tour.states);
  for (
    let cast = next;
    cast.some((agent, part) => states[agent] !== states[part]);
    cast = cast.map((agent) => next[agent])
  ) {
    requireListable(meetings.length + changes.length);
    for (const { agents, move } of changes) meetings.push({ agents: [cast[agents[0]], cast[agents[1]]], move });
  }
  const rules = new Map<Move, Omit<LoopStep, 'agents'>>();
  const stepOf = ({ pre, post, rule }: Move): Omit<LoopStep, 'agents'> => ({
    pre: pre.map((place) => places[place]),
    post: post.map((place) => places[place]),
    times: 1,
    ...(rule ? rule.name !== undefined && { name: rule.name } : { idle: true }),
  });
  return {
    named: states.map((state) => places[state]),
    loop: meetings.map(({ agents, move }) => ({
      ...obtain(rules, move, () => stepOf(move)),
      agents: [agents[0] + 1, agents[1] + 1],
    })),
  };
}
