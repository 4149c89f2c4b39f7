/** Random histories, and a plain checker for them. */
import fc from 'fast-check';
import { range } from '../../../src-shared/basics/collections.ts';
import { historyJson } from '../../../src-shared/formats/history-json.ts';
import { Observations } from '../../../src-shared/history/observations.ts';
import { randomHistory } from '../../../src-shared/history/runs.ts';
import { dice, protocolFrom } from '../../support/protocols.ts';

export const NOTHING = { initial: {}, final: {} };

/** A row of states for each single agent. From here on the checks use no code of the constructions. */
export const agentsOf = (history) =>
  historyJson(history).trajectories.flatMap(({ states, count }) => new Array(count).fill(states));
export const tallyOf = (states) =>
  Object.fromEntries(
    Object.entries(Object.groupBy(states, (state) => state)).map(([state, list]) => [state, list.length]),
  );
export const ends = (history) => [0, -1].map((time) => tallyOf(agentsOf(history).map((states) => states.at(time))));
export const covers = (large, small) => Object.entries(small).every(([state, count]) => (large[state] ?? 0) >= count);

/** Moves the agents one at a time, each by a rule that is enabled at that moment. */
export function isRealizable({ model, rules }, history) {
  const agents = agentsOf(history);
  const now = agents.map(([first]) => first);
  const seen = new Set(now);
  const sent = (message) => rules.some(({ pre, post }) => pre.length === 1 && post[1] === message && seen.has(pre[0]));
  return range(1, agents[0].length - 1).every((time) => {
    const movers = [...agents.keys()].filter((agent) => agents[agent][time] !== now[agent]);
    if (movers.length === 0) return true;
    const [from, to] = [now[movers[0]], agents[movers[0]][time]];
    const witnessed = (state) => now.some((other, agent) => other === state && !movers.includes(agent));
    const allowed = rules.some(({ pre, post }) =>
      model === 'IO'
        ? pre[1] === from && post[1] === to && witnessed(pre[0])
        : post.length === 1 && pre[0] === from && post[0] === to && sent(pre[1]),
    );
    const alike = movers.every((agent) => now[agent] === from && agents[agent][time] === to);
    for (const agent of movers) now[agent] = to;
    seen.add(to);
    return allowed && alike;
  });
}

/** Many rules, so that runs are long and wander. With `sparse`, there are more states and few ways into each. */
export function randomCase(model, seed, sparse = false) {
  const { between, choose, random } = dice(seed);
  const states = range(0, sparse ? between(5, 9) : between(1, 4)).map((index) => `q${index}`);
  const line = (from, observed, to) => `${from} ${model === 'IO' ? 'observes ' : 'receives m'}${observed} -> ${to}`;
  const lines = range(1, (sparse ? 0.5 : 3) * states.length).map(() =>
    line(choose(states), choose(states), choose(states)),
  );
  if (sparse)
    for (const at of range(2, states.length - 1))
      lines.push(line(choose(states.slice(0, at)), states[at - 1], states[at]));
  const sending =
    model === 'IO' ? '' : states.map((state) => `messages m${state}\n${state} sends m${state}\n`).join('');
  const protocol = protocolFrom(`model ${model}\nstates ${states}\n${sending}${lines.join('\n')}`);
  const history = randomHistory(protocol, { q0: between(1, 70), q1: between(1, 30) }, between(0, 90), random);
  const [initial, final] = ends(history).map((counts) =>
    Object.fromEntries(Object.entries(counts).map(([state, count]) => [state, between(0, Math.min(count, 2))])),
  );
  return {
    protocol,
    rules: new Observations(protocol),
    history,
    kept: seed % 3 === 0 ? NOTHING : { initial, final },
    size: states.length,
    choose,
  };
}

export const forRandom = (model, check) =>
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => void check(randomCase(model, seed))),
    { seed: 1, numRuns: 150 },
  );
