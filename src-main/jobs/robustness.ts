/** Verifies a text in one setting after another. Each gets an equal part of the time that is left. */
import { DEFAULT_SECONDS, type Overrides } from '../../src-shared/analyses/options.ts';
import { verificationOf } from '../../src-shared/analyses/printed.ts';
import type { ClaimOf } from '../../src-shared/analyses/table.ts';
import { jointlyChecked } from '../../src-shared/answers/checked.ts';
import { TRIAL_NAMES, TRIALS, type Robustness, type SettingTrial } from '../../src-shared/answers/robustness.ts';
import type { Unfinished } from '../../src-shared/basics/limits.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { JobOptions } from './runner.ts';

type Verifier = (setting: Overrides, options: JobOptions) => Promise<ClaimOf<'verify'>>;

export async function tryEachSetting(verify: Verifier, options: JobOptions): Promise<Robustness> {
  const { since = Date.now(), seconds = DEFAULT_SECONDS } = options;
  const trials: SettingTrial[] = [];
  let unfinished: Unfinished | undefined;
  for (const [at, name] of TRIAL_NAMES.entries()) {
    const { title, setting } = TRIALS[name];
    const now = Date.now();
    const left = Math.max(0, seconds - (now - since) / 1000) / (TRIAL_NAMES.length - at);
    // A search that no proof ends takes all that it gets, so unless a limit was chosen, none gets what the others left.
    const share = options.seconds === undefined ? Math.min(left, seconds / TRIAL_NAMES.length) : left;
    const report = (text: string): void =>
      options.onProgress?.({ text: `${title}: ${text}`, soFar: { trials: [...trials] } });
    report('starting');
    try {
      const claim = await verify(
        { crashes: String(setting.crashes ?? 0), fairness: setting.fairness ?? 'global' },
        { ...options, since: now, seconds: share, onProgress: ({ text }) => report(text) },
      );
      trials.push({ name, result: verificationOf(claim, Date.now() - now) });
      if (claim.unfinished?.limit === 'stopped') {
        unfinished = claim.unfinished;
        break;
      }
      unfinished ??= claim.unfinished;
    } catch (error) {
      // What is refused without any fault is no matter of the setting.
      if (!(error instanceof Refusal) || name === 'plain') throw error;
      trials.push({ name, refused: error.message });
    }
  }
  const decided = trials.flatMap(({ result }) => (result && result.verdict !== 'unknown' ? [result] : []));
  return {
    trials,
    ...(decided.length > 0 && jointlyChecked(decided)),
    limit: unfinished?.limit,
    unfinished: unfinished?.reason,
  };
}
