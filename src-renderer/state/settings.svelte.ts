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
export type Values = typeof DEFAULTS;
const WRITE_DELAY = 200;

class Settings {
  values = $state.raw(DEFAULTS);
  #unwritten: Partial<Values> = {};
  #timer?: ReturnType<typeof setTimeout>;

  /** What the tab had before a reload comes before what is stored. */
  load(stored: Record<string, string>, own?: Values): void {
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
    this.values = { ...this.values, ...own };
    theme.choice = this.values.theme;
  }

  set<K extends keyof Values>(key: K, value: Values[K]): void {
    this.values = { ...this.values, [key]: value };
    theme.choice = this.values.theme;
    this.#unwritten[key] = value;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.write(), WRITE_DELAY);
  }

  /** A setting that cannot be stored still holds for this window, and the failed saves say what is wrong. */
  write(): void {
    for (const [key, value] of Object.entries(this.#unwritten))
      api.setSetting(key, JSON.stringify(value)).catch(() => undefined);
    this.#unwritten = {};
  }
}

export const settings = new Settings();
