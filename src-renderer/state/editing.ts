/** Edits of the protocol as changes to its text. Each call is one step of undo. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import { messageId, stateId, type Positions } from '../../src-shared/figures/picture.ts';
import { formatOf } from '../../src-shared/formats/reading.ts';
import { familyAt, type Document } from '../../src-shared/language/editing/document.ts';
import {
  applyChanges,
  documentOf,
  NeedsExpansion,
  planEdit,
  planEdits,
  type Edit,
} from '../../src-shared/language/editing/edits.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import type { OpenProject } from './project.svelte.ts';

export interface EditOptions {
  /** The fixed positions from then on. */
  readonly pinned?: Positions;
  readonly afterwards?: () => void;
}

export function editableDocument({ source }: OpenProject): Document {
  if (formatOf(source) !== 'pop') throw new Refusal('Only .pop text can be edited this way. Convert the source first.');
  return documentOf(source);
}

/** Where a `for` clause is in the way, this offers to write it out, and goes on if the user agrees. */
export function edit(
  project: OpenProject,
  wanted: Edit | readonly Edit[],
  { pinned, afterwards }: EditOptions = {},
): void {
  const edits = [wanted].flat();
  const document = editableDocument(project);
  try {
    project.change(planEdits(document, edits), [], pinned);
    afterwards?.();
  } catch (error) {
    if (!(error instanceof NeedsExpansion)) throw error;
    const lines = error.statements
      .map((index) => project.editor.state.doc.lineAt(document.statements[index].from).number)
      .sort((a, b) => a - b);
    const several = lines.length > 1;
    dialogs.prompt({
      title: `Expand ${several ? 'these lines' : 'this line'}?`,
      text: `This is made by ${several ? 'lines' : 'line'} ${listed(lines.map(String))}, together with more. To change it alone, ${several ? 'they' : 'that'} must be written out, and will no longer follow the parameters.`,
      action: 'Expand and go on',
      accept: () => {
        if (project.source !== document.source) throw new Refusal('The text has changed meanwhile. Try again.');
        const expansion = planEdit(document, { kind: 'expand', statements: error.statements });
        project.change(expansion, planEdits(documentOf(applyChanges(document.source, expansion)), edits), pinned);
        afterwards?.();
      },
    });
  }
}

export function freshName(taken: readonly string[], first: readonly string[], prefix: string): string {
  const numbered = Array.from({ length: taken.length + 1 }, (_, index) => `${prefix}${index + 1}`);
  return [...first, ...numbered].find((name) => !taken.includes(name))!;
}

/** The members of a renamed family stay where they were. */
function carried(pinned: Positions, idOf: (name: string) => string, base: string, to: string): Positions {
  const old = idOf(base);
  const isMember = (id: string): boolean => id === old || id.startsWith(`${old}[`);
  const members = Object.entries(pinned).filter(([id]) => isMember(id));
  return { ...pinned, ...Object.fromEntries(members.map(([id, at]) => [idOf(to) + id.slice(old.length), at])) };
}

export function renameAtCursor(project: OpenProject): void {
  const family = familyAt(editableDocument(project), project.editor.state.selection.main.head);
  if (!family) throw new Refusal('Put the cursor on a name that the text declares.');
  const { role, base } = family;
  const idOf = role === 'state' ? stateId : role === 'message' ? messageId : undefined;
  dialogs.prompt({
    title: `Rename ${printName(base)}`,
    field: { label: 'New name', value: base },
    action: 'Rename',
    accept: (given) => {
      const to = given.trim();
      if (to !== base)
        edit(
          project,
          { kind: 'rename family', ...family, to },
          { pinned: idOf && carried(project.pinned, idOf, base, to) },
        );
    },
  });
}
