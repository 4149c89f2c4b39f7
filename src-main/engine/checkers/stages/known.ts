/** What the checker has accepted about the runs of one stage. Unless said otherwise, it holds from some point on. */
import { Upset, type Bag } from './bags.ts';
import { above, no, notAbove, type Counts } from './script.ts';
import { isCrash, type System } from './system.ts';

export class Known {
  /** Facts about the input, as text. */
  inputs: readonly string[] = [];
  /** The predicate's value on it. */
  value?: 0 | 1;
  /** No configuration that the input can reach holds one of these, at any time. */
  unreachable: readonly Bag[] = [];
  /** Of each of these lists, the configurations hold some member. */
  always: readonly (readonly Bag[])[] = [];
  /** What the factors say of the input and a configuration. */
  agreements: readonly ((counts: Counts) => string)[] = [];
  /** The run ends in a bottom component, and visits all of it again and again. */
  bottom: boolean;
  never = new Upset();
  /** The rules that may still fire. A crash is none of them. */
  live: Set<number>;
  readonly #system: System;

  constructor(system: System, bottom: boolean) {
    this.#system = system;
    this.bottom = bottom;
    this.live = new Set([...system.rules.keys()].filter((rule) => !isCrash(system.rules[rule])));
  }

  copy(): Known {
    const own = { never: new Upset(this.never.members), live: new Set(this.live) };
    return Object.assign(new Known(this.#system, this.bottom), this, own);
  }

  ruleOut(bags: readonly Bag[]): void {
    const { rules, touching } = this.#system;
    for (const bag of bags) this.never.add(bag);
    const places = new Set(bags.map(([place]) => place));
    const suspects = bags.some(({ length }) => length === 0)
      ? [[...this.live]]
      : [...places].map((place) => touching[place]);
    for (const rule of suspects.flat())
      if (this.live.has(rule) && this.never.has(rules[rule].pre)) this.live.delete(rule);
  }

  /** The rules that never fire, as they need something unreachable, or one of `more`. */
  unused(more: readonly Bag[] = []): Set<number> {
    const { rules } = this.#system;
    const needless = new Upset([...this.unreachable, ...more]);
    return new Set(
      needless.members.length === 0 ? [] : [...rules.keys()].filter((rule) => needless.has(rules[rule].pre)),
    );
  }

  /** What holds at all times, of the input and of a configuration. */
  timeless(counts: Counts): string[] {
    return [...this.inputs, no(above(counts, this.unreachable))];
  }

  /** What holds in the end, of a configuration that also holds none of `absent`. */
  facts(counts: Counts, absent: readonly Bag[] = []): string[] {
    const present = this.always.map((bags) => above(counts, bags));
    const agreed = this.agreements.map((agreement) => agreement(counts));
    return [...this.inputs, notAbove(counts, [...this.never.members, ...absent]), ...present, ...agreed];
  }
}
