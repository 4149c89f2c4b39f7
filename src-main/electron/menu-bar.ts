/** Keeps the application's menu in step with the page and with the recent files. */
import { Menu } from 'electron';
import { COMMAND_LIST } from '../../src-shared/commands.ts';
import type { PageState } from '../../src-shared/desktop.ts';
import type { RecentFile } from '../../src-shared/linked-files.ts';
import { lookOf, menuTemplate, type MenuActions } from './menu.ts';

export class MenuBar {
  readonly #actions: MenuActions;
  #commands: PageState['commands'] = {};
  #recent: readonly RecentFile[] = [];
  #shape?: string;

  constructor(actions: MenuActions) {
    this.#actions = {
      ...actions,
      run: (command) => {
        // A click turns a check mark over by itself, but only the page knows whether the command took effect.
        this.show();
        actions.run(command);
      },
    };
    this.show();
  }

  /** The menu is only made anew for other items, since that closes it under the user's pointer. */
  show(commands = this.#commands, recent = this.#recent): void {
    this.#commands = commands;
    this.#recent = recent;
    const shape = JSON.stringify([recent, COMMAND_LIST.map(([id]) => commands[id]?.checked === undefined)]);
    if (shape !== this.#shape)
      Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(this.#actions, commands, recent)));
    this.#shape = shape;
    for (const [id] of COMMAND_LIST)
      Object.assign(Menu.getApplicationMenu()?.getMenuItemById(id) ?? {}, lookOf(id, commands));
  }
}
