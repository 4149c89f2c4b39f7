/**
 * The paper's model for the delayed protocols: an agent is chosen uniformly. With probability p it sends, and
 * otherwise it receives a message chosen uniformly among those in the pool that it can receive. If it cannot do
 * what was chosen, or the probabilities of its rules leave it idle, nothing happens; such steps are skipped with one
 * geometric draw. A state's rules are looked up when it is first occupied.
 */
import { indexByValue, obtain } from '../../../src-shared/basics/collections.ts';
import type { Random } from '../../../src-shared/basics/random.ts';
import { kindOf, receives, type Protocol, type Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Place } from '../net.ts';
import type { Course, Process } from './course.ts';
import { encounterOf, type Encounter } from './encounter.ts';
import { geometric } from './samplers.ts';

interface Actions {
  readonly send: Encounter | null;
  /** By message. Null marks one that the state cannot receive. */
  readonly receipts: (Encounter | null | undefined)[];
  readonly written: ReadonlyMap<string, Rule[]>;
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
  /** What can happen next, each with the sum of the weights up to it. */
  readonly #options: Encounter[] = [];
  readonly #bounds: number[] = [];
  #count = 0;
  #total = 0;
  readonly #pool: Int32Array;

  constructor(protocol: Protocol, course: Course, agents: number, sendProbability: number) {
    this.#protocol = protocol;
    this.#course = course;
    this.#agents = agents;
    this.#sendProbability = sendProbability;
    this.#states = indexByValue(protocol.states);
    this.#messages = indexByValue(protocol.messages);
    this.#rules = Map.groupBy(protocol.rules, ({ pre }) => pre[0]);
    this.#actions = protocol.states.map(() => undefined);
    this.#pool = new Int32Array(protocol.messages.length);
  }

  begin(random: Random): void {
    this.#random = random;
    this.#reweigh();
  }

  isSilent(): boolean {
    return this.#count === 0;
  }

  advance(limit: number): number {
    const course = this.#course;
    const random = this.#random;
    const next = course.interactions + geometric(this.#total / this.#agents, random) + 1;
    course.interactions = Math.min(next, limit);
    if (next > limit) return 0;
    let at = 0;
    for (const point = random() * this.#total; at < this.#count - 1 && point >= this.#bounds[at];) at++;
    course.play(this.#options[at].someMove(random));
    this.#reweigh();
    return 100 + 10 * course.population.listed ** 2;
  }

  #reweigh(): void {
    const { population } = this.#course;
    population.tidy();
    const { counts, list, listed } = population;
    const states = this.#actions.length;
    const pool = this.#pool;
    let kinds = 0;
    for (let at = 0; at < listed; at++) if (list[at] >= states) pool[kinds++] = list[at] - states;
    this.#count = this.#total = 0;
    for (let at = 0; at < listed; at++) {
      const state = list[at];
      if (state >= states) continue;
      const { send, receipts } = (this.#actions[state] ??= this.#actionsOf(state));
      if (send) this.#offer(send, counts[state] * this.#sendProbability);
      let receivable = 0;
      for (let kind = 0; kind < kinds; kind++) {
        if (receipts[pool[kind]] === undefined) receipts[pool[kind]] = this.#receipt(state, pool[kind]);
        if (receipts[pool[kind]]) receivable += counts[states + pool[kind]];
      }
      const each = (counts[state] * (1 - this.#sendProbability)) / receivable;
      for (let kind = 0; kind < kinds; kind++) {
        const receipt = receipts[pool[kind]];
        if (receipt) this.#offer(receipt, each * counts[states + pool[kind]]);
      }
    }
  }

  #offer(option: Encounter, weight: number): void {
    this.#options[this.#count] = option;
    this.#bounds[this.#count++] = this.#total += weight * option.activity;
  }

  #actionsOf(state: Place): Actions {
    const written = new Map<string, Rule[]>();
    const sends: Rule[] = [];
    for (const rule of this.#rules.get(this.#protocol.states[state]) ?? [])
      (kindOf(rule) === 'send' ? sends : obtain(written, rule.pre[1], () => [])).push(rule);
    return { send: this.#encounter(sends), receipts: [], written };
  }

  #receipt(state: Place, kind: number): Encounter | null {
    const { model, states, messages } = this.#protocol;
    const implied = model === 'QT' ? [] : [receives(states[state], messages[kind], states[state])];
    return this.#encounter(this.#actions[state]!.written.get(messages[kind]) ?? implied);
  }

  #encounter(rules: readonly Rule[]): Encounter | null {
    const placesOf = ([state, ...message]: readonly string[]): Place[] => [
      this.#states.get(state)!,
      ...message.map((name) => this.#states.size + this.#messages.get(name)!),
    ];
    return rules.length === 0 ? null : encounterOf(placesOf(rules[0].pre), rules, placesOf);
  }
}
