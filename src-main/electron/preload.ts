/** All that the page gets of Electron: two functions that carry JSON text, and the native file dialogs. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopFiles } from '../../src-shared/desktop.ts';
import { CALL, CHOOSE, DROP, EVENT, OPEN, REPORT, SAVE, SAVE_AS } from './channels.ts';

// Text, because the context bridge copies objects by assignment, which a key such as __proto__ does not survive.
contextBridge.exposeInMainWorld('dunlin', {
  call: (method: string, parameters: string): Promise<string> => ipcRenderer.invoke(CALL, method, parameters),
  listen: (listener: (event: string) => void): void =>
    void ipcRenderer.on(EVENT, (_event, json: string) => listener(json)),
});

contextBridge.exposeInMainWorld('dunlinFiles', {
  open: () => ipcRenderer.invoke(OPEN),
  // Only a file that the user has handed to the page has a path. One that the page made up has none.
  drop: async (files) => {
    const paths = files.map((file) => webUtils.getPathForFile(file as File));
    await ipcRenderer.invoke(DROP, paths.filter(Boolean));
    return paths.flatMap((path, at) => (path ? [] : [at]));
  },
  saveAs: (projectId) => ipcRenderer.invoke(SAVE_AS, projectId),
  choose: (multiple) => ipcRenderer.invoke(CHOOSE, multiple),
  save: (name, content) => ipcRenderer.invoke(SAVE, name, content),
  report: (state) => void ipcRenderer.invoke(REPORT, state),
} satisfies DesktopFiles);
