import { describe, expect, test, vi } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { EMPTY } from '../../../src-main/engine/counting/diagrams.ts';
import { SetQueries } from '../../../src-main/engine/counting/queries.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { readSetExpression } from '../../../src-shared/language/evaluation/set-expression.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { explore, follow, inputsOf, truth } from '../../support/oracle.ts';
import { dice, exampleProtocol, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

function randomSet({ states }, seed) {
  const { between, choose, chance } = dice(seed);
  const atom = () =>
    `${chance(0.2) ? `${choose(states)} + 2*` : ''}${choose(states)} ${choose(['>=', '<=', '==', '!=', '<', '>'])} ${between(0, 3)}`;
  return `(${range(0, between(0, 1))
    .map(() => range(0, between(0, 2)).map(atom).join(' && '))
    .join(' || ')})`;
}

function setsOf(protocol) {
  const queries = new SetQueries(protocol, new Budget());
  const read = (text) => readSetExpression(text, protocol);
  return { queries, read, value: (text) => queries.evaluate(read(text)) };
}

describe.each([
  ['IO', 4, 5, 120],
  ['DO', 3, 3, 80],
])('counting sets of random %s protocols', (model, states, most, count) => {
  /** Each configuration of up to `most` agents, with those of an empty pool that it reaches. */
  const reachability = (protocol) =>
    range(2, most).flatMap((size) =>
      [...inputsOf(protocol.states, size)].map((from) => ({
        from,
        ends: explore(protocol, from, size * states).nodes.filter((node) =>
          protocol.messages.every((message) => node[message] === 0),
        ),
      })),
    );

  test('pre* and post* are what brute force gives, and the listed cubes are the set', async () => {
    for (const seed of seeds(count)) {
      const protocol = randomProtocol(model, seed, states);
      const [set, { queries, read }, table] = [randomSet(protocol, seed), setsOf(protocol), reachability(protocol)];
      const [before, after] = await Promise.all(
        ['pre*', 'post*'].map((closure) => queries.list(read(closure + set), 1)),
      );
      const within = ({ cubes }, counts) =>
        cubes.some(({ bounds }) =>
          bounds.every(({ state, low, high }) => counts[state] >= low && counts[state] <= (high ?? Infinity)),
        );
      const key = (counts) => protocol.states.map((state) => counts[state]).join();
      const successors = new Set(table.filter(({ from }) => truth(set, from)).flatMap(({ ends }) => ends.map(key)));
      for (const { from, ends } of table) {
        expect(within(before, from), `seed ${seed}`).toBe(ends.some((end) => truth(set, end)));
        expect(within(after, from), `seed ${seed}`).toBe(successors.has(key(from)));
      }
      expect(before.lNorm).toBeLessThanOrEqual(before.bound.lNorm);
    }
  });

  test('a witness of reachability is a real run, with the fewest agents', async () => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const protocol = randomProtocol(model, 500 + seed, states);
      const { queries, read } = setsOf(protocol);
      const sets = [randomSet(protocol, seed), randomSet(protocol, -seed)];
      const [from, to] = seed % 10 < 2 ? sets.with(seed % 10, 'q0 == q1 + 1') : sets;
      const smallest = reachability(protocol).find(
        (row) => truth(from, row.from) && row.ends.some((end) => truth(to, end)),
      );
      const reach = await queries.reach(read(from), read(to));
      expect(reach.reachable && sizeOf(reach.from) <= most ? sizeOf(reach.from) : undefined, `seed ${seed}`).toBe(
        smallest && sizeOf(smallest.from),
      );
      seen.add(reach.reachable);
      if (!reach.reachable) continue;
      const zeros = Object.fromEntries(protocol.states.map((state) => [state, 0]));
      expect(follow(protocol, reach.from, reach.steps)).toEqual(reach.to);
      expect([truth(from, { ...zeros, ...reach.from }), truth(to, { ...zeros, ...reach.to })]).toEqual([1, 1]);
    }
    expect(seen.size).toBe(2);
  });

  test('one set includes another exactly when their difference is empty', () => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const protocol = randomProtocol(model, seed, states + 1);
      const { queries, value } = setsOf(protocol);
      const [a, b] = [randomSet(protocol, seed), randomSet(protocol, -seed)];
      const sets = [a, b, `pre*${a}`, `post*${b}`, `${a} && ${b}`, `!${a}`].map(value);
      const { diagrams } = queries.space;
      for (const [outer, inner] of sets.flatMap((outer) => sets.map((inner) => [outer, inner]))) {
        const included = diagrams.minus(inner, outer) === EMPTY;
        expect(diagrams.includes(outer, inner), `seed ${seed}`).toBe(included);
        seen.add(included);
      }
    }
    expect(seen.size).toBe(2);
  });

  test('the algebra keeps its laws, also across a garbage collection', () => {
    for (const seed of seeds(count)) {
      const protocol = randomProtocol(model, seed, states + 1);
      const { queries, value } = setsOf(protocol);
      const [a, b, c] = [1, 2, 3]
        .map((index) => `pre*${randomSet(protocol, 3 * seed + index)}`)
        .with(1, randomSet(protocol, seed));
      const laws = [
        [`!(${a} && ${b})`, `!${a} || !${b}`],
        [`${a} && (${b} || ${c})`, `(${a} && ${b}) || (${a} && ${c})`],
        [`${a} || !${a}`, 'true'],
        [`pre*(${a})`, a],
        [`post*(post*${b})`, `post*${b}`],
        [`pre*(${a} || ${b})`, `${a} || pre*${b}`],
        [`${b} && !post*${b}`, 'false'],
        [`post*(!${a})`, `!${a}`],
      ];
      for (const [left, right] of laws) {
        const [kept] = queries.space.diagrams.collect([value(left)]);
        expect(value(right), `seed ${seed}: ${left}`).toBe(kept);
      }
    }
  });
});

test('cubes come merged, with their norms and the bound of the closure theorem', async () => {
  const { queries, read } = setsOf(exampleProtocol('paper-io'));
  const listing = await queries.list(read('pre*(q3 >= 1)'), 1);
  expect(listing.cubes.map(({ text }) => text).sort()).toEqual(['q1 >= 2 && q2 >= 1', 'q1 >= 3', 'q2 >= 2', 'q3 >= 1']);
  expect(listing).toMatchObject({ merged: true, lNorm: 3, uNorm: 0, bound: { lNorm: 28, uNorm: 0 } });
});

test('a set with too many cubes to merge comes in pages of disjoint ones', async () => {
  const { queries, read } = setsOf(exampleProtocol('flock-tower', { c: 25 }));
  const [first, later] = await Promise.all([1, 1000].map((page) => queries.list(read('pre*(q[25] >= 1)'), page)));
  expect(BigInt(first.total)).toBeGreaterThan(10n ** 9n);
  expect(new Set([...first.cubes, ...later.cubes].map(({ text }) => text)).size).toBe(100);
});

test('a witness of many agents takes few steps', async () => {
  const { queries, read } = setsOf(exampleProtocol('paper-io'));
  const reach = await queries.reach(read('only(q1)'), read('q3 >= 500 && q1 == 0 && q2 == 5'));
  expect(reach).toMatchObject({ from: { q1: 505 }, to: { q2: 5, q3: 500 } });
  expect(reach.steps.length).toBeLessThan(20);
});

test('what is no counting set, or no observation protocol, is refused with the cause', () => {
  expect(() => setsOf(exampleProtocol('paper-io')).value('pre*(q1 >= q2)')).toThrow(
    'q1 >= q2 is no counting constraint',
  );
  expect(() => setsOf(protocolFrom('states a, b\na, a -> b, b'))).toThrow('a, a -> b, b moves both agents');
});

test('the work on the tower grows with the square of its height', () => {
  const [low, high] = [40, 80].map((c) => {
    const { queries, value } = setsOf(exampleProtocol('flock-tower', { c }));
    const remember = vi.spyOn(queries.space.diagrams, 'remember');
    value(`pre*(q[${c}] >= 1)`);
    return remember.mock.calls.length;
  });
  expect(high / low).toBeLessThan(4.6);
});
