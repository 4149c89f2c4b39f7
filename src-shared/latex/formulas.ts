/** The expressions of a text as LaTeX's mathematics. */
import { withSubscript, wordMath } from '../figures/tex-names.ts';
import { escapeTex } from '../figures/tex-text.ts';
import type { Clause, Expression, ExpressionOf, NameNode } from '../language/syntax/syntax.ts';

/** How tightly each form binds. Readers take `mod` to bind more loosely than a sum, whatever the language does. */
const BINDS = {
  choice: 0,
  or: 1,
  and: 2,
  compare: 3,
  range: 4,
  mod: 5,
  sum: 6,
  product: 7,
  sign: 8,
  power: 9,
  atom: 10,
};

interface Piece {
  readonly tex: string;
  readonly binds: number;
}

const OPERATORS: Partial<Record<string, string>> = {
  '==': '=',
  '!=': '\\neq',
  '<=': '\\leq',
  '>=': '\\geq',
};

/** A list that may break across lines. */
export const COMMA = ',\\allowbreak ';

const atom = (tex: string): Piece => ({ tex, binds: BINDS.atom });
const within = ({ tex, binds }: Piece, least: number): string => (binds < least ? `(${tex})` : tex);

export class Formulas {
  /** In a probability `/` is exact, and everywhere else it rounds down. */
  readonly #exact: boolean;

  constructor(exact = false) {
    this.#exact = exact;
  }

  of(expression: Expression): string {
    return this.#piece(expression).tex;
  }

  name({ base, indices, computed }: NameNode): string {
    if (computed) return this.of(computed);
    return withSubscript(
      wordMath(base),
      indices.map((index) => this.of(index)),
    );
  }

  clause({ kind, variable, expression }: Clause): string {
    if (kind === 'if') return this.of(expression);
    return `${this.name(variable)} ${kind === 'in' ? '\\in' : '='} ${within(this.#piece(expression), BINDS.range)}`;
  }

  #list(operands: readonly Expression[], loop?: { clauses: readonly Clause[] }): string {
    const items = operands.map((operand) => this.of(operand)).join(COMMA);
    return loop ? `${items} \\mid ${loop.clauses.map((clause) => this.clause(clause)).join(COMMA)}` : items;
  }

  #product({ operands, operators }: ExpressionOf<'chain'>): Piece {
    const [first, ...rest] = operands.map((operand) => this.#piece(operand));
    return rest.reduce((left, right, at) => {
      const [before, after] = [within(left, BINDS.product), within(right, BINDS.power)];
      if (operators[at] === '%') return { tex: `${before} \\bmod ${after}`, binds: BINDS.mod };
      if (operators[at] === '*') return { tex: `${before} \\cdot ${after}`, binds: BINDS.product };
      return this.#exact
        ? { tex: `${before}/${after}`, binds: BINDS.product }
        : atom(`\\lfloor ${before}/${after} \\rfloor`);
    }, first);
  }

  #chain(chain: ExpressionOf<'chain'>): Piece {
    const { level, operands, operators } = chain;
    if (level === 'product') return this.#product(chain);
    // The parser keeps `a => b` as `not a, or b`.
    const implies = operators[0] === '=>';
    const binds = implies ? BINDS.choice : BINDS[level];
    const parts = operands.map((operand, at) => {
      const premise = implies && at < operators.length && operand.kind === 'not';
      return within(this.#piece(premise ? operand.operand : operand), binds + 1);
    });
    const sign = (operator: string): string =>
      implies
        ? '\\Rightarrow'
        : level === 'or'
          ? '\\lor'
          : level === 'and'
            ? '\\land'
            : (OPERATORS[operator] ?? operator);
    return { tex: parts.reduce((left, right, at) => `${left} ${sign(operators[at - 1])} ${right}`), binds };
  }

  #call({ callee, name, operands, loop }: ExpressionOf<'call'>): Piece {
    const list = this.#list(operands, loop);
    if (callee === 'abs') return atom(`\\lvert ${list} \\rvert`);
    if (callee === 'log2') return atom(`\\lfloor \\log_2(${list}) \\rfloor`);
    const builtIn = ['count', 'min', 'max'].includes(callee);
    return atom(`${builtIn ? `\\operatorname{${callee}}` : this.name(name)}(${list})`);
  }

  #piece(expression: Expression): Piece {
    const part = (operand: Expression, least: number): string => within(this.#piece(operand), least);
    switch (expression.kind) {
      case 'number':
        return atom(String(expression.value));
      case 'decimal':
        return atom(`\\text{${escapeTex(expression.written)}}`);
      case 'boolean':
        return atom(`\\mathrm{${expression.value}}`);
      case 'name':
        return atom(this.name(expression.name));
      case 'negate':
        return { tex: `{-}${part(expression.operand, BINDS.power)}`, binds: BINDS.sign };
      case 'not':
        return { tex: `\\lnot ${part(expression.operand, BINDS.power)}`, binds: BINDS.sign };
      case 'chain':
        return this.#chain(expression);
      case 'power':
        return { tex: `{${part(expression.base, BINDS.atom)}}^{${this.of(expression.exponent)}}`, binds: BINDS.power };
      case 'choice': {
        const [test, yes, no] = [expression.test, expression.yes, expression.no].map((each) => part(each, BINDS.or));
        return atom(`(${yes} \\text{ if } ${test}${COMMA}\\text{ else } ${no})`);
      }
      case 'call':
        return this.#call(expression);
      case 'field':
        return atom(`${part(expression.operand, BINDS.atom)}.${this.name(expression.field)}`);
      case 'update': {
        const changes = expression.changes.map(({ field, value }) => `${this.name(field)} \\mapsto ${this.of(value)}`);
        return atom(`${part(expression.operand, BINDS.atom)}[${changes.join(COMMA)}]`);
      }
      case 'range': {
        const { first, last } = expression;
        const adjacent = first.kind === 'number' && last.kind === 'number' && last.value - first.value === 1n;
        return atom(`\\{${this.of(first)}, ${adjacent ? '' : '\\dots, '}${this.of(last)}\\}`);
      }
      case 'set':
        return atom(`\\{${this.#list(expression.operands, expression.loop)}\\}`);
      case 'member':
        return {
          tex: `${part(expression.operand, BINDS.range)} \\in ${part(expression.domain, BINDS.range)}`,
          binds: BINDS.compare,
        };
      case 'qualified':
        return atom(`\\text{${expression.role} } ${this.of(expression.operand)}`);
    }
  }
}
