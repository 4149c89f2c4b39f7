/**
 * An exponential bound, where rules undo each other. Let some rules all lower one weighted count, and let one of them
 * be enabled in every unsettled configuration that no stage holds. Take a stage's move where there is one, and else
 * one of these rules. The stages have O(n) moves between them, which raise the count by O(n), so after O(n) steps the
 * run has settled. The scheduler takes just these steps with a chance of n^−O(n), and can try again from wherever it
 * ends up. So the expected time is 2^O(n log n).
 */
import type { Transition } from '../model/net.ts';
import type { Tallies, Tally } from './tallies.ts';

export class Escape {
  rules: readonly Transition[] = [];
  /** What they all lower. */
  tally?: Tally;
  /** Those that an earlier choice stood in the way of. They are chosen first from then on. */
  #firm: readonly Transition[] = [];
  readonly #tallies: Tallies;

  constructor(tallies: Tallies) {
    this.#tallies = tallies;
  }

  /** Takes in one of the rules, if need be in place of others. False if none fits. */
  async admit(enabled: readonly Transition[]): Promise<boolean> {
    for (const kept of [this.rules, this.#firm]) {
      for (const rule of enabled) {
        const tally = await this.#tallies.loweredByAll([...kept, rule]);
        if (!tally) continue;
        this.tally = tally;
        const restarted = kept !== this.rules;
        this.rules = [...kept, rule];
        if (restarted) this.#firm = this.rules;
        return true;
      }
    }
    return false;
  }
}
