/**
 * The configurations of one population size and the steps between them. Counts are packed into words, no field
 * straddling two, so a rule adds constants to a few words and to the hash. Edges are not stored: they are
 * cheaper to make again than to fetch.
 *
 * DO has finitely many configurations in the form used here: agents, and a flag for each message that some agent
 * could have sent since the pool was last empty. Any number of copies could have been sent, and the spare ones left
 * unsent, so a flag is never used up and all flags may be reset at any time. Between configurations with only
 * the flags of occupied states, this is exactly the paper's zero-message reachability.
 */
import { LimitReached, type Budget } from '../model/budget.ts';
import { conditionTest, exactTest, judgesPool, type JudgedNet } from '../model/conditions.ts';
import { messagesSent, type Marking, type Place } from '../model/net.ts';
import { effectIn, RuleIndex } from './enabling.ts';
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
const NARROW = 8;

export class StateSpace {
  readonly net: JudgedNet;
  readonly table: ConfigurationTable;
  readonly rules: RuleIndex;
  /** What the last `decode` or `expand` found: the counts, and the outputs among the agents or the condition's values. */
  readonly counts: Int32Array;
  outputs = 0;
  /** The transitions that the last `enable` found. */
  readonly enabled: Int32Array;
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
  /** 0 for a message. */
  readonly #outputBit: Int32Array;
  readonly #salt: Int32Array;
  readonly #occupied: Int32Array;
  #occupiedCount = 0;
  /** How many of the occupied places are states. */
  #occupiedStates = 0;
  #keys: Int32Array<ArrayBuffer>;
  /** For each transition, from `#firstChange[transition]` on, pairs of a word and what is added to it. */
  readonly #firstChange: Int32Array;
  readonly #changes: Int32Array;
  /** The same as one addend for every word, where rows are narrow. */
  readonly #sums?: Int32Array;
  readonly #sent?: readonly Place[][];
  readonly #judge?: (counts: Marking) => boolean | undefined;

  constructor(net: JudgedNet, agents: number, budget: Budget, bound?: PoolBound) {
    if (agents >= 2 ** WORD_BITS) throw new LimitReached('The population is too large to search exhaustively.');
    const places = net.places.length;
    this.net = net;
    this.#budget = budget;
    this.#bound = bound;
    this.#sent = net.model === 'DO' ? messagesSent(net) : undefined;
    this.counts = new Int32Array(places);
    this.#occupied = new Int32Array(places);
    this.#outputBit = Int32Array.from(net.places, (_, place) => (place < net.states ? 1 << net.output[place] : 0));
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

    this.rules = new RuleIndex(net);
    this.enabled = this.rules.enabled;
    const { transitions } = net;
    const { words } = this.table;
    const sums = (this.#sums = words <= NARROW ? new Int32Array(transitions.length * (words + 1)) : undefined);
    const changes: number[] = [];
    this.#firstChange = new Int32Array(transitions.length + 1);
    transitions.forEach((transition, index) => {
      const put = (word: number, addend: number): void => {
        if (sums) sums[index * (words + 1) + word] += addend;
        else changes.push(word, addend);
      };
      let hash = 0;
      for (const [place, change] of effectIn(net, transition)) {
        put(this.#word[place], change << this.#shift[place]);
        hash = (hash + Math.imul(change, this.#salt[place])) | 0;
      }
      put(words + HASH, hash);
      this.#firstChange[index + 1] = changes.length;
    });
    this.#changes = Int32Array.from(changes);
    this.successors = new Int32Array(2 * transitions.length + 1);
    this.via = new Int32Array(2 * transitions.length + 1);
    if (net.condition && bound?.saturating && judgesPool(net)) {
      const test = conditionTest(net, net.condition);
      this.#judge = (counts) => test(counts, (place) => place >= net.states && counts[place] > bound.cap);
    } else if (net.condition) this.#judge = exactTest(net, net.condition);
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

  /** The number of a configuration with one agent fewer in that state. What the agent has sent stays. */
  without(id: number, state: Place): number {
    const { rows, words, stride } = this.table;
    this.#keys.set(rows.subarray(id * stride, id * stride + words + 1));
    this.#bump(0, state, -1);
    const fewer = new Int32Array(1);
    this.table.internAll(this.#keys, 1, fewer);
    return fewer[0];
  }

  /** For a caller that tells configurations apart by itself: lists one without looking it up. */
  append(marking: Marking): void {
    this.#pack(marking, 0, marking.length);
    const row = this.table.addRow();
    this.table.rows.set(this.#keys.subarray(0, this.table.words), row);
  }

  /** The same for a successor, in a net without messages. */
  appendAfter(id: number, transition: number): void {
    const row = this.table.addRow();
    const { rows, words, stride } = this.table;
    const sums = this.#sums;
    for (let word = 0; word < words; word++)
      rows[row + word] = rows[id * stride + word] + (sums ? sums[transition * (words + 1) + word] : 0);
    for (let change = this.#firstChange[transition]; change < this.#firstChange[transition + 1]; change += 2)
      rows[row + this.#changes[change]] += this.#changes[change + 1];
  }

  decode(id: number): Int32Array {
    const { counts, table } = this;
    const { states } = this.net;
    const occupied = this.#occupied;
    const outputBit = this.#outputBit;
    const widths = this.#bits;
    for (let at = 0; at < this.#occupiedCount; at++) counts[occupied[at]] = 0;
    let found = 0;
    let outputs = 0;
    for (let word = 0, row = id * table.stride; word < table.words; word++) {
      // An empty place is written too, and then overwritten, since the processor cannot guess which are empty.
      for (let packed = table.rows[row + word], place = this.#firstPlace[word]; packed !== 0; place++) {
        const count = packed & ~(-1 << widths[place]);
        const isOccupied = -count >> 31;
        packed >>>= widths[place];
        counts[place] = count;
        occupied[found] = place;
        found -= isOccupied;
        outputs |= outputBit[place] & isOccupied;
      }
    }
    this.#occupiedCount = found;
    while (found > 0 && occupied[found - 1] >= states) found--;
    this.#occupiedStates = found;
    if (this.#judge) {
      const value = this.#judge(counts);
      outputs = (value === true ? 0 : HAS_FALSE) | (value === false ? 0 : HAS_TRUE);
    }
    this.outputs = outputs;
    return counts;
  }

  /** Fills `successors` and `via`, and returns how many there are. */
  expand(id: number): number {
    return this.fire(id, this.enable(id));
  }

  /** The first half of `expand`. With `distinct`, one transition stands for all that have its effect. */
  enable(id: number, distinct = false): number {
    const counts = this.decode(id);
    return this.rules.find(counts, this.#occupied, this.#occupiedStates, distinct);
  }

  /** The second half of `expand`, for the first `found` transitions in `enabled`. */
  fire(id: number, found: number): number {
    const { counts, enabled } = this;
    const { words, stride, rows } = this.table;
    const { states } = this.net;
    const row = id * stride;
    const width = words + 1;
    const changes = this.#changes;
    const sums = this.#sums;
    const { via } = this;
    const delayed = states < counts.length;
    const room = (delayed ? 2 * found + 1 : found) * width;
    if (room > this.#keys.length) this.#keys = this.#budget.grown(this.#keys, room);
    const keys = this.#keys;
    let size = 0;
    this.cut = false;
    for (let at = 0; at < found; at++) {
      const transition = enabled[at];
      const key = size * width;
      if (sums) {
        for (let word = 0, sum = transition * width; word < width; word++)
          keys[key + word] = rows[row + word] + sums[sum + word];
      } else {
        for (let word = 0; word < width; word++) keys[key + word] = rows[row + word];
        for (
          let change = this.#firstChange[transition], last = this.#firstChange[transition + 1];
          change < last;
          change += 2
        )
          keys[key + changes[change]] += changes[change + 1];
      }
      via[size] = transition;
      size += delayed ? this.#adjustPool(size, key) : 1;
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
