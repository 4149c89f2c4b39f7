/** A title as a file's name without its extension, fit for every system. */
export function fileStem(title: string): string {
  const stem = title
    .replace(/[^\p{L}\p{N}_-]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80);
  return stem || 'protocol';
}
