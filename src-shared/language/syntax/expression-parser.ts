/** Recursive descent over one statement's tokens: names, `for` clauses and expressions. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { COMPARISONS } from '../../protocol/predicate.ts';
import { habitAt } from './habits.ts';
import { Mistake } from './reporter.ts';
import type { Binding, Clause, Expression, Level, Loop, NameNode } from './syntax.ts';
import { isName, tokenize, type Token } from './tokens.ts';

const OPERATORS: Record<Level, readonly string[]> = {
  or: ['||', 'or'],
  and: ['&&', 'and'],
  compare: COMPARISONS,
  sum: ['+', '-'],
  product: ['*', '/', '%'],
};
const NO_INDICES: readonly Expression[] = [];
const FOR_FORM = 'A for clause reads: for i in 0..3, v in {yes, no}, u in states if i != 2';
const FIELDS_FORM = 'A declaration with fields names each of them: states q[vote in {yes, no}, hour in 0..2]';
const QUOTING = 'Put a name that holds it in double quotes.';

export class LineParser {
  readonly #tokens: readonly Token[];
  readonly #start: number;
  /** In a counting-set expression, `pre*(` and `post*(` open a call. */
  readonly #closures: boolean;
  #position = 0;
  #depth = 0;
  /** Whether `1e-3` is a number, and not the name `1e` less 3. */
  #exponents = false;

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

  /** Whether the sign or the word is still to come. */
  holds(spelling: string): boolean {
    for (let ahead = 0; this.peek(ahead); ahead++) if (this.spelling(ahead) === spelling) return true;
    return false;
  }

  holdsArrow(): boolean {
    return this.holds('->') || this.holds('<->');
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

  /** What `parse` gives. If that is nothing, or a mistake, no token is taken. */
  tentatively<T>(parse: () => T | undefined): T | undefined {
    const position = this.#position;
    const depth = this.#depth;
    try {
      const parsed = parse();
      if (parsed !== undefined) return parsed;
    } catch (thrown) {
      if (!(thrown instanceof Mistake)) throw thrown;
    }
    this.#position = position;
    this.#depth = depth;
    return undefined;
  }

  unexpected(wanted: string, hint?: string): Mistake {
    const token = this.peek();
    const habit = habitAt(this.#tokens, this.#position);
    if (!token) {
      const last = this.#tokens.at(-1) ?? { from: this.end, to: this.end };
      return new Mistake(last, 'syntax', `The line ends where ${wanted} should follow.`, habit ?? hint);
    }
    if (token.kind === 'unclosed')
      return new Mistake(token, 'syntax', 'This quote is never closed.', 'End the name with ".');
    if (token.kind !== 'stray') {
      const inName = /^[.@{}]$/.test(this.spelling() ?? '') && token.from === this.end && isName(this.peek(-1));
      const message = `Expected ${wanted}, but found "${token.typed ?? token.text}".`;
      return new Mistake(token, 'syntax', message, habit ?? (inName && hint !== FOR_FORM ? QUOTING : hint));
    }
    const code = `U+${token.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = /\p{C}/u.test(token.text) ? code : `"${token.text}" (${code})`;
    const fix = token.text === ';' ? 'Write one statement a line, without semicolons.' : QUOTING;
    return new Mistake(token, 'syntax', `The character ${shown} has no meaning here.`, fix);
  }

  /** With `declaring`, the indices may be fields. */
  name(wanted: string, hint?: string, declaring = false): NameNode {
    if (!isName(this.peek())) throw this.unexpected(wanted, hint);
    const { kind, text: base, from, to: baseTo } = this.take();
    const quoted = kind === 'quoted';
    let indices = NO_INDICES;
    if (this.spelling() === '[' && isName(this.peek(1)) && this.spelling(2) === 'in' && declaring) {
      this.take();
      const fields = this.#list(() => this.#binding(this.plainName('field', FIELDS_FORM), FIELDS_FORM));
      if (fields.length > LIMITS.nesting) throw this.#tooDeep(fields[LIMITS.nesting].variable);
      this.expect(']', this.spelling() === 'if' ? 'The condition goes after the "]".' : 'Close the fields with "]".');
      indices = fields.map(({ variable }) => ({ kind: 'name', name: variable, from: variable.from, to: variable.to }));
      return { base, indices, quoted, fields, from, baseTo, to: this.end };
    }
    while (this.accept('[')) {
      indices = indices.concat(this.#list(() => this.expression()));
      const field = indices.find(({ kind }) => kind === 'member');
      if (field && declaring)
        throw new Mistake(field, 'syntax', 'Either every index is a field, or none.', FIELDS_FORM);
      if (field) throw new Mistake(field, 'syntax', 'Only states and messages lines declare fields.', FOR_FORM);
      const meantFields = declaring && (this.spelling() === ':' || this.spelling() === '..');
      this.expect(']', meantFields ? FIELDS_FORM : 'Close the indices with "]".');
    }
    return { base, indices, quoted, from, baseTo, to: this.end };
  }

  /** The name of a variable, a field, a parameter or a function, as `noun` says. */
  plainName(noun: string, hint: string, wanted = `a ${noun}`): NameNode {
    const name = this.name(wanted, hint);
    if (name.indices.length > 0) throw new Mistake(name, 'syntax', `A ${noun} has no indices.`, hint);
    return name;
  }

  /** A state or a message: a name, or what is computed from one. */
  place(wanted: string, hint?: string, declaring = false): NameNode {
    const name = this.name(wanted, hint, declaring);
    const calls = this.spelling() === '(' && name.indices.length === 0 && !name.quoted;
    if (name.fields || (!calls && this.spelling() !== '.' && this.spelling() !== '{')) return name;
    const computed = this.#suffixed(calls ? this.#call(name) : { kind: 'name', name, from: name.from, to: name.to });
    return { ...name, computed, to: this.end };
  }

  /** Any number of `for` and `if` clauses. */
  loop(): Loop | undefined {
    const clauses: Clause[] = [];
    const from = this.peek()?.from ?? this.end;
    let variables = 0;
    const clause = (): Clause => {
      const variable = this.plainName('variable', FOR_FORM);
      if (variables++ >= LIMITS.nesting) throw this.#tooDeep(variable);
      return this.accept('==')
        ? { kind: 'value', variable, expression: this.expression() }
        : this.#binding(variable, FOR_FORM);
    };
    while (this.spelling() === 'for' || this.spelling() === 'if') {
      if (clauses.length > 2 * LIMITS.nesting) throw this.#tooDeep(this.peek()!);
      if (this.accept('for')) clauses.push(...this.#list(clause));
      else if (this.accept('if')) clauses.push({ kind: 'if', expression: this.expression() });
    }
    return clauses.length > 0 ? { clauses, from, to: this.end } : undefined;
  }

  probability(): Expression | undefined {
    return this.accept('@') ? this.withExponents(() => this.expression()) : undefined;
  }

  withExponents<T>(parse: () => T): T {
    this.#exponents = true;
    const parsed = parse();
    this.#exponents = false;
    return parsed;
  }

  #binding(variable: NameNode, form: string): Binding {
    this.expect('in', form);
    return { kind: 'in', variable, expression: this.#domain(() => this.expression(), form) };
  }

  /** A range, a set or the name of a family. */
  #domain(bound: () => Expression, form = FOR_FORM): Expression {
    const rangeOrValue = (parse: () => Expression): Expression => {
      const first = parse();
      return this.accept('..') ? { kind: 'range', first, last: parse(), from: first.from, to: this.end } : first;
    };
    if (this.spelling() !== '{') {
      const domain = rangeOrValue(bound);
      if (domain.kind === 'range' || (domain.kind === 'name' && domain.name.indices.length === 0)) return domain;
      throw this.unexpected('".."', form);
    }
    const { from } = this.take();
    const operands = this.#list(() => rangeOrValue(() => this.expression()));
    const loop = this.spelling() === '}' ? undefined : this.#nested(() => this.loop());
    this.expect('}', 'A set reads: {yes, no}');
    return { kind: 'set', operands, loop, from, to: this.end };
  }

  expression(): Expression {
    return this.#nested(() => {
      const test = this.#implication();
      if (!this.accept('?')) return test;
      const yes = this.expression();
      this.expect(':', 'A choice reads: CONDITION ? A : B');
      return { kind: 'choice', test, yes, no: this.expression(), from: test.from, to: this.end };
    });
  }

  /** `a => b => c` is the chain `!a || !b || c`, whose operators still say `=>`. */
  #implication(): Expression {
    const disjunction = (): Expression => this.#chain('or', () => this.#chain('and', () => this.#negation()));
    const sides = [disjunction()];
    while (this.accept('=>')) sides.push(disjunction());
    if (sides.length === 1) return sides[0];
    const premises = sides
      .slice(0, -1)
      .map((operand): Expression => ({ kind: 'not', operand, from: operand.from, to: operand.to }));
    const operands = [...premises, sides.at(-1)!];
    const operators = premises.map(() => '=>');
    return { kind: 'chain', level: 'or', operands, operators, from: sides[0].from, to: this.end };
  }

  #tooDeep(where: Span): Mistake {
    return new Mistake(where, 'limit', `This is nested more than ${LIMITS.nesting} levels deep.`, 'Flatten it.');
  }

  #nested<T>(parse: () => T): T {
    if (++this.#depth > LIMITS.nesting) throw this.#tooDeep(this.peek() ?? { from: this.end, to: this.end });
    const parsed = parse();
    this.#depth--;
    return parsed;
  }

  #list<T>(item: () => T): T[] {
    const list = [item()];
    while (this.accept(',')) list.push(item());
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
    const operand = this.#chain('compare', () => this.#sum());
    const negated = this.spelling(1) === 'in' && this.accept('not');
    if (!this.accept('in')) return operand;
    const domain = this.#nested(() => this.#domain(() => this.#sum()));
    const member: Expression = { kind: 'member', operand, domain, from: operand.from, to: this.end };
    return negated ? { kind: 'not', operand: member, from: operand.from, to: this.end } : member;
  }

  #sum(): Expression {
    return this.#chain('sum', () => this.#chain('product', () => this.#signed()));
  }

  #signed(): Expression {
    if (this.spelling() === '-' || this.spelling() === '+') {
      const { from, text } = this.take();
      const operand = this.#nested(() => this.#signed());
      return text === '+' ? operand : { kind: 'negate', operand, from, to: this.end };
    }
    const base = this.#suffixed(this.#primary());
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
    const decimal = this.#decimal();
    if (decimal) return decimal;
    if (/^\d+$/.test(word)) {
      const { from, to } = this.take();
      if (word.length > LIMITS.integerBits / 4)
        throw new Mistake({ from, to }, 'limit', 'This number has too many digits.');
      return { kind: 'number', value: BigInt(word), written: word, from, to };
    }
    if (word === 'true' || word === 'false') {
      const { from, to, text } = this.take();
      return { kind: 'boolean', value: word === 'true', written: text, from, to };
    }
    const starred = this.#closures && /^(pre|post)$/.test(word) && this.spelling(1) === '*' && this.spelling(2) === '(';
    const name = this.name('a number, a name or "("');
    return starred || (word && name.indices.length === 0 && this.spelling() === '(')
      ? this.#call(name)
      : { kind: 'name', name, from: name.from, to: name.to };
  }

  #call(name: NameNode): Expression {
    const callee = name.base.toLowerCase() + (this.accept('*') ? '*' : '');
    this.take();
    const operands =
      this.spelling() === ')' ? [] : this.#list(() => (callee === 'count' ? this.#counted() : this.expression()));
    const loop = this.loop();
    this.expect(')', 'Close the parenthesis.');
    return { kind: 'call', callee, name, operands, loop, from: name.from, to: this.end };
  }

  #counted(): Expression {
    const role = this.spelling();
    if ((role !== 'state' && role !== 'message') || !isName(this.peek(1)) || /^(for|if)$/.test(this.spelling(1) ?? ''))
      return this.expression();
    const { from } = this.take();
    return { kind: 'qualified', role, operand: this.expression(), from, to: this.end };
  }

  /** With what follows it: `.field` and `{field = value}`. */
  #suffixed(operand: Expression): Expression {
    const form =
      'Fields are read as u.hour, and changed as u{hour = 0}. Any other name with . or { needs double quotes.';
    for (let suffixes = 0; this.spelling() === '.' || this.spelling() === '{'; suffixes++) {
      const { from } = operand;
      if (this.#depth + suffixes >= LIMITS.nesting) throw this.#tooDeep(this.peek()!);
      if (this.take().text === '.') {
        operand = { kind: 'field', operand, field: this.plainName('field', form), from, to: this.end };
        continue;
      }
      const changed = new Set<string>();
      const changes = this.#list(() => {
        const field = this.plainName('field', form);
        if (changed.has(field.base))
          throw new Mistake(field, 'duplicate', `${field.base} is changed twice.`, 'Keep one of the two.');
        changed.add(field.base);
        this.expect('==', form);
        return { field, value: this.expression() };
      });
      this.expect('}', form);
      operand = { kind: 'update', operand, changes, from, to: this.end };
    }
    return operand;
  }

  /** A number such as `0.25` or `1e-3`, which spans several tokens with no space between them. */
  #decimal(): Expression | undefined {
    let [written, length] = ['', 0];
    let text = '';
    for (let ahead = 0; ahead < 5 && (ahead === 0 || this.peek(ahead)?.from === this.peek(ahead - 1)!.to); ahead++) {
      text += this.spelling(ahead) ?? ' ';
      if (!/^[\d.]/.test(text)) break;
      const number =
        /^(\d+(_\d+)*)?\.\d+(_\d+)*(e[-+]?\d+)?$/.test(text) || (this.#exponents && /^\d+e[-+]\d+$/.test(text));
      if (number) [written, length] = [text, ahead + 1];
    }
    if (length === 0) return undefined;
    const { from } = this.peek()!;
    this.#position += length;
    return { kind: 'decimal', written, from, to: this.end };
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

/** A text that could stand after `@`. */
export function parseProbability(text: string): Expression {
  const parser = new LineParser(tokenize(text), 0);
  const form = 'A probability reads 0.25 or 1/4.';
  if (/%|(?<![\d.])\p{L}/u.test(text))
    throw new Mistake({ from: 0, to: text.length }, 'syntax', 'This is no probability.', form);
  const expression = parser.withExponents(() => parser.expression());
  parser.finish(form);
  return expression;
}
