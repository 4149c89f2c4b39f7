import { describe, expect, it } from 'vitest';
import { useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();
const rules = () => app.page.getByRole('list', { name: 'Enabled rules' });
const here = () => app.page.getByRole('region', { name: 'This configuration' }).locator('code').first().innerText();

describe('the stepper', () => {
  it('steps into a repeated step, starts beside a counterexample, and keeps both runs through Verify', async () => {
    await app.create(WITHOUT_TIE_BREAKER.replace('predicate', 'assume x >= 3\npredicate'));
    await app.verify(/^Incorrect/);
    await app.click('To the start');
    await app.click('Step forward');
    await expect.poll(here).toBe('{2×A, 2×B, a, b}');
    await app.page.getByLabel('Firings of this step').fill('2');
    await expect.poll(here).toBe('{A, B, 2×a, 2×b}');
    await app.click('A, b -> A, a', rules());
    await app.see('A, B -> a, b (2×)');

    await app.click('New run');
    await app.panel.getByLabel('x', { exact: true }).fill('5');
    await app.click('Start stepping');
    await app.click('A, B -> a, b', rules());
    await app.verify(/^Incorrect/);
    await app.see('Counterexample, x = 3, y = 3');
    await app.click('From x = 5, y = 2 (1 step)');
    await expect.poll(here).toBe('{4×A, B, a, b}');
    await app.click('Your own branch, from step 1 (2 steps)');
    await expect.poll(here).toBe('{A, B, 3×a, b}');
  });
});

describe('a text that takes for ever to read', () => {
  it('leaves the window free, and is given up at the deadline', async () => {
    await app.page.clock.install();
    await app.create('states a, b\ninput x -> a\na -> b for i in 1..9000000 if 3^(60000 + i % 9) % 7 == 9\n');
    await app.press('F2');
    await app.saved();
    await expect
      .poll(async () => {
        await app.page.clock.fastForward(21_000);
        return app.page.getByText('Reading the text took more than 20 seconds').count();
      })
      .toBeGreaterThan(0);
    await app.page.clock.resume();
    await app.write('states quick\n');
    await expect.poll(app.states).toEqual(['quick']);
  });
});
