/** The rules as a table: first agent by second, or state by message. A cell holds what its left side leads to. */
import { obtain } from '../../src-shared/basics/collections.ts';
import type { Edit } from '../../src-shared/language/editing/edits.ts';
import { tokenize } from '../../src-shared/language/syntax/tokens.ts';
import { printLabelledRule, printName, printRule } from '../../src-shared/protocol/notation.ts';
import { isDelayed, keyOf, kindOf, type Protocol, type Rule } from '../../src-shared/protocol/protocol.ts';

export interface Column {
  readonly kind: 'partner' | 'alone' | 'sends' | 'receives';
  readonly title: string;
}

export interface Cell {
  /** Indices of the rules that are written for this left side. */
  readonly rules: readonly number[];
  readonly text: string;
  /** With no rule of its own: what happens all the same, why, and the cell that it follows from. */
  readonly implied?: { readonly text: string; readonly reason: string; readonly from: [number, number] };
}

const SEPARATOR = ' | ';

/** The pieces between the bars that stand outside quotes. */
function alternatives(text: string): string[] {
  const bars = tokenize(text).filter(({ kind, text: sign }) => kind === 'sign' && sign === '||');
  return [...bars, { from: text.length }]
    .map(({ from }, at) => text.slice(bars[at - 1]?.to ?? 0, from).trim())
    .filter(Boolean);
}

export class RuleTable {
  readonly rows: readonly string[];
  readonly columns: readonly Column[];
  /** Rules of three or more agents, which fit no cell. */
  readonly others: readonly number[];
  readonly #protocol: Protocol;
  readonly #cells = new Map<string, number[]>();
  readonly #firstOfSender = new Map<string, string>();

  constructor(protocol: Protocol) {
    const { states, messages, model, rules } = (this.#protocol = protocol);
    const alone = rules.some(({ pre, post }) => pre.length === 1 && post.length === 1);
    this.rows = states;
    this.columns = isDelayed(model)
      ? [{ kind: 'sends', title: 'sends' }, ...messages.map((title): Column => ({ kind: 'receives', title }))]
      : [
          ...(alone ? [{ kind: 'alone', title: 'alone' } as const] : []),
          ...states.map((title): Column => ({ kind: 'partner', title })),
        ];
    this.others = rules.flatMap(({ pre }, index) => (pre.length > 2 ? [index] : []));
    rules.forEach((rule, index) => {
      obtain(this.#cells, keyOf(rule.pre), () => []).push(index);
      obtain(this.#firstOfSender, rule.pre[0], () => keyOf(rule.pre));
    });
  }

  get axes(): string {
    const { model } = this.#protocol;
    if (isDelayed(model)) return 'A row is a state. Its cells give what it sends, and where each message takes it.';
    if (model === 'IO') return 'A row observes a column. The cell gives the state that it goes to.';
    return `A row is the ${model === 'IT' ? 'sender, and a column the receiver' : 'first agent, and a column the second'}. The cell gives their next states.`;
  }

  /** The row and column of a rule's left side. */
  placeOf({ pre }: Pick<Rule, 'pre'>): [number, number] | undefined {
    if (pre.length > 2) return undefined;
    const [row, title] = this.#protocol.model === 'IO' ? pre.toReversed() : pre;
    const column = this.columns.findIndex((each) =>
      each.kind === 'alone' || each.kind === 'sends' ? title === undefined : each.title === title,
    );
    return column < 0 || !this.rows.includes(row) ? undefined : [this.rows.indexOf(row), column];
  }

  cell(row: number, column: number): Cell {
    const pre = this.leftSide(row, column);
    const rules = this.#cells.get(keyOf(pre)) ?? [];
    const text = rules.map((rule) => this.#outcome(this.#protocol.rules[rule])).join(SEPARATOR);
    return { rules, text, implied: rules.length === 0 ? this.#implied(pre) : undefined };
  }

  title(row: number, column: number): string {
    const [state, { kind, title }] = [printName(this.rows[row]), this.columns[column]];
    if (kind === 'sends' || kind === 'alone') return `${state} ${kind}`;
    if (kind === 'receives') return `${state} receives ${printName(title)}`;
    return `${state}${this.#protocol.model === 'IO' ? ' observes' : ','} ${printName(title)}`;
  }

  /** Outcomes that stay keep their rules, and a changed one keeps its place and its label. */
  edits(row: number, column: number, text: string): Edit[] {
    const { rules: all } = this.#protocol;
    const wanted = alternatives(text);
    const { rules } = this.cell(row, column);
    const gone = rules.filter((rule) => !wanted.includes(this.#outcome(all[rule])));
    const fresh = wanted.filter((outcome) => !rules.some((rule) => this.#outcome(all[rule]) === outcome));
    const { kind } = this.columns[column];
    const left = kind === 'alone' ? printName(this.rows[row]) : this.title(row, column);
    const whole = (outcome: string): string => `${left}${kind === 'sends' ? '' : ' ->'} ${outcome}`;
    const labelOf = ({ name }: Rule): string => (name === undefined ? '' : `${printName(name)}: `);
    return [
      ...fresh.map((outcome, at): Edit =>
        at < gone.length
          ? { kind: 'replace rule text', rule: gone[at], text: labelOf(all[gone[at]]) + whole(outcome) }
          : { kind: 'add rule text', text: whole(outcome) },
      ),
      ...(gone.length > fresh.length ? [{ kind: 'delete rules', rules: gone.slice(fresh.length) } as const] : []),
    ];
  }

  leftSide(row: number, column: number): string[] {
    const [state, { kind, title }] = [this.rows[row], this.columns[column]];
    if (kind === 'sends' || kind === 'alone') return [state];
    return this.#protocol.model === 'IO' ? [title, state] : [state, title];
  }

  /** The rule as it is printed, without its label and its left side. */
  #outcome(rule: Rule): string {
    const observing = this.#protocol.model === 'IO';
    const chance = printLabelledRule({ ...rule, name: undefined }, observing).slice(printRule(rule, observing).length);
    const names = rule.post.map(printName);
    if (kindOf(rule) === 'send') return `${names[1]}${rule.pre[0] === rule.post[0] ? '' : ` -> ${names[0]}`}${chance}`;
    return (observing ? names[1] : names.join(', ')) + chance;
  }

  #implied(pre: readonly string[]): Cell['implied'] {
    const { model, rules } = this.#protocol;
    const of = (key?: string): Rule[] => (this.#cells.get(key ?? '\r') ?? []).map((rule) => rules[rule]);
    const posts =
      pre.length !== 2
        ? []
        : model === 'PP'
          ? of(keyOf(pre.toReversed())).map((rule) => ({ ...rule, post: rule.post.toReversed() }))
          : model === 'IT'
            ? of(this.#firstOfSender.get(pre[0]))
                .filter(({ post }) => post[0] !== pre[0])
                .map(({ post }) => ({ pre, post: [post[0], pre[1]] }))
            : [];
    if (posts.length === 0) return undefined;
    const [origin] = of(model === 'PP' ? keyOf(pre.toReversed()) : this.#firstOfSender.get(pre[0]));
    return {
      from: this.placeOf(origin)!,
      text: [...new Set(posts.map((rule) => this.#outcome(rule)))].join(SEPARATOR),
      reason: model === 'PP' ? 'the rule of the mirrored pair' : 'the sender moves as in its other rules',
    };
  }
}
