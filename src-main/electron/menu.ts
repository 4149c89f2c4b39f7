/** The native menu, from the command table. */
import type { MenuItemConstructorOptions } from 'electron';
import { COMMAND_LIST, type Command, type CommandId } from '../../src-shared/commands.ts';
import { keysOn } from '../../src-shared/shortcuts.ts';

/**
 * The page handles every shortcut itself, so that it behaves the same in a browser. The menu only shows them. On
 * macOS an accelerator is always registered, but fires only if the page has not handled the key.
 */
export function menuTemplate(run: (command: CommandId) => void, mac: boolean): MenuItemConstructorOptions[] {
  const separator = { type: 'separator' } as const;
  const native: Partial<Record<Command['menu'], MenuItemConstructorOptions[]>> = {
    File: [separator, { role: mac ? 'close' : 'quit' }],
    Edit: [separator, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    View: [separator, { role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
  };
  const menus = [...Map.groupBy(COMMAND_LIST, ([, { menu }]) => menu)].map(([label, commands]) => ({
    label,
    submenu: [
      ...commands.map(([id, { title, keys }]) => ({
        label: title,
        accelerator: keys && keysOn(mac ? 'mac' : 'other', keys).replace('Mod', 'CommandOrControl'),
        registerAccelerator: false,
        click: () => run(id),
      })),
      ...(native[label] ?? []),
    ],
  }));
  return mac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus;
}
