import { describe, expect, it } from 'vitest';
import { canvasOf } from './canvas.ts';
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
    await app.press('Escape', 'Backspace', 'Backspace', 'Backspace');
    await app.editor.getByText('true level[c]').click({ position: { x: 60, y: 8 } });
    await app.press('F2');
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
    await app.click('Two-way');
    await app.see(/It is not IT, because/);
    await app.see(/TOWER-hard/);
  });
});

describe('the graph editor', () => {
  it('makes a delayed protocol with the keyboard alone', async () => {
    const canvas = canvasOf(app);
    await app.press('ControlOrMeta+Alt+n');
    await app.hasSource('Write rules here');
    await app.page.getByLabel('Model').press('End');
    await app.hasSource('model DO');
    await app.button('Message').waitFor();
    await app.press('Alt+2');
    for (const [key, text] of [
      ['m', 'germ'],
      ['s', 'carrier'],
      ['i', 'z'],
      ['r', 'yes sends germ'],
      ['r', 'no receives germ -> yes'],
      ['r', 'carrier receives germ -> no'],
      ['p', 'x >= 1'],
    ]) {
      await app.press(key);
      await canvas.name(text);
      await app.hasSource(text);
    }
    await canvas.ruleCount(3);
    await app.press('Escape', 'ArrowLeft', 'Enter');
    await canvas.name('carrier receives germ -> yes');
    await app.hasSource('input z -> carrier');
    await app.hasSource('carrier receives germ -> yes');
    await app.press('ControlOrMeta+Enter');
    await app.says(/^Correct: computes x >= 1/);
    await app.press('Escape', 'ArrowRight', 'ControlOrMeta+ArrowRight', 'Shift+F10');
    await app.page.getByRole('menu').waitFor();
    await app.press('ArrowDown', 'Enter');
    await app.hasSource('true yes, no');
  });

  it('links the selection both ways, and shares one undo history with the text', async () => {
    await app.create(MAJORITY);
    await app.editor.getByText('A, b -> A, a', { exact: true }).click();
    await app.see('A, b -> A, a', app.page.getByRole('group', { name: 'Selection' }));
    await app.page.mouse.click(...(await app.placeOf('b')));
    await expect.poll(() => app.editor.locator('.cm-linked').allInnerTexts()).toContain('b');
    await app.press('Enter');
    await app.page.getByLabel('Name of the state').fill('weak "no"');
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
