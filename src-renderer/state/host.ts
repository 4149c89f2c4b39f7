/** The API as the window sees it, over Electron's IPC or over HTTP. */
import type { Api, Bridge, Reply, WorkbenchEvent } from '../../src-shared/api.ts';
import { BrowserBridge } from './browser-bridge.ts';

interface Preload {
  call(method: string, parameters: string): Promise<string>;
  listen(listener: (event: string) => void): void;
}

function desktopBridge(preload: Preload): Bridge {
  return {
    call: async (method, parameters) => JSON.parse(await preload.call(method, parameters)) as Reply,
    listen: (listener) => preload.listen((json) => listener(JSON.parse(json) as WorkbenchEvent)),
  };
}

const preload = (globalThis as { dunlin?: Preload }).dunlin;
const bridge = preload ? desktopBridge(preload) : new BrowserBridge();
const listeners = new Set<(event: WorkbenchEvent) => void>();
bridge.listen((event) => listeners.forEach((listener) => listener(event)));

export const api = new Proxy({} as Api, {
  get:
    (_, method: string) =>
    async (...parameters: unknown[]) => {
      const reply = await bridge.call(method, JSON.stringify(parameters));
      if ('error' in reply) throw new Error(reply.error);
      return reply.value;
    },
});

/** Returns the way to stop listening. */
export function onEvent(listener: (event: WorkbenchEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
