import { execFileSync, spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { verifyInput } from '../../../src-main/engine/verify/inputs.ts';
import { writeSvg } from '../../../src-shared/figures/drawing.ts';
import { plotFigure } from '../../../src-shared/figures/plot-figure.ts';
import { writeCsv } from '../../../src-shared/formats/csv.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { atomTerm, compare, constantTerm } from '../../../src-shared/protocol/predicate.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { agentsOf, behaviour, completion } from '../../support/oracle.ts';
import { scratchFile } from '../../support/processes.ts';
import {
  AWKWARD_NAMES,
  exampleProtocol,
  protocolFrom,
  randomCheck,
  randomGroupProtocol,
  randomProtocol,
  seeds,
  withAwkwardNames,
} from '../../support/protocols.ts';

const missing = (tool, flag) => Boolean(spawnSync(tool, [flag]).error);

function awkward(model, seed) {
  const protocol = withAwkwardNames(randomProtocol(model, seed), seed);
  const [first, second] = protocol.inputs.map(({ symbol }) => atomTerm(symbol));
  return { ...protocol, predicate: compare(first, '>=', constantTerm(2)), precondition: compare(first, '!=', second) };
}

const EVERY_NAME = {
  name: 'x"<\\',
  model: 'IO',
  messages: [],
  states: AWKWARD_NAMES,
  trueStates: [AWKWARD_NAMES[0]],
  inputs: [{ symbol: AWKWARD_NAMES[2], state: AWKWARD_NAMES[0] }],
  rules: AWKWARD_NAMES.slice(1).map((name) => ({ pre: [name, AWKWARD_NAMES[0]], post: [name, name] })),
};

function textsOf(svg) {
  const texts = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  parser.write(svg).close();
  return texts;
}

describe.each(MODELS)('random %s protocols with awkward names', (model) => {
  test.each(['pop', 'json', 'pnml'])('come back whole from %s', (format) => {
    for (const protocol of seeds(40).map((seed) => awkward(model, seed))) {
      const { text, dropped } = write(protocol, format);
      // The keys of a JSON object have no order.
      const whole = (each) => (format === 'json' ? { ...each, inputs: new Set(each.inputs) } : each);
      expect([whole(protocolFrom(text)), dropped]).toEqual([whole(protocol), []]);
    }
  });

  test("keep their rules and outputs in Peregrine's text, or are refused for their messages", () => {
    for (const protocol of seeds(40).map((seed) => awkward(model, seed))) {
      if (protocol.messages.length > 0) {
        expect(() => write(protocol, 'peregrine')).toThrow('has no messages');
        continue;
      }
      const { text, dropped } = write(protocol, 'peregrine');
      const plain = protocolFrom(text);
      const labels = plain.rules.map(({ name }) => name);
      expect([...plain.states, ...labels].filter((name) => !/^[A-Za-z]\w*$/.test(name))).toEqual([]);
      expect(new Set([...plain.states, ...labels]).size).toBe(plain.states.length + labels.length);
      const back = (names) => names.map((name) => protocol.states[plain.states.indexOf(name)]);
      const again = {
        ...plain,
        states: back(plain.states),
        trueStates: back(plain.trueStates),
        inputs: plain.inputs.map(({ state }) => ({ state: back([state])[0] })),
        rules: plain.rules.map(({ pre, post }) => ({ pre: back(pre), post: back(post) })),
      };
      const moving = (each) =>
        new Set(
          completion(each)
            .filter(({ pre, post }) => JSON.stringify(pre) !== JSON.stringify(post))
            .map(({ pre, post }) => JSON.stringify([pre, post])),
        );
      const facts = (each) => [
        each.name,
        each.states,
        each.trueStates,
        new Set(each.inputs.map(({ state }) => state)),
        moving(each),
      ];
      expect(facts(again)).toEqual(facts(protocol));
      expect(dropped).toContain('the predicate');
    }
  });
});

test('PNML that was edited elsewhere is read as edited', () => {
  const { text } = write(exampleProtocol('broadcast'), 'pnml');
  expect(
    protocolFrom(text.replace('source="t0" target="p1"', 'source="t0" target="p0"').replace('<model>IO', '<model>PP'))
      .rules,
  ).toEqual([{ pre: ['alarmed', 'calm'], post: ['calm', 'calm'] }]);
});

test.skipIf(missing('spin', '-V') || missing('gcc', '--version')).each([
  ['flock-sum', exampleProtocol('flock-sum', { c: 6 }), { x: 12, y: 2 }],
  ['handover', exampleProtocol('handover'), { x: 5, y: 3 }],
  ['ticket-chain', exampleProtocol('ticket-chain'), { x: 2, y: 4 }],
  ['broadcast among 300', exampleProtocol('broadcast'), { sick: 1, healthy: 299 }],
  [
    'awkward names',
    { ...EVERY_NAME, rules: [...EVERY_NAME.rules, { pre: ['__proto__', '__proto__'], post: ['__proto__', '*/'] }] },
    { [AWKWARD_NAMES[2]]: 5 },
  ],
  ['rules of one and three agents', protocolFrom('states a, b, c\ninput x -> a\na, a, b -> c, b, b\na -> b'), { x: 7 }],
  ['states that no rule reads', protocolFrom('states a, b, c\ninput x -> a\na, a -> b, b\na, a -> c, c'), { x: 6 }],
])('Spin counts as many configurations of %s as we do', async (_, protocol, input) => {
  const cwd = dirname(scratchFile('model.pml', write(protocol, 'promela', { input }).text));
  execFileSync('spin', ['-a', 'model.pml'], { cwd });
  execFileSync('gcc', ['-w', '-DSAFETY', '-DNOREDUCE', '-o', 'pan', 'pan.c'], { cwd });
  const stored = /(\d+) states, stored/.exec(execFileSync('./pan', ['-w16'], { cwd, encoding: 'utf8' }))[1];
  expect(Number(stored)).toBe(
    (await verifyInput({ ...protocol, predicate: undefined }, input, new Budget())).configurations,
  );
});

test('LoLA gets the marking and weighted arcs', () => {
  const { text } = write(protocolFrom('states a, "b;"\ninput x -> a\na, a -> a, "b;"'), 'lola', { input: { x: 3 } });
  expect(text).toBe(
    'PLACE\n  p0_a, p1_b_;\n\nMARKING\n  p0_a: 3;\n\nTRANSITION t1\n  CONSUME p0_a: 2;\n  PRODUCE p0_a: 1, p1_b_: 1;\n',
  );
  expect(() => write(exampleProtocol('broadcast'), 'lola')).toThrow('holds one input');
});

test.skipIf(missing('python3', '--version'))(
  'the rule of a ppsim script is Python, with both orders and the odds of each outcome',
  () => {
    const protocol = protocolFrom(
      'states "a""\\", b\ninput x -> b\n"a""\\", b -> b, b\n"a""\\", b -> "a""\\", "a""\\"',
    );
    const definitions = write(protocol, 'ppsim').text.split('\n').slice(2, -5).join('\n');
    const script = `${definitions}\nimport json\nprint(json.dumps([[list(pair), sorted(odds.values())] for pair, odds in rule.items()]))`;
    expect(JSON.parse(execFileSync('python3', ['-c', script], { encoding: 'utf8' }))).toEqual([
      [
        ['a"\\', 'b'],
        [0.5, 0.5],
      ],
      [
        ['b', 'a"\\'],
        [0.5, 0.5],
      ],
    ]);
  },
);

test('names stay text in SVG', () => {
  expect(textsOf(write(EVERY_NAME, 'svg').text)).toEqual(expect.arrayContaining(AWKWARD_NAMES));
  const plot = {
    title: '<b>',
    xLabel: 'x',
    yLabel: 'y',
    x: [1, 100],
    logarithmic: true,
    series: [{ label: AWKWARD_NAMES[2], values: [null, 5] }],
  };
  expect(textsOf(writeSvg(plotFigure(plot)))).toEqual(
    expect.arrayContaining(['<b>', '1', '10', '100', AWKWARD_NAMES[2]]),
  );
});

test.skipIf(missing('dot', '-V'))('Graphviz reads the DOT, and shows the names as they are', () => {
  const drawn = JSON.parse(
    execFileSync('dot', ['-Tjson'], {
      input: write(EVERY_NAME, 'dot').text,
      encoding: 'utf8',
      stdio: ['pipe', 'pipe', 'ignore'],
    }),
  );
  expect(drawn.objects.flatMap(({ _ldraw_ }) => _ldraw_.flatMap(({ text }) => text ?? []))).toEqual(
    expect.arrayContaining(AWKWARD_NAMES),
  );
});

test('a spreadsheet takes no name for a formula, while numbers stay numbers', () => {
  expect(writeCsv([['=1+1', '@x', '-2', -2, 'a,"b"', undefined]])).toBe(`'=1+1,'@x,'-2,-2,"a,""b""",\r\n`);
});

test('awkward names change no verdict', async () => {
  for (const seed of seeds(60)) {
    const plain = randomProtocol(seed % 2 ? 'PP' : 'DO', seed, 3);
    const renamed = withAwkwardNames(plain, seed);
    const input = Object.fromEntries(renamed.inputs.slice(0, 2).map(({ symbol }) => [symbol, 1]));
    expect((await verifyInput(renamed, input, new Budget())).output, `seed ${seed}`).toBe(
      behaviour(plain, agentsOf(plain, { x: 1, y: 1 })).output,
    );
  }
});

describe('rules of any size, probabilities, checks and hints', () => {
  const RICH = protocolFrom(
    'states a, b\ntrue b\ninput x -> a\na -> b @ 1/3\nb, a, a -> a, b, b\ncheck few: always count(b) <= x\nhint count(a, b) == x',
  );

  test('come back whole from PNML', () => {
    const randoms = seeds(40).map((seed) => {
      const protocol = randomGroupProtocol(seed);
      return { ...protocol, checks: [randomCheck(protocol, seed).check] };
    });
    for (const protocol of [RICH, ...randoms]) {
      const once = protocolFrom(write(protocol, 'pop').text);
      expect(protocolFrom(write(once, 'pnml').text)).toEqual(once);
    }
  });

  test.each(['peregrine', 'lola', 'promela'])('are held by %s or named as dropped', (format) => {
    const { text, dropped } = write(RICH, format, { input: { x: 3 } });
    expect(dropped).toEqual(expect.arrayContaining(['the checks', 'the hints', 'the probabilities of the rules']));
    expect(text).toMatch(/\{ b, a, a \} -> t2|CONSUME p1_b: 1, p0_a: 2;|n1_b >= 1 && n0_a >= 2/);
  });

  test.each(['dot', 'svg', 'tikz'])('are drawn in %s or named as dropped', (format) => {
    const { text, dropped } = write(RICH, format);
    expect([dropped, text]).toEqual([['the checks', 'the hints'], expect.stringMatching(/0\.333|1\/3/)]);
  });

  test('are refused by ppsim, unless the rules are pairs', () => {
    expect(() => write(RICH, 'ppsim')).toThrow('cannot hold the rule a -> b');
    const { text } = write(protocolFrom('states a, b\ninput x -> a\na, a -> b, b @ 0.25'), 'ppsim');
    expect(text).toContain('("a", "a"): {("b", "b"): 0.25},');
  });
});

test('a ppsim script names every initial state in a rule, and no odds add up to more than 1', () => {
  const { text } = write(
    protocolFrom(
      'states q[i] for i in 0..10\ninput x -> q[0]\ninput y -> q[10]\nq[0], q[0] -> q[0], q[i] for i in 1..9',
    ),
    'ppsim',
  );
  const odds = [...text.matchAll(/: (0\.\d+)/g)].map(([, chance]) => Number(chance));
  expect(text).toContain('("q[10]", "q[10]"): ("q[10]", "q[10]"),');
  expect([odds.length, odds.reduce((a, b) => a + b)]).toEqual([
    9,
    expect.toSatisfy((all) => all <= 1 && all > 1 - 1e-9),
  ]);
});

test('a ppsim script has a rule that moves even if the protocol has none', () => {
  expect(write(protocolFrom('states a, b\ninput x -> a\na, b -> b, a'), 'ppsim').text).toContain('(0, 0): (0, 1),');
});

test('LoLA gets a transition even if there is no rule, and no count that it would wrap round', () => {
  const idle = protocolFrom('states a\ninput x -> a\ninput y -> a');
  expect(write(idle, 'lola', { input: { x: 2 } }).text).toMatch(
    /MARKING\s+p0_a: 2;\s+TRANSITION t1\s+CONSUME p1_never: 1;/,
  );
  expect(() => write(idle, 'lola', { input: { x: 2 ** 31, y: 2 ** 31 } })).toThrow('wrap round');
});

test("Peregrine's names are plain, and no label is the name of a state", () => {
  const protocol = protocolFrom('states t1, q_1, q[1], q[-1], 0, arcs\ninput x -> t1\nt1, 0 -> q[1], q[-1]');
  const { text, dropped } = write(protocol, 'peregrine');
  expect(text).toContain('states { t1 q_1 q_1_2 q_m1 q0 arcs_2 }\n  transitions { t1_2 }');
  expect(dropped).toContain('the exact names (q[1] becomes q_1_2)');
});

test('a graph says when it no longer shows every rule whole', () => {
  expect(write(exampleProtocol('majority'), 'dot').dropped).toEqual(['the predicate']);
  expect(write(exampleProtocol('flock-sum', { c: 12 }), 'dot').dropped).toEqual([
    'the predicate',
    expect.stringContaining('which moves make one rule'),
    expect.stringContaining('do not fit on their edge'),
  ]);
});
