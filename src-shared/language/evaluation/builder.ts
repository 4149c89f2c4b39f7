/** The one gate to a validated protocol. Every reader declares its names here first, and then uses them. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { Refusal } from '../../basics/refusal.ts';
import { grouped } from '../../basics/wording.ts';
import { printName } from '../../protocol/notation.ts';
import type { Formula } from '../../protocol/predicate.ts';
import {
  isDelayed,
  isImmediate,
  MODELS,
  type Check,
  type Model,
  type Protocol,
  type Rule,
} from '../../protocol/protocol.ts';
import { RecentSides } from '../../protocol/sides.ts';
import { withRules } from '../../protocol/silence.ts';
import { Demands } from './demands.ts';
import { checkLeftSides, type Origin } from './left-sides.ts';
import { checkSenders, objectionTo } from './model-rules.ts';
import { lastAtMost, Mistake, spanOf, START, type Reporter, type Where } from '../syntax/reporter.ts';
import type { Role } from '../syntax/syntax.ts';
import { canonicalName } from '../syntax/tokens.ts';

/** Where a rule stands, and where each of its names does: those of `pre`, then those of `post`. */
export interface RulePlaces extends Origin {
  readonly names?: readonly Where[];
}

/** Where the rules from `first` on come from: one place, or what finds each rule's place from its key. */
interface Source {
  readonly first: number;
  readonly origin: Origin | ((key: number) => Origin);
}

const NOUNS: Record<Role, string> = { state: 'state', message: 'message', symbol: 'input symbol' };

const MOST = {
  state: LIMITS.states,
  message: LIMITS.messages,
  symbol: LIMITS.inputs,
  rule: LIMITS.rules,
  check: LIMITS.checks,
  hint: LIMITS.checks,
};
type Limited = keyof typeof MOST;

export class ProtocolBuilder {
  name = '';
  predicate?: Formula;
  precondition?: Formula;
  readonly demands: Demands;
  readonly #reporter: Reporter;
  /** Each entry holds its name, so that all its uses share one string. */
  readonly #declared: Record<Role, Map<string, { name: string; position: number }>> = {
    state: new Map(),
    message: new Map(),
    symbol: new Map(),
  };
  readonly #inputs: { symbol: string; state: string }[] = [];
  readonly #trueStates = new Set<string>();
  readonly #rules: Rule[] = [];
  readonly #sides = new RecentSides();
  readonly #sources: Source[] = [];
  #keys = new Uint32Array(16);
  readonly #checks: Check[] = [];
  readonly #hints: Formula[] = [];
  /** The rules so far, with those of many agents weighed by their size. */
  #load = 0;
  #model?: Model;
  #firstMessage?: Where;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
    this.demands = new Demands(reporter, {
      state: (name, where) => this.use('state', name, where),
      check: (name, where) => this.#checkName(name, where),
    });
  }

  get model(): Model {
    return this.#model ?? (this.hasMessages ? 'QT' : 'PP');
  }

  get hasMessages(): boolean {
    return this.#declared.message.size > 0;
  }

  get symbols(): ReadonlySet<string> {
    return new Set(this.#declared.symbol.keys());
  }

  /** How many more of a kind fit under its limit. */
  room(kind: Limited): { left: number; what: string } {
    const used =
      kind === 'rule' || kind === 'check' || kind === 'hint'
        ? { rule: this.#load, check: this.#checks.length, hint: this.#hints.length }[kind]
        : this.#declared[kind].size;
    const what = `${grouped(MOST[kind])} ${kind === 'symbol' ? NOUNS[kind] : kind}s`;
    const weighed = kind === 'rule' && this.#load > this.#rules.length;
    return {
      left: Math.max(0, MOST[kind] - used),
      what: weighed ? `${what}, in which every two agents count as one` : what,
    };
  }

  setModel(name: string, where: Where): void {
    this.#model = MODELS.find((model) => model === name.trim().toUpperCase());
    if (!this.#model)
      this.#reporter.error(where, 'model', `${printName(name)} is no model.`, `The models are ${MODELS.join(', ')}.`);
  }

  /** Returns whether the name is new. */
  declare(role: Role, written: string, where: Where): boolean {
    const name = canonicalName(written);
    if (this.#declared[role].has(name)) return false;
    this.#checkName(name, where);
    if (this.#declared[role].size >= MOST[role]) throw this.#full(role, where);
    this.#declared[role].set(name, { name, position: this.#declared[role].size });
    if (role === 'message') this.#firstMessage ??= where;
    return true;
  }

  input(symbol: string, state: string, symbolAt: Where, stateAt: Where): void {
    const entry = { symbol: canonicalName(symbol), state: this.use('state', state, stateAt) };
    if (this.declare('symbol', symbol, symbolAt)) this.#inputs.push(entry);
    else
      this.#reporter.error(
        symbolAt,
        'duplicate',
        `The input symbol ${printName(symbol)} already has a state.`,
        'Keep one of the two, or rename this one.',
      );
  }

  accept(state: string, where: Where): void {
    this.#trueStates.add(this.use('state', state, where));
  }

  rule(written: Rule, places: RulePlaces): void {
    const { whole, names } = places;
    if (this.#load >= LIMITS.rules) throw this.#full('rule', whole);
    if (written.pre.length > LIMITS.ruleSize)
      throw new Mistake(whole, 'limit', `A rule has at most ${LIMITS.ruleSize} agents.`);
    const immediate = isImmediate(written);
    const side = (list: readonly string[], offset: number): string[] =>
      list.map((name, at) =>
        this.use(immediate || at === 0 ? 'state' : 'message', name, names?.[offset + at] ?? whole),
      );
    const [pre, post] = [side(written.pre, 0), side(written.post, written.pre.length)];
    this.#add(this.#checked({ pre, post }, written.name, written.probability, whole), places);
  }

  /**
   * Like `rule`, for one of very many. It takes the rule's lists over, and looks for its place only if there is
   * something to report. Unless every name is declared just as it is written, it adds nothing and returns false.
   */
  listedRule(written: Rule, originOf: (key: number) => Origin, key: number): boolean {
    if (this.#load >= LIMITS.rules) throw this.#full('rule', originOf(key).whole);
    if (written.pre.length > LIMITS.ruleSize) return false;
    const pre = this.#shared(written.pre as string[], isImmediate(written));
    const post = pre && this.#shared(written.post as string[], isImmediate(written));
    if (!post) return false;
    const where = (): Span => spanOf(originOf(key).whole);
    this.#add(this.#checked({ pre, post }, written.name, written.probability, where), originOf, key);
    return true;
  }

  get ruleCount(): number {
    return this.#rules.length;
  }

  /** The side with the declared strings in place of its own, if every name is declared. */
  #shared(side: string[], immediate: boolean): readonly string[] | undefined {
    let [first, last] = [0, 0];
    for (let at = 0; at < side.length; at++) {
      const known = (immediate || at === 0 ? this.#declared.state : this.#declared.message).get(side[at]);
      if (known === undefined) return undefined;
      side[at] = known.name;
      last = known.position + (immediate || at === 0 ? 0 : LIMITS.states);
      if (at === 0) first = last;
    }
    return side.length === 2 ? this.#sides.share(side, first, last) : side;
  }

  #add(rule: Rule, origin: Source['origin'], key = 0): void {
    if (this.#sources.at(-1)?.origin !== origin) this.#sources.push({ first: this.#rules.length, origin });
    if (this.#rules.length === this.#keys.length) {
      const keys = new Uint32Array(2 * this.#keys.length);
      keys.set(this.#keys);
      this.#keys = keys;
    }
    this.#keys[this.#rules.length] = key;
    this.#rules.push(rule);
    this.#load += Math.max(1, rule.pre.length >> 1);
  }

  #originOf(index: number): Origin {
    const { origin } = this.#sources[lastAtMost(this.#sources.length, (at) => this.#sources[at].first, index)];
    return typeof origin === 'function' ? origin(this.#keys[index]) : origin;
  }

  check({ name: written, when, condition }: Check, where: Where): void {
    if (this.#checks.length >= LIMITS.checks) throw this.#full('check', where);
    const name = written && canonicalName(written);
    if (name !== undefined) this.#checkName(name, where);
    if (name && this.#checks.some((check) => check.name === name))
      this.#reporter.error(
        where,
        'duplicate',
        `There is already a check ${printName(name)}.`,
        'Rename one of the two. Under a for clause, give the name an index, as in: check safe[i]: …',
      );
    this.#checks.push({ ...(name && { name }), when, condition });
  }

  hint(condition: Formula, where: Where): void {
    if (this.#hints.length >= LIMITS.checks) throw this.#full('hint', where);
    this.#hints.push(condition);
  }

  /** The states and the messages that have been declared. */
  get places(): Pick<Protocol, 'states' | 'messages'> {
    return { states: [...this.#declared.state.keys()], messages: [...this.#declared.message.keys()] };
  }

  use(role: Role, written: string, where: Where): string {
    const declared = this.#declared[role];
    const known = declared.get(written) ?? declared.get(canonicalName(written));
    if (known !== undefined) return known.name;
    const nearest = this.#reporter.nearest(written, declared.keys());
    const [, copies, copied] = /^(\d+)(\D.*)$/.exec(written) ?? [];
    const fix = declared.has(copied) ? `${copies} ${printName(copied)}` : nearest && printName(nearest);
    const family = nearest !== undefined && [...declared.keys()].some((name) => name.startsWith(`${written}[`));
    const hint = family
      ? `It is a family. Give its indices, or write u with the clause: for u in ${printName(written)}`
      : fix
        ? `Did you mean ${fix}?`
        : `Declare it among the ${NOUNS[role]}s.`;
    this.#reporter.error(where, 'undeclared', `${printName(written)} is not a declared ${NOUNS[role]}.`, hint);
    return written;
  }

  /** The protocol, unless anything was reported as an error. */
  finish(): Protocol | undefined {
    const { model } = this;
    if (this.#firstMessage && !isDelayed(model)) {
      this.#reporter.error(
        this.#firstMessage,
        'model',
        `The model ${model} has no messages.`,
        'Choose QT, DT or DO, or remove the messages.',
      );
    }
    const originOf = (index: number): Origin => this.#originOf(index);
    if (model === 'IT') checkSenders(this.#rules, originOf, this.#reporter);
    checkLeftSides(this.#rules, originOf, this.#reporter);
    const protocol = this.demands.addTo({
      name: canonicalName(this.name).replace(/\p{Cc}+/gu, ' '),
      model,
      ...this.places,
      inputs: this.#inputs,
      trueStates: [...this.#trueStates],
      rules: this.#rules,
      ...(this.predicate && { predicate: this.predicate }),
      ...(this.precondition && { precondition: this.precondition }),
      ...(this.#checks.length > 0 && { checks: this.#checks }),
      ...(this.#hints.length > 0 && { hints: this.#hints }),
    });
    if (this.#reporter.failed) return undefined;
    if (!protocol.setting?.start) this.#warnOfGaps(protocol);
    try {
      return withRules(protocol, this.#rules);
    } catch (error) {
      // Spelling out `silent` needs the rules that the model implies, which may be too many.
      if (!(error instanceof Refusal)) throw error;
      this.#reporter.error(START, 'limit', error.message);
      return undefined;
    }
  }

  #warnOfGaps({ inputs, trueStates, outputs, predicate, checks }: Protocol): void {
    if (inputs.length === 0) {
      this.#reporter.warn(START, 'missing', 'The protocol has no input symbol yet.', 'Add one, as in: input x -> q');
    } else if (trueStates.length === 0 && !outputs && (predicate ? predicate.kind !== 'constant' : !checks)) {
      const hint = 'Name those that do, as in: true q';
      this.#reporter.warn(START, 'outputs', 'No state gives 1, so the agents always agree on 0.', hint);
    }
  }

  #full(kind: Limited, where: Where): Mistake {
    return new Mistake(where, 'limit', `This passes the limit of ${this.room(kind).what}.`);
  }

  /** The rule with its label and its probability. */
  #checked(bare: Rule, name: string | undefined, probability: number | undefined, where: Where): Rule {
    const rule = name ? { ...bare, name: canonicalName(name) } : bare;
    if (rule.name) this.#checkName(rule.name, where);
    const objection = objectionTo(rule, this.model);
    if (objection) this.#reporter.error(where, 'model', ...objection);
    if (probability === undefined) return rule;
    if (probability > 0 && probability <= 1) return { ...rule, probability };
    const hint = probability === 0 ? 'Remove a rule that never fires.' : undefined;
    const message = `A probability is above 0 and at most 1, but this is ${probability}.`;
    this.#reporter.error(where, 'probability', message, hint);
    return rule;
  }

  #checkName(name: string, where: Where): void {
    if (name === '') this.#reporter.error(where, 'syntax', 'A name cannot be empty.');
    else if (name.length > LIMITS.nameLength) {
      throw new Mistake(where, 'limit', `A name has at most ${grouped(LIMITS.nameLength)} characters.`);
    } else if (/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/u.test(name)) {
      this.#reporter.error(where, 'syntax', 'A name cannot hold a tab, a line break or another control character.');
    }
  }
}
