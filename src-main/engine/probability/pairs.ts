/** What happens when two agents meet, over dense indices. */
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { meetings } from '../../../src-shared/protocol/meetings.ts';
import { isSilent, type Protocol, type Rule } from '../../../src-shared/protocol/protocol.ts';

export interface Meeting {
  readonly first: number;
  readonly second: number;
  /** Equally likely. One that leaves the configuration as it is has no rule. */
  readonly outcomes: readonly { readonly first: number; readonly second: number; readonly rule?: Rule }[];
}

/** Only the states in reach, and only the ordered pairs that can change something. */
export class PairTable {
  readonly states: readonly string[];
  readonly byFirst: readonly (readonly Meeting[])[];
  readonly bySecond: readonly (readonly Meeting[])[];
  readonly all: readonly Meeting[];
  readonly #byPair: ReadonlyMap<number, Meeting>;

  constructor(protocol: Protocol, start: readonly string[]) {
    this.states = reachablePart(protocol, start).states;
    const index = indexByValue(this.states);
    this.all = [...meetings(protocol).values()]
      .filter(
        ({ pre, outcomes }) => pre.every((state) => index.has(state)) && !outcomes.every(({ rule }) => isSilent(rule)),
      )
      .map(({ pre, outcomes }) => ({
        first: index.get(pre[0])!,
        second: index.get(pre[1])!,
        outcomes: outcomes.map(({ post, rule }) => ({
          first: index.get(post[0])!,
          second: index.get(post[1])!,
          rule: isSilent(rule) ? undefined : rule,
        })),
      }));
    const [byFirst, bySecond] = [
      Map.groupBy(this.all, ({ first }) => first),
      Map.groupBy(this.all, ({ second }) => second),
    ];
    this.byFirst = this.states.map((_, state) => byFirst.get(state) ?? []);
    this.bySecond = this.states.map((_, state) => bySecond.get(state) ?? []);
    this.#byPair = new Map(this.all.map((meeting) => [meeting.first * this.states.length + meeting.second, meeting]));
  }

  meeting(first: number, second: number): Meeting | undefined {
    return this.#byPair.get(first * this.states.length + second);
  }
}
