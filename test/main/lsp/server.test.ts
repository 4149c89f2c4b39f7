import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { dunlin, ENTRY, ROOT, scratchFile } from '../../support/processes.ts';

const TEXT = `states ill, well # 🦠
true ill
input x->ill
input y -> well
predicate x >= 1
check always count(well) >= y
ill, well -> ill, ill
`;
const ENDLESS = `${TEXT}ill -> well for i in 1..9000000 if 3^(60000 + i % 9) % 7 == 9`;
const PATIENT = { timeout: 30_000 };

test('a text that cannot be read in time holds up nothing, and a verdict goes with its text', async () => {
  const server = spawn(process.execPath, [ENTRY, 'lsp', '--stdio', '--timeout', '100']);
  const client = createMessageConnection(server.stdout, server.stdin);
  const published = [];
  client.onNotification('textDocument/publishDiagnostics', (notice) => published.push(notice));
  client.listen();
  const textDocument = { uri: 'file:///a.pop' };
  const change = (version, text) =>
    client.sendNotification('textDocument/didChange', {
      textDocument: { ...textDocument, version },
      contentChanges: [{ text }],
    });
  const hover = () => client.sendRequest('textDocument/hover', { textDocument, position: { line: 1, character: 6 } });
  try {
    await client.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
    await client.sendNotification('textDocument/didOpen', {
      textDocument: { ...textDocument, languageId: 'pop', version: 1, text: ENDLESS },
    });
    const stuck = expect(hover()).rejects.toThrow('The text has changed.');
    await change(2, TEXT);
    await stuck;
    expect((await hover()).contents.value).toBe('state ill\noutput 1; the start of x');

    await client.sendNotification('textDocument/didSave', { textDocument });
    await vi.waitFor(() => expect(published.at(-1).diagnostics).toHaveLength(2), PATIENT);
    expect(published.at(-1).diagnostics).toMatchObject([
      { range: { start: { line: 4 } }, message: expect.stringMatching(/^Correct/) },
      { range: { start: { line: 5 } }, message: expect.stringMatching(/^Incorrect/), severity: 1 },
    ]);
    await change(3, ENDLESS);
    await vi.waitFor(() => expect(published.at(-1)).toMatchObject({ version: 3, diagnostics: [] }), PATIENT);

    await client.sendRequest('shutdown');
    await client.sendNotification('exit');
    expect(await once(server, 'exit')).toEqual([0, null]);
  } finally {
    client.dispose();
    server.kill();
  }
});

const IN_NEOVIM = `
local function await(wanted)
  local function found()
    for _, each in ipairs(vim.diagnostic.get(0)) do if each.message:find(wanted) then return each end end
  end
  assert(vim.wait(40000, function() return found() ~= nil end, 20), wanted)
  print(found().lnum .. ': ' .. found().message)
end
local function ask(method, line, character, more)
  local request = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, vim.tbl_extend('force', request, more or {}), 40000))
  return assert(reply.result, vim.inspect(reply))
end
await('not a declared')
vim.api.nvim_buf_set_lines(0, 6, 7, true, { 'ill, well -> ill, ill' })
vim.cmd('silent write')
await('^Correct')
print('defined in ' .. ask('definition', 6, 6)[1].range.start.line)
print('proposed ' .. ask('completion', 1, 6)[1].label)
print('coloured ' .. vim.fn.synIDattr(vim.fn.synID(1, 1, 1), 'name'))
vim.lsp.util.apply_workspace_edit(ask('rename', 6, 6, { newName = 'sané' }), 'utf-16')
vim.lsp.util.apply_text_edits(ask('formatting', 0, 0, { options = { tabSize = 2, insertSpaces = true } }), vim.api.nvim_get_current_buf(), 'utf-16')
vim.cmd('silent write')
`;

test.skipIf(process.platform === 'win32' || spawnSync('nvim', ['--version']).error)(
  'it serves Neovim, set up as the manual says',
  async () => {
    const file = scratchFile('spread.pop', TEXT.replace('-> ill, ill', '-> ill, il'));
    const folder = dirname(file);
    const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/editors.md'), 'utf8'));
    writeFileSync(join(folder, 'init.lua'), setUp.replace('EDITORS', join(ROOT, 'assets/editors')));
    writeFileSync(join(folder, 'steps.lua'), IN_NEOVIM);
    writeFileSync(join(folder, 'dunlin'), `#!/bin/sh\nexec "${process.execPath}" "${ENTRY}" "$@"\n`, { mode: 0o755 });
    const homes = Object.fromEntries(['CONFIG', 'DATA', 'CACHE', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, folder]));
    const editor = spawn(
      'nvim',
      ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', file, '+luafile steps.lua', '+qa!'],
      {
        cwd: folder,
        env: { ...process.env, ...homes, PATH: `${folder}:${process.env.PATH}` },
        stdio: ['ignore', 'ignore', 'pipe'],
      },
    );
    const said = (await editor.stderr.toArray()).join('').split(/[\r\n]+/);
    expect(said).toEqual([
      '6: il is not a declared state. Did you mean ill?',
      '4: Correct: computes x >= 1 for every input.',
      'defined in 0',
      'proposed ill',
      'coloured popStatement',
    ]);
    expect(readFileSync(file, 'utf8')).toBe(
      TEXT.replaceAll('well', 'sané').replace('x->', 'x -> ').replace(' #', '  #'),
    );
  },
);

test('lint goes through every file, whatever is wrong with some', async () => {
  const files = [scratchFile('a.pop', ENDLESS), 'missing.pop', scratchFile('b.pop', `${TEXT}ill -> ill for i in 1..0`)];
  const { json, status } = await dunlin('lint', ...files, '--timeout', '3', '--json');
  expect(json.files).toMatchObject([
    { limit: 'time' },
    { error: expect.stringContaining('no such file') },
    { diagnostics: [{ code: 'unused', line: 8 }] },
  ]);
  expect(status).toBe(2);
  expect((await dunlin('lint', files[2], '--strict')).status).toBe(1);
});

test('format checks and writes, and leaves a broken file alone', async () => {
  const untidy = scratchFile('a.pop', '\ufeffstates a,b\r\na->b\r\n');
  const broken = scratchFile('b.pop', 'states a,b\na->\n');
  expect(await dunlin('format', untidy, '--check')).toMatchObject({ status: 1, stdout: `${untidy}\n` });
  expect(await dunlin('format', broken, untidy, '--write')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('b.pop:2:'),
  });
  expect([untidy, broken].map((file) => readFileSync(file, 'utf8'))).toEqual([
    '\ufeffstates a, b\r\na -> b\r\n',
    'states a,b\na->\n',
  ]);
  expect(await dunlin('format', untidy, '--check')).toMatchObject({ status: 0, stdout: '' });
});
