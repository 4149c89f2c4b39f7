import { expect, test } from 'vitest';
import { examples } from '../../../src-main/examples.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { writeTikz } from '../../../src-shared/figures/tikz.ts';
import { pictureOf } from '../../../src-shared/figures/picture.ts';
import { escapeTex, missingInTex } from '../../../src-shared/figures/tex-text.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { AWKWARD_NAMES, exampleProtocol, protocolFrom } from '../../support/protocols.ts';
import { complaintsOf, withTex } from '../../support/tex.ts';

const chain = (names) => ({
  name: names[0],
  model: 'PP',
  states: names,
  messages: [],
  inputs: [{ symbol: names[0], state: names[0] }],
  trueStates: [names[1]],
  rules: names.slice(1).map((name, at) => ({ pre: [name, names[at]], post: [name, name], name })),
});

withTex('the check of these tests sees a figure that is too wide, and a character that LaTeX lacks', () => {
  expect(complaintsOf(['\\tikz\\draw (0,0) -- (20,0);', 'α'])).toEqual([
    expect.stringContaining('Overfull'),
    expect.stringContaining('Unicode character'),
    'failed',
  ]);
});

withTex('the graph of every example compiles, and fits the page of an article', () => {
  expect(complaintsOf(examples().map(({ source }) => write(protocolFrom(source), 'tikz').text))).toEqual([]);
});

test('a long chain is stood on end, unless its states were placed', () => {
  const tower = exampleProtocol('flock-tower', { c: 5 });
  const positions = Object.fromEntries(pictureOf(tower).nodes.map(({ id }, at) => [id, { x: 300 * at, y: 0 }]));
  const [free, placed] = [{}, { positions }].map((options) => write(tower, 'tikz', options).dropped.join());
  expect([free, placed]).toEqual([expect.not.stringContaining('legible'), expect.stringContaining('legible')]);
});

withTex('awkward names compile, and so does a figure longer than TeX can measure', () => {
  const names = ['α', 'q₀', 'x²⁺', 'ᾱ', 'q̄', 'ǖ', '中', '🐦‍⬛', '$$', '\\end{tikzpicture}', '%', '^^M', '!`', ']', 'a;b'];
  const long = { kind: 'line', points: [0, 1e5].map((x) => ({ x, y: x / 2 })), colour: '#000000', width: 1 };
  const figures = [AWKWARD_NAMES, names].map((each) => write(chain(each), 'tikz').text);
  expect(complaintsOf([...figures, writeTikz({ title: '', shapes: [long] })])).toEqual([]);
});

withTex('every character that has a spelling compiles', () => {
  const spelt = [...range(0x20, 0x3000), ...range(0xfb00, 0xfb06), ...range(0x1d400, 0x1d7ff)]
    .map((code) => String.fromCodePoint(code))
    .filter((sign) => missingInTex(sign).length === 0);
  expect(spelt.length).toBeGreaterThan(1000);
  expect(complaintsOf(['\\raggedright', spelt.map(escapeTex).join('\n')])).toEqual([]);
});

test.each([
  ['α₀', '${\\alpha}$\\textsubscript{0}'],
  ['é_1', "\\'{e}\\_{}1"],
  ['a--b', 'a-{}-{}b'],
  ['\\input{x}', '${\\backslash}$input${\\{}$x${\\}}$'],
])('%s is set as %s', (text, tex) => {
  expect(escapeTex(text)).toBe(tex);
});

test('an export says which characters LaTeX cannot show', () => {
  const { text, dropped } = write(chain(['中', 'β']), 'tikz');
  expect([dropped, text]).toEqual([[expect.stringContaining('(中 show')], expect.stringContaining('U+4E2D')]);
});

withTex('states are nodes of their names, edges hang on them, and a preamble can restyle them', () => {
  const { text } = write(chain(['q[1]', 'q1', 'a b']), 'tikz');
  expect(
    [...text.matchAll(/\\node\[state.*?\] \((.*?)\) at \S+ \{(.*)\};/g)].map(([, name, label]) => [name, label]),
  ).toEqual([
    ['q1', '$q_{1}$'],
    ['q1-2', '$\\mathit{q1}$'],
    ['a-b', '$a$ $b$'],
  ]);
  expect(text).toMatch(/\\draw\[move.*\(q1\) \.\. controls \+.* \(q1-2\);/);
  // A style that LaTeX never reaches could not make it complain.
  const restyled = '\\tikzset{every dunlin picture/.style={state/.append style={fill=no such colour}}}';
  expect([complaintsOf([text]), complaintsOf([restyled, text])[0]]).toEqual([
    [],
    expect.stringContaining('no such colour'),
  ]);
});
