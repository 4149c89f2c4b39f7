/** What only a solver can say of the assumed inputs. */
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import {
  compare,
  comparisonsIn,
  constantTerm,
  subtract,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import { symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { assumedInputs, assumptionOf, hasAssumption, surelyNoneFrom } from '../model/inputs.ts';
import { minimise, Solver } from './solver.ts';
import { assert, declareNonNegative, formulaText, plus, variables } from './terms.ts';

/** Most assumptions let in a small input, which is found sooner than Z3 is loaded. */
const GLANCE = { mostAgents: 64, allowance: { seconds: 0.05, bytes: 0 } };

/** Gives the solver the inputs of `least` agents or more, and `ask` the names of their counts. */
function amongInputs<T>(
  protocol: Protocol,
  least: number,
  budget: Budget,
  ask: (solver: Solver, names: string[]) => Promise<T>,
): Promise<T> {
  const names = variables('x', protocol.inputs.length);
  const index = indexByValue(symbolsOf(protocol));
  return Solver.with(budget, {}, (solver) => {
    const assumed = formulaText(assumptionOf(protocol), (symbol) => names[index.get(symbol)!]);
    solver.add(declareNonNegative(names) + assert(assumed) + assert(`(>= ${plus(names)} ${least})`));
    return ask(solver, names);
  });
}

/** The fewest agents, from `least` on, of an input that meets the assumption; or nothing, if there is no such input. */
export function nextSize(protocol: Protocol, least: number, budget: Budget): Promise<number | undefined> {
  return amongInputs(protocol, least, budget, async (solver, names) => {
    const first = await solver.check();
    if (!first) return undefined;
    const smallest = await minimise(solver, names, plus(names), first);
    const agents = names.reduce((size, name) => size + smallest.integer(name), 0n);
    if (agents >= LIMITS.agents)
      throw new LimitReached(`The next input has ${grouped(agents)} agents, too many to search.`);
    return Number(agents);
  });
}

function hasSmallInput(protocol: Protocol, budget: Budget): boolean {
  for (let agents = 2; agents <= GLANCE.mostAgents; agents++) {
    budget.check();
    if (!assumedInputs(protocol, agents, budget).next().done) return true;
  }
  return false;
}

/** Whether the assumption leaves no input. */
export async function isVacuous(protocol: Protocol, budget: Budget): Promise<boolean> {
  if (!hasAssumption(protocol)) return false;
  if (protocol.inputs.length === 0 || surelyNoneFrom(protocol, 2)) return true;
  if (await budget.attempt(GLANCE.allowance, (part) => hasSmallInput(protocol, part))) return false;
  return amongInputs(protocol, 2, budget, async (solver) => !(await solver.check()));
}

/**
 * Whether inputs of ever more agents are assumed, as opposed to finitely many. They are exactly when some input has a
 * direction in which no comparison's two sides approach each other. Steps that are multiples of every modulus leave
 * the remainders as they are, so all inputs along it meet the assumption.
 */
export async function hasLargeInputs(protocol: Protocol, budget: Budget): Promise<boolean> {
  if (protocol.inputs.length === 0 || surelyNoneFrom(protocol, LIMITS.agents)) return false;
  if (!hasAssumption(protocol)) return true;
  return amongInputs(protocol, 2, budget, async (solver, names) => {
    const ray = variables('r', names.length);
    const index = indexByValue(symbolsOf(protocol));
    const textOf = (formula: Formula, counts: readonly string[]): string =>
      formulaText(formula, (symbol) => counts[index.get(symbol)!]);
    solver.add(declareNonNegative(ray) + assert(`(>= ${plus(ray)} 1)`));
    for (const comparison of comparisonsIn(assumptionOf(protocol))) {
      const term = subtract(comparison.left, comparison.right);
      const slope = { constant: 0n, parts: term.parts.filter(({ atom }) => typeof atom === 'string') };
      for (const sign of ['<', '>'] as const) {
        const [moves, lies] = [slope, term].map((each) => compare(each, sign, constantTerm(0)));
        solver.add(assert(`(=> ${textOf(moves, ray)} ${textOf(lies, names)})`));
      }
    }
    return Boolean(await solver.check());
  });
}
