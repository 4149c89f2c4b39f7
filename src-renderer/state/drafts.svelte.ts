/** Text that could not be stored, kept by the browser so that it outlives its tab. It is offered, never applied unasked. */
import type { ProjectText } from '../../src-shared/api.ts';
import { notices } from '../ui/notices.svelte.ts';

export interface Draft extends ProjectText {
  readonly key: string;
  readonly projectId: number;
  /** The project's name when it was last stored, which tells it from one of the same number in another folder. */
  readonly storedName: string;
  readonly time: number;
}

const PREFIX = 'dunlin draft ';

/** A browser may refuse its storage, or have no room left in it. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function isDraft(value: Partial<Draft> | undefined): value is Draft {
  return [value?.key, value?.name, value?.source, value?.notes].every((field) => typeof field === 'string');
}

class Drafts {
  offered = $state.raw<Draft[]>([]);

  newKey(): string {
    return PREFIX + crypto.randomUUID();
  }

  /** Whether the browser took it. */
  keep(draft: Draft): boolean {
    return attempt(() => (localStorage.setItem(draft.key, JSON.stringify(draft)), true)) ?? false;
  }

  drop(key: string): void {
    attempt(() => localStorage.removeItem(key));
    this.offered = this.offered.filter((draft) => draft.key !== key);
  }

  discard(draft: Draft): void {
    this.drop(draft.key);
    const offerAgain = (): void => {
      this.keep(draft);
      this.offered = [draft, ...this.offered];
    };
    notices.show(`Discarded the draft of ${draft.name}.`, {
      general: true,
      action: { title: 'Undo', run: offerAgain },
    });
  }

  /** Offers the drafts of earlier tabs, but for those whose text was stored after all. */
  async load(isStored: (draft: Draft) => Promise<boolean>): Promise<void> {
    const found = (attempt(() => Object.entries(localStorage)) ?? [])
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([, json]) => attempt(() => JSON.parse(json as string) as Partial<Draft>))
      .filter(isDraft);
    for (const draft of found.sort((a, b) => b.time - a.time)) {
      if (await isStored(draft)) this.drop(draft.key);
      else this.offered = [...this.offered, draft];
    }
  }
}

export const drafts = new Drafts();
