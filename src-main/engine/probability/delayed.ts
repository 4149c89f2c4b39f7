/**
 * The paper's model for the delayed protocols: an agent is chosen uniformly. With probability p it sends, and
 * otherwise it receives a message chosen uniformly among those in the pool that it can receive. If it cannot do
 * what was chosen, nothing happens; such steps are skipped with one geometric draw.
 */
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import { completedRules } from '../../../src-shared/protocol/completion.ts';
import { kindOf, ruleKey, type Protocol, type Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Process, Recorder } from './process.ts';
import { geometric, weightedIndex } from './samplers.ts';

interface Action {
  readonly message: number;
  readonly to: number;
  readonly rule: Rule;
}

export class ActionTable {
  readonly states: number;
  readonly sends: readonly (readonly Action[])[];
  /** For each state, a list of alternatives for each message that it can receive. */
  readonly receipts: readonly (readonly (readonly Action[])[])[];

  constructor(protocol: Protocol) {
    const [states, messages] = [indexByValue(protocol.states), indexByValue(protocol.messages)];
    const rules = Map.groupBy(
      new Map(completedRules(protocol).map((rule) => [ruleKey(rule), rule])).values(),
      ({ pre }) => pre[0],
    );
    const actions = (state: string, kind: string): Action[] =>
      (rules.get(state) ?? [])
        .filter((rule) => kindOf(rule) === kind)
        .map((rule) => ({
          message: states.size + messages.get(rule.pre[1] ?? rule.post[1])!,
          to: states.get(rule.post[0])!,
          rule,
        }));
    this.states = states.size;
    this.sends = protocol.states.map((state) => actions(state, 'send'));
    this.receipts = protocol.states.map((state) => [
      ...Map.groupBy(actions(state, 'receive'), ({ message }) => message).values(),
    ]);
  }
}

export class DelayedProcess implements Process {
  readonly counts: Float64Array;
  interactions = 0;
  changes = 0;
  readonly #table: ActionTable;
  readonly #agents: number;
  readonly #sendProbability: number;
  readonly #random: Random;
  readonly #record: Recorder;
  /** For each state, the weight of its sending and of its receiving. */
  readonly #weights: Float64Array;
  #total = 0;

  constructor(table: ActionTable, start: readonly number[], sendProbability: number, random: Random, record: Recorder) {
    this.counts = Float64Array.from(start);
    this.#table = table;
    this.#agents = start.reduce((total, count) => total + count, 0);
    this.#sendProbability = sendProbability;
    this.#random = random;
    this.#record = record;
    this.#weights = new Float64Array(2 * table.states);
    this.#reweigh();
  }

  isSilent(): boolean {
    return this.#total === 0;
  }

  advance(limit: number): void {
    const { counts } = this;
    const next = this.interactions + geometric(this.#total / this.#agents, this.#random) + 1;
    this.interactions = Math.min(next, limit);
    if (next > limit) return;
    const choice = weightedIndex(this.#weights, this.#total, this.#random);
    const [state, receiving] = [choice >> 1, choice % 2 === 1];
    let actions = this.#table.sends[state];
    if (receiving) {
      const options = this.#table.receipts[state];
      let left = Math.floor(this.#random() * options.reduce((total, [{ message }]) => total + counts[message], 0));
      actions = options.find(([{ message }]) => (left -= counts[message]) < 0)!;
    }
    const { message, to, rule } = pick(actions, this.#random);
    counts[state]--;
    counts[to]++;
    counts[message] += receiving ? -1 : 1;
    this.changes++;
    this.#reweigh();
    this.#record(rule, 1);
  }

  #reweigh(): void {
    const { counts } = this;
    const { states, sends, receipts } = this.#table;
    this.#total = 0;
    for (let state = 0; state < states; state++) {
      const canReceive = counts[state] > 0 && receipts[state].some((actions) => counts[actions[0].message] > 0);
      this.#total += this.#weights[2 * state] = sends[state].length > 0 ? counts[state] * this.#sendProbability : 0;
      this.#total += this.#weights[2 * state + 1] = canReceive ? counts[state] * (1 - this.#sendProbability) : 0;
    }
  }
}
