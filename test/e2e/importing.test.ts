import { expect, test } from 'vitest';
import { useWindow } from './window.ts';

const app = useWindow();
const LAMPS = JSON.stringify({
  title: 'Lamps',
  states: ['lit', 'dark'],
  transitions: [{ pre: ['lit', 'dark'], post: ['lit', 'lit'] }],
  initialStates: ['lit', 'dark'],
  trueStates: ['lit'],
  predicate: 'EXISTS k: C[lit] = 2*k',
});

test('what an import dropped stands beside the verdict, after a restart too, until its comment goes', async () => {
  const warnings = () => app.page.getByRole('list', { name: 'Warnings' }).filter({ visible: true });
  await app.upload(() => app.press('ControlOrMeta+o'), 'lamps.json', LAMPS);
  await app.hasSource('# On import');
  await app.verify(/^Correct/);
  await app.see('The predicate is left out', warnings());
  await app.restart();
  await app.see('The predicate is left out', warnings());
  await app.write((await app.source()).replace(/^#.*/, 'predicate lit >= 1'));
  await app.verify(/lit (>=|≥) 1/);
  expect(await warnings().count()).toBe(0);
});
