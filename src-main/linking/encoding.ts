/**
 * A new text in the manner of the file that it replaces: its encoding, its byte order mark and its line endings. So
 * a diff shows only the lines that were edited.
 */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { decode } from '../../src-shared/formats/decoding.ts';

const MARK = '\ufeff';
const LINE = /([^\r\n]*)(\r\n?|\n)/gy;

function toWindows1252(text: string): Buffer {
  const alphabet = new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Buffer.from(Array.from(text, (character) => Math.max(0, alphabet.indexOf(character))));
}

const ENCODERS: Record<string, (text: string) => Buffer> = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  'windows-1252': toWindows1252,
};

function readsAs(bytes: Uint8Array, text: string): boolean {
  try {
    return decode(bytes).text === text;
  } catch {
    return false;
  }
}

/** A line that was there before keeps its own ending, and a new one gets the most common. */
function withEndingsOf(before: string, text: string): string {
  const lines = [...before.matchAll(LINE)];
  const kinds = [...Map.groupBy(lines, ([, , ending]) => ending)].sort(([, a], [, b]) => b.length - a.length);
  const usual = kinds[0]?.[0] ?? '\n';
  const earlier = Map.groupBy(lines.reverse(), ([, line]) => line);
  return text.replace(LINE, (_, line: string) => line + (earlier.get(line)?.pop()?.[2] ?? usual));
}

/** The encoding that gives the text which Dunlin read. A file that mixes two has none, and becomes UTF-8. */
function mannerOf(bytes: Uint8Array): { label: string; raw: string } {
  const readings = Object.keys(ENCODERS).map((label) => ({
    label,
    raw: new TextDecoder(label, { ignoreBOM: true }).decode(bytes),
  }));
  const { text } = decode(bytes);
  return readings.find(({ raw }) => !raw.includes('\0') && readsAs(Buffer.from(raw), text)) ?? readings[0];
}

/** `before` is empty for a new file. A text with a character that the old encoding lacks becomes UTF-8. */
export function encodeLike(before: Uint8Array, text: string): Buffer {
  const { label, raw } = mannerOf(before);
  const mark = raw.startsWith(MARK) ? MARK : '';
  const ended = mark + withEndingsOf(raw.slice(mark.length), text);
  for (const bytes of [ENCODERS[label](ended), Buffer.from(ended), Buffer.from(text)])
    if (readsAs(bytes, text)) return bytes;
  throw new Refusal('it would not read back as the same text. Remove the control characters from it');
}
