import { describe, expect, test, vi } from 'vitest';
import { attest } from '../../../src-main/engine/checkers/attestation.ts';
import { countingFlaw } from '../../../src-main/engine/checkers/counting/check.ts';
import { decideCheck } from '../../../src-main/engine/counting/checks.ts';
import { CountingSpace } from '../../../src-main/engine/counting/closure.ts';
import { Convergence } from '../../../src-main/engine/counting/decision.ts';
import { evidenceOf } from '../../../src-main/engine/counting/evidence.ts';
import { fatesOf } from '../../../src-main/engine/counting/fates.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { reachableNet } from '../../../src-main/engine/model/net.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { observes, receives, sends } from '../../../src-shared/protocol/protocol.ts';
import { agentsOf, checkBehaviour, firstFailure, inputsOf, outputTable } from '../../support/oracle.ts';
import {
  dice,
  exampleProtocol,
  likeliestPredicate,
  protocolFrom,
  randomCheck,
  randomProtocol,
  seeds,
  withPredicate,
} from '../../support/protocols.ts';

const ALL = { scope: 'all-inputs' };
const CHECKER = 'counting-set checker';
const flaw = (claim, evidence) => countingFlaw(claim, evidence, new Budget());

function evidenceFor(protocol) {
  const space = new CountingSpace(reachableNet(protocol), new Budget());
  return evidenceOf(space, fatesOf(space).closures);
}

/** Agents can also go back, so that the way into a stable set may go up and down any ranking of the states. */
function winding(model, seed, mostStates) {
  const { choose, chance } = dice(-seed);
  const protocol = randomProtocol(model, seed, mostStates);
  const { states, messages } = protocol;
  const inner = states.slice(0, -1);
  const round = inner.flatMap((from, at) => {
    const to = inner.at(at - 1);
    if (model === 'IO') return [observes(from, choose(inner), to), observes(to, choose(inner), from)];
    return [receives(from, choose(messages), to), receives(to, choose(messages), from), sends(to, choose(messages))];
  });
  return seed % 2 ? protocol : { ...protocol, rules: [...protocol.rules, ...round.filter(() => chance(0.7))] };
}

/** One to three slips, most of which make the evidence promise more. */
function forged(evidence, { between, choose, chance }) {
  const copy = structuredClone(evidence);
  const { nodes, basins, places } = copy;
  const anySet = () => (chance(0.3) ? 1 : between(0, nodes.length + 1));
  const anyRanks = () => places.map(() => between(0, places.length));
  const slips = [
    (basin) => (basin.stable = anySet()),
    ({ around }) => around && (around.set = anySet()),
    ({ around }) => around?.chain.push({ set: (around.set = anySet()), ranks: anyRanks() }),
    ({ around }) => around?.chain.length && (around.set = around.chain.at(-1).set),
    ({ around }) => around?.chain.length && (choose(around.chain).set = around.set = anySet()),
    ({ around }) => around?.chain.length && (choose(around.chain).ranks = anyRanks()),
    ({ around }) => around?.chain.splice(between(0, 1), 1),
    (basin) => (basin.around = structuredClone(choose(basins).around)),
    () => nodes.length && (choose(nodes)[1] += choose([-1, 1, 2])),
    () => nodes.length && (choose(nodes)[between(2, 3)] = between(0, 1)),
    () => nodes.length && (choose(nodes)[between(2, 3)] = anySet()),
    () => nodes.length && (choose(nodes)[0] += choose([-1, 1])),
    () => chance(0.3) && places.push(...places.splice(between(0, places.length - 1), 1)),
    () => chance(0.2) && places.length > 1 && places.pop(),
  ];
  for (let left = between(1, 3); left > 0; left--) choose(slips)(choose(basins));
  return copy;
}

/** What a faulty engine might take the protocol for: a rule is missed, or moves the agent elsewhere. */
function misread(protocol, { between, choose, chance }) {
  const { rules, states } = protocol;
  const at = between(0, rules.length - 1);
  const { pre, post } = rules[at];
  if (pre.length === 1 || chance(0.5)) return { ...protocol, rules: rules.toSpliced(at, 1) };
  return { ...protocol, rules: rules.with(at, { pre, post: post.with(-1, choose(states)) }) };
}

/** Whether the evidence, were it believed, would vouch for these agents. */
function promises({ places, nodes }, set, agents) {
  const counts = places.map(({ role, name }) => (role === 'state' ? (agents[name] ?? 0) : 0));
  for (let steps = 0; set > 1 && nodes[set - 2] && steps < 100; steps++) {
    const [place, length, below, rest] = nodes[set - 2];
    set = counts[place] < length ? below : rest;
    counts[place] -= length;
  }
  return set === 1;
}

describe.each([
  ['IO', 5, 5],
  ['DO', 4, 3],
])('on random %s protocols', (model, states, most) => {
  test('true evidence is accepted, and no forgery shows a false claim about outputs', async () => {
    const tally = { accepted: 0, chains: 0, forgeries: 0 };
    for (const seed of seeds(100)) {
      const random = dice(seed);
      const bare = winding(model, 7000 + seed, states);
      const table = outputTable(bare, most);
      const evidence = evidenceFor(bare);
      tally.chains += Number(evidence.basins.some(({ around }) => around.chain.length > 1));
      for (const predicate of [undefined, likeliestPredicate(table)]) {
        const claim = { protocol: withPredicate(bare, predicate), question: { scope: 'up-to', upTo: most } };
        const accepted = (await flaw(claim, evidence)) === undefined;
        expect(accepted, `seed ${seed}`).toBe(firstFailure(table, predicate) === undefined);
        tally.accepted += Number(accepted);
      }
      for (const round of range(1, 60)) {
        const forgery = round % 6 === 0 ? evidenceFor(misread(bare, random)) : forged(evidence, random);
        // Only a claim that the forgery pretends to show can slip through.
        const lies = table.flatMap(({ input, output: actual }) =>
          [0, 1]
            .filter((output) => output !== actual)
            .filter((output) => promises(forgery, forgery.basins[output].around.set, agentsOf(bare, input)))
            .map((output) => ({ protocol: bare, question: { scope: 'input', input }, output })),
        );
        if (lies.length === 0) continue;
        const { question, output } = random.choose(lies);
        const only = Object.entries(question.input).map(([symbol, count]) => `${symbol} == ${count}`);
        const assuming = withPredicate(bare, String(output === 1), only.join(' && '));
        const claim = round % 2 ? { protocol: bare, question, output } : { protocol: assuming, question: ALL };
        expect(await flaw(claim, forgery), `seed ${seed}, round ${round}`).toBeDefined();
        tally.forgeries++;
      }
    }
    expect(tally.accepted).toBeGreaterThan(50);
    expect(tally.chains).toBeGreaterThan(0);
    expect(tally.forgeries).toBeGreaterThan(1000);
  });

  test('a check that holds is checked, and no forgery shows one that fails', async () => {
    const tally = { checked: 0, forgeries: 0 };
    for (const seed of seeds(100)) {
      const random = dice(seed);
      const protocol = winding(model, 8000 + seed, states);
      const { check, holds } = randomCheck(protocol, seed, ['counting', 'counting', 'cases']);
      const symbols = protocol.inputs.map(({ symbol }) => symbol);
      const inputs = range(2, 3).flatMap((agents) => [...inputsOf(symbols, agents)]);
      const fails = (input) => !checkBehaviour(protocol, agentsOf(protocol, input), check.when, holds(input)).met;
      const failing = inputs.filter(fails);
      const passing = inputs.find((input) => !failing.includes(input));
      if (!passing) continue;
      // The evidence of `eventually always` must not pass for `always` either.
      let evidence;
      const question = failing.length > 0 ? { scope: 'input', input: passing } : { scope: 'up-to', upTo: 3 };
      const weaker = seed % 2 ? check : { ...check, when: 'eventually always' };
      const answer = await decideCheck(protocol, weaker, question, new Budget(), { onEvidence: (e) => (evidence = e) });
      expect(answer, `seed ${seed}`).toMatchObject({ verdict: 'correct', checkedBy: CHECKER });
      tally.checked++;
      for (const round of failing.length > 0 ? range(0, 40) : []) {
        const asked = round % 4 ? { scope: 'input', input: random.choose(failing) } : ALL;
        const forgery = round > 1 ? forged(evidence, random) : evidence;
        expect(await flaw({ protocol, check, question: asked }, forgery), `seed ${seed}, round ${round}`).toBeDefined();
        tally.forgeries++;
      }
    }
    expect(tally.checked).toBeGreaterThan(50);
    expect(tally.forgeries).toBeGreaterThan(500);
  });
});

test.each([
  ['flock-tower', { c: 20 }],
  ['two-towers', {}],
  ['presence', { k: 3 }],
  ['relay', { k: 8 }],
])('the verdict on %s is checked, and so is the predicate that is inferred', async (name, parameters) => {
  const protocol = exampleProtocol(name, parameters);
  const checked = { checkedBy: CHECKER };
  expect(await new Convergence(protocol, new Budget()).verify(ALL)).toMatchObject({ verdict: 'correct', ...checked });
  expect(await new Convergence({ ...protocol, predicate: undefined }, new Budget()).infer()).toMatchObject(checked);
});

test.each([
  ['sick >= 3 || sick > healthy + 2', undefined, true],
  ['sick >= 3 && sick != healthy + 1000000', undefined, false],
  ['sick >= 2', 'sick % 2 == 1', true],
  ['sick >= 2', 'sick % 2 == 0', false],
  ['sick >= 3 && sick != 12345678', undefined, false],
])('the tower and %s, assuming %s: accepted is %s', async (predicate, assumed, accepted) => {
  const protocol = withPredicate(exampleProtocol('flock-tower'), predicate, assumed);
  expect((await flaw({ protocol, question: ALL }, evidenceFor(protocol))) === undefined).toBe(accepted);
});

test('a way into the stable set that needs a message left in the pool is no way', async () => {
  const protocol = protocolFrom(
    'model DO\nstates a, b, c\nmessages m\ninput x -> a\ntrue c\na sends m\na receives m -> b\nb receives m -> c',
  );
  const places = [...['a', 'b', 'c'].map((name) => ({ role: 'state', name })), { role: 'message', name: 'm' }];
  const nodes = [
    [1, 1, 1, 0],
    [0, 1, 2, 0],
    [3, 1, 0, 1],
    [1, 1, 1, 4],
    [0, 1, 5, 1],
  ];
  // The set is closed under receipts, since a flag stays up. But the pool can run empty while agents wait in b.
  const basins = [{ stable: 3, around: { set: 6, chain: [{ set: 6, ranks: [0, 1, 2, 0] }] } }];
  expect(await flaw({ protocol, question: ALL }, { places, nodes, basins })).toContain('emptying the pool');
});

test('evidence about the rules of an IO protocol says nothing once a rule moves two agents', async () => {
  const tower = exampleProtocol('flock-tower');
  const rules = [...tower.rules, { pre: ['q[3]', 'q[3]'], post: ['q[0]', 'q[0]'] }];
  const claim = { protocol: { ...tower, model: 'PP', rules }, question: ALL };
  expect(await flaw(claim, evidenceFor(tower))).toBe('a rule is no observation');
});

test('an engine that overlooks a rule answers unknown, and not correct', async () => {
  const protocol = exampleProtocol('broken-tower');
  const { closure } = CountingSpace.prototype;
  const spy = vi.spyOn(CountingSpace.prototype, 'closure').mockImplementation(function (set) {
    return closure.call(this, set, []);
  });
  const answer = await new Convergence(withPredicate(protocol, 'false'), new Budget()).verify(ALL);
  spy.mockRestore();
  expect(answer).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining('rejected the evidence') });
});

test('a claim stands unchecked, and says so, where the checker outruns its share, unless one insists', async () => {
  const checking = { checker: 'slow checker', began: Date.now() };
  const slow = async (budget) => {
    vi.advanceTimersByTime(10_000);
    budget.check();
  };
  vi.useFakeTimers();
  try {
    expect(await attest(checking, new Budget(), slow)).toEqual({ checkedBy: null, unchecked: expect.any(String) });
    // By now finding has taken long enough to pay for it.
    expect(await attest(checking, new Budget(), slow)).toEqual({ checkedBy: 'slow checker' });
    const insisting = { ...checking, began: Date.now(), insist: true };
    expect(await attest(insisting, new Budget(), slow)).toEqual({ checkedBy: 'slow checker' });
  } finally {
    vi.useRealTimers();
  }
});
