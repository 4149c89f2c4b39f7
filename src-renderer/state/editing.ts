/** Edits of the protocol as changes to its text. Each call is one step of undo. */
import { undo, undoDepth } from '@codemirror/commands';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import { formatOf } from '../../src-shared/formats/reading.ts';
import type { Edit } from '../../src-shared/language/editing/edits.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import { ruleKey, type Protocol } from '../../src-shared/protocol/protocol.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import { editQueue } from './edit-queue.svelte.ts';
import { evaluate } from './evaluation.ts';
import type { OpenProject } from './project.svelte.ts';
import { readProtocol } from './protocols.svelte.ts';

/** An edit that has been made. */
export interface Made {
  readonly before: string;
  readonly after: string;
  readonly undoDepth: number;
}

export interface EditOptions {
  /** The fixed positions from then on. */
  readonly pinned?: () => Positions;
  readonly afterwards?: () => void;
  /** The latest step of undo, whose place this edit takes. */
  readonly instead?: Made;
}

/** Edits that depend on the protocol are worked out when their turn comes, since the picture may lag behind the text. */
export type Wanted = Edit | readonly Edit[] | ((protocol: Protocol) => readonly Edit[] | Promise<readonly Edit[]>);

const CHANGED = 'The text has changed meanwhile. Try again.';

export function requireEditable({ source, analysis, broken }: OpenProject): void {
  if (formatOf(source) !== 'pop') throw new Refusal('Only .pop text can be edited this way. Convert the source first.');
  if (broken && analysis?.source === source) throw new Refusal('The source has errors. Mend them first.');
}

/** Where a rule of the protocol that was seen stands in the present one. */
export function positionNow(present: Protocol, seen: Protocol, rule: number): number {
  const key = ruleKey(seen.rules[rule]);
  if (rule < present.rules.length && ruleKey(present.rules[rule]) === key) return rule;
  const position = present.rules.findIndex((other) => ruleKey(other) === key);
  if (position < 0) throw new Refusal(CHANGED);
  return position;
}

export function isLatest({ source, editor }: OpenProject, made: Made): boolean {
  return source === made.after && undoDepth(editor.state) === made.undoDepth;
}

/** What is renamed stays where it was. */
function carried(pinned: Positions, ids: ReadonlyMap<string, string>): Positions {
  return Object.fromEntries(Object.entries(pinned).flatMap(([id, at]) => (ids.has(id) ? [[ids.get(id), at]] : [])));
}

function offerExpansion(lines: readonly number[], accept: () => unknown): void {
  const several = lines.length > 1;
  dialogs.prompt({
    title: `Expand ${several ? 'these lines' : 'this line'}?`,
    text: `This is made by ${several ? 'lines' : 'line'} ${listed(lines.map(String))}, together with more. To change it alone, ${several ? 'they' : 'that'} must be written out, and will no longer follow the parameters.`,
    action: 'Expand and go on',
    accept,
  });
}

/** Where a `for` clause is in the way, this offers to write it out, and goes on if the user agrees. */
export function edit(project: OpenProject, wanted: Wanted, options: EditOptions = {}): Promise<Made | undefined> {
  const { pinned, afterwards, instead } = options;
  return editQueue.add(async () => {
    requireEditable(project);
    const { source } = project;
    const before = instead?.before ?? source;
    const edits = typeof wanted === 'function' ? await wanted(await readProtocol({ source: before })) : [wanted].flat();
    if (edits.length === 0) return undefined;
    const { expanded, expansion, changes, ids } = await evaluate('edit', [before, edits]);
    const make = (): Made => {
      if (project.source !== source || (instead && !isLatest(project, instead))) throw new Refusal(CHANGED);
      if (instead) undo(project.editor);
      const positions = ids ? carried(pinned?.() ?? project.pinned, ids) : pinned?.();
      project.change(expansion, changes, positions);
      afterwards?.();
      return { before, after: project.source, undoDepth: undoDepth(project.editor.state) };
    };
    if (expanded.length === 0) return make();
    offerExpansion(expanded, make);
    return undefined;
  });
}

export function freshName(taken: readonly string[], first: readonly string[], prefix: string): string {
  const numbered = Array.from({ length: taken.length + 1 }, (_, index) => `${prefix}${index + 1}`);
  return [...first, ...numbered].find((name) => !taken.includes(name))!;
}

export async function renameAtCursor(project: OpenProject): Promise<void> {
  requireEditable(project);
  const family = await evaluate('nameAt', [project.source, project.editor.state.selection.main.head]);
  if (!family) throw new Refusal('Put the cursor on a name that the text declares.');
  dialogs.prompt({
    title: `Rename ${printName(family.base)}`,
    field: { label: 'New name', value: family.base },
    action: 'Rename',
    accept: async (given) => {
      const to = given.trim();
      if (to !== family.base) await edit(project, { kind: 'rename family', ...family, to });
    },
  });
}
