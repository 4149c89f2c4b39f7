import { describe, expect, test } from 'vitest';
import { importText } from '../../../src-main/jobs/conversion.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { decode } from '../../../src-shared/formats/decoding.ts';
import { load, read, warningsOf } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { printLabelledRule } from '../../../src-shared/protocol/notation.ts';
import { holds } from '../../../src-shared/protocol/predicate.ts';
import { dice, exampleProtocol, seeds } from '../../support/protocols.ts';

const rulesOf = (text) => load(text).protocol.rules.map((rule) => printLabelledRule(rule, false));
const warnings = (text, options) => warningsOf(load(text, { trueStates: 'a', ...options }));

describe('PNML', () => {
  const arc = (source, target, inner = '') =>
    `<arc id="${source}${target}" source="${source}" target="${target}">${inner}</arc>`;
  const valued = (tag, value) => `<${tag}><value>${value}</value></${tag}>`;
  /** t: a, b -> a, a and u: a, b -> b, b, with something more in one of their elements. */
  const net = ({ type = 'P/T net', file = '', page = '', place = '', t = '', u = '', inArc = '', weight = 2 }) =>
    `<pnml>${file}<net id="n" type="${type}"><page id="g">${page}
    <place id="a">${valued('initialMarking', 'Default,1')}${place}</place><place id="b">${valued('initialMarking', 3)}</place>
    <transition id="t">${t}</transition><transition id="u">${u}</transition>
    ${arc('a', 't', inArc)}${arc('b', 't')}${arc('t', 'a', valued('inscription', weight))}
    ${arc('a', 'u')}${arc('b', 'u')}${arc('u', 'b', valued('inscription', 2))}</page></net></pnml>`;
  const both = (inner) => ({ t: inner, u: inner });

  test.each([
    [{ type: 'http://www.pnml.org/version-2009/grammar/symmetricnet' }, 'coloured net'],
    [{ type: 'http://www.pnml.org/version-2009/grammar/pt-hlpng' }, 'coloured net'],
    [{ type: 'continuous' }, 'fractions of tokens'],
    [{ inArc: "<hlinscription><text>3'dot</text></hlinscription>" }, 'coloured net'],
    [{ place: '<type><structure><dot/></structure></type>' }, 'coloured net'],
    [{ weight: 'Default,2,Red,1' }, 'coloured net'],
    [{ place: valued('capacity', 2) }, 'capacity 2'],
    [{ place: '<toolspecific tool="x"><capacity>2</capacity></toolspecific>' }, 'capacity 2'],
    [{ place: valued('invariant', '&lt;= 3') }, 'no clocks'],
    [{ place: valued('initialMarking', 0) }, 'given twice'],
    [{ t: valued('priority', 2), u: valued('priority', 1) }, 'differ in priority'],
    [{ t: valued('timed', false), u: valued('timed', true) }, 'one is immediate'],
    [{ t: '<condition><text>x > 1</text></condition>' }, 'under a condition'],
    [{ t: '<delay><interval closure="closed"/></delay>' }, 'no clocks'],
    [{ t: valued('rate', '#(a)*2') }, 'no constant'],
    [{ inArc: '<type value="inhibitor"/>' }, 'type "inhibitor"'],
    [{ inArc: '<arctype><text>reset</text></arctype>' }, 'type "reset"'],
    [{ inArc: valued('inscription', '[2,5]') }, 'some ages'],
    [{ inArc: '<inscription><structure><numberof/></structure></inscription>' }, 'no plain number'],
    [{ page: '<inhibitorArc source="b" target="t"/>' }, 'no protocol has'],
    [{ inArc: '<type><inhibitor/></type>' }, 'no protocol has'],
    [{ inArc: '<type value="normal"/><type value="inhibitor"/>' }, 'given twice'],
    [{ inArc: '<inscription><text>1</text><text>2</text></inscription>' }, 'two texts'],
    [{ page: '<net id="inner"/>' }, 'a net of its own'],
    [{ weight: 3 }, 'creates agents'],
    [{ weight: 1 }, 'destroys agents'],
    [{ weight: 1e12 + 1, inArc: valued('inscription', 1e12) }, 'at most 64 agents'],
  ])('%j is refused: %s', (parts, complaint) => {
    expect(() => load(net(parts))).toThrow(complaint);
  });

  test.each([
    [{ t: valued('firingPolicy', 'greedy') }, '"firingPolicy"'],
    [{ page: '<place id="c" fusion="b" io="in"/>' }, '"fusion" and "io"'],
    [{ inArc: '<toolspecific tool="WoPeD"><probability>0.3</probability></toolspecific>' }, '"probability"'],
    [{ t: '<toolspecific tool="StochasticPetriNet"><property key="weight">2</property></toolspecific>' }, '"property"'],
    [{ t: '<toolspecific tool="Dunlin" version="2"><novelty/></toolspecific>' }, '"novelty"'],
    [{ t: '<rate><distribution kind="fixed"/></rate>' }, '"distribution"'],
    [{ page: '<place id="c" xsi:type="queue"></place>' }, '"xsi:type"'],
    [{ file: '<query query="EF a = 0"/>' }, '"query"'],
    [{ inArc: '<toolspecific tool="x">inhibitor</toolspecific>' }, '"toolspecific"'],
    [{ t: valued('rate', 0) }, 'never fires'],
  ])('%j is reported', (parts, complaint) => {
    expect(warnings(net(parts))).toEqual([expect.stringContaining(complaint)]);
  });

  test.each([
    { place: `${valued('capacity', 0)}<graphics><position x="1" y="2"/></graphics>` },
    both(valued('rate', '1.0') + valued('timed', false) + valued('priority', 1) + valued('infiniteServer', false)),
    { t: '<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>' },
    { weight: 'Red,0,Default,2', inArc: '<type value="normal"/><arcpath x="1" y="1"/>' },
    { inArc: valued('inscription', '[0,inf)') },
  ])('%j changes nothing, and is passed over', (parts) => {
    expect([rulesOf(net(parts)), warnings(net(parts))]).toEqual([['t: a, b -> a, a', 'u: a, b -> b, b'], []]);
  });

  test('rates become probabilities, also one that is defined by name', () => {
    const page = '<definition name="fast" type="rate" expression="9.0"/>';
    const text = net({ page, t: valued('rate', 'fast'), u: valued('rate', 1) });
    expect([rulesOf(text), warnings(text)]).toEqual([['t: a, b -> a, a @ 0.9', 'u: a, b -> b, b @ 0.1'], []]);
    expect(warnings(text.replace(arc('b', 'u'), arc('a', 'u')))).toEqual([expect.stringContaining('mass action')]);
  });

  test('markings and weights may be attributes, and a transition may move any number of tokens', () => {
    const text = `<pnml><net id="n"><place id="a" initialMarking="2.5e3"/><place id="b" initialMarking="0"/>
      <transition id="t"/><transition id="u"/><inputArc source="a" target="t" inscription="[0,inf)" weight="3"/>
      <outputArc source="t" target="b" inscription="3"/>${arc('b', 'u')}${arc('u', 'a')}</net></pnml>`;
    expect(rulesOf(text)).toEqual(['t: a, a, a -> b, b, b', 'u: b -> a']);
    expect(load(text).protocol.inputs).toEqual([{ symbol: 'a', state: 'a' }]);
  });

  test('the hint about outputs can be pasted into a shell, and goes once it is followed', () => {
    const text = net({ place: "<name><text>it's on</text></name>" });
    expect(warningsOf(load(text))).toEqual([expect.stringContaining(`--true '"it'\\''s on"'`)]);
    expect(warningsOf(load(text, { trueStates: `"it's on"` }))).toEqual([]);
  });
});

describe('Peregrine', () => {
  const json = (fields) =>
    JSON.stringify({
      states: ['a', 0, '(1, -1)', 'q[2]', 'late'],
      transitions: [],
      initialStates: ['a', 0, '(1, -1)', 'q[2]'],
      trueStates: ['a'],
      ...fields,
    });
  const text = (more, arcs = '') =>
    `population protocol "p" { states { a b } arcs { ${arcs} } initial { a b } true { a } ${more} }`;

  test.each([
    ['C[a] >= 2', 'a >= 2'],
    ['0*C[a] + 1*C[0] %=_2 1', '"0" % 2 == 1'],
    ['C[a] %=_3 -1', 'a % 3 == 2'],
    ['-1*C[(1, -1)] + C[q[2]] < C["a"]', '-"(1, -1)" + q[2] < a'],
    ['C[a] + C[late] = 1', 'a == 1'],
  ])('%s is %s', (predicate, ours) => {
    expect(printFormula(load(json({ predicate })).protocol.predicate)).toBe(ours);
  });

  test('random formulas with congruences mean what they say', () => {
    for (const seed of seeds(150)) {
      const { between, choose } = dice(seed);
      const term = () => {
        const [x, y, c] = range(1, 3).map(() => between(-3, 3));
        return [
          choose([`${x}*C[a] + ${y}*C[0] + ${c}`, `(${x}*C[a] + ${c}) + ${y}*(C[0])`]),
          (a, z) => x * a + y * z + c,
        ];
      };
      const formula = (depth) => {
        const [[left, f], [right, g]] = range(1, 2).map(() => (depth > 0 ? formula(depth - 1) : term()));
        const m = between(2, 5);
        return choose(
          depth > 0
            ? [
                [`(${left} && ${right})`, (...v) => f(...v) && g(...v)],
                [`(!(${left}) || ${right})`, (...v) => !f(...v) || g(...v)],
              ]
            : [
                [`${left} %=_${m} ${right}`, (...v) => (f(...v) - g(...v)) % m === 0],
                [`${left} < ${right}`, (...v) => f(...v) < g(...v)],
              ],
        );
      };
      const [written, meant] = formula(between(0, 2));
      const { precondition } = load(json({ precondition: written })).protocol;
      for (const [a, z] of range(0, 24).map((at) => [at % 5, Math.floor(at / 5)]))
        expect(
          holds(precondition, (name) => BigInt(name === 'a' ? a : z)),
          written,
        ).toBe(meant(a, z));
    }
  });

  test.each([
    [json({ predicate: 'EXISTS k: C[a] = 2*k' }), 'no quantifiers'],
    [json({ predicate: 'C[b] > 1' }), 'b is not a declared state'],
    [json({ predicate: 'C[a] > 1 # && C[0] > 1' }), 'predicate is left out'],
    [json({ precondition: 'C[a] * C[0] > 1' }), 'precondition is left out'],
    [json({ precondition: { op: '>' } }), 'precondition is left out'],
    [json({ predicate: 'C[late] > 1' }), 'false'],
    [json({ scheduler: 'ring' }), '"scheduler" is not used'],
    [json({ transitions: [{ pre: ['a'], post: [0], rate: 2 }] }), '"rate" is not used'],
    [json({ falseStates: [0] }), 'neither true nor false'],
    [text('', 'a -> t -> b  b -> t -> a'), 'several lines of arcs'],
    ['a, b; a; a; a, b -> a, a; a, b -> b, b', 'keeps only the last'],
  ])('%s is reported: %s', (source, complaint) => {
    expect(warnings(source)).toEqual([expect.stringContaining(complaint)]);
  });

  test('decoration is passed over, and a lost predicate is no loss once another is given', () => {
    expect(warnings(json({ description: 'x', statesStyle: { a: { size: 1 } }, leaders: {} }))).toEqual([]);
    expect(warnings(json({ predicate: '?', precondition: '?' }), { predicate: 'a > 1' })).toEqual([
      expect.stringContaining('--assume'),
    ]);
  });

  test.each([
    [json({ leaders: { late: 1 } }), 'Leaders are not read'],
    [json({ transitions: [{ pre: ['a'], post: ['a', 'a'] }] }), 'creates agents'],
    [text('', '{ a, b } -> t -> { }'), 'destroys agents'],
    [text('leaders { a }'), 'no section "leaders"'],
    ['a, b; a; a; a, b -> a', 'destroys agents'],
  ])('%s is refused: %s', (source, complaint) => {
    expect(() => load(source)).toThrow(complaint);
  });

  test('the text has rules of any size, a predicate and a precondition', () => {
    const source = text(
      'predicate { a %=_2 b /* } */ } precondition { b >= 1 }',
      '{ a b b } -> t -> { a a a } a -> u -> b',
    );
    const { predicate, precondition } = load(source).protocol;
    expect([...rulesOf(source), ...[predicate, precondition].map(printFormula)]).toEqual([
      't: a, b, b -> a, a, a',
      'u: a -> b',
      'a % 2 == b % 2',
      'b >= 1',
    ]);
  });
});

describe('what is no protocol', () => {
  const written = (format) => write(exampleProtocol('broadcast'), format, { input: { sick: 2 } }).text;

  test.each([
    ['{"parameters": ["k"], "states": {"A": "(<= x k)"}, "initialStates": {}}', /parameterized family.*param k/],
    ['# coding: utf-8\ndef generateProtocol(params):\n  return {}', /generates a protocol for Peregrine/],
    ['{"trajectories": []}', /a history/],
    ['{"verdict": "correct"}', /a result/],
    ['<?xml version="1.0"?><sbml level="3"/>', /SBML/],
    ['<!DOCTYPE html><html><br></html>', /web page/],
    ["ctmc\nmodule m\n x : [0..1];\n [] x=0 -> 1:(x'=1);\nendmodule", /PRISM/],
    ...Object.entries({
      ppsim: /Python/,
      lola: /LoLA/,
      promela: /Promela/,
      dot: /Graphviz/,
      svg: /SVG/,
      tikz: /LaTeX/,
    }).map(([format, kind]) => [written(format), kind]),
  ])('is named (%#), on import too', (text, kind) => {
    expect(() => load(text)).toThrow(kind);
    expect(() => importText(text)).toThrow(kind);
  });

  test('is named by its first bytes', () => {
    expect(() => decode(Buffer.from('PK\x03\x04\0\0'))).toThrow('zip archive');
    expect(() => decode(Buffer.from('{\\rtf1 states a}'))).toThrow('rich text');
  });

  test('is not mistaken for a text of our own that has a mistake', () => {
    expect(read('states a\nimport os').diagnostics).toMatchObject([{ line: 2 }]);
  });
});

test('what an import loses stays a warning of the new text, until its comment is deleted', () => {
  const fields = { states: ['a'], initialStates: ['a'], trueStates: ['a'], transitions: [], 'odd\nstates b': 1 };
  const { source } = importText(JSON.stringify(fields));
  expect(load(source).protocol.states).toEqual(['a']);
  expect(warningsOf(load(source))).toEqual([expect.stringContaining('The field "odd states b" is not used.')]);
  expect(warningsOf(load(source.replace(/^#.*/, '')))).toEqual([]);
});

test('a stray byte of Windows-1252 does not spoil the UTF-8 around it', () => {
  const bytes = Buffer.concat([Buffer.from('states é, α\n'), Buffer.from('true é', 'latin1')]);
  expect(decode(bytes)).toEqual({ text: 'states é, α\ntrue é', note: expect.stringContaining('line 2') });
});
