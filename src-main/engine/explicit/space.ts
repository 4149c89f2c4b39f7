/**
 * The configurations of one population size and the steps between them. Counts are packed into words, no field
 * straddling two, so a rule adds constants to a few words and to the hash. Only the rules of occupied states are
 * looked at. Edges are not stored: they are cheaper to make again than to fetch.
 *
 * DO has finitely many configurations in the form used here: agents, and a flag for each message that some agent
 * could have sent since the pool was last empty. Any number of copies could have been sent, and the spare ones left
 * unsent, so a flag is never used up and all flags may be reset at any time. Between configurations with only
 * the flags of occupied states, this is exactly the paper's zero-message reachability.
 */
import { LimitReached, type Budget } from '../budget.ts';
import { messagesSent, type Marking, type Net, type Place } from '../net.ts';
import { ConfigurationTable, HASH, spread } from './table.ts';

/** How DT and QT keep the pool finite. */
export interface PoolBound {
  /** The most copies of one message. */
  readonly cap: number;
  /** Without this, a send past the cap is cut off. With it, `cap + 1` stands for every larger count. */
  readonly saturating?: boolean;
}

/** In `via`, the edge on which a DO pool is emptied. */
export const RESET = -1;
export const HAS_FALSE = 1;
export const HAS_TRUE = 2;

const WORD_BITS = 31;
const CHANGES = 4;

export class StateSpace {
  readonly net: Net;
  readonly table: ConfigurationTable;
  /** What the last `decode` or `expand` found: the counts, and the outputs among the agents. */
  readonly counts: Int32Array;
  outputs = 0;
  /** What the last `expand` found: its edges, and whether the cap cut one off. */
  readonly successors: Int32Array;
  readonly via: Int32Array;
  cut = false;

  readonly #budget: Budget;
  readonly #bound?: PoolBound;
  readonly #word: Int32Array;
  readonly #shift: Int32Array;
  readonly #bits: Int32Array;
  readonly #firstPlace: Int32Array;
  readonly #salt: Int32Array;
  readonly #occupied: Int32Array;
  #occupiedCount = 0;
  #keys: Int32Array<ArrayBuffer>;
  /** The transitions sorted by their first place: state q has those from `#firstRule[q]` to `#firstRule[q + 1]`. */
  readonly #firstRule: Int32Array;
  readonly #transition: Int32Array;
  readonly #partner: Int32Array;
  readonly #partnerNeeds: Int32Array;
  readonly #changes: Int32Array;
  readonly #hashChange: Int32Array;
  readonly #sent?: readonly Place[][];

  constructor(net: Net, agents: number, budget: Budget, bound?: PoolBound) {
    if (agents >= 2 ** WORD_BITS) throw new LimitReached('The population is too large to search exhaustively.');
    const places = net.places.length;
    this.net = net;
    this.#budget = budget;
    this.#bound = bound;
    this.#sent = net.model === 'DO' ? messagesSent(net) : undefined;
    this.counts = new Int32Array(places);
    this.#occupied = new Int32Array(places);
    this.#salt = Int32Array.from(net.places, (_, place) => spread(Math.imul(place + 1, 0x9e3779b9)) | 1);
    const mostMessages = bound ? bound.cap + Number(bound.saturating ?? false) : 1;
    this.#bits = Int32Array.from(net.places, (_, place) =>
      Math.max(1, 32 - Math.clz32(place < net.states ? agents : mostMessages)),
    );
    this.#word = new Int32Array(places);
    this.#shift = new Int32Array(places);
    const firstPlace = [0];
    for (let place = 0, used = 0; place < places; used += this.#bits[place++]) {
      if (used + this.#bits[place] > WORD_BITS) {
        firstPlace.push(place);
        used = 0;
      }
      this.#word[place] = firstPlace.length - 1;
      this.#shift[place] = used;
    }
    this.#firstPlace = Int32Array.from(firstPlace);
    this.table = new ConfigurationTable(firstPlace.length, budget);

    const order = [...net.transitions.keys()]
      .filter((index) => !this.#sent || net.transitions[index].pre.length === 2)
      .sort((a, b) => net.transitions[a].pre[0] - net.transitions[b].pre[0]);
    this.#transition = Int32Array.from(order);
    this.#firstRule = new Int32Array(net.states + 1);
    this.#partner = new Int32Array(order.length);
    this.#partnerNeeds = new Int32Array(order.length);
    this.#changes = new Int32Array(order.length * 2 * CHANGES);
    this.#hashChange = new Int32Array(order.length);
    order.forEach((index, rule) => {
      const { pre, effect } = net.transitions[index];
      this.#firstRule[pre[0] + 1]++;
      this.#partner[rule] = pre.at(-1)!;
      this.#partnerNeeds[rule] = pre[0] === pre[1] ? 2 : 1;
      effect.forEach(([place, change], at) => {
        if (this.#sent && place >= net.states) return;
        this.#changes.set([this.#word[place], change << this.#shift[place]], 2 * (rule * CHANGES + at));
        this.#hashChange[rule] += Math.imul(change, this.#salt[place]);
      });
    });
    for (let state = 0; state < net.states; state++) this.#firstRule[state + 1] += this.#firstRule[state];
    this.successors = new Int32Array(2 * order.length + 1);
    this.via = new Int32Array(2 * order.length + 1);
    this.#keys = budget.integers(4 * (this.table.words + 1));
  }

  get size(): number {
    return this.table.count;
  }

  /** The number of a configuration. For DO its pool must be empty. */
  add(marking: Marking): number {
    this.#pack(marking, 0, this.#sent ? this.net.states : marking.length);
    const id = new Int32Array(1);
    this.table.internAll(this.#keys, 1, id);
    return id[0];
  }

  decode(id: number): Int32Array {
    const { counts, table } = this;
    const { states, output } = this.net;
    const occupied = this.#occupied;
    for (let at = 0; at < this.#occupiedCount; at++) counts[occupied[at]] = 0;
    let found = 0;
    let outputs = 0;
    for (let word = 0, row = id * table.stride; word < table.words; word++) {
      for (let packed = table.rows[row + word], place = this.#firstPlace[word]; packed !== 0; place++) {
        const bits = this.#bits[place];
        const count = packed & ~(-1 << bits);
        packed >>>= bits;
        if (count === 0) continue;
        counts[place] = count;
        occupied[found++] = place;
        if (place < states) outputs |= 1 << output[place];
      }
    }
    this.#occupiedCount = found;
    this.outputs = outputs;
    return counts;
  }

  /** Fills `successors` and `via`, and returns how many there are. */
  expand(id: number): number {
    const counts = this.decode(id);
    const { words, stride, rows } = this.table;
    const { states } = this.net;
    const row = id * stride;
    const partner = this.#partner;
    const partnerNeeds = this.#partnerNeeds;
    const changes = this.#changes;
    const delayed = states < counts.length;
    let size = 0;
    this.cut = false;
    for (let at = 0; at < this.#occupiedCount && this.#occupied[at] < states; at++) {
      const state = this.#occupied[at];
      for (let rule = this.#firstRule[state], end = this.#firstRule[state + 1]; rule < end; rule++) {
        if (counts[partner[rule]] < partnerNeeds[rule]) continue;
        const key = size * (words + 1);
        if (key + 3 * (words + 1) > this.#keys.length)
          this.#keys = this.#budget.grown(this.#keys, key + 3 * (words + 1));
        const keys = this.#keys;
        for (let word = 0; word < words; word++) keys[key + word] = rows[row + word];
        keys[key + words] = rows[row + words + HASH] + this.#hashChange[rule];
        for (let change = 2 * CHANGES * rule, last = change + 2 * CHANGES; change < last; change += 2) {
          keys[key + changes[change]] += changes[change + 1];
        }
        this.via[size] = this.#transition[rule];
        size += delayed ? this.#adjustPool(size, key) : 1;
      }
    }
    if (this.#sent) {
      this.#pack(counts, size * (words + 1), states);
      this.via[size++] = RESET;
    }
    this.table.internAll(this.#keys, size, this.successors);
    return size;
  }

  /** Mends the pool of the successor just made, and returns how many successors it stands for. */
  #adjustPool(index: number, key: number): number {
    const { pre, post } = this.net.transitions[this.via[index]];
    if (this.#sent) {
      this.#raiseFlags(key, post[0]);
      return 1;
    }
    const { cap, saturating } = this.#bound!;
    if (pre.length === 1) {
      if (this.counts[post[1]] < cap + Number(saturating ?? false)) return 1;
      if (saturating) this.#bump(key, post[1], -1);
      else this.cut = true;
      return saturating ? 1 : 0;
    }
    if (this.counts[pre[1]] <= cap) return 1;
    // One less than "more than cap" is cap, or still more.
    const next = key + this.table.words + 1;
    this.#keys.copyWithin(next, key, next);
    this.#bump(next, pre[1], 1);
    this.via[index + 1] = this.via[index];
    return 2;
  }

  #bump(key: number, place: Place, change: number): void {
    this.#keys[key + this.#word[place]] += change << this.#shift[place];
    this.#keys[key + this.table.words] += Math.imul(change, this.#salt[place]);
  }

  #raiseFlags(key: number, state: Place): void {
    for (const message of this.#sent![state]) {
      if (((this.#keys[key + this.#word[message]] >>> this.#shift[message]) & 1) === 0) this.#bump(key, message, 1);
    }
  }

  #pack(marking: Marking, key: number, places: number): void {
    this.#keys.fill(0, key, key + this.table.words + 1);
    for (let place = 0; place < places; place++) {
      if (marking[place] === 0) continue;
      this.#bump(key, place, marking[place]);
      if (this.#sent) this.#raiseFlags(key, place);
    }
  }
}
