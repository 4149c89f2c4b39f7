/**
 * Terms as SMT-LIB. A sum, a power, a logarithm, a multiple of an input by a parameter, and a quotient or
 * remainder by one each become a variable, of
 * which only some true facts are stated. That allows more solutions, so a script without any shows that there is none.
 */
import type { SolverOptions } from '../../smt/solver.ts';
import * as T from './terms.ts';
import type { Term } from './terms.ts';

const isInput = ({ op, text }: Term): boolean => op === 'variable' && text[0] === 'x';

const isOpaque = ({ op, args }: Term): boolean =>
  (op === '*' && args[0].value === undefined && args.some(isInput)) ||
  op === 'pow' ||
  op === 'log2' ||
  ((op === 'div' || op === 'mod') && !(args[1].value !== undefined && args[1].value > 0n));

function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((first) =>
    items.filter((second) => second !== first).map((second): [Item, Item] => [first, second]),
  );
}

function powerFacts(powers: readonly Term[]): Term[] {
  const alone = powers.flatMap((term) => {
    const exponent = term.args[1];
    const small = [0, 1].map((value) =>
      T.implies(T.equal(exponent, T.number(value)), T.equal(term, T.power(term.args[0], T.number(value)))),
    );
    return [T.ite(T.below(exponent, T.ZERO), T.equal(term, T.ZERO), T.below(exponent, term)), ...small];
  });
  const together = pairsOf(powers).flatMap(([low, high]) => {
    const [base, lower] = low.args;
    const higher = high.args[1];
    if (base.value !== high.args[0].value) return [];
    const next = T.times(base, low);
    return [
      T.implies(T.equal(lower, higher), T.equal(low, high)),
      T.implies(T.below(lower, higher), T.atMost(next, high)),
      T.implies(T.and(T.atMost(T.ZERO, lower), T.equal(T.plus(lower, T.ONE), higher)), T.equal(next, high)),
    ];
  });
  return [...alone, ...together];
}

/** They stay linear: a remainder is known near 0, and is the same for numbers that lie a few moduli apart. */
function remainderFacts(remainders: readonly Term[]): Term[] {
  const near = [-2, -1, 0, 1, 2].map((factor) => T.number(factor));
  const alone = remainders.map((term) => {
    const [whole, modulus] = term.args;
    const inRange = (value: Term): Term => T.and(T.atMost(T.ZERO, value), T.below(value, modulus));
    const known = near
      .map((factor) => T.minus(whole, T.times(factor, modulus)))
      .map((rest) => T.implies(inRange(rest), T.equal(term, rest)));
    return T.implies(T.below(T.ZERO, modulus), T.allOf([inRange(term), ...known]));
  });
  const together = pairsOf(remainders).flatMap(([first, second]) => {
    const modulus = first.args[1];
    if (first.text < second.text) return [];
    const apart = T.minus(first.args[0], second.args[0]);
    const congruent = T.anyOf(near.map((factor) => T.equal(apart, T.times(factor, modulus))));
    return [
      T.implies(T.and(T.below(T.ZERO, modulus), T.equal(modulus, second.args[1]), congruent), T.equal(first, second)),
    ];
  });
  return [...alone, ...together];
}

/** Products that share a factor differ at least by that factor, if their others differ at all. */
function productFacts(products: readonly Term[]): Term[] {
  const factored = products.flatMap((term) =>
    [term.args, term.args.toReversed()].map(([shared, own]) => ({ term, shared, own })),
  );
  return factored.flatMap(({ term, shared, own }) => {
    const known = [-1, 0, 1].map((value) => ({ own: T.number(value), term: T.times(T.number(value), shared) }));
    return [
      ...known,
      ...factored.filter((other) => other.shared.text === shared.text && other.own.text < own.text),
    ].flatMap((other) => {
      const apart = T.minus(own, other.own);
      const gap = T.minus(term, other.term);
      return [1, -1].flatMap((sign) => {
        const [steps, distance] = [apart, gap].map((each) => T.times(T.number(sign), each));
        const beyond = T.ite(T.atMost(T.ZERO, shared), T.atMost(shared, distance), T.atMost(distance, shared));
        return [
          T.implies(T.below(T.ZERO, steps), beyond),
          T.implies(T.equal(steps, T.ONE), T.equal(distance, shared)),
          T.implies(T.equal(steps, T.ZERO), T.equal(distance, T.ZERO)),
        ];
      });
    });
  });
}

function arithmeticFacts(terms: readonly Term[]): Term[] {
  const having = (op: Term['op'], among: readonly Term[]): Term[] =>
    T.partsOf(among, (part) => part.op === op && isOpaque(part), false);
  const defining = [
    ...having('log2', terms).map((term) => {
      const power = T.power(T.number(2), term);
      const [whole] = term.args;
      return T.implies(T.below(T.ZERO, whole), T.and(T.atMost(power, whole), T.below(whole, T.plus(power, power))));
    }),
    ...having('div', terms).map((term) => {
      const [whole, divisor] = term.args;
      return T.implies(
        T.below(T.ZERO, divisor),
        T.equal(whole, T.plus(T.times(term, divisor), T.divided('mod', whole, divisor))),
      );
    }),
  ];
  const all = [...terms, ...defining];
  return [
    ...defining,
    ...powerFacts(having('pow', all)),
    ...remainderFacts(having('mod', all)),
    ...productFacts(having('*', all)),
  ];
}

/** Asserts the facts. Each of the `flags` is a Boolean variable that is true exactly where its condition is. */
export function scriptOf(facts: readonly Term[], flags: ReadonlyMap<string, Term> = new Map()): string {
  const declarations = new Map<string, string>();
  const printed = new Map<Term, string>();
  const opaque = new Map<string, string>();
  const print = (term: Term): string => {
    if (term.op === 'variable') declarations.set(term.text, `(declare-const ${term.text} Int)\n`);
    if (term.args.length === 0) return term.text;
    let text = printed.get(term);
    if (text !== undefined) return text;
    if (term.op === 'sum' || isOpaque(term)) {
      text = opaque.get(term.text) ?? `${term.op.replace('*', 'product')}_${opaque.size}`;
      opaque.set(term.text, text);
      declarations.set(text, `(declare-const ${text} Int) ; ${term.text}\n`);
    } else text = `(${term.op} ${term.args.map(print).join(' ')})`;
    printed.set(term, text);
    return text;
  };
  const lines = [
    ...[...facts, ...arithmeticFacts([...facts, ...flags.values()])]
      .filter((fact) => fact !== T.YES)
      .map((fact) => `(assert ${print(fact)})\n`),
    ...[...flags].map(
      ([name, condition]) => `(declare-const ${name} Bool)\n(assert (= ${name} ${print(condition)}))\n`,
    ),
  ];
  return [...declarations.values(), ...lines].join('');
}

/** Z3's older core is the quicker one here, but is not made for products of variables. */
export function coreFor(script: string): SolverOptions {
  return { legacyArithmetic: !/^\(assert .*\(\* (?!\d|\(- \d)/m.test(script) };
}
