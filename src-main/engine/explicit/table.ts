/**
 * The set of configurations met so far, as rows of 32-bit words in one typed array, found by open addressing.
 * A slot holds a row's number in its low bits and part of the row's hash in the others, so that nearly every
 * collision is settled without fetching the row. Rows never move, so their numbers serve as identities.
 */
import type { Budget } from '../model/budget.ts';

/** A row is its key, then these. */
export const HASH = 0;
export const MARK = 1;
/** Probes run along a cache line, so a fuller table costs less than a larger one. */
const FULLEST = 0.75;

/** Hashes are sums, so that a rule changes them by a constant. This spreads one before it picks a slot. */
export function spread(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
  return hash ^ (hash >>> 16);
}

export class ConfigurationTable {
  readonly words: number;
  readonly stride: number;
  rows: Int32Array<ArrayBuffer>;
  count = 0;
  /** Keeps the early reads of `internAll` from being optimised away. */
  touched = 0;
  readonly #budget: Budget;
  #slots: Int32Array<ArrayBuffer>;

  constructor(words: number, budget: Budget) {
    this.words = words;
    this.stride = words + 2;
    this.#budget = budget;
    this.rows = budget.integers(32 * this.stride);
    this.#slots = budget.integers(64);
  }

  /** Numbers the first `size` keys, each `words` long and followed by its hash, adding those that are new. */
  internAll(keys: Int32Array, size: number, ids: Int32Array): void {
    const { words, stride } = this;
    while (this.count + size > FULLEST * this.#slots.length) this.#rehash();
    if ((this.count + size) * stride > this.rows.length)
      this.rows = this.#budget.grown(this.rows, (this.count + size) * stride);
    const { rows } = this;
    const slots = this.#slots;
    const mask = slots.length - 1;

    // Asking for all the slots first, and then for the rows that they may name, lets the processor wait for them
    // together. The loops that wait do little else, since it looks only so many instructions ahead.
    if (size > 1) {
      let touched = 0;
      for (let index = 0; index < size; index++) {
        const hash = spread(keys[index * (words + 1) + words]);
        ids[index] = slots[hash & mask] ^ (hash & ~mask);
      }
      for (let index = 0; index < size; index++) {
        const row = Math.imul(Math.max(ids[index] & -+((ids[index] & ~mask) === 0), 1) - 1, stride);
        touched ^= rows[row] ^ rows[row + words + MARK];
      }
      this.touched = touched;
    }

    for (let index = 0, key = 0; index < size; index++, key += words + 1) {
      const hash = spread(keys[key + words]);
      for (let at = hash & mask; ; at = (at + 1) & mask) {
        const slot = slots[at];
        if (slot === 0) {
          const row = this.count * stride;
          for (let word = 0; word <= words; word++) rows[row + word] = keys[key + word];
          ids[index] = this.count++;
          slots[at] = (hash & ~mask) | this.count;
          break;
        }
        if (((slot ^ hash) & ~mask) !== 0) continue;
        const id = (slot & mask) - 1;
        const row = id * stride;
        let word = 0;
        while (word < words && rows[row + word] === keys[key + word]) word++;
        if (word === words) {
          ids[index] = id;
          break;
        }
      }
    }
  }

  markOf(id: number): number {
    return this.rows[id * this.stride + this.words + MARK];
  }

  setMark(id: number, mark: number): void {
    this.rows[id * this.stride + this.words + MARK] = mark;
  }

  /** For a table that serves as a plain list, and is never searched. Returns where the new row begins. */
  addRow(): number {
    const row = this.count++ * this.stride;
    if (row + this.stride > this.rows.length) this.rows = this.#budget.grown(this.rows, row + this.stride);
    return row;
  }

  /** The table must not be used again. */
  free(): void {
    this.#budget.free(this.rows);
    this.#budget.free(this.#slots);
  }

  #rehash(): void {
    const size = this.#slots.length * 2;
    this.#budget.free(this.#slots);
    const slots = (this.#slots = this.#budget.integers(size));
    const mask = size - 1;
    for (let id = 0; id < this.count; id++) {
      const hash = spread(this.rows[id * this.stride + this.words + HASH]);
      let at = hash & mask;
      while (slots[at] !== 0) at = (at + 1) & mask;
      slots[at] = (hash & ~mask) | (id + 1);
    }
  }
}
