/** What to do when the page's process ends. Reloading is cheap, but must never go on for ever unseen. */
const QUIET_RELOADS = 2;
const FORGOTTEN_AFTER = 5 * 60_000;

export class Crashes {
  #times: number[] = [];
  #shown = false;

  markShown(): void {
    this.#shown = true;
  }

  /** `reason` is as in Electron's RenderProcessGoneDetails. */
  respond(reason: string, now: number): 'nothing' | 'reload' | 'ask' {
    if (reason === 'clean-exit') return 'nothing';
    if (reason === 'launch-failed' || reason === 'integrity-failure') return 'ask';
    this.#times = [...this.#times.filter((time) => !this.#shown || now - time < FORGOTTEN_AFTER), now];
    return this.#times.length > QUIET_RELOADS ? 'ask' : 'reload';
  }
}
