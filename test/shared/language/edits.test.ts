import { history, isolateHistory, redo, undo } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { elementAt, familyAt, spansOf } from '../../../src-shared/language/editing/document.ts';
import {
  applyChanges,
  documentOf,
  NeedsExpansion,
  planEdit,
  planEdits,
} from '../../../src-shared/language/editing/edits.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { example } from '../../support/processes.ts';
import { AWKWARD_NAMES, seeds } from '../../support/protocols.ts';

const TEXT = `# About
model IO   # one-way
param c = 2
states a,  b   # plain
states q[i] for i in 0..c
true b
input x -> a
predicate x >= c

a observes a -> b   # first
up: q[i]  observes b -> q[i+1] for i in 0..c-1   # climb
`;
const edited = (edit, text = TEXT) => applyChanges(text, planEdit(documentOf(text), edit));

test.each([
  [{ kind: 'declare', role: 'state', name: 'new one' }, ['a,  b ', 'a,  b, "new one" ']],
  [{ kind: 'output', state: 'a', accepting: true }, ['true b', 'true b, a']],
  [{ kind: 'output', state: 'b', accepting: false }, ['true b\n', '']],
  [{ kind: 'input', symbol: 'y', state: 'b' }, ['x -> a\n', 'x -> a\ninput y -> b\n']],
  [{ kind: 'input', symbol: 'x', state: 'b' }, ['x -> a\n', 'x -> b\n']],
  [{ kind: 'add rule', rule: { pre: ['b', 'a'], post: ['b', 'b'] } }, ['# climb\n', '# climb\na observes b -> b\n']],
  [{ kind: 'delete rules', rules: [0] }, ['a observes a -> b   # first', '# first']],
  [{ kind: 'model', model: 'PP' }, ['model IO', 'model PP']],
  [{ kind: 'predicate', text: 'x >= 5' }, ['x >= c', 'x >= 5']],
  [{ kind: 'rename', role: 'state', name: 'b', to: 'z' }, [/\bb\b/g, 'z']],
  [{ kind: 'rename family', role: 'state', base: 'q', to: 'level' }, [/\bq\[/g, 'level[']],
  [{ kind: 'rename family', role: 'parameter', base: 'c', to: 'top' }, [/\bc\b/g, 'top']],
  [{ kind: 'rename family', role: 'symbol', base: 'x', to: 'not' }, [/\bx\b/g, '"not"']],
  [{ kind: 'expand', statements: [8] }, [/up:.*c-1/, 'up: q[0]  observes b -> q[1]\nup: q[1]  observes b -> q[2]']],
])('%o changes no more than it must', (edit, [before, after]) => {
  expect(edited(edit)).toBe(TEXT.replace(before, after));
});

test('an edit inside a for clause asks for those lines to be expanded', () => {
  const attempt = () => edited({ kind: 'delete', role: 'state', name: 'q[2]' });
  expect(attempt).toThrow(NeedsExpansion);
  expect(attempt).toThrow(expect.objectContaining({ statements: [3, 8] }));
});

test.each([
  [{ kind: 'rename', role: 'state', name: 'a', to: 'b' }, 'already a state b'],
  [{ kind: 'rename', role: 'state', name: 'a', to: '' }, 'cannot be empty'],
  [{ kind: 'rename family', role: 'parameter', base: 'c', to: 'i' }, 'is taken'],
  [{ kind: 'delete', role: 'state', name: 'a' }, 'used in the predicate'],
  [{ kind: 'model', model: 'DO' }, 'do not meet'],
])('%o would spoil the text, and is refused', (edit, complaint) => {
  expect(() => edited(edit)).toThrow(complaint);
});

test('places in the text and elements of the graph find each other', () => {
  const document = documentOf(TEXT);
  expect(elementAt(document, TEXT.indexOf('up:'))).toEqual({ kind: 'rules', rules: [1, 2] });
  expect(elementAt(document, TEXT.indexOf('b   # plain'))).toEqual({ kind: 'state', name: 'b' });
  expect(spansOf(document, { kind: 'state', name: 'q[2]' }).map(({ from, to }) => TEXT.slice(from, to))).toEqual([
    'q[i]',
    'q[i+1]',
  ]);
  expect(familyAt(document, TEXT.indexOf('c-1'))).toEqual({ role: 'parameter', base: 'c' });
});

/** An edit, and what must be true of the protocol afterwards. */
function randomEdit({ states, messages, rules, trueStates }, [kind, first, second]) {
  const [state, other, name] = [
    states[first % states.length],
    states[second % states.length],
    AWKWARD_NAMES[second % AWKWARD_NAMES.length],
  ];
  const rule =
    messages.length > 0 ? { pre: [state, messages[0]], post: [other] } : { pre: [state, other], post: [state, state] };
  const renamed = (names) =>
    names.map((each, at) => (each === state && (at === 0 || messages.length === 0) ? name : each));
  return [
    [{ kind: 'declare', role: 'state', name }, (after) => expect(after.states).toContain(name)],
    [
      { kind: 'delete', role: 'state', name: state },
      (after) =>
        expect([after.states, after.rules]).toEqual([
          states.filter((each) => each !== state),
          rules.filter(({ pre, post }) => ![...pre, ...post].includes(state)),
        ]),
    ],
    [
      { kind: 'rename', role: 'state', name: state, to: name },
      (after) =>
        expect(after.rules).toEqual(
          rules.map((each) => ({ ...each, pre: renamed(each.pre), post: renamed(each.post) })),
        ),
    ],
    [
      { kind: 'output', state, accepting: second % 2 === 0 },
      (after) =>
        expect(new Set(after.trueStates)).toEqual(
          new Set([...trueStates.filter((each) => each !== state), ...(second % 2 === 0 ? [state] : [])]),
        ),
    ],
    [{ kind: 'input', symbol: name, state }, (after) => expect(after.inputs).toContainEqual({ symbol: name, state })],
    [{ kind: 'add rule', rule }, (after) => expect(after.rules).toEqual([...rules, rule])],
    [
      { kind: 'delete rules', rules: rules.length > 0 ? [first % rules.length] : [] },
      (after) => expect(after.rules).toEqual(rules.toSpliced(first % rules.length, 1)),
    ],
  ][kind];
}

test('random edits do what they say and keep the comments, and undoing them all restores the text', () => {
  const sources = [
    TEXT,
    ...['majority', 'token-passing', 'remainder', 'presence'].map((name) => readFileSync(example(name), 'utf8')),
  ];
  const choices = fc.array(fc.tuple(fc.nat(7), fc.nat(50), fc.nat(50)), { minLength: 1, maxLength: 12 });
  const comments = (text) => text.replaceAll('"# no comment"', '').match(/#.*/g);
  const property = fc.property(fc.constantFrom(...sources), choices, (source, list) => {
    const editor = {
      state: EditorState.create({ doc: source, extensions: history() }),
      dispatch: ({ state }) => (editor.state = state),
    };
    const change = (changes) =>
      editor.dispatch(editor.state.update({ changes, annotations: isolateHistory.of('full') }));
    const current = () => documentOf(editor.state.doc.toString());
    for (const choice of list) {
      if (choice[0] === 7) {
        editor.dispatch(editor.state.update({ changes: { from: 0, insert: '\n' }, userEvent: 'input.type' }));
        continue;
      }
      const [edit, check] = randomEdit(current().protocol, choice);
      try {
        try {
          change(planEdit(current(), edit));
        } catch (error) {
          if (!(error instanceof NeedsExpansion)) throw error;
          change(planEdit(current(), { kind: 'expand', statements: error.statements }));
          change(planEdit(current(), edit));
        }
      } catch (error) {
        if (error instanceof Refusal && /already|used in the predicate/.test(error.message)) continue;
        throw error;
      }
      check(current().protocol);
    }
    const final = editor.state.doc.toString();
    expect(comments(final)).toEqual(comments(source));
    while (undo(editor));
    expect(editor.state.doc.toString()).toBe(source);
    while (redo(editor));
    expect(editor.state.doc.toString()).toBe(final);
  });
  fc.assert(property, { seed: 1, numRuns: seeds(120).length });
});

const FIELDS = `param r = 2
def next(h) = (h + 1) % r
states q[vote in {yes, no}, hour in 0..r-1]
states L, F
true u for u in q if u.vote == yes
input yes -> q[yes, 0]
input z -> L
check one: eventually always count(L) == 1 || yes > 0
hint count(q) == yes

tick: u, v -> u{hour = h}, v @ 1/2   # the clock
  # in step
  for u in q, v in q, h = next(u.hour) if v.hour == u.hour
duel: L + L -> L + F   @ 1/(r+1)   # one gives way
L, F <-> F, F
u -> F for u in states if u != F && u != L && u.vote == no
`;
const [DUEL, FORTH, BACK] = [8, 9, 10];

/** Expands what the edits ask for. */
function forced(edits, text = FIELDS) {
  try {
    return applyChanges(text, planEdits(documentOf(text), edits));
  } catch (error) {
    if (!(error instanceof NeedsExpansion)) throw error;
    const expanded = edited({ kind: 'expand', statements: error.statements }, text);
    return applyChanges(expanded, planEdits(documentOf(expanded), edits));
  }
}

test.each([
  [{ kind: 'replace rule', rule: DUEL, by: { pre: ['L'], post: ['F'] } }, ['L + L -> L + F', 'L -> F']],
  [{ kind: 'replace rule text', rule: DUEL, text: ' 3 L -> 3 F ' }, [/duel.*1\)/, '3 L -> 3 F']],
  [{ kind: 'add rule text', text: 'F -> q[no, 1]' }, [/$/, 'F -> q[no, 1]\n']],
  [{ kind: 'delete rules', rules: [FORTH] }, ['L, F <-> F, F', 'F, F -> L, F']],
  [
    { kind: 'replace rule', rule: BACK, by: { pre: ['F', 'F'], post: ['L', 'L'] } },
    ['L, F <-> F, F', 'L, F -> F, F\nF, F -> L, L'],
  ],
  [{ kind: 'delete rules', rules: [0, 1, 2, 3, 4, 5, 6, 7] }, [/tick:[^]*?== u.hour/, '# the clock\n# in step']],
  [{ kind: 'output', state: 'q[no,1]', accepting: true }, ['== yes\ninput', '== yes\ntrue q[no,1]\ninput']],
  [
    { kind: 'rename', role: 'state', name: 'L', to: '7' },
    [/(?<=\(|!= )L\b|(\bL\b)/g, (_, bare) => (bare ? '7' : '"7"')],
  ],
])('with fields, %o changes no more than it must', (edit, [before, after]) => {
  expect(edited(edit, FIELDS)).toBe(FIELDS.replace(before, after));
});

test.each([
  ['next(u', 'function', /\bnext\b/g],
  ['hour) if', 'field', /\bhour\b/g],
  ['vote in', 'field', /\bvote\b/g],
  ['no}', 'value', /\bno\b/g],
  ['yes, 0]', 'value', /(?<=\{|\[|vote == )yes/g],
  ['yes > 0', 'symbol', /(?<=input |\|\| |\) == )yes/g],
  ['q) == yes', 'state', /\bq\b/g],
  ['L) == 1', 'state', /\bL\b/g],
  ['h}, v', 'variable', /\bh(?=\}| = )/g],
  ['r+1', 'parameter', /\br\b/g],
])('what stands at "%s" is a %s, and is renamed wherever it is meant', (at, role, places) => {
  const found = familyAt(documentOf(FIELDS), FIELDS.indexOf(at));
  expect(found.role).toBe(role);
  expect(edited({ kind: 'rename family', ...found, to: 'fresh' }, FIELDS)).toBe(FIELDS.replace(places, 'fresh'));
});

test('renaming reaches into the quoted names of a printed protocol', () => {
  const text = 'states "q[yes,0]", p\ninput x -> q[yes,0]\n';
  expect(edited({ kind: 'rename family', role: 'value', base: 'yes', to: 'ay' }, text)).toBe(
    text.replaceAll('yes', 'ay'),
  );
  expect(edited({ kind: 'rename family', role: 'state', base: 'q', to: 'r' }, text)).toBe(text.replaceAll('q', 'r'));
});

test('a state that is also an index is renamed in both roles', () => {
  const text = 'states a, box[u in {a}]\na -> box[a]\n';
  const found = familyAt(documentOf(text), text.indexOf('a}'));
  expect(edited({ kind: 'rename family', ...found, to: 'b' }, text)).toBe(text.replace(/\ba\b/g, 'b'));
});

test('a state that a check counts through a function is not deleted, but one of many that it counts is', () => {
  const text = 'states q[i in 0..2]\ndef n(i) = count(q[i])\ncheck always n(0) < count(states)\n';
  expect(() => forced([{ kind: 'delete', role: 'state', name: 'q[0]' }], text)).toThrow('q[0] is counted in a check');
  expect(forced([{ kind: 'delete', role: 'state', name: 'q[1]' }], text)).toContain('n(0) < count(states)');
});

test('a family that is written out keeps its fields, so the rules over it stay as they are', () => {
  const text = 'states q[vote in {yes, no}]\nu, v -> u, u for u in q, v in q if u.vote != v.vote\n';
  expect(forced([{ kind: 'delete', role: 'state', name: 'q[no]' }], text)).toBe(text.replace(', no', ''));
});

test('an edit that a clause would undo or spread offers to write that clause out', () => {
  const needs = (edit, statements) =>
    expect(() => edited(edit, FIELDS)).toThrow(expect.objectContaining({ statements }));
  needs({ kind: 'output', state: 'q[yes,1]', accepting: false }, [4]);
  needs({ kind: 'replace rule text', rule: 0, text: 'L -> L' }, [9]);
  needs({ kind: 'declare', role: 'state', name: 'plain' }, [12]);
  expect(() => edited({ kind: 'delete', role: 'state', name: 'L' }, FIELDS)).toThrow('L is counted in a check');
});

test.each([
  ['states a', 'not a rule'],
  ['', 'not a rule'],
  ['L, L -> F', 'takes 2 agents and gives 1'],
  ['L -> G', 'G is not a declared state'],
  ['L, L -> F, F @ 0.9', 'more than 1'],
])('the typed rule "%s" is refused', (text, complaint) => {
  expect(() => edited({ kind: 'add rule text', text }, FIELDS)).toThrow(complaint);
});

test('several edits make one change, though they overlap or build on each other', () => {
  const text = 'states a, b, c\ntrue b\ninput x -> b\na, a -> b, b\nb, c -> c, c   # note\nc, c -> a, a\n';
  const edits = [
    { kind: 'delete rules', rules: [0, 2] },
    { kind: 'delete', role: 'state', name: 'a' },
    { kind: 'delete', role: 'state', name: 'b' },
    { kind: 'declare', role: 'state', name: 'd' },
    { kind: 'output', state: 'd', accepting: true },
    { kind: 'input', symbol: 'x', state: 'd' },
    { kind: 'add rule', rule: { pre: ['c', 'd'], post: ['d', 'd'], probability: 0.5 } },
    { kind: 'rename', role: 'state', name: 'd', to: 'e' },
  ];
  expect(forced(edits, text)).toBe('states c, e\ntrue e\ninput x -> e\n\nc, e -> e, e @ 0.5\n# note\n');
});

test('a protocol without rules can take any model', () => {
  for (const text of ['', 'states a', 'model DO\nstates a\nmessages m, n\ninput x -> a\n'])
    for (const model of MODELS) expect(documentOf(edited({ kind: 'model', model }, text)).protocol.model).toBe(model);
});
