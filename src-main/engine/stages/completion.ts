/**
 * Completes equations between patterns: Buchberger's algorithm on binomials. An equation is a pair of runs, one each
 * way, and rewrites its greater side into the smaller. Where two leading sides overlap, their union rewrites in two
 * ways, and the results make a new equation. A pattern that is ruled out counts as 0, and a run that cannot be undone
 * is carried along the equations, though never backwards.
 *
 * It may stop at any point, since all that it has found is true. It works from small patterns to large ones, skips a
 * pair whose overlap a third equation bridges (the chain criterion), and puts off those that cannot occur together.
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import type { Budget } from '../model/budget.ts';
import { PatternIndex } from '../reachability/pattern-index.ts';
import { includes, successor, union } from '../reachability/patterns.ts';
import type { Order } from './orders.ts';
import { joined, type Move } from './shortcuts.ts';

/** With `back`, an equation. With `zero`, `from` is ruled out. With neither, a run that may have no way back. */
interface Link {
  readonly from: Pattern;
  readonly move?: Move;
  readonly back?: Move;
  readonly zero?: true;
  /** A smaller leading side has replaced it. */
  stale?: true;
}

/** Two links, and the union of their leading sides. Without `second`, the link itself is to be brought up to date. */
interface Task {
  readonly first: Link;
  readonly second?: Link;
  readonly overlap: Pattern;
}

/** Where rewriting has led, by which links, and the one that rules the result out, if any does. */
interface Rewritten {
  readonly pattern: Pattern;
  readonly links: readonly Link[];
  readonly zero?: Link;
}

const LARGEST = 96;

const forwards = ({ links }: Rewritten): Move[] => links.map(({ move }) => move!);
const backwards = ({ links }: Rewritten): Move[] => links.map(({ back }) => back!).reverse();

export class Completion {
  work = 0;
  readonly #order: Order;
  readonly #budget: Budget;
  readonly #report: (move: Move) => void;
  /** Equations and zeros. */
  readonly #basis = new PatternIndex<Link>();
  /** One-way runs that lead lower. */
  readonly #descents = new PatternIndex<Link>();
  readonly #byPlace = new Map<number, Link[]>();
  /** By the size of their overlap. */
  readonly #tasks: Task[][] = Array.from({ length: LARGEST + 1 }, () => []);
  #postponed: Task[] = [];

  /** `report` is told of each move that leads lower, or is a dead end. */
  constructor(order: Order, budget: Budget, report: (move: Move) => void) {
    this.#order = order;
    this.#budget = budget;
    this.#report = report;
  }

  get finished(): boolean {
    return this.#tasks.every(({ length }) => length === 0);
  }

  addZero(from: Pattern, move?: Move): void {
    this.#schedule({ first: { from, move, zero: true }, overlap: from });
  }

  addMove(move: Move, back?: Move): void {
    this.#schedule({ first: { from: move.from, move, back }, overlap: move.from });
  }

  /** Takes up again what was put off, since more can occur together. */
  reconsider(): void {
    for (const task of this.#postponed) this.#schedule(task);
    this.#postponed = [];
  }

  /** Goes on until `work` reaches the limit, nothing is left, or `enough` is true at the end of a size. */
  run(limit: number, possible: (pattern: Pattern) => boolean, enough: () => boolean): void {
    for (let reached = 0; this.work < limit;) {
      const size = this.#tasks.findIndex(({ length }) => length > 0);
      if (size < 0 || (size > reached && enough())) return;
      reached = Math.max(reached, size);
      const task = this.#tasks[size].pop()!;
      if (++this.work % 256 === 0) this.#budget.check();
      if (task.second && (task.first.stale || task.second.stale)) continue;
      if (!possible(task.overlap)) this.#postponed.push(task);
      else if (!task.second) this.#renew(task.first);
      else if (!this.#bridged(task)) this.#resolve(task.overlap, task.first, task.second);
    }
  }

  #schedule(task: Task): void {
    this.#tasks[task.overlap.length]?.push(task);
  }

  #bridged({ first, second, overlap }: Task): boolean {
    const below = (a: Link, b: Link): boolean => union(a.from, b.from).length < overlap.length;
    return this.#basis.find(overlap, (third) => below(first, third) && below(second!, third)) !== undefined;
  }

  #rewrite(start: Pattern, first: Link | undefined, oneWay: boolean): Rewritten {
    const links: Link[] = [];
    let pattern = start;
    const next = (): Link | undefined =>
      this.#basis.find(pattern) ?? (oneWay ? this.#descents.find(pattern) : undefined);
    for (let link = first ?? next(); link; link = next()) {
      if (link.zero) return { pattern, links, zero: link };
      this.work++;
      links.push(link);
      pattern = successor(pattern, link.from, link.move!.to);
    }
    return { pattern, links };
  }

  #renew(link: Link): void {
    // An uphill run is worth keeping as it is, since it may open the way for equations.
    if (!link.zero && !link.back && !this.#basis.find(link.from)) this.#insert({ ...link });
    if (link.zero && !this.#basis.find(link.from)) this.#insert({ from: link.from, move: link.move, zero: true });
    else this.#resolve(link.from, link, undefined);
  }

  /** Rewrites the pattern in two ways. `second` is an equation, or is left to be found. */
  #resolve(overlap: Pattern, first: Link, second: Link | undefined): void {
    const reversible = first.back !== undefined;
    const [a, b] = [this.#rewrite(overlap, first, !reversible), this.#rewrite(overlap, second, false)];
    if (b.zero && (a.zero || !reversible)) return;
    const [source, target] =
      b.zero || (reversible && !a.zero && this.#order.compare(a.pattern, b.pattern) > 0) ? [a, b] : [b, a];
    const steps = [...backwards(source), ...forwards(target)];
    const move = { from: source.pattern, to: target.pattern, steps };
    if (target.zero) {
      const deadEnd = { ...joined(steps, target.zero.from), ground: target.zero.move ?? (true as const) };
      this.#insert({ from: deadEnd.from, move: deadEnd, zero: true });
    } else if (this.#order.compare(move.to, move.from) >= 0) return;
    else if (reversible) {
      const back = { from: move.to, to: move.from, steps: [...backwards(target), ...forwards(source)] };
      this.#insert({ from: move.from, move, back });
    } else if (!this.#descents.find(move.from)) this.#insert({ from: move.from, move });
  }

  #insert(link: Link): void {
    const { from, move, back, zero } = link;
    const inBasis = Boolean(zero ?? back);
    const lower = inBasis || this.#order.compare(move!.to, from) < 0;
    if (lower && move) this.#report(move);
    const neighbours = new Set<Link>();
    for (const place of new Set(from)) {
      const current = (this.#byPlace.get(place) ?? []).filter(({ stale }) => !stale);
      for (const other of current) neighbours.add(other);
      current.push(link);
      this.#byPlace.set(place, current);
    }
    this.work += neighbours.size >> 2;
    for (const other of neighbours) {
      if (inBasis && includes(other.from, from)) {
        other.stale = true;
        (other.zero || other.back ? this.#basis : this.#descents).set(other.from, undefined);
        this.#schedule({ first: { ...other, stale: undefined }, overlap: other.from });
      } else if (back ?? other.back) {
        const [first, second] = back ? [other, link] : [link, other];
        this.#schedule({ first, second, overlap: union(from, other.from) });
      }
    }
    if (lower) (inBasis ? this.#basis : this.#descents).set(from, link);
  }
}
