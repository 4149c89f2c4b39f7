/**
 * Tells when a file has changed. It asks for the file's facts a few times a second: the systems' own notifications
 * end when a checkout replaces the folder, and never come from a network drive.
 */
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const INTERVAL = 150;

const stampOf = (path: string): Promise<string> =>
  stat(path).then(
    ({ ino, size, mode, mtimeMs, ctimeMs }) => [ino, size, mode, mtimeMs, ctimeMs].join(),
    ({ code }: NodeJS.ErrnoException) => String(code),
  );

/**
 * Calls `changed` once at the start too, since the file may have changed while this began. A file counts as changed
 * only once it has come to rest, so that a half-written one is not shown. Returns the way to stop.
 */
export function watchFile(path: string, changed: () => void): () => void {
  let watching = true;
  const watch = async (): Promise<void> => {
    let told: string | undefined;
    let previous: string | undefined;
    while (watching) {
      const stamp = await stampOf(path);
      if (watching && stamp === previous && stamp !== told) {
        told = stamp;
        changed();
      }
      previous = stamp;
      await sleep(INTERVAL, undefined, { ref: false });
    }
  };
  void watch();
  return () => void (watching = false);
}
