/**
 * The small changes of a text that might undo a slip. They are made on the syntax alone, and most give a text that is
 * invalid or no better, which the caller finds out. What is asked of the protocol is never changed: no predicate, check
 * or assumption, no definition that one of them uses, and no parameter that is a plain number.
 */
import { closure, unique } from '../../../src-shared/basics/collections.ts';
import type { Span } from '../../../src-shared/basics/diagnostic.ts';
import { namesUsedBy } from '../../../src-shared/language/syntax/dependencies.ts';
import { statementTokens } from '../../../src-shared/language/syntax/parser.ts';
import {
  childrenOf,
  descendants,
  expressionsOf,
  isNaming,
  roleAt,
  variablesOf,
  type Expression,
  type NameNode,
  type Statement,
} from '../../../src-shared/language/syntax/syntax.ts';
import type { Token } from '../../../src-shared/language/syntax/tokens.ts';

/** How common a kind of slip is. The common ones are all tried before any that is rarer. */
export const COMMON = 0;
export const OCCASIONAL = 1;
export const RARE = 2;

export interface Rewrite extends Span {
  readonly insert: string;
  readonly rarity: number;
}

/** Each sign or word may have been written for another of its group. */
const CONFUSED: readonly (readonly [rarity: number, group: string])[] = [
  [COMMON, '-> <->'],
  [COMMON, '< <= > >= == !='],
  [COMMON, '+ -'],
  [COMMON, '&& ||'],
  [COMMON, 'and or'],
  [COMMON, 'min max'],
  [COMMON, 'all any'],
  [COMMON, 'true false'],
  [COMMON, 'bitand bitor bitxor'],
  [OCCASIONAL, '+ - * / % ^'],
];
const BEHAVIOUR: readonly Statement['kind'][] = ['rule', 'true', 'output', 'input', 'states', 'messages'];
const DEFINING: readonly Statement['kind'][] = ['def', 'param'];
const SMALL_NUMBERS = ['0', '1', '2'];

const within = (inner: Span, outer: Span): boolean => outer.from <= inner.from && inner.to <= outer.to;
const isChain = (expression: Expression | undefined, ...levels: string[]): boolean =>
  expression?.kind === 'chain' && levels.includes(expression.level);

/** A parameter that the user sets, and that does not follow from others. */
export function isFree(statement: Statement): statement is Extract<Statement, { kind: 'param' }> {
  return statement.kind === 'param' && namesUsedBy([statement.value]).size === 0;
}

/** Those that say what the agents do, and the definitions that nothing else depends on. Rules come first. */
function changeable(statements: readonly Statement[]): Statement[] {
  const definitions = statements.filter((statement) => statement.kind === 'def' || statement.kind === 'param');
  const questions = statements.filter(({ kind }) => ![...BEHAVIOUR, ...DEFINING, 'hint'].includes(kind));
  const asked = closure(namesUsedBy(questions.flatMap(expressionsOf)), (used) =>
    namesUsedBy(definitions.filter(({ name }) => name.base === used).map(({ value }) => value)),
  );
  const [rules, ...others] = BEHAVIOUR.map((kind) => statements.filter((statement) => statement.kind === kind));
  return [...rules, ...definitions.filter((each) => !asked.has(each.name.base) && !isFree(each)), ...others.flat()];
}

/** The names of a text that could be taken for each other, as they are written. */
interface Lexicon {
  readonly parameters: readonly string[];
  readonly groups: readonly (readonly string[])[];
  /** The states and messages that some statement names without a variable. */
  readonly places: readonly string[];
}

function lexiconOf(source: string, statements: readonly Statement[]): Lexicon {
  const baseOf = ({ from, baseTo }: NameNode): string => source.slice(from, baseTo);
  const declared = (kind: Statement['kind']): NameNode[] =>
    statements.flatMap((each) =>
      each.kind !== kind ? [] : isNaming(each) ? each.names : 'name' in each ? each.name : [],
    );
  const families = [...declared('states'), ...declared('messages')];
  const fields = families.flatMap((name) => name.fields ?? []);
  const wordsIn = ({ expression }: (typeof fields)[number]): string[] =>
    expression.kind === 'set'
      ? expression.operands.flatMap((each) => (each.kind === 'name' ? baseOf(each.name) : []))
      : [];
  const places = statements.flatMap((statement) => {
    if (!isNaming(statement) || variablesOf(statement).length > 0) return [];
    return statement.names
      .filter((_, at) => roleAt(statement, at) !== 'symbol')
      .map(({ from, to }) => source.slice(from, to));
  });
  return {
    parameters: declared('param').map(baseOf),
    groups: [
      ...(['states', 'messages', 'def'] as const).map((kind) => unique(declared(kind).map(baseOf))),
      unique(fields.map(({ variable }) => baseOf(variable))),
      ...fields.map(wordsIn),
    ],
    places: unique(places),
  };
}

class StatementRewriter {
  readonly rewrites: Rewrite[] = [];
  readonly #source: string;
  readonly #statement: Statement;
  readonly #tokens: readonly Token[];
  readonly #lexicon: Lexicon;
  readonly #variables: readonly string[];
  /** The variables and parameters that may stand in an expression. */
  readonly #quantities: readonly string[];
  readonly #expressions: readonly Expression[];

  constructor(source: string, statement: Statement, tokens: readonly Token[], lexicon: Lexicon) {
    this.#source = source;
    this.#statement = statement;
    this.#tokens = tokens;
    this.#lexicon = lexicon;
    this.#variables = unique(variablesOf(statement).map((variable) => this.#textOf(variable)));
    this.#quantities = [...this.#variables, ...lexicon.parameters];
    this.#expressions = descendants(expressionsOf(statement));
    this.#signs();
    this.#names();
    const visit = (expression: Expression, parent?: Expression): void => {
      this.#shorten(expression, parent);
      this.#extend(expression, parent);
      for (const child of childrenOf(expression)) visit(child, expression);
    };
    for (const expression of expressionsOf(statement)) visit(expression);
    this.#clauses();
    this.#places();
  }

  #textOf({ from, to }: Span): string {
    return this.#source.slice(from, to);
  }

  #offer({ from, to }: Span, rarity: number, ...inserts: readonly string[]): void {
    for (const insert of inserts) this.rewrites.push({ from, to, insert, rarity });
  }

  /** With the parentheses that the span opens or closes only half of. */
  #balanced(span: Span): Span {
    let first = this.#tokens.findIndex(({ from }) => from >= span.from);
    let last = this.#tokens.findLastIndex(({ to }) => to <= span.to);
    let depth = 0;
    let unopened = 0;
    for (const { kind, text } of this.#tokens.slice(first, last + 1)) {
      if (kind === 'sign') depth += text === '(' ? 1 : text === ')' ? -1 : 0;
      unopened = Math.max(unopened, -depth);
    }
    first -= unopened;
    last += depth + unopened;
    return { from: this.#tokens[first]?.from ?? span.from, to: this.#tokens[last]?.to ?? span.to };
  }

  #isEnclosed({ from, to }: Span): boolean {
    return (
      /\(\s*$/.test(this.#source.slice(this.#statement.from, from)) &&
      /^\s*\)/.test(this.#source.slice(to, this.#statement.to))
    );
  }

  #signs(): void {
    const comparisons = this.#expressions.filter((expression) => isChain(expression, 'compare'));
    for (const token of this.#tokens.slice(1)) {
      const defines = token.typed === '=' && !comparisons.some((comparison) => within(token, comparison));
      if (token.kind === 'quoted' || defines) continue;
      for (const [rarity, words] of CONFUSED) {
        const group = words.split(' ');
        if (group.includes(token.text)) this.#offer(token, rarity, ...group);
      }
    }
  }

  #names(): void {
    const statement = this.#statement;
    const introduced = [
      ...variablesOf(statement),
      ...('name' in statement ? [statement.name] : []),
      ...('label' in statement && statement.label ? [statement.label] : []),
    ];
    this.#tokens.forEach((token, at) => {
      const text = this.#textOf(token);
      if (token.kind === 'sign' || introduced.some(({ from }) => from === token.from)) return;
      if (/^\d+$/.test(text)) {
        // A term of 0 is better dropped, which `#shorten` offers.
        const least = /^[-+]$/.test(this.#tokens[at - 1]?.text) && this.#tokens[at - 2]?.kind === 'word' ? 1n : 0n;
        const near = [BigInt(text) - 1n, BigInt(text) + 1n].filter((number) => number >= least);
        this.#offer(token, COMMON, ...near.map(String));
        this.#offer(token, OCCASIONAL, ...SMALL_NUMBERS.slice(Number(least)), ...this.#quantities);
      } else if (this.#quantities.includes(text) && this.#tokens[at - 1]?.text !== '.') {
        this.#offer(token, COMMON, ...this.#quantities);
        this.#offer(token, OCCASIONAL, ...SMALL_NUMBERS);
      }
      for (const group of this.#lexicon.groups) if (group.includes(text)) this.#offer(token, COMMON, ...group);
    });
  }

  /** Without one of its terms, or only one of its parts. */
  #shorten(expression: Expression, parent?: Expression): void {
    const whole = this.#balanced(expression);
    if (expression.kind === 'chain' && expression.level !== 'compare') {
      const { operands } = expression;
      const signs = this.#tokens.filter(
        (token) =>
          within(token, whole) &&
          !/^[()]$/.test(token.text) &&
          !operands.some((operand) => within(token, this.#balanced(operand))),
      );
      const endOf = (at: number): number => this.#tokens.findLast(({ to }) => to <= (signs[at]?.from ?? whole.to))!.to;
      operands.forEach((operand, at) => {
        const rarity = operand.kind === 'number' ? COMMON : OCCASIONAL;
        const second = this.#tokens.find(({ from }) => from >= signs[0]?.to);
        if (at > 0) this.#offer({ from: endOf(at - 1), to: endOf(at) }, rarity, '');
        else if (second) this.#offer({ from: whole.from, to: second.from }, rarity, '');
      });
    }
    if (expression.kind === 'negate' || expression.kind === 'not') {
      const rest = this.#tokens.find(({ from }) => from > whole.from);
      if (rest) this.#offer({ from: whole.from, to: rest.from }, COMMON, '');
    }
    if (!['chain', 'choice', 'call', 'power', 'update'].includes(expression.kind) || isChain(expression, 'compare'))
      return;
    const parts = descendants(childrenOf(expression)).filter((part) => !parent || part.kind !== 'chain');
    this.#offer(whole, OCCASIONAL, ...parts.map((part) => this.#textOf(this.#balanced(part))));
  }

  /** With one more term, or negated. */
  #extend(expression: Expression, parent?: Expression): void {
    const { kind } = expression;
    const whole = this.#balanced(expression);
    const text = this.#textOf(whole);
    const tight = isChain(parent, 'product') || parent?.kind === 'power' || parent?.kind === 'negate';
    const enclosed = (made: string): string => (tight && !this.#isEnclosed(whole) ? `(${made})` : made);
    const isQuantity = kind === 'name' && this.#quantities.includes(text);
    if (kind === 'call' || kind === 'field' || isQuantity) this.#offer(whole, RARE, `!${text}`);
    const numeric =
      isQuantity || ['field', 'call', 'power', 'number'].includes(kind) || isChain(expression, 'sum', 'product');
    if (!numeric || parent?.kind === 'field' || (parent?.kind === 'update' && parent.operand === expression)) return;
    if (kind !== 'chain') this.#offer(whole, OCCASIONAL, `-${text}`);
    if (isChain(parent, 'sum')) return;
    // The spacing follows that of the neighbours.
    const gap = /\w [-+] \w/.test(this.#textOf(this.#statement)) ? ' ' : '';
    const joined = (terms: readonly string[]): string[] =>
      terms.flatMap((term) => ['+', '-'].map((sign) => enclosed([text, sign, term].join(gap))));
    if (kind !== 'number' && !/[-+]\s*\d+$/.test(text)) this.#offer(whole, COMMON, ...joined(['1']));
    if (kind === 'number')
      return this.#offer(whole, RARE, ...this.#quantities.map((name) => enclosed(`${name}${gap}-${gap}1`)));
    this.#offer(whole, RARE, ...joined(this.#quantities));
    const operand = isChain(expression, 'sum') ? `(${text})` : text;
    this.#offer(whole, RARE, ...this.#lexicon.parameters.map((name) => enclosed(`${operand} % ${name}`)));
  }

  /** A condition less, or one more. */
  #clauses(): void {
    const loop = 'loop' in this.#statement ? this.#statement.loop : undefined;
    if (!loop) return;
    for (const { kind, expression } of loop.clauses) {
      const at = this.#tokens.findLastIndex(({ text, to }) => /^if$/i.test(text) && to <= expression.from);
      const next = this.#tokens.findIndex(({ text, from }) => from >= expression.to && text !== ')');
      const { to } = this.#tokens.at(next < 0 ? -1 : next - 1)!;
      if (kind === 'if' && at > 0) this.#offer({ from: this.#tokens[at - 1].to, to }, OCCASIONAL, '');
    }
    const own = loop.clauses.flatMap(({ variable }) => (variable ? this.#textOf(variable) : []));
    const conditions = own.flatMap((variable, at) => [
      ...[...own.slice(at + 1), ...this.#lexicon.parameters].map((other) => `${variable} != ${other}`),
      ...own.slice(at + 1).flatMap((other) => [`${variable} < ${other}`, `${variable} <= ${other}`]),
    ]);
    const { to } = this.#tokens.at(-1)!;
    this.#offer({ from: to, to }, RARE, ...conditions.map((condition) => ` if ${condition}`));
  }

  /** Another state in a place, two of them exchanged, or no such rule at all. */
  #places(): void {
    const statement = this.#statement;
    if (!isNaming(statement) || statement.kind === 'states' || statement.kind === 'messages') return;
    const names = unique(statement.names.filter((_, at) => roleAt(statement, at) !== 'symbol'));
    const texts = names.map((name) => this.#textOf(name));
    names.forEach((name, at) => {
      this.#offer(name, OCCASIONAL, ...texts);
      this.#offer(name, RARE, ...this.#lexicon.places);
      const next = names.at(at + 1);
      const between = next && this.#textOf({ from: name.to, to: next.from });
      if (next) this.#offer({ from: name.from, to: next.to }, RARE, texts[at + 1] + between! + texts[at]);
    });
    if (statement.kind !== 'rule') return;
    const lineStart = Math.max(...['\n', '\r'].map((end) => this.#source.lastIndexOf(end, statement.from))) + 1;
    const rest = /^[^\S\r\n]*(\r\n?|\n|$)/.exec(this.#source.slice(statement.to));
    // A comment after the rule stays.
    this.#offer({ from: rest ? lineStart : statement.from, to: statement.to + (rest?.[0].length ?? 0) }, COMMON, '');
  }
}

export function rewritten(source: string, { from, to, insert }: Rewrite): string {
  return source.slice(0, from) + insert + source.slice(to);
}

/** Each gives another text. The commonest come first. */
export function rewritesOf(source: string, statements: readonly Statement[]): Rewrite[] {
  const lexicon = lexiconOf(source, statements);
  const tokens = [...statementTokens(source)].flat();
  const all = changeable(statements).flatMap((statement) => {
    const own = tokens.filter((token) => within(token, statement));
    return new StatementRewriter(source, statement, own, lexicon).rewrites;
  });
  const seen = new Set([source]);
  return all
    .sort((a, b) => a.rarity - b.rarity)
    .filter((rewrite) => {
      const text = rewritten(source, rewrite);
      return !seen.has(text) && seen.add(text);
    });
}
