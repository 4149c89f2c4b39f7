/**
 * One input of a DT or QT protocol under crashes, or against `always eventually`. Both ask something of every
 * configuration in reach. Under a cap on the pool only real ones are reached, so a failure is real, and if no step is
 * cut off the search is exact. With counts that saturate, more than the real ones are reached, so a success is real.
 *
 * In DT every pool can be emptied, and a fair run keeps emptying it, so only those with an empty pool are judged.
 */
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { not } from '../../../src-shared/protocol/predicate.ts';
import type { Check } from '../../../src-shared/protocol/protocol.ts';
import { CrashSearch, judgeCondition, Survivors, type CrashJudge } from '../explicit/crashes.ts';
import { CAPPED, CONVERGES, FiniteDecider, type Decider, type Fate } from '../explicit/finite.ts';
import type { PoolBound, StateSpace } from '../explicit/space.ts';
import type { Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import type { Marking } from '../model/net.ts';
import { PoolDecider } from './pool.ts';

const HIGHEST_CAP = 63;
const LARGEST_GRAPH = 1_000_000;

function hasEmptyPool({ counts, net }: StateSpace): boolean {
  return counts.subarray(net.states).every((count) => count === 0);
}

/** From whether the condition stays false for ever, to whether it can hold again. */
function inverted(fate: Fate): Fate {
  if (fate.kind === 'open') return fate;
  if (fate.kind === 'fails') return CONVERGES;
  return { kind: 'fails', method: fate.method, failure: () => ({ expected: 1, steps: [] }) };
}

export class PoolSettingDecider implements Decider {
  #reached = 0;
  readonly #net: JudgedNet;
  readonly #agents: number;
  readonly #budget: Budget;
  readonly #effort: number;
  readonly #when: Check['when'];
  readonly #survivors: Survivors;

  constructor(net: JudgedNet, agents: number, budget: Budget, effort: number, when: Check['when']) {
    this.#net = net;
    this.#agents = agents;
    this.#budget = budget;
    this.#effort = Math.min(effort, LARGEST_GRAPH);
    this.#when = when;
    this.#survivors = new Survivors((left) =>
      net.recurring
        ? new PoolDecider({ ...net, condition: not(net.condition!), recurring: false }, left, budget, effort, 'always')
        : new PoolDecider(net, left, budget, effort, when),
    );
  }

  get configurations(): number {
    return this.#reached + this.#survivors.configurations;
  }

  async decide(start: Marking, expected: Output, final: boolean, crashes: number): Promise<Fate> {
    if (crashes === 0 && !this.#net.recurring)
      return this.#survivors.of(this.#agents).decide(start, expected, final, 0);
    if (crashes === 0 && this.#net.model === 'QT') {
      // What comes to hold for good holds again and again, and for that QT has more rules.
      const lasting = { ...this.#net, recurring: false };
      const decider = new PoolDecider(lasting, this.#agents, this.#budget, this.#effort, 'eventually always');
      const fate = await decider.decide(start, expected);
      if (fate.kind === 'converges') return fate;
    }
    for (let cap = 1; ; cap = 2 * cap + 1) {
      const before = this.#reached;
      const capped = await this.#search(start, expected, crashes, { cap });
      if (capped.kind !== 'open') return capped;
      const loose = await this.#search(start, expected, crashes, { cap, saturating: true });
      if (loose.kind === 'converges') return { kind: 'converges', method: 'squeeze' };
      if (cap >= HIGHEST_CAP || 4 * (this.#reached - before) > this.#effort)
        return { kind: 'open', reason: `Following up to ${cap} copies of each message settled nothing.` };
    }
  }

  #search(start: Marking, expected: Output, crashes: number, bound: PoolBound): Promise<Fate> {
    const net = this.#net;
    const budget = this.#budget;
    const queued = new Survivors((left) => new FiniteDecider(net, left, budget, bound));
    const settled: CrashJudge = (space, afterRule) => {
      // A saturated pool is no start for a search, so in QT all that counts then is that nothing is ever wrong.
      if (net.model === 'QT' && bound.saturating) return space.outputs === 1 << expected ? undefined : CAPPED;
      const entering = net.model === 'QT' && !afterRule;
      if (!hasEmptyPool(space)) return entering ? queued.decide(space, expected, true) : undefined;
      const fate = this.#survivors.decide(space, expected, true);
      if (!net.recurring) return fate;
      return Promise.resolve(fate)
        .then(inverted)
        .then((found) => (entering && found.kind !== 'fails' ? queued.decide(space, expected, true) : found));
    };
    return budget.scoped(async () => {
      const search = new CrashSearch(net, this.#agents, budget, bound);
      const fate = await search.from(start, crashes, this.#when === 'always' ? judgeCondition : settled, this.#effort);
      this.#reached += search.space.size;
      if (fate.kind !== 'fails') return fate;
      const failure = fate.failure();
      return { ...fate, failure: () => failure };
    });
  }
}
