/** What is in the packaged application that DUNLIN_APP names, and its command line. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { globSync, lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dunlin, example, scratchFolder } from '../support/processes.ts';

const { DUNLIN_APP = '', SystemRoot } = process.env;
const windows = process.platform === 'win32';
const mac = process.platform === 'darwin';
const home = dirname(DUNLIN_APP);
const command = join(home, 'bin', windows ? 'dunlin.cmd' : 'dunlin');
const papers = mac ? join(home, '../Resources') : home;

/** No display, and of all programs only the two that the script itself calls, so no Node either. */
function bareEnvironment() {
  const PATH = scratchFolder();
  if (!windows) for (const tool of ['dirname', 'readlink']) symlinkSync(`/usr/bin/${tool}`, join(PATH, tool));
  return { PATH, SystemRoot };
}

const run = (words, { program = command, input } = {}) =>
  spawnSync(program, words, { env: bareEnvironment(), shell: windows, input, encoding: 'utf8' });

describe.skipIf(!DUNLIN_APP)('the packaged command line', () => {
  it('proves, refutes and refuses, each with its status', () => {
    const proved = run(['verify', example('majority'), '--json']);
    expect([proved.status, JSON.parse(proved.stdout)]).toMatchObject([0, { verdict: 'correct', method: 'stages' }]);
    const refuted = run(['verify', '-'], { input: readFileSync(example('majority-no-tiebreak')) });
    expect([refuted.status, refuted.stdout]).toEqual([1, expect.stringMatching(/^Incorrect: with x = 1, y = 1/)]);
    const refused = run(['verify', 'missing.pop']);
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('Cannot read missing.pop')]);
  });

  it('has the commands and examples of the checkout, and draws', async () => {
    for (const word of ['--help', 'examples']) expect(run([word]).stdout).toBe((await dunlin(word)).stdout);
    const picture = join(scratchFolder(), 'graph.png');
    expect(run(['convert', example('majority'), '--to', 'png', '--output', picture]).status).toBe(0);
    expect(readFileSync(picture).toString('latin1', 1, 4)).toBe('PNG');
  });

  it.skipIf(windows)('serves the workbench, called through a link', async () => {
    const link = join(scratchFolder(), 'a link');
    symlinkSync(command, link);
    const server = spawn(link, ['serve', '--data-dir', scratchFolder()], { env: bareEnvironment() });
    onTestFinished(() => Promise.all([once(server, 'exit'), server.kill()]));
    const [address] = await once(createInterface(server.stdout), 'line');
    expect(await (await fetch(address)).text()).toContain('<title>Dunlin');
  });
});

describe.skipIf(!DUNLIN_APP)('the packaged application', () => {
  it('comes with its licence, the notices of its libraries and fonts, and the manual', () => {
    const read = (name) => readFileSync(join(papers, name), 'utf8');
    expect(read('LICENSE')).toContain('MIT');
    expect(read('docs/tutorial.md')).toMatch(/^# /);
    for (const name of ['z3-solver', 'cytoscape', 'commander', '@lezer/common', '@fontsource-variable/inter'])
      expect(read('THIRD-PARTY-NOTICES.txt')).toContain(`\n${name} `);
  });

  it("has no other system's binaries and no other language", () => {
    const binaries = globSync('**/*.node', { cwd: papers }).map((path) => basename(path));
    expect(binaries).toEqual([0, 1].map(() => expect.stringContaining(`${process.platform}-${process.arch}`)));
    expect(globSync('locales/*', { cwd: papers }).filter((path) => !basename(path).startsWith('en'))).toEqual([]);
  });

  it.runIf(process.platform === 'linux')('takes at most 300 MB', () => {
    const sizes = globSync('**', { cwd: home }).map((path) => lstatSync(join(home, path)).size);
    expect(sizes.reduce((total, size) => total + size) / 1e6).toBeLessThanOrEqual(300);
  });
});
