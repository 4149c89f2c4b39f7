/** What the counting-set procedure hands to its checker. It is plain JSON, and nothing in it is taken on trust. */

export interface Place {
  /** A message's count is a flag: above 0, an agent that sends it has been there since the pool was empty. */
  readonly role: 'state' | 'message';
  readonly name: string;
}

/** 0 is the empty set, 1 is everything, and 2 + i is the set of `nodes[i]`. */
export type SetNumber = number;

/**
 * Where the count of `places[place]` is below `length`, the set is `below`. Elsewhere it is `rest`, with `length`
 * taken off that count. Both come earlier in the list. `below` tests only later places, and `rest` no earlier one.
 */
export type SetNode = readonly [place: number, length: number, below: SetNumber, rest: SetNumber];

/** Each member of `set` is in the set before it, or stays in `set` by a step that takes an agent to a higher rank. */
export interface Link {
  readonly set: SetNumber;
  /** For each place. */
  readonly ranks: readonly number[];
}

/**
 * A set that no run leaves, and perhaps a larger one from which every fair run gets into it. For `always
 * eventually`, runs may leave the first where there is a second.
 */
export interface Basin {
  readonly stable: SetNumber;
  /** `set` is closed under the rules too, and the chain leads from `stable` up to a set that includes it. */
  readonly around?: { readonly set: SetNumber; readonly chain: readonly Link[] };
}

export interface CountingEvidence {
  /** Those that runs can fill. */
  readonly places: readonly Place[];
  readonly nodes: readonly SetNode[];
  readonly basins: readonly Basin[];
}
