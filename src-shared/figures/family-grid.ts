/** States with indices, laid out in their order: one index runs along the rows, and the others tell the rows apart. */
import { indexByValue, maximum, range, unique } from '../basics/collections.ts';
import { splitName } from '../language/families.ts';
import { sizeOfLabel, sizeOfNode } from './boxes.ts';
import type { Point } from './drawing.ts';
import type { Picture, PictureNode } from './picture.ts';

const LEAST_MEMBERS = 3;
const ROW_PITCH = 104;
const SNAKE_PITCH = 84;
/** A longer line is folded to and fro, into about the shape of the pane. */
const LONGEST_LINE = { sparse: 7, dense: 16 };
const ASPECT = 1.9;

interface Member {
  readonly node: PictureNode;
  readonly row: string;
  readonly column: string;
}

/** Numbers by their value, and words as they were declared. */
function ordered(values: readonly string[]): string[] {
  const distinct = unique(values);
  return distinct.every((value) => /^-?\d+$/.test(value)) ? distinct.sort((a, b) => Number(a) - Number(b)) : distinct;
}

function membersOf(nodes: readonly PictureNode[]): Member[][] {
  const indexed = nodes.flatMap((node) => {
    const parts = splitName(node.label);
    return node.kind === 'state' && parts.indices.length > 0 ? [{ node, ...parts }] : [];
  });
  return [...Map.groupBy(indexed, ({ base, indices }) => `${base} ${indices.length}`).values()].map((family) => {
    const spread = (at: number): number => unique(family.map(({ indices }) => indices[at])).length;
    const along = range(0, family[0].indices.length - 1).reduce((best, at) => (spread(at) > spread(best) ? at : best));
    return family.map(({ node, base, indices }) => ({
      node,
      row: JSON.stringify([base, indices.toSpliced(along, 1)]),
      column: indices[along],
    }));
  });
}

/** Places for the members of all families, or for none where there is no family to speak of. */
export function familyGrid({ nodes, edges, crowded, condensed }: Picture): Map<string, Point> {
  const families = membersOf(nodes);
  if (!families.some((family) => family.length >= LEAST_MEMBERS)) return new Map();
  const members = families.flat();
  const rows = indexByValue(unique(members.map(({ row }) => row)));
  const columns = indexByValue(ordered(members.map(({ column }) => column)));
  const columnOf = new Map(members.map(({ node, column }) => [node.id, columns.get(column)!]));
  const steps = edges.filter(({ source, target }) => Math.abs(columnOf.get(source)! - columnOf.get(target)!) === 1);
  const dense = crowded || condensed;
  const gap = crowded
    ? 26
    : Math.min(
        130,
        40 +
          maximum(
            steps.map(({ label }) => sizeOfLabel(label).width),
            10,
          ),
      );
  const pitch = maximum(members.map(({ node }) => sizeOfNode(node).width)) + gap;
  const bandHeight = rows.size === 1 ? (dense ? 2 * ROW_PITCH : SNAKE_PITCH) : (rows.size + 0.4) * ROW_PITCH;
  const folded =
    columns.size > LONGEST_LINE[dense ? 'dense' : 'sparse'] && columns.size * pitch > 2 * ASPECT * bandHeight;
  const perBand = folded ? Math.ceil(Math.sqrt((ASPECT * columns.size * bandHeight) / pitch)) : columns.size;
  const width = Math.max(perBand, Math.min(columns.size, 5));
  return new Map(
    members.map(({ node, row, column }) => {
      const [band, at] = [Math.floor(columns.get(column)! / width), columns.get(column)! % width];
      const x = (band % 2 === 0 ? at : width - 1 - at) * pitch;
      return [node.id, { x, y: band * bandHeight + rows.get(row)! * ROW_PITCH }];
    }),
  );
}
