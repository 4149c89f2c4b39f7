/** Edits that add and remove, made all at once against one text, together with what they must lead to. */
import { obtain, unique } from '../../basics/collections.ts';
import { Refusal } from '../../basics/refusal.ts';
import { countedBy } from '../../protocol/condition.ts';
import {
  printCountedName,
  printLabelledRule,
  printLiteralName,
  printName,
  printRule,
} from '../../protocol/notation.ts';
import { namesIn } from '../../protocol/predicate.ts';
import { isDelayed, isImmediate, ruleKey, type Model, type Protocol, type Rule } from '../../protocol/protocol.ts';
import { newLines, replacing, rewriting, thinning, writtenName, type Change } from './changes.ts';
import { mentionsOf, type Document, type Mention } from './document.ts';
import { parse } from '../syntax/parser.ts';
import { innerMentions } from './renaming.ts';
import { Reporter } from '../syntax/reporter.ts';
import type { NameNode, NamingStatement, PlaceRole, RuleStatement, Statement } from '../syntax/syntax.ts';
import { canonicalName } from '../syntax/tokens.ts';
import { isGenerated } from './unrolling.ts';

/** A rule is told by its position among those of the document's protocol. */
export type BatchEdit =
  | { readonly kind: 'declare' | 'delete'; readonly role: PlaceRole; readonly name: string }
  | { readonly kind: 'output'; readonly state: string; readonly accepting: boolean }
  /** For a protocol that names its outputs. With no name, the state has none. */
  | { readonly kind: 'named output'; readonly state: string; readonly output?: string }
  | { readonly kind: 'leaders'; readonly state: string; readonly count: number }
  /** Adds the symbol or moves it. With no state, removes it. */
  | { readonly kind: 'input'; readonly symbol: string; readonly state?: string }
  | { readonly kind: 'add rule'; readonly rule: Rule }
  /** One or more rules as they are typed. */
  | { readonly kind: 'add rule text'; readonly text: string }
  /** The label and the probability stay, unless `by` has its own. */
  | { readonly kind: 'replace rule'; readonly rule: number; readonly by: Rule }
  /** The text replaces the label and the probability too. */
  | { readonly kind: 'replace rule text'; readonly rule: number; readonly text: string }
  | { readonly kind: 'delete rules'; readonly rules: readonly number[] }
  /** Where no rule uses them, messages go with a model that has none. */
  | { readonly kind: 'model'; readonly model: Model }
  /** With an empty text, removes it. */
  | { readonly kind: 'predicate'; readonly text: string };

export function requireNew({ protocol }: Document, role: PlaceRole, name: string): void {
  if (protocol[`${role}s`].includes(canonicalName(name)))
    throw new Refusal(`There is already a ${role} ${printName(name)}.`);
}

/** The typed text, if it is rules and nothing else. */
function typedRules(typed: string): string {
  const text = typed.trim();
  const reporter = new Reporter(text);
  const statements = parse(text, reporter, false);
  const [error] = reporter.diagnostics;
  if (error) throw new Refusal([error.message, error.hint].join(' ').trim());
  if (statements.length === 0 || statements.some(({ kind }) => kind !== 'rule'))
    throw new Refusal('This is not a rule. Write one as in: a, b -> c, d');
  return text;
}

/** Everything that edits can add or remove, each as a text. */
function factsOf({ states, messages, trueStates, inputs, rules, outputs = [], leaders = {} }: Protocol): string[] {
  return [
    ...states.map((name) => `state ${name}`),
    ...messages.map((name) => `message ${name}`),
    ...trueStates.map((name) => `true ${name}`),
    ...outputs.flatMap(({ name, states: members }) => members.map((state) => `output ${name}\n${state}`)),
    ...Object.entries(leaders).map(([state, count]) => `leaders ${count} ${state}`),
    ...inputs.map(({ symbol, state }) => `input ${symbol}\n${state}`),
    ...rules.map((rule) => `rule ${ruleKey(rule)}\r${rule.name ?? ''}\r${rule.probability}`),
  ];
}

export class Batch {
  readonly #document: Document;
  readonly #added = { state: new Set<string>(), message: new Set<string>() };
  readonly #deleted = { state: new Set<string>(), message: new Set<string>() };
  readonly #outputs = new Map<string, boolean>();
  readonly #namedOutputs = new Map<string, string | undefined>();
  readonly #leaders = new Map<string, number>();
  readonly #inputs = new Map<string, string | undefined>();
  /** What takes a rule's place: another, a typed text, or nothing. */
  readonly #replaced = new Map<number, Rule | string | undefined>();
  readonly #newRules: (Rule | string)[] = [];
  /** A rule that was to be replaced or deleted is made together with others, and was left. */
  #blocked = false;
  #model?: Model;
  #predicate?: string;

  constructor(document: Document, edits: readonly BatchEdit[]) {
    this.#document = document;
    for (const edit of edits) this.#take(edit);
    const { inputs, messages } = document.protocol;
    for (const { symbol, state } of inputs)
      if (this.#deleted.state.has(state) && !this.#inputs.has(symbol)) this.#inputs.set(symbol, undefined);
    if (this.#model && !isDelayed(this.#model) && this.#expected().rules.length === 0)
      for (const message of messages) this.#deleted.message.add(message);
    this.#requireUncounted();
    this.#requireAnswerable();
  }

  #take(edit: BatchEdit): void {
    const ruleAt = (index: number): Rule => {
      const rule = this.#document.protocol.rules[index] as Rule | undefined;
      if (!rule) throw new Refusal('That rule is no longer there.');
      return rule;
    };
    switch (edit.kind) {
      case 'declare':
        requireNew(this.#document, edit.role, edit.name);
        return void this.#added[edit.role].add(canonicalName(edit.name));
      case 'delete':
        return void this.#deleted[edit.role].add(edit.name);
      case 'output':
        if (this.#document.protocol.outputs)
          throw new Refusal('This protocol names its outputs. Change the line "output NAME: …" in the text.');
        return void this.#outputs.set(canonicalName(edit.state), edit.accepting);
      case 'named output': {
        const state = canonicalName(edit.state);
        const present = this.#document.protocol.outputs?.find(({ states }) => states.includes(state));
        return void (present?.name !== edit.output && this.#namedOutputs.set(state, edit.output));
      }
      case 'leaders':
        if (this.#document.protocol.setting?.start) throw new Refusal('With "start" there are no leaders.');
        return void this.#leaders.set(canonicalName(edit.state), edit.count);
      case 'input':
        return void this.#inputs.set(canonicalName(edit.symbol), edit.state && canonicalName(edit.state));
      case 'add rule':
        return void this.#newRules.push(edit.rule);
      case 'add rule text':
        return void this.#newRules.push(typedRules(edit.text));
      case 'replace rule': {
        const old = ruleAt(edit.rule);
        const { pre, post, name = old.name, probability = old.probability } = edit.by;
        return void this.#replaced.set(edit.rule, { pre, post, name, probability });
      }
      case 'replace rule text':
        ruleAt(edit.rule);
        return void this.#replaced.set(edit.rule, typedRules(edit.text));
      case 'delete rules':
        edit.rules.forEach(ruleAt);
        return edit.rules.forEach((rule) => this.#replaced.set(rule, undefined));
      case 'model':
        return void (this.#model = edit.model);
      case 'predicate':
        return void (this.#predicate = edit.text.replace(/\s+/g, ' ').trim());
    }
  }

  #requireUncounted(): void {
    const { predicate, precondition, checks = [], hints = [], answers = [], setting } = this.#document.protocol;
    const uses = [
      ['the predicate or the assumption', [this.#predicate === undefined ? predicate : undefined, precondition]],
      ['an answer', answers.map(({ condition }) => condition)],
      ['a check or a hint', [...checks.map(({ condition }) => condition), ...hints]],
    ] as const;
    for (const [where, formulas] of uses) {
      const counted = formulas.flatMap((formula) => (formula ? namesIn(formula) : [])).map(countedBy);
      const needed = counted.find(
        ({ role, name }) => role === 'symbol' && this.#inputs.has(name) && this.#inputs.get(name) === undefined,
      );
      if (needed)
        throw new Refusal(
          `The input ${printName(needed.name)} is used in ${where}. Change that first, or move the input to another state.`,
        );
    }
    for (const role of ['state', 'message'] as const) {
      if (this.#deleted[role].size === 0 || (checks.length + hints.length === 0 && !setting?.start)) continue;
      const used = innerMentions(this.#document, role, this.#deleted[role]).find(
        ({ counted, roles }) => counted && roles[0] === role,
      );
      if (used)
        throw new Refusal(
          `The ${role} ${this.#document.source.slice(used.node.from, used.node.to)} is counted in ${setting?.start ? 'the start, ' : ''}a check or a hint. Change that first.`,
        );
    }
  }

  #requireAnswerable(): void {
    const { answers = [] } = this.#document.protocol;
    const outputs = answers.length > 0 ? this.#expected().outputs! : [];
    const lost = answers.find(({ output }) => outputs.find(({ name }) => name === output)!.states.length === 0);
    if (lost)
      throw new Refusal(
        `An answer asks for ${printName(lost.output)}, which no state would give any more. Change that first.`,
      );
  }

  #usesDeleted(rule: Rule): boolean {
    return [rule.pre, rule.post].some((side) =>
      side.some((name, at) => this.#deleted[at === 0 || isImmediate(rule) ? 'state' : 'message'].has(name)),
    );
  }

  /** Without the rules that were typed. */
  #expected(): Protocol {
    const { protocol } = this.#document;
    const after = (role: PlaceRole): string[] => [
      ...protocol[`${role}s`].filter((name) => !this.#deleted[role].has(name)),
      ...this.#added[role],
    ];
    const accepting = new Set(protocol.trueStates);
    const inputs = new Map([...protocol.inputs.map(({ symbol, state }) => [symbol, state] as const), ...this.#inputs]);
    const canonical = (rule: Rule): Rule => ({
      ...rule,
      pre: rule.pre.map(canonicalName),
      post: rule.post.map(canonicalName),
      name: rule.name && canonicalName(rule.name),
    });
    const stays = (state: string): boolean => !this.#deleted.state.has(state);
    const earlier = (protocol.outputs ?? []).flatMap(({ name, states }) =>
      states.map((state) => [state, name] as const),
    );
    const named = new Map([...earlier, ...this.#namedOutputs]);
    const members = Map.groupBy([...named.keys()].filter(stays), (state) => named.get(state));
    const outputs = unique([...earlier.map(([, name]) => name), ...this.#namedOutputs.values()]);
    const leaders = new Map([...Object.entries(protocol.leaders ?? {}), ...this.#leaders]);
    const given = (rule?: Rule | string): Rule[] => (typeof rule === 'object' ? [canonical(rule)] : []);
    return {
      ...protocol,
      states: after('state'),
      messages: after('message'),
      outputs: outputs.flatMap((name) => (name === undefined ? [] : [{ name, states: members.get(name) ?? [] }])),
      leaders: Object.fromEntries([...leaders].filter(([state, count]) => stays(state) && count > 0)),
      trueStates: after('state').filter((state) => this.#outputs.get(state) ?? accepting.has(state)),
      inputs: [...inputs].flatMap(([symbol, state]) => (state === undefined ? [] : [{ symbol, state }])),
      rules: [
        ...protocol.rules.flatMap((rule, at) => (this.#replaced.has(at) ? given(this.#replaced.get(at)) : [rule])),
        ...this.#newRules.flatMap(given),
      ].filter((rule) => !this.#usesDeleted(rule)),
    };
  }

  /**
   * Whether the edits led to this protocol. A typed rule may make any number, and a clause over all states takes in
   * a new one, so after those edits there may be more than was asked for, but never what was to go.
   */
  achieved(protocol: Protocol): boolean {
    const typed = [...this.#newRules, ...this.#replaced.values()].some((rule) => typeof rule === 'string');
    const declared = this.#added.state.size + this.#added.message.size > 0;
    const surplus = new Map<string, number>();
    for (const fact of factsOf(protocol)) surplus.set(fact, (surplus.get(fact) ?? 0) + 1);
    for (const fact of factsOf(this.#expected())) surplus.set(fact, (surplus.get(fact) ?? 0) - 1);
    const before = new Set(factsOf(this.#document.protocol));
    const refused = (fact: string): boolean =>
      before.has(fact) || (fact.startsWith('true ') && this.#outputs.has(fact.slice(5)));
    if (this.#blocked) return false;
    return [...surplus].every(
      ([fact, more]) =>
        more === 0 || (more > 0 && ((typed && fact.startsWith('rule ')) || (declared && !refused(fact)))),
    );
  }

  /** The statements that stand for something that is edited, and for more. */
  get obstacles(): Statement[] {
    const { statements, ruleOrigins } = this.#document;
    return [
      ...this.#doomed().flatMap(({ statement, shared }) => (shared ? [statement] : [])),
      ...this.#symbols().flatMap(({ statement, shared }) => (shared ? [statement] : [])),
      ...[...this.#replaced.keys()].map((rule) => statements[ruleOrigins[rule]]),
    ];
  }

  #mentions(role: PlaceRole | 'symbol', names: Iterable<string>): Mention[] {
    const set = new Set(names);
    return set.size > 0 ? mentionsOf(this.#document, role, set) : [];
  }

  #symbols(): Mention[] {
    return this.#mentions('symbol', this.#inputs.keys());
  }

  /** The places that are to go. */
  #doomed(): Mention[] {
    const rejected = [...this.#outputs].flatMap(([state, accepting]) => (accepting ? [] : [state]));
    const removed = [...this.#inputs].flatMap(([symbol, state]) => (state === undefined ? [symbol] : []));
    return [
      ...this.#mentions('state', this.#deleted.state).filter(({ statement }) => statement.kind !== 'input'),
      ...this.#mentions('message', this.#deleted.message),
      ...this.#mentions('state', rejected).filter(({ statement }) => statement.kind === 'true'),
      ...this.#mentions('state', this.#namedOutputs.keys()).filter(({ statement }) => statement.kind === 'output'),
      ...this.#mentions('state', this.#leaders.keys()).filter(({ statement }) => statement.kind === 'leaders'),
      ...this.#mentions('symbol', removed),
    ];
  }

  #print(rule: Rule | string, observing = (this.#model ?? this.#document.protocol.model) === 'IO'): string {
    return typeof rule === 'string'
      ? rule
      : printLabelledRule(rule, observing, (name) => writtenName(this.#document, name));
  }

  /** For the statement that made the rules at these positions. Nothing, if it has to be written out first. */
  #ruleChange(statement: RuleStatement, made: readonly number[]): Change | 'remove' | undefined {
    const { source, protocol } = this.#document;
    const next = made.map((at) => (this.#replaced.has(at) ? this.#replaced.get(at) : protocol.rules[at]));
    const kept = next.flatMap((rule) =>
      rule === undefined || (typeof rule === 'object' && this.#usesDeleted(rule)) ? [] : [rule],
    );
    if (kept.length === 0) return 'remove';
    if (statement.loop && made.length > 1) return void (this.#blocked = true);
    const old = protocol.rules[made[0]];
    const observing = statement.form === 'observes';
    const [first] = kept;
    if (
      kept.length > 1 ||
      statement.loop ||
      typeof first === 'string' ||
      first.name !== old.name ||
      first.probability !== old.probability
    )
      return rewriting(
        source,
        statement,
        kept.map((rule) => this.#print(rule, observing)),
      );
    return replacing(
      statement.body,
      printRule(first, observing, (name) => writtenName(this.#document, name)),
    );
  }

  /** Leaves alone what a clause makes together with other things. `achieved` tells whether that was enough. */
  changes(): Change[] {
    const { source, statements, ruleOrigins, protocol } = this.#document;
    const changes: Change[] = [];
    const removed = new Set<Statement>();
    const lines = new Map<Statement['kind'], string[]>();
    const addLine = (kind: Statement['kind'], text: string): void => void obtain(lines, kind, () => []).push(text);

    const made = Map.groupBy(
      this.#replaced.size > 0 ? ruleOrigins.keys() : [],
      (rule) => statements[ruleOrigins[rule]] as RuleStatement,
    );
    const rewritten = new Set<Statement>();
    for (const [statement, rules] of made) {
      const change = rules.some((rule) => this.#replaced.has(rule)) ? this.#ruleChange(statement, rules) : undefined;
      if (change) rewritten.add(statement);
      if (change === 'remove') removed.add(statement);
      else if (change) changes.push(change);
    }
    const gone = new Map<NamingStatement, Set<NameNode>>();
    for (const { statement, node, shared } of this.#doomed())
      if (!shared && !rewritten.has(statement)) obtain(gone, statement, () => new Set()).add(node);
    for (const [statement, nodes] of gone) {
      if (statement.kind === 'rule' || statement.kind === 'input' || nodes.size === statement.names.length)
        removed.add(statement);
      else changes.push(...thinning(statement, nodes));
    }

    const addToList = (kind: 'states' | 'messages' | 'true', names: readonly string[]): void => {
      if (names.length === 0) return;
      const text = names
        .map((name) => (kind === 'true' ? writtenName(this.#document, name) : printLiteralName(name)))
        .join(', ');
      const list = statements.findLast((each) => each.kind === kind && !isGenerated(each) && !removed.has(each));
      if (list) changes.push({ from: list.to, to: list.to, insert: `, ${text}` });
      else addLine(kind, `${kind} ${text}`);
    };
    addToList('states', [...this.#added.state]);
    addToList('messages', [...this.#added.message]);
    const accepting = new Set(protocol.trueStates);
    addToList(
      'true',
      [...this.#outputs].flatMap(([state, wanted]) => (wanted && !accepting.has(state) ? [state] : [])),
    );

    for (const [output, states] of Map.groupBy(this.#namedOutputs.keys(), (state) => this.#namedOutputs.get(state))) {
      if (output === undefined) continue;
      const text = states.map((state) => writtenName(this.#document, state)).join(', ');
      const list = statements.findLast(
        (each) =>
          each.kind === 'output' &&
          !each.loop &&
          each.label.indices.length === 0 &&
          each.label.base === output &&
          !removed.has(each),
      );
      if (list) changes.push({ from: list.to, to: list.to, insert: `, ${text}` });
      else addLine('output', `output ${printLiteralName(output)}: ${text}`);
    }
    for (const [state, count] of this.#leaders)
      if (count > 0)
        addLine('leaders', `leaders ${count} ${printCountedName(state, (name) => writtenName(this.#document, name))}`);

    for (const [symbol, state] of this.#inputs) {
      if (state === undefined) continue;
      const mention = this.#mentions('symbol', [symbol]).at(0);
      const written = writtenName(this.#document, state);
      if (!mention) addLine('input', `input ${printLiteralName(symbol)} -> ${written}`);
      else if (!mention.shared) changes.push(replacing(mention.statement.names[1], written));
    }
    for (const rule of this.#newRules) addLine('rule', this.#print(rule));

    const model = statements.find((statement) => statement.kind === 'model');
    if (this.#model && model) changes.push(replacing(model.name, this.#model));
    else if (this.#model) addLine('model', `model ${this.#model}`);
    const predicate = statements.find((statement) => statement.kind === 'predicate');
    if (this.#predicate && predicate && 'formula' in predicate)
      changes.push(replacing(predicate.formula, this.#predicate));
    else if (this.#predicate) addLine('predicate', `predicate ${this.#predicate}`);
    else if (this.#predicate === '' && predicate) removed.add(predicate);

    return [
      ...changes,
      ...[...removed].map((statement) => rewriting(source, statement, [])),
      ...newLines(
        source,
        statements.filter((statement) => !removed.has(statement)),
        lines,
      ),
    ];
  }
}
