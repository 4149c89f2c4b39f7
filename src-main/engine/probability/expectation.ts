/** Exact probabilities and expected times for one input of an immediate model, component by component from the bottom. */
import type { Expectation } from '../../../src-shared/answers/probability.ts';
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { completeInput } from '../../../src-shared/language/arguments.ts';
import { initialConfiguration, sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../budget.ts';
import { Components } from '../explicit/components.ts';
import { HAS_FALSE, HAS_TRUE, StateSpace } from '../explicit/space.ts';
import { expectedOutput } from '../inputs.ts';
import { initialMarking, reachableNet, type Net } from '../net.ts';
import { solveComponent, type Row } from './elimination.ts';
import { PairTable } from './pairs.ts';

/** What is solved for at each configuration. */
const [ZERO, ONE, NONE, TIME, TIME_TO_SILENCE, SYSTEMS] = [0, 1, 2, 3, 4, 5];
/** A rough figure for the rows of a component while it is solved. */
const BYTES_PER_ROW = 600;

/** For each transition, the chance that it fires, summed over both orders in which its two agents may be drawn. */
function ratesOf(net: Net, table: PairTable): number[] {
  const sorted = (a: number, b: number): string => (a < b ? `${a},${b}` : `${b},${a}`);
  const index = indexByValue(net.transitions.map(({ pre, post }) => `${pre}>${post}`));
  const rates = net.transitions.map(() => 0);
  for (const { first, second, outcomes } of table.all) {
    for (const outcome of outcomes)
      if (outcome.rule)
        rates[index.get(`${sorted(first, second)}>${sorted(outcome.first, outcome.second)}`)!] += 1 / outcomes.length;
  }
  return rates;
}

export function expectation(protocol: Protocol, given: Counts, budget: Budget): Expectation {
  if (isDelayed(protocol.model))
    throw new Refusal(
      `Exact answers exist for PP, IT and IO. In ${protocol.model} the pool makes the chain infinite: simulate it instead.`,
    );
  const input = completeInput(protocol, given);
  const agents = sizeOf(input);
  const net = reachableNet(protocol, input);
  const rates = ratesOf(net, new PairTable(protocol, Object.keys(initialConfiguration(protocol, input).agents)));
  const space = new StateSpace(net, agents, budget);
  const start = space.add(initialMarking(net, input));
  budget.status = () => `Solving: ${counted(space.size, 'configuration')}`;
  const finished: Int32Array[] = [];
  new Components(space, budget, (members) => finished.push(members.slice())).kindsFrom(start);

  budget.claim(space.size * (8 * SYSTEMS + 1));
  const solution = new Float64Array(space.size * SYSTEMS);
  const valuesOf = (id: number): Float64Array => solution.subarray(id * SYSTEMS, (id + 1) * SYSTEMS);
  const outputsInReach = new Uint8Array(space.size);
  let fallsSilent = true;
  for (const members of finished) {
    budget.check();
    budget.claim(members.length * BYTES_PER_ROW);
    const local = indexByValue([...members]);
    let outputs = 0;
    const rows = [...members].map((id): Row => {
      const size = space.expand(id);
      const values = valuesOf(id);
      const edges: [number, number][] = [];
      let exit = 0;
      outputs |= space.outputs;
      for (let edge = 0; edge < size; edge++) {
        const [to, [a, b]] = [space.successors[edge], net.transitions[space.via[edge]].pre];
        const probability =
          (rates[space.via[edge]] * space.counts[a] * (space.counts[b] - Number(a === b))) / (agents * (agents - 1));
        if (local.has(to)) edges.push([local.get(to)!, probability]);
        else {
          exit += probability;
          outputs |= outputsInReach[to];
          for (let system = 0; system < SYSTEMS; system++)
            values[system] += probability * solution[to * SYSTEMS + system];
        }
      }
      return { edges, exit, values };
    });
    const stable = outputs !== (HAS_FALSE | HAS_TRUE);
    for (const id of members) outputsInReach[id] = outputs;
    if (rows.every(({ exit }) => exit === 0)) {
      fallsSilent &&= members.length === 1;
      for (const { values } of rows) values[!stable ? NONE : outputs === HAS_TRUE ? ONE : ZERO] = 1;
    } else {
      for (const { values } of rows) {
        values[TIME] += Number(!stable);
        values[TIME_TO_SILENCE] += 1;
      }
      if (rows.length > 1) solveComponent(rows, budget);
      else for (let system = 0; system < SYSTEMS; system++) rows[0].values[system] /= rows[0].exit;
    }
    budget.claim(-members.length * BYTES_PER_ROW);
  }

  const values = valuesOf(start);
  if (!values.every(Number.isFinite))
    throw new LimitReached('The expected time is too large for floating-point numbers.');
  const total = values[ZERO] + values[ONE] + values[NONE];
  const expected = expectedOutput(protocol, input);
  return {
    probability: { 0: values[ZERO] / total, 1: values[ONE] / total, none: values[NONE] / total },
    expectedInteractions: values[TIME],
    expectedUntilSilent: fallsSilent ? values[TIME_TO_SILENCE] : null,
    errorRate: expected === undefined ? undefined : (values[NONE] + values[expected ? ZERO : ONE]) / total,
    configurations: space.size,
  };
}
