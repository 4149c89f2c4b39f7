/** The installed command line, as the desktop application sees it. */
import { dialog } from 'electron';
import { execFile, spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { packagePath } from '../locations.ts';

const MAC_LINK = '/usr/local/bin/dunlin';
/** The paths are arguments, which AppleScript quotes for the shell itself. */
const LINKING_SCRIPT = `on run {target, link}
  do shell script "mkdir -p /usr/local/bin && ln -sfn " & quoted form of target & " " & quoted form of link with administrator privileges
end run`;
/** AppleScript's number for a dialog that the user has cancelled. */
const CANCELLED = '(-128)';

export const installedCommand = (): string =>
  join(dirname(process.execPath), 'bin', process.platform === 'win32' ? 'dunlin.cmd' : 'dunlin');

/** For one who gives a command to the application itself, as an AppImage's user must. Returns the exit status. */
export function runCommandLine(words: readonly string[]): number {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const entry = packagePath('dist/main/dunlin.cjs');
  return spawnSync(process.execPath, [entry, ...words], { stdio: 'inherit', env }).status ?? 4;
}

/** On macOS no installer runs, so a menu command does this. */
export async function putCommandOnPath(): Promise<void> {
  const fail = (detail: string): Promise<unknown> =>
    dialog.showMessageBox({ type: 'warning', message: 'The command was not installed.', detail });
  // A disk image, and the copy that macOS runs of a download, are gone after the next start.
  if (/^\/Volumes\/Dunlin|\/AppTranslocation\//.test(process.execPath))
    return void (await fail('Move Dunlin to Applications, and start it from there.'));
  try {
    await promisify(execFile)('/usr/bin/osascript', ['-e', LINKING_SCRIPT, installedCommand(), MAC_LINK]);
    await dialog.showMessageBox({
      message: 'The command is installed.',
      detail: 'In a terminal, try "dunlin --help".',
    });
  } catch (error) {
    if (!messageOf(error).includes(CANCELLED)) await fail((error as { stderr?: string }).stderr ?? messageOf(error));
  }
}
