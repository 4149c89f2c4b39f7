import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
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

test('a port in use is refused in words', async () => {
  await expect(serve(workbench, Number(port))).rejects.toThrow('it is in use');
});
