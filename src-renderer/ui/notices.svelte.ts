/** Short messages at the corner of the window. */
import { messageOf } from '../../src-shared/basics/refusal.ts';

export interface Notice {
  readonly text: string;
  readonly trouble?: boolean;
  /** It is not about the open project, and stays when another is opened. */
  readonly general?: boolean;
  readonly action?: { readonly title: string; run(): unknown };
}

const LIFETIME = 12_000;

class Notices {
  list = $state.raw<Notice[]>([]);

  /** Trouble stays until it is dismissed. */
  show(text: string, rest: Omit<Notice, 'text'> = {}): void {
    const notice = { text, ...rest };
    this.list = [...this.list.filter((other) => other.text !== text), notice].slice(-4);
    if (!notice.trouble) setTimeout(() => this.dismiss(notice), LIFETIME);
  }

  /** Trouble with a project, and an Undo for it, must not follow the user into the next. */
  leaveProject(): void {
    this.list = this.list.filter(({ general, trouble, action }) => general ?? !(trouble ?? action));
  }

  dismiss(notice: Notice): void {
    this.list = this.list.filter((other) => other !== notice);
  }

  /** Runs something that the user asked for, and tells them if it fails. */
  async guard(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.show(messageOf(error), { trouble: true });
    }
  }
}

export const notices = new Notices();
