/** The manual is built into the window, in a file of its own that is loaded when it is first asked for. */
import readme from '../../README.md?raw';
import { readManual } from './manual.ts';

const files = import.meta.glob<string>('../../docs/*.md', { query: '?raw', import: 'default', eager: true });

export const PAGES = readManual(
  readme,
  Object.fromEntries(Object.entries(files).map(([path, text]) => [/([^/]+)\.md$/.exec(path)![1], text])),
);
