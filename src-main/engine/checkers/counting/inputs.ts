/** Whether the inputs that meet a formula all start in a set. Z3 is loaded only where sets alone cannot tell. */
import { obtain } from '../../../../src-shared/basics/collections.ts';
import type { Formula } from '../../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../../model/budget.ts';
import { solve } from '../../smt/solver.ts';
import { all, no, script, some, spelled, total } from '../stages/script.ts';
import { bracketOf, type Frame } from './formulas.ts';
import { ALL, CountSets, NONE, type CountSet } from './sets.ts';

/** Past this the solver is the quicker way to compare a count with a number. */
const MOST_NODES = 100_000;

export interface Start {
  readonly symbol: string;
  readonly level: number;
}

export class Inputs {
  readonly #configurations: CountSets;
  readonly #budget: Budget;
  /** Its levels are the input symbols, in the order of their states. */
  readonly #frame: Frame;
  readonly #symbolsAt: Map<number, number[]>;
  readonly #starting = new Map<CountSet, CountSet>();

  constructor(configurations: CountSets, starts: readonly Start[], budget: Budget) {
    const sorted = starts.toSorted((a, b) => a.level - b.level);
    const levels = new Map(sorted.map(({ symbol }, level) => [symbol, level]));
    this.#configurations = configurations;
    this.#budget = budget;
    this.#frame = {
      sets: new CountSets(sorted.length, budget),
      levelOf: (symbol) => levels.get(symbol),
      mostNodes: MOST_NODES,
    };
    this.#symbolsAt = Map.groupBy(sorted.keys(), (symbol) => sorted[symbol].level);
  }

  async allStartIn(formula: Formula, set: CountSet): Promise<boolean> {
    const { sets } = this.#frame;
    const everyone = Array.from({ length: sets.levels }, (_, level) => [level, 1] as const);
    const outside = sets.minus(sets.atLeast(everyone, 2), this.#startingIn(set));
    if (outside === NONE) return true;
    const { sure, possible } = bracketOf(this.#frame, formula);
    if (sets.and(outside, possible) === NONE) return true;
    if (sets.and(outside, sure) !== NONE) return false;
    const met = spelled(formula, (symbol) => `x${this.#frame.levelOf(symbol)}`);
    const sum = total(everyone.map(([level]) => `x${level}`));
    const contrary = script([met, `(>= ${sum} 2)`, ...this.#outsideText(this.#startingIn(set))]);
    return (await solve(contrary, this.#budget)) === undefined;
  }

  #startingIn(set: CountSet): CountSet {
    if (set <= ALL) return set;
    return obtain(this.#starting, set, () => {
      const source = this.#configurations;
      const level = source.levelOf(set);
      const symbols = this.#symbolsAt.get(level);
      if (!symbols) return this.#startingIn(source.zero(set, level));
      const chain: CountSet[] = [];
      let rest = set;
      for (; source.levelOf(rest) === level; rest = source.more(rest, level)) chain.push(rest);
      // For each symbol of the state, the set once the agents of the symbols before it have been counted off.
      const bySymbol = symbols.map(() => this.#startingIn(rest));
      for (const node of chain.reverse()) {
        let later = this.#startingIn(source.zero(node, level));
        for (let at = symbols.length - 1; at >= 0; at--)
          later = bySymbol[at] = this.#frame.sets.node(symbols[at], later, bySymbol[at]);
      }
      return bySymbol[0];
    });
  }

  /** Facts that say that the input is not in the set. `e7 >= 1` says that the rest of it is not in the set 7. */
  #outsideText(root: CountSet): string[] {
    const { sets } = this.#frame;
    const pending = new Set<CountSet>();
    const outside = (set: CountSet): string => {
      if (set <= ALL) return String(set === NONE);
      pending.add(set);
      return `(>= e${set} 1)`;
    };
    const facts = [outside(root)];
    for (const set of pending) {
      this.#budget.check();
      const level = sets.levelOf(set);
      const ways: string[] = [];
      let rest = set;
      let low = 0;
      for (let count = 0; sets.levelOf(rest) === level; count++) {
        const child = sets.zero(rest, level);
        rest = sets.more(rest, level);
        if (sets.zero(rest, level) === child) continue;
        ways.push(all([`(<= ${low} x${level} ${count})`, outside(child)]));
        low = count + 1;
      }
      facts.push(some([no(outside(set)), ...ways, all([`(>= x${level} ${low})`, outside(rest)])]));
    }
    return facts;
  }
}
