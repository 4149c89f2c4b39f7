/** One kind of advice on the open project: the job that finds it, and the answer with the text that it is about. */
import type { AttachmentContent, AttachmentKind } from '../../src-shared/api.ts';
import { Job, type Ask } from '../state/job.svelte.ts';
import type { OpenProject } from '../state/project.svelte.ts';

export interface Advised<T> {
  readonly source: string;
  readonly answer: T;
  /** It came in a project file, so nothing vouches for it. */
  readonly imported?: boolean;
}

export interface AdviceKind<T> {
  readonly kind: AttachmentKind;
  find(ask: Ask, source: string): Promise<T>;
  summary(answer: T): string;
}

export class Advice<T> {
  readonly job = new Job<Advised<T>>();
  readonly kind: AttachmentKind;
  readonly #of: AdviceKind<T>;

  constructor(of: AdviceKind<T>) {
    [this.#of, this.kind] = [of, of.kind];
  }

  get shown(): Advised<T> | undefined {
    return this.job.running ? undefined : this.job.value;
  }

  async find(project: OpenProject): Promise<void> {
    const { source } = project;
    const found = await this.job.start(async (ask) => ({ source, answer: await this.#of.find(ask, source) }));
    if (!found) return;
    const summary = this.#of.summary(found.answer);
    await project.attach({
      kind: this.kind,
      name: 'all inputs',
      summary,
      source,
      data: JSON.stringify(found.answer),
    });
  }

  open({ source, data, imported }: AttachmentContent): void {
    this.job.stop();
    [this.job.value, this.job.error] = [{ source, imported, answer: JSON.parse(data) as T }, undefined];
  }
}
