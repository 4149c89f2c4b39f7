/** Asks the solver for runs that may exist, and refines its picture of reachability while the answers are spurious. */
import type { Basis, Lemma, Pattern, Precision } from '../../../src-shared/answers/proof.ts';
import { obtain, unique } from '../../../src-shared/basics/collections.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { initialMarking, type Marking, type Net, type Place } from '../model/net.ts';
import { brokenTolerance, isCrash, survivalFacts } from '../reachability/crashes.ts';
import {
  declareInput,
  declareRun,
  declareStep,
  inputTerms,
  lemmaText,
  runTerms,
  type RunTerms,
} from '../reachability/equation.ts';
import {
  brokenBarrier,
  brokenBound,
  brokenLemmas,
  conservedLemmas,
  fallingCount,
  lastingPlaces,
  seedLemmas,
  usable,
  type Solution,
} from '../reachability/lemmas.ts';
import { brokenPatternLemma } from '../reachability/pattern-lemmas.ts';
import { includes, patternOf, PatternSet, showsText } from '../reachability/patterns.ts';
import { inputIn, refine, solutionIn } from '../reachability/refinement.ts';
import { SupportSearch } from '../reachability/supports.ts';
import { minimise, Solver, SolverGaveUp, type Model } from '../smt/solver.ts';
import { and, assert, not, plus } from '../smt/terms.ts';
import { Explorer } from './shortcuts.ts';

export interface Candidate {
  readonly input: Counts;
  readonly runs: readonly Solution[];
  /** The rule of the step, if one was asked for. */
  readonly rule?: number;
}

/** Something said of the configuration whose counts are the given terms. */
export type Condition = (counts: readonly string[]) => string;

export interface Query {
  /** One condition on the end of each run. All runs start from the same input. */
  readonly conditions: readonly Condition[];
  /** Rules that the runs do not fire. */
  readonly unused?: ReadonlySet<number>;
  /** `holds` is true at the end of the first run, and one of the rules makes it false. */
  readonly step?: { readonly rules: readonly number[]; readonly holds: Condition };
  /** Whole firing counts, the fewest agents and every kind of lemma. That costs more, and is needed only before giving up. */
  readonly thorough?: boolean;
  /** Without the state equation. It is for nets that are `large`. */
  readonly plain?: boolean;
  /** After refining so many solutions, the next is given back as it is. */
  readonly rounds?: number;
  /** Gives patterns that the first run's end is not to show after all. With `insist`, nothing else has refuted it. */
  readonly refine?: (end: Marking, insist: boolean) => readonly Pattern[];
  /** Lists of patterns by which to split the question, should it be too hard as a whole. */
  readonly cases?: () => readonly (readonly Pattern[])[];
}

interface Store {
  readonly lemmas: Lemma[];
  /** Stand in for the state equation, where that is only tried after them. */
  readonly conserved?: readonly Lemma[];
}

/** What one query has gathered. */
interface Gathered extends Store {
  readonly excluded: Pattern[];
  /** The cases that have no solution. */
  readonly cases: Pattern[][];
  supports?: SupportSearch;
  costly: number;
  bounds: number;
  rounds: number;
}

interface Refutation {
  readonly lemmas: Lemma[];
  readonly patterns: readonly Pattern[];
}

const SMALL = 100;
const FIRST_SLICE = 2000;
const MOST_COSTLY_LEMMAS = 40;
const MOST_TOLERANCES = 300;
const MOST_BOUNDS = 16;
const NEAR = { tokens: 12, effort: 5000 };

export function succeeded<T extends object>(found: T | Candidate): found is T {
  return !('runs' in found);
}

/** The state equation implies it. */
const isBound = ({ kind }: Lemma): boolean => kind === 'conserved';

function nextCase(query: Query, gathered: Gathered): Pattern[] | undefined {
  const settled = new PatternSet(gathered.cases.flat());
  const open = query.cases?.().map((patterns) => patterns.filter((pattern) => !settled.covers(pattern)));
  return open?.find(({ length }) => length > 0);
}

export class Oracle {
  /** Those that some answer rests on. */
  readonly lemmas: Lemma[] = [];
  /** Z3's older arithmetic core is the faster on most families, but not all, so the two take turns, with growing slices. */
  legacyArithmetic = true;
  onCandidate?: (candidate: Candidate, precision: Precision) => void;
  readonly #net: Net;
  readonly #budget: Budget;
  /** For all runs, and for those without some rules, by the list of these. Their lemmas are of little use to others. */
  readonly #stores = new Map<string, Store>();
  /** Traps and siphons that were found by the firing counts. Without those they are ballast. */
  readonly #counting = new Set<Lemma>();
  readonly #tolerances = new Set<string>();
  readonly #numbers = new Map<Lemma, number>();

  constructor(net: Net, budget: Budget, condition?: Formula) {
    this.#net = net;
    this.#budget = budget;
    const lemmas = seedLemmas(net, condition);
    // Many firing counts are slow to reason about, above all beside remainders, and often not needed.
    const large = net.transitions.length > SMALL || lemmas.some(({ kind }) => kind === 'modular');
    this.#stores.set('', { lemmas, conserved: large ? conservedLemmas(net) : undefined });
  }

  /** Whether the state equation is so costly that each question is first asked without it. */
  get large(): boolean {
    return this.#storeFor().conserved !== undefined;
  }

  /** Puts a lemma into the proof, and gives its number. */
  record(lemma: Lemma): number {
    if (!this.#numbers.has(lemma)) this.#numbers.set(lemma, this.lemmas.push(lemma) - 1);
    return this.#numbers.get(lemma)!;
  }

  /** Takes a lemma that was proved elsewhere. */
  adopt(lemma: Lemma): void {
    this.#storeFor().lemmas.push(lemma);
  }

  /** A solution that no lemma at hand refutes, or the basis on which there is none. */
  async find(query: Query): Promise<Candidate | Basis> {
    const own = this.#storeFor(query.unused);
    // Without it, the solver may take a long way round through the whole numbers, to what this count says at once.
    if (query.refine && own.conserved && !own.lemmas.some(isBound)) {
      const falling = fallingCount(this.#net, this.#budget, query.unused);
      if (falling) own.lemmas.push(falling);
    }
    const lemmas = unique([...this.#storeFor().lemmas, ...own.lemmas]);
    const gathered: Gathered = { ...own, lemmas, excluded: [], cases: [], costly: 0, bounds: 0, rounds: 0 };
    const given = gathered.lemmas.length;
    const ladder: Precision[] = [
      ...(own.conserved ? (['invariants'] as const) : []),
      ...(query.plain ? [] : (['rational'] as const)),
      ...(query.thorough ? (['integral'] as const) : []),
    ];
    try {
      for (let rung = 0; ; rung++) {
        gathered.rounds = 0;
        const candidate = await this.#search(query, ladder[rung], gathered);
        if (!candidate)
          return {
            precision: ladder[rung],
            lemmas: this.#usedAt(ladder[rung], gathered).map((lemma) => this.record(lemma)),
            ...(gathered.cases.length > 0 && { cases: gathered.cases }),
          };
        if (rung === ladder.length - 1) return candidate;
      }
    } finally {
      own.lemmas.push(...gathered.lemmas.slice(given));
    }
  }

  #usedAt(precision: Precision, { lemmas, conserved }: Store): Lemma[] {
    if (precision !== 'invariants') return lemmas.filter((lemma) => !isBound(lemma));
    return [...conserved!, ...lemmas.filter((lemma) => !this.#counting.has(lemma))];
  }

  #storeFor(unused: ReadonlySet<number> = new Set()): Store {
    const net = this.#net;
    return obtain(this.#stores, [...unused].join(), () => {
      const seeded = new Set(lastingPlaces(net));
      const places = lastingPlaces(net, unused).filter((place) => !seeded.has(place));
      const guards = (place: Place): Lemma[] =>
        (['trap', 'siphon'] as const).map((kind) => ({ kind, places: [place] }));
      return { lemmas: places.flatMap(guards), conserved: this.#storeFor().conserved && conservedLemmas(net, unused) };
    });
  }

  async #search(query: Query, precision: Precision, gathered: Gathered): Promise<Candidate | undefined> {
    const net = this.#net;
    const runs = query.conditions.map((_, index) => runTerms(net, `c${index}_`, `y${index}_`, query.unused));
    const inputs = inputTerms(net);
    const search = (solver: Solver, assuming?: string): Promise<Candidate | undefined> =>
      refine(solver, {
        assuming,
        rounds: (query.rounds ?? Infinity) - gathered.rounds,
        read: async (model) => {
          const least = precision === 'integral' ? await minimise(solver, inputs, plus(inputs), model) : model;
          const candidate = this.#read(least, runs, query);
          this.onCandidate?.(candidate, precision);
          return candidate;
        },
        refute: (candidate) => {
          gathered.rounds++;
          const { lemmas, patterns } = this.#refute(query, precision, candidate, gathered);
          gathered.lemmas.push(...lemmas);
          for (const pattern of patterns) gathered.excluded.push(pattern);
          const facts = runs.flatMap((run) => lemmas.map((lemma) => lemmaText(net, lemma, run)));
          return patterns.length > 0 ? [...facts, not(showsText(runs[0].counts, patterns))] : facts;
        },
      });
    let splitting = false;
    const converse = async (solver: Solver): Promise<Candidate | undefined> => {
      const { counts } = runs[0];
      solver.add(this.#script(query, precision, runs, gathered));
      for (let patterns; splitting && (patterns = nextCase(query, gathered));) {
        const candidate = await search(solver, showsText(counts, patterns));
        if (candidate) return candidate;
        gathered.cases.push(patterns);
        solver.add(assert(not(showsText(counts, patterns))));
      }
      return search(solver);
    };
    for (let milliseconds = FIRST_SLICE; ; milliseconds *= 1.5) {
      try {
        return await Solver.with(this.#budget, { milliseconds, legacyArithmetic: this.legacyArithmetic }, converse);
      } catch (error) {
        if (!(error instanceof SolverGaveUp)) throw error;
        if (splitting || !nextCase(query, gathered)) this.legacyArithmetic = !this.legacyArithmetic;
        splitting = true;
      }
    }
  }

  #script({ conditions, step }: Query, precision: Precision, runs: readonly RunTerms[], gathered: Gathered): string {
    const net = this.#net;
    const { counts } = runs[0];
    const last = step && declareStep(net, step.rules, counts);
    return [
      declareInput(net),
      ...runs.map(
        (run, index) =>
          declareRun(net, this.#usedAt(precision, gathered), run, precision) + assert(conditions[index](run.counts)),
      ),
      assert(not(showsText(counts, [...gathered.excluded, ...gathered.cases.flat()]))),
      last
        ? last.script + assert(and([step.holds(counts), not(step.holds(last.next)), ...survivalFacts(net, last.next)]))
        : '',
    ].join('');
  }

  /** The cheap ways come first. */
  #refute(query: Query, precision: Precision, { input, runs }: Candidate, gathered: Gathered): Refutation {
    const { unused, refine: exclude, thorough } = query;
    const net = this.#net;
    const untolerated = runs.flatMap(({ end }) => brokenTolerance(net, input, end));
    if (untolerated.length > 0) return { lemmas: this.#newTolerances(untolerated), patterns: [] };
    const plain = precision === 'invariants';
    let patterns = exclude?.(runs[0].end, false) ?? [];
    // Without the state equation, the firing counts of a solution mean nothing, but for those of its crashes.
    const crashesOnly = (count: number, rule: number): number => (isCrash(net.transitions[rule]) ? count : 0);
    const judged = plain ? runs.map((run) => ({ ...run, firings: run.firings.map(crashesOnly) })) : runs;
    const lemmas = patterns.length > 0 ? [] : judged.flatMap((run) => brokenLemmas(net, run, plain, unused));
    if (!plain) for (const lemma of lemmas) this.#counting.add(lemma);
    if (lemmas.length + patterns.length > 0) return { lemmas, patterns };
    if (plain) return this.#refutePlainly(query, runs, gathered);
    patterns = exclude?.(runs[0].end, true) ?? [];
    if (patterns.length === 0 && thorough && gathered.costly++ < MOST_COSTLY_LEMMAS)
      for (const run of runs.filter((each) => !this.#isReached(each, unused))) {
        const lemma = brokenBarrier(net, run) ?? brokenPatternLemma(net, run, this.#budget, unused);
        if (lemma) lemmas.push(lemma);
      }
    return { lemmas, patterns };
  }

  /** They hold of every run, so all later queries get them. Some tolerances would take endlessly many. */
  #newTolerances(found: readonly Lemma[]): Lemma[] {
    if (this.#tolerances.size >= MOST_TOLERANCES) return [];
    const fresh = found.filter((lemma) => !this.#tolerances.has(JSON.stringify(lemma)));
    for (const lemma of fresh) {
      this.#tolerances.add(JSON.stringify(lemma));
      this.adopt(lemma);
    }
    return fresh;
  }

  /** With no firing counts. A search for normal forms asks many questions, so there it pays to do without for longer. */
  #refutePlainly({ unused, refine: exclude }: Query, runs: readonly Solution[], gathered: Gathered): Refutation {
    const net = this.#net;
    const supports = (gathered.supports ??= new SupportSearch(net, usable(net, unused)));
    const lemmas = runs.flatMap(({ start, end }) => supports.broken(start, end) ?? []);
    if (lemmas.length > 0 || !exclude || gathered.bounds >= MOST_BOUNDS) return { lemmas, patterns: [] };
    const bound = brokenBound(net, runs[0], this.#budget, unused);
    if (!bound) return { lemmas, patterns: exclude(runs[0].end, true) };
    gathered.bounds++;
    return { lemmas: [bound], patterns: [] };
  }

  /** True only if a short search gets from the start to the end. Then no lemma can rule that end out. */
  #isReached({ start, end }: Solution, unused?: ReadonlySet<number>): boolean {
    const [from, to] = [start, end].map((marking) => patternOf(marking, NEAR.tokens + 1));
    if (from.length > NEAR.tokens || to.length > NEAR.tokens) return false;
    const rules = [...this.#net.transitions.keys()].filter((rule) => !unused?.has(rule));
    const isEnd = (pattern: Pattern): boolean => pattern.length === to.length && includes(pattern, to);
    return isEnd(from) || new Explorer(this.#net, rules, this.#budget).path(from, isEnd, NEAR.effort) !== undefined;
  }

  #read(model: Model, runs: readonly RunTerms[], { step }: Query): Candidate {
    const input = inputIn(this.#net, model);
    return {
      input,
      runs: runs.map((run) => solutionIn(model, run, initialMarking(this.#net, input))),
      rule: step?.rules.find((rule) => model.integer(`e${rule}`) > 0n),
    };
  }
}
