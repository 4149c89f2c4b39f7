import { history, isolateHistory, redo, undo } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { elementAt, familyAt, spansOf } from '../../../src-shared/language/document.ts';
import { applyChanges, documentOf, NeedsExpansion, planEdit } from '../../../src-shared/language/edits.ts';
import { example } from '../../support/processes.ts';
import { AWKWARD_NAMES } from '../../support/protocols.ts';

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
  fc.assert(property, { seed: 1, numRuns: 400 });
});
