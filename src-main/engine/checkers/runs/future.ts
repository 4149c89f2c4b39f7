/**
 * The second half of the checker: from where a counterexample ends, can the agents still get to where nothing goes
 * wrong again? What goes wrong is an agent of the other output, or the failure of a check's condition.
 *
 * Counts are followed up to a ceiling, which stands for itself and anything more, so that a million agents or an
 * unbounded pool leave a small graph. Taking one from the ceiling leaves it there, or one below. All edges
 * together allow more than the protocol does. Those that go below only ever lose agents and messages, so a
 * dissenting agent that they reach is really reached. The ceiling rises until the answer is clear or the graph
 * is too large for so plain a search.
 *
 * A condition may fail with fewer agents and hold with more, so for a check only messages have a ceiling. If it
 * counts messages too, an edge is trusted only where it is the only one for its rule.
 */
import { closure, maximum, obtain } from '../../../../src-shared/basics/collections.ts';
import { completedRules, reachablePart } from '../../../../src-shared/protocol/completion.ts';
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import {
  countOf,
  type Configuration,
  type Counts,
  type Output,
} from '../../../../src-shared/protocol/configuration.ts';
import { truthWithin } from '../../../../src-shared/protocol/intervals.ts';
import { namesIn, type Formula } from '../../../../src-shared/protocol/predicate.ts';
import { isImmediate, isSilent, type Protocol } from '../../../../src-shared/protocol/protocol.ts';

export interface Future {
  readonly finding: 'doomed' | 'recovers' | 'too large';
  /** No agent changes its state again. */
  readonly stuck: boolean;
}

/** States and messages are told apart by their first letter. Counts of zero are left out. */
type Bag = ReadonlyMap<string, number>;
interface Move {
  readonly takes: readonly string[];
  readonly gives: readonly string[];
}

const MOST_EDGES = 150_000;
const HIGHEST_CEILING = 4096;
const isMessage = (place: string): boolean => place[0] === 'm';

export function countsMessages(condition: Formula): boolean {
  return namesIn(condition).some((variable) => countedBy(variable).role === 'message');
}

/** A condition that is to hold for good, on one input, or with `recurring` again and again. */
export interface Promised {
  readonly condition: Formula;
  readonly input: Counts;
  readonly recurring?: boolean;
}

/** Whether the condition is false however many more copies there are of the messages that `isOpen`. */
export function surelyBroken(
  { condition, input }: Promised,
  count: (role: 'state' | 'message', name: string) => number,
  isOpen: (message: string) => boolean,
): boolean {
  const value = truthWithin(condition, (variable) => {
    const { role, name } = countedBy(variable);
    const least = BigInt(role === 'symbol' ? countOf(input, name) : count(role, name));
    return [least, role === 'message' && isOpen(name) ? undefined : least];
  });
  return value === false;
}

export function exploreFuture(whole: Protocol, end: Configuration, expected: Output | Promised): Future {
  const protocol = reachablePart(whole, Object.keys(end.agents), Object.keys(end.pool));
  const promised = typeof expected === 'object' ? expected : undefined;
  const watchesPool = promised !== undefined && countsMessages(promised.condition);
  const observing = protocol.model === 'DO' && !watchesPool;
  const moves = new Map<string, Move[]>();
  const rules = observing ? protocol.rules : completedRules(protocol);
  for (const rule of rules.filter((each) => !isSilent(each))) {
    const [takes, gives] = [rule.pre, rule.post].map((side) =>
      side.map((name, at) => (at > 0 && !isImmediate(rule) ? 'm' : 's') + name),
    );
    obtain(moves, takes[0], () => []).push({ takes, gives });
  }
  const start: Bag = new Map([
    ...Object.entries(end.agents).map(([name, count]) => [`s${name}`, count] as const),
    ...Object.entries(end.pool).map(([name, count]) => [`m${name}`, count] as const),
  ]);
  const accepting = new Set(protocol.trueStates.map((name) => `s${name}`));
  const dissents = (bag: Bag, ceiling: number): boolean =>
    promised
      ? surelyBroken(
          promised,
          (role, name) => bag.get(role[0] + name) ?? 0,
          (message) => bag.get(`m${message}`) === ceiling,
        )
      : [...bag.keys()].some((place) => !isMessage(place) && accepting.has(place) !== (expected === 1));
  // Where every message can be received, a stable consensus leads to one with an empty pool.
  const matters = (bag: Bag): boolean => protocol.model === 'QT' || ![...bag.keys()].some(isMessage);

  let allowance = MOST_EDGES;
  for (let ceiling = 2; ceiling <= HIGHEST_CEILING; ceiling *= 2) {
    const graph = explore(start, moves, { ceiling, observing, exactAgents: Boolean(promised), watchesPool }, allowance);
    if (!graph) break;
    const unstable = closure(
      [...graph.bags.keys()].filter((key) => dissents(graph.bags.get(key)!, ceiling)),
      (key) => (promised?.recurring ? [] : (graph.surelyFrom.get(key) ?? [])),
    );
    if ([...graph.bags].every(([key, bag]) => unstable.has(key) || !(promised?.recurring || matters(bag))))
      return { finding: 'doomed', stuck: !graph.moved };
    if (graph.exact) return { finding: 'recovers', stuck: !graph.moved };
    allowance -= graph.edges;
  }
  return { finding: 'too large', stuck: false };
}

interface Graph {
  readonly bags: Map<string, Bag>;
  readonly surelyFrom: Map<string, string[]>;
  edges: number;
  exact: boolean;
  moved: boolean;
}

interface View {
  readonly ceiling: number;
  /** For DO: a message once sent can be had at will, and the pool can be emptied at any time. */
  readonly observing: boolean;
  readonly exactAgents: boolean;
  readonly watchesPool: boolean;
}

function explore(start: Bag, moves: Map<string, Move[]>, view: View, allowance: number): Graph | undefined {
  const { observing } = view;
  // A rule of many agents must be able to tell whether it has them.
  const agentCeiling = view.exactAgents
    ? Infinity
    : maximum(
        [...moves.values()].flat().map(({ takes }) => takes.length),
        view.ceiling,
      );
  const ceilingOf = (place: string): number => (isMessage(place) ? view.ceiling : agentCeiling);
  const graph: Graph = { bags: new Map(), surelyFrom: new Map(), edges: 0, exact: true, moved: false };
  const visit = (counts: Bag, sureSource?: string): void => {
    const entries = [...counts].filter(([, count]) => count > 0).sort(([a], [b]) => (a < b ? -1 : 1));
    const bag = new Map(
      entries.map(([place, count]) => [place, Math.min(count, observing && isMessage(place) ? 1 : ceilingOf(place))]),
    );
    if ([...bag].some(([place, count]) => count === ceilingOf(place))) graph.exact = false;
    const key = [...bag].join('\n');
    if (!graph.bags.has(key)) graph.bags.set(key, bag);
    if (sureSource !== undefined) obtain(graph.surelyFrom, key, () => []).push(sureSource);
    graph.edges += 1 + (bag.size >> 4);
  };
  visit(start);
  for (const [key, bag] of graph.bags) {
    if (graph.edges > allowance) return undefined;
    if (observing) visit(new Map([...bag].filter(([place]) => !isMessage(place))), key);
    const afterSends = new Map(bag);
    for (const { takes, gives } of [...bag.keys()].flatMap((place) => moves.get(place) ?? [])) {
      if (takes.some((place) => (bag.get(place) ?? 0) < takes.filter((other) => other === place).length)) continue;
      if (observing && takes.length === 1) {
        afterSends.set(gives[1], 1);
        continue;
      }
      if (takes.length === gives.length || takes[0] !== gives[0]) graph.moved = true;
      const after = new Map(bag);
      for (const place of takes) if (!(observing && isMessage(place))) after.set(place, after.get(place)! - 1);
      for (const place of gives) after.set(place, (after.get(place) ?? 0) + 1);
      let variants = [after];
      for (const place of new Set(takes)) {
        const ceiling = ceilingOf(place);
        if (bag.get(place) !== ceiling) continue;
        const higher = Array.from({ length: Math.max(0, ceiling - after.get(place)!) }, (_, less) => ceiling - less);
        variants = variants.flatMap((variant) => [
          variant,
          ...higher.map((count) => new Map(variant).set(place, count)),
        ]);
      }
      const sure = !view.watchesPool || variants.length === 1;
      variants.forEach((variant, index) => visit(variant, sure && index === 0 ? key : undefined));
    }
    if (observing) visit(afterSends, key);
  }
  return graph;
}
