/** The outputs of inputs, for a guess to go by: exactly for small ones, and from a single run for large ones. */
import { range } from '../../../src-shared/basics/collections.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { type Counts, type Output } from '../../../src-shared/protocol/configuration.ts';
import { isDelayed, symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { assumedInputs, isAssumed } from '../model/inputs.ts';
import type { Budget } from '../model/budget.ts';
import { deciderFor } from '../verify/inputs.ts';
import { initialMarking, reachableNet, type Net } from '../model/net.ts';
import { hastyRun } from './hasty-run.ts';

export interface Observed {
  readonly input: Counts;
  readonly output: Output | 'none';
}

const MOST_AGENTS = 40;
/** An input costs as much as this many configurations. */
const INPUT_EFFORT = 60;
const POOL_EFFORT = 20_000;
const PROBES = { farthest: 2 ** 20, random: 240, most: 24, failures: 12 };

export class Outputs {
  /** Every assumed input of up to this many agents has been decided. */
  checkedUpTo = 1;
  readonly #protocol: Protocol;
  readonly #net: Net;
  readonly #budget: Budget;
  readonly #random = seededRandom(1);
  #next = 2;
  #failures = 0;

  constructor(protocol: Protocol, budget: Budget) {
    [this.#protocol, this.#net, this.#budget] = [protocol, reachableNet(protocol), budget];
  }

  /** Decides the next sizes, until about that many configurations have been visited. */
  async exactly(effort: number): Promise<Observed[]> {
    const [net, budget] = [this.#net, this.#budget];
    const found: Observed[] = [];
    for (let spent = 0; spent < effort && this.#next <= MOST_AGENTS; this.#next++) {
      const agents = this.#next;
      spent += await budget.scoped(async () => {
        const decider = deciderFor(net, agents, budget, POOL_EFFORT);
        let [inputs, complete] = [0, this.checkedUpTo === agents - 1];
        for (const input of assumedInputs(this.#protocol, agents, budget)) {
          if (INPUT_EFFORT * inputs++ + decider.configurations > 3 * effort) return Infinity;
          const start = initialMarking(net, input);
          const one = (await decider.decide(start, 1, false, 0)).kind;
          const zero = one === 'converges' ? 'fails' : (await decider.decide(start, 0, false, 0)).kind;
          if (one === 'converges' || zero === 'converges') found.push({ input, output: one === 'converges' ? 1 : 0 });
          else if (one === 'fails' && zero === 'fails') found.push({ input, output: 'none' });
          else complete = false;
        }
        if (complete) this.checkedUpTo = agents;
        return INPUT_EFFORT * inputs + decider.configurations;
      });
    }
    return found;
  }

  /** Where one run falls silent. If the input has an output at all, it is this one. */
  byRun(input: Counts): Observed | undefined {
    const net = this.#net;
    if (isDelayed(net.model) || !isAssumed(this.#protocol, input)) return undefined;
    this.#budget.check();
    const run = hastyRun(net, initialMarking(net, input), this.#random);
    if (!run) this.#failures++;
    return run && { input, output: run.output };
  }

  /** Runs on larger inputs: along each symbol, closing in on where the output changes, and at random. */
  probes(): Observed[] {
    const symbols = symbolsOf(this.#protocol);
    const found: Observed[] = [];
    const probe = (count: (at: number) => number): Observed['output'] | undefined => {
      if (this.#failures > PROBES.failures + found.length / 2) return undefined;
      const observed = this.byRun(Object.fromEntries(symbols.map((symbol, at) => [symbol, count(at)])));
      if (observed) found.push(observed);
      return observed?.output;
    };
    for (const axis of symbols.slice(0, PROBES.most).keys()) {
      const along = (count: number): ReturnType<typeof probe> => probe((at) => (at === axis ? count : 0));
      const first = along(2);
      let [low, high] = [2, 4];
      while (high <= PROBES.farthest && along(high) === first) [low, high] = [high, 2 * high];
      while (high <= PROBES.farthest && high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (along(middle) === first) low = middle;
        else high = middle;
      }
    }
    for (const round of range(1, PROBES.random)) {
      const share = round % 2 === 0 ? 1 : Math.min(1, 2 / symbols.length);
      probe(() =>
        this.#random() < share ? Math.floor(this.#random() * (2 + (PROBES.most * round) / PROBES.random)) : 0,
      );
    }
    return found;
  }
}
