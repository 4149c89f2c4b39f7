import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { listConfigurations } from '../../../src-main/engine/explicit/listing.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { layOutLayers } from '../../../src-shared/figures/configuration-layout.ts';
import { configurationPicture } from '../../../src-shared/figures/configuration-picture.ts';
import { agentsOf, behaviour } from '../../support/oracle.ts';
import { problemOf, randomProtocol, seeds } from '../../support/protocols.ts';

function* pictures(model, count) {
  for (const seed of seeds(count)) {
    const protocol = randomProtocol(model, seed);
    const input = { x: 1 + (seed % 3), y: 1 + (seed % 2) };
    try {
      const listing = listConfigurations(problemOf(protocol), input, new Budget({}));
      if (listing.nodes.length <= 24) yield { seed, protocol, input, listing, picture: configurationPicture(listing) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

/** Points along each Bézier curve of a route. */
const pointsOn = ({ curve }) =>
  range(0, (curve.length - 1) / 3 - 1).flatMap((piece) =>
    range(0, 8).map((at) => {
      const [t, s] = [at / 8, 1 - at / 8];
      const mix = (axis) =>
        [s ** 3, 3 * s * s * t, 3 * s * t * t, t ** 3].reduce(
          (sum, weight, k) => sum + weight * curve[3 * piece + k][axis],
          0,
        );
      return { x: mix('x'), y: mix('y') };
    }),
  );
/** How far a point lies outside a box; negative within. */
const outside = ({ x, y }, box) => Math.max(Math.abs(x - box.x) - box.width / 2, Math.abs(y - box.y) - box.height / 2);

describe.each(['PP', 'IO', 'DO', 'DT'])('the configuration graph of a random %s protocol', (model) => {
  test('has no edge behind a box or the label of another, and each edge joins its own boxes', () => {
    let passing = 0;
    for (const { seed, picture } of pictures(model, 50)) {
      const { request } = picture;
      for (const across of [false, true]) {
        const { centres, routes, width, height } = layOutLayers({ ...request, across });
        const boxes = centres.map((centre, id) => ({ ...centre, ...request.boxes[id] }));
        const labels = routes.map(({ label }, link) => label && { ...label, ...request.links[link].label });
        const page = { x: width / 2, y: height / 2, width, height };
        const faults = routes.flatMap((route, link) => {
          const { from, to } = request.links[link];
          const obstacles = [...boxes, ...labels.filter((label, other) => label && other !== link)];
          const loose =
            Math.abs(outside(route.curve[0], boxes[from])) + Math.abs(outside(route.curve.at(-1), boxes[to])) > 0.01;
          const hidden = pointsOn(route).some(
            (point) => outside(point, page) > 0 || obstacles.some((box) => outside(point, box) < -0.01),
          );
          passing += Number(route.curve.length > 16);
          return loose || hidden ? [link] : [];
        });
        expect(faults, `seed ${seed}`).toEqual([]);
      }
    }
    expect(passing).toBeGreaterThan(5);
  });

  test('draws every edge in its direction, and knows where fair runs end', () => {
    let settled = 0;
    for (const { seed, protocol, input, listing, picture } of pictures(model, 40)) {
      const drawn = picture.links.flatMap(({ from, to, forth, back }) => [
        ...forth.map((edge) => [edge, from, to]),
        ...back.map((edge) => [edge, to, from]),
      ]);
      expect(drawn.sort((a, b) => a[0] - b[0])).toEqual(listing.edges.map(({ from, to }, edge) => [edge, from, to]));
      const { endings } = picture.boxes[0];
      expect(endings === undefined).toBe(listing.nodes.some(({ cut }) => cut));
      if (!endings) continue;
      const { output, recovers } = behaviour(protocol, agentsOf(protocol, input));
      expect(
        [
          endings.length === 1 && endings[0] !== 'mixed' ? endings[0] : undefined,
          [0, 1].map((each) => endings.includes(each)),
        ],
        `seed ${seed}`,
      ).toEqual([output, recovers]);
      settled++;
    }
    expect(settled).toBeGreaterThan(5);
  });
});
