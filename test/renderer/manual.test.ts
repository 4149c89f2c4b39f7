import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { excerptOf, placeOf, readManual, searchManual } from '../../src-renderer/help/manual.ts';
import { ROOT } from '../support/processes.ts';

test('every link within the manual leads to a page and a heading of it', () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  const names = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const pages = readManual(
    read('README.md'),
    Object.fromEntries(names.map((name) => [basename(name, '.md'), read(`docs/${name}`)])),
  );
  const sections = pages.flatMap((page) => page.sections);
  const links = sections.flatMap(({ page, html }) =>
    [...html.matchAll(/<a href="(.*?)"/g)].map(([, link]) => ({ from: page, ...placeOf(link, page) })),
  );
  const exists = (link) =>
    sections.some(({ page, anchor }) => page === link.page && anchor === (link.anchor ?? anchor));
  expect([pages[0].title, pages.length, links.length > 20]).toEqual(['Tutorial', names.length, true]);
  expect(links.filter((link) => !exists(link))).toEqual([]);
});

test('a search takes words in any order and as they are typed, and puts headings first', () => {
  const pages = readManual('| [Second](docs/b.md) |', {
    a: '# First\n\nA `pre*` of a counting set, <script> and [code](../a.ts).\n\n## Counting sets\n\n| a |\n| - |\n| cube |',
    b: '# B\n\nNothing.',
  });
  const headings = (search) => searchManual(pages, search).map(({ heading }) => heading);
  expect(pages.map(({ title }) => title)).toEqual(['Second', 'First']);
  expect(['set COUNTING ', 'cube', 'pre*', '(['].map(headings)).toEqual([
    ['Counting sets', 'First'],
    ['Counting sets'],
    ['First'],
    [],
  ]);
  const [opening] = pages[1].sections;
  expect(excerptOf(opening, 'pre*')).toBe('A pre* of a counting set, <script> and code.');
  expect(opening.html).not.toMatch(/<script|<a /);
});
