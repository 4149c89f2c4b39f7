/**
 * Two ways to find a configuration of the bottom component that the solver can say more about: the one that is
 * least by a measure, which is learnt from the solver's candidates, and the normal form under a fixed order.
 */
import type { Basis, Descent, Weights } from '../../../src-shared/answers/proof.ts';
import type { Marking } from '../model/net.ts';
import { sparse, weigh, type Measure } from '../smt/weights.ts';
import type { Attempt, Node, Search } from './attempt.ts';
import { detoursFrom, type Detour } from './detours.ts';
import { loweredBy } from './knowledge.ts';
import { drainingMeasure } from './measures.ts';
import { NormalForms, type Orders } from './normal-forms.ts';
import { succeeded, type Candidate, type Condition } from './oracle.ts';

const LONGEST_DETOUR = 4;
const QUICK_ROUNDS = 6;
const EFFORTS = [1, 6];
/** How many measures a drain tries before other methods get their turn, and in all. */
export const MEASURES = { quick: 2, all: 24 };
const MOST_ORDERS = 4;

export interface Drain extends Basis {
  readonly measure: Weights;
  readonly detours: readonly (readonly number[])[];
}

/** Looks for a measure such that the condition is false wherever nothing lowers it. */
export class Drainer {
  readonly #attempt: Attempt;
  readonly #node: Node;
  readonly #condition: Condition;
  readonly #obstacles: Marking[] = [];
  #measure: Measure;
  #detours: Detour[] = [];
  #depth = 1;

  constructor(attempt: Attempt, node: Node, condition: Condition, guess: Measure) {
    this.#attempt = attempt;
    this.#node = node;
    this.#condition = condition;
    this.#measure = guess;
  }

  /** Goes on until it has tried that many measures in all. If it fails, it gives a solution that stands in the way. */
  async search(measures: number, thorough: boolean): Promise<Drain | Candidate> {
    const { net } = this.#attempt;
    for (let last = false; ;) {
      const [measure, detours] = [sparse(this.#measure), this.#detours.map(({ rules }) => rules)];
      const absent = loweredBy(net, this.#node.known.live, measure, detours);
      const rounds = thorough ? Infinity : QUICK_ROUNDS;
      const found = await this.#attempt.find(this.#node, this.#condition, { absent, rounds, thorough: last });
      if (succeeded(found)) return { measure, detours, ...found };
      if (this.#obstacles.length + 1 < measures && (await this.#learn(found.runs[0].end))) continue;
      if (last || !thorough) return found;
      last = true;
    }
  }

  /** Takes a measure that can be lowered from this obstacle too, if there is one. */
  async #learn(obstacle: Marking): Promise<boolean> {
    const { net, budget } = this.#attempt;
    const met = [...this.#obstacles, obstacle];
    for (let length = this.#depth; length <= LONGEST_DETOUR; length++) {
      const ways = met.map((marking) => detoursFrom(net, this.#node.known.live, marking, length));
      if (ways.some((list) => list.length === 0)) return false;
      const effects = ways.map((list) => list.map(({ effect }) => effect));
      const measure = await drainingMeasure(net, effects, budget);
      if (!measure) continue;
      this.#detours = ways
        .map((list) => list.find(({ effect }) => weigh(measure, effect) < 0n)!)
        .filter(({ rules }) => rules.length > 1);
      [this.#measure, this.#depth] = [measure, length];
      this.#obstacles.push(obstacle);
      return true;
    }
    return false;
  }
}

/**
 * Shows that no normal form is a solution. The order of progress is tried where it gets past what stops the cheapest,
 * and a further order only where completion ran out of effort.
 */
export async function excludeNormalForms(
  { cheapest, progress }: Orders,
  find: (search: Search) => Promise<Candidate | Basis>,
): Promise<(Descent & Basis) | Candidate> {
  const exclude = async (forms: NormalForms, thorough: boolean): Promise<(Descent & Basis) | Candidate> => {
    const found = await find({
      absent: forms.patterns,
      refine: (end, insist) => forms.reduce(end, insist),
      cases: () => forms.cases,
      thorough,
    });
    return succeeded(found) ? { ...forms.descent, ...found } : found;
  };
  let found = await exclude(cheapest[0], false);
  if (!succeeded(found) && progress.reduces(found.runs[0].end)) found = await exclude(progress, false);
  if (succeeded(found)) return found;
  for (const effort of EFFORTS) {
    for (const forms of cheapest.slice(0, MOST_ORDERS)) {
      forms.effort = effort;
      found = await exclude(forms, true);
      if (succeeded(found) || !forms.exhausted) return found;
    }
  }
  return found;
}

export function normalForm(
  attempt: Attempt,
  node: Node,
  distances: readonly Measure[],
  condition: Condition,
): Promise<(Descent & Basis) | Candidate> {
  const { net, budget } = attempt;
  const pool = net.places.map((_, place) => BigInt(place >= net.states));
  const orders = NormalForms.for(net, node.known, [...distances, pool], budget);
  return excludeNormalForms(orders, (search) => attempt.find(node, condition, search));
}
