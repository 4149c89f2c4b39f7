/** Peregrine's text format, and the JSON of that family of tools. */
import { unique } from '../basics/collections.ts';
import { ProtocolBuilder } from '../language/builder.ts';
import { Mistake, type Reporter } from '../language/reporter.ts';
import { completedRules } from '../protocol/completion.ts';
import { printName } from '../protocol/notation.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { declareAll, readTransitions } from './dunlin-json.ts';
import {
  addInitialStates,
  addOutputs,
  logicOf,
  requireImmediate,
  type Placed,
  type Word,
  type Written,
} from './foreign.ts';
import type { JsonValue } from './json-document.ts';

type Token = Word & { readonly isName: boolean };

/** The bounds are far past any name, and keep the matcher's stack from overflowing. */
const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"((?:[^"\\\n]|\\.){0,100000})"|[“„]([^“”"\n]*)[”“"]|([{},;]|[-−–]>|→|["“„])|((?:(?![-−–]>)[^\s{},;"“„→]){1,100000})/g;
const SECTIONS = ['states', 'transitions', 'arcs', 'initial', 'true', 'false'];

class Scanner {
  readonly #matches: Iterator<RegExpExecArray, undefined>;
  readonly #length: number;
  next?: Token;

  constructor(text: string) {
    this.#matches = text.matchAll(TOKEN);
    this.#length = text.trimEnd().length;
    this.take();
  }

  take(): Token {
    const taken = this.next!;
    this.next = undefined;
    for (let match; !this.next && (match = this.#matches.next().value);) {
      const [whole, escaped, curly, sign, bare] = match;
      const text = escaped?.replace(/\\(["\\])/g, '$1') ?? curly ?? bare ?? sign?.replace(/.>|→/, '->');
      if (text !== undefined)
        this.next = { text, isName: sign === undefined, from: match.index, to: match.index + whole.length };
    }
    return taken;
  }

  accept(sign: string): boolean {
    return this.next?.isName === false && this.next.text === sign && Boolean(this.take());
  }

  expect(sign: string): void {
    if (!this.accept(sign)) throw this.unexpected(`"${sign}"`);
  }

  name(wanted: string): Token {
    if (!this.next?.isName) throw this.unexpected(wanted);
    return this.take();
  }

  /** In braces, split by spaces or commas. */
  list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (this.expect('{'); !this.accept('}');) if (!this.accept(',') && !this.accept(';')) items.push(item());
    return items;
  }

  names(): Placed[] {
    return this.list(() => this.name('a name or "}"')).map((token) => ({ text: token.text, where: token }));
  }

  unexpected(wanted: string): Mistake {
    const end = { from: Math.max(0, this.#length - 1), to: this.#length };
    return new Mistake(
      this.next ?? end,
      'syntax',
      `Expected ${wanted}, but ${this.next ? `found "${this.next.text}"` : 'the file ends'}.`,
      'An arc reads: { a, b } -> t -> { c, d }',
    );
  }
}

export function readPeregrine(text: string, reporter: Reporter): Protocol | undefined {
  const scanner = new Scanner(text);
  const builder = new ProtocolBuilder(reporter);
  scanner.take();
  scanner.take();
  if (scanner.next?.isName) builder.name = scanner.take().text;
  const lists = new Map<string, Placed[]>();
  const arcs: { pre: Placed[]; label: Token; post: Placed[] }[] = [];
  scanner.list(() => {
    const section = scanner.name(`one of ${SECTIONS.join(', ')}`);
    const kind = section.text.toLowerCase();
    if (!SECTIONS.includes(kind))
      throw new Mistake(
        section,
        'syntax',
        `There is no section "${section.text}".`,
        `Did you mean "${reporter.nearest(kind, SECTIONS)}"?`,
      );
    if (kind !== 'arcs') lists.set(kind, (lists.get(kind) ?? []).concat(scanner.names()));
    else {
      scanner.list(() => {
        const pre = scanner.names();
        scanner.expect('->');
        const label = scanner.name('a transition');
        scanner.expect('->');
        arcs.push({ pre, label, post: scanner.names() });
      });
    }
  });
  if (scanner.next) throw scanner.unexpected('the end of the file');

  for (const { text: state, where } of lists.get('states') ?? []) builder.declare('state', state, where);
  const declared = new Set(lists.get('transitions')?.map((transition) => transition.text));
  for (const { pre, label, post } of arcs) {
    if (lists.has('transitions') && !declared.has(label.text)) {
      const nearest = reporter.nearest(label.text, declared);
      reporter.error(
        label,
        'undeclared',
        `${printName(label.text)} is not a declared transition.`,
        nearest && `Did you mean ${printName(nearest)}?`,
      );
    }
    if (pre.length !== 2 || post.length !== 2) {
      reporter.error(
        label,
        'format',
        `The transition ${printName(label.text)} takes ${pre.length} and gives ${post.length}.`,
        'In a protocol, two agents meet and two leave.',
      );
    } else
      builder.rule(
        { pre: pre.map((state) => state.text), post: post.map((state) => state.text), name: label.text },
        { whole: label, names: [...pre, ...post].map(({ where }) => where) },
      );
  }
  addInitialStates(builder, lists.get('initial') ?? []);
  addOutputs(builder, lists.get('true') ?? [], lists.get('false') ?? [], reporter);
  return builder.finish();
}

export function readPeregrineJson(root: JsonValue, reporter: Reporter): Protocol | undefined {
  const builder = new ProtocolBuilder(reporter);
  const names = (list: JsonValue[]): Placed[] => list.map((name) => ({ text: name.name(), where: name.where }));
  if (root.field('title').present) builder.name = root.field('title').name();
  declareAll(builder, 'state', root.field('states').items(), reporter);
  addInitialStates(builder, names(root.field('initialStates').items()));
  addOutputs(
    builder,
    names(root.field('trueStates').items()),
    names(root.field('falseStates').optionalItems()),
    reporter,
  );
  builder.setModel('PP', root.where);
  readTransitions(builder, root.field('transitions').items(), reporter);
  for (const key of ['predicate', 'precondition'].filter((name) => root.field(name).present)) {
    reporter.warn(
      root.field(key).where,
      'format',
      `The ${key} is in another tool's syntax, and is not read.`,
      'Give it again, over the names of the initial states.',
    );
  }
  return builder.finish();
}

export function writePeregrine(protocol: Protocol): Written {
  requireImmediate(protocol, "Peregrine's format");
  const quoted = (name: string): string => `"${name.replace(/["\\]/g, '\\$&')}"`;
  const word = (name: string): string =>
    /^[A-Za-z][A-Za-z0-9_]*$/.test(name) && ![...SECTIONS, 'population', 'protocol'].includes(name)
      ? name
      : quoted(name);
  const list = (names: readonly string[], between = ' '): string => `{ ${names.map(word).join(between)} }`;
  const rules = completedRules(protocol);
  const accepting = new Set(protocol.trueStates);
  const named = unique(rules.map(({ name }) => name ?? '')).filter(Boolean).length === rules.length;
  const labels = rules.map(({ name }, index) => (named ? name! : `t${index + 1}`));
  const lines = [
    `population protocol ${quoted(protocol.name)} {`,
    `  states ${list(protocol.states)}`,
    `  transitions ${list(labels)}`,
    '  arcs {',
    ...rules.map(({ pre, post }, index) => `    ${list(pre, ', ')} -> ${word(labels[index])} -> ${list(post, ', ')}`),
    '  }',
    `  initial ${list(unique(protocol.inputs.map(({ state }) => state)))}`,
    `  true ${list(protocol.trueStates)}`,
    `  false ${list(protocol.states.filter((state) => !accepting.has(state)))}`,
    '}',
  ];
  const dropped = [
    ...logicOf(protocol),
    ...(protocol.inputs.some(({ symbol, state }) => symbol !== state)
      ? ['the input symbols (their states are marked initial)']
      : []),
    ...(protocol.model === 'PP' ? [] : [`the model ${protocol.model}, and with it the order within a pair`]),
    ...(!named && rules.some(({ name }) => name) ? ['the labels of the rules'] : []),
  ];
  return { text: `${lines.join('\n')}\n`, dropped };
}
