/** Underlines a letter in each label of a menu, so that no two have the same. Electron marks it with an ampersand. */

/** The first letters of its words, and then its other letters. */
function placesIn(label: string): number[] {
  return [...label.matchAll(/\b[a-z]/gi), ...label.matchAll(/\B[a-z]/gi)].map(({ index }) => index);
}

export const literally = (label: string): string => label.replaceAll('&', '&&');

export function withMnemonics(labels: readonly string[]): string[] {
  const holders = new Map<string, number>();
  const chosen: number[] = [];
  const letterAt = (item: number, place: number): string => labels[item][place].toLowerCase();
  // A label with no free letter takes one from another that can move on, which is a step of bipartite matching.
  const assign = (item: number, tried: Set<string>): boolean => {
    const places = placesIn(labels[item]);
    const displace = (place: number): boolean => {
      const letter = letterAt(item, place);
      return !tried.has(letter) && assign(holders.get(letter)!, tried.add(letter));
    };
    const place = places.find((place) => !holders.has(letterAt(item, place))) ?? places.find(displace);
    if (place === undefined) return false;
    holders.set(letterAt(item, place), item);
    chosen[item] = place;
    return true;
  };
  labels.forEach((_, item) => assign(item, new Set()));
  return labels.map((label, item) =>
    item in chosen
      ? `${literally(label.slice(0, chosen[item]))}&${literally(label.slice(chosen[item]))}`
      : literally(label),
  );
}
