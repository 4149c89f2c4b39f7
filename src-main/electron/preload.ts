/** All that the page gets of Electron: two functions that carry JSON text. */
import { contextBridge, ipcRenderer } from 'electron';
import { CALL, EVENT } from './channels.ts';

// Text, because the context bridge copies objects by assignment, which a key such as __proto__ does not survive.
contextBridge.exposeInMainWorld('dunlin', {
  call: (method: string, parameters: string): Promise<string> => ipcRenderer.invoke(CALL, method, parameters),
  listen: (listener: (event: string) => void): void =>
    void ipcRenderer.on(EVENT, (_event, json: string) => listener(json)),
});
