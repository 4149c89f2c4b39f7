import { expect, test } from 'vitest';
import { Budget, LimitReached } from '../../../src-main/engine/model/budget.ts';
import { solve, Solver, SolverGaveUp } from '../../../src-main/engine/smt/solver.ts';
import { loadZ3 } from '../../../src-main/engine/smt/z3.ts';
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

/** Z3 takes such a product apart into millions of gates, and looks at no limit meanwhile. */
const WIDE = {
  script: '(declare-const a (_ BitVec 4000)) (declare-const b (_ BitVec 4000))',
  query: '(= (bvmul a b) (bvadd a b b))',
};

test('a query that does not stop when asked is torn off, and every solver carries on with what it was told', async () => {
  await Solver.with(new Budget(), {}, (other) =>
    Solver.with(new Budget(), { milliseconds: 100 }, async (solver) => {
      const z3 = await loadZ3();
      other.add('(declare-const x Int) (assert (> x 6))');
      solver.add(WIDE.script);
      await expect(solver.check(WIDE.query)).rejects.toBeInstanceOf(SolverGaveUp);
      expect(z3.isRuined).toBe(true);
      other.add('(assert (< x 8))');
      expect((await other.check()).integer('x')).toBe(7n);
      expect(await other.check('(= x 6)')).toBeUndefined();
    }),
  );
});

test("the memory limit binds the solver's search", async () => {
  const budget = new Budget({ bytes: 40 * 2 ** 20 });
  await expect(solve(`${WIDE.script}(assert ${WIDE.query})`, budget)).rejects.toMatchObject({
    limit: 'memory',
    message: 'The memory limit of 40 MB was reached.',
  });
  expect(budget.peak).toBeLessThan(120 * 2 ** 20);
});

test('a full heap is a limit, and the next query gets a new one', async () => {
  const huge = '(assert (= ((_ repeat 1000000000) #b1) ((_ repeat 1000000000) #b0)))';
  await expect(solve(huge, new Budget())).rejects.toMatchObject({ limit: 'memory' });
  expect(await solve('(declare-const x Int) (assert (= (* 2 x) 1))', new Budget())).toBeUndefined();
});

test('a stop ends a query', async () => {
  const stop = new Int32Array(1);
  const budget = new Budget({ stop, onProgress: () => stop.fill(1) });
  await expect(solve(`${pigeons(14)}(assert hard)`, budget)).rejects.toMatchObject({ limit: 'stopped' });
});

test("a query ends at the job's deadline, and reports progress until then", async () => {
  const texts = [];
  const budget = new Budget({ seconds: 1, onProgress: ({ text }) => texts.push(text) });
  const error = await solve(`${pigeons(14)}(assert hard)`, budget).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LimitReached);
  expect(error.message).toBe('The time limit of 1 s was reached.');
  expect(texts.length).toBeGreaterThan(0);
});
