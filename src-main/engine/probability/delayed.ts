/**
 * The paper's model for the delayed protocols: an agent is chosen uniformly. With probability p it sends, and
 * otherwise it receives a message chosen uniformly among those in the pool that it can receive. If it cannot do
 * what was chosen, or the probabilities of its rules leave it idle, nothing happens; such steps are skipped with one
 * geometric draw. A state's rules are looked up when it is first occupied.
 *
 * Users keep seeds, so the draws must never change: the wait; a state, in the order of declaration, with its sending
 * before its receiving; the message, in the order of the state's rules and then as declared; and one of the rules.
 */
import { indexByValue, obtain } from '../../../src-shared/basics/collections.ts';
import type { Random } from '../../../src-shared/basics/random.ts';
import { kindOf, receives, type Protocol, type Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Place } from '../model/net.ts';
import type { Course, Process } from './course.ts';
import { encounterOf, LEAST_CHANCE, type Encounter } from './encounter.ts';
import { geometric } from './samplers.ts';

interface Receipt {
  readonly message: Place;
  readonly rank: number;
  readonly encounter: Encounter;
}

interface Actions {
  readonly send: Encounter | null;
  /** By message. Null marks one that the state cannot receive. */
  readonly receipts: (Receipt | null | undefined)[];
  readonly written: ReadonlyMap<string, Rule[]>;
  /** Of the messages that it has rules for. */
  readonly ranks: ReadonlyMap<string, number>;
}

export class DelayedProcess implements Process {
  readonly #protocol: Protocol;
  readonly #course: Course;
  readonly #agents: number;
  readonly #sendProbability: number;
  readonly #states: ReadonlyMap<string, Place>;
  readonly #messages: ReadonlyMap<string, number>;
  readonly #rules: ReadonlyMap<string, Rule[]>;
  readonly #actions: (Actions | undefined)[];
  #random: Random = Math.random;
  /** How many of the population's listed places are states. For each, the weights of its sending and its receiving. */
  #occupied = 0;
  readonly #weights: Float64Array;
  #total = 0;
  readonly #options: Receipt[] = [];

  constructor(protocol: Protocol, course: Course, agents: number, sendProbability: number) {
    this.#protocol = protocol;
    this.#course = course;
    this.#agents = agents;
    this.#sendProbability = sendProbability;
    this.#states = indexByValue(protocol.states);
    this.#messages = indexByValue(protocol.messages);
    this.#rules = Map.groupBy(protocol.rules, ({ pre }) => pre[0]);
    this.#actions = protocol.states.map(() => undefined);
    this.#weights = new Float64Array(2 * protocol.states.length);
  }

  begin(random: Random): void {
    this.#random = random;
    this.#reweigh();
  }

  isSilent(): boolean {
    return this.#total === 0;
  }

  advance(limit: number): number {
    const course = this.#course;
    const random = this.#random;
    const next = course.interactions + geometric(this.#total / this.#agents, random) + 1;
    course.interactions = Math.min(next, limit);
    if (next > limit) return 0;
    const weights = this.#weights;
    let chosen = 0;
    for (let at = 0, left = random() * this.#total; at < 2 * this.#occupied && left >= 0; at++)
      if (weights[at] > 0) left -= weights[(chosen = at)];
    const actions = this.#actions[course.population.list[chosen >> 1]]!;
    course.play((chosen % 2 === 0 ? actions.send! : this.#someReceipt(actions, random)).someMove(random));
    this.#reweigh();
    return 100 + 10 * course.population.listed ** 2;
  }

  #someReceipt({ receipts }: Actions, random: Random): Encounter {
    const { counts, list, listed } = this.#course.population;
    const options = this.#options;
    let size = 0;
    let total = 0;
    for (let at = this.#occupied; at < listed; at++) {
      const receipt = receipts[list[at] - this.#actions.length];
      if (!receipt) continue;
      let to = size++;
      for (; to > 0 && options[to - 1].rank > receipt.rank; to--) options[to] = options[to - 1];
      options[to] = receipt;
      total += counts[receipt.message] * receipt.encounter.activity;
    }
    let at = 0;
    for (let left = random() * total; at < size - 1; at++)
      if ((left -= counts[options[at].message] * options[at].encounter.activity) < 0) break;
    return options[at].encounter;
  }

  #reweigh(): void {
    const { population } = this.#course;
    population.sort();
    const { counts, list, listed } = population;
    const states = this.#actions.length;
    const weights = this.#weights;
    let occupied = listed;
    while (list[occupied - 1] >= states) occupied--;
    let total = 0;
    for (let at = 0; at < occupied; at++) {
      const state = list[at];
      const { send, receipts } = (this.#actions[state] ??= this.#actionsOf(state));
      let receivable = 0;
      let active = 0;
      for (let other = occupied; other < listed; other++) {
        const kind = list[other] - states;
        const receipt = receipts[kind] === undefined ? (receipts[kind] = this.#receipt(state, kind)) : receipts[kind];
        if (!receipt) continue;
        receivable += counts[receipt.message];
        active += counts[receipt.message] * receipt.encounter.activity;
      }
      const sending = counts[state] * this.#sendProbability;
      const receiving = counts[state] * (1 - this.#sendProbability);
      total += weights[2 * at] = send ? Math.max(LEAST_CHANCE, sending * send.activity) : 0;
      total += weights[2 * at + 1] = receivable > 0 ? Math.max(LEAST_CHANCE, receiving * (active / receivable)) : 0;
    }
    this.#occupied = occupied;
    this.#total = total;
  }

  #actionsOf(state: Place): Actions {
    const written = new Map<string, Rule[]>();
    const sends: Rule[] = [];
    for (const rule of this.#rules.get(this.#protocol.states[state]) ?? [])
      (kindOf(rule) === 'send' ? sends : obtain(written, rule.pre[1], () => [])).push(rule);
    return { send: this.#encounter(sends), receipts: [], written, ranks: indexByValue([...written.keys()]) };
  }

  #receipt(state: Place, kind: number): Receipt | null {
    const { model, states, messages } = this.#protocol;
    const implied = model === 'QT' ? [] : [receives(states[state], messages[kind], states[state])];
    const { written, ranks } = this.#actions[state]!;
    const encounter = this.#encounter(written.get(messages[kind]) ?? implied);
    const rank = ranks.get(messages[kind]) ?? ranks.size + kind;
    return encounter && { message: states.length + kind, rank, encounter };
  }

  #encounter(rules: readonly Rule[]): Encounter | null {
    const placesOf = ([state, ...message]: readonly string[]): Place[] => [
      this.#states.get(state)!,
      ...message.map((name) => this.#states.size + this.#messages.get(name)!),
    ];
    return rules.length === 0 ? null : encounterOf(placesOf(rules[0].pre), rules, placesOf);
  }
}
