/** What a user does to the window, in few words. */
import { afterAll, afterEach, beforeEach, expect } from 'vitest';
import { scratchFolder } from '../support/processes.ts';
import { drivers } from './driving.ts';
import { closeBrowser, HOST } from './hosts.ts';

export const MAJORITY = `model PP
states A, B, a, b
true A, a
input x -> A
input y -> B
predicate x >= y
A, B -> a, b
A, b -> A, a
B, a -> B, b
a, b -> a, a
`;
export const WITHOUT_TIE_BREAKER = MAJORITY.replace('a, b -> a, a\n', '');

export function windowOf(page) {
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const editor = page.getByRole('textbox', { name: 'Protocol source' });
  const verdict = page.getByRole('status', { name: 'Verdict' });
  const graph = page.getByRole('application', { name: 'Protocol graph' });
  const dialog = page.getByRole('dialog');
  /** Asks Cytoscape, since a canvas has no elements to look at. */
  const inGraph = (question, argument) =>
    page
      .locator('[aria-label="Protocol graph"]')
      .evaluate(
        (element, [code, value]) => new Function(`return ${code}`)()(element._cyreg.cy, value),
        [question.toString(), argument],
      );
  const app = {
    page,
    button,
    editor,
    verdict,
    graph,
    dialog,
    inGraph,
    panel: page.getByRole('tabpanel').last(),
    click: (name, within) => button(name, within).click(),
    async tab(name) {
      const tab = (title) => page.getByRole('tab', { name: title, exact: true });
      if (!['Design', 'Histories', 'Results'].includes(name)) await tab('Design').click();
      await tab(name).click();
    },
    see: (text, within = page) => within.getByText(text).filter({ visible: true }).first().waitFor(),
    says: (pattern) => verdict.filter({ hasText: pattern }).waitFor(),
    source: () =>
      page
        .locator('[aria-label="Protocol source"]')
        .evaluate((element) => element.cmTile.root.view.state.doc.toString()),
    hasSource: (text) => expect.poll(app.source).toContain(text),
    saved: () => page.getByText(/^(Saved|Written to the file|Kept in Dunlin, not written)$/).waitFor(),
    projects: () => page.getByRole('navigation').getByRole('listitem').allInnerTexts(),
    states: () => inGraph((cy) => cy.nodes('.state').map((node) => node.data('label'))),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async write(text) {
      await app.tab('Design');
      await editor.click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(text);
    },
    async create(text) {
      await app.click('New protocol');
      await app.hasSource('Write rules here');
      await app.saved();
      if (text) await app.write(text);
    },
    async example(name) {
      const before = await page.title();
      await app.click('Examples');
      await dialog.getByText(name, { exact: true }).click();
      await page.waitForFunction(
        ([title, before]) => document.title !== before && document.title.replace(/( \d+)? – Dunlin$/, '') === title,
        [name, before],
      );
      await app.says(/^(Correct|Incorrect|Unknown)/);
    },
    async verify(pattern) {
      await app.click('Verify');
      await app.says(pattern);
    },
    async placeOf(state) {
      while (!(await app.states()).includes(state)) await page.waitForTimeout(50);
      const box = await graph.boundingBox();
      const { x, y } = await inGraph(
        (cy, name) =>
          cy
            .nodes('.state')
            .filter((node) => node.data('label') === name)[0]
            .renderedPosition(),
        state,
      );
      return [box.x + x, box.y + y];
    },
    async drag(from, to) {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 8 });
      await page.waitForTimeout(80);
      await page.mouse.up();
    },
    exported: (action) => drivers.get(page).receive(action),
    /** The text of an export, without its byte order mark. */
    downloaded: async (action) => new TextDecoder().decode(await app.exported(action)),
    upload: (action, name, content) => drivers.get(page).give(action, name, content),
    /** Makes a method of the API fail with this message. Resolves to the way to end that. */
    refuse: (method, message) => drivers.get(page).refuse(method, message),
  };
  return app;
}

/** Gives each test of a suite a window on an empty data folder, and fails it on any error in the page. */
export function useWindow(host = HOST, options = {}) {
  let running;
  let folder;
  const app = {
    async restart(signal, changes = {}) {
      if (running) {
        expect(running.problems).toEqual([]);
        await running.stop(signal);
      }
      running = await host.start(folder, { ...options, ...changes });
      Object.assign(app, windowOf(running.page), { server: running.server, desktop: running.desktop, folder });
      await app.page.getByRole('tab', { name: 'Design' }).waitFor();
    },
  };
  beforeEach(async () => {
    [folder, running] = [scratchFolder(), undefined];
    await app.restart();
    await app.says(/^Correct/);
  });
  afterEach(async () => {
    await running.stop();
    expect(running.problems).toEqual([]);
  });
  afterAll(closeBrowser);
  return app;
}
