/** Files in and out: by native dialogs on the desktop, and by the browser's own means elsewhere. */
import type { DesktopFiles, HandedFile } from '../../src-shared/desktop.ts';
import { decode, refuseOversized } from '../../src-shared/formats/decoding.ts';
import { notices } from './notices.svelte.ts';

/** Missing in a browser. */
export const desktop = (globalThis as { dunlinFiles?: DesktopFiles }).dunlinFiles;

export function download(name: string, extension: string, content: string | Uint8Array<ArrayBuffer>): void {
  const stem = name
    .replace(/[^\p{L}\p{N}_-]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80);
  const fileName = `${stem || 'protocol'}.${extension}`;
  if (desktop) {
    void notices.guard(async () => {
      const trouble = await desktop.save(fileName, content);
      if (trouble) notices.show(trouble, { trouble: true });
    });
    return;
  }
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function filesOf(handed: readonly HandedFile[]): File[] {
  return handed.flatMap((file) => {
    if ('bytes' in file) return [new File([file.bytes], file.name)];
    notices.show(file.trouble, { trouble: true });
    return [];
  });
}

export async function chooseFiles(multiple: boolean): Promise<File[]> {
  if (desktop) return filesOf(await desktop.choose(multiple));
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  return new Promise((resolve) => {
    for (const type of ['change', 'cancel']) input.addEventListener(type, () => resolve([...(input.files ?? [])]));
    input.click();
  });
}

/** Files that the system hands to the desktop application, those from before this call included. Call it once. */
export function onOpenedFiles(open: (files: File[]) => Promise<void>): void {
  if (!desktop) return;
  let earlier: Promise<unknown> = Promise.resolve();
  const take = (): void => {
    earlier = earlier.then(() => notices.guard(async () => open(filesOf(await desktop.takeOpened()))));
  };
  desktop.onOpened(take);
  take();
}

export async function textOf(file: File): Promise<string> {
  refuseOversized(file.size);
  const { text, note } = decode(new Uint8Array(await file.arrayBuffer()));
  if (note) notices.show(`${file.name}: ${note}`);
  return text;
}
