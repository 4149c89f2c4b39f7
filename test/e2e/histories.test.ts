import { describe, expect, it } from 'vitest';
import { findingsInBothThemes } from './findings.ts';
import { useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();
const chart = (name) => app.page.getByRole('region', { name, exact: true });
const plot = (name) => chart(name).getByRole('img', { name: /^Trajectories/ });
const captions = () => app.panel.locator('.caption').allInnerTexts();
const sizes = async () =>
  (await app.page.getByRole('group', { name: 'Sizes' }).innerText()).replaceAll(',', '').match(/\d+/g).map(Number);
const cursor = () => app.page.getByRole('status', { name: 'Cursor' }).innerText();
const ticks = (name) => chart(name).locator('.ticks span').allInnerTexts();
const reasons = () =>
  app.page.getByRole('list', { name: 'Agents that are left' }).getByRole('listitem').allInnerTexts();
const historyOf = (...rows) => JSON.stringify({ trajectories: rows.map((row) => ({ states: row.split(' ') })) });
const onGraph = () =>
  app.page.getByRole('img', { name: 'The agents at the cursor' }).evaluate((element) =>
    element._cyreg.cy
      .nodes('.count')
      .map((node) => node.data('label'))
      .sort(),
  );

async function openExample(name) {
  await app.example(name);
  await app.tab('Histories');
  await app.see("The paper's history", chart('Original'));
}

async function command(title) {
  await app.press('ControlOrMeta+k');
  await app.page.keyboard.insertText(title);
  await app.press('Enter');
}

async function exportAs(name) {
  await app.click('Export the history');
  await app.page.getByRole('menuitem', { name }).click();
}

async function drop(name, text) {
  const dataTransfer = await app.page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await app.page.getByRole('tab', { name: 'Design' }).dispatchEvent('drop', { dataTransfer });
}

describe('the Histories workspace', () => {
  it("prunes the paper's example to the two agents that are typed, and says why each is there", async () => {
    await openExample('Pruning example, IO');
    await app.see('must be there at the end');
    await app.click('Prune');
    await expect.poll(sizes).toEqual([5, 4, 2]);
    const field = app.page.getByLabel('Keep in q3 at the end');
    await field.fill('9');
    expect([await field.inputValue(), await sizes()]).toEqual(['5', [5, 5, 5]]);
    await field.fill('2');
    await expect.poll(sizes).toEqual([5, 5, 2]);
    expect(await reasons()).toEqual([
      expect.stringMatching(/^#1[^]*Kept by choice for L\.$/),
      expect.stringMatching(/^#5[^]*Observed in q3 by #1 at step 4\.$/),
    ]);

    // A line's label lies on it.
    const tipOn = async (name) => {
      await app.page.mouse.move(0, 0);
      const { x, y, width, height } = await chart('Original')
        .locator('.label', { hasText: name })
        .locator('rect')
        .boundingBox();
      await app.page.mouse.move(x + width / 2, y + height / 2);
      return app.page.getByRole('tooltip').innerText();
    };
    expect(await tipOn('#2')).toMatch(/^#2.*dropped/);
    expect(await tipOn('#5')).toMatch(/^#5.*kept/);
    expect(await chart('Result').locator('.label:not(.faded)').allTextContents()).toEqual(['#5']);

    await app.page.getByRole('slider', { name: 'Time' }).fill('3');
    expect(await cursor()).toContain('t1: q1 observes q1 -> q2 (×2)');
    await expect.poll(onGraph).toEqual(['1', '2', '2']);
    await app.click('Result');
    await expect.poll(onGraph).toEqual(['1', '1']);
    await app.click('Zoom in');
    expect([await ticks('Original'), await ticks('Result')]).toEqual([
      ['2', '3', '4', '5'],
      ['2', '3', '4', '5'],
    ]);
    expect(await findingsInBothThemes(app.page)).toEqual([]);

    const exported = await app.downloaded(() => exportAs('Result as JSON'));
    expect(JSON.parse(exported).trajectories).toHaveLength(2);
    expect(await app.downloaded(() => exportAs('History as TikZ'))).toContain('\\begin{tikzpicture}');
    await app.button('Shorten').click({ force: true });
    await app.see(/does not apply to IO/, app.page.getByRole('region', { name: 'Notices' }));

    await app.write(`${await app.source()}# a comment\n`);
    await app.saved();
    await app.tab('Histories');
    await app.page.getByLabel('Keep in q1 at the start').fill('1');
    await app.page.getByRole('button', { name: /by the theorem/ }).click();
    expect((await reasons()).map((text) => !text.includes('Could go'))).toEqual([true, false, false, false, true]);
    expect(await chart('Original').innerText()).not.toContain('for another text');

    await app.page.getByLabel('Keep in q1 at the start').fill('');
    await field.fill('');
    await app.tab('Design');
    await command('Walk through');
    const walk = app.page.getByRole('group', { name: 'Walk-through' });
    for (const text of [
      'are replaced together',
      'f(q1) = 1 and l(q1) = 4',
      'f(q3) = 2 and l(q3) = 7',
      'f(q2) = 3 and l(q2) = 6',
      'That leaves 4 agents',
      'none can go',
    ]) {
      await app.click('Next part');
      await app.see(text, walk);
    }
    expect((await captions())[1]).toMatch(/^2 agents/);
  });

  it('plays a DO history, shortens and saves it, and hands it to the stepper with its sends', async () => {
    await openExample('Pruning example, DO');
    await app.see('×3', chart('Original'));
    await command('Play');
    await app.button('Pause').waitFor();
    await expect.poll(cursor).toMatch(/^Time 4 of 4/);
    await app.button('Play').waitFor();
    await expect.poll(onGraph).toEqual(['5']);
    await app.click('Play');
    await app.click('Pause');
    expect(await cursor()).not.toMatch(/^Time 4/);

    await app.page.getByRole('button', { name: /^#1/ }).click();
    await app.click('Add a copy');
    await expect.poll(captions).toEqual([expect.stringMatching(/^5 agents/), expect.stringMatching(/^6 agents/)]);
    await command('Shorten');
    await expect.poll(sizes).toEqual([3, 2]);
    await app.click('Walk through');
    await app.click('Next part');
    await app.see('ends when ab is first seen');
    expect(await findingsInBothThemes(app.page)).toEqual([]);
    const shortened = await app.downloaded(() => exportAs('Result as JSON'));
    expect(await app.downloaded(() => exportAs('History as JSON'))).not.toBe(shortened);
    await app.click('Save history');
    await app.press('Enter');
    await app.panel.getByRole('option', { name: 'Saved histories (2)' }).waitFor({ state: 'attached' });
    await app.click('Go on with this');
    await app.click('Open as a run');
    await app.see(/sends/, app.page.getByRole('list', { name: 'Steps' }));
    await app.restart();
    await app.tab('Histories');
    await app.see("Shortened, from: The paper's history", chart('Original'));
    expect(await app.downloaded(() => exportAs('History as JSON'))).toBe(shortened);
  });

  it('keeps every row and the axis in reach in a small window, and folds the rows that nobody visits', async () => {
    await app.page.setViewportSize({ width: 1024, height: 640 });
    await app.page.getByLabel('Parameter c').fill('10');
    await app.tab('Histories');
    await app.see('Random run', chart('Original'));
    const rows = chart('Original').locator('.state');
    await app.page.getByRole('button', { name: /empty rows folded/ }).click();
    await expect.poll(() => rows.count()).toBe(11);
    const [last, slider] = [
      await rows.last().boundingBox(),
      await app.page.getByRole('slider', { name: 'Time' }).boundingBox(),
    ];
    expect(last.y + last.height).toBeLessThanOrEqual(slider.y);

    await app.panel.getByLabel('sick').fill('600');
    await app.panel.getByLabel('Steps', { exact: true }).fill('3000');
    await app.click('Random run');
    await app.page.getByLabel('Keep in q[10] at the end').fill('1');
    await app.click('Prune');
    const [original, byTheorem, minimal] = await sizes();
    expect([original, minimal >= 10 && minimal <= byTheorem && byTheorem < 244]).toEqual([604, true]);
    await app.see('Spliced');
    const axis = await chart('Original').locator('.axis').boundingBox();
    const top = (await rows.first().boundingBox()).y;
    await plot('Original').hover();
    await app.page.mouse.wheel(0, 400);
    await expect.poll(async () => (await rows.first().boundingBox()).y).toBeLessThan(top);
    expect(await chart('Original').locator('.axis').boundingBox()).toEqual(axis);
    await app.page.getByRole('slider', { name: 'Time' }).fill('500');
    const counts = await chart('Original').locator('.count').allTextContents();
    expect(counts.reduce((total, count) => total + Number(count.replace(',', '')), 0)).toBe(604);
  });

  it('opens a dropped file, shows where a history fails, and follows the counterexample of the text', async () => {
    await drop('pair.json', historyOf('q[1] q[1]', 'q[1] q[2]'));
    await app.see('pair.json', chart('Original'));
    expect([await captions(), (await app.projects()).length]).toEqual([['2 agents, 1 step'], 1]);
    await app.upload(() => app.click('File…'), 'alone.json', historyOf('q[0] q[0]', 'q[1] q[2]'));
    await app.see(
      'in step 1, trajectory 2 goes from q[1] to q[2], but no trajectory stays in q[1]',
      app.page.getByRole('alert'),
    );
    expect(await app.button('Prune').getAttribute('aria-disabled')).toBe('true');
    await drop('bad.json', '{"trajectories": [["A", "a"], ["B"]]}');
    await app.see(/bad.json was not opened.*"trajectories\[0\]" must be an object/);
    await app.write(WITHOUT_TIE_BREAKER);
    await app.tab('Histories');
    await app.see('for another text');

    await app.create(WITHOUT_TIE_BREAKER);
    await app.tab('Histories');
    await app.see('Random run', chart('Original'));
    await app.verify(/^Incorrect/);
    await app.tab('Histories');
    await app.see('Counterexample, x = 1, y = 1', chart('Original'));
    expect(await app.button('Prune').getAttribute('title')).toMatch(/This one is PP/);

    await app.create('states a, b\ninput x -> a\na, a, a -> b, b, b\n');
    await app.tab('Histories');
    await app.see('a, a, a -> b, b, b has 3 agents', app.panel);
  });
});
