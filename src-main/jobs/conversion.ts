/** Protocols to and from other formats, which for large ones is too slow for the main thread. */
import { refuseEmpty } from '../../src-shared/formats/decoding.ts';
import type { ExportFormat } from '../../src-shared/formats/export-formats.ts';
import { importNotes } from '../../src-shared/formats/import-notes.ts';
import { formatOf, load, read } from '../../src-shared/formats/reading.ts';
import { write, type WriteOptions } from '../../src-shared/formats/writing.ts';
import { printProtocol } from '../../src-shared/language/syntax/printer.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';

const MOST_PIXELS = 6000;

/** The content of a PNG is in Base64. */
export async function convert(
  protocol: Protocol,
  format: ExportFormat,
  options: WriteOptions,
): Promise<{ content: string; dropped: readonly string[] }> {
  const { text, dropped } = write(protocol, format, options);
  if (format !== 'png') return { content: text, dropped };
  const { Resvg } = await import('@resvg/resvg-js');
  const [width, height] = /width="(\d+)" height="(\d+)"/.exec(text)!.slice(1).map(Number);
  const image = new Resvg(text, {
    fitTo: { mode: 'zoom', value: Math.min(2, MOST_PIXELS / Math.max(width, height)) },
  }).render();
  return { content: image.asPng().toString('base64'), dropped };
}

/** A file of any format as the text of a project. Text of our own is taken as it is, mistakes and all. */
export function importText(text: string): { name: string; source: string; warnings: string[] } {
  refuseEmpty(text);
  const own = formatOf(text) === 'pop' ? read(text) : undefined;
  if (own && !own.unreadable) {
    const title = own.statements.find((statement) => statement.kind === 'protocol')?.title;
    return { name: title ?? '', source: text, warnings: [] };
  }
  const { protocol, diagnostics } = load(text);
  // The other warnings are about the protocol itself, and come again when its new text is read.
  const lost = diagnostics.filter(({ code }) => code === 'dropped' || code === 'format' || code === 'constant');
  return {
    name: protocol.name,
    source: importNotes(lost) + printProtocol(protocol),
    warnings: diagnostics.slice(0, 3).map(({ message }) => message),
  };
}
