/** The settings, as plainly as they can be written. Like oracle.ts, this shares nothing with the engines. */
import { completion, explore } from './oracle.ts';

const total = (counts) => Object.values(counts).reduce((a, b) => a + b, 0);
const distinct = (list) => [...new Map(list.map((each) => [JSON.stringify(each), each])).values()];
const withOneFewer = (counts, names) =>
  names.filter((name) => counts[name] > 0).map((name) => ({ ...counts, [name]: counts[name] - 1 }));

/** `valueOf` gives what no tolerated removal may change. */
export function toleranceOf(input, most, valueOf) {
  let level = [input];
  for (let crashes = 0; crashes < most; crashes++) {
    level = distinct(level.flatMap((each) => withOneFewer(each, Object.keys(input))));
    if (level.some((each) => valueOf(each) !== valueOf(input))) return crashes;
  }
  return most;
}

function meetsGlobally({ nodes, canReach }, when, holds) {
  const unsafe = canReach((id) => !holds(nodes[id]));
  if (when === 'always') return unsafe.size === 0;
  const goal = when === 'always eventually' ? (id) => holds(nodes[id]) : (id) => !unsafe.has(id);
  return canReach(goal).size === nodes.length;
}

/** The graph of named agents: each edge is the node that it leads to, and the ordered pair that meets. */
function namedGraph(protocol, agents) {
  const rules = completion(protocol);
  const listed = (a, b) => rules.filter(({ pre }) => pre[0] === a && pre[1] === b).map(({ post }) => post);
  const outcomes = (a, b) => {
    const mirrored = protocol.model === 'PP' ? listed(b, a).map(([c, d]) => [d, c]) : [];
    return [listed(a, b), mirrored, [[a, b]]].find((each) => each.length > 0);
  };
  const nodes = [protocol.states.flatMap((state) => Array(agents[state] ?? 0).fill(state))];
  const ids = new Map([[nodes[0].join(), 0]]);
  const edges = [];
  for (const states of nodes) {
    edges.push([]);
    for (const i of states.keys())
      for (const j of states.keys())
        for (const [c, d] of i === j ? [] : outcomes(states[i], states[j])) {
          const next = states.with(i, c).with(j, d);
          if (!ids.has(next.join())) ids.set(next.join(), nodes.push(next) - 1);
          edges.at(-1).push([ids.get(next.join()), `${i} ${j}`]);
        }
  }
  return { nodes, edges };
}

function meetsWeakly(protocol, agents, when, holds) {
  const { nodes, edges } = namedGraph(protocol, agents);
  const countsOf = (states) =>
    Object.fromEntries(protocol.states.map((q) => [q, states.filter((s) => s === q).length]));
  const wrong = nodes.map((states) => !holds(countsOf(states)));
  const allowed = (id) => when === 'eventually always' || wrong[id];
  const sources = nodes.map(() => []);
  edges.forEach((out, id) => out.forEach(([next]) => sources[next].push(id)));
  const around = (id, neighbours) => {
    const found = new Set([id]);
    for (const each of found) for (const next of neighbours(each)) if (allowed(next)) found.add(next);
    return found;
  };
  const tried = new Set();
  return [...nodes.keys()].every((id) => {
    if (!wrong[id] || tried.has(id)) return true;
    const before = around(id, (each) => sources[each]);
    const component = new Set(
      [...around(id, (each) => edges[each].map(([next]) => next))].filter((each) => before.has(each)),
    );
    const pairs = new Set();
    for (const member of component) {
      tried.add(member);
      for (const [next, pair] of edges[member]) if (component.has(next)) pairs.add(pair);
    }
    return pairs.size < total(agents) * (total(agents) - 1);
  });
}

/**
 * Whether all fair runs from the agents meet the condition `when` they should, however up to so many agents crash.
 * With `capped`, the answer is that of a pool of at most `cap` copies of a message.
 */
export function behaviourIn(protocol, agents, { when, holds }, { crashes = 0, weak = false, cap = 0 }) {
  const isEmpty = (node) => protocol.messages.every((message) => node[message] === 0);
  let roots = [agents];
  let capped = false;
  for (let left = Math.min(crashes, total(agents) - 2); left >= 0; left--) {
    const reached = new Map();
    // The future of a root that an earlier one reaches has been judged with it.
    for (const root of roots.toSorted((a, b) => isEmpty(a) - isEmpty(b))) {
      if (reached.has(JSON.stringify(root))) continue;
      const graph = explore(protocol, root, cap);
      capped ||= graph.capped;
      const met =
        weak && when !== 'always' ? meetsWeakly(protocol, root, when, holds) : meetsGlobally(graph, when, holds);
      if (!met) return { met, capped };
      for (const node of graph.nodes) reached.set(JSON.stringify(node), node);
    }
    roots = distinct([...reached.values()].flatMap((node) => withOneFewer(node, protocol.states)));
  }
  return { met: true, capped };
}
