/**
 * Guesses a short predicate from its values on some inputs. It fits the first few, and takes in the others only as
 * they contradict the guess. A guess claims nothing: whoever asks must prove it.
 */
import { countOf, satisfies, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { add, atomTerm, type Formula, type Term } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { literalsOf, shortForms, type Form, type Literal, type Sample } from './atoms.ts';
import { Combinations } from './combinations.ts';
import { remainderForm, separatingForm } from './wide-forms.ts';

const SAMPLES = { first: 100, more: 20, most: 400 };
/** No guess of three comparisons, or with large coefficients, is much cheaper than this. */
const CHEAP = 7;
const MOST_VARIABLES = 200;

export class Guesser {
  readonly #groups: readonly (readonly string[])[];
  readonly #variables: Term[];
  readonly #known = new Map<string, Sample & { input: Counts }>();
  readonly #fitted = new Set<Sample>();
  #forms?: Form[];

  /** The symbols of a group are only ever added up. */
  constructor(groups: readonly (readonly string[])[]) {
    this.#groups = groups;
    this.#variables = groups.map((symbols) => add(symbols.map(atomTerm)));
  }

  /** False, and nothing is learned, if the other value was given before. */
  learn(input: Counts, value: boolean): boolean {
    const counts = this.#groups.map((symbols) => symbols.reduce((total, symbol) => total + countOf(input, symbol), 0));
    if (!this.#known.has(String(counts))) this.#known.set(String(counts), { counts, value, input });
    return this.#known.get(String(counts))!.value === value;
  }

  /** A formula with all the values given, or nothing if no short one was found. */
  async guess(budget: Budget): Promise<Formula | undefined> {
    if (this.#groups.length > MOST_VARIABLES) return undefined;
    const all = [...this.#known.values()];
    for (let more = all.slice(0, SAMPLES.first); this.#fitted.size <= SAMPLES.most;) {
      for (const sample of more) this.#fitted.add(sample);
      const formula = (await this.#fit([...this.#fitted], all, budget))?.formula();
      if (!formula) return undefined;
      more = all.filter(({ input, value }) => satisfies(input, formula) !== value).slice(0, SAMPLES.more);
      if (more.length === 0) return formula;
    }
    return undefined;
  }

  async #fit(samples: readonly Sample[], all: readonly Sample[], budget: Budget): Promise<Literal | undefined> {
    const combinations = new Combinations(
      samples.map(({ value }) => value),
      budget,
    );
    if (combinations.best) return combinations.best;
    const literalsFor = (form: Form | undefined): Literal[] => {
      budget.check();
      return form ? literalsOf(this.#variables, form, samples) : [];
    };
    const literals = (this.#forms ??= shortForms(this.#groups.length)).flatMap(literalsFor);
    combinations.tryShort(literals);
    if (combinations.price <= CHEAP) return combinations.best;
    const wide = [remainderForm(all, budget), await separatingForm(samples, budget)].flatMap(literalsFor);
    combinations.tryShort(wide);
    // One comparison over many symbols is long, but no list of short ones is likely to beat it.
    if (wide.length === 0 || this.#groups.length <= 3) combinations.tryLong(literals);
    return combinations.best;
  }
}
