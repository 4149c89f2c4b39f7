/** Minimal pruning of the history that the suite `pruning` uses: with one agent kept, and with a quarter of them. */
import { largeHistory } from './engines.ts';
import { report, timeDunlin, within } from './measure.ts';

export async function minimalPruning() {
  const { flock, file } = await largeHistory();
  for (const kept of [1, 25_000]) {
    const flags = [...flock.slice(1), '--minimal', '--keep-final', `q[20]=${kept}`];
    const cost = timeDunlin('history', 'prune', flock[0], file, ...flags);
    report(
      `minimal pruning of that history, keeping ${kept.toLocaleString('en')} at the end`,
      cost,
      within(cost, 2, 500),
    );
  }
}
