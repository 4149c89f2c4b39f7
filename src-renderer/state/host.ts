/** The API as the window sees it, over Electron's IPC or over HTTP. */
import type { Api, Bridge, Reply, WorkbenchEvent } from '../../src-shared/api.ts';
import { connection, ConnectionLost } from './connection.svelte.ts';

interface Preload {
  call(method: string, parameters: string): Promise<string>;
  listen(listener: (event: string) => void): void;
}

/** Browsers let only requests up to about this size outlive their page. */
const KEEP_ALIVE_BYTES = 20_000;
const LOST = 'The connection to Dunlin is lost. Is dunlin serve still running?';
const RESTARTED =
  'Dunlin was started anew, and this tab no longer reaches it. Open the address that dunlin serve printed.';

function desktopBridge(preload: Preload): Bridge {
  return {
    call: async (method, parameters) => JSON.parse(await preload.call(method, parameters)) as Reply,
    listen: (listener) => preload.listen((json) => listener(JSON.parse(json) as WorkbenchEvent)),
  };
}

function browserBridge(): Bridge {
  const events = new EventSource('events');
  // No call goes out before the stream is open, or the events that it causes could be missed.
  const connected = new Promise((resolve) =>
    ['open', 'error'].forEach((type) => events.addEventListener(type, resolve)),
  );
  // The browser gives the stream up only when a server answers, and refuses the token.
  events.addEventListener('error', () => {
    if (events.readyState === EventSource.CLOSED) connection.ended = RESTARTED;
  });
  return {
    call: async (method, body) => {
      await connected;
      const keepalive = method === 'saveProject' && body.length < KEEP_ALIVE_BYTES;
      const response = connection.ended
        ? undefined
        : await fetch(`api/${method}`, { method: 'POST', body, keepalive }).catch(() => undefined);
      if (response?.status === 401) connection.ended = RESTARTED;
      const reply = connection.ended ? undefined : await response?.json().catch(() => undefined);
      if (reply === undefined) throw new ConnectionLost(connection.ended ?? LOST);
      return reply as Reply;
    },
    listen: (listener) =>
      events.addEventListener('message', ({ data }) => listener(JSON.parse(data as string) as WorkbenchEvent)),
  };
}

const preload = (globalThis as { dunlin?: Preload }).dunlin;
const bridge = preload ? desktopBridge(preload) : browserBridge();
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
