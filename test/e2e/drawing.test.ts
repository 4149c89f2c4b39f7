import { describe, expect, it } from 'vitest';
import { canvasOf } from './canvas.ts';
import { MAJORITY, useWindow } from './window.ts';

const app = useWindow();
const selection = () => app.page.getByRole('group', { name: 'Selection' });
const rulesOf = async () =>
  (await app.source()).split('\n').filter((line) => /,.*->|sends|receives|observes/.test(line));

/** Empties the template with a marquee, and fails the test if any dialog opens from then on. */
async function blank(model) {
  const canvas = canvasOf(app);
  await app.create();
  const template = await app.source();
  await app.page.evaluate(() => {
    HTMLDialogElement.prototype.showModal = () => {
      throw new Error('A dialog opened.');
    };
  });
  await canvas.at('yes');
  await app.drag(await canvas.spot(0.02, 0.1), await canvas.spot(0.95, 0.9));
  await app.see('2 states', selection());
  await app.click('Delete the selection');
  await expect.poll(app.states).toEqual([]);
  if (model) await app.page.getByLabel('Model').selectOption(model);
  return { canvas, template };
}

async function undoAll() {
  const undo = app.button('Undo the last edit');
  while ((await undo.getAttribute('aria-disabled')) === null) await undo.click();
}

describe('drawing with the mouse', () => {
  it('makes majority without a dialog, edits its rules, and undoes all of it', async () => {
    const { canvas, template } = await blank();
    const view = await canvas.view();
    const places = { A: [0.2, 0.25], B: [0.2, 0.75], a: [0.75, 0.25], b: [0.75, 0.75] };
    for (const [name, fractions] of Object.entries(places)) {
      const point = await canvas.spot(...fractions);
      await canvas.addState(name, point);
      const [x, y] = await canvas.at(name);
      expect(Math.hypot(x - point[0], y - point[1])).toBeLessThan(2);
    }
    for (const state of ['A', 'a']) await canvas.menu(await canvas.at(state), 'Switch the output');
    await canvas.menuThenType(await canvas.at('A'), 'Add an input', 'x');
    await canvas.menuThenType(await canvas.at('B'), 'Add an input', 'y');
    await canvas.menuThenType(await canvas.spot(0.5, 0.95), 'Type the predicate', 'x >= y');

    await canvas.link('A', 'a');
    await app.see('A, ? -> a, ?');
    await canvas.link('B', 'b');
    await canvas.ruleCount(1);
    for (const [count, from, to, partner] of [
      [2, 'b', 'a', 'A'],
      [3, 'a', 'b', 'B'],
    ]) {
      await canvas.link(from, to);
      await app.drag(await canvas.handle('?'), await canvas.at(partner));
      await canvas.ruleCount(count);
    }
    await canvas.link('b', 'a');
    await app.page.mouse.click(...(await canvas.at('a')));
    await canvas.ruleCount(4);
    expect(await rulesOf()).toEqual(['A, B -> a, b', 'b, A -> a, A', 'a, B -> b, B', 'b, a -> a, a']);
    expect(await canvas.view()).toEqual(view);
    await app.verify(/^Correct: computes x >= y/);

    await app.page.mouse.click(...(await canvas.at('B', '.label')));
    await app.see('a, B -> b, B', selection());
    await app.drag(await canvas.handle('to'), await canvas.at('A'));
    await app.hasSource('a, B -> A, B');
    await app.page.mouse.dblclick(...(await canvas.at('B', '.label')));
    await canvas.name('convert: a, B -> b, nobody');
    await app.see(/nobody/, app.page.getByRole('alert'));
    await app.page.getByRole('textbox', { name: 'Rule' }).fill('convert: a, B -> b, B');
    await app.press('Enter');
    await app.hasSource('\nconvert: a, B -> b, B\n');

    const drawn = await app.source();
    await undoAll();
    expect(await app.source()).toBe(template);
    const redo = app.button('Redo');
    while ((await redo.getAttribute('aria-disabled')) === null) await redo.click();
    expect(await app.source()).toBe(drawn);
  });

  it('makes a DO protocol without a dialog, and undoes all of it', async () => {
    const { canvas, template } = await blank('DO');
    await canvas.addState('well', await canvas.spot(0.25, 0.35));
    await canvas.addState('sick', await canvas.spot(0.75, 0.35));
    await canvas.menuThenType(await canvas.spot(0.35, 0.8), 'Add a message here', 'calm');
    await canvas.menuThenType(await canvas.spot(0.65, 0.8), 'Add a message here', 'germ');
    await canvas.menu(await canvas.at('sick'), 'Switch the output');
    await canvas.menuThenType(await canvas.at('sick'), 'Add an input', 'x');
    await canvas.menuThenType(await canvas.at('well'), 'Add an input', 'y');
    await canvas.menuThenType(await canvas.spot(0.5, 0.1), 'Type the predicate', 'x >= 1');
    await canvas.link('sick', 'germ');
    await canvas.ruleCount(1);
    await canvas.link('well', 'calm');
    await canvas.ruleCount(2);
    await canvas.link('well', 'sick');
    await app.drag(await canvas.handle('receives'), await canvas.at('calm'));
    await canvas.ruleCount(3);
    await app.verify(/^Incorrect/);

    await app.page.mouse.click(...(await canvas.at('calm−', '.label')));
    await app.drag(await canvas.handle('message'), await canvas.at('germ'));
    await expect.poll(rulesOf).toEqual(['sick sends germ', 'well sends calm', 'well receives germ -> sick']);
    await app.verify(/^Correct: computes x >= 1/);
    await undoAll();
    expect(await app.source()).toBe(template);
  });

  it('keeps states movable after drags in Draw mode, and undoes moves and layouts in their turn', async () => {
    const canvas = canvasOf(app);
    const position = () => app.inGraph((cy) => ({ ...cy.nodes('.state')[0].position() }));
    await app.create('model IO\nstates no, yes\ninput x -> no\n');
    await canvas.ruleCount(0);
    await app.click('Draw');
    for (const [count, observed] of ['yes', 'no'].entries()) {
      await app.drag(await canvas.at('no'), await canvas.at('yes'));
      await app.page.mouse.click(...(await canvas.at(observed)));
      await canvas.ruleCount(count + 1);
    }
    await app.click('Draw');
    const [text, before, [x, y]] = [await app.source(), await position(), await canvas.at('no')];
    await app.drag([x, y], [x - 70, y + 40]);
    const moved = await position();
    expect(moved.x).toBeLessThan(before.x - 30);
    await app.click('Lay out the graph');
    await expect.poll(position).not.toEqual(moved);
    await app.click('Undo the last edit');
    await expect.poll(position).toEqual(moved);
    await app.click('Undo the last edit');
    await expect.poll(position).toEqual(before);
    expect(await app.source()).toBe(text);

    await app.click('Redo');
    await expect.poll(position).toEqual(moved);
    await app.saved();
    await app.restart();
    await canvasOf(app).at('no');
    expect(await position()).toEqual(moved);
  });

  it('takes a double-click on a label for that label, and copies, pastes and moves a selection', async () => {
    const canvas = canvasOf(app);
    await app.create(MAJORITY);
    await canvas.ruleCount(4);
    await app.page.mouse.dblclick(...(await canvas.at('x', '.caption')));
    await canvas.name('ayes');
    await app.hasSource('predicate ayes >= y');
    expect(await app.states()).toEqual(['A', 'B', 'a', 'b']);

    await app.page.mouse.click(...(await canvas.at('a')));
    await app.page.keyboard.down('Shift');
    await app.page.mouse.click(...(await canvas.at('b')));
    await app.page.keyboard.up('Shift');
    await app.see('2 states', selection());
    await app.page.mouse.move(...(await canvas.spot(0.5, 0.2)));
    await app.press('ControlOrMeta+c', 'ControlOrMeta+v');
    await app.hasSource("a', b' -> a', a'");
    await app.hasSource("true A, a, a'");
    const [first, second] = [await canvas.at("a'"), await canvas.at("b'")];
    await app.drag(first, [first[0] - 40, first[1]]);
    expect((await canvas.at("b'"))[0]).toBeCloseTo(second[0] - 40, -1);
    await app.press('ControlOrMeta+z', 'ControlOrMeta+z');
    await expect.poll(app.states).toEqual(['A', 'B', 'a', 'b']);
  });

  it('pastes rules over several lines, and refuses what it would have to drop', async () => {
    const canvas = canvasOf(app);
    const paste = async (text) => {
      await app.graph.focus();
      await app.graph.evaluate((element, pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', pasted);
        element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
      }, text);
    };
    await app.create(MAJORITY);
    await canvas.ruleCount(4);
    await paste('u, u -> a, a\n  for u in {A, B}\nb -> a @ 1/4\n');
    await canvas.ruleCount(7);
    const text = await app.source();
    await paste('states c\ncheck always count(c) == 0');
    await app.see('This holds more than states and rules.');
    await app.page.mouse.click(...(await canvas.at('@0.25', '.label')));
    await app.press('ControlOrMeta+c');
    await app.write(text.replace('1/4', '1/2'));
    await canvas.at('@0.5', '.label');
    await app.graph.press('ControlOrMeta+v');
    await app.see('has the rule b -> a already, with another probability');
    expect(await app.source()).toBe(text.replace('1/4', '1/2'));
  });

  it('keeps the probability of a rule whose end is dragged', async () => {
    const canvas = canvasOf(app);
    await app.create('states a, b, c\ninput x -> a\ntrio: a, a, a -> a, a, b\nb -> a @ 1/4\n');
    await canvas.ruleCount(2);
    await app.page.mouse.click(...(await canvas.at('@0.25', '.label')));
    await app.drag(await canvas.handle('to'), await canvas.at('c'));
    await app.hasSource('b -> c @ 1/4');
  });

  it('draws rules of one and of three agents, and keeps the graph still while a live verdict flips', async () => {
    const canvas = canvasOf(app);
    await app.create(MAJORITY);
    await canvas.ruleCount(4);
    await app.page.getByLabel('Live').check();
    await app.says(/^Correct/);
    await canvas.link('a', 'b');
    const before = await canvas.at('A');
    await app.press('1');
    await app.hasSource('\na -> b\n');
    await app.says(/^Incorrect/);
    await app.see('Counterexample');
    expect(await canvas.at('A')).toEqual(before.map((value) => expect.closeTo(value, 0)));
    await canvas.link('A', 'a');
    await app.click('3', app.page.getByRole('group', { name: 'Agents in the rule' }));
    await canvas.link('B', 'b');
    await app.page.mouse.click(...(await canvas.at('A')));
    await app.hasSource('A, B, A -> a, b, A');
  });
});

describe('the rule table', () => {
  const cell = (title) => app.page.getByRole('gridcell').and(app.page.locator(`[title^="${title}:"]`));

  it('edits the text in its cells, and marks the current step', async () => {
    await app.create(`${MAJORITY}# the end`);
    await app.click('Table');
    await expect.poll(() => cell('B, A').innerText()).toBe('(b, a)');
    await cell('B, A').click();
    await app.press('Delete');
    await app.see('follows from the cell A, B');
    await cell('a, b').dblclick();
    await app.page.keyboard.type('b, b | a, a');
    await app.press('Enter');
    await expect
      .poll(rulesOf)
      .toEqual(['A, B -> a, b', 'A, b -> A, a', 'B, a -> B, b', 'a, b -> a, a', 'a, b -> b, b']);
    await expect.poll(() => cell('a, b').innerText()).toBe('a, a | b, b');
    await app.press('Delete');
    await app.hasSource('B, a -> B, b\n# the end');
    await app.verify(/^Incorrect/);
    await expect.poll(() => cell('A, B').getAttribute('aria-current')).toBe('step');
    await app.click('To the start');
    await expect.poll(() => app.page.locator('[aria-current="step"]').count()).toBe(0);
  });

  it('opens for a dense protocol, and makes only the cells in sight', async () => {
    await app.create(`model IO
states q[i] for i in 0..199
input x -> q[0]
q[i] observes q[j] -> q[(i + j + 1) % 200] for i in 0..199, j in 0..9`);
    await expect.poll(() => cell('q[1] observes q[2]').innerText()).toBe('q[4]');
    expect(await app.page.getByRole('gridcell').count()).toBeLessThan(500);
    await app.press('Alt+2', 'End', 'PageDown', 'q');
    await app.page.keyboard.type('[7]');
    await app.press('Enter');
    await app.hasSource('q[10] observes q[199] -> q[7]');
  });
});
