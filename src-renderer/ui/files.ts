/** Files in and out, by the browser's own means, which Electron turns into native dialogs. */
import { decode, refuseOversized } from '../../src-shared/formats/decoding.ts';
import { notices } from './notices.svelte.ts';

export function download(name: string, extension: string, content: string | Uint8Array<ArrayBuffer>): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = `${
    name
      .replace(/[^\p{L}\p{N}_-]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 80) || 'protocol'
  }.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function chooseFiles(multiple: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  return new Promise((resolve) => {
    for (const type of ['change', 'cancel']) input.addEventListener(type, () => resolve([...(input.files ?? [])]));
    input.click();
  });
}

export async function textOf(file: File): Promise<string> {
  refuseOversized(file.size);
  const { text, note } = decode(new Uint8Array(await file.arrayBuffer()));
  if (note) notices.show(`${file.name}: ${note}`);
  return text;
}
