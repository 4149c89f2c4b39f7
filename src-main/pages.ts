/** The window's own files. They are listed once, and looked up by name, so no request can name any other file. */
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { CONTENT_SECURITY_POLICY } from '../src-shared/api.ts';
import { packagePath } from './locations.ts';

const TYPES = new Map(
  Object.entries({
    '.html': 'text/html; charset=utf-8',
    '.js': 'text/javascript',
    '.css': 'text/css',
    '.svg': 'image/svg+xml',
    '.woff2': 'font/woff2',
  }),
);

export const PAGE_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

/** By name. The build puts them all in one folder, and the empty name is the page itself. */
export function loadPages(): Map<string, { type: string; body: Buffer<ArrayBuffer> }> {
  const folder = packagePath('dist/renderer');
  const names = readdirSync(folder).filter((name) => TYPES.has(extname(name)));
  return new Map(
    names.map((name) => [
      name === 'index.html' ? '' : name,
      { type: TYPES.get(extname(name))!, body: readFileSync(join(folder, name)) },
    ]),
  );
}
