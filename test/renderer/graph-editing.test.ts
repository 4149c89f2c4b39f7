import { describe, expect, it } from 'vitest';
import { placeHandles } from '../../src-renderer/graph/handles.ts';
import { advance, endsOf, withAgents, withEnd } from '../../src-renderer/graph/sketch.ts';
import { RuleTable } from '../../src-renderer/graph/table.ts';
import { planWithExpansion } from '../../src-renderer/state/planning.ts';
import { overlap } from '../../src-shared/figures/boxes.ts';
import { pictureOf } from '../../src-shared/figures/picture.ts';
import { familyAt } from '../../src-shared/language/editing/document.ts';
import { applyChanges, documentOf, planEdits } from '../../src-shared/language/editing/edits.ts';
import { printProtocol } from '../../src-shared/language/syntax/printer.ts';
import { printRule } from '../../src-shared/protocol/notation.ts';
import { MODELS, ruleKey } from '../../src-shared/protocol/protocol.ts';
import { protocolFrom, randomProtocol, seeds, withAwkwardNames } from '../support/protocols.ts';

const place = (name) => (name === '?' ? undefined : { kind: name === 'm' ? 'message' : 'state', name });

describe('two strokes', () => {
  it.each([
    ['PP', 'a b', 'c d', 'a, c -> b, d'],
    ['PP', 'a b', '? c', 'a, c -> b, c'],
    ['IO', 'a b', 'c c', 'c, a -> c, b'],
    ['IT', 'a b', 'c d', 'c, a -> d, b'],
    ['IT', 'a b', 'd d', 'd, a -> c, b'],
    ['QT', 'a b', '? m sends', 'a sends m -> b'],
    ['DT', 'a b', '? m receives', 'a receives m -> b'],
    ['DT', 'a a', 'm m', 'a sends m'],
    ['DO', 'a b', '? m', 'a receives m -> b'],
    ['DO', 'm a', 'b b', 'a receives m -> b'],
  ])('in %s, %s and then %s, give %s', (model, first, second, expected) => {
    const rest = { IT: 'd, d -> c, d', PP: '', IO: '' }[model] ?? 'messages m';
    const protocol = protocolFrom(`model ${model}\nstates a, b, c, d\n${rest}`);
    const stroke = (words) => {
      const [start, end, verb] = words.split(' ');
      return { start: place(start), end: place(end), verb };
    };
    const { sketch } = advance(protocol, undefined, stroke(first));
    expect(printRule(advance(protocol, sketch, stroke(second)).rule)).toBe(expected);
  });
});

it('draws a rule of one agent with one stroke, and of three with three', () => {
  const protocol = protocolFrom('states a, b, c');
  const stroke = (sketch, start, end) => advance(protocol, sketch, { start: place(start), end: place(end) });
  const { sketch } = stroke(undefined, 'a', 'b');
  expect(printRule(withAgents(sketch, 1).rule)).toBe('a -> b');
  const two = stroke(withAgents(sketch, 3).sketch, 'c', 'c').sketch;
  expect(printRule(stroke(two, 'b', 'a').rule)).toBe('a, c, b -> b, c, a');
});

it('puts no handle on its node or on another handle, from any side', () => {
  const node = { x: 0, y: 0, width: 70, height: 40 };
  for (let angle = 0; angle < 6.3; angle += 0.3) {
    const wanted = ['from', 'to', 'with', 'message'].map((title) => ({ title, node }));
    const boxes = [node, ...placeHandles(wanted, { x: 99 * Math.cos(angle), y: 99 * Math.sin(angle) }, [node])];
    expect(boxes.filter((box, at) => boxes.slice(0, at).some((other) => overlap(box, other)))).toEqual([]);
  }
});

describe('a renaming', () => {
  const source =
    'states a, b\ninput x -> a\nmeet[i]: a, a -> b, b for i in 1..1\nb: b -> a\ncheck few: always count(b) <= x\n';
  const document = documentOf(source);
  const planned = (word, to) =>
    planWithExpansion(document, [{ kind: 'rename family', ...familyAt(document, source.indexOf(word)), to }]);

  it.each([
    ['meet[', 'join', 'join['],
    ['b: ', 'go back', '"go back": '],
    ['few', 'bounded', 'bounded'],
  ])('of the label at "%s" changes nothing else', (word, to, written) => {
    expect(applyChanges(source, planned(word, to).changes)).toBe(source.replace(word, written));
  });

  it('refuses a label that is taken', () => {
    expect(() => planned('b: ', 'meet')).toThrow('is taken');
  });

  it('says what becomes of each node, rules included', () => {
    const { changes, ids } = planned('a, b', 'c');
    const { nodes } = pictureOf(documentOf(applyChanges(source, changes)).protocol);
    expect([...ids.values()]).toEqual(nodes.map(({ id }) => id));
    expect([...ids].filter(([from, to]) => from !== to)).toHaveLength(2);
  });
});

describe.each(MODELS)('in random %s protocols', (model) => {
  it('every name of a rule belongs to exactly one of its ends', () => {
    for (const protocol of seeds(10).map((seed) => randomProtocol(model, seed))) {
      for (const rule of protocol.rules) {
        const ends = endsOf(protocol, rule);
        const moved = ends.reduce(
          (sofar, end) => withEnd(sofar, end, { kind: end.place.kind, name: 'elsewhere' }),
          rule,
        );
        expect(new Set([...moved.pre, ...moved.post])).toEqual(new Set(['elsewhere']));
        expect(ends.flatMap(({ pre, post }) => [pre, post]).filter((at) => at !== undefined)).toHaveLength(
          rule.pre.length + rule.post.length,
        );
      }
    }
  });

  it("the cells of the table, typed into an empty one, give the protocol's rules", () => {
    for (const seed of seeds(10)) {
      const protocol = documentOf(printProtocol(withAwkwardNames(randomProtocol(model, seed), seed))).protocol;
      const empty = documentOf(printProtocol({ ...protocol, rules: [] }));
      const [full, blank] = [new RuleTable(protocol), new RuleTable(empty.protocol)];
      const edits = full.rows.flatMap((_, row) =>
        full.columns.flatMap((_, column) => blank.edits(row, column, full.cell(row, column).text)),
      );
      const typed = documentOf(applyChanges(empty.source, planEdits(empty, edits))).protocol;
      expect(new Set(typed.rules.map(ruleKey))).toEqual(new Set(protocol.rules.map(ruleKey)));
      for (const [index, rule] of protocol.rules.entries())
        expect(full.cell(...full.placeOf(rule)).rules).toContain(index);
    }
  });
});
