/**
 * Expected against actual output, and the verdicts of the checks, on a grid of inputs over one or two symbols. The
 * other symbols are absent.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { InputMap } from '../../../src-shared/answers/analyses.ts';
import type { Verdict } from '../../../src-shared/answers/verification.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { checkCounts } from '../../../src-shared/language/evaluation/arguments.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { isObservation, symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { Convergence } from '../counting/decision.ts';
import { checkExaminers } from '../explicit/examiners.ts';
import { alikeChecks, conjunctionOf, hasChecksOnly } from '../model/asked.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { expectedOutput, isAssumed } from '../model/inputs.ts';
import { initialMarking, reachableNet } from '../model/net.ts';
import { answerTo, consensusOn, lowered, loweredInput } from '../model/lowering.ts';
import { crashesOf } from '../model/tolerance.ts';
import { deciderFor } from './inputs.ts';

interface Cell {
  readonly counts: readonly number[];
  readonly input: Counts;
  actual: InputMap['cells'][number]['actual'];
  readonly checks: Verdict[];
}

/** Fills in cells of so many agents. */
type Mapper = (agents: number, cells: readonly Cell[]) => Promise<void>;

const EFFORT = 50_000;
/** In milliseconds. The map so far is handed in this often, since a solver call may have to be killed. */
const KEEPING_INTERVAL = 500;

/** Named outputs are told by their positions. */
function namedOutputMapper(protocol: Protocol, names: readonly string[], budget: Budget): Mapper {
  const examiners = names.map((name) =>
    checkExaminers(deciderFor, protocol, { when: 'eventually always', condition: consensusOn(protocol, name) }),
  );
  return (agents, cells) =>
    budget.scoped(async () => {
      const ofSize = examiners.map((examinerFor) => examinerFor(agents, budget, EFFORT));
      for (const cell of cells) {
        let actual: Cell['actual'] = 'none';
        for (const [position, examiner] of ofSize.entries()) {
          if (typeof actual === 'number') break;
          const verdict = await examiner.verdictOn(cell.input);
          if (verdict !== 'incorrect') actual = verdict === 'unknown' ? 'unknown' : position;
        }
        cell.actual = actual;
      }
    });
}

function outputMapper(protocol: Protocol, budget: Budget): Mapper {
  const net = reachableNet(protocol);
  if (isObservation(net.model) && !protocol.setting) {
    const convergence = new Convergence(protocol, budget);
    return async (_, cells) => cells.forEach((cell) => (cell.actual = convergence.outputOf(cell.input) ?? 'none'));
  }
  return (agents, cells) =>
    budget.scoped(async () => {
      const decider = deciderFor(net, agents, budget, EFFORT);
      for (const cell of cells) {
        const start = initialMarking(net, cell.input);
        let actual: Cell['actual'] = 'none';
        for (const output of [0, 1] as const) {
          if (typeof actual === 'number') break;
          const { kind } = await decider.decide(start, output, false, crashesOf(protocol, cell.input));
          if (kind !== 'fails') actual = kind === 'open' ? 'unknown' : output;
        }
        cell.actual = actual;
      }
    });
}

/** One search serves all these checks, and they are judged apart only where their conjunction is not shown to hold. */
function checkMapper(protocol: Protocol, positions: readonly number[], budget: Budget): Mapper {
  const examinerFor = checkExaminers(deciderFor, protocol, conjunctionOf(protocol, positions));
  let parts: Mapper[] | undefined;
  return async (agents, cells) => {
    const doubtful: Cell[] = [];
    await budget.scoped(async () => {
      const examiner = examinerFor(agents, budget, EFFORT);
      for (const cell of cells) {
        const verdict = await examiner.verdictOn(cell.input);
        if (verdict !== 'correct' && positions.length > 1) doubtful.push(cell);
        else for (const at of positions) cell.checks[at] = verdict;
      }
    });
    if (doubtful.length === 0) return;
    parts ??= positions.map((at) => checkMapper(protocol, [at], budget));
    for (const part of parts) await part(agents, doubtful);
  };
}

/** Cells that the budget does not reach stay unknown. */
export async function mapInputs(
  problem: Problem,
  symbols: readonly string[],
  most: number,
  budget: Budget,
): Promise<InputMap> {
  checkCounts(Object.fromEntries(symbols.map((symbol) => [symbol, 0])), symbolsOf(problem.protocol), 'input symbol');
  const protocol = lowered(problem.protocol);
  const outputs = protocol.outputs?.map(({ name }) => name);
  const expectedOf = (input: Counts): number | undefined => {
    const answer = answerTo(protocol, input);
    return answer === undefined ? expectedOutput(protocol, input) : outputs!.indexOf(answer);
  };
  const grid = range(0, most).flatMap((x) => (symbols.length > 1 ? range(0, most).map((y) => [x, y]) : [[x]]));
  const cells = grid.map((counts): Cell => {
    const input = loweredInput(problem.protocol, Object.fromEntries(symbols.map((symbol, at) => [symbol, counts[at]])));
    return { counts, input, actual: isAssumed(protocol, input) ? 'unknown' : 'excluded', checks: [] };
  });
  const soFar = (): InputMap => ({
    symbols,
    ...(outputs && { outputs }),
    cells: cells.map(({ counts, input, actual, checks }) =>
      actual === 'excluded'
        ? { counts, actual }
        : {
            counts,
            expected: expectedOf(input),
            actual,
            ...(protocol.checks?.length && { checks: protocol.checks.map((_, at) => checks[at] ?? 'unknown') }),
          },
    ),
    ...(hasChecksOnly(protocol) && { checksOnly: true }),
  });
  budget.soFar = soFar;
  const assumed = cells.filter(({ actual }) => actual !== 'excluded');
  const sizes = [...Map.groupBy(assumed, ({ input }) => sizeOf(input))].sort(([a], [b]) => a - b);
  try {
    const mappers = alikeChecks(protocol).map((positions) => checkMapper(protocol, positions, budget));
    mappers.unshift(outputs ? namedOutputMapper(protocol, outputs, budget) : outputMapper(protocol, budget));
    let kept = 0;
    for (const [agents, ofSize] of sizes) {
      budget.status = () => `Mapping inputs of ${agents} agents`;
      budget.check();
      for (const mapper of mappers) await mapper(agents, ofSize);
      if (Date.now() - kept < KEEPING_INTERVAL) continue;
      budget.keep();
      kept = Date.now();
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { ...soFar(), limit: error.limit, unfinished: error.message };
  }
  return soFar();
}
