/** Values under patterns, in a trie, so that those whose pattern a configuration shows are found without a scan. */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import type { Place } from '../model/net.ts';

interface Branch<T> {
  value: T | undefined;
  next: Map<Place, Branch<T>> | undefined;
}

function search<T>(branch: Branch<T>, pattern: Pattern, from: number, accept?: (value: T) => boolean): T | undefined {
  const { value, next } = branch;
  if (value !== undefined && (!accept || accept(value))) return value;
  if (!next) return undefined;
  for (let at = from; at < pattern.length; at++) {
    const child = at > from && pattern[at] === pattern[at - 1] ? undefined : next.get(pattern[at]);
    const found = child && search(child, pattern, at + 1, accept);
    if (found !== undefined) return found;
  }
  return undefined;
}

export class PatternIndex<T> {
  readonly #root: Branch<T> = { value: undefined, next: undefined };

  get(pattern: Pattern): T | undefined {
    let branch: Branch<T> | undefined = this.#root;
    for (const place of pattern) branch = branch?.next?.get(place);
    return branch?.value;
  }

  /** With no value, it forgets the pattern. */
  set(pattern: Pattern, value: T | undefined): void {
    let branch = this.#root;
    for (const place of pattern) {
      let child = (branch.next ??= new Map<Place, Branch<T>>()).get(place);
      if (!child) branch.next.set(place, (child = { value: undefined, next: undefined }));
      branch = child;
    }
    branch.value = value;
  }

  /** The first accepted value whose pattern is part of the given one. */
  find(pattern: Pattern, accept?: (value: T) => boolean): T | undefined {
    return search(this.#root, pattern, 0, accept);
  }
}
