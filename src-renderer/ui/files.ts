/** Files in and out: by native dialogs on the desktop, and by the browser's own means elsewhere. */
import { fileStem } from '../../src-shared/basics/file-names.ts';
import type { DesktopFiles, HandedFile } from '../../src-shared/desktop.ts';
import { fileContent } from '../../src-shared/formats/csv.ts';
import { decode, refuseOversized } from '../../src-shared/formats/decoding.ts';
import { notices } from './notices.svelte.ts';

/** Missing in a browser. */
export const desktop = (globalThis as { dunlinFiles?: DesktopFiles }).dunlinFiles;

export function download(name: string, extension: string, content: string | Uint8Array<ArrayBuffer>): void {
  const fileName = `${fileStem(name)}.${extension}`;
  if (desktop) {
    void notices.guard(async () => {
      const trouble = await desktop.save(fileName, content);
      if (trouble) notices.show(trouble, { trouble: true, passing: true });
    });
    return;
  }
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([fileContent(fileName, content)], { type: 'application/octet-stream' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

type Unreadable = Extract<HandedFile, { trouble: string }>;

function complain({ trouble }: Unreadable): void {
  notices.show(trouble, { trouble: true, passing: true });
}

export async function chooseFiles(multiple: boolean, onUnreadable = complain): Promise<File[]> {
  if (desktop) {
    const handed = await desktop.choose(multiple);
    for (const file of handed) if ('trouble' in file) onUnreadable(file);
    return handed.flatMap((file) => ('bytes' in file ? new File([file.bytes], file.name) : []));
  }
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
