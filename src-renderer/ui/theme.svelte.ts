/** Light or dark, as chosen or as the system has it. */
import { MediaQuery } from 'svelte/reactivity';

export type ThemeChoice = 'system' | 'light' | 'dark';

class Theme {
  choice = $state<ThemeChoice>('system');
  readonly #prefersDark = new MediaQuery('prefers-color-scheme: dark');

  get dark(): boolean {
    return this.choice === 'system' ? this.#prefersDark.current : this.choice === 'dark';
  }
}

export const theme = new Theme();

/** The theme's colours, for what is drawn on a canvas. Reading them inside an effect redraws on a change of theme. */
export function colours(): (name: string) => string {
  document.documentElement.dataset.theme = theme.dark ? 'dark' : 'light';
  const style = getComputedStyle(document.documentElement);
  return (name) => style.getPropertyValue(`--${name}`).trim();
}
