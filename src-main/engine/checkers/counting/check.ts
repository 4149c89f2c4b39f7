/**
 * The checker of the verdicts that counting sets give. It reads the protocol by its names, holds sets in a form of
 * its own, and knows only inclusion and one step. It computes no closure, and moves no more than one agent at a time.
 *
 * Let no step leave the set T, nor the set S, and let every member of S be able to reach T. An input has finitely many
 * configurations, in DO finitely many with an empty pool, so a fair run from S gets into T and stays. Hence the inputs
 * in S converge to b if T holds only b-consensuses, and meet `eventually always` if the condition holds in all of T.
 * The inputs in T itself meet `always`.
 *
 * That T is in reach is shown by a chain of sets from T upwards. What a link adds has a step that stays in the link and
 * takes an agent to a higher rank. Such steps cannot go on for ever, so they end in the link before.
 */
import type { Question } from '../../../../src-shared/answers/verification.ts';
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import { countOf, type Output } from '../../../../src-shared/protocol/configuration.ts';
import {
  add,
  atomTerm,
  compare,
  connect,
  constantTerm,
  holds,
  not,
  TRUE,
  type Formula,
} from '../../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { featuresOf } from '../../../../src-shared/protocol/setting.ts';
import type { Budget } from '../../model/budget.ts';
import { indexOf, listOf } from '../stages/parts.ts';
import { demand, Flaw } from '../stages/system.ts';
import type { Basin, CountingEvidence } from './evidence.ts';
import { bracketOf, casesOf, withValues } from './formulas.ts';
import { Inputs } from './inputs.ts';
import { ALL, CountSets, NONE, type CountSet, type Rewrite } from './sets.ts';
import { readRules, Steps, type Reading } from './steps.ts';

export const COUNTING_CHECKER = 'counting-set checker';

/** That the check holds; with none, that the predicate is computed; with neither, that every input has an output. */
export interface CountingClaim {
  readonly protocol: Protocol;
  readonly question: Question;
  readonly check?: Check;
  /** Also, that all inputs have this output. */
  readonly output?: Output;
}

/** Each of the inputs must stay in one of the goals: from the start for `always`, and otherwise in the end. */
interface Duty {
  readonly inputs: Formula;
  readonly goals: readonly CountSet[];
}

class Examination {
  readonly #claim: CountingClaim;
  readonly #budget: Budget;
  readonly #reading: Reading;
  readonly #sets: CountSets;
  readonly #steps: Steps;
  readonly #given = [NONE, ALL];
  readonly #inOrBefore: Rewrite;
  readonly #nobody: CountSet;

  constructor(claim: CountingClaim, { places, nodes }: CountingEvidence, budget: Budget) {
    const { protocol } = claim;
    demand(
      featuresOf({ ...protocol, checks: undefined }).length === 0,
      'the claim is about a setting that this checker does not know',
    );
    const sets = new CountSets(listOf(places).length, budget);
    this.#claim = claim;
    this.#budget = budget;
    this.#reading = readRules(protocol, places);
    this.#sets = sets;
    this.#steps = new Steps(sets);
    this.#inOrBefore = this.#steps.before(this.#reading.moves, true);
    this.#nobody = this.#only(() => false);
    for (const node of listOf(nodes)) {
      const level = indexOf(node[0], sets.levels);
      const below = this.#set(node[2]);
      const rest = this.#set(node[3]);
      demand(Number.isInteger(node[1]) && node[1] > 0, 'an interval is empty');
      demand(sets.levelOf(below) > level && sets.levelOf(rest) >= level, 'a set tests its places out of order');
      this.#given.push(sets.stretch(level, node[1], below, rest));
    }
  }

  async examine(basins: readonly Basin[]): Promise<void> {
    const { protocol, question, check } = this.#claim;
    const sets = this.#sets;
    // Runs that cannot leave the larger set, and can always get into the smaller, come back to it again and again.
    const recurring = check?.when === 'always eventually';
    const proved = listOf(basins).map((basin) => ({
      stable: recurring && basin.around ? this.#set(basin.stable) : this.#closed(this.#set(basin.stable)),
      around: this.#around(basin),
    }));
    const starts = protocol.inputs.map(({ symbol, state }) => ({
      symbol,
      level: this.#reading.levelOf.state.get(state)!,
    }));
    const inputs = new Inputs(sets, starts, this.#budget);
    for (const duty of this.#duties()) {
      this.#budget.check();
      const safe = proved
        .filter(({ stable }) => duty.goals.some((goal) => this.#within(stable, goal)))
        .reduce((union, { stable, around }) => sets.or(union, check?.when === 'always' ? stable : around), NONE);
      if (question.scope === 'input') {
        const counts = new Array<number>(sets.levels).fill(0);
        for (const { symbol, level } of starts) counts[level] += countOf(question.input, symbol);
        const meant = holds(duty.inputs, (symbol) => BigInt(countOf(question.input, symbol)));
        demand(!meant || sets.has(safe, counts), 'the input starts outside the sets that are shown to be right');
      } else {
        const covered = await inputs.allStartIn(duty.inputs, safe);
        demand(covered, 'some input starts outside the sets that are shown to be right');
      }
    }
  }

  *#duties(): Generator<Duty> {
    const { protocol, question, check, output } = this.#claim;
    const { levelOf } = this.#reading;
    const agents = add(protocol.inputs.map(({ symbol }) => atomTerm(symbol)));
    const inputs = connect('and', [
      question.scope === 'input' ? TRUE : (protocol.precondition ?? TRUE),
      question.scope === 'up-to' ? compare(agents, '<=', constantTerm(question.upTo)) : TRUE,
    ]);
    if (check) {
      const condition = withValues(check.condition, (variable) => {
        const { role, name } = countedBy(variable);
        if (role === 'symbol') return question.scope === 'input' ? countOf(question.input, name) : undefined;
        return levelOf[role].has(name) ? undefined : 0;
      });
      const stateLevel = (variable: string): number | undefined => {
        const { role, name } = countedBy(variable);
        return role === 'state' ? levelOf.state.get(name) : undefined;
      };
      const frame = { sets: this.#sets, levelOf: stateLevel, mostNodes: Infinity };
      for (const each of casesOf(inputs, condition))
        yield { inputs: each.inputs, goals: [bracketOf(frame, each.condition).sure] };
      return;
    }
    const accepting = new Set(protocol.trueStates);
    const consensus = [false, true].map((value) => this.#only((state) => accepting.has(state) === value));
    if (output !== undefined) yield { inputs, goals: [consensus[output]] };
    if (!protocol.predicate) return yield { inputs, goals: consensus };
    yield { inputs: connect('and', [inputs, not(protocol.predicate)]), goals: [consensus[0]] };
    yield { inputs: connect('and', [inputs, protocol.predicate]), goals: [consensus[1]] };
  }

  /** A set from which, with an empty pool, every fair run gets into the stable one. */
  #around({ stable, around }: Basin): CountSet {
    if (!around) return this.#set(stable);
    const sets = this.#sets;
    const flags = [...this.#reading.levelOf.message.values()];
    const set = this.#closed(this.#set(around.set));
    // In DO any run can go on until its pool is empty. The way into the stable set begins and ends with such a pool.
    const atRest = this.#steps.lowered(set, flags);
    demand(this.#within(set, atRest), 'emptying the pool leaves a set that is said to be closed');
    let reaching = this.#steps.lowered(this.#set(stable), flags);
    for (const link of listOf(around.chain)) {
      const ranks = listOf(link.ranks);
      demand(ranks.length === sets.levels && ranks.every(Number.isInteger), 'a link does not rank every place');
      const rising = this.#reading.moves.filter(({ from, to }) => ranks[from] < ranks[to]);
      const larger = this.#set(link.set);
      const onTheWay = this.#steps.before(rising, false)(larger);
      demand(this.#within(sets.minus(larger, reaching), onTheWay), 'a link adds what has no step towards the last');
      reaching = larger;
    }
    demand(this.#within(atRest, this.#steps.lowered(reaching, flags)), 'a chain does not reach up to its set');
    return set;
  }

  #closed(set: CountSet): CountSet {
    const outside = this.#sets.not(set);
    demand(this.#inOrBefore(outside) === outside, 'a step leaves a set that is said to be closed');
    return set;
  }

  /** The configuration without agents is no population, and no step leads to it. */
  #within(inner: CountSet, outer: CountSet): boolean {
    return this.#sets.minus(this.#sets.minus(inner, outer), this.#nobody) === NONE;
  }

  #only(allowed: (state: string) => boolean): CountSet {
    const others = [...this.#reading.levelOf.state].filter(([state]) => !allowed(state));
    return others.reduceRight((deeper, [, level]) => this.#sets.node(level, deeper, NONE), ALL);
  }

  #set(number: number): CountSet {
    return this.#given[indexOf(number, this.#given.length)];
  }
}

/** What is wrong with the evidence. With nothing, the claim is true. */
export async function countingFlaw(
  claim: CountingClaim,
  evidence: CountingEvidence,
  budget: Budget,
): Promise<string | undefined> {
  try {
    await new Examination(claim, evidence, budget).examine(evidence.basins);
    return undefined;
  } catch (error) {
    if (error instanceof Flaw) return error.message;
    // A set may test more places than the stack has room for.
    throw error instanceof RangeError ? budget.outOfMemory() : error;
  }
}
