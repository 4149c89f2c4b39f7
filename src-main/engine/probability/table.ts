/**
 * What happens when some agents are chosen, in an immediate model. A state's entries are worked out when it is first
 * asked about, and the rules that IT implies one at a time, so states that stay empty cost next to nothing.
 */
import { indexByValue, obtain, sum, unique } from '../../../src-shared/basics/collections.ts';
import { ruleSizes } from '../../../src-shared/protocol/chances.ts';
import type { Protocol, Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Place } from '../model/net.ts';
import { encounterOf, type Encounter } from './encounter.ts';

/** Up to this many states, a row of pairs is a plain array. Beyond, V8 keeps it as a dictionary. */
const DENSE = 2048;
/** A left side of many different states has too many parts to keep them all. */
const MOST_PARTS = 50_000;

/** A set of states, to look for encounters in. */
export interface Company {
  readonly size: number;
  has(state: Place): boolean;
  states(): Iterable<Place>;
}

/** Some agents of a group that is not a pair, and the encounters of its size that it may yet turn out to be. */
export interface Part {
  readonly size: number;
  /** Sorted. */
  readonly agents: readonly Place[];
  readonly key: string;
  readonly candidates: readonly Encounter[];
  readonly next: Map<Place, Part | null>;
}

interface Entries {
  /** By the second state. Null marks a pair whose rules change nothing. */
  readonly row: (Encounter | null | undefined)[];
  /** The other states of its pair rules, in either order. */
  readonly partners: readonly Place[];
  /** Positions in the order of the rules: the partners that it comes first with, and in PP then the others. */
  readonly ranks: ReadonlyMap<Place, number>;
  /** Where an IT sender goes on meeting a state that it has no rule for, unless it always stays. */
  readonly targets: readonly string[] | undefined;
  /** Whether anything can happen to a pair that it comes first in. */
  readonly leads: boolean;
  /** The encounters of one agent, or of more than two, that it takes part in. */
  readonly groups: readonly Encounter[];
  /** Its share of the multisets that lie within those. */
  readonly parts: number;
}

function partsPerState({ agents }: Encounter): number {
  const bunches = [...Map.groupBy(agents, (state) => state).values()];
  return (bunches.reduce((parts, { length }) => parts * (length + 1), 1) - 2) / bunches.length;
}

export class EncounterTable {
  /** An interaction picks one of these uniformly, and then so many agents. */
  readonly sizes: readonly number[];
  readonly index: ReadonlyMap<string, Place>;
  /** Whether all rules are pair rules without a probability. */
  readonly isUniform: boolean;
  /** No more ordered pairs of states have an encounter. */
  readonly mostPairs: number;
  readonly #protocol: Protocol;
  /** For each state, the rules that have it on the left. */
  readonly #rules: (Rule[] | undefined)[];
  readonly #entries: (Entries | undefined)[];
  readonly #groups = new Map<string, Encounter | null>();
  #roots: Part[] = [];
  #parts = new Map<string, Part>();

  constructor(protocol: Protocol) {
    this.sizes = ruleSizes(protocol);
    this.index = indexByValue(protocol.states);
    const { model, states, rules } = protocol;
    this.isUniform = rules.every(({ pre, probability }) => pre.length === 2 && probability === undefined);
    this.mostPairs = Math.min(states.length ** 2, model === 'IT' ? Infinity : (model === 'PP' ? 2 : 1) * rules.length);
    this.#protocol = protocol;
    this.#rules = protocol.states.map(() => undefined);
    this.#entries = protocol.states.map(() => undefined);
    for (const rule of protocol.rules) {
      for (const name of rule.pre) {
        const rules = (this.#rules[this.index.get(name)!] ??= []);
        if (rules.at(-1) !== rule) rules.push(rule);
      }
    }
  }

  of(state: Place): Entries {
    return this.#entries[state] ?? (this.#entries[state] = this.#enter(state));
  }

  pair(first: Place, second: Place): Encounter | null {
    const { row, targets } = this.of(first);
    const known = row[second];
    if (known !== undefined) return known;
    return targets ? (row[second] = this.#implied(first, second, targets)) : null;
  }

  /** Orders the partners of a state: those of its rules, and then those that the model implies, as declared. */
  rankOf(first: Place, second: Place): number {
    const { ranks } = this.of(first);
    return ranks.get(second) ?? ranks.size + second;
  }

  /** For any number of agents. Only a pair's order matters. */
  meeting(agents: readonly Place[]): Encounter | null {
    if (agents.length === 2) return this.pair(agents[0], agents[1]);
    let part: Part | null = this.noPart(agents.length);
    for (let at = 0; part && at < agents.length; at++) part = this.grown(part, agents[at]);
    return part && part.candidates[0];
  }

  noPart(size: number): Part {
    return (this.#roots[size] ??= { size, agents: [], key: '', candidates: [], next: new Map() });
  }

  /** With one more agent. Null if no encounter has them all. */
  grown(part: Part, state: Place): Part | null {
    let found = part.next.get(state);
    if (found === undefined) part.next.set(state, (found = this.#grow(part, state)));
    return found;
  }

  #grow({ size, agents: before, candidates: wider }: Part, state: Place): Part | null {
    const had = before.filter((other) => other === state).length;
    const candidates = (before.length === 0 ? this.of(state).groups : wider).filter(
      ({ agents }) => agents.length === size && agents.includes(state) && agents[agents.indexOf(state) + had] === state,
    );
    if (candidates.length === 0) return null;
    if (this.#parts.size > MOST_PARTS) [this.#roots, this.#parts] = [[], new Map()];
    const agents = [...before, state].sort((a, b) => a - b);
    const key = `${size}:${agents}`;
    return obtain(this.#parts, key, () => ({ size, agents, key, candidates, next: new Map() }));
  }

  /** The encounters that have `state`, and otherwise only states of a company that it belongs to. */
  *within(state: Place, company: Company): Generator<Encounter> {
    const { partners, groups } = this.of(state);
    const all = this.#protocol.model === 'IT' || company.size < partners.length;
    for (const other of all ? company.states() : partners) {
      if (!company.has(other)) continue;
      const [forth, back] = [this.pair(state, other), other !== state && this.pair(other, state)];
      if (forth) yield forth;
      if (back) yield back;
    }
    for (const group of groups) if (group.agents.every((other) => company.has(other))) yield group;
  }

  #placesOf(names: readonly string[]): Place[] {
    return names.map((name) => this.index.get(name)!);
  }

  #encounter(agents: readonly Place[], rules: readonly Rule[]): Encounter | null {
    return encounterOf(agents, rules, (names) => this.#placesOf(names));
  }

  #implied(first: Place, second: Place, targets: readonly string[]): Encounter | null {
    const pre = [first, second].map((state) => this.#protocol.states[state]);
    return this.#encounter(
      [first, second],
      targets.map((target) => ({ pre, post: [target, pre[1]] })),
    );
  }

  #enter(state: Place): Entries {
    const { model, states } = this.#protocol;
    const name = states[state];
    const rules = this.#rules[state] ?? [];
    const withPartner = (own: number): Map<Place, Rule[]> =>
      Map.groupBy(
        rules.filter(({ pre }) => pre.length === 2 && pre[own] === name),
        ({ pre }) => this.index.get(pre[1 - own])!,
      );
    const [leading, following] = [withPartner(0), withPartner(1)];
    const row: Entries['row'] = states.length <= DENSE ? new Array(states.length).fill(undefined) : [];
    let leads = false;
    for (const [partner, theirs] of new Map([...(model === 'PP' ? following : []), ...leading]))
      leads = (row[partner] = this.#encounter([state, partner], theirs)) !== null || leads;

    const goals =
      model === 'IT'
        ? unique(
            leading
              .values()
              .next()
              .value?.map(({ post }) => post[0]) ?? [],
          )
        : [];
    const targets = goals.some((goal) => goal !== name) ? goals : undefined;

    const sorted = ({ pre }: Rule): Place[] => this.#placesOf(pre).sort((a, b) => a - b);
    const bySide = Map.groupBy(
      rules.filter(({ pre }) => pre.length !== 2),
      (rule) => sorted(rule).join(),
    );
    const groups = [...bySide].flatMap(
      ([key, theirs]) => obtain(this.#groups, key, () => this.#encounter(sorted(theirs[0]), theirs)) ?? [],
    );
    const partners = unique([...leading.keys(), ...following.keys()]);
    return {
      row,
      partners,
      ranks: indexByValue(model === 'PP' ? partners : [...leading.keys()]),
      targets,
      leads: leads || targets !== undefined,
      groups,
      parts: sum(groups.map(partsPerState)),
    };
  }
}
