/** States with indices, laid out in their order: one index runs along the rows, and the others tell the rows apart. */
import { indexByValue, maximum, range, unique } from '../basics/collections.ts';
import { splitName } from '../language/syntax/families.ts';
import { sizeOfLabel, sizeOfNode } from './boxes.ts';
import type { Point } from './drawing.ts';
import type { Picture, PictureEdge, PictureNode } from './picture.ts';

const LEAST_MEMBERS = 3;
/** Rows that edges cross between lie further apart than those of a mere chain. */
const ROW_PITCH = { chain: 88, crowded: 104, labelled: 140 };
/** A wider line is folded to and fro, into about the shape of the pane. */
const WIDEST_LINE = { plain: 900, crowded: 1300 };
const ASPECT = 1.6;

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
export function familyGrid({ nodes, edges, crowded }: Picture): Map<string, Point> {
  const families = membersOf(nodes);
  if (!families.some((family) => family.length >= LEAST_MEMBERS)) return new Map();
  const members = families.flat();
  const rows = indexByValue(unique(members.map(({ row }) => row)));
  const columns = indexByValue(ordered(members.map(({ column }) => column)));
  const columnOf = new Map(members.map(({ node, column }) => [node.id, columns.get(column)!]));
  const within = edges.filter(
    ({ source, target, bundled }) => !bundled && columnOf.has(source) && columnOf.has(target),
  );
  const span = ({ source, target }: PictureEdge): number => Math.abs(columnOf.get(source)! - columnOf.get(target)!);
  const labels = within
    .flatMap((edge) => (span(edge) === 1 ? [sizeOfLabel(edge.label).width] : []))
    .sort((a, b) => a - b);
  const gap = crowded ? 26 : Math.min(130, 42 + (labels[Math.floor(0.7 * labels.length)] ?? 20));
  const pitch = maximum(members.map(({ node }) => sizeOfNode(node).width)) + gap;
  const isChain =
    rows.size === 1 && within.every((edge) => span(edge) <= 1) && !nodes.some(({ kind }) => kind === 'junction');
  const rowPitch = ROW_PITCH[crowded ? 'crowded' : isChain ? 'chain' : 'labelled'];
  const bandHeight = isChain ? rowPitch : (rows.size + 0.4) * rowPitch;
  const bands =
    (columns.size - 1) * pitch > WIDEST_LINE[crowded ? 'crowded' : 'plain']
      ? Math.max(1, Math.round(Math.sqrt((columns.size * pitch) / (ASPECT * bandHeight))))
      : 1;
  const width = Math.ceil(columns.size / bands);
  return new Map(
    members.map(({ node, row, column }) => {
      const [band, at] = [Math.floor(columns.get(column)! / width), columns.get(column)! % width];
      const x = (band % 2 === 0 ? at : width - 1 - at) * pitch;
      return [node.id, { x, y: band * bandHeight + rows.get(row)! * rowPitch }];
    }),
  );
}
