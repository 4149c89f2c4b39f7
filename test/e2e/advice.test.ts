import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, ROOT } from '../support/processes.ts';
import { seriousFindings } from './findings.ts';
import { useWindow } from './window.ts';

const TUTORIAL = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');
const fileOfTutorial = (name) => TUTORIAL.split(`\`\`\`pop ${name}\n`)[1].split('```')[0];

const app = useWindow();
const heading = (name) => app.panel.getByRole('heading', { name }).waitFor();

test('the tutorial goes from the faulty majority to a repair to its speed, and both are stored', async () => {
  const faulty = fileOfTutorial('vote.pop');
  await app.create(faulty);
  await app.verify(/^Incorrect: with x = 1, y = 1/);
  await app.click('Mend');
  await heading('1 repair of 1 edit, proved correct for every input.');
  const repairs = app.page.getByRole('list', { name: 'Repairs' });
  await expect.poll(() => repairs.locator('ins').allInnerTexts()).toEqual([expect.stringContaining('b, a -> b, b')]);
  await app.see('Assume x != y', app.page.getByRole('list', { name: 'Other ways out' }));
  expect(await seriousFindings(app.page)).toEqual([]);

  await app.click('Apply', repairs);
  await app.says(/^Correct/);
  await app.click('Take back', repairs);
  await expect.poll(app.source).toBe(faulty);
  await app.click('Apply', repairs);
  await app.says(/^Correct/);
  expect(await app.source()).toBe(`${faulty}b, a -> b, b\n`);

  await app.click('How fast?');
  await heading(/^No polynomial bound was proved/);
  await app.see('x = 6, y = 5 takes 6,893,211 interactions');
  expect(await app.downloaded(() => app.click('CSV', app.panel))).toMatch(/^11,689321\d/m);
  expect(await seriousFindings(app.page)).toEqual([]);

  await app.tab('Results');
  await app.see('no polynomial bound proved', app.panel);
  await app.restart();
  await app.tab('Results');
  await app.panel.getByText('no polynomial bound proved').dblclick();
  await app.see('x = 6, y = 5 takes 6,893,211 interactions');
});

test('a bound is drawn over the measured times, and says so once the text has changed', async () => {
  await app.create(readFileSync(example('broadcast'), 'utf8'));
  await app.verify(/^Correct/);
  await app.click('How fast?');
  await heading(/^O\(n\slog\sn\) expected interactions/);
  for (const series of ['exact, slowest input', 'sampled, a few inputs', 'c·n log n']) await app.see(series, app.panel);
  await app.write(fileOfTutorial('vote.pop'));
  await app.see('This is about an earlier text');
});

test('a predicate is found and adopted', async () => {
  await app.create(fileOfTutorial('guess.pop'));
  await app.verify(/^Correct/);
  await app.click('Infer predicate');
  await heading('The protocol computes x % 2 == 1');
  await app.click('Adopt');
  await app.hasSource('predicate x % 2 == 1');
  await app.says(/^Correct: computes x % 2 == 1/);
});

test('a long search shows its progress and stops, and a suggestion for an earlier text cannot be applied', async () => {
  await app.create(readFileSync(example('broken-doubling'), 'utf8'));
  await app.verify(/^Incorrect/);
  await app.click('Mend');
  await app.see(/^(Looking for|Trying repairs)/, app.panel);
  await app.click('Stop', app.panel);
  await app.see('The job was stopped.', app.panel);

  const faulty = fileOfTutorial('vote.pop');
  await app.write(faulty);
  await app.click('Find repairs');
  await heading(/^1 repair/);
  await app.write(`# Changed.\n${faulty}`);
  await app.see('This is about an earlier text');
  expect(await app.button('Apply').first().isDisabled()).toBe(true);
});
