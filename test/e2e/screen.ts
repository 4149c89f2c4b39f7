/** What the window shows of the user's work, to compare before and after a reload or an undo. */
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';

const PATIENCE = 15_000;

/** The places of the graph's states, rules and messages, once the picture has caught up with the text. */
export async function layoutOf(app) {
  const read = () =>
    app.inGraph((cy) =>
      Object.fromEntries(
        cy.nodes('.state, .message, .junction').map((node) => [node.id(), Object.values(node.position()).join()]),
      ),
    );
  await app.page.locator('[data-reading="false"]').waitFor({ state: 'attached' });
  if ((await app.page.locator('[aria-label="Protocol graph"]').count()) === 0) return {};
  await app.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  return read();
}

export async function screenOf(app) {
  const { page } = app;
  return {
    title: await page.title(),
    source: await app.source(),
    layout: await layoutOf(app),
    ...(await page.evaluate(() => {
      const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
      return {
        projects: [...document.querySelectorAll('nav li')].map((item) => item.querySelector('.clip')?.textContent),
        tabs: shown('[role=tab][aria-selected=true]').map((tab) => tab.textContent.trim()),
        fields: shown('[aria-label="Project name"], [aria-label="Project notes"]').map((field) => field.value),
        // A live check is not stored.
        verdict:
          shown('header input:checked').length > 0 ||
          shown('[aria-label=Verdict]')[0]?.textContent.trim().split(/\W/)[0],
        theme: document.documentElement.dataset.theme,
      };
    })),
  };
}

/** Like `expect.poll`, but a failure shows the last difference, also where one look takes long. */
export async function becomes(look, wanted, story) {
  const deadline = Date.now() + PATIENCE;
  let seen = await look();
  while (!isDeepStrictEqual(seen, wanted) && Date.now() < deadline) seen = await sleep(50).then(look);
  expect(seen, story).toEqual(wanted);
}

/** Waits for the save, reloads, and expects what was on the screen. */
export async function survivesReload(app, story = '') {
  await app.saved();
  await expect.poll(async () => (await app.server.call('overview')).flatMap(({ open }) => open)).toEqual([]);
  const listed = (await app.server.call('listProjects', '')).map(({ name }) => name);
  await expect.poll(async () => (await screenOf(app)).projects, { message: story }).toEqual(listed);
  const before = await screenOf(app);
  await app.page.reload();
  await app.saved();
  await becomes(() => screenOf(app), before, story);
  return before;
}

export async function command(app, words) {
  await app.click('Command palette');
  await app.dialog.getByRole('combobox').fill(words);
  await app.press('Enter');
}

export async function moveState(app, state, [across, down]) {
  const [x, y] = await app.placeOf(state);
  await app.drag([x, y], [x + across, y + down]);
}
