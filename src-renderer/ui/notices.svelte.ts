/** Short messages under the workspace. */
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';

export interface Notice {
  readonly text: string;
  readonly trouble?: boolean;
  /** It is not about the open project, and stays when another is opened. */
  readonly general?: boolean;
  /** It tells why something that the user tried did not work, so it goes when they try the next thing. */
  readonly passing?: boolean;
  /** It goes by itself after a while. All do that but trouble, which the user may not have seen. */
  readonly brief?: boolean;
  readonly action?: { readonly title: string; run(): unknown };
  /** It is shown only while this holds. */
  readonly holds?: () => boolean;
}

const LIFETIME = 12_000;
const MOST_SHOWN = 4;

class Notices {
  #all = $state.raw<Notice[]>([]);
  readonly list = $derived(this.#all.filter(({ holds }) => holds?.() ?? true));

  show(text: string, rest: Omit<Notice, 'text'> = {}): void {
    const notice = { text, ...rest };
    this.#all = [...this.list.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN);
    if (notice.brief ?? !notice.trouble) setTimeout(() => this.dismiss(notice), LIFETIME);
  }

  /** Trouble with a project, and an Undo for it, must not follow the user into the next. */
  leaveProject(): void {
    this.#keep(({ general, trouble, action }) => general ?? !(trouble ?? action));
  }

  /** The user has done something new. */
  moveOn(): void {
    this.#keep(({ passing }) => !passing);
  }

  dismiss(notice: Notice): void {
    this.#keep((other) => other !== notice);
  }

  /** Runs some work, and tells the user if it fails. */
  async guard(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      // The window refuses at once, so the user has seen it.
      this.show(messageOf(error), { trouble: true, passing: true, brief: error instanceof Refusal });
    }
  }

  /** The same for what the user has just asked for, which ends the complaints about their last attempt. */
  attempt(work: () => unknown): Promise<void> {
    this.moveOn();
    return this.guard(work);
  }

  /** Does what the notice offers. */
  accept(notice: Notice): Promise<void> {
    return this.attempt(async () => {
      await notice.action?.run();
      this.dismiss(notice);
    });
  }

  #keep(kept: (notice: Notice) => boolean): void {
    if (!this.#all.every(kept)) this.#all = this.#all.filter(kept);
  }
}

export const notices = new Notices();
