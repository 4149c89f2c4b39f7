/**
 * Puts names together from their indices. A `for` clause spells the same few names again and again, and each new
 * string would have to be built and hashed before it could be looked up. So a name is built once, and found again by
 * its indices.
 */

export type Index = number | string;

/** A base with its first indices. */
export class Stem {
  readonly #text: string;
  readonly #room: { left: number };
  #longer?: Map<Index, Stem>;
  #name?: string;

  constructor(text: string, room: { left: number }) {
    this.#text = text;
    this.#room = room;
  }

  with(index: Index): Stem {
    const known = this.#longer?.get(index);
    if (known) return known;
    const stem = new Stem(`${this.#text}${index},`, this.#room);
    if (this.#room.left-- > 0) (this.#longer ??= new Map()).set(index, stem);
    return stem;
  }

  /** It must have an index. */
  get name(): string {
    return (this.#name ??= `${this.#text.slice(0, -1)}]`);
  }
}

const MOST_REMEMBERED = 250_000;

export class IndexedNames {
  readonly #room = { left: MOST_REMEMBERED };
  readonly #bases = new Map<string, Stem>();

  of(base: string): Stem {
    return this.#bases.get(base) ?? this.#bases.set(base, new Stem(`${base}[`, this.#room)).get(base)!;
  }
}
