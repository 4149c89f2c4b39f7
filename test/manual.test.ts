import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { replay } from './support/manual.ts';
import { ROOT } from './support/processes.ts';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const withoutTimes = (text) => text.replace(/[\d.,]+ m?s\.$/gm, '…').replace(/"cost":\{.*?\}/g, '…');

const textOf = (name) => readFileSync(join(ROOT, name), 'utf8');

test.skipIf(process.platform === 'win32').each(PAGES.filter((name) => textOf(name).includes('```console')))(
  '%s shows what its commands print',
  async (name) => expect(withoutTimes(await replay(textOf(name)))).toBe(withoutTimes(textOf(name))),
);

test('the pages link only to files that exist', () => {
  const targets = PAGES.flatMap((name) =>
    [...textOf(name).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(name), target)),
  );
  expect(targets).toContain(join('docs', 'tutorial.md'));
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
});
