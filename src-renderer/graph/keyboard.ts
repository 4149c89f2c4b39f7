/** The keys of the graph, while it has the focus. */
import type { CommandId } from '../../src-shared/commands.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';
import { runCommand } from '../state/commands.ts';
import { notices } from '../ui/notices.svelte.ts';
import type { GraphEditor } from './editor.svelte.ts';
import { sameElement, type Gestures } from './gestures.svelte.ts';

const COMMANDS = new Map<string, CommandId>(
  Object.entries({
    s: 'addState',
    m: 'addMessage',
    r: 'addRule',
    o: 'toggleOutput',
    i: 'addInput',
    p: 'setPredicate',
    l: 'layOut',
    f: 'fit',
    t: 'toggleTable',
    Delete: 'deleteSelection',
    Backspace: 'deleteSelection',
    Enter: 'rename',
  } as const),
);
const TOOLS = new Map(Object.entries({ v: 'select', d: 'draw', h: 'pan' } as const));
const ARROWS = new Map(Object.entries({ ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }));
const ZOOMS = new Map(Object.entries({ '+': 1.25, '=': 1.25, '-': 0.8 }));
const STEP = 20;

/** Goes through the states, the messages and the rules. With `adding`, the next one joins the selection. */
function step(editor: GraphEditor, by: number, adding: boolean): void {
  const { states, messages, rules } = editor.protocol!;
  const elements: Element[] = [
    ...states.map((name) => ({ kind: 'state', name }) as const),
    ...messages.map((name) => ({ kind: 'message', name }) as const),
    ...rules.map((_, rule) => ({ kind: 'rules', rules: [rule] }) as const),
  ];
  const last = editor.selection.at(-1);
  const own: Element | undefined = last?.kind === 'rules' ? { kind: 'rules', rules: last.rules.slice(0, 1) } : last;
  const at = own ? elements.findIndex((element) => sameElement(element, own)) : -1;
  const next = elements.at((at < 0 && by < 0 ? -1 : at + by) % elements.length);
  if (!next) return;
  editor.select([...(adding ? editor.selection.filter((other) => !sameElement(other, next)) : []), next]);
  const place = editor.placeOf(next);
  if (place) editor.canvas?.reveal(place);
}

function nudge(editor: GraphEditor, [x, y]: readonly number[]): void {
  const { selectedNodes, scene, canvas } = editor;
  if (selectedNodes.length === 0) return canvas?.panBy({ x: -3 * STEP * x, y: -3 * STEP * y });
  editor.carried = Object.fromEntries(
    selectedNodes.map((id) => [id, { x: scene!.positions[id].x + STEP * x, y: scene!.positions[id].y + STEP * y }]),
  );
  editor.drop();
}

/** Whether the key was one of the graph's. */
export function handleKey(editor: GraphEditor, gestures: Gestures, event: KeyboardEvent): boolean {
  const { key, shiftKey } = event;
  const modified = event.ctrlKey || event.metaKey;
  const arrow = ARROWS.get(key);
  if (event.altKey || (modified && !arrow && key !== 'a')) return false;
  if (arrow && shiftKey && !modified) nudge(editor, arrow);
  else if (arrow) step(editor, arrow[0] + arrow[1], modified);
  else if (modified) editor.selectAll();
  else if (COMMANDS.has(key)) runCommand(COMMANDS.get(key)!);
  else if (/^[1-9]$/.test(key) && editor.sketchAgents) void notices.guard(() => editor.drawWith(Number(key)));
  else if (TOOLS.has(key)) editor.tool = TOOLS.get(key)!;
  else if (ZOOMS.has(key)) editor.canvas?.zoomBy(ZOOMS.get(key)!);
  else if (key === ' ') gestures.spaceHeld = true;
  else if (key !== 'Escape') return false;
  else if (!gestures.cancel()) editor.select([]);
  return true;
}
