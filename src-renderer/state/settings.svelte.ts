/** What the window remembers across restarts. It lives in the database, since a served window has a new origin each time. */
import type { Allowance } from '../../src-shared/answers/verification.ts';
import { theme, type ThemeChoice } from '../ui/theme.svelte.ts';
import { api } from './host.ts';

const DEFAULTS = {
  theme: 'system' as ThemeChoice,
  tab: 'run',
  live: false,
  allowance: {} as Allowance,
  sidebar: 16,
  columns: 46,
  rows: 50,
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
