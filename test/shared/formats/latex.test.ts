import { expect, test } from 'vitest';
import { examples } from '../../../src-main/examples.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { effectiveText } from '../../../src-shared/formats/effective-text.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { runsLatex } from '../../../src-shared/latex/runs.ts';
import { printLiteralName } from '../../../src-shared/protocol/notation.ts';
import { AWKWARD_NAMES } from '../../support/protocols.ts';
import { complaintsOfSnippets, withTex } from '../../support/tex.ts';

function latexOf(source, options) {
  const { protocol, parameters } = load(source, options);
  return write(protocol, 'latex', { source, parameters }).text;
}

const TOWER = `model IO
param c = 3 # The height.
param d = c + 1
states q[i] for i in 0..c
true q[c]
input x -> q[1]
predicate x >= c
up: q[i] observes q[i] -> q[i+1] for i in 1..c-1 if i != d
`;

test('a rule stays one line with its clause, and its indices are subscripts', () => {
  expect(latexOf(TOWER).replace(/ ?&(\\;&|\\quad&)? ?/g, ' ')).toContain(
    String.raw`\mathit{up}\colon q_{i} \xrightarrow{q_{i}} q_{i + 1} \text{for $i \in \{1, \dots, c - 1\}$ if $i \neq d$}`,
  );
});

test.each([
  ['x + y % 3 >= 1', String.raw`x + (y \bmod 3) \geq 1`],
  ['(x + y) % 3 == x - (y - 1)', String.raw`(x + y) \bmod 3 = x - (y - 1)`],
  ['x % 4 * 2 < 3 * (y / 2)', String.raw`(x \bmod 4) \cdot 2 < 3 \cdot \lfloor y/2 \rfloor`],
  ['!(x > 1 || y > 1) && (x = 0 or y = 0)', String.raw`\lnot (x > 1 \lor y > 1) \land (x = 0 \lor y = 0)`],
  [
    '(x > 1 => y > 1) => abs(x - y) <= 2^(1 + 1)',
    String.raw`(x > 1 \Rightarrow y > 1) \Rightarrow \lvert x - y \rvert \leq {2}^{1 + 1}`,
  ],
])('%s keeps its meaning', (predicate, tex) => {
  expect(latexOf(`states a\ninput x -> a\ninput y -> a\npredicate ${predicate}`)).toContain(`$${tex}$`);
});

test('a probability is a true fraction, also in a function', () => {
  const text = latexOf('states a, b\ninput x -> a\ndef p() = 1/4\ndef half(n) = n/2\na, a -> b, b @ p() + 1/8');
  expect([text.includes('$p() = 1/4$'), text.includes('$p() + 1/8$'), text.includes('\\lfloor n/2')]).toEqual([
    true,
    true,
    true,
  ]);
});

test('what a flag replaces is replaced in the text, and the rest stays as written', () => {
  const textWith = (options) => {
    const { protocol, parameters } = load(TOWER, options);
    return effectiveText(TOWER, protocol, parameters);
  };
  expect(textWith({})).toBe(TOWER);
  expect(textWith({ parameters: new Map([['c', 5n]]) })).toBe(TOWER.replace('c = 3', 'c = 5'));
  const changed = textWith({ predicate: 'x >= 7', assumption: 'x <= 9', trueStates: 'q[0]' });
  expect(changed).toMatch(/for i in 1\.\.c-1 if i != d\ntrue q\[0\]\n(?=[^]*predicate x >= 7)(?=[^]*assume x <= 9)/);
  expect(changed).not.toMatch(/x >= c|true q\[c\]/);
});

withTex('every example compiles and fits the page, and so do settings and awkward names', () => {
  const names = [
    ...AWKWARD_NAMES,
    'α',
    "q''",
    'q₀',
    '中',
    '$$',
    '\\end{flushleft}',
    '%',
    '^^M',
    ']',
    '*',
    'a_b',
    '[1]',
    "'",
  ];
  const awkward = [...new Set(names)]
    .map(printLiteralName)
    .map(
      (name) =>
        `protocol ${name}\nstates ${name}, other\ninput ${name} -> ${name}\n${name}: ${name}, other -> ${name}, ${name}`,
    );
  const settings = [
    'states a, b, c\ninput x -> a\ninput y -> b\noutput one: a\noutput two: b\nanswer one if x > y\nleaders 2 c\ncrashes 1\na, b <-> c, c',
    'states a, b\nstart count(a) >= 1\nfairness weak\ncheck lone: always eventually count(a) == 1 && silent\na, a -> a, b',
  ];
  const sources = [...examples().map(({ source }) => source), ...awkward, ...settings];
  expect(complaintsOfSnippets(sources.map((source) => latexOf(source)))).toEqual([]);
});

withTex('a run may be long and wide, and have a pool, a crash and a loop', () => {
  const level = (at) => `level[${at}]`;
  const long = {
    title: '[100% of $x_1]',
    start: { agents: { [level(0)]: 1000 }, pool: {} },
    steps: range(0, 50).map((at) => ({ pre: [level(0)], post: [level(at + 1)], times: 2 })),
  };
  const mixed = {
    title: 'Mixed',
    start: { agents: { a: 3 }, pool: {} },
    steps: [
      { pre: ['a'], post: ['a', 'm'], times: 1 },
      { pre: ['a'], post: [], crash: true, times: 1 },
      { pre: ['a', 'm'], post: ['b'], times: 1 },
    ],
    loopFrom: 2,
  };
  expect(runsLatex([mixed])).toContain(
    String.raw`2 & $a$ crashes & $\{2 \cdot a\}$ & $\{m\}$ \\
  \multicolumn{4}{@{}l}{\emph{Then, over and over:}} \\
  3 & $a \xrightarrow{m{-}} b$ & $\{a,\allowbreak b\}$ & $\{\}$ \\`,
  );
  expect(complaintsOfSnippets([runsLatex([long]), runsLatex([mixed])])).toEqual([]);
});
