/** What the window remembers across restarts. It lives in the database, since a served window has a new origin each time. */
import { MediaQuery } from 'svelte/reactivity';
import type { Allowance } from '../../src-shared/answers/verification.ts';
import { api } from '../host.ts';

const DEFAULTS = {
  theme: 'system' as 'system' | 'light' | 'dark',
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
  readonly #prefersDark = new MediaQuery('prefers-color-scheme: dark');
  readonly #timers: Partial<Record<keyof Values, ReturnType<typeof setTimeout>>> = {};

  get dark(): boolean {
    return this.values.theme === 'system' ? this.#prefersDark.current : this.values.theme === 'dark';
  }

  load(stored: Record<string, string>): void {
    this.values = {
      ...DEFAULTS,
      ...Object.fromEntries(
        Object.entries(stored)
          .filter(([key]) => key in DEFAULTS)
          .map(([key, json]) => [key, JSON.parse(json)]),
      ),
    };
  }

  /** A setting that cannot be stored still holds for this window, and the failed saves say what is wrong. */
  set<K extends keyof Values>(key: K, value: Values[K]): void {
    this.values = { ...this.values, [key]: value };
    clearTimeout(this.#timers[key]);
    this.#timers[key] = setTimeout(
      () => api.setSetting(key, JSON.stringify(value)).catch(() => undefined),
      WRITE_DELAY,
    );
  }
}

export const settings = new Settings();

/** The theme's colours, for what is drawn on a canvas. Reading them inside an effect redraws on a change of theme. */
export function colours(): (name: string) => string {
  document.documentElement.dataset.theme = settings.dark ? 'dark' : 'light';
  const style = getComputedStyle(document.documentElement);
  return (name) => style.getPropertyValue(`--${name}`).trim();
}
