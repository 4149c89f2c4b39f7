/** What the user can do to a protocol from the graph. Each is one change to the text, and so one step of undo. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import { messageId, stateId, type Positions } from '../../src-shared/figures/picture.ts';
import { formatOf } from '../../src-shared/formats/reading.ts';
import { familyAt } from '../../src-shared/language/document.ts';
import { applyChanges, documentOf, NeedsExpansion, planEdit, type Edit } from '../../src-shared/language/edits.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import { isDelayed } from '../../src-shared/protocol/protocol.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import type { OpenProject } from './project.svelte.ts';

type Role = 'state' | 'message';
const nodeId = (role: Role, name: string): string => (role === 'state' ? stateId : messageId)(name);

/** Where a `for` clause is in the way, this offers to write it out, and goes on if the user agrees. */
export function edit(project: OpenProject, change: Edit, afterwards?: () => void): void {
  if (formatOf(project.source) !== 'pop')
    throw new Refusal('Only .pop text can be edited this way. Convert the source first.');
  const document = documentOf(project.source);
  try {
    project.change(planEdit(document, change));
    afterwards?.();
  } catch (error) {
    if (!(error instanceof NeedsExpansion)) throw error;
    const lines = error.statements
      .map((index) => project.editor.state.doc.lineAt(document.statements[index].from).number)
      .sort((a, b) => a - b);
    const several = lines.length > 1;
    dialogs.prompt({
      title: `Expand ${several ? 'these lines' : 'this line'}?`,
      text: `This comes from the for ${several ? 'clauses in lines' : 'clause in line'} ${listed(lines.map(String))}. To change it alone, ${several ? 'they' : 'that'} must be written out, and will no longer follow the parameters.`,
      action: 'Expand and go on',
      accept: () => {
        const expansion = planEdit(document, { kind: 'expand', statements: error.statements });
        project.change(expansion, planEdit(documentOf(applyChanges(document.source, expansion)), change));
        afterwards?.();
      },
    });
  }
}

function freshName(taken: readonly string[], first: readonly string[], prefix: string): string {
  const numbered = Array.from({ length: taken.length + 1 }, (_, index) => `${prefix}${index + 1}`);
  return [...first, ...numbered].find((name) => !taken.includes(name))!;
}

function suggestion(project: OpenProject, role: Role): string {
  const { states, messages, model } = documentOf(project.source).protocol;
  if (role === 'message' && !isDelayed(model))
    throw new Refusal(`The model ${model} has no messages. Choose QT, DT or DO first.`);
  return role === 'state' ? freshName(states, [], 'q') : freshName(messages, [], 'm');
}

export function addName(
  project: OpenProject,
  role: Role,
  name = suggestion(project, role),
  at?: Positions[string],
): void {
  edit(project, { kind: 'declare', role, name }, () => {
    if (at) project.pin({ [nodeId(role, name)]: at });
    project.selection = { kind: role, name };
  });
}

export function askForName(project: OpenProject, role: Role): void {
  dialogs.prompt({
    title: `Add a ${role}`,
    field: { label: 'Name', value: suggestion(project, role) },
    action: 'Add',
    accept: (name) => addName(project, role, name.trim()),
  });
}

export function askForRule(
  project: OpenProject,
  from = project.selection?.kind === 'state' ? project.selection.name : undefined,
  to?: string,
): void {
  const { states, messages, model } = documentOf(project.source).protocol;
  if (states.length === 0) throw new Refusal('Add a state first.');
  if (isDelayed(model) && messages.length === 0)
    throw new Refusal('A rule of this model sends or receives. Add a message first.');
  dialogs.open = { kind: 'rule', from, to };
}

function selectedState({ selection }: OpenProject): string {
  if (selection?.kind !== 'state') throw new Refusal('Select a state first.');
  return selection.name;
}

export function toggleOutput(project: OpenProject): void {
  const state = selectedState(project);
  edit(project, { kind: 'output', state, accepting: !documentOf(project.source).protocol.trueStates.includes(state) });
}

export function askForInput(project: OpenProject): void {
  const state = selectedState(project);
  dialogs.prompt({
    title: `Start agents in ${printName(state)}`,
    text: 'A symbol that exists is moved here.',
    field: {
      label: 'Input symbol',
      value: freshName(
        documentOf(project.source).protocol.inputs.map(({ symbol }) => symbol),
        ['x', 'y', 'z'],
        'x',
      ),
    },
    action: 'Add',
    accept: (symbol) => edit(project, { kind: 'input', symbol: symbol.trim(), state }),
  });
}

export function deleteSelection(project: OpenProject): void {
  const { selection } = project;
  if (!selection) throw new Refusal('Select a state, a message or a rule first.');
  edit(
    project,
    selection.kind === 'rules'
      ? { kind: 'delete rules', rules: selection.rules }
      : { kind: 'delete', role: selection.kind, name: selection.name },
    () => project.select(undefined),
  );
}

/** A renamed node stays where it was. */
function carryPositions(project: OpenProject, role: Role, rename: (name: string) => string): void {
  const prefix = nodeId(role, '');
  const moved = Object.entries(project.pinned)
    .filter(([id]) => id.startsWith(prefix))
    .map(([id, position]) => [prefix + rename(id.slice(prefix.length)), position] as const);
  if (moved.length > 0)
    project.pin(Object.fromEntries(moved.filter(([id, position]) => project.pinned[id] !== position)));
}

function askToRename(old: string, accept: (name: string) => void): void {
  dialogs.prompt({
    title: `Rename ${printName(old)}`,
    field: { label: 'New name', value: old },
    action: 'Rename',
    accept: (name) => void (name.trim() !== old && accept(name.trim())),
  });
}

export function renameSelection(project: OpenProject): void {
  const { selection } = project;
  if (!selection || selection.kind === 'rules') throw new Refusal('Select a state or a message first.');
  const { kind: role, name } = selection;
  askToRename(name, (to) =>
    edit(project, { kind: 'rename', role, name, to }, () => {
      carryPositions(project, role, (other) => (other === name ? to : other));
      project.selection = { kind: role, name: to };
    }),
  );
}

export function renameAtCursor(project: OpenProject): void {
  const family = familyAt(documentOf(project.source), project.editor.state.selection.main.head);
  if (!family) throw new Refusal('Put the cursor on a state, a message, an input symbol or a parameter.');
  const { role, base } = family;
  askToRename(base, (to) =>
    edit(project, { kind: 'rename family', role, base, to }, () => {
      if (role === 'state' || role === 'message')
        carryPositions(project, role, (name) =>
          name === base || name.startsWith(`${base}[`) ? to + name.slice(base.length) : name,
        );
    }),
  );
}
