/** The library as a script meets it: installed from the packed tarball, under the Node that the script was given. */
import Ajv from 'ajv';
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { ANALYSES, ANALYSIS_NAMES } from '../../src-shared/analyses/table.ts';
import { writeDunlinJson } from '../../src-shared/formats/dunlin-json.ts';
import { load } from '../../src-shared/formats/reading.ts';
import { dunlin, example, ROOT, scratchFolder } from '../support/processes.ts';

const run = promisify(execFile);
const COMMANDS = ANALYSIS_NAMES.filter((name) => ANALYSES[name].command);
const text = (name) => readFileSync(example(name), 'utf8');
const olderNode = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'node'))
  .find((node) => existsSync(node) && /^v2[0-3]\./.test(spawnSync(node, ['--version']).stdout));
let project;
let library;

// Its dependencies are linked, so that the test needs no registry. Electron is not among them.
beforeAll(async () => {
  project = scratchFolder();
  const packed = await run('npm', ['pack', '--ignore-scripts', '--json', '--pack-destination', project], {
    cwd: ROOT,
    shell: process.platform === 'win32',
  });
  const installed = join(project, 'node_modules/dunlin');
  mkdirSync(installed, { recursive: true });
  const [{ filename }] = JSON.parse(packed.stdout);
  await run('tar', ['-xzf', join(project, filename), '-C', installed, '--strip-components=1']);
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  library = createRequire(join(project, 'script.js'))('dunlin');
});

const withoutCost = ({ cost: _, ...rest }) => rest;

test.each([['this Node', process.execPath], ...(olderNode ? [['an older Node', olderNode]] : [])])(
  'on %s a script gets what the command prints, and ends by itself',
  async (_, node) => {
    writeFileSync(
      join(project, 'script.mjs'),
      `import { verify } from 'dunlin';
     console.log(JSON.stringify(await verify(process.argv[2], { timeout: 60, params: { c: 5 }, assume: 'sick != 2' })));`,
    );
    const { stdout } = await run(node, ['script.mjs', text('flock-tower')], { cwd: project });
    const printed = await dunlin('verify', example('flock-tower'), '--param', 'c=5', '--assume', 'sick != 2', '--json');
    expect(withoutCost(JSON.parse(stdout))).toEqual(withoutCost(printed.json));
    expect(printed.json).toMatchObject({ verdict: 'correct', predicate: 'sick >= 5', precondition: 'sick != 2' });
  },
);

test('every command is a function, and its answers, whole or cut short, fit its schema', async () => {
  const options = { input: { sick: 4, healthy: 2 }, expression: 'initial', from: 'initial', to: 'consensus(1)' };
  for (const name of COMMANDS) {
    const { flags, argument } = ANALYSES[name].command;
    const usage = [...flags.map((flag) => flag.usage), argument].join(' ');
    const given = Object.fromEntries(
      Object.entries(options).filter(([key]) => new RegExp(`(--|<)${key}\\b`).test(usage)),
    );
    const fits = new Ajv({ strict: false }).compile(
      createRequire(join(project, 'x.js'))(`dunlin/schemas/${name}.json`),
    );
    const whole = await library[name](text('flock-tower'), given);
    const stopped = await library[name](text('flock-tower'), { ...given, signal: AbortSignal.abort() });
    expect([name, whole.unfinished, fits(whole), fits.errors]).toEqual([name, undefined, true, null]);
    expect([name, fits(stopped), fits({}), fits({ ...whole, warnings: 1 })]).toEqual([name, true, false, false]);
  }
});

test('every example fits the schema of protocols, which knows all its fields', () => {
  const schema = JSON.parse(readFileSync(join(project, 'node_modules/dunlin/dist/schemas/protocol.json'), 'utf8'));
  const fits = new Ajv({ strict: false }).compile({ ...schema, additionalProperties: false });
  for (const file of readdirSync(dirname(example('voter'))).filter((name) => name.endsWith('.pop')))
    expect([file, fits(JSON.parse(writeDunlinJson(load(text(file)).protocol))), fits.errors]).toEqual([
      file,
      true,
      null,
    ]);
  expect(fits({ states: ['a'], transitions: [{ pre: 'a' }] })).toBe(false);
});

test('progress is heard, and a signal stops the work and keeps what is known', async () => {
  const stop = new AbortController();
  const onProgress = ({ checkedUpTo }) => checkedUpTo >= 5 && stop.abort();
  const answer = await library.verify(text('majority'), { upTo: 1e6, signal: stop.signal, onProgress });
  expect(answer).toMatchObject({ verdict: 'unknown', unfinished: expect.stringContaining('stopped') });
  expect(answer.checkedUpTo).toBeGreaterThanOrEqual(5);
});

test.each([
  [{ upto: 3 }, /has no option upto. It has .*upTo/],
  [{ upTo: 1 }, /upTo must be a whole number, 2 or more/],
  [{ upTo: 3, input: 'sick=3' }, /cannot be used together/],
  [{ params: { d: 1 } }, /no parameter d/],
  [{ timeout: '5' }, /timeout must be a positive number/],
])('the options %j are refused', async (options, message) => {
  await expect(library.verify(text('flock-tower'), options)).rejects.toThrow(message);
});

test('a mistake in the text comes with its place', async () => {
  const error = await library.infer('states a\ninput x -> b').catch((caught) => caught);
  expect(error).toBeInstanceOf(library.DunlinError);
  expect(error.diagnostics).toContainEqual(expect.objectContaining({ severity: 'error', line: 2, text: 'b' }));
});

test('the types stand alone, know the answers, and catch a wrong option', async () => {
  writeFileSync(
    join(project, 'typed.mts'),
    `import { set, simulate, verify } from 'dunlin';
     const answer = await verify('', { params: { c: 5 }, upTo: 4, signal: new AbortController().signal });
     const verdict: 'correct' | 'incorrect' | 'unknown' = answer.verdict;
     const input: Readonly<Record<string, number>> | undefined = answer.counterexample?.input;
     const runs: number | undefined = (await simulate('', { input: 'x=3', runs: 2 })).runs?.length;
     const total: string | undefined = (await set('', 'initial')).total;
     // @ts-expect-error
     await verify('', { upto: 4 });
     // @ts-expect-error
     const wrong: number = answer.verdict;
     export { verdict, input, runs, total, wrong };`,
  );
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--skipDefaultLibCheck'];
  const checked = await run(process.execPath, [tsc, ...flags, 'typed.mts'], { cwd: project }).catch((error) => error);
  expect([checked.code, checked.stdout]).toEqual([undefined, '']);
});
