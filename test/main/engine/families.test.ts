import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { familyCertificate, familyFlaw } from '../../../src-main/engine/checkers/families/check.ts';
import { disagreement } from '../../../src-main/engine/checkers/families/instances.ts';
import { schemaOf } from '../../../src-main/engine/checkers/families/schema.ts';
import { Outside } from '../../../src-main/engine/checkers/families/terms.ts';
import { proveFamily } from '../../../src-main/engine/families/prover.ts';
import { smallInstances, valuesFrom } from '../../../src-main/engine/families/values.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { familyProofLines } from '../../../src-shared/answers/family.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { read } from '../../../src-shared/formats/reading.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { satisfies } from '../../../src-shared/protocol/configuration.ts';
import { agentsOf, behaviour, checkBehaviour, inputsOf } from '../../support/oracle.ts';
import { example, ROOT } from '../../support/processes.ts';
import { dice, seeds } from '../../support/protocols.ts';

const familyOf = (source, every) => ({ source, every, names: [...new Set(every.match(/[a-z]+/g))], fixed: {} });
const exampleFamily = (name, every) =>
  familyOf(readFileSync(example(name), 'utf8').replace(/^(#|protocol).*\n/gm, ''), every);
function fixture(name) {
  const source = readFileSync(join(ROOT, 'test/fixtures/families', `${name}.pop`), 'utf8');
  return familyOf(source.replace(/^#.*\n/gm, ''), /every: (.*)/.exec(source)[1]);
}
const edited = (family, from, to) => ({ ...family, source: family.source.replace(from, to) });
const prove = (family) => proveFamily(family, new Budget());
const flaw = (family, evidence) => familyFlaw(family, evidence, [], new Budget());

const FLOCK = exampleFamily('flock-sum', 'c >= 1');
const TOWER = exampleFamily('flock-tower', 'c >= 1');
const FAMILIES = { flock: FLOCK, tower: TOWER, averaging: fixture('averaging'), ranking: fixture('ranking') };
const proofs = {};

beforeAll(async () => {
  for (const [name, family] of Object.entries(FAMILIES)) proofs[name] = await prove(family);
}, 120_000);

/** The first of a few small values at which the text is invalid, or the naive oracle finds a small input wrong. */
async function contradiction(family) {
  const { values } = await valuesFrom(family, 0, new Budget());
  for (const numbers of values.slice(0, 5)) {
    const { protocol } = read(family.source, new Map(family.names.map((name, at) => [name, BigInt(numbers[at])])));
    if (!protocol) return numbers;
    const symbols = protocol.inputs.map(({ symbol }) => symbol);
    for (const input of range(2, 5).flatMap((agents) => [...inputsOf(symbols, agents)])) {
      if (protocol.precondition && !satisfies(input, protocol.precondition)) continue;
      const agents = agentsOf(protocol, input);
      const fails = ({ when, condition }) =>
        !checkBehaviour(protocol, agents, when, (counts) => meets(condition, input, { agents: counts, pool: {} })).met;
      if (protocol.checks?.some(fails)) return numbers;
      if (protocol.predicate && behaviour(protocol, agents).output !== Number(satisfies(input, protocol.predicate)))
        return numbers;
    }
  }
  return undefined;
}

const SLIPS = [
  [/<=|>=|==|!=|<(?!-)|(?<!-)>/g, ['<', '<=', '==', '!=', '>=', '>']],
  [/\b\d+\b/g, ['0', '1', '2', '3']],
  [/\+|-(?!>)/g, ['+', '-']],
  [/\b[ij]\b(?! in)/g, ['i', 'j', '(i+1)', '(i-1)', '1']],
  [/(?<!param )\b[cm]\b/g, ['($&+1)', '($&-1)', 'min($&, 3)', '1']],
];

/** The family with one token changed. */
function mutant(family, { choose }) {
  const places = SLIPS.flatMap(([pattern, others]) =>
    [...family.source.matchAll(pattern)].map((found) => ({ found, others })),
  );
  const { found, others } = choose(places);
  const other = choose(others.filter((each) => each !== found[0])).replace('$&', found[0]);
  const source = family.source.slice(0, found.index) + other + family.source.slice(found.index + found[0].length);
  return { ...family, source };
}

/** One or two parts of an argument are dropped, bent, or taken from another. */
function forged(evidence, { between, choose }) {
  const copy = structuredClone(evidence);
  const all = copy.goals.flat();
  const drop = (list) => list.splice(between(0, list.length - 1), 1);
  const bend = (text) => {
    const [from, to] = choose([
      ['(<= ', '(= '],
      ['(= ', '(<= '],
      [' 0)', ' 1)'],
      [' 1', ' 2'],
      ['p0', 'x0'],
      ['a1', 'w0_1'],
      ['(or ', '(and '],
      ['x0', 'v1'],
    ]);
    return text.replace(from, to);
  };
  const slips = [
    ({ invariants }) => drop(invariants),
    ({ invariants }) =>
      invariants.push(choose(['false', '(<= p0 5000)', '(= x0 0)', '(= (sum 1) 0)', '(= a1 0)', '(not (= k k))'])),
    ({ invariants }) => invariants.push(...choose(all).invariants.map(bend)),
    ({ measures }) => measures.reverse(),
    ({ measures }) =>
      measures.push({
        kind: choose(['sum', 'largest']),
        body: choose(['a1', '(- a1)', '1', 'k', '(* a1 a1)']),
        deep: true,
        stops: [],
      }),
    ({ measures }) => measures.forEach(({ stops }) => stops.push(between(0, 1))),
    ({ witnesses }) =>
      witnesses.push({
        kind: 'pigeons',
        body: choose(['1', 'a1']),
        key: choose(['a1', '0', '(- a1)']),
        base: choose([undefined, '2', '1', '0']),
      }),
    ({ witnesses }) =>
      witnesses.push({ kind: choose(['largest', 'smallest']), body: choose(['a1', '0', '1']), count: between(0, 3) }),
    (argument) =>
      (argument.when = choose(['false', 'true', bend(argument.when), `(and ${argument.when} (<= p0 5000))`])),
    () => drop(choose(copy.goals)),
  ];
  for (let left = between(1, 2); left > 0; left--) choose(slips)(choose(all));
  return copy;
}

test.each(Object.keys(FAMILIES))('%s is proved for every value, and the oracle agrees', async (name) => {
  expect(proofs[name]).toMatchObject({ checkedBy: 'family checker' });
  expect(await contradiction(FAMILIES[name])).toBeUndefined();
});

test('a proof reads as one on paper does, and its obligations are files', () => {
  const { proof } = proofs.flock;
  expect(familyProofLines(proof).join('\n')).toMatch(
    /S is the sum of i over the agents in q\[i\]\.[^]*> 0 or S == x\./,
  );
  const names = familyCertificate(FLOCK, proof.evidence).map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining(['legend.txt', 'valid-1.smt2', 'goal-1-cases.smt2', 'goal-1-case-1-end.smt2']),
  );
});

describe('a family that goes wrong only at a large value', () => {
  const LATE = [
    ['tower', 'for i in 1..c-1', 'for i in 1..min(c-1, 4999)'],
    ['tower', 'for i in 0..c-1', 'for i in 0..c-1 if c != 5001 || i > 0'],
    ['tower', 'sick >= c', 'sick >= min(c, 5000)'],
    ['tower', 'for i in 1..c-1', 'for i in 1..(c > 5000 ? c : c-1)'],
    ['flock', 'if i + j < c', 'if i + j < c && (i != 5001 || j != 5001)'],
    ['flock', '-> q[i+j], q[0]', '-> q[i+j], q[c == 5001 ? 1 : 0]'],
    ['averaging', 'q.n - p.n >= 2', 'q.n - p.n >= (m > 5000 ? 3 : 2)'],
  ];
  test.each(LATE)('passes with no proof of %s, however forged, once "%s" is "%s"', async (name, from, to) => {
    const family = edited(FAMILIES[name], from, to);
    const { evidence } = proofs[name].proof;
    expect(family.source).not.toBe(FAMILIES[name].source);
    expect(await flaw(family, evidence)).toMatch(/^it does not follow/);
    for (const seed of seeds(5))
      expect(await flaw(family, forged(evidence, dice(seed + to.length * 1000))), `seed ${seed}`).toBeDefined();
  });

  test('is unknown, with the step that is missing', async () => {
    const [, from, to] = LATE[0];
    expect((await prove(edited(TOWER, from, to))).reason).toMatch(
      /where sick >= c\..*an invariant that rules out a wrong end, such as one at c = \d{4}/,
    );
    expect((await prove(edited(TOWER, ...LATE[3].slice(1)))).reason).toMatch(
      /in line \d+, every state that is named is declared\. It may fail at c = \d{4}/,
    );
  });
});

test('no mutant that an instance contradicts passes with the proof of its original, or is proved', async () => {
  let wrong = 0;
  for (const seed of seeds(16)) {
    const random = dice(seed);
    const name = random.choose(Object.keys(FAMILIES));
    const family = mutant(FAMILIES[name], random);
    if (!read(family.source).protocol || !(await contradiction(family))) continue;
    wrong++;
    expect(await flaw(family, proofs[name].proof.evidence), `seed ${seed}:\n${family.source}`).toBeDefined();
    expect((await prove(family)).proof, `seed ${seed}:\n${family.source}`).toBeUndefined();
  }
  expect(wrong).toBeGreaterThan(3);
}, 3_600_000);

test("the checker's reading of a text agrees with the evaluator's, and a difference is noticed", () => {
  const others = [
    exampleFamily('average-and-conquer', 'm % 2 == 1 && m > 0'),
    exampleFamily('clocked-majority', 'r >= 1'),
    exampleFamily('flock-succinct', 'k >= 0'),
    exampleFamily('handover', 'c >= 1'),
    exampleFamily('two-towers', 'a >= 1 && b >= 1'),
    ...['remainder', 'three-agents', 'counting-leader', 'weighted-flock'].map(fixture),
  ];
  for (const family of [...Object.values(FAMILIES), ...others]) {
    const schema = schemaOf(family);
    const instances = smallInstances(family, new Budget()).slice(0, 4);
    expect(instances.map((instance) => disagreement(schema, instance))).toEqual([
      undefined,
      undefined,
      undefined,
      undefined,
    ]);
  }
  const instance = smallInstances(TOWER, new Budget())[2];
  expect(disagreement(schemaOf(edited(TOWER, 'in 1..c-1', 'in 2..c-1')), instance)).toBe('the rules of q[1], q[1]');
});

test.each([
  ['presence', 'k >= 1', 'the statement "messages"'],
  ['threshold', 'v >= 1', 'input symbols whose number depends on a parameter (line '],
  ['takeover', 'p >= 1', 'a probability'],
  ['flock-reversible', 'c >= 1', 'a set that holds a range or a clause'],
])('%s is outside the method, which says why', (name, every, cause) => {
  expect(() => schemaOf(exampleFamily(name, every))).toThrow(Outside);
  expect(() => schemaOf(exampleFamily(name, every))).toThrow(cause);
});

test('a hint is proved before it is used', async () => {
  const late = edited(TOWER, 'for i in 1..c-1', 'for i in 1..min(c-1, 4999)');
  const hinted = await prove({ ...late, source: `${late.source}\nhint sick < c || c <= 5000 || count(q[c]) > 0` });
  expect(hinted.proof).toBeUndefined();
  expect(hinted.warnings).toEqual([expect.stringContaining('was not proved for every value')]);
});

test('values come by size, gaps are skipped, and the last one is known to be the last', async () => {
  const batch = (every, least = 0) => valuesFrom(familyOf('param a = 1\nparam b = 1', every), least, new Budget());
  expect((await batch('a >= 1 && b > a')).values.slice(0, 3)).toEqual([
    [1, 2],
    [1, 3],
    [1, 4],
  ]);
  expect(await batch('a == 5001 || a == -70')).toEqual({ values: [], next: 70 });
  expect(await batch('a == 5001', 5002)).toEqual({ values: [], next: undefined });
});
