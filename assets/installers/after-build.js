/** Adds the deb to electron-builder's Linux installers, on a system that has dpkg. */
import { execFileSync, spawnSync } from 'node:child_process';
import { globSync } from 'node:fs';
import { join } from 'node:path';
import { platform } from 'node:process';

export default function afterBuild({ outDir }) {
  if (platform !== 'linux' || spawnSync('dpkg-deb', ['--version']).status !== 0) return [];
  const build = join(import.meta.dirname, 'deb/build');
  return globSync('linux*-unpacked', { cwd: outDir }).map((folder) =>
    execFileSync(build, [join(outDir, folder)], { encoding: 'utf8' }).trim(),
  );
}
