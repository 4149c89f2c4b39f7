import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replay } from './support/manual.ts';
import { ROOT } from './support/processes.ts';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const withoutTimes = (text) => text.replace(/[\d.,]+ m?s\.$/gm, '…').replace(/"cost":\{.*?\}/g, '…');

describe.each(PAGES)('%s', (name) => {
  const page = readFileSync(join(ROOT, name), 'utf8');

  if (page.includes('```console'))
    it.skipIf(process.platform === 'win32')('shows what its commands print', async () => {
      expect(withoutTimes(await replay(page))).toBe(withoutTimes(page));
    });

  if (page.includes(']('))
    it('links only to files that exist', () => {
      const targets = [...page.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
      expect(targets.filter((target) => !existsSync(join(ROOT, dirname(name), target)))).toEqual([]);
    });
});
