/** What electron-builder does not put into the application by itself: the command line, the manual and the notices. */
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { notices } from './notices.js';

const here = import.meta.dirname;

function addCommand(home, resources, windows) {
  const bin = join(home, 'bin');
  mkdirSync(bin, { recursive: true });
  if (windows) {
    writeFileSync(join(bin, 'dunlin.cmd'), readFileSync(join(here, 'dunlin.cmd'), 'utf8').replace(/\r?\n/g, '\r\n'));
    cpSync(join(here, 'set-path.ps1'), join(resources, 'set-path.ps1'));
  } else {
    cpSync(join(here, 'dunlin'), join(bin, 'dunlin'));
    chmodSync(join(bin, 'dunlin'), 0o755);
  }
}

export default function afterPack({ appOutDir, electronPlatformName: platform, packager }) {
  const root = packager.projectDir;
  const resources = packager.getResourcesDir(appOutDir);
  const mac = platform === 'darwin';
  addCommand(mac ? join(resources, '../MacOS') : appOutDir, resources, platform === 'win32');

  const papers = mac ? resources : appOutDir;
  for (const name of ['LICENSE', 'README.md', 'docs']) cpSync(join(root, name), join(papers, name), { recursive: true });
  writeFileSync(join(papers, 'THIRD-PARTY-NOTICES.txt'), notices(root));
  // Chromium's notices are 19 MB of repeated licences.
  const chromium = join(appOutDir, 'LICENSES.chromium.html');
  if (existsSync(chromium)) {
    writeFileSync(join(papers, 'LICENSES.chromium.html.gz'), gzipSync(readFileSync(chromium)));
    rmSync(chromium);
  }
  // electron-builder leaves Electron's demonstration in a runtime that it did not download itself.
  rmSync(join(resources, 'default_app.asar'), { force: true });
}
