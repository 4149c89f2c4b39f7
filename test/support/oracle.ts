/**
 * The semantics, as plainly as it can be written, sharing nothing with the engines: its own completion, real
 * messages also for DO, configurations as strings, and reachability by repeated sweeps.
 */
export function completion({ model, states, messages, rules }) {
  const all = [...rules];
  const listed = (a, b) => rules.some(({ pre }) => pre.length === 2 && pre[0] === a && pre[1] === b);
  if (model === 'IT')
    for (const { pre, post } of rules)
      for (const other of states)
        if (!listed(pre[0], other)) all.push({ pre: [pre[0], other], post: [post[0], other] });
  if (model === 'DT' || model === 'DO')
    for (const state of states)
      for (const message of messages) if (!listed(state, message)) all.push({ pre: [state, message], post: [state] });
  return all;
}

/** Everything in reach of the agents, with at most `cap` copies of each message. Messages must not share names with states. */
export function explore(protocol, agents, cap = 0) {
  const places = [...protocol.states, ...protocol.messages];
  const rules = completion(protocol).map(({ pre, post }) =>
    [pre, post].map((side) => side.map((name) => places.indexOf(name))),
  );
  const nodes = [places.map((name) => agents[name] ?? 0)];
  const ids = new Map([[nodes[0].join(), 0]]);
  const sources = [[]];
  let capped = false;
  for (const [id, counts] of nodes.entries()) {
    for (const [pre, post] of rules) {
      const next = [...counts];
      if (pre.some((place) => --next[place] < 0)) continue;
      for (const place of post) next[place]++;
      if (next.slice(protocol.states.length).some((count) => count > cap)) {
        capped = true;
        continue;
      }
      if (!ids.has(next.join())) ids.set(next.join(), nodes.push(next) - 1);
      (sources[ids.get(next.join())] ??= []).push(id);
    }
  }
  const canReach = (goal) => {
    const found = new Set([...nodes.keys()].filter(goal));
    for (const id of found) for (const source of sources[id]) found.add(source);
    return found;
  };
  const named = nodes.map((counts) => Object.fromEntries(places.map((name, place) => [name, counts[place]])));
  return { nodes: named, canReach, capped };
}

export function agentsOf({ inputs }, input) {
  const agents = {};
  for (const { symbol, state } of inputs) agents[state] = (agents[state] ?? 0) + (input[symbol] ?? 0);
  return agents;
}

/** Enough copies for every DO agent to walk any path. For DT and QT the cap is a guess, unless `capped` is false. */
function capFor({ model, states }, agents) {
  return model === 'DO' ? Object.values(agents).reduce((a, b) => a + b) * (states.length - 1) : 6;
}

/** `output` is 0, 1 or undefined. `recovers[b]` says whether a stable b-consensus is in reach at all. */
export function behaviour(protocol, agents) {
  const { nodes, canReach, capped } = explore(protocol, agents, capFor(protocol, agents));
  // A QT run that only the cap has cornered says nothing.
  const nearCap = (node) => capped && protocol.model === 'QT' && protocol.messages.some((message) => node[message] > 3);
  const settling = [0, 1].map((output) => {
    const unstable = canReach((id) =>
      protocol.states.some((state) => nodes[id][state] > 0 && protocol.trueStates.includes(state) !== Boolean(output)),
    );
    return canReach((id) => !unstable.has(id));
  });
  return {
    output: [0, 1].find((output) => nodes.every((node, id) => settling[output].has(id) || nearCap(node))),
    recovers: settling.map((set) => set.has(0)),
    capped,
    size: nodes.length,
  };
}

/**
 * Whether a check holds from the agents. `holds` gets the counts by name. `recovers` says whether the condition can
 * still come to hold for good. With `capped`, the answer is that of a pool of at most `cap` copies of a message.
 */
export function checkBehaviour(protocol, agents, when, holds, cap = capFor(protocol, agents)) {
  const { nodes, canReach, capped } = explore(protocol, agents, cap);
  const unsafe = canReach((id) => !holds(nodes[id]));
  const settling = canReach((id) => !unsafe.has(id));
  const met = when === 'always' ? !unsafe.has(0) : nodes.every((_, id) => settling.has(id));
  return { met, recovers: settling.has(0), capped };
}

export function* inputsOf(symbols, agents) {
  if (symbols.length === 1) yield { [symbols[0]]: agents };
  else
    for (let count = 0; count <= agents; count++)
      for (const rest of inputsOf(symbols.slice(1), agents - count)) yield { [symbols[0]]: count, ...rest };
}

/** For the predicates of the tests, which are JavaScript too. */
export function truth(predicate, input) {
  return Number(Boolean(new Function(...Object.keys(input), `return ${predicate}`)(...Object.values(input))));
}

export function outputTable(protocol, most) {
  const symbols = protocol.inputs.map(({ symbol }) => symbol);
  const table = [];
  for (let agents = 2; agents <= most; agents++)
    for (const input of inputsOf(symbols, agents))
      table.push({ agents, input, ...behaviour(protocol, agentsOf(protocol, input)) });
  return table;
}

/** The fewest agents that fail, in a table of outputs. */
export function firstFailure(table, predicate, assumed = 'true') {
  return table.find(
    ({ input, output }) =>
      truth(assumed, input) && (predicate ? output !== truth(predicate, input) : output === undefined),
  )?.agents;
}

/** Where steps lead. It throws if one is no rule or is not enabled. */
export function follow(protocol, agents, steps) {
  const rules = completion(protocol).map(({ pre, post }) => `${pre}>${post}`);
  const counts = { ...agents };
  for (const { pre, post, times } of steps) {
    if (!rules.includes(`${pre}>${post}`)) throw new Error(`${pre} -> ${post} is no rule.`);
    for (let done = 0; done < times; done++) {
      for (const name of pre)
        if ((counts[name] = (counts[name] ?? 0) - 1) < 0) throw new Error(`${pre} -> ${post} is not enabled.`);
      for (const name of post) counts[name] = (counts[name] ?? 0) + 1;
    }
  }
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}
