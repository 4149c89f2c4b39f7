/** Works out the changes to the text that some edits come to. Only the worker runs this. */
import { pictureOf } from '../../src-shared/figures/picture.ts';
import type { Document } from '../../src-shared/language/editing/document.ts';
import {
  applyChanges,
  documentOf,
  NeedsExpansion,
  planEdit,
  planEdits,
  type Change,
  type Edit,
} from '../../src-shared/language/editing/edits.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { canBeDrawn } from './analysis.ts';

export interface EditPlan {
  /** The numbers of the lines that must be written out first, and the changes that do so. */
  readonly expanded: readonly number[];
  readonly expansion: readonly Change[];
  /** Against the text that the expansion leaves. */
  readonly changes: readonly Change[];
  /** After a renaming, the new id of each node of the graph, by its old one. */
  readonly ids?: ReadonlyMap<string, string>;
}

/** A renaming keeps the order of states, messages and rules, and so that of their nodes. */
function renamedIds(before: Protocol, after: Protocol): Map<string, string> {
  const [olds, news] = [before, after].map((protocol) => Map.groupBy(pictureOf(protocol).nodes, ({ kind }) => kind));
  return new Map(
    [...olds].flatMap(([kind, nodes]) => {
      const renamed = news.get(kind);
      return renamed?.length === nodes.length ? nodes.map(({ id }, at) => [id, renamed[at].id] as const) : [];
    }),
  );
}

function planOn(document: Document, edits: readonly Edit[]): Pick<EditPlan, 'changes' | 'ids'> {
  const changes = planEdits(document, edits);
  const renames = edits.every(({ kind }) => kind === 'rename' || kind === 'rename family');
  if (!renames || !canBeDrawn(document.protocol)) return { changes };
  return { changes, ids: renamedIds(document.protocol, documentOf(applyChanges(document.source, changes)).protocol) };
}

export function planWithExpansion(document: Document, edits: readonly Edit[]): EditPlan {
  try {
    return { expanded: [], expansion: [], ...planOn(document, edits) };
  } catch (error) {
    if (!(error instanceof NeedsExpansion)) throw error;
    const { source, statements } = document;
    const lineOf = (index: number): number => source.slice(0, statements[index].from).split('\n').length;
    const expansion = planEdit(document, { kind: 'expand', statements: error.statements });
    return {
      expanded: error.statements.map(lineOf).sort((a, b) => a - b),
      expansion,
      ...planOn(documentOf(applyChanges(source, expansion)), edits),
    };
  }
}
