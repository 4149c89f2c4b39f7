/** What may be worth summing over the agents: taken from the indices, the rules, the goals and the hints, and fitted to small instances. */
import { sum, unique } from '../../../src-shared/basics/collections.ts';
import { gcd } from '../../../src-shared/protocol/predicate.ts';
import { isAgentVariable, sameState } from '../checkers/families/agents.ts';
import { isIndicator } from '../checkers/families/census.ts';
import type { Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import type { Kind } from '../checkers/families/values.ts';
import { valuesIn, type Small } from './samples.ts';

/** An index of a family that is a number. */
export interface Field {
  readonly within: Term;
  readonly index: Term;
  /** The values that the text singles out. */
  readonly marks: readonly Term[];
}

const MOST_FITTED = 8;

export const distinct = (terms: readonly Term[]): Term[] => [
  ...new Map(terms.map((term) => [term.text, term])).values(),
];

const isFixed = (term: Term): boolean => T.variablesIn(term).every((name) => name[0] === 'p');

/** A basis of the whole vectors that all rows send to 0. */
function kernelOf(rows: Iterable<readonly bigint[]>, columns: number): bigint[][] {
  let basis = Array.from({ length: columns }, (_, one) =>
    Array.from({ length: columns }, (__, at) => BigInt(at === one)),
  );
  for (const row of rows) {
    const products = basis.map((vector) => vector.reduce((total, entry, at) => total + entry * row[at], 0n));
    const pivot = products.findIndex((product) => product !== 0n);
    if (pivot < 0) continue;
    const reduced = basis.map((vector, which) => {
      const entries = vector.map((entry, at) => entry * products[pivot] - basis[pivot][at] * products[which]);
      const divisor = entries.reduce(gcd, 0n) || 1n;
      return entries.map((entry) => entry / divisor);
    });
    basis = reduced.toSpliced(pivot, 1);
  }
  return basis;
}

export class Features {
  readonly fields: Field[];
  /** They are 0 or 1. The plainest come first, here and in `amounts`. */
  readonly indicators: Term[];
  readonly amounts: Term[];
  /** Sums of multiples of the others that the rules of the small instances keep. */
  readonly fitted: Term[];
  /** The same with weights that depend on a further index. */
  readonly finelyFitted: Term[];
  /** The indicators of which no rule takes away the last agent, although some rule makes one. */
  readonly alarms: Term[];
  /** The divisors of the text's remainders. */
  readonly moduli: Term[];
  readonly #smalls: readonly Small[];
  readonly #seen = new Set<string>();

  constructor(schema: Schema, smalls: readonly Small[]) {
    const { states, rules, starts, goals, hints, accepting } = schema;
    const [tag, ...indices] = states.anyAgent;
    this.#smalls = smalls;
    const named = [...starts, ...rules.flatMap(({ pre, post }) => [...post, ...pre])];
    const asked = [...goals, ...hints].map(({ condition }) => condition);
    const written = [...asked, accepting, schema.assumption, ...rules.map(({ guard }) => guard), ...named.flat()];
    const isOf = (kind: Kind): Term => T.equal(tag, T.number(kind.code));
    const marksOf = (kind: Kind, at: number): Term[] => {
      const leaves = (term: Term): Term[] => (term.op === 'ite' ? term.args.slice(1).flatMap(leaves) : [term]);
      const compared = T.partsOf(
        [accepting, ...asked],
        ({ op, args }) => op === '=' && args.some(({ text }) => text === indices[at].text),
      );
      const own = named.filter(([code]) => code.value === undefined || code.value === BigInt(kind.code));
      return distinct(
        [...own.flatMap((agent) => leaves(agent[at + 1])), ...compared.flatMap(({ args }) => args)].filter(isFixed),
      );
    };
    const positions = states.stateKinds.flatMap((kind) => kind.indices.map((_, at) => ({ kind, at })));
    this.fields = positions
      .filter(({ kind, at }) => kind.sorts?.[at] === 'number')
      .map(({ kind, at }) => ({
        within: isOf(kind),
        index: indices[at],
        marks: distinct([...marksOf(kind, at), T.ZERO, T.ONE]),
      }));
    const given = T.sumsIn(...asked)
      .map(({ args: [body] }) => body)
      .filter((body) => T.variablesIn(body).every((name) => name[0] === 'p' || isAgentVariable(name)));
    const guards = rules.flatMap(({ guard, pre }) =>
      pre.flatMap((agent) => {
        const renaming = new Map(
          agent.flatMap((term, at) =>
            term.op === 'variable' && at > 0 && !isFixed(term) ? [[term.text, indices[at - 1]] as const] : [],
          ),
        );
        return (guard.op === 'and' ? guard.args : [guard])
          .map((part) => T.and(T.equal(tag, agent[0]), T.substituted(part, renaming)))
          .filter((test) => T.variablesIn(test).every((name) => name[0] === 'p' || isAgentVariable(name)));
      }),
    );
    const tests = [
      ...named.filter((agent) => agent.every(isFixed)).map((agent) => sameState(states.anyAgent, agent)),
      ...states.stateKinds.map(isOf),
      ...positions.flatMap(({ kind, at }) =>
        marksOf(kind, at).map((mark) => T.and(isOf(kind), T.equal(indices[at], mark))),
      ),
      ...this.fields.flatMap(({ within, index, marks }) =>
        marks.flatMap((mark) =>
          [T.atMost(mark, index), T.below(mark, index), T.below(index, mark)].map((test) => T.and(within, test)),
        ),
      ),
      ...guards,
    ];
    this.indicators = distinct([
      ...given.filter(isIndicator),
      ...this.#novel([...given.filter(isIndicator), ...tests.map(T.indicator)]),
    ]);
    this.alarms = this.indicators.filter((body) => this.#isAlarm(body));
    this.moduli = distinct(T.partsOf(written, ({ op }) => op === 'mod').map(({ args }) => args[1])).filter(isFixed);
    const bases = distinct(T.partsOf(written, ({ op }) => op === 'pow').map(({ args }) => args[0]));
    const plain = this.fields.flatMap(({ within, index }) =>
      [index, ...bases.map((base) => T.power(base, index))].map((value) => T.ite(within, value, T.ZERO)),
    );
    const sizes = distinct([
      ...schema.parameters.map((_, at) => T.variable(`p${at}`)),
      ...T.partsOf(written, (part) => part.op === 'pow' && isFixed(part)),
    ]);
    const single = states.stateKinds.filter((kind) => kind.indices.length === 0).map((kind) => T.indicator(isOf(kind)));
    // Weights that depend on an index of few values, such as a sign, come from the products with its indicators.
    const parts = positions.flatMap(({ kind, at }) =>
      marksOf(kind, at)
        .filter(({ value }) => value !== undefined)
        .map((mark) => T.and(isOf(kind), T.equal(indices[at], mark))),
    );
    const columns = distinct([...states.stateKinds.map((kind) => T.indicator(isOf(kind))), ...plain]);
    const finer = distinct([
      ...columns,
      ...parts.flatMap((test) => [T.ONE, ...plain].map((value) => T.ite(test, value, T.ZERO))),
    ]);
    const scaled = single.flatMap((body) => sizes.map((size) => T.times(size, body)));
    const stated = given.filter((body) => !isIndicator(body) && body.value === undefined);
    // An index may count only where another has some value, as a leader's does.
    const partial = parts.flatMap((test) =>
      this.fields
        .filter(({ within, index }) => test.text.includes(within.text) && !T.variablesIn(test).includes(index.text))
        .map(({ index }) => T.ite(test, index, T.ZERO)),
    );
    this.amounts = distinct([...stated, ...this.#novel([...stated, ...plain, ...partial])]);
    [this.fitted, this.finelyFitted] = [columns, finer].map((each) =>
      [undefined, ...this.alarms].flatMap((alarm) => this.#fit(each, scaled, alarm)),
    );
  }

  /** The least value that a small instance has. */
  leastOf(body: Term): number {
    return Math.min(0, ...this.#smalls.map((small) => Math.min(...valuesIn(small, body))));
  }

  /** Without those that are constant in each small instance, or that agree there with one that is known. */
  #novel(bodies: readonly Term[]): Term[] {
    return distinct(bodies).filter((body) => {
      const rows = this.#smalls.map((small) => valuesIn(small, body));
      if (rows.length > 0 && rows.every((row) => unique(row).length === 1)) return false;
      const key = rows.length > 0 ? rows.join(';') : body.text;
      return !this.#seen.has(key) && this.#seen.add(key);
    });
  }

  #isAlarm(body: Term): boolean {
    const steps = this.#smalls.flatMap((small) => {
      const values = valuesIn(small, body);
      return small.rules.map(({ pre, post }) => [pre, post].map((side) => side.some((state) => values[state])));
    });
    return steps.every(([before, after]) => after || !before) && steps.some(([before, after]) => after && !before);
  }

  /** The sums of multiples that every rule keeps, or every rule that has nothing to do with the alarm. */
  #fit(columns: readonly Term[], scaled: readonly Term[], alarm: Term | undefined): Term[] {
    const all = [...columns, ...scaled];
    const rows = new Map<string, bigint[]>();
    for (const small of this.#smalls) {
      const values = all.map((body) => valuesIn(small, body));
      const alarmed = alarm && valuesIn(small, alarm);
      for (const { pre, post } of small.rules) {
        const row = values.map(
          (column) => sum(post.map((state) => column[state])) - sum(pre.map((state) => column[state])),
        );
        if (!post.some((state) => alarmed?.[state]) && row.every(Number.isSafeInteger))
          rows.set(String(row), row.map(BigInt));
      }
    }
    if (rows.size === 0) return [];
    const bodies = kernelOf(rows.values(), all.length)
      .filter((vector) => vector.slice(0, columns.length).some((entry) => entry !== 0n))
      .map((vector) => {
        const sign = vector.findLast((entry) => entry !== 0n)! > 0n ? 1n : -1n;
        return T.plus(...vector.map((entry, at) => T.times(T.number(sign * entry), all[at])));
      });
    return this.#novel(bodies).slice(0, MOST_FITTED);
  }
}
