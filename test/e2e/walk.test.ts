/**
 * A seeded random walk over what a user can do. Whatever the steps, a reload shows what was on the screen, Undo leads
 * back to the text and layout that the project was opened with, and a double click stores no more than one click.
 */
import { expect, it } from 'vitest';
import { pick, seededRandom } from '../../src-shared/basics/random.ts';
import { COMMAND_LIST } from '../../src-shared/commands.ts';
import { seeds } from '../support/protocols.ts';
import { BROWSER } from './hosts.ts';
import { becomes, command, layoutOf, moveState, survivesReload } from './screen.ts';
import { MAJORITY, useWindow } from './window.ts';

const STEPS = 14;
const app = useWindow(BROWSER);
const work = async () => ({ source: await app.source(), layout: await layoutOf(app) });

/** How many of each thing the store has. All runs of one sweep count as one. */
async function inventory() {
  const projects = await app.server.call('listProjects', '');
  const each = (method) => Promise.all(projects.map(({ id }) => app.server.call(method, id)));
  const starts = (await each('listRuns')).map((runs) => new Set(runs.map(({ createdAt }) => createdAt)).size);
  const saved = (await each('listAttachments')).map(
    (all) => all.filter(({ kind }) => /history|query/.test(kind)).length,
  );
  return new Map(projects.map(({ id }, at) => [id, starts[at] + saved[at]]));
}

/** Answers a field that has opened, and leaves any other dialog or menu. */
async function settle(word) {
  await app.saved();
  const field = app.page.locator('.typing input:focus, dialog .field > input:focus:not(.mono)');
  if (await field.count()) {
    await app.page.keyboard.insertText(word);
    await app.press('Enter');
    await app.saved();
  }
  const open = app.page.locator('.typing input, dialog, [role=menu]');
  while (await open.count()) await app.press('Escape');
}

async function showGraph() {
  await app.press('Alt+2');
  if (await app.page.locator('#rule-table').isVisible()) await command(app, 'rule table');
  await layoutOf(app);
  return (await app.graph.isVisible()) ? app.states() : [];
}

const MOVES = {
  async 'run a command'(random) {
    const [, { title }] = pick(COMMAND_LIST, random);
    await command(app, title);
    return title;
  },
  async 'double-click a button'(random) {
    const buttons = app.page.locator('button:not([data-repeats], [data-repeats] *, [aria-disabled=true])');
    const button = pick(await buttons.filter({ visible: true }).elementHandles(), random);
    const name = await button.evaluate((element) => element.ariaLabel ?? element.textContent.trim());
    const before = await inventory();
    // A button may have gone or be covered by now, as it may for a user.
    await button.dblclick({ delay: pick([0, 40, 120], random), timeout: 2000 }).catch(() => undefined);
    await app.saved();
    const after = await inventory();
    expect(Math.abs(after.size - before.size), name).toBeLessThanOrEqual(1);
    for (const [id, count] of before) expect((after.get(id) ?? count) - count, name).toBeLessThanOrEqual(1);
    return name;
  },
  async verify(random) {
    const scope = pick(['all-inputs', 'up-to', 'input'], random);
    await app.page.getByLabel('Scope').selectOption(scope);
    await app.press('ControlOrMeta+Enter');
    return scope;
  },
  async 'drag a state'(random) {
    const state = pick(await showGraph(), random);
    if (state) await moveState(app, state, [pick([-30, 30], random), pick([-40, 40], random)]);
    return state;
  },
  async 'edit in the graph'(random) {
    const key = pick(['s', 'o', 'i', 'Enter', 'Delete', 'l', 'ControlOrMeta+z', 'ControlOrMeta+Shift+Z'], random);
    const state = pick(await showGraph(), random);
    if (!state) return undefined;
    await app.page.mouse.click(...(await app.placeOf(state)));
    await app.press(key);
    return `${state}, ${key}`;
  },
  async 'type a line'(random, word) {
    const line = pick([`# ${word}`, `states ${word}`], random);
    await app.press('Alt+1', 'ControlOrMeta+End');
    await app.page.keyboard.insertText(`\n${line}`);
    return line;
  },
  async 'type a name or a note'(random, word) {
    const label = pick(['Project name', 'Project notes'], random);
    if (label === 'Project notes') await app.press('Alt+8');
    await app.page.getByLabel(label).fill(word);
    return label;
  },
};
const WEIGHTED = [...Object.keys(MOVES), 'run a command', 'double-click a button', 'edit in the graph'];

it.each(seeds(2))('a random walk loses nothing and does nothing twice: seed %i', async (seed) => {
  const random = seededRandom(seed);
  const story = [];
  if (seed % 2 === 0) await app.create(MAJORITY);
  let start = await survivesReload(app);
  let editor = await app.page.locator('[aria-label="Protocol source"]').elementHandle();

  for (let step = 1; step <= STEPS; step++) {
    const move = pick(WEIGHTED, random);
    story.push(`${move}: ${await MOVES[move](random, `w${step}`)}`);
    await settle(`n${step}`);
    if (await editor.evaluate((element) => element.isConnected)) continue;
    // Another project has been opened, with a history of its own.
    editor = await app.page.locator('[aria-label="Protocol source"]').elementHandle();
    start = await work();
  }

  const message = story.join('\n');
  const end = await work();
  const depth = 2 * STEPS;
  await app.press('Alt+1');
  await app.press(...Array(depth).fill('ControlOrMeta+z'));
  await app.saved();
  await becomes(work, { source: start.source, layout: start.layout }, message);
  const isEnd = async () => JSON.stringify(await work()) === JSON.stringify(end);
  for (let redone = 0; redone < depth && !(await isEnd()); redone++) await app.press('ControlOrMeta+Shift+Z');
  expect(await work(), message).toEqual(end);
  await app.page.getByRole('tab', { name: pick(['Design', 'Design', 'Histories', 'Results'], random) }).click();
  await survivesReload(app, message);
});
