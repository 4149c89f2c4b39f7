/** A counting set as the short formula that a person would write. */
import { closure, sum } from '../../../src-shared/basics/collections.ts';
import {
  add,
  compare,
  comparisonsIn,
  connect,
  constantTerm,
  type Comparison,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import { LimitReached } from '../model/budget.ts';
import { cover, type Bound, type Cube } from './cubes.ts';
import { EMPTY, FULL, type Diagram, type Diagrams } from './diagrams.ts';
import { leastMember, sumAtLeast } from './formulas.ts';

const MOST_CUBES = 5000;

function boundFormula(term: Term, { low, high }: Omit<Bound, 'level'>, negated: boolean): Formula {
  const is = (operator: Comparison, value: number): Formula => compare(term, operator, constantTerm(value));
  if (low === high && (low > 0 || !negated)) return is(negated ? '!=' : '==', low);
  const below = low === 0 ? [] : [negated ? is(low === 1 ? '==' : '<=', low - 1) : is('>=', low)];
  const above = high === Infinity ? [] : [negated ? is('>=', high + 1) : is('<=', high)];
  return connect(negated ? 'or' : 'and', [...below, ...above]);
}

/** The union of the cubes or, negated, its complement. A bound that several cubes share is written once. */
function coverFormula(cubes: readonly Cube[], terms: readonly Term[], negated: boolean): Formula {
  const [outer, inner] = negated ? (['and', 'or'] as const) : (['or', 'and'] as const);
  const same = (a: Bound, b: Bound): boolean => a.level === b.level && a.low === b.low && a.high === b.high;
  const text = (cube: Cube): Formula[] => cube.map((bound) => boundFormula(terms[bound.level], bound, negated));
  const common =
    cubes.length > 1 ? cubes[0].filter((bound) => cubes.every((cube) => cube.some((other) => same(bound, other)))) : [];
  const rests = cubes
    .toSorted((a, b) => (a[0]?.level ?? 0) - (b[0]?.level ?? 0))
    .map((cube) => connect(inner, text(cube.filter((bound) => !common.some((other) => same(bound, other))))));
  return connect(inner, [...text(common), connect(outer, rests)]);
}

/** "x + y >= 3" takes many cubes, so it is tried as a whole, over the levels that the set tests. */
function sumFormula(
  diagrams: Diagrams,
  yes: Diagram,
  no: Diagram,
  terms: readonly Term[],
  negated: boolean,
): Formula | undefined {
  if (yes === EMPTY) return undefined;
  const bound = sum(leastMember(diagrams, yes));
  const nodes = closure([yes], (node) => (node > FULL ? diagrams.branches(node).map(({ child }) => child) : []));
  const tested = [...new Set([...nodes].filter((node) => node > FULL).map((node) => diagrams.levelOf(node)))].sort(
    (a, b) => a - b,
  );
  const levels = tested.filter((level) => diagrams.and(no, diagrams.between(level, bound)) === EMPTY);
  const candidate = sumAtLeast(
    diagrams,
    levels.map((level) => [level, 1]),
    bound,
  );
  if (!diagrams.includes(candidate, yes) || diagrams.and(no, candidate) !== EMPTY) return undefined;
  return boundFormula(add(levels.map((level) => terms[level])), { low: bound, high: Infinity }, negated);
}

/** A formula that is true on `yes` and false on `no`. `terms` says what each level counts. */
export function describe(diagrams: Diagrams, yes: Diagram, no: Diagram, terms: readonly Term[]): Formula {
  const sides = [
    [yes, no, false],
    [no, yes, true],
  ] as const;
  const length = (formula: Formula): number => sum(comparisonsIn(formula).map(({ left }) => 1 + left.parts.length));
  for (let most = 16; ; most = Math.min(8 * most, MOST_CUBES)) {
    const candidates = sides.flatMap(([inside, outside, negated]) => {
      const cubes = cover(diagrams, inside, diagrams.not(outside), most);
      return [
        cubes && coverFormula(cubes, terms, negated),
        sumFormula(diagrams, inside, outside, terms, negated),
      ].filter((formula) => formula !== undefined);
    });
    if (candidates.length > 0) return candidates.sort((a, b) => length(a) - length(b))[0];
    if (most === MOST_CUBES) throw new LimitReached('The predicate is too long to write down.');
  }
}
