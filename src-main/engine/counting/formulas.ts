/** Between diagrams and formulas, and the smallest population that satisfies one of each. */
import { obtain, sum } from '../../../src-shared/basics/collections.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import {
  floorDivide,
  scale,
  subtract,
  type ComparisonFormula,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import { LimitReached } from '../model/budget.ts';
import { minimise, Solver } from '../smt/solver.ts';
import { and, assert, declareNonNegative, formulaText, or, plus, variables } from '../smt/terms.ts';
import { EMPTY, FULL, HIGHEST_BOUND, type Diagram, type Diagrams } from './diagrams.ts';

/** Diagrams whose levels count named things. */
export interface Frame {
  readonly diagrams: Diagrams;
  readonly levelOf: ReadonlyMap<string, number>;
}

/** A sum of several counts takes about the square of its bound in edges. */
const HIGHEST_SUM = 3000;

/** The weighted sum of some levels is at least `bound`. The levels are sorted and the weights positive. */
export function sumAtLeast(
  diagrams: Diagrams,
  parts: readonly (readonly [level: number, weight: number])[],
  bound: number,
): Diagram {
  const known = new Map<number, Diagram>();
  const from = (index: number, missing: number): Diagram => {
    if (missing <= 0) return FULL;
    if (index === parts.length) return EMPTY;
    const [level, weight] = parts[index];
    if (index === parts.length - 1) return diagrams.between(level, Math.ceil(missing / weight));
    return obtain(known, missing * parts.length + index, () => {
      const base = diagrams.top;
      for (let count = 0; count * weight < missing + weight; count++) {
        const child = from(index + 1, missing - count * weight);
        diagrams.push(base, count, child);
      }
      return diagrams.make(level, base);
    });
  };
  return from(0, bound);
}

export function populations({ diagrams, levelOf }: Frame): Diagram {
  return sumAtLeast(
    diagrams,
    [...levelOf.values()].sort((a, b) => a - b).map((level) => [level, 1]),
    2,
  );
}

function comparisonDiagram(
  { diagrams, levelOf }: Frame,
  { left, operator, right }: ComparisonFormula,
): Diagram | undefined {
  let term = subtract(left, right);
  const flipped = term.parts.length > 0 && term.parts[0].coefficient < 0n;
  if (flipped) term = scale(term, -1n);
  if (term.parts.some(({ atom, coefficient }) => typeof atom !== 'string' || coefficient < 0n)) return undefined;
  const atLeast = (bound: bigint): Diagram | undefined => {
    if (bound <= 0n) return FULL;
    const parts = term.parts.map(
      ({ atom, coefficient }) => [levelOf.get(atom as string)!, coefficient < bound ? coefficient : bound] as const,
    );
    if (parts.length === 1) {
      const count = -floorDivide(-bound, parts[0][1]);
      return count <= HIGHEST_BOUND ? diagrams.between(parts[0][0], Number(count)) : undefined;
    }
    if (bound > HIGHEST_SUM) return undefined;
    return sumAtLeast(
      diagrams,
      parts.map(([level, weight]) => [level, Number(weight)] as const).sort(([a], [b]) => a - b),
      Number(bound),
    );
  };
  const [reached, passed] = [atLeast(-term.constant), atLeast(1n - term.constant)];
  if (reached === undefined || passed === undefined) return undefined;
  const [less, greater] = flipped ? [passed, diagrams.not(reached)] : [diagrams.not(reached), passed];
  const equal = diagrams.minus(reached, passed);
  return diagrams.any([
    operator[0] === '<' || operator === '!=' ? less : EMPTY,
    operator[0] === '>' || operator === '!=' ? greater : EMPTY,
    operator.endsWith('=') && operator !== '!=' ? equal : EMPTY,
  ]);
}

/** Nothing if the formula has a remainder, compares counts with each other, or has a very large bound. */
export function diagramOf(frame: Frame, formula: Formula): Diagram | undefined {
  const { diagrams } = frame;
  if (formula.kind === 'constant') return formula.value ? FULL : EMPTY;
  if (formula.kind === 'compare') return comparisonDiagram(frame, formula);
  const operands =
    formula.kind === 'not'
      ? [formula.operand]
      : formula.kind === 'iff'
        ? [formula.left, formula.right]
        : formula.operands;
  const sets = operands.map((operand) => diagramOf(frame, operand));
  if (!sets.every((set) => set !== undefined)) return undefined;
  if (formula.kind === 'not') return diagrams.not(sets[0]);
  if (formula.kind === 'iff') return diagrams.or(diagrams.all(sets), diagrams.not(diagrams.any(sets)));
  return formula.kind === 'and' ? diagrams.all(sets) : diagrams.any(sets);
}

/** The counts, by level, of a member with the least total. The set must not be empty. */
export function leastMember(diagrams: Diagrams, set: Diagram): number[] {
  const totals = new Map([
    [EMPTY, Infinity],
    [FULL, 0],
  ]);
  const total = (node: Diagram): number =>
    obtain(totals, node, () =>
      diagrams.branches(node).reduce((least, { low, child }) => Math.min(least, low + total(child)), Infinity),
    );
  const counts = new Array<number>(diagrams.levels).fill(0);
  for (let node = set; node > FULL;) {
    const { low, child } = diagrams
      .branches(node)
      .findLast((branch) => branch.low + total(branch.child) === total(node))!;
    counts[diagrams.levelOf(node)] = low;
    node = child;
  }
  return counts;
}

export interface Case {
  readonly set: Diagram;
  readonly formula: Formula;
}

/** The population with the fewest agents, at most `most`, that lies in some case's set and satisfies its formula. */
export async function smallestPopulation(
  frame: Frame,
  cases: readonly Case[],
  most = Infinity,
): Promise<Counts | undefined> {
  const { diagrams, levelOf } = frame;
  const open = cases.filter(({ set }) => set !== EMPTY);
  const sets = open.map(({ formula }) => diagramOf(frame, formula));
  let counts: number[] | undefined;
  if (sets.every((set) => set !== undefined)) {
    const union = diagrams.and(
      populations(frame),
      diagrams.any(open.map(({ set }, at) => diagrams.and(set, sets[at]))),
    );
    counts = union === EMPTY ? undefined : leastMember(diagrams, union);
  } else counts = await smallestBySolver(frame, open, most);
  return counts && sum(counts) <= most
    ? Object.fromEntries([...levelOf].map(([name, level]) => [name, counts[level]]))
    : undefined;
}

function smallestBySolver(
  { diagrams, levelOf }: Frame,
  cases: readonly Case[],
  most: number,
): Promise<number[] | undefined> {
  const names = variables('x', diagrams.levels);
  const definitions: string[] = [];
  const defined = new Map([
    [EMPTY, 'false'],
    [FULL, 'true'],
  ]);
  const member = (node: Diagram): string =>
    obtain(defined, node, () => {
      const count = names[diagrams.levelOf(node)];
      const branches = diagrams
        .branches(node)
        .map(({ low, high, child }) =>
          and([`(>= ${count} ${low})`, ...(high < Infinity ? [`(<= ${count} ${high})`] : []), member(child)]),
        );
      // A define-fun would outlive this solver, and turn up in the models of the job's later ones.
      definitions.push(`(declare-const n${node} Bool)\n${assert(`(= n${node} ${or(branches)})`)}`);
      return `n${node}`;
    });
  const wanted = or(
    cases.map(({ set, formula }) => and([member(set), formulaText(formula, (name) => names[levelOf.get(name)!])])),
  );
  const counted = [...levelOf.values()].map((level) => names[level]);
  const total = plus(counted);
  diagrams.budget.status = () => 'Comparing with the predicate';
  return Solver.with(diagrams.budget, {}, async (solver) => {
    solver.add(
      declareNonNegative(names) +
        definitions.join('') +
        assert(and([wanted, `(>= ${total} 2)`, most < Infinity ? `(<= ${total} ${most})` : 'true'])),
    );
    const first = await solver.check();
    if (!first) return undefined;
    const least = await minimise(solver, counted, total, first);
    const agents = counted.reduce((size, name) => size + least.integer(name), 0n);
    if (agents > LIMITS.agents) {
      throw new LimitReached(
        `The smallest witness has ${grouped(agents)} agents, and no run of over ${grouped(LIMITS.agents)} can be replayed.`,
      );
    }
    return names.map((name) => Number(least.integer(name)));
  });
}
