/** The checker for the crashes of a run: no more than the setting allows, and no more than its input tolerates. */
import { sum } from '../../../../src-shared/basics/collections.ts';
import { countOf, satisfies, sizeOf, type Counts, type Step } from '../../../../src-shared/protocol/configuration.ts';
import { namesIn, TRUE } from '../../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { LimitReached } from '../../model/budget.ts';
import { ReplayFailed } from './rejection.ts';

const MOST_REMOVALS = 2_000_000;

/** What is left of the input after each way to remove up to `most` agents of these symbols. */
function* remainders(input: Counts, [symbol, ...others]: readonly string[], most: number): Generator<Counts> {
  if (symbol === undefined || most === 0) return yield input;
  const count = countOf(input, symbol);
  for (let removed = 0; removed <= Math.min(most, count); removed++)
    yield* remainders({ ...input, [symbol]: count - removed }, others, most - removed);
}

export function checkCrashes(protocol: Protocol, input: Counts, steps: readonly Step[]): void {
  const { setting, predicate, answers = [], precondition = TRUE, inputs } = protocol;
  const crashes = sum(steps.map(({ post, times }) => (post.length === 0 ? times : 0)));
  if (crashes === 0) return;
  if (setting?.crashes !== 'any' && crashes > (setting?.crashes ?? 0)) throw new ReplayFailed('too many agents crash');
  if (sizeOf(input) - crashes < 2) throw new ReplayFailed('fewer than two agents are left');
  const asked = predicate ? [predicate] : answers.map(({ condition }) => condition);
  if (asked.length === 0) return;
  const kept = [...asked, precondition];
  const values = kept.map((formula) => satisfies(input, formula));
  const mentioned = new Set(kept.flatMap(namesIn));
  const symbols = inputs.filter(({ symbol, leader }) => !leader && mentioned.has(symbol)).map(({ symbol }) => symbol);
  let tried = 0;
  for (const rest of remainders(input, symbols, crashes)) {
    if (++tried > MOST_REMOVALS) throw new LimitReached('A run that fails has too many crashes to be checked.');
    if (kept.some((formula, at) => satisfies(rest, formula) !== values[at]))
      throw new ReplayFailed('its input does not tolerate so many crashes');
  }
}
