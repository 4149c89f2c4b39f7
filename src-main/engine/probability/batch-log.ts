/**
 * What a batch has drawn, from which the order of its interactions can be drawn afterwards. Pending groups of one
 * size are exchangeable, so the one that a collision reveals, or that gets a given result at the end, is any of
 * those that are pending, with equal probability. That makes the order exact in distribution too.
 */
import type { Random } from '../../../src-shared/basics/random.ts';
import type { Move } from './population.ts';

export class BatchLog {
  /** The results, in an order in which they can be replayed. One that changes nothing has no move. */
  length = 0;
  readonly moves: (Move | undefined)[] = [];
  readonly times: number[] = [];
  /** For each, the number of agents in its pending groups, or 0 for a collision. */
  readonly #sizes: number[] = [];
  /** For each, the interactions of the batch that had begun when it was drawn. */
  readonly #clocks: number[] = [];
  /** Where sizes differ: stretches of pending groups, as their first interaction, a size and how many have it. */
  #stretches: number[] = [];

  clear(): void {
    this.length = 0;
    if (this.#stretches.length > 0) this.#stretches = [];
  }

  add(move: Move | undefined, times: number, size: number, clock: number): void {
    const at = this.length++;
    this.moves[at] = move;
    this.times[at] = times;
    this.#sizes[at] = size;
    this.#clocks[at] = clock;
  }

  addStretch(first: number, size: number, groups: number): void {
    this.#stretches.push(first, size, groups);
  }

  /** For each of the batch's interactions, the index of its result, or −1 if it is only known to change nothing. */
  order(interactions: number, sizes: readonly number[], random: Random): Int32Array {
    const sizeAt = this.#sizesInOrder(interactions, sizes[0], random);
    const results = new Int32Array(interactions).fill(-1);
    const pending: number[][] = [];
    for (const size of sizes) pending[size] = [];
    for (let at = 0, clock = 0; at < this.length; at++) {
      for (; clock < this.#clocks[at]; clock++) pending[sizeAt[clock]].push(clock);
      if (this.#sizes[at] === 0) {
        results[clock++] = at;
        continue;
      }
      const groups = pending[this.#sizes[at]];
      for (let left = this.times[at]; left > 0; left--) {
        const chosen = Math.floor(random() * groups.length);
        results[groups[chosen]] = at;
        groups[chosen] = groups[groups.length - 1];
        groups.pop();
      }
    }
    return results;
  }

  /** Within a stretch every order of the sizes is equally likely. */
  #sizesInOrder(interactions: number, only: number, random: Random): Uint8Array {
    const sizeAt = new Uint8Array(interactions).fill(only);
    for (let at = 0, filled = 0; at < this.#stretches.length; at += 3) {
      const [first, size, groups] = this.#stretches.slice(at, at + 3);
      filled = Math.max(filled, first);
      for (const end = filled + groups; filled < end; filled++) {
        const other = first + Math.floor(random() * (filled - first + 1));
        sizeAt[filled] = sizeAt[other];
        sizeAt[other] = size;
      }
    }
    return sizeAt;
  }
}
