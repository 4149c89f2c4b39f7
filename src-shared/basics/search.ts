/** The one way in which a typed search matches: each of its words occurs somewhere, in any order and any case. */
const folded = (text: string): string => text.normalize('NFC').toLowerCase();

export function matchesSearch(search: string, ...texts: readonly (string | undefined)[]): boolean {
  const whole = folded(texts.join(' '));
  return folded(search)
    .split(/\s+/)
    .every((word) => whole.includes(word));
}
