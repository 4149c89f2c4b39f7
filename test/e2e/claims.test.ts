import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { example } from '../support/processes.ts';
import { MAJORITY, useWindow } from './window.ts';

const app = useWindow();
const ELECTION = `states L, F
input x -> L
L, L -> L, F
assume x != 3
check one: eventually always count(L) == 1
check few: always count(F) <= 4
`;

it('judges inputs by the checks where no output is asked, and keeps what was typed', async () => {
  await app.create(ELECTION);
  await app.tab('Input map');
  await app.see('3 inputs are wrong');
  await app.button('x = 5 meets one and few').waitFor();
  await app.button('x = 6 fails few; meets one').waitFor();
  await app.see('Assuming x != 3.', app.panel);
  await app.write(`${ELECTION}oops`);
  await app.see('This is about an earlier text', app.panel);
  await app.write(ELECTION);

  await app.tab('Configurations');
  await app.see('This input meets one and few.');
  expect(await app.panel.innerText()).not.toMatch(/giv|consensus/);
  await app.panel.getByLabel('x', { exact: true }).fill('7');
  await app.see('This input breaks few.');
  await app.verify(/^Incorrect/);
  await app.tab('Configurations');
  await app.button('The failing input').waitFor();
  await app.saved();
  await app.restart();
  await app.tab('Configurations');
  await expect.poll(() => app.panel.getByLabel('x', { exact: true }).inputValue()).toBe('7');
});

it('writes the setting into the text, and opens a run from the table of robustness', async () => {
  await app.create(MAJORITY);
  await app.page.getByLabel('Scope').selectOption('up-to');
  await app.page.getByLabel('Most agents').fill('4');
  await app.click('Setting');
  await app.page.getByLabel('Fairness', { exact: true }).selectOption('weak');
  await app.hasSource('predicate x >= y\nfairness weak\n');
  await app.page.getByLabel('Fairness', { exact: true }).selectOption('');
  await expect.poll(app.source).toBe(MAJORITY);
  await app.click('Test robustness');
  const row = (name) => app.page.getByRole('region', { name: 'Answer' }).getByRole('row').filter({ hasText: name });
  await app.see('correct', row('No faults'));
  await app.click('Show the run', row('Weak fairness'));
  await app.see('Looking at the protocol with weak fairness');
  await app.see(/^Counterexample, x = 1, y = 2/);
  await app.click('Make it the text');
  await app.hasSource('fairness weak');
});

it('proves every value of a parameter, and goes to the one at which a slip shows', async () => {
  const flock = readFileSync(example('flock-sum'), 'utf8');
  await app.create(flock);
  await app.page.getByLabel('Scope').selectOption('all-parameters');
  await app.verify(/^Correct: .*every value with c >= 1/);
  await app.tab('Proof');
  await app.page.getByRole('region', { name: 'Proof for every value' }).getByRole('listitem').first().waitFor();
  expect(await app.downloaded(() => app.click('Export certificate'))).toContain('(check-sat)');
  await app.write(flock.replace('x >= c', 'x >= (c == 2 ? 3 : c)'));
  await app.verify(/^Incorrect at c = 2/);
  await app.button('Set c = 2').first().click();
  await app.hasSource('param c = 2');
  await app.see(/^Counterexample, x = 2/);
});

it('keeps the runs that had finished at a stop, and brings them back after a restart', async () => {
  await app.create(`${MAJORITY}assume x != y\n`);
  await app.tab('Simulation');
  await app.panel.getByLabel('Runs').fill('');
  await app.see('Runs must be a whole number', app.panel);
  await app.panel.getByLabel('Runs').fill('1000000');
  await app.click('Simulate');
  await app.see(/^Run [\d,]{2,} of/, app.panel);
  await app.click('Stop', app.panel);
  await app.see('Unfinished. The job was stopped.', app.panel);
  const title = await app.panel.getByRole('heading', { name: /runs of x = 49, y = 50/ }).innerText();
  await app.restart();
  await app.tab('Simulation');
  await app.see(title, app.panel);
  await app.see('Unfinished. The job was stopped.', app.panel);
  expect(await app.panel.getByLabel('Runs', { exact: true }).inputValue()).toBe('1000000');
});
