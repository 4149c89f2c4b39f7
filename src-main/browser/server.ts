/**
 * The workbench for a browser, on the loopback address only. Every request must carry the token of this launch.
 * It travels in the path and not in a cookie, which a browser would also send to every other port of the machine.
 */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { megabytes } from '../../src-shared/basics/wording.ts';
import { ACCEPTED, SOCKET_PATH } from '../../src-shared/tabs.ts';
import { loadPages, PAGE_HEADERS } from '../pages.ts';
import type { Workbench } from '../workbench.ts';
import { Sockets } from './sockets.ts';

/** Any port is allowed, since an SSH tunnel may use another one. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export interface Served {
  readonly address: string;
  close(): Promise<void>;
}

function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Buffer,
  headers: object = {},
): void {
  response.writeHead(status, { ...PAGE_HEADERS, 'Content-Type': type, ...headers }).end(body);
}

function refuse(response: ServerResponse, status: number, error: string): void {
  send(response, status, 'application/json', JSON.stringify({ error }), { Connection: 'close' });
}

/** Why a request is taken for another site's, if it is. */
function foreignness({ headers: { host = '', origin } }: IncomingMessage): string | undefined {
  if (!LOOPBACK.test(host)) return 'The Host is not this machine.';
  return origin !== undefined && origin !== `http://${host}` ? 'The Origin is another site.' : undefined;
}

/** Nothing if it is too large. */
async function readBody(request: IncomingMessage, most: number): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > most) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((size += chunk.length) > most) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/**
 * The free port that is tried first. It is the same for each start on one folder, because a browser keeps the draft
 * of an unsaved text only for the address that it was typed at. It lies below the ports that systems hand out.
 */
function usualPort(database: string): number {
  return 20_000 + (createHash('sha256').update(database).digest().readUInt32BE() % 12_000);
}

export async function serve(
  workbench: Workbench,
  port: number,
  mostBodyBytes: number = LIMITS.fileBytes,
): Promise<Served> {
  const token = randomBytes(24).toString('hex');
  const isToken = (given: string | null): boolean =>
    Buffer.byteLength(given ?? '') === token.length && timingSafeEqual(Buffer.from(given!), Buffer.from(token));
  const pages = loadPages();
  const sockets = new Sockets(workbench);

  const handle = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const foreign = foreignness(request);
    if (foreign) return refuse(response, 403, foreign);
    const [path, query] = (request.url ?? '').split('?');
    if (path === '/' && isToken(new URLSearchParams(query).get('token')))
      return send(response, 302, 'text/plain', '', { Location: `/${token}/` });
    const [, given = '', ...parts] = path.split('/');
    if (!isToken(given))
      return refuse(response, 401, 'The token is missing or wrong. Open the address that dunlin serve printed.');

    if (request.method === 'POST' && parts.length === 2 && parts[0] === 'api') {
      const body = await readBody(request, mostBodyBytes);
      if (body === undefined) return refuse(response, 413, `The request is larger than ${megabytes(mostBodyBytes)}.`);
      const reply = await sockets.promptReply(request, workbench.call(parts[1], body));
      return send(response, reply ? 200 : ACCEPTED, 'application/json', reply ? JSON.stringify(reply) : '');
    }
    if (request.method !== 'GET') return refuse(response, 405, 'This method is not allowed here.');
    if (parts.join('/') === 'events') {
      response.writeHead(200, { ...PAGE_HEADERS, 'Content-Type': 'text/event-stream' }).write('retry: 1000\n\n');
      response.on(
        'close',
        workbench.listen((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
      );
      return;
    }
    const page = parts.length === 1 ? pages.get(parts[0]) : undefined;
    return page ? send(response, 200, page.type, page.body) : refuse(response, 404, 'There is no such page.');
  };

  // Some HTTP clients offer to upgrade every request, to HTTP/2. Those are served as they are.
  const options = {
    shouldUpgradeCallback: ({ headers }: IncomingMessage) => /^websocket$/i.test(headers.upgrade ?? ''),
  };
  const server = createServer(
    options,
    (request, response) => void handle(request, response).catch(() => response.destroy()),
  );
  server.on('upgrade', (request, stream, head) => {
    const [, given = '', name, tab] = (request.url ?? '').split('/');
    stream.on('error', () => stream.destroy());
    if (!foreignness(request) && isToken(given) && name === SOCKET_PATH && tab)
      sockets.accept(tab, request, stream, head);
    else stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });
  try {
    const listen = (on: number): Promise<unknown> => once(server.listen(on, '127.0.0.1'), 'listening');
    await (port === 0 ? listen(usualPort(workbench.connection.name)).catch(() => listen(0)) : listen(port));
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new Refusal(
      `Cannot listen on port ${port}: ${taken ? 'it is in use. Choose another, or 0 for any free one' : messageOf(error)}.`,
    );
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: async () => {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      sockets.close();
      await closed;
    },
  };
}
