/** All that the page gets of Electron: two functions that carry JSON text, and the native file dialogs. */
import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopFiles } from '../../src-shared/desktop.ts';
import { CALL, CHOOSE, EVENT, OPENED, SAVE, TAKE_OPENED } from './channels.ts';

// Text, because the context bridge copies objects by assignment, which a key such as __proto__ does not survive.
contextBridge.exposeInMainWorld('dunlin', {
  call: (method: string, parameters: string): Promise<string> => ipcRenderer.invoke(CALL, method, parameters),
  listen: (listener: (event: string) => void): void =>
    void ipcRenderer.on(EVENT, (_event, json: string) => listener(json)),
});

contextBridge.exposeInMainWorld('dunlinFiles', {
  choose: (multiple) => ipcRenderer.invoke(CHOOSE, multiple),
  save: (name, content) => ipcRenderer.invoke(SAVE, name, content),
  takeOpened: () => ipcRenderer.invoke(TAKE_OPENED),
  onOpened: (listener) => void ipcRenderer.on(OPENED, () => listener()),
} satisfies DesktopFiles);
