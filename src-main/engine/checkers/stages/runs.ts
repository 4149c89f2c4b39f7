/**
 * What the checker believes about reachability: the state equation, and the proof's lemmas, each with the claim
 * that backs it. For a trap or a siphon it works out by itself which rules are the exceptions, so any set will do.
 */
import type { Basis, Lemma, Proof } from '../../../../src-shared/answers/proof.ts';
import { printCondition } from '../../../../src-shared/language/syntax/printer.ts';
import { exchanged, Upset, type Bag } from './bags.ts';
import { lostBy, survivable, tolerated } from './crashes.ts';
import { bagOf, bagsOf, gain, indexOf, listOf, measureOf, wholeOf, type Measure } from './parts.ts';
import {
  above,
  agentsOf,
  all,
  balance,
  chosenAmong,
  HERE,
  lettered,
  NEXT,
  NOTHING,
  no,
  population,
  script,
  shifted,
  some,
  startOf,
  stated,
  step,
  total,
  weighed,
  type Claim,
  type Counts,
} from './script.ts';
import { crashesOf, demand, Flaw, isCrash, rulesAt, type System } from './system.ts';

/** The end of a run from the input, and how often each rule has fired. */
interface RunVariables {
  readonly end: Counts;
  readonly fired: Counts;
}

interface Invariant {
  readonly text: (run: RunVariables) => string;
  readonly claim: Omit<Claim, 'name'>;
}

export class Runs {
  readonly #system: System;
  readonly #start: Counts;
  readonly #lemmas: Invariant[];

  constructor(system: System, proof: Proof) {
    this.#system = system;
    this.#start = startOf(system);
    this.#lemmas = listOf(proof.lemmas).map((lemma) => this.#read(lemma));
    for (const lemma of proof.lemmas) if (lemma.kind === 'hint') this.#chosen(lemma);
  }

  get claims(): Claim[] {
    const system = this.#system;
    const everyRule = [...system.rules.keys()];
    const equation = ({ end, fired }: RunVariables): string => all(balance(system, this.#start, end, fired));
    const agents = (pattern: Bag): number => pattern.filter((place) => place < system.states).length;
    return [
      {
        name: 'equation',
        statement: 'The state equation holds at the start, and every step keeps it.',
        script: () => this.#induction(equation, everyRule, system.places),
        computed: true,
      },
      {
        name: 'population',
        statement: `No step changes the number of agents${system.rules.some(isCrash) ? ', but that a crash takes one' : ''}.`,
        script: () => this.#induction((run) => this.#sameSize(run), everyRule, system.places),
        computed: system.rules.every((rule) => agents(rule.pre) === agents(rule.post) + Number(isCrash(rule))),
      },
      ...this.#lemmas.map(({ claim }, index) => ({ ...claim, name: `lemma-${index + 1}` })),
    ];
  }

  /**
   * A script in which c, and with `twice` also b, is reached from the input without the `unused` rules, as far as the
   * basis can tell, and the facts hold.
   */
  query(basis: Basis, unused: ReadonlySet<number>, facts: () => readonly string[], twice = false): () => string {
    const lemmas = this.#chosen(basis);
    const reached = ([counts, firings]: string): string[] => {
      const run: RunVariables = { end: lettered(counts), fired: (rule) => (unused.has(rule) ? '0' : firings + rule) };
      const frame =
        basis.precision === 'invariants'
          ? [this.#sameSize(run)]
          : balance(this.#system, this.#start, run.end, run.fired);
      const crashes = survivable(this.#system, lostBy(this.#system, run.end));
      return [...frame, ...crashes, ...lemmas.map(({ text }) => text(run))];
    };
    return () =>
      script(
        [...population(this.#system), ...(twice ? ['cy', 'bz'] : ['cy']).flatMap(reached), ...facts()],
        basis.precision !== 'integral',
      );
  }

  /**
   * The claim that such a query has no solution, as one claim for each case of the basis. Any configuration shows a
   * first of the lists, or none, so whatever the lists are, the cases leave nothing out.
   */
  byCases(
    claim: Omit<Claim, 'script'>,
    basis: Basis,
    unused: ReadonlySet<number>,
    facts: () => readonly string[],
  ): Claim[] {
    const cases = listOf(basis.cases ?? []).map((patterns) => bagsOf(this.#system, patterns));
    if (cases.length === 0) return [{ ...claim, script: this.query(basis, unused, facts) }];
    return [...cases, [[]]].map((bags, at, every) => ({
      ...claim,
      name: `${claim.name}-${at + 1}`,
      statement: `${claim.statement} This is case ${at + 1} of ${every.length}.`,
      script: this.query(basis, unused, () => [
        ...facts(),
        no(above(HERE, cases.slice(0, at).flat())),
        above(HERE, bags),
      ]),
    }));
  }

  #chosen({ precision, lemmas }: Basis): Invariant[] {
    demand(['invariants', 'rational', 'integral'].includes(precision), 'a precision is unknown');
    if (lemmas === undefined) return this.#lemmas;
    return listOf(lemmas).map((index) => this.#lemmas[indexOf(index, this.#lemmas.length)]);
  }

  #sameSize({ end, fired }: RunVariables): string {
    const system = this.#system;
    return `(= ${total([...system.places.slice(0, system.states).map(end), ...crashesOf(system).map(fired)])} ${agentsOf(system)})`;
  }

  /** The contrary of: it holds at the start, and the rules, which are all that touch its places, keep it. */
  #induction(text: (run: RunVariables) => string, rules: readonly number[], places: readonly number[]): string {
    const [fired, chosen] = [lettered('y'), chosenAmong(rules)];
    const broken = [
      ...step(this.#system, rules, places),
      text({ end: HERE, fired }),
      no(text({ end: NEXT, fired: (rule) => `(+ ${fired(rule)} ${chosen(rule)})` })),
    ];
    return script([some([no(text({ end: this.#start, fired: NOTHING })), all(broken)])]);
  }

  #read(lemma: Lemma): Invariant {
    const system = this.#system;
    switch (lemma?.kind) {
      case 'trap':
      case 'siphon':
        return this.#guarded(
          lemma.kind,
          bagOf(system, lemma.places).map((place) => [place]),
        );
      case 'pattern-trap':
        return this.#guarded('trap', bagsOf(system, lemma.patterns));
      case 'pattern-siphon':
        return this.#guarded('siphon', bagsOf(system, lemma.patterns));
      case 'barrier':
        return this.#guarded('barrier', bagsOf(system, lemma.patterns));
      case 'support':
        return this.#support(bagOf(system, lemma.base), bagOf(system, lemma.resting));
      case 'conserved':
        return this.#conserved(measureOf(system, lemma.weights));
      case 'modular':
        return this.#modular(measureOf(system, lemma.weights), wholeOf(lemma.modulus));
      case 'tolerance': {
        const text = tolerated(system, lemma.removals);
        const statement = 'This says of one removal what the setting says of all, so there is nothing to show.';
        return { text: ({ end }) => text(end), claim: { statement, script: () => script(['false']), computed: true } };
      }
      case 'hint':
        return this.#hint(lemma);
      default:
        throw new Flaw('a lemma is of no known kind');
    }
  }

  /** A trap that was shown and no longer is has been left by some rule. A siphon is a trap of the reversed run. */
  #guarded(kind: 'trap' | 'siphon' | 'barrier', bags: readonly Bag[]): Invariant {
    const system = this.#system;
    const set = new Upset(bags);
    const [taken, given] = kind === 'trap' ? (['pre', 'post'] as const) : (['post', 'pre'] as const);
    const places = [...new Set(set.members.flat())];
    const nearby = rulesAt(system, places);
    const feeders = nearby.filter((rule) => set.has(system.rules[rule][given]));
    const exits = new Set<number>();
    for (const bag of set.members) {
      for (const index of rulesAt(system, bag)) {
        const rule = system.rules[index];
        const touched = bag.some((place) => rule[taken].includes(place));
        if (touched && !exits.has(index) && !set.has(exchanged(bag, rule[taken], rule[given]))) exits.add(index);
      }
    }
    const single = set.members.every(({ length }) => length === 1);
    const shown = (counts: Counts): string =>
      single ? `(>= ${total(places.map(counts))} 1)` : above(counts, set.members);
    const text = ({ end, fired }: RunVariables): string => {
      const [early, late] = kind === 'trap' ? [this.#start, end] : [end, this.#start];
      if (kind === 'barrier') return some([no(shown(early)), shown(late)]);
      const once = some([shown(early), `(> ${total(feeders.map(fired))} 0)`]);
      // Crashes can leave every trap, and a solver is much faster on one sum than on two cases for each.
      if (single && system.rules.some(isCrash))
        return some([no(once), `(>= ${total([...places.map(late), ...[...exits].map(fired)])} 1)`]);
      return some([no(once), shown(late), `(>= ${total([...exits].map(fired))} 1)`]);
    };
    return {
      text,
      claim: {
        statement: `This ${kind} lemma holds at the start, and every step that touches its places keeps it.`,
        script: () => this.#induction(text, nearby, places),
        computed: kind !== 'barrier' || exits.size === 0,
      },
    };
  }

  /**
   * Take a step that is no exit, after which a resting place is occupied. If the step gives to the base, all is well.
   * Otherwise it takes nothing from the base, and a resting place was occupied before it, so the base was and still is.
   */
  #support(base: Bag, resting: Bag): Invariant {
    const system = this.#system;
    const places = [...new Set([...base, ...resting])];
    const nearby = rulesAt(system, places);
    const [inBase, isResting] = [new Set(base), new Set(resting)].map(
      (group) => (side: Bag) => side.some((place) => group.has(place)),
    );
    const exits = nearby.filter((rule) => {
      const { pre, post } = system.rules[rule];
      return !inBase(post) && (inBase(pre) || (isResting(post) && !isResting(pre)));
    });
    const holds = (counts: Counts): string =>
      some([`(<= ${total(resting.map(counts))} 0)`, `(>= ${total(base.map(counts))} 1)`]);
    const text = ({ end, fired }: RunVariables): string =>
      some([no(holds(this.#start)), holds(end), `(>= ${total(exits.map(fired))} 1)`]);
    const statement = 'This support lemma holds at the start, and every step that touches its places keeps it.';
    return { text, claim: { statement, script: () => this.#induction(text, nearby, places), computed: true } };
  }

  /** A sum of rows of the state equation. */
  #conserved(measure: Measure): Invariant {
    const { rules } = this.#system;
    const nearby = rulesAt(this.#system, measure.keys());
    const changes = new Map(
      nearby.map((rule) => [rule, gain(measure, rules[rule])] as const).filter(([, by]) => by !== 0n),
    );
    const text = ({ end, fired }: RunVariables): string =>
      `(= ${weighed(end, measure)} (+ ${weighed(this.#start, measure)} ${weighed(fired, changes)}))`;
    const statement = 'This weighted count is what it was at the start, but for the rules that are named.';
    return {
      text,
      claim: { statement, script: () => this.#induction(text, nearby, [...measure.keys()]), computed: true },
    };
  }

  #modular(measure: Measure, modulus: bigint): Invariant {
    const rules = this.#system.rules.filter((rule) => !isCrash(rule));
    const crashed = (end: Counts): string[] =>
      rules.length < this.#system.rules.length ? [`(> ${lostBy(this.#system, end)} 0)`] : [];
    demand(modulus > 0n, 'a modulus is not positive');
    const remainder = (counts: Counts): string => `(mod ${weighed(counts, measure)} ${modulus})`;
    return {
      text: ({ end }) => some([...crashed(end), `(= ${remainder(end)} ${remainder(this.#start)})`]),
      claim: {
        statement: `Every rule changes this weighted count by a multiple of ${modulus}.`,
        script: () => script([some(rules.map(({ change }) => no(`(= 0 ${remainder(shifted(NOTHING, change))})`)))]),
        computed: rules.every((rule) => gain(measure, rule) % modulus === 0n),
      },
    };
  }

  /** Hints may lean on each other before the step, as all of them are shown at the start and after it. */
  #hint(lemma: Extract<Lemma, { kind: 'hint' }>): Invariant {
    const system = this.#system;
    const hints = system.protocol.hints ?? [];
    const hint = hints[indexOf(lemma.hint, hints.length)];
    demand(lemma.text === printCondition(hint, system.protocol), 'it misquotes a hint');
    const holds = (counts: Counts): string => stated(system, hint, counts);
    return {
      text: ({ end }) => holds(end),
      claim: {
        statement: `No step from a reachable configuration breaks hint ${lemma.hint + 1}.`,
        script: () => this.query(lemma, new Set(), () => breaking(system, holds, [...system.rules.keys()]))(),
      },
    };
  }
}

/** It holds in c, and one of the rules leads to d, where it does not. Only a rule that touches its places can do so. */
export function breaking(system: System, holds: (counts: Counts) => string, rules: readonly number[]): string[] {
  const places = new Set<number>();
  const after = holds((place) => (places.add(place), NEXT(place)));
  const relevant = rules.filter((rule) => [...system.rules[rule].change.keys()].some((place) => places.has(place)));
  const crashing = relevant.filter((rule) => isCrash(system.rules[rule])).map(chosenAmong(relevant));
  const lost = total([lostBy(system, HERE), ...crashing]);
  return [holds(HERE), ...step(system, relevant, [...places]), ...survivable(system, lost), no(after)];
}

/** The hints that the proof uses hold at the start. They may not lean on each other there. */
export function hintsAtStart(system: System, proof: Proof): Claim[] {
  const hints = proof.lemmas.flatMap((lemma) => (lemma.kind === 'hint' ? [system.protocol.hints![lemma.hint]] : []));
  const contrary = (): string => no(all(hints.map((hint) => stated(system, hint, startOf(system)))));
  const claim = {
    name: 'stage-1-hints',
    statement: 'The hints hold at the start.',
    script: () => script([...population(system), contrary()]),
  };
  return hints.length > 0 ? [claim] : [];
}
