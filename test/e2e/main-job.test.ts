import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { DATABASE_FILE } from '../../src-main/store/database.ts';
import { HOSTS } from './hosts.ts';
import { useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

/** Its proof needs more time than any test waits. */
const ENDLESS = `model PP
states q[i] for i in 0..60
true q[60]
input x -> q[1]
predicate x >= 60
q[i], q[j] -> q[i + j], q[0] for i in 1..59, j in i..59 if i + j < 60
q[i], q[j] -> q[60], q[60] for i in 0..60, j in i..60 if i + j >= 60
`;

function storedWorkspace(folder) {
  const db = new Database(join(folder, DATABASE_FILE), { readonly: true });
  try {
    return db.prepare("SELECT value FROM settings WHERE key = 'workspace'").pluck().get();
  } finally {
    db.close();
  }
}

for (const host of HOSTS) {
  describe.skipIf(!host.available)(`the main job in ${host.name}`, () => {
    const app = useWindow(host);
    async function startLongRun() {
      await app.create(ENDLESS);
      await app.page.getByLabel('Scope').selectOption('up-to');
      await app.page.getByLabel('Most agents').fill('5000');
      await app.verify(/^(?!Correct|Incorrect|Unknown|This text)/);
      await app.tab('Results');
      await app.see('running', app.panel);
    }

    it('refutes a typed protocol, proves the mended one, and has both after a kill', async () => {
      await app.create(WITHOUT_TIE_BREAKER);
      await app.page.getByLabel('Project name').fill('Mine');
      await app.verify(/^Incorrect: with x = 1, y = 1 the agents should agree on 1/);
      await app.see('A, B -> a, b', app.page.getByRole('list', { name: 'Steps' }));
      expect(await app.states()).toEqual(['A', 'B', 'a', 'b']);

      await app.editor.click();
      await app.press('ControlOrMeta+End');
      await app.page.keyboard.type('a, b -> a, a');
      await app.verify(/^Correct/);
      await app.tab('Results');
      await expect
        .poll(() => app.panel.getByRole('row').allInnerTexts())
        .toEqual([
          expect.anything(),
          expect.stringMatching(/Revision 2\s+present text/),
          expect.stringMatching(/\bcorrect/),
          expect.stringMatching(/Revision 1\s+stale/),
          expect.stringMatching(/incorrect[^]*x = 1, y = 1/),
        ]);

      await app.restart('SIGKILL');
      await app.says(/^Correct/);
      expect(await app.source()).toBe(`${WITHOUT_TIE_BREAKER}a, b -> a, a`);
      expect(await app.page.getByLabel('Project name').inputValue()).toBe('Mine');
    });

    it('takes typing during a long run, stops it, and runs the next', async () => {
      await startLongRun();
      await app.tab('Design');
      await app.editor.click();
      await app.press('ControlOrMeta+End');
      await app.page.keyboard.type('# still typing');
      await app.saved();
      await app.hasSource('# still typing');
      await app.says(/^Verifying/);
      await app.click('Stop');
      await app.tab('Results');
      await app.see(/unknown/, app.panel);
      await app.page.getByLabel('Most agents').fill('4');
      await app.verify(/^Correct/);
    });

    it('marks a run that a kill cut short', async () => {
      await startLongRun();
      // The choice of a workspace is written after a delay, which the kill must not overtake.
      await expect.poll(() => storedWorkspace(app.folder)).toBe('"results"');
      await app.restart('SIGKILL');
      await app.see('The last verification was interrupted.');
      await app.see('interrupted', app.panel);
      expect(await app.source()).toBe(ENDLESS);
    });
  });
}
