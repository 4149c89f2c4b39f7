import { describe, expect, it } from 'vitest';
import { BROWSER, HOST } from './hosts.ts';
import { MAJORITY, useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();
const counts = () => app.inGraph((cy) => cy.nodes('.count').map((node) => node.data('label')));

describe('verification', () => {
  it('checks live, and never shows an old success for new text', async () => {
    await app.page.getByLabel('Live').uncheck();
    await app.create(MAJORITY);
    await app.verify(/^Correct/);
    await app.write(WITHOUT_TIE_BREAKER);
    expect(await app.verdict.innerText()).not.toMatch(/^Correct/);
    await app.page.getByLabel('Live').check();
    await app.says(/^Incorrect/);
    await app.page.getByLabel('Scope').selectOption('input');
    await app.see(/Incorrect: with x = 2, y = 2/, app.page.getByRole('status', { name: 'Last answer' }));
  });

  it('steps through a counterexample and branches from it', async () => {
    await app.create(WITHOUT_TIE_BREAKER);
    await app.page.getByLabel('Scope').selectOption('input');
    await app.verify(/^Incorrect: with x = 2, y = 2/);
    await app.click('To the start');
    await expect.poll(counts).toEqual(['2', '2']);
    await app.click('A, B -> a, b', app.page.getByRole('list', { name: 'Enabled rules' }));
    await expect.poll(counts).toEqual(['1', '1', '1', '1']);
    await app.click('B, a -> B, b', app.page.getByRole('list', { name: 'Enabled rules' }));
    await app.see('Step 2 of 2');
    await app.see(/^\{A, B, 2.b\}$/);
    await app.see('Your own branch, from step 0');
    expect(await app.panel.innerText()).not.toMatch(/Counterexample|cannot recover/);
    await app.click('Drop the branch');
    await app.see('Counterexample, x = 2, y = 2');
    await app.see(/confirmed that it cannot recover/);
    await app.see(/^\{2.a, 2.b\}$/);
  });

  it('does not offer a rule for two agents of a state that holds one', async () => {
    await app.create('model PP\nstates L, F\ninput x -> L\nL, L -> L, F');
    await expect.poll(app.states).toEqual(['L', 'F']);
    await app.tab('Run');
    await app.panel.getByLabel('x').fill('2');
    await app.click('Start stepping');
    await app.click('L, L -> L, F');
    await app.see('No rule changes anything here');
  });

  it('opens a run of 735 steps', async () => {
    await app.create(`model IO
states q[i] for i in 0..735
states clock
true q[735]
input x -> q[0]
input y -> clock
predicate x < 0
q[i] observes clock -> q[i + 1] for i in 0..734`);
    await app.page.getByLabel('Scope').selectOption('up-to');
    await app.verify(/^Incorrect/);
    await app.click('To the end');
    await app.see('Step 735 of 735');
    await app.click('Step back');
    await app.see(/^\{.*q\[734\].*\}$/);
  });

  it('shows the message pool, and why a DO run never recovers', async () => {
    await app.create(`model DO
states a, b
messages m, n
true a
input x -> a
predicate x >= 1
a sends m
b sends n
a receives m -> b`);
    await app.verify(/^Incorrect/);
    await app.click('To the start');
    await app.click('Step forward');
    await app.see(/^\{(2.)?m\}$/);
    await app.click('Why it never recovers');
    await app.see(/return/, app.panel);
  });

  it('draws the map of inputs', async () => {
    await app.create(WITHOUT_TIE_BREAKER);
    await app.tab('Input map');
    await app.panel.getByLabel('To').fill('4');
    await app.see('4 inputs are wrong');
    expect(await app.downloaded(() => app.click('CSV', app.panel))).toMatch(/^3,3,1,/m);
    await app.verify(/^Incorrect: with x = 1, y = 1/);
    await app.tab('Input map');
    await app.panel.getByRole('button', { name: /^x = 3, y = 1/ }).click();
    await app.see(/Correct: with x = 3, y = 1/, app.page.getByRole('status', { name: 'Last answer' }));
    await app.says(/^Incorrect: with x = 1, y = 1/);
    await app.panel.getByRole('button', { name: /^x = 3, y = 3/ }).click();
    await app.see('Counterexample, x = 3, y = 3');
  });
});

describe('a claim', () => {
  it('comes back with the text that it was made for, and leaves the graph with it', async () => {
    await app.create(WITHOUT_TIE_BREAKER);
    await app.verify(/^Incorrect/);
    await expect.poll(counts).toEqual(['1', '1']);
    await app.write(MAJORITY);
    await app.see('of another text');
    expect(await counts()).toEqual([]);
    await app.verify(/^Correct/);
    await app.write(WITHOUT_TIE_BREAKER);
    await app.says(/^Incorrect/);
    await app.press('ControlOrMeta+z');
    await app.says(/^Correct/);
  });

  it('about another parameter stands beside the graph for that parameter', async () => {
    await app.example('Flock of birds');
    await app.write((await app.source()).replace('sick >= c', 'sick > c'));
    await app.saved();
    const [{ id: projectId }] = await app.server.call('listProjects', 'sick > c');
    const sweep = { parameter: 'c', from: 7, to: 7 };
    await app.server.call('verify', {
      projectId,
      source: await app.source(),
      question: { scope: 'all-inputs' },
      sweep,
    });
    await app.tab('Results');
    await app.panel
      .getByRole('row')
      .filter({ hasText: /c = 7[^]*incorrect|incorrect[^]*c = 7/i })
      .getByRole('button', { name: /^Show/ })
      .click();
    const visited = app.page.getByRole('img', { name: /^Graph of revision \d with c = 7/ });
    await expect.poll(() => visited.evaluate((element) => element._cyreg.cy.nodes('.state').length)).toBe(8);
    expect(await app.graph.isVisible()).toBe(false);
    await app.see(/^Counterexample, sick = 7/);
    await app.click('Make it the text');
    await app.hasSource('param c = 7');
    await expect.poll(app.states).toHaveLength(8);
  });

  it('is not made of a syntax error or a lost connection', async () => {
    await app.create('model PP\nstates a,, b');
    await app.verify(/^Not verified: the text has an error in line 2/);
    // Only a browser has a connection to lose.
    if (HOST !== BROWSER) return;
    await app.write(MAJORITY);
    await app.saved();
    await app.page.route(/api\/verify/, (route) => route.abort());
    await app.verify(/^Not verified. The connection to Dunlin is lost/);
  });

  it('about a folded graph names the states whose outputs differ', async () => {
    await app.create(`states q[vote in {yes, no}, hour in 0..1]
true q[yes, 0], q[yes, 1], q[no, 1]
input x -> q[yes, 0]
q[yes, 0], q[no, 1] -> q[yes, 1], q[yes, 1]`);
    await app.page.getByLabel('States shown').selectOption('vote of q');
    const folded = app.page.getByRole('img', { name: 'Graph folded onto vote of q' });
    const states = (element) => element._cyreg.cy.nodes('.state').map((node) => node.data('label'));
    await expect.poll(() => folded.evaluate(states)).toEqual(['q[yes,*]', 'q[no,*]']);
    await app.see('q[no,*]: both outputs occur.');
  });

  it('is given for each check, with its own run, and with what weakens it', async () => {
    await app.create(`model PP
states L, F
input x -> L
L, L -> L, F
check one: eventually always count(L) == 1
check few: always count(F) <= 1`);
    await app.verify(/^Incorrect: the check few fails/);
    expect(await app.page.getByRole('list', { name: 'Checks' }).getByRole('listitem').allInnerTexts()).toEqual([
      expect.stringMatching(/^one\s+Correct/),
      expect.stringMatching(/^few\s+Incorrect: with x = 3/),
    ]);
    await app.see('Counterexample to the check few, x = 3');
    const conditions = () =>
      app.page.getByRole('list', { name: 'Conditions here' }).getByRole('listitem').allInnerTexts();
    expect(await conditions()).toEqual(['one is true here', 'few is false here']);
    await app.click('To the start');
    expect(await conditions()).toEqual(['one is false here', 'few is true here']);
    await app.write('model PP\nstates a\ninput x -> a');
    await app.verify(/^Correct/);
    await app.see(/gives 1|output 1/, app.page.getByRole('list', { name: 'Warnings' }));
  });
});
