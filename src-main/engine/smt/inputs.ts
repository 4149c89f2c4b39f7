/** What only a solver can say of the assumed inputs. */
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import { symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { assumptionOf } from '../model/inputs.ts';
import { minimise, Solver } from './solver.ts';
import { assert, declareNonNegative, formulaText, plus, variables } from './terms.ts';

/** The fewest agents, from `least` on, of an input that meets the assumption; or nothing, if there is no such input. */
export function nextSize(protocol: Protocol, least: number, budget: Budget): Promise<number | undefined> {
  const names = variables('x', protocol.inputs.length);
  const index = indexByValue(symbolsOf(protocol));
  const total = plus(names);
  return Solver.with(budget, {}, async (solver) => {
    const assumed = formulaText(assumptionOf(protocol), (symbol) => names[index.get(symbol)!]);
    solver.add(declareNonNegative(names) + assert(assumed) + assert(`(>= ${total} ${least})`));
    const first = await solver.check();
    if (!first) return undefined;
    const smallest = await minimise(solver, names, total, first);
    const agents = names.reduce((size, name) => size + smallest.integer(name), 0n);
    if (agents >= LIMITS.agents)
      throw new LimitReached(`The next input has ${grouped(agents)} agents, too many to search.`);
    return Number(agents);
  });
}
