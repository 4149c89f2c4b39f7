/** Recursive descent over one line's tokens: names, `for` clauses and expressions. */
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { COMPARISONS } from '../protocol/predicate.ts';
import { Mistake } from './reporter.ts';
import type { Expression, Level, Loop, NameNode } from './syntax.ts';
import { tokenize, type Token } from './tokens.ts';

const OPERATORS: Record<Level, readonly string[]> = {
  or: ['||', 'or'],
  and: ['&&', 'and'],
  compare: COMPARISONS,
  sum: ['+', '-'],
  product: ['*', '/', '%'],
};
const NO_INDICES: readonly Expression[] = [];

export class LineParser {
  readonly #tokens: readonly Token[];
  readonly #start: number;
  /** In a counting-set expression, `pre*(` and `post*(` open a call. */
  readonly #closures: boolean;
  #position = 0;
  #depth = 0;

  constructor(tokens: readonly Token[], start: number, closures = false) {
    this.#tokens = tokens;
    this.#start = start;
    this.#closures = closures;
  }

  peek(ahead = 0): Token | undefined {
    return this.#tokens[this.#position + ahead];
  }

  /** The sign or the lower-cased word at that place. */
  spelling(ahead = 0): string | undefined {
    const token = this.peek(ahead);
    return token?.kind === 'sign' ? token.text : token?.kind === 'word' ? token.text.toLowerCase() : undefined;
  }

  /** Where the last token read ends. */
  get end(): number {
    return this.#tokens[this.#position - 1]?.to ?? this.#start;
  }

  take(): Token {
    return this.#tokens[this.#position++];
  }

  accept(spelling: string): boolean {
    return this.spelling() === spelling && Boolean(this.take());
  }

  expect(spelling: string, hint?: string): void {
    if (!this.accept(spelling)) throw this.unexpected(`"${spelling === '==' ? '=' : spelling}"`, hint);
  }

  finish(hint?: string): void {
    if (this.peek()) throw this.unexpected('the end of the line', hint);
  }

  unexpected(wanted: string, hint?: string): Mistake {
    const token = this.peek();
    if (!token) {
      const last = this.#tokens.at(-1) ?? { from: this.end, to: this.end };
      return new Mistake(last, 'syntax', `The line ends where ${wanted} should follow.`, hint);
    }
    if (token.kind === 'unclosed')
      return new Mistake(token, 'syntax', 'This quote is never closed.', 'End the name with ".');
    if (token.kind !== 'stray')
      return new Mistake(token, 'syntax', `Expected ${wanted}, but found "${token.text}".`, hint);
    const code = `U+${token.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = /\p{C}/u.test(token.text) ? code : `"${token.text}" (${code})`;
    const fix =
      token.text === ';'
        ? 'Write one statement a line, without semicolons.'
        : 'Put a name that holds it in double quotes.';
    return new Mistake(token, 'syntax', `The character ${shown} has no meaning here.`, fix);
  }

  name(wanted: string, hint?: string): NameNode {
    const token = this.peek();
    if (token?.kind !== 'word' && token?.kind !== 'quoted') throw this.unexpected(wanted, hint);
    this.take();
    let indices = NO_INDICES;
    while (this.accept('[')) {
      indices = indices.concat(this.#list());
      this.expect(']', 'Close the indices with "]".');
    }
    return { base: token.text, indices, from: token.from, baseTo: token.to, to: this.end };
  }

  loop(): Loop | undefined {
    if (this.spelling() !== 'for') return undefined;
    const { from } = this.take();
    const form = 'A for clause reads: for i in 0..3, j in i..3 if i != j';
    const ranges: Loop['ranges'][number][] = [];
    do {
      const variable = this.name('a variable', form);
      if (variable.indices.length > 0) throw new Mistake(variable, 'syntax', 'A variable has no indices.', form);
      if (ranges.length >= LIMITS.nesting) throw this.#tooDeep(variable);
      this.expect('in', form);
      const first = this.expression();
      this.expect('..', form);
      ranges.push({ variable, first, last: this.expression() });
    } while (this.accept(','));
    const condition = this.accept('if') ? this.expression() : undefined;
    return { ranges, condition, from, to: this.end };
  }

  expression(): Expression {
    return this.#nested(() => {
      const test = this.#chain('or', () => this.#chain('and', () => this.#negation()));
      if (!this.accept('?')) return test;
      const yes = this.expression();
      this.expect(':', 'A choice reads: CONDITION ? A : B');
      return { kind: 'choice', test, yes, no: this.expression(), from: test.from, to: this.end };
    });
  }

  #tooDeep(where: Span): Mistake {
    return new Mistake(where, 'limit', `This is nested more than ${LIMITS.nesting} levels deep.`, 'Flatten it.');
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > LIMITS.nesting) throw this.#tooDeep(this.peek() ?? { from: this.end, to: this.end });
    const parsed = parse();
    this.#depth--;
    return parsed;
  }

  #list(): Expression[] {
    const list = [this.expression()];
    while (this.accept(',')) list.push(this.expression());
    return list;
  }

  #chain(level: Level, operand: () => Expression): Expression {
    const operands = [operand()];
    const operators: string[] = [];
    while (OPERATORS[level].includes(this.spelling() ?? '')) {
      operators.push(this.take().text);
      operands.push(operand());
    }
    if (operands.length === 1) return operands[0];
    return { kind: 'chain', level, operands, operators, from: operands[0].from, to: this.end };
  }

  #negation(): Expression {
    if (this.spelling() === '!' || this.spelling() === 'not') {
      const { from } = this.take();
      return { kind: 'not', operand: this.#nested(() => this.#negation()), from, to: this.end };
    }
    return this.#chain('compare', () => this.#chain('sum', () => this.#chain('product', () => this.#signed())));
  }

  #signed(): Expression {
    if (this.spelling() === '-' || this.spelling() === '+') {
      const { from, text } = this.take();
      const operand = this.#nested(() => this.#signed());
      return text === '+' ? operand : { kind: 'negate', operand, from, to: this.end };
    }
    const base = this.#primary();
    if (!this.accept('^')) return base;
    return { kind: 'power', base, exponent: this.#nested(() => this.#signed()), from: base.from, to: this.end };
  }

  #primary(): Expression {
    const word = this.peek()?.kind === 'word' ? this.spelling()! : '';
    if (this.spelling() === '(') {
      const { from } = this.take();
      const inner = this.expression();
      this.expect(')', 'Close the parenthesis.');
      return { ...inner, from, to: this.end };
    }
    if (this.spelling() === '!') return this.#negation();
    if (/^\d+$/.test(word)) {
      const { from, to } = this.take();
      if (word.length > LIMITS.integerBits / 4)
        throw new Mistake({ from, to }, 'limit', 'This number has too many digits.');
      return { kind: 'number', value: BigInt(word), from, to };
    }
    if (word === 'true' || word === 'false') {
      const { from, to } = this.take();
      return { kind: 'boolean', value: word === 'true', from, to };
    }
    const starred = this.#closures && /^(pre|post)$/.test(word) && this.spelling(1) === '*' && this.spelling(2) === '(';
    if (starred || (word && this.spelling(1) === '(')) {
      const { from } = this.take();
      if (starred) this.take();
      this.take();
      const operands = this.#list();
      const loop = this.loop();
      this.expect(')', 'Close the parenthesis.');
      return { kind: 'call', callee: starred ? `${word}*` : word, operands, loop, from, to: this.end };
    }
    const name = this.name('a number, a name or "("');
    return { kind: 'name', name, from: name.from, to: name.to };
  }
}

/** A text that is one expression, such as the value of `--predicate`. Line breaks count as spaces. */
export function parseExpression(text: string, closures = false): Expression {
  const parser = new LineParser(
    tokenize(text).filter(({ kind }) => kind !== 'comment'),
    0,
    closures,
  );
  const expression = parser.expression();
  parser.finish('Join conditions with && or ||, and write products with *.');
  return expression;
}
