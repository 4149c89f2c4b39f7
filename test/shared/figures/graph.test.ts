import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { outside, overlap, sizeOfNode } from '../../../src-shared/figures/boxes.ts';
import { foldOnto } from '../../../src-shared/figures/folding.ts';
import { layOut } from '../../../src-shared/figures/layout.ts';
import { pictureOf, stateId } from '../../../src-shared/figures/picture.ts';
import { captionBox, curveOf, labelBox, pointsOn, routeEdges } from '../../../src-shared/figures/routes.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { ROOT } from '../../support/processes.ts';
import { exampleProtocol, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

function drawn(protocol, fixed) {
  const picture = pictureOf(protocol);
  const positions = layOut(picture, fixed);
  const boxes = new Map(picture.nodes.map((node) => [node.id, { ...positions[node.id], ...sizeOfNode(node) }]));
  const edges = picture.edges.filter(({ bundled }) => !bundled);
  const { routes, captions } = routeEdges(picture, positions, edges, () => true);
  const curve = (edge) => curveOf(boxes.get(edge.source), boxes.get(edge.target), routes.get(edge.id));
  const labelled = edges.filter(({ id }) => routes.get(id).label);
  const labels = labelled.map((edge) => labelBox(curve(edge), edge.label, routes.get(edge.id).label));
  const texts = [
    ...boxes.values(),
    ...labels,
    ...picture.nodes.flatMap((node) =>
      captions.has(node.id) ? [captionBox(node, positions[node.id], captions.get(node.id))] : [],
    ),
  ];
  return {
    picture,
    positions,
    overlaps: texts.filter((box, at) => texts.slice(0, at).some((other) => overlap(box, other))),
    runTogether: labels.filter((box, at) =>
      labels.slice(0, at).some((other) => overlap(box, { ...other, width: other.width + 24 })),
    ),
    unlabelled: edges.filter(({ label }) => label).length - labelled.length,
    behindNodes: edges.filter((edge) =>
      [...boxes].some(
        ([id, box]) =>
          id !== edge.source && id !== edge.target && pointsOn(curve(edge), 4).some((point) => outside(box, point) < 0),
      ),
    ),
  };
}

const EXAMPLES = readdirSync(join(ROOT, 'assets/examples'))
  .filter((file) => file.endsWith('.pop'))
  .map((file) => [file.slice(0, -4), {}]);

describe('a graph as it opens', () => {
  it.each([...EXAMPLES, ['flock-tower', { c: 40 }], ['flock-sum', { c: 10 }], ['average-and-conquer', { m: 7 }]])(
    'has no overlapping text in %s %o, and unless crowded, all its labels and no edge behind a node',
    (name, parameters) => {
      const { picture, overlaps, runTogether, unlabelled, behindNodes } = drawn(exampleProtocol(name, parameters));
      expect([overlaps, runTogether]).toEqual([[], []]);
      if (!picture.crowded) expect([unlabelled, behindNodes]).toEqual([0, []]);
    },
  );

  it('shows every rule of a random protocol, without overlaps, and keeps what is fixed', () => {
    for (const model of MODELS) {
      for (const seed of seeds(12)) {
        const protocol = randomProtocol(model, seed);
        const { picture, positions, overlaps } = drawn(protocol);
        const shown = new Set([...picture.nodes, ...picture.edges].flatMap(({ rules }) => rules));
        expect([model, seed, shown.size, overlaps]).toEqual([model, seed, protocol.rules.length, []]);
        const { [picture.nodes[0].id]: _, ...fixed } = positions;
        expect(layOut(picture, fixed)).toMatchObject(fixed);
      }
    }
  });

  it('is a ladder for a tall tower, with the common edge drawn once and named exactly', () => {
    const { picture, positions } = drawn(exampleProtocol('flock-tower', { c: 40 }));
    const at = (level) => positions[stateId(`q[${level}]`)];
    const rungs = Array.from({ length: 40 }, (_, level) => [
      Math.abs(at(level + 1).x - at(level).x),
      at(level + 1).y - at(level).y,
    ]);
    expect(new Set(rungs.map(String)).size).toBe(2);
    expect(rungs.every(([across, down]) => (across === 0) !== (down === 0) && down >= 0)).toBe(true);
    expect(
      picture.nodes.filter(({ kind }) => kind === 'bundle').map(({ label, rules }) => [label, rules.length]),
    ).toEqual([['q[0] … q[38]', 39]]);
  });

  it('lays a family of two indices out as a grid, and other states along the flow', () => {
    const grid = drawn(exampleProtocol('two-towers')).positions;
    const at = (i, j) => grid[stateId(`q[${i},${j}]`)];
    expect([
      at(0, 0).y === at(2, 0).y,
      at(0, 0).x === at(0, 2).x,
      at(0, 0).x < at(1, 0).x,
      at(0, 1).y < at(0, 2).y,
    ]).not.toContain(false);
    const flow = drawn(
      protocolFrom('model IO\nstates c, b, a\ninput x -> a\na observes a -> b\nb observes b -> c\nc observes a -> a'),
    ).positions;
    expect(['c', 'b', 'a'].sort((p, q) => flow[stateId(p)].x - flow[stateId(q)].x)).toEqual(['a', 'b', 'c']);
  });
});

it('folds a family onto one field, and claims output 1 only where all members give it', () => {
  const protocol = protocolFrom(`states q[vote in {yes, no}, hour in 0..1]
true q[yes, 0], q[yes, 1], q[no, 1]
input x -> q[yes, 0]
q[yes, 0], q[no, 1] -> q[yes, 1], q[yes, 1]
q[no, 0], q[no, 0] -> q[no, 1], q[no, 0]`);
  const folded = foldOnto(protocol, { family: 'q', index: 0 });
  expect(folded.protocol).toMatchObject({
    states: ['q[yes,*]', 'q[no,*]'],
    trueStates: ['q[yes,*]'],
    rules: [{ pre: ['q[yes,*]', 'q[no,*]'], post: ['q[yes,*]', 'q[yes,*]'] }],
  });
  expect(folded.mixed).toEqual(['q[no,*]']);
  expect(folded.configuration({ agents: { 'q[no,0]': 2, 'q[no,1]': 1 }, pool: {} }).agents).toEqual({ 'q[no,*]': 3 });
});
