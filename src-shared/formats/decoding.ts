/** Bytes to text, the same for every reader: the encoding is told from the bytes, and line ends become LF. */
import { LIMITS } from '../basics/limits.ts';
import { Refusal } from '../basics/refusal.ts';
import { megabytes } from '../basics/wording.ts';
import { binaryKind } from './unreadable.ts';

/** Both Node and browsers have it, but the language's own library does not declare it. */
declare const TextDecoder: new (label: string, options?: { fatal: boolean }) => { decode(bytes: Uint8Array): string };

export interface Decoded {
  readonly text: string;
  /** Set when the encoding had to be assumed. */
  readonly note?: string;
}

export function refuseOversized(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new Refusal(`The file has ${megabytes(bytes)}, and the limit is ${megabytes(LIMITS.fileBytes)}.`);
}

export function refuseEmpty(text: string): void {
  if (!/\S/.test(text)) throw new Refusal('The file is empty.');
}

function sixteenBit(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark: every format is mostly ASCII, which leaves one byte of each pair zero.
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 4096);
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < sample.length / 8 || Math.min(...zeros) * 4 >= Math.max(...zeros)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function strictly(label: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/**
 * `legacy` is the bytes as Windows-1252, a character for each. A file that was edited in two programs may be UTF-8
 * but for a few letters, and is taken so if that holds for at least half of its runs of other characters than ASCII.
 */
function assumeLegacy(bytes: Uint8Array, legacy: string): Decoded {
  const utf8 = new TextDecoder('utf-8');
  let [balance, firstStray] = [0, -1];
  const mixed = legacy.replace(/[^\0-\x7f]+/g, (run, at: number) => {
    const decoded = utf8.decode(bytes.subarray(at, at + run.length));
    const stray = decoded.includes('\ufffd');
    balance += stray ? -1 : 1;
    if (stray && firstStray < 0) firstStray = at;
    return stray ? run : decoded;
  });
  const [text, what, at] =
    balance >= 0 ? [mixed, 'A part of the file', firstStray] : [legacy, 'The file', legacy.search(/[^\0-\x7f]/)];
  const advice = `If line ${lineAt(legacy, at)} looks wrong, save it as UTF-8.`;
  return { text, note: `${what} is not UTF-8, so it was read as Windows-1252. ${advice}` };
}

export function decode(bytes: Uint8Array): Decoded {
  refuseOversized(bytes.length);
  const binary = binaryKind(bytes);
  if (binary) throw new Refusal(binary);
  const wide = sixteenBit(bytes);
  let text = strictly(wide ?? 'utf-8', bytes);
  let note: string | undefined;
  if (text === undefined) {
    if (wide || (bytes[0] === 0xef && bytes[1] === 0xbb)) {
      throw new Refusal(
        `The file starts as ${wide ? 'UTF-16' : 'UTF-8'}, but is damaged or cut short. Save it again as UTF-8.`,
      );
    }
    const legacy = new TextDecoder('windows-1252').decode(bytes);
    const declared = /^<\?xml[^>]*encoding=["']([\w-]+)["']/.exec(legacy)?.[1];
    text = declared && strictly(declared, bytes);
    if (text === undefined) ({ text, note } = assumeLegacy(bytes, legacy));
  }
  if (text.includes('\0'))
    throw new Refusal('The file holds zero bytes, so it is not text in UTF-8, UTF-16 or Windows-1252.');
  // Old DOS editors end a file with Ctrl-Z.
  if (text.endsWith('\u001a')) text = text.slice(0, -1);
  return { text: text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n'), note };
}
