/** Terms in the words of the text: with its names, and with a letter for each sum. */
import { listed } from '../../../src-shared/basics/wording.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import { isAgentVariable } from '../checkers/families/agents.ts';
import { hasLevel, LEVEL } from '../checkers/families/argument.ts';
import { isIndicator } from '../checkers/families/census.ts';
import type { Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import type { Kind } from '../checkers/families/values.ts';

/** How tightly each form binds. */
const [CHOICE, OR, AND, COMPARISON, SUM, PRODUCT, ATOM] = [0, 1, 2, 3, 4, 5, 6];
const OPPOSITES: Record<string, string> = { '==': '!=', '<=': '>', '>=': '<' };

const conjunctsOf = (term: Term): readonly Term[] => (term.op === 'and' ? term.args : term === T.YES ? [] : [term]);

export class Notation {
  /** The name of the variable of an invariant that holds at every level. */
  readonly level: string;
  readonly #schema: Schema;
  readonly #taken: Set<string>;
  readonly #letters = new Map<string, { letter: string; body: Term }>();
  readonly #variables = new Map<string, string>();

  constructor(schema: Schema) {
    const kinds = [...schema.states.kinds.values()];
    this.#schema = schema;
    this.#taken = new Set([
      ...schema.parameters,
      ...schema.symbols,
      ...kinds.flatMap(({ base, indices }) => [base, ...indices]),
    ]);
    this.level = this.#unused('kjnt');
    this.#variables.set(LEVEL.text, this.level);
    schema.parameters.forEach((name, at) => this.#variables.set(`p${at}`, printName(name)));
    schema.symbols.forEach((name, at) => this.#variables.set(`x${at}`, printName(name)));
  }

  /** One sentence for each letter that has been used. */
  get definitions(): string[] {
    return [...this.#letters.values()].map(({ letter, body }) => `${letter} is ${this.sumInWords(body)}.`);
  }

  sumInWords(body: Term): string {
    const { accepting } = this.#schema;
    if (body.text === T.indicator(accepting).text) return 'the number of agents with output 1';
    if (body.text === T.indicator(T.not(accepting)).text) return 'the number of agents with output 0';
    if (body.value === 1n) return 'the number of agents';
    const parts = this.#byKind(body);
    if (isIndicator(body))
      return `the number of agents in ${listed(parts.map(({ kind, value }) => this.#statesWith(kind, value.args[0] ?? T.YES)))}`;
    return `the sum of ${this.valuesInWords(body)}`;
  }

  /** "i over the agents in q[i]". */
  valuesInWords(body: Term): string {
    const parts = this.#byKind(body).map(
      ({ kind, value }) => `${this.print(value, CHOICE, kind)} over the agents in ${this.#statesWith(kind, T.YES)}`,
    );
    return parts.join(', and of ');
  }

  /** The index that the term reads, by its name in the first family that the body counts. */
  keyInWords(body: Term, key: Term): string {
    return this.print(key, CHOICE, this.#byKind(body)[0]?.kind);
  }

  /** `kind` says what the agent's variables are called. */
  print(term: Term, context = CHOICE, kind?: Kind): string {
    const [text, binding] = this.#form(term, (part, at) => this.print(part, at, kind), kind);
    return binding < context ? `(${text})` : text;
  }

  stateName(kind: Kind, indices: readonly string[]): string {
    return printName(kind.base) + (indices.length > 0 ? `[${indices.join(', ')}]` : '');
  }

  indexInWords(kind: Kind, at: number, value: Term): string {
    if (value.value === undefined || kind.sorts?.[at] === 'number') return this.print(value, CHOICE, kind);
    if (kind.sorts?.[at] === 'condition') return String(value.value === 1n);
    return printName([...this.#schema.states.kinds.values()][Number(value.value)]?.base ?? '?');
  }

  #unused(letters: string): string {
    for (let round = 0; ; round++) {
      const name = [...letters].map((letter) => letter + (round || '')).find((each) => !this.#taken.has(each));
      if (name) return this.#taken.add(name) && name;
    }
  }

  #byKind(body: Term): { kind: Kind; value: Term }[] {
    return this.#schema.states.stateKinds
      .map((kind) => {
        const filling = this.#schema.states.anyAgent
          .slice(kind.indices.length + 1)
          .map(({ text }) => [text, T.ZERO] as const);
        return { kind, value: T.substituted(body, new Map([['a0', T.number(kind.code)], ...filling])) };
      })
      .filter(({ value }) => value.value !== 0n);
  }

  /** "q[c]", or "q[i] with i >= k". What the declaration says anyway is left out. */
  #statesWith(kind: Kind, test: Term): string {
    const declared = new Set(conjunctsOf(this.#schema.states.declared(kind).member).map(({ text }) => text));
    const indices = kind.indices.map(printName);
    const others = conjunctsOf(test).filter(({ op, args, text }) => {
      const side = op === '=' ? args.findIndex((arg) => isAgentVariable(arg.text)) : -1;
      if (side < 0 || T.variablesIn(args[1 - side]).some(isAgentVariable)) return !declared.has(text);
      const at = Number(args[side].text.slice(1)) - 1;
      indices[at] = this.indexInWords(kind, at, args[1 - side]);
      return false;
    });
    return (
      this.stateName(kind, indices) + (others.length > 0 ? ` with ${this.print(T.allOf(others), CHOICE, kind)}` : '')
    );
  }

  #letterFor(body: Term): string {
    const known = this.#letters.get(body.text)?.letter;
    if (known) return known;
    const letter = this.#unused(isIndicator(body) ? 'ABCDEFGH' : 'STUVW') + (hasLevel(body) ? `(${this.level})` : '');
    this.#letters.set(body.text, { letter, body });
    return letter;
  }

  #form(term: Term, print: (part: Term, context: number) => string, kind?: Kind): [string, number] {
    const { op, args, text, value } = term;
    switch (op) {
      case 'number':
        return [String(value), value! < 0n ? SUM : ATOM];
      case 'truth':
        return [text, ATOM];
      case 'variable': {
        if (isAgentVariable(text)) return [printName(kind?.indices[Number(text.slice(1)) - 1] ?? 'kind'), ATOM];
        if (!this.#variables.has(text)) this.#variables.set(text, this.#unused('nmuvw'));
        return [this.#variables.get(text)!, ATOM];
      }
      case 'sum':
        return [this.#letterFor(args[0]), ATOM];
      case 'ite':
        return [`${print(args[0], OR)} ? ${print(args[1], OR)} : ${print(args[2], CHOICE)}`, CHOICE];
      case 'or':
      case 'and':
        return [args.map((arg) => print(arg, COMPARISON)).join(` ${op} `), op === 'or' ? OR : AND];
      case 'not':
        return args[0].op === '=' || args[0].op === '<='
          ? this.#comparison(args[0], true, print)
          : [`not ${print(args[0], ATOM)}`, COMPARISON];
      case '=':
      case '<=':
        return this.#comparison(term, false, print);
      case 'pow':
        return [`${print(args[0], ATOM)}^${print(args[1], ATOM)}`, PRODUCT];
      case 'log2':
        return [`log2(${print(args[0], CHOICE)})`, ATOM];
      case 'div':
      case 'mod':
        return [`${print(args[0], PRODUCT)} ${op === 'div' ? '/' : '%'} ${print(args[1], ATOM)}`, PRODUCT];
      default:
        return op === '*' && args[0].value === undefined
          ? [args.map((arg) => print(arg, ATOM)).join('*'), PRODUCT]
          : this.#total(term, print);
    }
  }

  #total(term: Term, print: (part: Term, context: number) => string): [string, number] {
    const multiples = T.multiplesIn(term).sort(([a], [b]) => Number(a < 0n) - Number(b < 0n));
    const parts = multiples.map(([factor, part], at) => {
      const size = factor < 0n ? -factor : factor;
      const amount = part.value ? String(size) : size === 1n ? print(part, PRODUCT) : `${size}*${print(part, ATOM)}`;
      return `${factor < 0n ? (at > 0 ? ' - ' : '-') : at > 0 ? ' + ' : ''}${amount}`;
    });
    return [parts.join(''), SUM];
  }

  /** With the side that varies most on the left. */
  #comparison({ op, args }: Term, denied: boolean, print: (part: Term, context: number) => string): [string, number] {
    const rank = (side: Term): number =>
      T.sumsIn(side).length > 0
        ? 3
        : Math.max(-1, ...T.variablesIn(side).map((name) => 'pxa'.indexOf(name[0]) + Number(name === LEVEL.text) * 2));
    const swapped = rank(args[1]) > rank(args[0]);
    const operator = op === '=' ? '==' : swapped ? '>=' : '<=';
    const [left, right] = swapped ? args.toReversed() : args;
    return [`${print(left, SUM)} ${denied ? OPPOSITES[operator] : operator} ${print(right, SUM)}`, COMPARISON];
  }
}
