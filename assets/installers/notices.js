/** The licences of the libraries and fonts that the sources import, and of all that those depend on. */
import { existsSync, globSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const IMPORT = /(?:\bfrom|\bimport|\burl)\s*\(?\s*['"]((?:@[\w.-]+\/)?[\w-][\w.-]*)(?:\/[^'"]*)?['"]/g;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|ofl)/i;
const RULE = '-'.repeat(80);

function folderOf(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(from) === from ? undefined : folderOf(name, dirname(from));
}

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function shippedFolders(root) {
  const { dependencies, devDependencies } = manifestOf(root);
  const imported = globSync('src-*/**/*.{ts,svelte,css}', { cwd: root })
    .flatMap((path) => [...readFileSync(join(root, path), 'utf8').matchAll(IMPORT)].map(([, name]) => name))
    // Electron brings its own notices.
    .filter((name) => Object.hasOwn(devDependencies, name) && name !== 'electron');
  const folders = new Set([...Object.keys(dependencies), ...imported].map((name) => folderOf(name, root)));
  for (const folder of folders)
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
      if (!name.startsWith('@types/')) folders.add(folderOf(name, folder));
  return [...folders];
}

function noticeOf(folder) {
  const { name, version, license } = manifestOf(folder);
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts].join('\n\n');
}

export function notices(root) {
  const opening = `Dunlin is built with the libraries and fonts below. The source of each is in the npm package of its name.
SQLite, which better-sqlite3 contains, is in the public domain.
The licences of Electron and Chromium are in the files beside this one.`;
  const entries = new Set(shippedFolders(root).map(noticeOf).sort());
  return `${[opening, ...entries].join(`\n\n${RULE}\n`)}\n`;
}
