/** How a panel comes by its analyses. Call these while its component is made. */
import { untrack } from 'svelte';
import type { AnalysisName } from '../../src-shared/analyses/table.ts';
import type { Inquiry } from '../state/inquiry.svelte.ts';
import type { Session } from '../state/session.svelte.ts';

/** While `active` holds, the claim follows the text: the stored one comes back with it. */
export function follow<N extends AnalysisName>(session: () => Session, analysis: N, active: () => boolean): Inquiry<N> {
  const { project } = untrack(session);
  const inquiry = untrack(session).inquiry(analysis);
  $effect(() => {
    const read = project.analysis?.source === project.source;
    if (read && active()) untrack(() => void inquiry.recall());
  });
  return inquiry;
}

type Followed = Pick<Inquiry, 'turn' | 'ready' | 'stale'> & {
  readonly claim?: { id?: number };
  readonly restored?: object;
};

/** Of the analyses that share a place, the one that was used last. After a reload, the store's order tells. */
export function latestOf<T extends Followed>(inquiries: readonly T[]): T {
  const isPresent = ({ claim, stale }: T): number => Number(claim !== undefined && !stale);
  return inquiries.toSorted(
    (a, b) => b.turn - a.turn || isPresent(b) - isPresent(a) || (b.claim?.id ?? 0) - (a.claim?.id ?? 0),
  )[0];
}

/** Hands a panel the claim that was opened from a list or came back after a reload, to fill its form from. */
export function onRestored<T extends Followed>(
  inquiries: readonly T[],
  fill: (claim: NonNullable<T['restored']>) => void,
): void {
  let last: readonly T['restored'][] = [];
  $effect.pre(() => {
    if (!inquiries.every(({ ready }) => ready)) return;
    const fresh = inquiries.filter(({ restored }, at) => restored && restored !== last[at]);
    last = inquiries.map(({ restored }) => restored);
    if (fresh.length > 0) untrack(() => fill(latestOf(fresh).restored!));
  });
}
