import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/processes.ts';
import { HOST } from './hosts.ts';
import { useWindow } from './window.ts';

const app = useWindow(HOST, { width: 1024, height: 640 });
const workspace = (name) => app.page.getByRole('tabpanel', { name, exact: true });
const pane = (name) => app.page.getByRole('region', { name, exact: true });

/** The buttons and fields that lie outside the window, or under something else. */
function outOfReach() {
  return [...document.querySelectorAll('header :is(button, input, select), .pane > .bar button')]
    .filter((control) => control.checkVisibility())
    .filter((control) => {
      const { x, y, width, height } = control.getBoundingClientRect();
      return !control.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    })
    .map((control) => control.ariaLabel ?? control.textContent);
}

describe('the frame at 1024×640', () => {
  it('gives each workspace the window, and any pane the workspace', async () => {
    for (const name of ['Histories', 'Results', 'Design']) {
      await app.tab(name);
      const { x, y, width, height } = await workspace(name).boundingBox();
      expect([Math.round(x + width), Math.round(y + height), y < 50]).toEqual([1024, 640, true]);
    }
    expect((await pane('Analyses').boundingBox()).height).toBeLessThan(130);
    await app.page.getByLabel('Scope').selectOption('input');
    expect(await app.page.evaluate(outOfReach)).toEqual([]);
    const whole = await workspace('Design').boundingBox();
    for (const name of ['Source', 'Graph', 'Analyses']) {
      await app.click(`Enlarge the ${name.toLowerCase()}`);
      const { width, height } = await pane(name).boundingBox();
      expect([width, height > whole.height - 70]).toEqual([whole.width, true]);
      await app.click(`Shrink the ${name.toLowerCase()} again`);
    }
  });

  it('folds panes and the sidebar, remembers it, and unfolds what a shortcut goes to', async () => {
    const before = await app.graph.boundingBox();
    for (const name of ['source', 'analyses', 'sidebar']) await app.click(`Fold the ${name}`);
    await expect.poll(async () => (await app.server.call('start')).settings).toMatchObject({ sidebarFolded: 'true' });
    await app.restart();
    const after = await app.graph.boundingBox();
    expect(after.width).toBeGreaterThan(930);
    expect(after.height).toBeGreaterThan(before.height);
    expect(await app.button('New protocol').isVisible()).toBe(true);
    await app.press('Alt+7');
    await workspace('Results').waitFor();
    await app.press('Alt+1');
    expect(await app.editor.evaluate((element) => element === document.activeElement)).toBe(true);
    await app.press('Alt+8');
    await app.page.getByLabel('Project notes').waitFor();
  });

  it('takes over settings that name Results as a tab', async () => {
    for (const [key, value] of Object.entries({ tab: '"results"', theme: '"dark"', sidebar: '25' }))
      await app.server.call('setSetting', key, value);
    await app.restart();
    expect((await workspace('Results').boundingBox()).x).toBeCloseTo(257, -1);
    expect(await app.page.locator('html').getAttribute('data-theme')).toBe('dark');
  });

  it("follows the tutorial's first steps", async () => {
    const tutorial = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');
    const [, vote] = /```pop vote.pop\n([^]*?)```/.exec(tutorial);
    await app.click('New protocol');
    await app.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    }, vote);
    expect(await app.source()).toBe(vote);
    await app.verify(/^Incorrect: with x = 1, y = 1/);
    await app.see('A, B -> a, b', app.page.getByRole('list', { name: 'Steps' }));
    await app.tab('Input map');
    await app.see('8 inputs are wrong');
    await app.write(`${vote}assume x != y`);
    await app.verify(/^Correct: computes y >= x for every input with x != y/);
    await app.write(`${vote}b, a -> b, b`);
    await app.verify(/^Correct: computes y >= x for every input\./);
  });
});
