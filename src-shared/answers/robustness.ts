/** Whether a protocol stays correct when agents crash, or when only weak fairness is promised. */
import type { Limit } from '../basics/limits.ts';
import { capitalized, listed } from '../basics/wording.ts';
import type { Checked } from './checked.ts';
import { headline } from './summary.ts';
import type { PrintedSetting, Verdict, Verification } from './verification.ts';

/** Each replaces the crashes and the fairness of the text. Its start stays. */
export const TRIALS = {
  plain: { title: 'No faults', setting: { crashes: undefined, fairness: undefined } },
  'one-crash': { title: 'One crash', setting: { crashes: 1, fairness: undefined } },
  'any-crashes': { title: 'All tolerated crashes', setting: { crashes: 'any', fairness: undefined } },
  'weak-fairness': { title: 'Weak fairness', setting: { crashes: undefined, fairness: 'weak' } },
} as const satisfies Record<string, { title: string; setting: PrintedSetting }>;
export type TrialName = keyof typeof TRIALS;
export const TRIAL_NAMES = Object.keys(TRIALS) as TrialName[];

export interface SettingTrial {
  readonly name: TrialName;
  readonly result?: Verification;
  /** Why the setting has no meaning for this protocol. */
  readonly refused?: string;
}

export interface Robustness extends Checked {
  /** Those that have been made, in the order of `TRIALS`. */
  readonly trials: readonly SettingTrial[];
  readonly limit?: Limit;
  readonly unfinished?: string;
}

/** A verdict that holds only because nothing was put to the test is no sign of robustness. */
export function trialState({ result }: SettingTrial): Verdict | 'nothing shown' | 'does not apply' {
  if (!result) return 'does not apply';
  return result.verdict === 'correct' && (result.tolerance?.none || result.vacuous) ? 'nothing shown' : result.verdict;
}

export function trialWords({ result, refused }: SettingTrial): string {
  return result ? headline(result) : refused!;
}

/** "Correct: no faults and one crash. Incorrect: weak fairness." */
export function robustnessWords({ trials }: Robustness): string {
  return [...Map.groupBy(trials, trialState)]
    .map(
      ([state, alike]) =>
        `${capitalized(state)}: ${listed(alike.map(({ name }) => TRIALS[name].title.toLowerCase()))}.`,
    )
    .join(' ');
}
