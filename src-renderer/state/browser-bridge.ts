/** The way to the server from a browser's tab: calls by HTTP, and a socket for what `src-shared/tabs.ts` describes. */
import type { Bridge, Reply, WorkbenchEvent } from '../../src-shared/api.ts';
import { ACCEPTED, CALL_HEADER, SOCKET_PATH, type SocketMessage } from '../../src-shared/tabs.ts';
import { connection, ConnectionLost } from './connection.svelte.ts';

/** Browsers let only requests up to about this size outlive their page. */
const KEEP_ALIVE_BYTES = 20_000;
const OUTLIVING = ['saveProject', 'savePositions', 'setSetting'];
const RECONNECT_DELAY = 1000;
const WRONG_TOKEN = 401;
const LOST = 'The connection to Dunlin is lost. Is dunlin serve still running?';
const RESTARTED =
  'Dunlin was started anew, and this tab no longer reaches it. Open the address that dunlin serve printed.';

/** Nothing if no server answers, or another than the one that served this page. */
async function request(path: string, options?: RequestInit): Promise<Response | undefined> {
  const response = connection.ended ? undefined : await fetch(path, options).catch(() => undefined);
  if (response?.status === WRONG_TOKEN) connection.ended = RESTARTED;
  return connection.ended ? undefined : response;
}

export class BrowserBridge implements Bridge {
  readonly #tab = crypto.randomUUID();
  /** The calls whose replies may come over the socket, by number. */
  readonly #waiting = new Map<number, (reply?: Reply) => void>();
  #calls = 0;
  #socket?: WebSocket;
  #listener?: (event: WorkbenchEvent) => void;
  /** No call goes out before the socket is open, or the events that it causes could be missed. */
  readonly #started = this.#connect();

  async call(method: string, body: string): Promise<Reply> {
    await this.#started;
    const number = ++this.#calls;
    const late = new Promise<Reply | undefined>((resolve) => this.#waiting.set(number, resolve));
    const response = await request(`api/${method}`, {
      method: 'POST',
      body,
      keepalive: OUTLIVING.includes(method) && body.length < KEEP_ALIVE_BYTES,
      headers: this.#socket?.readyState === WebSocket.OPEN ? { [CALL_HEADER]: `${this.#tab}/${number}` } : {},
    });
    const reply = await (response?.status === ACCEPTED ? late : response?.json().catch(() => undefined));
    this.#waiting.delete(number);
    if (reply === undefined) throw new ConnectionLost(connection.ended ?? LOST);
    return reply as Reply;
  }

  listen(listener: (event: WorkbenchEvent) => void): void {
    this.#listener = listener;
  }

  /** Resolves when the socket has opened or failed. */
  #connect(): Promise<unknown> {
    const socket = new WebSocket(new URL(`${SOCKET_PATH}/${this.#tab}`, location.href.replace(/^http/, 'ws')));
    this.#socket = socket;
    socket.addEventListener('message', ({ data }) => {
      const message = JSON.parse(data as string) as SocketMessage;
      if ('event' in message) this.#listener?.(message.event);
      else this.#waiting.get(message.call)?.(message.reply);
    });
    socket.addEventListener('close', () => {
      for (const resolve of this.#waiting.values()) resolve();
      void this.#reconnect();
    });
    return new Promise((resolve) => ['open', 'close'].forEach((type) => socket.addEventListener(type, resolve)));
  }

  /** A socket does not tell why it was refused, so a plain request asks first. */
  async #reconnect(): Promise<void> {
    while (!connection.ended) {
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_DELAY));
      if (await request('./')) return void this.#connect();
    }
  }
}
