/** The configuration graph of one input as boxes and links, with what a fair run can still do from each box. */
import type { GraphListing } from '../answers/analyses.ts';
import { closure, obtain, unique } from '../basics/collections.ts';
import { sizeOf } from '../protocol/configuration.ts';
import { printMultiset, printName } from '../protocol/notation.ts';
import type { LayerRequest, Size } from './configuration-layout.ts';

/** An output as the listing gives it. */
export type Ending = number | 'mixed';

export interface Box {
  readonly text: string;
  /** A second line. */
  readonly note?: string;
  /** The kinds of bottom component that it can reach. Unset where the pool's cap hides part of its future. */
  readonly endings?: readonly Ending[];
  /** In a bottom component: its first node. */
  readonly component?: number;
  /** The edges of the listing that leave it, and the last one of a shortest run to it. */
  readonly exits: readonly number[];
  readonly entry?: number;
}

/** All edges between two configurations. `forth` are those from `from` to `to`, by their index in the listing. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly forth: number[];
  readonly back: number[];
}

export interface ConfigurationPicture {
  readonly boxes: readonly Box[];
  readonly links: readonly Link[];
  /** The lines to write on each link, if the graph is small enough for that. */
  readonly labels?: readonly (readonly string[])[];
  readonly bottomComponents: number;
  readonly request: Omit<LayerRequest, 'across'>;
}

const MOST_LABELLED = 16;
const LONGEST_TEXT = 64;
/** Of the window's fixed-width type, for boxes and for labels. */
const [LETTER, SMALL_LETTER] = [7.25, 6.65];

function clipped(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_TEXT ? `${letters.slice(0, LONGEST_TEXT - 1).join('')}…` : text;
}

/** Letters from Hangul on are mostly twice as wide. */
const lettersIn = (text: string): number =>
  text.length + (text.match(/[\u1100-\u11ff\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0);

export function outputName({ outputs }: Pick<GraphListing, 'outputs'>, output: number): string {
  return outputs ? printName(outputs[output]) : String(output);
}

/** `checks` are the names of the protocol's checks. Where only they are asked, an end is not named by its output. */
export function configurationPicture(
  { nodes, edges, outputs }: GraphListing,
  checks: readonly string[] = [],
  checksOnly = false,
): ConfigurationPicture {
  const exits = nodes.map((): number[] => []);
  edges.forEach(({ from }, edge) => exits[from].push(edge));
  const futures = nodes.map((_, id) => closure([id], (at) => exits[at].map((edge) => edges[edge].to)));
  const entries = new Map<number, number>();
  for (const id of futures[0])
    for (const edge of exits[id])
      if (edges[edge].to !== 0 && !entries.has(edges[edge].to)) entries.set(edges[edge].to, edge);

  const boxes = nodes.map(({ configuration: { agents, pool }, bottom, cut, breaks = [] }, id): Box => {
    const future = [...futures[id]].map((other) => nodes[other]);
    const output = typeof bottom === 'number' ? `all give ${outputName({ outputs }, bottom)}` : 'no consensus';
    const ending = bottom === undefined ? [] : [checksOnly ? 'end' : output];
    return {
      text: clipped(printMultiset(agents) + (sizeOf(pool) > 0 ? ` + ${printMultiset(pool)}` : '')) + (cut ? ' ⋯' : ''),
      note:
        clipped(
          [...(id === 0 ? ['start'] : []), ...ending, ...breaks.map((check) => `¬${checks[check]}`)].join(', '),
        ) || undefined,
      endings: future.some((node) => node.cut) ? undefined : unique(future.flatMap((node) => node.bottom ?? [])).sort(),
      // A crash leads to a later layer, so the first node in reach lies in the same component.
      component: bottom === undefined ? undefined : Math.min(...futures[id]),
      exits: exits[id],
      entry: entries.get(id),
    };
  });

  // Within a component a link leads away from the start. Between components it follows its edges, so none cycles.
  const joined = new Map<number, Link>();
  edges.forEach(({ from, to }, edge) => {
    const back = to < from && futures[to].has(from);
    const [upper, lower] = back ? [to, from] : [from, to];
    const link = obtain(joined, upper * nodes.length + lower, () => ({ from: upper, to: lower, forth: [], back: [] }));
    link[back ? 'back' : 'forth'].push(edge);
  });
  const links = [...joined.values()];
  const labels =
    edges.length > MOST_LABELLED
      ? undefined
      : links.map(({ forth, back }) => [...forth, ...back].map((edge) => clipped(edges[edge].label)));
  const labelSize = (lines: readonly string[]): Size => ({
    width: 8 + SMALL_LETTER * Math.max(...lines.map(lettersIn)),
    height: 2 + 14 * lines.length,
  });
  return {
    boxes,
    links,
    labels,
    bottomComponents: new Set(boxes.flatMap(({ component }) => component ?? [])).size,
    request: {
      boxes: boxes.map(({ text, note = '' }) => ({
        width: Math.ceil(20 + Math.max(LETTER * lettersIn(text), 16 + 6.2 * lettersIn(note))),
        height: note ? 42 : 26,
      })),
      links: links.map(({ from, to }, index) => ({ from, to, label: labels && labelSize(labels[index]) })),
    },
  };
}
