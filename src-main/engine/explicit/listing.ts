/** The configuration graph of one small input, for drawing. Each number of crashes has a layer of its own. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { GraphListing } from '../../../src-shared/answers/analyses.ts';
import { closure, range, unique } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { printName, printRule } from '../../../src-shared/protocol/notation.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { outputOf } from '../../../src-shared/protocol/setting.ts';
import type { Budget } from '../model/budget.ts';
import { mentions } from '../model/conditions.ts';
import { assumedInput } from '../model/inputs.ts';
import { lowered, loweredInput } from '../model/lowering.ts';
import { configurationOf, initialMarking, reachableNet, type Net } from '../model/net.ts';
import { crashesOf } from '../model/tolerance.ts';
import { Components, MIXED } from './components.ts';
import { ConfigurationGraph } from './graph.ts';
import { RESET, StateSpace } from './space.ts';

const MOST_NODES = 400;

type Node = GraphListing['nodes'][number];
type Edge = GraphListing['edges'][number];

interface Listed {
  readonly protocol: Protocol;
  readonly input: Counts;
  readonly net: Net;
  readonly nodes: Node[];
  readonly edges: Edge[];
}

/** Adds a layer that has been explored, whose nodes are numbered after those that are there. */
function addLayer({ protocol, input, net, nodes, edges }: Listed, space: StateSpace, budget: Budget): void {
  const first = nodes.length;
  const components = new Components(space, budget);
  const outputIn = (bits: number): number | undefined => [undefined, 0, 1][bits];
  for (const from of range(0, space.size - 1)) components.kindsFrom(from);
  for (const from of range(0, space.size - 1)) {
    space.successors.subarray(0, space.expand(from)).forEach((to, edge) => {
      const via = space.via[edge];
      const label = via === RESET ? 'the pool empties' : printRule(net.transitions[via].rule, protocol.model === 'IO');
      if (to !== from) edges.push({ from: first + from, to: first + to, label });
    });
    const kind = components.bottomKind(from);
    const configuration = configurationOf(net, space.counts);
    const breaks = protocol.checks?.flatMap(({ condition }, index) =>
      (net.model === 'DO' && mentions(condition, 'message')) || meets(condition, input, configuration) ? [] : [index],
    );
    nodes.push({
      configuration,
      ...(breaks && { breaks }),
      consensus: outputIn(space.outputs),
      bottom: kind === MIXED ? 'mixed' : outputIn(kind),
      cut: space.cut,
    });
  }
}

/** Puts all that one crash makes of the last layer into the next. */
function addCrashes({ net, nodes, edges }: Listed, last: StateSpace, next: StateSpace): void {
  for (const from of range(0, last.size - 1)) {
    last.expand(from);
    const marking = Array.from(last.counts).slice(0, net.places.length);
    marking.forEach((count, place) => {
      if (count === 0) return;
      const to = nodes.length + next.add(marking.with(place, count - 1));
      edges.push({
        from: nodes.length - last.size + from,
        to,
        label: `${printName(net.places[place])} crashes`,
        crash: true,
      });
    });
  }
}

/** The search knows only the outputs 0 and 1, so the named ones are read off the states. */
function withNamedOutputs({ protocol, nodes, edges }: Listed, outputs: readonly string[]): Node[] {
  const outputIn = outputOf(protocol);
  const shared = <T>(values: readonly T[]): T | undefined => (unique(values).length === 1 ? values[0] : undefined);
  const consensuses = nodes.map(({ configuration }) => {
    const name = shared(Object.keys(configuration.agents).map(outputIn));
    return name === undefined ? undefined : outputs.indexOf(name);
  });
  const exits = Map.groupBy(
    edges.filter(({ crash }) => !crash),
    ({ from }) => from,
  );
  const componentOf = (id: number): number[] => [...closure([id], (at) => exits.get(at)?.map(({ to }) => to) ?? [])];
  return nodes.map((node, id) => ({
    ...node,
    consensus: consensuses[id],
    bottom:
      node.bottom === undefined ? undefined : (shared(componentOf(id).map((member) => consensuses[member])) ?? 'mixed'),
  }));
}

/** Returns whether all layers were few enough. */
function addLayers(listed: Listed, crashes: number, cap: number | undefined, budget: Budget): boolean {
  const { net, input, nodes } = listed;
  let last: StateSpace | undefined;
  for (let crashed = 0; crashed <= crashes; crashed++) {
    const space = new StateSpace(net, sizeOf(input) - crashed, budget, cap === undefined ? undefined : { cap });
    if (last) addCrashes(listed, last, space);
    else space.add(initialMarking(net, input));
    if (nodes.length + space.size > MOST_NODES || !ConfigurationGraph.explore(space, budget, MOST_NODES - nodes.length))
      return false;
    addLayer(listed, space, budget);
    last = space;
  }
  return true;
}

export function listConfigurations(problem: Problem, given: Counts, budget: Budget): GraphListing {
  const protocol = lowered(problem.protocol);
  const input = loweredInput(problem.protocol, assumedInput(problem.protocol, given));
  if (protocol.setting?.crashes && isDelayed(protocol.model))
    throw new Refusal(
      `Crashes are drawn for PP, IT and IO. In ${protocol.model}, verify or simulate the input instead.`,
    );
  const net = reachableNet(protocol, input);
  const outputs = protocol.outputs?.map(({ name }) => name);
  for (const cap of net.model === 'DT' || net.model === 'QT' ? [Math.max(2, sizeOf(input)), 2, 1] : [undefined]) {
    const listed: Listed = { protocol, input, net, nodes: [], edges: [] };
    if (!addLayers(listed, crashesOf(protocol, input), cap, budget)) continue;
    return { nodes: outputs ? withNamedOutputs(listed, outputs) : listed.nodes, edges: listed.edges, cap, outputs };
  }
  throw new Refusal(`This input has over ${MOST_NODES} configurations, too many to draw. Try fewer agents.`);
}
