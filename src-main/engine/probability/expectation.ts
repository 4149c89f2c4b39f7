/** Exact probabilities and expected times for one input of an immediate model. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { ExactCheck, ExactUntil, Expectation, Until } from '../../../src-shared/answers/probability.ts';
import type { AnyOutput } from '../../../src-shared/answers/verification.ts';
import { range, sum } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { leaderCount, sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { HAS_FALSE, HAS_TRUE } from '../explicit/space.ts';
import { assumedInput } from '../model/inputs.ts';
import { lowered, loweredInput } from '../model/lowering.ts';
import { configurationOf } from '../model/net.ts';
import { hasChecksOnly, namedChecks } from '../model/asked.ts';
import { Chain, type Flow } from './chain.ts';
import { askedOutput, consensusesOf } from './consensus.ts';
import { Watch } from './watch.ts';

const MOST_ENDS = 1000;
/** The marks of a condition. */
const [HOLDS, FAILS] = [1, 2];

const sumWhere = (values: Float64Array, chosen: (id: number) => unknown): number =>
  values.reduce((total, value, id) => (chosen(id) ? total + value : total), 0);

/** Divided by all that comes to rest, which rounding may have moved off 1. */
const chanceOf = ({ rest }: Flow, chosen: (id: number) => unknown): number => sumWhere(rest, chosen) / sum(rest);

function withMarks<T>(
  chain: Chain,
  condition: Formula,
  input: Counts,
  budget: Budget,
  use: (marks: ReturnType<Chain['mark']>) => T,
): T {
  const { net, space } = chain;
  const watch = new Watch([condition], net, input);
  const places = range(0, net.states - 1);
  const marks = chain.mark(() => {
    const occupied = places.filter((place) => space.counts[place] > 0);
    return watch.evaluate(space.counts, occupied)[0] ? HOLDS : FAILS;
  });
  const result = use(marks);
  budget.claim(-marks.own.byteLength - marks.inReach.byteLength);
  return result;
}

function exactChecks(protocol: Protocol, input: Counts, chain: Chain, flow: Flow, budget: Budget): ExactCheck[] {
  return namedChecks(protocol).map((check, at) =>
    withMarks(chain, protocol.checks![at].condition, input, budget, ({ own, inReach }) => {
      if (check.when === 'always') {
        if (!(inReach[chain.start] & FAILS)) return { ...check, probability: 1, certain: true };
        const fails = (id: number): boolean => own[id] === FAILS;
        const probability = chain.withFlow(fails, false, (stopped) => chanceOf(stopped, (id) => !fails(id)));
        return { ...check, probability, certain: false };
      }
      const recurring = check.when === 'always eventually';
      const mayFail = (id: number): boolean => (recurring ? !(inReach[id] & HOLDS) : Boolean(inReach[id] & FAILS));
      if (chain.isBottom.some((bottom, component) => bottom && mayFail(chain.membersOf(component)[0])))
        return { ...check, probability: chanceOf(flow, (id) => !mayFail(id)), certain: false };
      const expectedInteractions = recurring ? undefined : sumWhere(flow.visits, mayFail);
      return { ...check, probability: 1, certain: true, expectedInteractions };
    }),
  );
}

function exactUntil({ text, condition }: Until, input: Counts, chain: Chain, budget: Budget): ExactUntil {
  return withMarks(chain, condition, input, budget, ({ own }) => {
    const holds = (id: number): boolean => own[id] === HOLDS;
    return chain.withFlow(holds, true, (flow) => {
      const met = sumWhere(flow.rest, holds);
      return {
        condition: text,
        probability: chanceOf(flow, holds),
        expectedInteractions: met > 0 ? flow.timeToTargets / met : null,
      };
    });
  });
}

function endsOf(chain: Chain, { rest }: Flow): Pick<Expectation, 'ends' | 'otherEnds'> {
  const total = sum(rest);
  const bottoms: { component: number; probability: number }[] = [];
  chain.isBottom.forEach((bottom, component) => {
    if (!bottom) return;
    const probability = chain.membersOf(component).reduce((mass, id) => mass + rest[id], 0) / total;
    bottoms.push({ component, probability });
  });
  const others = bottoms.sort((a, b) => b.probability - a.probability).splice(MOST_ENDS);
  return {
    ends: bottoms.map(({ component, probability }) => {
      const members = chain.membersOf(component);
      chain.space.expand(members[0]);
      return {
        final: configurationOf(chain.net, chain.space.counts).agents,
        configurations: members.length,
        probability,
      };
    }),
    ...(others.length > 0 && {
      otherEnds: { count: others.length, probability: sum(others.map(({ probability }) => probability)) },
    }),
  };
}

/** The outputs, and for each configuration the position of the one that it has for good, or −1. */
function settlingOf(
  protocol: Protocol,
  input: Counts,
  chain: Chain,
  budget: Budget,
): { outputs: AnyOutput[]; settled: Int32Array } {
  if (!protocol.outputs) {
    const { inReach } = chain.mark(() => chain.space.outputs);
    inReach.forEach((kinds, id) => (inReach[id] = kinds === HAS_FALSE ? 0 : kinds === HAS_TRUE ? 1 : -1));
    return { outputs: [0, 1], settled: inReach };
  }
  const consensuses = consensusesOf(protocol);
  const settled = budget.integers(chain.space.size).fill(-1);
  consensuses.forEach(({ condition }, at) =>
    withMarks(chain, condition, input, budget, ({ inReach }) =>
      inReach.forEach((marks, id) => marks === HOLDS && (settled[id] = at)),
    ),
  );
  return { outputs: consensuses.map(({ output }) => output), settled };
}

export function expectation({ protocol }: Problem, given: Counts, budget: Budget, until?: Until): Expectation {
  if (isDelayed(protocol.model))
    throw new Refusal(
      `Exact answers exist for PP, IT and IO. In ${protocol.model} the pool makes the chain infinite: simulate it instead.`,
    );
  const input = assumedInput(protocol, given);
  const expected = askedOutput(protocol, input);
  const chain = new Chain(lowered(protocol), loweredInput(protocol, input), budget);
  const { outputs, settled } = settlingOf(protocol, input, chain, budget);
  const fallsSilent = chain.isBottom.every((bottom, component) => !bottom || chain.membersOf(component).length === 1);
  return chain.withFlow(undefined, false, (flow) => {
    const chances = outputs.map((output, at) => [output, chanceOf(flow, (id) => settled[id] === at)] as const);
    const none = chanceOf(flow, (id) => settled[id] < 0);
    const missing = chances.filter(([output]) => output !== expected).map(([, chance]) => chance);
    const checks = exactChecks(protocol, input, chain, flow, budget);
    return {
      probability: { ...Object.fromEntries(chances), none },
      ...(protocol.outputs && { outputs: chances.map(([name, probability]) => ({ name: String(name), probability })) }),
      ...(protocol.leaders && { agents: sizeOf(input) + leaderCount(protocol) }),
      expectedInteractions: sumWhere(flow.visits, (id) => settled[id] < 0),
      expectedUntilSilent: fallsSilent ? sum(flow.visits) : null,
      errorRate: expected === undefined ? undefined : none + sum(missing),
      configurations: chain.space.size,
      ...endsOf(chain, flow),
      ...(checks.length > 0 && { checks }),
      ...(hasChecksOnly(protocol) && { checksOnly: true }),
      ...(until && { until: exactUntil(until, input, chain, budget) }),
    };
  });
}
