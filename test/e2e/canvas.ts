/** What a user does on the graph's canvas. */
import { expect } from 'vitest';

export function canvasOf(app) {
  const { page } = app;
  const centreOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  };
  const canvas = {
    /** The box on the screen of a node of this class and text. */
    async box(kind, text) {
      const find = () =>
        app.inGraph(
          (cy, [selector, label]) =>
            cy
              .nodes(selector)
              .filter((node) => node.data('label') === label)
              .map((node) => ({ ...node.renderedPosition(), width: node.renderedWidth() }))[0],
          [kind, text],
        );
      await expect.poll(find).toBeDefined();
      const [{ x, y, width }, frame] = [await find(), await app.graph.boundingBox()];
      return { x: frame.x + x, y: frame.y + y, width };
    },
    async at(text, kind = '.state, .message') {
      const { x, y } = await canvas.box(kind, text);
      return [x, y];
    },
    async rim(name) {
      const { x, y, width } = await canvas.box('.state, .message', name);
      return [x + width / 2 + 2, y];
    },
    /** A point by its fractions of the canvas. */
    async spot(across, down) {
      const { x, y, width, height } = await app.graph.boundingBox();
      return [Math.round(x + across * width), Math.round(y + down * height)];
    },
    handle: (title) => centreOf(page.locator(`[data-end="${title}"]`).first()),
    view: () => app.inGraph((cy) => ({ zoom: cy.zoom(), pan: { ...cy.pan() } })),
    labels: () => app.inGraph((cy) => cy.nodes('.label').map((node) => node.data('label'))),
    async name(text) {
      await page.keyboard.type(text);
      await page.keyboard.press('Enter');
    },
    async addState(name, point) {
      await page.mouse.dblclick(...point);
      await canvas.name(name);
      await canvas.at(name);
    },
    async menu(point, item) {
      await page.mouse.click(...point, { button: 'right' });
      await page.getByRole('menuitem', { name: item }).click();
      await page.getByRole('menu').waitFor({ state: 'hidden' });
    },
    async menuThenType(point, item, text) {
      await canvas.menu(point, item);
      await page.locator('.typing input:focus').waitFor();
      await canvas.name(text);
    },
    async link(from, to) {
      await app.drag(await canvas.rim(from), await canvas.at(to));
    },
    async ruleCount(count) {
      await app.see(new RegExp(`^\\d+ states?, ${count} rules?`));
    },
  };
  return canvas;
}
