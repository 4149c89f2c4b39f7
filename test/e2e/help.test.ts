import { describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { findingsInBothThemes } from './findings.ts';
import { HOSTS } from './hosts.ts';
import { useWindow } from './window.ts';

for (const host of HOSTS) {
  describe.skipIf(!host.available)(`help in ${host.name}`, () => {
    const app = useWindow(host);

    it('opens by F1, is searched, follows links and back, and gives the version', async () => {
      const article = (name) => app.dialog.getByRole('article', { name, exact: true });
      await app.press('F1');
      await article('Tutorial').waitFor();
      await app.page.keyboard.type('type  keys that');
      await app.press('Enter');
      const heading = article('Desktop').getByRole('heading', { name: 'Keys that type' });
      await heading.waitFor();
      expect((await heading.boundingBox()).y).toBeLessThan(640);
      expect(await findingsInBothThemes(app.page, 'dialog')).toEqual([]);
      await app.dialog.getByRole('searchbox').fill('');
      await app.click('Architecture', app.dialog);
      await article('Architecture')
        .getByRole('link', { name: /^benchmarks$/i })
        .first()
        .click();
      await article('Benchmarks').waitFor();
      await app.click('Back', app.dialog);
      await article('Architecture').waitFor();

      await app.press('Escape');
      await app.dialog.waitFor({ state: 'detached' });
      await app.press('ControlOrMeta+k');
      await app.dialog.getByRole('combobox').fill('version');
      await app.press('Enter');
      await app.see(`Dunlin ${manifest.version}, `, app.dialog);
    });
  });
}
