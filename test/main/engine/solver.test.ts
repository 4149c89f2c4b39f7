import { expect, test } from 'vitest';
import { Budget, LimitReached } from '../../../src-main/engine/model/budget.ts';
import { solve, Solver, SolverGaveUp } from '../../../src-main/engine/smt/solver.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';

const range = (length) => Array.from({ length }, (_, at) => at);

/** One pigeon more than there are holes, which no solver of this kind refutes in a lifetime. */
function pigeons(holes) {
  const [birds, places] = [range(holes + 1), range(holes)];
  return birds
    .flatMap((bird) => [
      ...places.map((hole) => `(declare-const p${bird}_${hole} Bool)`),
      `(assert (=> hard (or ${places.map((hole) => `p${bird}_${hole}`).join(' ')})))`,
      ...places.flatMap((hole) =>
        range(bird).map((other) => `(assert (not (and p${bird}_${hole} p${other}_${hole})))`),
      ),
    ])
    .reduce((script, line) => script + line, '(declare-const hard Bool)');
}

test('every query arrives whole, and is answered as counting does', async () => {
  const random = seededRandom(1);
  await Solver.with(new Budget(), {}, async (solver) => {
    solver.add('(declare-const x Int) (declare-const |ÿ| Int) (assert (and (<= 0 x 9) (<= 0 |ÿ| 9)))');
    for (let round = 0; round < 600 * Number(process.env.DUNLIN_ROUNDS ?? 1); round++) {
      const [a, b, c] = [20, 20, 150].map((most) => Math.floor(random() * most));
      const model = await solver.check(`${' '.repeat(round % 700)}(= (+ (* ${a} x) (* ${b} |ÿ|)) ${c})`);
      expect(Boolean(model)).toBe(range(100).some((both) => a * (both % 10) + b * Math.floor(both / 10) === c));
      if (model) expect(a * Number(model.integer('x')) + b * Number(model.integer('ÿ'))).toBe(c);
    }
  });
});

test('a script larger than the stack of the solver is read', async () => {
  const model = await solve(`(declare-const x Int)${' '.repeat(25e6)}(assert (= x 7))`, new Budget());
  expect(model.integer('x')).toBe(7n);
});

test("the solver's own exceptions become errors, and leave it fit for work", async () => {
  for (let round = 0; round < 50; round++)
    await expect(solve('(assert (= missing 1))', new Budget())).rejects.toThrow(/refused a query.*missing/s);
  expect(await solve('(declare-const x Int) (assert (= (* 2 x) 1))', new Budget())).toBeUndefined();
});

test('a query past its time is given up, and the same solver answers the next', async () => {
  await Solver.with(new Budget(), { milliseconds: 1000 }, async (solver) => {
    solver.add(pigeons(14));
    await expect(solver.check('hard')).rejects.toBeInstanceOf(SolverGaveUp);
    expect(await solver.check('(and p0_0 p1_0)')).toBeUndefined();
    expect((await solver.check('(and p0_0 (not hard))')).integer('p1_0')).toBe(0n);
  });
});

test("a query ends at the job's deadline, and reports progress until then", async () => {
  const texts = [];
  const budget = new Budget({ seconds: 1, onProgress: ({ text }) => texts.push(text) });
  const error = await solve(`${pigeons(14)}(assert hard)`, budget).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LimitReached);
  expect(error.message).toBe('The time limit of 1 s was reached.');
  expect(texts.length).toBeGreaterThan(0);
});
