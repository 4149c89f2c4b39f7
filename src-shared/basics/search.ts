/** The one way in which a typed search matches: each of its words occurs somewhere, in any order and any case. */
const folded = (text: string): string => text.normalize('NFC').toLowerCase();

export function wordsOf(search: string): string[] {
  return search.split(/\s+/).filter(Boolean);
}

export function containsAll(text: string, parts: readonly string[]): boolean {
  const whole = folded(text);
  return parts.every((part) => whole.includes(folded(part)));
}

export function matchesSearch(search: string, ...texts: readonly (string | undefined)[]): boolean {
  return containsAll(texts.join(' '), wordsOf(search));
}
