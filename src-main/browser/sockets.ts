/** The sockets of the browser's tabs, which carry events and late replies. `src-shared/tabs.ts` says why. */
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Reply } from '../../src-shared/api.ts';
import { CALL_HEADER, type SocketMessage } from '../../src-shared/tabs.ts';
import type { Workbench } from '../workbench.ts';

/** How long a call may hold its connection, in milliseconds. */
const HOLD = 200;
/** A tab only listens, so it has nothing of any size to send. */
const MOST_RECEIVED_BYTES = 128;

function tell(socket: WebSocket, message: SocketMessage): void {
  socket.send(JSON.stringify(message));
}

export class Sockets {
  readonly #workbench: Workbench;
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: MOST_RECEIVED_BYTES });
  readonly #byTab = new Map<string, WebSocket>();

  constructor(workbench: Workbench) {
    this.#workbench = workbench;
  }

  accept(tab: string, request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#server.handleUpgrade(request, stream, head, (socket) => {
      const unlisten = this.#workbench.listen((event) => tell(socket, { event }));
      this.#byTab.set(tab, socket);
      socket.on('error', () => socket.terminate());
      socket.on('close', () => {
        unlisten();
        if (this.#byTab.get(tab) === socket) this.#byTab.delete(tab);
      });
    });
  }

  /** The reply to send by HTTP, or nothing if it will follow over the caller's socket. */
  async promptReply({ headers }: IncomingMessage, coming: Promise<Reply>): Promise<Reply | undefined> {
    const [tab, call] = String(headers[CALL_HEADER] ?? '').split('/');
    const socket = call ? this.#byTab.get(tab) : undefined;
    if (!socket) return coming;
    const prompt = await Promise.race([coming, sleep(HOLD, undefined, { ref: false })]);
    if (!prompt) coming.then((reply) => tell(socket, { call: Number(call), reply })).catch(() => socket.terminate());
    return prompt;
  }

  close(): void {
    for (const socket of this.#server.clients) socket.terminate();
    this.#server.close();
  }
}
