import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EDITOR_REQUESTS } from '../../../src-shared/formats/editor-requests.ts';
import { read } from '../../../src-shared/formats/reading.ts';
import { formatted } from '../../../src-shared/language/services/formatting.ts';
import { colouredLine } from '../../../src-shared/language/services/highlighting.ts';
import { parse } from '../../../src-shared/language/syntax/parser.ts';
import { Reporter } from '../../../src-shared/language/syntax/reporter.ts';
import { linesOf, tokenize } from '../../../src-shared/language/syntax/tokens.ts';
import { ROOT } from '../../support/processes.ts';
import { dice, seeds } from '../../support/protocols.ts';
import { ALL_FORMS, garbled, modernText, releasedText } from '../../support/texts.ts';

const EXAMPLES = readdirSync(join(ROOT, 'assets/examples'))
  .filter((name) => name.endsWith('.pop'))
  .map((name) => readFileSync(join(ROOT, 'assets/examples', name), 'utf8'));
const SETTINGS = `states a, b
output one: a
answer one if x / 2 >= 1 => max(x, -y) > 1
leaders 2 a, (1 + 1) b
input x -> a
input y -> b
crashes any
fairness weak
expect incorrect
check again: always eventually silent
`;

describe('formatting', () => {
  test.each([
    ['a,b->c , d@1 / 4', 'a, b -> c, d @ 1/4'],
    [
      '  t [ i ] :q [ i + 1 ,j ]→ u {h=- 1} for i in - 1 .. c - 1,v in{a,b}',
      't[i]: q[i+1, j] → u{h = -1} for i in -1..c-1, v in {a, b}',
    ],
    ['def f (a,b)=a>b?1e-3:! ( u . h )', 'def f(a, b) = a > b ? 1e-3 : !(u.h)'],
    ['check  always  count (a)<=2 ^ k', 'check always count(a) <= 2^k'],
    [
      '\n\nprotocol   Two  words #t \n\n\n\n  # c\na->b\n\t# d\n      for i in q\n\n',
      'protocol Two  words  #t\n\n# c\na -> b\n  # d\n  for i in q',
    ],
    [
      'a->b  for i in q # one\naa->bb for i in qq # two',
      'a -> b     for i in q   # one\naa -> bb   for i in qq  # two',
    ],
  ])('%j', (text, tidy) => expect(formatted(text)).toBe(`${tidy}\n`));

  test('line ends are kept, and a text that does not parse is refused', () => {
    expect(formatted('a->b\r\nb->a')).toBe('a -> b\r\nb -> a\r\n');
    expect(() => formatted('a ->')).toThrow('1 error in line 1');
  });

  /** With more space, more comments and more blank lines. */
  function ruffled(text, seed) {
    const { choose } = dice(seed);
    return text
      .replace(/(?<=[,([{])|(?=[,)\]}])/g, () => choose(['', '', ' ', '\t']))
      .replace(/$/gm, () => choose(['', '', '  ', ` # c${seed} "`, '\n', '\n\n   # own']));
  }
  const commentsOf = (text) =>
    [...linesOf(text)]
      .flatMap((line) => tokenize(line.text).filter(({ kind }) => kind === 'comment'))
      .map((token) => token.text.trimEnd());
  const parses = (text) => {
    const reporter = new Reporter(text);
    parse(text, reporter);
    return !reporter.failed;
  };

  test('on random texts it keeps the protocol and the comments, and a second pass changes nothing', () => {
    const random = seeds(120).flatMap((seed) => {
      const texts = [releasedText(seed), modernText(seed), garbled(ALL_FORMS, seed), garbled(SETTINGS, seed)];
      return texts.map((text) => ruffled(text, seed));
    });
    const texts = [...EXAMPLES, ...random].filter(parses);
    for (const text of texts) {
      const tidy = formatted(text);
      expect(read(tidy).protocol, text).toEqual(read(text).protocol);
      expect(commentsOf(tidy), text).toEqual(commentsOf(text));
      expect(formatted(tidy), text).toBe(tidy);
    }
    expect(texts.length).toBeGreaterThan(random.length / 3);
  });
});

const TEXT = `param c = 2
def up(n) = n + 1
states q[i] for i in 0..c
states lost
true q[c]
input x -> q[1]
q[i], q[i] -> q[i], q[up(i)] for i in 0..c-1
q[i], lost -> lost, lost for i in 1..c
lost -> q[i] for i in c..1
`;
const at = (piece) => TEXT.indexOf(piece);
const textsOf = (spans) => spans.map(({ from }) => TEXT.slice(0, from).split('\n').length);

test('lines that make no rule, or only rules that never fire, are marked', () => {
  expect(EDITOR_REQUESTS.lint(TEXT).diagnostics).toMatchObject([
    { line: 8, message: 'None of the 2 rules of this line can ever fire. For the first, no run reaches lost.' },
    { line: 9, message: 'This line makes no rule.' },
  ]);
  expect(EDITOR_REQUESTS.lint(`${TEXT}leaders lost`).diagnostics).toMatchObject([{ line: 9 }]);
});

test('hovering tells what a name is, and which rules its line makes', () => {
  expect(EDITOR_REQUESTS.hover(TEXT, at('c]')).text).toBe('param c = 2');
  expect(EDITOR_REQUESTS.hover(TEXT, at('q[1]')).text).toBe(
    '3 states: q[0], q[1] and q[2]\noutputs 0 and 1; the start of x',
  );
  expect(EDITOR_REQUESTS.hover(TEXT, at('up(i)')).text.split('\n')).toEqual([
    'def up(n) = n + 1',
    '',
    'This line makes 2 rules, of which 1 can never fire:',
    'q[0], q[0] -> q[0], q[1]  # i = 0; never fires',
    'q[1], q[1] -> q[1], q[2]  # i = 1',
  ]);
});

test('a name leads to its declaration and its uses, and a variable stays in its line', () => {
  expect(textsOf(EDITOR_REQUESTS.definitions(TEXT, at('lost ->')))).toEqual([4]);
  expect(EDITOR_REQUESTS.definitions(TEXT, at('i)]'))).toEqual([
    { from: at('i in 0..c-1'), to: at('i in 0..c-1') + 1 },
  ]);
  expect(textsOf(EDITOR_REQUESTS.uses(TEXT, at('c = 2')))).toEqual([1, 3, 5, 7, 8, 9]);
});

test.each([
  ['', 'crashes'],
  ['fairness ', 'weak'],
  ['answer ', 'one'],
  ['answer one if ', 'x'],
  ['check ', 'always eventually'],
  ['check always ', 'silent'],
  ['start ', 'any'],
  ['leaders 2 ', 'b'],
])('after %j comes %s', (typed, label) => {
  const { names } = EDITOR_REQUESTS.lint(SETTINGS).known;
  const source = SETTINGS + typed;
  expect(EDITOR_REQUESTS.proposals(source, source.length, names, [])).toContainEqual(
    expect.objectContaining({ label }),
  );
});

test('the TextMate grammar colours as the window does', async () => {
  const require = createRequire(import.meta.url);
  const { Registry, INITIAL } = require('vscode-textmate');
  const { loadWASM, OnigScanner, OnigString } = require('vscode-oniguruma');
  await loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const grammar = await new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: () => JSON.parse(readFileSync(join(ROOT, 'assets/editors/vscode/pop.tmLanguage.json'), 'utf8')),
  }).loadGrammar('source.pop');
  const scopes = {
    comment: /^comment/,
    keyword: /^(keyword\.(other|control)|constant\.language)/,
    string: /^string/,
    number: /^constant\.numeric/,
  };
  const awkward = 'start, output -> check, "a # b"\nanswer sends m # if';
  let open;
  for (const line of [...EXAMPLES, ALL_FORMS, SETTINGS, awkward].join('\n').split('\n')) {
    const coloured = colouredLine(line, open);
    const { tokens } = grammar.tokenizeLine(line, INITIAL);
    open = coloured.open;
    for (const { from, to, colour } of coloured.tokens) {
      // The window also marks `states` and `messages` as sets, which a grammar cannot tell from names.
      if (from > 0 && /^(states|messages|input|model)$/.test(line.slice(from, to))) continue;
      const scope = tokens.find(({ endIndex }) => endIndex > from).scopes.at(-1);
      const found = Object.keys(scopes).find((each) => scopes[each].test(scope));
      if (colour !== 'operator') expect(found, `${from} of ${line}`).toBe(colour in scopes ? colour : undefined);
    }
  }
});
