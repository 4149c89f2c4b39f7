/**
 * Normal forms. Fix an order on configurations that does not change when agents are added. If u can reach a smaller
 * v, the least configuration of a bottom component does not show u, or it could reach a smaller one of the same
 * component. So every such shortcut narrows down that one configuration, and no case has to be split. This is the
 * paper's argument for decidability at work: mutual reachability is a congruence, and a component is one of its classes.
 *
 * Shortcuts are looked for as the solver's candidates demand: first among a few of a candidate's agents, then by
 * completing the equations that reversible rules give, and last by a search from the whole candidate, along
 * chains of steps first.
 */
import type { Descent, Pattern } from '../../../src-shared/answers/proof.ts';
import { maximum } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';
import type { Marking, Net } from '../model/net.ts';
import { Company } from '../reachability/company.ts';
import { PatternIndex } from '../reachability/pattern-index.ts';
import { patternOf, PatternSet, shows } from '../reachability/patterns.ts';
import type { Measure } from '../smt/weights.ts';
import { Completion } from './completion.ts';
import type { Knowledge } from './knowledge.ts';
import { ordersFor, progressOrder, type Order } from './orders.ts';
import { Explorer, joined, shortcutsOf, type Move } from './shortcuts.ts';

/** In patterns visited, or in steps of completion. */
const EFFORT = {
  reversal: 300_000,
  survey: 150_000,
  perCandidate: 20_000,
  near: 1000,
  far: 30_000,
  completion: 150_000,
};
const MOST_PARTS = 4;
const MANY_HELPERS = 4;
const CAPS = [1, 2, 3, 5, 9, 17, 40];

/** What all orders share. */
interface Ground {
  readonly net: Net;
  readonly known: Knowledge;
  readonly budget: Budget;
  readonly explorer: Explorer;
  /** For a live rule that can be undone, how. */
  readonly undoing: ReadonlyMap<Move, Move>;
  /** Only shortcuts that end showing one of these count. */
  readonly keeping?: readonly Pattern[];
}

/** The normal forms of each order that is worth a try. */
export interface Orders {
  /** By how little completion is likely to have to do. */
  readonly cheapest: readonly NormalForms[];
  readonly progress: NormalForms;
}

function undo(explorer: Explorer, { from, to }: Move, most: number): Move | undefined {
  const key = from.join();
  const steps = explorer.path(to, (pattern) => pattern.join() === key, most);
  return steps && (steps.length === 1 ? steps[0] : { from: to, to: from, steps });
}

export class NormalForms {
  /** Multiplies what completion and the far search may spend. */
  effort = 1;
  /** Whether more effort could have reduced the last candidate. */
  exhausted = false;
  readonly #ground: Ground;
  readonly #order: Order;
  readonly #moves: Move[] = [];
  readonly #reducible: PatternSet;
  /** What is ruled out, each with the move that shows it, unless the stage does. */
  readonly #deadEnds = new PatternIndex<{ from: Pattern; move?: Move }>();
  readonly #keeping = new PatternIndex<Pattern>();
  readonly #explored = new Set<string>();
  #fresh: Pattern[] = [];
  #algebra?: { completion: Completion; company: Company };
  #unshared: Move[] = [];

  static for(
    net: Net,
    known: Knowledge,
    measures: readonly Measure[],
    budget: Budget,
    keeping?: readonly Pattern[],
  ): Orders {
    const explorer = new Explorer(net, known.live, budget);
    const most = Math.min(EFFORT.near, EFFORT.reversal / known.live.length);
    const undoing = new Map<Move, Move>();
    for (const rule of keeping ? [] : explorer.rules) {
      const back = undo(explorer, rule, most);
      if (back) undoing.set(rule, back);
    }
    const equations = [...undoing.keys()].map(({ from, to }) => [from, to] as const);
    const ground = { net, known, budget, explorer, undoing, keeping };
    return {
      cheapest: ordersFor(net, measures, equations).map((order) => new NormalForms(ground, order)),
      progress: new NormalForms(ground, progressOrder(net, measures, known.live)),
    };
  }

  private constructor(ground: Ground, order: Order) {
    const { known, keeping = [[]] } = ground;
    this.#ground = ground;
    this.#order = order;
    this.#reducible = new PatternSet(known.never);
    for (const from of known.bottom ? known.never : []) this.#deadEnds.set(from, { from });
    for (const pattern of keeping) this.#keeping.set(pattern, pattern);
  }

  /** The patterns that the least configuration does not show, beside those that the stage rules out. */
  get patterns(): Pattern[] {
    if (this.#explored.size === 0) this.#survey();
    this.#fresh = [];
    return this.#needed.map(({ from }) => from);
  }

  get descent(): Descent {
    const moves = this.#needed.filter(({ rule }) => rule === undefined);
    return { order: this.#order.weights, shortcuts: shortcutsOf(this.#ground.net, moves) };
  }

  /**
   * Some shortcuts need many helpers, such as idle agents to split a large value among. That there are enough is often
   * a matter of counting, which the solver sees only once it knows that nothing with fewer helpers shows. So these
   * are the starts of the shortcuts without their helpers, in groups by how many they need, the fewest first.
   */
  get cases(): Pattern[][] {
    const starts = this.#needed.map(({ from }) => from);
    const helpers = new Set(
      starts.flatMap((from) => from.filter((place, at) => from[at + MANY_HELPERS - 1] === place)),
    );
    const groups: Pattern[][] = [];
    for (const from of starts) {
      const core = from.filter((place) => !helpers.has(place));
      if (core.length > 0 && core.length < from.length) (groups[from.length - core.length] ??= []).push(core);
    }
    return groups.filter(({ length }) => length > 0);
  }

  get #needed(): Move[] {
    const covered = new PatternSet(this.#ground.known.never);
    return this.#moves.toSorted((a, b) => a.from.length - b.from.length).filter(({ from }) => covered.add(from));
  }

  /** New patterns, of which the configuration shows one; or none at all. */
  reduce(marking: Marking, insist: boolean): Pattern[] {
    let checked = 0;
    const reduced = (): boolean => {
      while (checked < this.#fresh.length && !shows(marking, this.#fresh[checked])) checked++;
      return checked < this.#fresh.length;
    };
    if (!insist) this.#exploreParts(patternOf(marking, MOST_PARTS), MOST_PARTS, EFFORT.perCandidate);
    else if (!reduced()) {
      this.exhausted = false;
      this.#complete(marking, reduced);
      if (!reduced()) this.#explore(patternOf(marking, CAPS.at(-1)!), EFFORT.far, true);
      for (const cap of CAPS) {
        if (reduced()) break;
        this.#explore(patternOf(marking, cap), EFFORT.far * this.effort);
        if (cap >= maximum(Array.from(marking))) break;
      }
    }
    return reduced() ? this.#fresh.splice(0) : [];
  }

  /** Whether the configuration can be shown to be no normal form. */
  reduces(marking: Marking): boolean {
    if (this.patterns.some((pattern) => shows(marking, pattern))) return true;
    return [false, true].some((insist) => this.reduce(marking, insist).length > 0);
  }

  #note(move: Move): void {
    if (move.ground) this.#deadEnds.set(move.from, { from: move.from, move });
    if (!this.#reducible.add(move.from)) return;
    this.#moves.push(move);
    this.#fresh.push(move.from);
  }

  #lower(from: Pattern, to: Pattern): boolean {
    return this.#order.compare(to, from) < 0 && this.#keeping.find(to) !== undefined;
  }

  #survey(): void {
    const { net, explorer } = this.#ground;
    this.#explored.add('');
    for (const rule of explorer.rules) if (this.#lower(rule.from, rule.to)) this.#note(rule);
    const everything = net.places.flatMap((_, place) => [place, place, place]);
    this.#exploreParts(everything, 3, EFFORT.survey);
  }

  /** Explores the irreducible parts of the whole, the small ones first. */
  #exploreParts(whole: Pattern, largest: number, effort: number): void {
    const { explorer } = this.#ground;
    const limit = explorer.work + effort;
    let layer = [{ part: [] as Pattern, rest: 0 }];
    for (let size = 1; size <= largest; size++) {
      const next: typeof layer = [];
      for (const { part, rest } of layer) {
        for (let at = rest; at < whole.length; at++) {
          if (at > rest && whole[at] === whole[at - 1]) continue;
          if (++explorer.work > limit) return;
          const larger = [...part, whole[at]];
          if (!this.#reducible.covers(larger) && !this.#explore(larger, EFFORT.near))
            next.push({ part: larger, rest: at + 1 });
        }
      }
      layer = next;
    }
  }

  /** Returns whether it found a shortcut. */
  #explore(start: Pattern, most: number, chained = false): boolean {
    const key = `${start}/${most}/${chained}`;
    if (this.#explored.has(key)) return false;
    this.#explored.add(key);
    let end = start;
    const wanted = (pattern: Pattern): boolean =>
      this.#lower(start, (end = pattern)) || this.#deadEnds.find(pattern) !== undefined;
    const steps = this.#ground.explorer.path(start, wanted, most, chained);
    if (!steps) return false;
    const deadEnd = this.#deadEnds.find(end);
    const move = deadEnd
      ? { ...joined(steps, deadEnd.from), ground: deadEnd.move ?? (true as const) }
      : joined(steps, this.#keeping.find(end));
    this.#note(move);
    this.#unshared.push(move);
    return true;
  }

  #complete(marking: Marking, reduced: () => boolean): void {
    const { net, known, budget, explorer, undoing } = this.#ground;
    if (undoing.size === 0) return;
    if (!this.#algebra) {
      const completion = new Completion(this.#order, budget, (move) => this.#note(move));
      for (const from of known.bottom ? known.never : []) completion.addZero(from);
      for (const rule of explorer.rules) completion.addMove(rule, undoing.get(rule));
      const live = known.live.map((rule) => net.transitions[rule]);
      this.#algebra = { completion, company: new Company(net.places.length, live, budget) };
    }
    const { completion, company } = this.#algebra;
    for (const move of this.#unshared.splice(0)) {
      if (move.ground) completion.addZero(move.from, move);
      else completion.addMove(move, undo(explorer, move, EFFORT.near));
    }
    if (company.admit(patternOf(marking, 2))) completion.reconsider();
    completion.run(EFFORT.completion * this.effort, (pattern) => company.allows(pattern), reduced);
    this.exhausted = !completion.finished;
  }
}
