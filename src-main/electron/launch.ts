/** What a start of the desktop application asks for: which folder of projects, and which files. */
import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { IMPORT_EXTENSIONS } from '../../src-shared/formats/export-formats.ts';
import { canonical } from '../files.ts';

const namesFile = (word: string): boolean =>
  IMPORT_EXTENSIONS.some((extension) => word.toLowerCase().endsWith(`.${extension}`));

/** For a second start, which must not import them again. */
export function withoutFiles(words: readonly string[]): string[] {
  return words.filter((word) => (word.startsWith('-') ? !word.startsWith('--open=') : !namesFile(word)));
}

/** The words that were meant for the command line, such as `verify a.pop`. An AppImage puts a switch before them. */
export function commandWords(words: readonly string[]): string[] | undefined {
  const own = words.filter((word) => word !== '--no-sandbox');
  return /^([a-z]+|-h|--help|-V|--version)$/.test(own[0] ?? '') ? own : undefined;
}

/** The command line also holds Chromium's switches, and the application's own folder when it is not packaged. */
export function launchOf(commandLine: readonly string[], folder: string): { dataDir?: string; files: string[] } {
  const { values, positionals } = parseArgs({
    args: commandLine.slice(1),
    options: { 'data-dir': { type: 'string' }, open: { type: 'string', multiple: true } },
    strict: false,
  });
  const files = positionals
    .filter(namesFile)
    // A Linux desktop may pass a file as an address.
    .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(folder, word)));
  // `dunlin open` names its files so, since they may have any extension.
  for (const named of values.open ?? []) files.push(resolve(folder, String(named)));
  const dataDir = values['data-dir'];
  return { files, ...(typeof dataDir === 'string' && { dataDir: resolve(folder, dataDir) }) };
}

/**
 * Electron allows one instance for each profile, so each folder of projects gets a profile of its own. It is not
 * kept in that folder, which may be read-only.
 */
export function profileOf(userData: string, dataDir: string): string {
  const hash = createHash('sha256').update(canonical(dataDir)).digest('hex');
  return join(userData, 'profiles', hash.slice(0, 12));
}
