/** The native menus, from the command table. */
import type { ContextMenuParams, MenuItemConstructorOptions as Item } from 'electron';
import { COMMAND_LIST, commandOf, type CommandId } from '../../src-shared/commands.ts';
import type { PageState } from '../../src-shared/desktop.ts';
import type { RecentFile } from '../../src-shared/linked-files.ts';
import { keysOn } from '../../src-shared/shortcuts.ts';
import { literally, withMnemonics } from './mnemonics.ts';

export interface MenuActions {
  readonly mac: boolean;
  run(command: CommandId): void;
  openRecent(file: RecentFile): void;
  /** Only a packaged application has a command line of its own. */
  installCommand?(): void;
}

const SEPARATOR: Item = { type: 'separator' };
/** A line stands above each of these. */
const GROUP_OPENERS = new Set<CommandId>([
  'open',
  'import',
  'save',
  'renameProject',
  'rename',
  'toggleOutput',
  'layOut',
  'mend',
  'toggleLive',
  'walkThrough',
  'showDesign',
  'toggleSidebar',
  'about',
]);
const CLIPBOARD = [
  { role: 'cut', label: 'Cut' },
  { role: 'copy', label: 'Copy' },
  { role: 'paste', label: 'Paste' },
] as const;
const ZOOM: Item[] = [
  { role: 'zoomIn', label: 'Zoom in' },
  { role: 'zoomOut', label: 'Zoom out' },
  { role: 'resetZoom', label: 'Actual size' },
  { role: 'togglefullscreen', label: 'Full screen' },
];

/** Users know these by their first letters, so they choose first. */
const CUSTOMARY = new Set(['View', 'Help', 'Open…', 'Save', 'Quit', 'Copy', 'Paste']);

function marked(items: readonly Item[]): Item[] {
  const rank = ({ label = '' }: Item): number => Number(!CUSTOMARY.has(label));
  const inTurn = items.toSorted((a, b) => rank(a) - rank(b));
  const labels = withMnemonics(inTurn.map(({ label }) => label ?? ''));
  return items.map((item) => (item.label ? { ...item, label: labels[inTurn.indexOf(item)] } : item));
}

/**
 * The page handles every shortcut itself, so that it behaves the same in a browser. The menu only shows them. On
 * macOS an accelerator is always registered, but fires only if the page has not handled the key.
 */
function itemOf(id: CommandId, { mac, run }: MenuActions): Item {
  const { title, keys } = commandOf(id);
  return {
    id,
    label: title,
    accelerator: keys && keysOn(mac ? 'mac' : 'other', keys).replace('Mod', 'CommandOrControl'),
    registerAccelerator: false,
    click: () => run(id),
  };
}

/** What of an item can change while its menu stays as it is. */
export function lookOf(id: CommandId, commands: PageState['commands']): { enabled: boolean; checked: boolean } {
  return { enabled: !commands[id]?.unavailable, checked: commands[id]?.checked === true };
}

export function menuTemplate(
  actions: MenuActions,
  commands: PageState['commands'],
  recent: readonly RecentFile[],
): Item[] {
  const { mac, installCommand } = actions;
  const files = recent.map((file) => ({ label: literally(file.path), click: () => actions.openRecent(file) }));
  const itemsOf = (id: CommandId): Item[] => {
    const type = commands[id]?.checked === undefined ? 'normal' : 'checkbox';
    const item: Item = { ...itemOf(id, actions), ...lookOf(id, commands), type };
    if (id === 'openRecent')
      return [
        {
          id,
          label: 'Open recent',
          enabled: item.enabled,
          submenu: files.length > 0 ? files : [{ label: 'No files yet', enabled: false }],
        },
      ];
    if (id === 'redo') return [item, SEPARATOR, ...CLIPBOARD];
    return GROUP_OPENERS.has(id) ? [SEPARATOR, item] : [item];
  };
  const endings: Partial<Record<string, Item[]>> = {
    File: [SEPARATOR, mac ? { role: 'close' } : { role: 'quit', label: 'Quit' }],
    View: [SEPARATOR, ...ZOOM],
    Help: mac && installCommand ? [SEPARATOR, { label: 'Install the “dunlin” command…', click: installCommand }] : [],
  };
  const menus = [...Map.groupBy(COMMAND_LIST, ([, { menu }]) => menu as string)].map(([label, entries]): Item => ({
    label,
    role: label === 'Help' ? 'help' : undefined,
    submenu: marked([...entries.flatMap(([id]) => itemsOf(id)), ...(endings[label] ?? [])]),
  }));
  return mac ? [{ role: 'appMenu' }, ...menus.slice(0, -1), { role: 'windowMenu' }, ...menus.slice(-1)] : marked(menus);
}

/** Empty where there is no text to act on. Undo goes through the page, since the editor has a history of its own. */
export function contextTemplate(
  actions: MenuActions,
  { isEditable, editFlags }: Pick<ContextMenuParams, 'isEditable' | 'editFlags'>,
): Item[] {
  const allowed = { cut: editFlags.canCut, copy: editFlags.canCopy, paste: editFlags.canPaste };
  const clipboard = CLIPBOARD.map((item) => ({ ...item, enabled: allowed[item.role] }));
  if (!isEditable) return marked(clipboard.filter(({ role, enabled }) => role === 'copy' && enabled));
  const history = [itemOf('undo', actions), itemOf('redo', actions)];
  return marked([...history, SEPARATOR, ...clipboard, SEPARATOR, { role: 'selectAll', label: 'Select all' }]);
}
