import { expect, it } from 'vitest';
import { useWindow } from './window.ts';

const app = useWindow();
const ELECTION = `states chief, member
input x -> chief
chief, chief -> chief, member @ 1/2
check one: eventually always count(chief) == 1
check many: always count(chief) >= 3
`;

async function showOptions() {
  const toggle = app.button('Seed, limit and condition');
  if ((await toggle.getAttribute('aria-pressed')) === 'false') await toggle.click();
}

it('judges runs by the checks, stops them at a condition, and stores the exact answer', async () => {
  await app.create(ELECTION);
  await app.tab('Simulation');
  await app.panel.getByLabel('x', { exact: true }).fill('10');
  await app.click('Simulate');
  await app.see('Correct in 50 runs.');
  expect(await app.panel.getByRole('table', { name: 'Sampled ends' }).innerText()).toMatch(
    /\{chief, 9×member\}\s+50\s+1/,
  );
  await app.click('Open a run that fails it');
  await app.see('A run that fails the check many');

  await app.tab('Simulation');
  await showOptions();
  await app.panel.getByLabel('Until', { exact: true }).fill('count(chef) == 5');
  await app.click('Simulate');
  await app.see(/chef/, app.panel.getByRole('alert'));
  await app.panel.getByLabel('Until', { exact: true }).fill('count(chief) == 5');
  await app.click('Simulate');
  await app.see('50 at the condition');
  await app.click('Exact');
  // From k chiefs a step takes 2·90 / k(k − 1) interactions, which from 10 down to 5 add up to 18.
  await app.see('after 18 interactions');
  await app.panel.getByLabel('Stored exact answers').waitFor();

  await app.restart();
  await app.panel.getByLabel('Stored exact answers').selectOption({ index: 1 });
  await app.see('for good after 162 interactions');
  await showOptions();
  await expect.poll(() => app.panel.getByLabel('Until', { exact: true }).inputValue()).toBe('count(chief) == 5');
});
