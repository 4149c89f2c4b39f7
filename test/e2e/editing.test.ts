import { describe, expect, it } from 'vitest';
import { MAJORITY, useWindow } from './window.ts';

const app = useWindow();
const FAMILY = `# a comment that stays
model IO
param c = 3
states q[i] for i in 1..c
true q[c]
input x -> q[1]
predicate x >= c
q[i] observes q[i] -> q[i + 1] for i in 1..c - 1
q[i] observes q[c] -> q[c] for i in 1..c - 1
`;

describe('the source editor', () => {
  it('shows errors as they are typed, keeps the last picture, and saves the broken draft', async () => {
    await app.create(MAJORITY);
    await expect.poll(app.states).toEqual(['A', 'B', 'a', 'b']);
    await app.page.keyboard.type('A, Bb -> a');
    await app.see('Error 11:10', app.page.getByRole('list', { name: 'Problems' }));
    await app.see('The last valid version');
    expect(await app.states()).toEqual(['A', 'B', 'a', 'b']);
    expect(await app.button('State').getAttribute('title')).toMatch(/source has errors/);
    await app.saved();
    await app.restart();
    expect(await app.source()).toBe(`${MAJORITY}A, Bb -> a`);
  });

  it('completes names, renames at the cursor, and follows a parameter control', async () => {
    await app.create(FAMILY.replaceAll('q[', 'level['));
    await expect.poll(app.states).toHaveLength(3);
    await app.page.keyboard.type('lev');
    await app.see('level[1]', app.page.getByRole('listbox'));
    await app.press('Escape', 'Backspace', 'Backspace', 'Backspace', 'ArrowUp', 'ArrowRight', 'F2');
    await app.dialog.getByLabel('New name').fill('q');
    await app.press('Enter');
    await expect.poll(app.source).toBe(FAMILY);
    await app.page.getByLabel('Parameter c').fill('5');
    await app.hasSource('param c = 5');
    await expect.poll(app.states).toHaveLength(5);
  });

  it('takes an accent that is composed across a pause', async () => {
    await app.create('model PP\nstates a, caf');
    const keyboard = await app.page.context().newCDPSession(app.page);
    await keyboard.send('Input.imeSetComposition', { text: '´', selectionStart: 1, selectionEnd: 1 });
    await app.page.getByRole('list', { name: 'Problems' }).waitFor();
    await app.saved();
    await keyboard.send('Input.insertText', { text: 'é' });
    await app.page.keyboard.insertText('\ninput x -> café');
    await expect.poll(app.states).toEqual(['a', 'café']);
  });

  it('says what keeps a protocol out of the simpler model', async () => {
    await app.create(MAJORITY);
    await app.page
      .getByRole('button', { name: /population protocol|two-way/i })
      .last()
      .click();
    await app.see(/It is not IT, because/);
    await app.see(/TOWER-hard/);
  });
});

describe('the graph editor', () => {
  it('makes a whole protocol with the mouse alone', async () => {
    await app.create();
    await app.page.getByLabel('Model').selectOption('IO');
    await app.hasSource('model IO');
    await app.page.getByRole('button', { name: 'Fits DO' }).or(app.button('Immediate observation')).waitFor();
    const box = await app.graph.boundingBox();
    await app.page.mouse.dblclick(box.x + 60, box.y + box.height - 40);
    await expect.poll(app.states).toEqual(['no', 'yes', 'q1']);
    await app.click('Output 0');
    await app.hasSource('true yes, q1');
    await app.click('Add input');
    await app.click('Add', app.dialog);
    await app.hasSource('input z -> q1');
    await app.click('Draw');
    for (const state of ['yes', 'q1']) {
      await app.drag(await app.placeOf('no'), await app.placeOf(state));
      await app.dialog.getByLabel('Observes').selectOption(state);
      await app.click('Add', app.dialog);
      await app.hasSource(`no observes ${state} -> ${state}`);
      await expect.poll(() => app.inGraph((cy) => cy.edges().map((edge) => edge.data('label')))).toContain(state);
    }
    await app.click('Infer predicate');
    await app.click('Adopt');
    await app.hasSource('predicate x >= 1 || z >= 1');
    await app.verify(/^Correct/);
  });

  it('makes a delayed protocol with the keyboard alone', async () => {
    await app.press('ControlOrMeta+Alt+n');
    await app.hasSource('Write rules here');
    await app.page.getByLabel('Model').press('End');
    await app.hasSource('model DO');
    const addByKey = async (key, ...keys) => {
      await app.press('Alt+2', key);
      await app.dialog.waitFor();
      await app.press(...keys);
      await app.button('Add', app.dialog).press('Enter');
      await app.dialog.waitFor({ state: 'hidden' });
    };
    await addByKey('m');
    await app.hasSource('messages m1');
    await addByKey('m');
    await addByKey('r', 'y', 'Tab', 's', 'Tab', 'Home');
    await app.hasSource('yes sends m1');
    await addByKey('r', 'n', 'Tab', 's', 'Tab', 'End');
    await addByKey('r', 'n', 'Tab', 'r', 'Tab', 'Home', 'Tab', 'y');
    await app.hasSource('no receives m1 -> yes');
    await app.press('ControlOrMeta+k');
    await app.page.keyboard.type('infer');
    await app.press('Enter');
    await app.see('The protocol computes x >= 1');
    await app.press('ControlOrMeta+Enter');
    await app.says(/^Correct/);
  });

  it('links the selection both ways, and shares one undo history with the text', async () => {
    await app.create(MAJORITY);
    await app.editor.getByText('A, b -> A, a', { exact: true }).click();
    await app.see('A, b -> A, a', app.page.getByRole('group', { name: 'Selection' }));
    await app.page.mouse.click(...(await app.placeOf('b')));
    await expect.poll(() => app.editor.locator('.cm-linked').allInnerTexts()).toContain('b');
    await app.press('Enter');
    await app.dialog.getByLabel('New name').fill('weak "no"');
    await app.press('Enter');
    await expect.poll(app.states).toEqual(['A', 'B', 'a', 'weak "no"']);
    await app.verify(/^Correct/);
    await app.press('Alt+2', 'Delete');
    await expect.poll(app.states).toEqual(['A', 'B', 'a']);
    await app.press('ControlOrMeta+z', 'Alt+1', 'ControlOrMeta+z');
    await expect.poll(app.source).toBe(MAJORITY);
  });

  it('offers to expand a for clause, and loses nothing on Cancel', async () => {
    await app.create(FAMILY);
    await app.page.mouse.click(...(await app.placeOf('q[2]')));
    await app.press('Delete');
    await app.click('Cancel', app.dialog);
    expect(await app.source()).toBe(FAMILY);
    await app.click('Delete the selection');
    await app.click('Expand and go on');
    await expect.poll(app.states).toEqual(['q[1]', 'q[3]']);
    await app.hasSource('# a comment that stays');
    await app.click('Undo the last edit');
    await expect.poll(app.source).toBe(FAMILY);
  });

  it('keeps a moved state where it was put', async () => {
    const positionOfA = () => app.inGraph((cy) => cy.nodes('.state')[0].position());
    await app.create(MAJORITY);
    const [x, y] = await app.placeOf('A');
    const before = await positionOfA();
    await Promise.all([app.page.waitForResponse(/savePositions/), app.drag([x, y], [x + 40, y + 25])]);
    const after = await positionOfA();
    expect(after.x).toBeGreaterThan(before.x + 20);
    await app.restart();
    await app.placeOf('A');
    expect(await positionOfA()).toEqual({ x: Math.round(after.x), y: Math.round(after.y) });
  });

  it('merges parallel edges and focuses on a selection at 100 states and 1,000 rules', async () => {
    await app.create(`model IO
states q[i] for i in 0..99
input x -> q[0]
q[i] observes q[j] -> q[(i + 1) % 100] for i in 0..99, j in 0..9`);
    await expect.poll(app.states).toHaveLength(100);
    expect(await app.inGraph((cy) => cy.edges().length)).toBe(100);
    await app.press('Alt+2', 'ArrowRight');
    await expect.poll(() => app.inGraph((cy) => cy.edges().not('.aside').length)).toBe(2);
  });
});
