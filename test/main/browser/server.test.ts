import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../../src-main/browser/server.ts';
import { Workbench } from '../../../src-main/workbench.ts';
import { scratchFolder } from '../../support/processes.ts';

let workbench, server, port, token;

beforeAll(async () => {
  workbench = new Workbench(scratchFolder());
  server = await serve(workbench, 0, 1000);
  [port, token] = [new URL(server.address).port, new URL(server.address).searchParams.get('token')];
});
afterAll(async () => {
  await server.close();
  await workbench.close();
});

/** The path goes out exactly as written. */
function statusOf(path, { headers, body, chunked } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = request(
      { host: '127.0.0.1', port, path: path.replace('TOKEN', token), headers, method: body ? 'POST' : 'GET' },
      (response) => resolve(response.resume().statusCode),
    );
    outgoing.on('error', reject);
    if (chunked) outgoing.write(body);
    outgoing.end(chunked ? undefined : body);
  });
}

test('the printed address leads to the page, under a strict policy', async () => {
  const response = await fetch(server.address);
  expect(await response.text()).toContain('<title>Dunlin</title>');
  expect(response.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self';");
});

test.each([
  ['a call with the token', '/TOKEN/api/listProjects', { body: '[""]' }, 200],
  [
    'a call through a tunnel on another port',
    '/TOKEN/api/listProjects',
    { body: '[""]', headers: { host: 'localhost:1', origin: 'http://localhost:1' } },
    200,
  ],
  [
    'a call that offers to go over to HTTP/2',
    '/TOKEN/api/listProjects',
    { body: '[""]', headers: { connection: 'Upgrade', upgrade: 'h2c' } },
    200,
  ],
  ['the page without a token', '/', {}, 401],
  ['a wrong token', `/?token=${'0'.repeat(48)}`, {}, 401],
  ['a call without a token', '/api/listProjects', { body: '[""]' }, 401],
  ['events without a token', '/events', {}, 401],
  ['a foreign Host', '/TOKEN/', { headers: { host: 'elsewhere.example' } }, 403],
  ['a Host that only starts like ours', '/TOKEN/', { headers: { host: '127.0.0.1.example' } }, 403],
  [
    'a foreign Origin',
    '/TOKEN/api/listProjects',
    { body: '[""]', headers: { origin: 'http://elsewhere.example' } },
    403,
  ],
  [
    'the Origin of another local port',
    '/TOKEN/api/listProjects',
    { body: '[""]', headers: { origin: 'http://127.0.0.1:1' } },
    403,
  ],
  ['a path outside its files', '/TOKEN/../../package.json', {}, 404],
  ['such a path in escapes', '/TOKEN/..%2fmain%2fdunlin.cjs', {}, 404],
  ['an oversized body', '/TOKEN/api/listProjects', { body: `["${'x'.repeat(2000)}"]` }, 413],
  [
    'an oversized body of unstated length',
    '/TOKEN/api/listProjects',
    { body: `["${'x'.repeat(2000)}"]`, chunked: true },
    413,
  ],
])('%s', async (_, path, options, status) => {
  expect(await statusOf(path, options)).toBe(status);
});

const socketAt = (path, headers) => new WebSocket(`ws://127.0.0.1:${port}${path.replace('TOKEN', token)}`, { headers });

test.each([
  ['a wrong token', `/${'0'.repeat(48)}/socket/tab`, {}],
  ['a foreign Host', '/TOKEN/socket/tab', { host: 'elsewhere.example' }],
  ['a foreign Origin', '/TOKEN/socket/tab', { origin: 'http://elsewhere.example' }],
])('a socket with %s is refused', async (_, path, headers) => {
  await expect(once(socketAt(path, headers), 'open')).rejects.toThrow('403');
});

test('a slow call of a tab gives up its connection, and a script gets its reply and its events as ever', async () => {
  const socket = socketAt('/TOKEN/socket/tab');
  await once(socket, 'open');
  const base = `http://127.0.0.1:${port}/${token}`;
  const events = (await fetch(`${base}/events`)).body.pipeThrough(new TextDecoderStream());
  const gate = Promise.withResolvers();
  workbench.examples = () => gate.promise;
  const call = (headers) => fetch(`${base}/api/examples`, { method: 'POST', body: '[]', headers });
  const ofScript = call();
  expect((await call({ 'dunlin-call': 'tab/7' })).status).toBe(202);
  const next = async () => JSON.parse((await once(socket, 'message'))[0]);
  gate.resolve(['late']);
  expect(await next()).toEqual({ call: 7, reply: { value: ['late'] } });
  expect(await (await ofScript).json()).toEqual({ value: ['late'] });

  const event = { kind: 'notice', text: 'Hello.' };
  workbench.emit(event);
  expect(await next()).toEqual({ event });
  let streamed = '';
  for await (const chunk of events) if ((streamed += chunk).includes('Hello')) break;
  expect(streamed).toContain(`data: ${JSON.stringify(event)}`);
});

test('a port in use is refused in words', async () => {
  await expect(serve(workbench, Number(port))).rejects.toThrow('it is in use');
});
