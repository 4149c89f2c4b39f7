import { describe, expect, it } from 'vitest';
import { useWindow } from './window.ts';

const app = useWindow();
const CLOCKS = `param r = 2
def next(h) = (h + 1) % r
states q[vote in {yes, no}, hour in 0..r-1]
states L, F, check
true u for u in q if u.vote == yes
input x -> q[yes, 0]
input z -> L
check one: eventually always count(L) <= 1

tick: u, v -> u{hour = h, vote = no}, v @ 0.25
  for u in q, v in q, h = next(u.hour)
  if v.hour == u.hour && log2(r) > 0
L + L -> L + F @ 1/3
F, check <-> F, F
3 F -> F, F, check
check -> F
`;

/** Puts the cursor where the text has `|`. */
async function cursorAt(marked) {
  const at = (await app.source()).indexOf(marked.replace('|', '')) + marked.indexOf('|');
  await app.editor.evaluate((element, anchor) => {
    element.cmTile.root.view.dispatch({ selection: { anchor } });
    element.focus();
  }, at);
}

/** The words and numbers of the source that have the theme's colour of that name. */
function coloured(name) {
  return app.editor.evaluate((element, variable) => {
    const probe = document.body.appendChild(document.createElement('i'));
    probe.style.color = `var(${variable})`;
    const { color } = getComputedStyle(probe);
    probe.remove();
    return [...element.querySelectorAll('.cm-line')].map((line) =>
      [...line.querySelectorAll('span')]
        .filter((span) => span.children.length === 0 && getComputedStyle(span).color === color)
        .map((span) => span.textContent)
        .join(' '),
    );
  }, name);
}

describe('the editor, with fields, functions and checks', () => {
  it('colours keywords where they are keywords, and fields, functions and numbers', async () => {
    await app.create(CLOCKS);
    await app.see('7 states');
    expect((await coloured('--keyword')).join('|')).toBe(
      'param|def|states in in|states|true for in if|input|input|check eventually always|||for in in|if|||||',
    );
    expect((await coloured('--accent')).filter(Boolean)).toEqual([
      'next',
      'vote hour',
      'vote',
      'count',
      'hour vote',
      'next hour',
      'hour hour log2',
    ]);
    expect((await coloured('--number')).slice(9, 15)).toEqual(['0 25', '', '0', '1 3', '', '3']);
  });

  it('formats the text as one step to undo, and goes to a definition', async () => {
    const untidy = 'states a,start\ninput x->a\ncrashes any\ncheck always eventually silent\nstart,a->a,a\n';
    await app.create(untidy);
    await app.see('2 states');
    expect((await coloured('--keyword')).slice(2, 5)).toEqual(['crashes any', 'check always eventually silent', '']);
    await cursorAt('sta|rt,a');
    await app.page.keyboard.press('F12');
    await expect
      .poll(() => app.editor.evaluate((element) => element.cmTile.root.view.state.selection.main.from))
      .toBe(9);
    await app.page.keyboard.press('ControlOrMeta+Shift+F');
    await expect.poll(app.source).toContain('start, a -> a, a');
    await app.page.keyboard.press('ControlOrMeta+Z');
    await expect.poll(app.source).toBe(untidy);
  });

  it('completes statements, families, fields, values, functions and counts', async () => {
    await app.create(CLOCKS);
    await app.see('7 states');
    const complete = async (typed, chosen) => {
      await app.page.keyboard.type(typed);
      await app.page.getByRole('listbox').getByText(chosen, { exact: true }).first().click();
    };
    await complete('w -> w{ho', 'hour');
    await complete(' = ne', 'next');
    await complete('(0)}\n  for w in st', 'states');
    await complete(' if w in q && w.', 'vote');
    await complete(' == ye', 'yes');
    await complete('\nhin', 'hint');
    await complete(' cou', 'count');
    await complete('(che', 'check');
    await complete(') <= z\nchec', 'check');
    await complete(' ev', 'eventually always');
    await app.page.keyboard.insertText(' count(F) >= 0');
    expect((await app.source()).slice(CLOCKS.length).replace(/\n +(?!for| )/g, '\n')).toBe(
      `w -> w{hour = next(0)}
  for w in states if w in q && w.vote == yes
hint count(check) <= z
check eventually always count(F) >= 0`,
    );
    await app.see('7 states, 15 rules');
  });

  it('renames a function, a field, a value, a variable, a family and a state that is named like a keyword', async () => {
    await app.create(CLOCKS);
    let expected = CLOCKS;
    for (const [marked, places, to] of [
      ['h = ne|xt', /\bnext\b/g, 'later'],
      ['v.ho|ur', /\bhour\b/g, 'time'],
      ['== y|es', /\byes\b/g, 'aye'],
      ['u, |v ->', /\bv\b/g, 'other'],
      ['for u in |q if', /\bq\b/g, 'clock'],
      ['ch|eck -> F', /check(?! one)/g, 'idle'],
    ]) {
      await app.see('7 states');
      await cursorAt(marked);
      await app.press('F2');
      await app.dialog.getByLabel('New name').fill(to);
      await app.press('Enter');
      expected = expected.replace(places, to);
      await expect.poll(app.source).toBe(expected);
    }
    await expect.poll(app.states).toContain('clock[aye,1]');
  });
});

describe('the rule table, on such a text', () => {
  const cell = (title) => app.page.getByRole('gridcell').and(app.page.locator(`[title^="${title}:"]`));
  async function retype(text) {
    await app.press('ControlOrMeta+a');
    await app.page.keyboard.insertText(text);
    await app.press('Enter');
  }

  it('edits probabilities, one way of <->, rules of one and three agents, and a round of a clause', async () => {
    await app.create(CLOCKS.replace('{yes, no}', '{yes}').replace(', vote = no', ''));
    await app.see('5 states');
    await app.click('Fold the sidebar');
    await app.click('Table');
    await cell('L, L').dblclick();
    await retype('L, F @ 1/3 | F, L @ 0.5');
    await app.hasSource('L + L -> L + F @ 1/3\n');
    await app.hasSource('L, L -> F, L @ 0.5\n');
    await expect.poll(() => cell('L, L').innerText()).toBe('L, F @ 1/3 | F, L @ 0.5');

    await cell('F, F').dblclick();
    await retype('L, F');
    await app.hasSource('F, check -> F, F\nF, F -> L, F\n');
    await expect.poll(() => cell('F, F').innerText()).toBe('L, F');

    await cell('check alone').dblclick();
    await retype('L @ 0.1');
    await app.hasSource('check -> L @ 0.1\n');
    await expect.poll(() => cell('check alone').innerText()).toBe('L @ 0.1');

    await app.click('F, F, F -> F, F, check');
    await retype('4 F -> 4 L');
    await app.hasSource('4 F -> 4 L\n');
    await app.see('F, F, F, F -> L, L, L, L');

    await cell('q[yes,0], q[yes,0]').dblclick();
    await retype('L, L @ 0.25');
    await app.click('Expand and go on');
    await app.hasSource(
      'tick: q[yes,0], q[yes,0] -> L, L @ 0.25\ntick: q[yes,1], q[yes,1] -> q[yes,0], q[yes,1] @ 0.25\n',
    );
  });
});
