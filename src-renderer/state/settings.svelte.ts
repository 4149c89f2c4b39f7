/** What the window remembers across restarts. It lives in the database, since a served window has a new origin each time. */
import type { Allowance } from '../../src-shared/answers/verification.ts';
import { theme, type ThemeChoice } from '../ui/theme.svelte.ts';
import { api } from './host.ts';

const DEFAULTS = {
  theme: 'system' as ThemeChoice,
  workspace: 'design',
  tab: 'run',
  results: 'runs',
  folded: [] as readonly string[],
  sidebarFolded: false,
  live: false,
  allowance: {} as Allowance,
  /** Sizes in percent. A wide window has a third column, and sizes of its own. */
  sidebar: 14,
  columns: 38,
  rows: 62,
  /** The graph's share above an analysis that puts nothing on it. */
  rowsAside: 38,
  wideColumns: 28,
  wideRest: 56,
};
type Values = typeof DEFAULTS;
const WRITE_DELAY = 200;

class Settings {
  values = $state.raw(DEFAULTS);
  readonly #timers: Partial<Record<keyof Values, ReturnType<typeof setTimeout>>> = {};

  load(stored: Record<string, string>): void {
    this.values = {
      ...DEFAULTS,
      ...Object.fromEntries(
        Object.entries(stored)
          .filter(([key]) => key in DEFAULTS)
          .map(([key, json]) => [key, JSON.parse(json)]),
      ),
    };
    // Settings without a workspace name Histories and Results as tabs.
    const { tab } = this.values;
    if (!('workspace' in stored) && (tab === 'histories' || tab === 'results'))
      this.values = { ...this.values, workspace: tab };
    theme.choice = this.values.theme;
  }

  /** A setting that cannot be stored still holds for this window, and the failed saves say what is wrong. */
  set<K extends keyof Values>(key: K, value: Values[K]): void {
    this.values = { ...this.values, [key]: value };
    theme.choice = this.values.theme;
    clearTimeout(this.#timers[key]);
    this.#timers[key] = setTimeout(
      () => api.setSetting(key, JSON.stringify(value)).catch(() => undefined),
      WRITE_DELAY,
    );
  }
}

export const settings = new Settings();
