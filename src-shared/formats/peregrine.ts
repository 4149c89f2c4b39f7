/** Reads Peregrine's text format. */
import type { Span } from '../basics/diagnostic.ts';
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Mistake, type Reporter } from '../language/syntax/reporter.ts';
import { printName } from '../protocol/notation.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { addInitialStates, addOutputs, type Placed, type Word } from './foreign.ts';
import { requireConserving } from './net-rules.ts';
import { addPeregrineFormula } from './peregrine-formula.ts';

type Token = Word & { readonly isName: boolean };

/** The bounds are far past any name, and keep the matcher's stack from overflowing. */
const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"((?:[^"\\\n]|\\.){0,100000})"|[“„]([^“”"\n]*)[”“"]|([{},;]|[-−–]>|→|["“„])|((?:(?![-−–]>)[^\s{},;"“„→]){1,100000})/g;
export const SECTIONS = ['states', 'transitions', 'arcs', 'initial', 'true', 'false', 'predicate', 'precondition'];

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

  /** One name may stand without braces. */
  side(): Placed[] {
    if (!this.next?.isName) return this.names();
    const token = this.take();
    return [{ text: token.text, where: token }];
  }

  /** Where the text lies that stands in the next braces. */
  block(): Span {
    const from = this.next?.to ?? 0;
    this.expect('{');
    for (let depth = 1; ;) {
      if (!this.next) throw this.unexpected('"}"');
      const { text, isName, from: to } = this.take();
      if (!isName) depth += Number(text === '{') - Number(text === '}');
      if (depth === 0) return { from, to };
    }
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
  const formulas = new Map<'predicate' | 'precondition', Span>();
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
    if (kind === 'predicate' || kind === 'precondition') {
      if (formulas.has(kind))
        reporter.error(section, 'duplicate', `The ${kind} is given twice.`, 'Keep one of the two.');
      formulas.set(kind, scanner.block());
    } else if (kind !== 'arcs') lists.set(kind, (lists.get(kind) ?? []).concat(scanner.names()));
    else {
      scanner.list(() => {
        const pre = scanner.side();
        scanner.expect('->');
        const label = scanner.name('a transition');
        scanner.expect('->');
        arcs.push({ pre, label, post: scanner.side() });
      });
    }
  });
  if (scanner.next) throw scanner.unexpected('the end of the file');

  for (const { text: state, where } of lists.get('states') ?? []) builder.declare('state', state, where);
  const declared = new Set(lists.get('transitions')?.map((transition) => transition.text));
  const used = new Set<string>();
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
    if (used.has(label.text)) {
      const message = `The transition ${printName(label.text)} has several lines of arcs, and each is read as a rule.`;
      reporter.warn(label, 'format', message, 'If they are one rule, write them as one line.');
    }
    used.add(label.text);
    reporter.attempt(() => {
      requireConserving(`The transition ${printName(label.text)}`, 'agent', [pre.length, post.length], label);
      builder.rule(
        { pre: pre.map((state) => state.text), post: post.map((state) => state.text), name: label.text },
        { whole: label, names: [...pre, ...post].map(({ where }) => where) },
      );
    });
  }
  addInitialStates(builder, lists.get('initial') ?? []);
  addOutputs(builder, lists.get('true') ?? [], lists.get('false') ?? [], reporter);
  for (const [key, span] of formulas) {
    const formula = text.slice(span.from, span.to).replace(/\/\/.*|\/\*[^]*?\*\//g, ' ');
    addPeregrineFormula(builder, key, formula, span, reporter);
  }
  return builder.finish();
}
