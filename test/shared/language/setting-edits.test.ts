import { describe, expect, it } from 'vitest';
import { foldOnto } from '../../../src-shared/figures/folding.ts';
import { graphFigure, writeDot } from '../../../src-shared/figures/graph-figure.ts';
import { familyAt } from '../../../src-shared/language/editing/document.ts';
import { applyChanges, documentOf, NeedsExpansion, planEdits } from '../../../src-shared/language/editing/edits.ts';

const VOTE = `states F, f, H, h, clerk
output fox: F, f # ours
output hen: H, h
leaders 2 clerk, f
input x -> F
input y -> H
answer fox if x > y
fox: F, H -> f, h
`;
const FAMILY = 'states q[v in {a, b}, n in 0..1]\noutput v: q[v, n] for v in {a, b}, n in 0..1\n';
const edited = (source, ...edits) => applyChanges(source, planEdits(documentOf(source), edits));

describe('an edit of a protocol with outputs and leaders', () => {
  it.each([
    [
      { kind: 'named output', state: 'f', output: 'hen' },
      'fox: F, f # ours\noutput hen: H, h',
      'fox: F # ours\noutput hen: H, h, f',
    ],
    [{ kind: 'named output', state: 'h' }, 'hen: H, h', 'hen: H'],
    [{ kind: 'named output', state: 'F', output: 'fox' }, '', ''],
    [{ kind: 'named output', state: 'clerk', output: 'tie' }, 'H, h\nleaders', 'H, h\noutput tie: clerk\nleaders'],
    [{ kind: 'leaders', state: 'clerk', count: 0 }, '2 clerk, f', 'f'],
    [{ kind: 'leaders', state: 'clerk', count: 3 }, '2 clerk, f', 'f\nleaders 3 clerk'],
    [{ kind: 'rename', role: 'state', name: 'clerk', to: 'judge' }, /clerk/g, 'judge'],
    [{ kind: 'delete', role: 'state', name: 'clerk' }, /, clerk|2 clerk, /g, ''],
  ])('%j changes only what it must', (edit, before, after) => {
    expect(edited(VOTE, edit)).toBe(VOTE.replace(before, after));
  });

  it('renames an output with its answer, and not a label of the same name', () => {
    const output = familyAt(documentOf(VOTE), VOTE.indexOf('fox'));
    expect(edited(VOTE, { kind: 'rename family', ...output, to: 'wolf' })).toBe(VOTE.replace(/ fox/g, ' wolf'));
  });

  it('refuses to leave an answer without its output', () => {
    const edits = ['F', 'f'].map((state) => ({ kind: 'named output', state }));
    expect(() => edited(VOTE, ...edits)).toThrow('An answer asks for fox');
  });

  it('asks before it writes out a clause of outputs', () => {
    expect(() => edited(FAMILY, { kind: 'named output', state: 'q[a,0]', output: 'b' })).toThrow(NeedsExpansion);
  });

  it('renames a state in the start, and does not delete one that the start counts', () => {
    const source = 'states a, b\nstart count(a) >= 1\n';
    expect(edited(source, { kind: 'rename', role: 'state', name: 'a', to: 'c' })).toBe(
      'states c, b\nstart count(c) >= 1\n',
    );
    expect(() => edited(source, { kind: 'delete', role: 'state', name: 'a' })).toThrow('counted in the start');
  });
});

describe('the graph of such a protocol', () => {
  it('names each output and the leaders in its exports', () => {
    const { protocol } = documentOf(VOTE);
    const texts = graphFigure(protocol).shapes.flatMap(({ text }) => text ?? []);
    expect(texts.filter((text) => /hen|leader/.test(text))).toEqual(['1 leader', 'hen', 'hen', '2 leaders']);
    expect(writeDot(protocol)).toMatch(/"H\\nhen"[^]*"2 leaders"/);
  });

  it('gives a folded state an output only if all its members have it', () => {
    const [byVote, byNumber] = [0, 1].map((index) => foldOnto(documentOf(FAMILY).protocol, { family: 'q', index }));
    expect([byVote.protocol.outputs.map(({ states }) => states), byVote.mixed]).toEqual([[['q[a,*]'], ['q[b,*]']], []]);
    expect([byNumber.protocol.outputs.flatMap(({ states }) => states), byNumber.mixed.length]).toEqual([[], 2]);
  });
});
