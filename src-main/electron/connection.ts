/** Joins the page to the workbench, to the native dialogs and to the menus. */
import { app, ipcMain, Menu, nativeTheme, type BrowserWindow } from 'electron';
import { z } from 'zod';
import type { CommandId } from '../../src-shared/commands.ts';
import type { Workbench } from '../workbench.ts';
import { CALL, CHOOSE, DROP, EVENT, OPEN, REPORT, SAVE, SAVE_AS } from './channels.ts';
import { putCommandOnPath } from './command-line.ts';
import { FileDialogs } from './dialogs.ts';
import type { Memory } from './memory.ts';
import { contextTemplate, type MenuActions } from './menu.ts';
import { MenuBar } from './menu-bar.ts';
import { ORIGIN } from './window.ts';

const PAGE_STATE = z.object({
  projectId: z.number(),
  theme: z.enum(['system', 'light', 'dark']),
  unwritten: z.boolean(),
  commands: z.record(z.string(), z.object({ unavailable: z.string().optional(), checked: z.boolean().optional() })),
});

export interface Frame {
  /** On macOS the application and its menu outlive the window. */
  living(): BrowserWindow | undefined;
  /** Brings the window to the front, or makes it. */
  show(): void;
}

export function connect(workbench: Workbench, { living, show }: Frame, memory: Memory): void {
  function handle(channel: string, reply: (window: BrowserWindow, ...values: unknown[]) => unknown): void {
    ipcMain.handle(channel, ({ senderFrame }, ...values: unknown[]) => {
      const sender = living();
      if (!sender || senderFrame !== sender.webContents.mainFrame || senderFrame.origin !== ORIGIN)
        throw new Error('This sender is not the workbench.');
      return reply(sender, ...values);
    });
  }

  /** An IPC event is no user activation, which a page needs for the clipboard and for pickers. A script can be. */
  async function run(command: CommandId): Promise<void> {
    const window = living();
    if (!window) return show();
    await window.webContents.executeJavaScript('0', true).catch(() => undefined);
    workbench.emit({ kind: 'command', command });
  }

  const actions: MenuActions = {
    mac: process.platform === 'darwin',
    run: (command) => void run(command),
    installCommand: app.isPackaged ? () => void putCommandOnPath() : undefined,
    openRecent: ({ path }) => {
      workbench.files.open([path]);
      show();
    },
  };
  const dialogs = new FileDialogs(workbench);
  const menuBar = new MenuBar(actions);
  const showRecent = (): void =>
    void workbench.recentFiles().then(
      (recent) => menuBar.show(undefined, recent),
      () => undefined,
    );

  handle(CALL, async (_, method, values) => JSON.stringify(await workbench.call(String(method), String(values))));
  handle(OPEN, (window) => dialogs.open(window));
  handle(DROP, (_, paths) => workbench.files.open(z.array(z.string()).parse(paths)));
  handle(SAVE_AS, (window, projectId) => dialogs.saveAs(window, Number(projectId)));
  handle(CHOOSE, (window, multiple) => dialogs.choose(window, multiple === true));
  handle(SAVE, (window, name, content) => dialogs.save(window, name, content));
  handle(REPORT, (window, state) => {
    const { projectId, theme, unwritten, commands } = PAGE_STATE.parse(state);
    if (projectId !== dialogs.projectId) showRecent();
    dialogs.projectId = projectId;
    if (theme !== nativeTheme.themeSource) memory.keep({ theme: (nativeTheme.themeSource = theme) });
    menuBar.show(commands);
    if (!actions.mac) return;
    window.setDocumentEdited(unwritten);
    window.setRepresentedFilename(workbench.files.pathOf(projectId) ?? '');
  });

  workbench.listen((event) => {
    living()?.webContents.send(EVENT, JSON.stringify(event));
    if (event.kind === 'file' || (event.kind === 'project' && ['deleted', 'restored'].includes(event.change)))
      showRecent();
  });
  app.on('browser-window-created', (_event, window) => {
    // It does not fire where the page shows a menu of its own, as the graph does.
    window.webContents.on('context-menu', (_click, place) => {
      const template = contextTemplate(actions, place);
      if (template.length > 0) Menu.buildFromTemplate(template).popup({ window, x: place.x, y: place.y });
    });
    window.on('closed', () => menuBar.show({}));
  });
  showRecent();
}
