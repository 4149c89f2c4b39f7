/** The part of the builder that takes named outputs, answers, leaders and the setting, and sees that they fit. */
import { obtain, sum } from '../../basics/collections.ts';
import { LIMITS } from '../../basics/limits.ts';
import { grouped } from '../../basics/wording.ts';
import { printName } from '../../protocol/notation.ts';
import { connect, type Formula } from '../../protocol/predicate.ts';
import type { Protocol, Setting } from '../../protocol/protocol.ts';
import { objectionToStart, objectionToWeakFairness, replacedByStart, withSetting } from '../../protocol/setting.ts';
import { Mistake, type Reporter, type Where } from '../syntax/reporter.ts';
import { canonicalName } from '../syntax/tokens.ts';

/** What the builder does for any name. */
interface Names {
  state(name: string, where: Where): string;
  check(name: string, where: Where): void;
}

export class Demands {
  expect?: Protocol['expect'];
  readonly #reporter: Reporter;
  readonly #names: Names;
  readonly #outputs = new Map<string, string[]>();
  readonly #outputOf = new Map<string, string>();
  readonly #answers = new Map<string, Formula[]>();
  readonly #leaders = new Map<string, number>();
  #setting: Setting = {};
  readonly #places: Partial<Record<'output' | 'leaders' | keyof Setting, Where>> = {};

  constructor(reporter: Reporter, names: Names) {
    this.#reporter = reporter;
    this.#names = names;
  }

  output(written: string, state: string, where: Where): void {
    const name = canonicalName(written);
    this.#places.output ??= where;
    if (!this.#outputs.has(name)) this.#names.check(name, where);
    const declared = this.#names.state(state, where);
    const earlier = this.#outputOf.get(declared);
    if (earlier === undefined) {
      obtain(this.#outputs, name, () => []).push(declared);
      this.#outputOf.set(declared, name);
    } else if (earlier !== name) {
      const message = `${printName(declared)} already has the output ${printName(earlier)}.`;
      this.#reporter.error(where, 'duplicate', message, 'A state has one output at most.');
    }
  }

  /** The outputs come first. */
  answer(written: string, condition: Formula, where: Where): void {
    const name = canonicalName(written);
    if (this.#outputs.has(name)) return void obtain(this.#answers, name, () => []).push(condition);
    const nearest = this.#reporter.nearest(name, this.#outputs.keys());
    const hint = nearest ? `Did you mean ${printName(nearest)}?` : `Declare it: output ${printName(name)}: a, b`;
    throw new Mistake(where, 'undeclared', `${printName(name)} is not a declared output.`, hint);
  }

  leaders(state: string, count: number, where: Where): void {
    const declared = this.#names.state(state, where);
    if (!Number.isInteger(count) || count < 0)
      throw new Mistake(where, 'type', `The number of leaders is a whole number, 0 or more, but this is ${count}.`);
    this.#places.leaders ??= where;
    if (count > 0) this.#leaders.set(declared, this.leadersIn(declared) + count);
  }

  leadersIn(state: string): number {
    return this.#leaders.get(state) ?? 0;
  }

  crashes(crashes: number | 'any', where: Where): void {
    if (crashes !== 'any' && (!Number.isSafeInteger(crashes) || crashes < 0))
      throw new Mistake(
        where,
        'type',
        `The number of crashes is "any", or a whole number from 0 to ${grouped(LIMITS.agents)}.`,
      );
    this.#set('crashes', crashes, where);
  }

  start(condition: Formula, where: Where): void {
    this.#set('start', condition, where);
  }

  fairness(fairness: 'weak' | 'global', where: Where): void {
    this.#set('fairness', fairness === 'weak' ? fairness : undefined, where);
  }

  #set<Key extends keyof Setting>(key: Key, value: Setting[Key], where: Where): void {
    if (this.#places[key])
      throw new Mistake(where, 'duplicate', `The file already has a ${key} line.`, 'Keep one of the two.');
    this.#places[key] = where;
    this.#setting = { ...this.#setting, [key]: value };
  }

  /** The protocol with all this added. What does not fit it is reported. */
  addTo(plain: Protocol): Protocol {
    const reporter = this.#reporter;
    const { output, leaders, start, fairness } = this.#places;
    if (output && (plain.trueStates.length > 0 || plain.predicate)) {
      const hint = 'Write "output" in place of "true", and "answer" in place of "predicate".';
      reporter.error(output, 'outputs', 'Named outputs do not go with true states or a predicate.', hint);
    }
    if (leaders && sum([...this.#leaders.values()]) > LIMITS.agents)
      reporter.error(leaders, 'limit', `A population has at most ${grouped(LIMITS.agents)} agents.`);
    const answers = Array.from(this.#answers, ([name, conditions]) => ({
      output: name,
      condition: connect('or', conditions),
    }));
    const protocol: Protocol = {
      ...plain,
      ...(output && { outputs: Array.from(this.#outputs, ([name, states]) => ({ name, states })) }),
      ...(answers.length > 0 && { answers }),
      ...(this.#leaders.size > 0 && { leaders: Object.fromEntries(this.#leaders) }),
      ...(this.expect && { expect: this.expect }),
    };
    const unfair = this.#setting.fairness && objectionToWeakFairness(protocol);
    if (unfair) reporter.error(fairness!, 'model', unfair, 'Remove this line, to have global fairness.');
    if (start) {
      const objection = objectionToStart(protocol);
      const replaced = replacedByStart(protocol);
      if (objection) reporter.error(start, 'undeclared', objection, 'The number of agents is count(states).');
      if (replaced) reporter.warn(start, 'dropped', replaced);
      if (!protocol.checks)
        reporter.warn(
          start,
          'missing',
          'With "start" only checks are asked, and there is none.',
          'Add one, as in: check eventually always count(a) == 1',
        );
    }
    return withSetting(protocol, this.#setting);
  }
}
