/** Where Dunlin's own files are. The sources and the bundles lie at different depths below the package. */
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = import.meta.url;
const bundled = !here.endsWith('.ts');

export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`${bundled ? '../..' : '..'}/${relative}`, here));
}

/** In a packaged application, workers run from the files unpacked beside the archive, where Z3's threads can load. */
export function workerFile(): URL {
  return new URL(bundled ? './worker.cjs' : './jobs/worker.ts', here.replace('/app.asar/', '/app.asar.unpacked/'));
}

/** The same for the desktop application and for `dunlin serve`, so both show the same projects. */
export function dataFolder(): string {
  const { DUNLIN_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (DUNLIN_DATA_DIR) return DUNLIN_DATA_DIR;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Dunlin', 'workbench');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Dunlin', 'workbench');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'dunlin');
}
