/** Keeps an open project and its stored copy in step, in both directions. Requests go one after another. */
import type { Project, ProjectChange, ProjectText } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import { changesBetween, samePositions } from '../../src-shared/projects.ts';
import { notices } from '../ui/notices.svelte.ts';
import { connection, ConnectionLost } from './connection.svelte.ts';
import { drafts } from './drafts.svelte.ts';
import { api } from './host.ts';

export interface Saveable extends ProjectText {
  readonly pinned: Positions;
  /** Takes over what another window has stored. */
  adopt(project: Project): void;
  /** The text now belongs to a new project, of this name. */
  becomeCopy(name: string): void;
}

const SAVE_DELAY = 400;
const RETRY_DELAY = 3000;
/** A full disk may get room again, but a server that has gone comes back at another address. */
const TRIES_WITHOUT_ANSWER = 5;

export const sameText = (a: ProjectText, b: ProjectText): boolean =>
  a.source === b.source && a.name === b.name && a.notes === b.notes;

export class Saver {
  /** 0 until a new project has been saved for the first time. */
  id = $state(0);
  /** Rises with each save. */
  version = $state(0);
  error = $state<string>();
  retrying = $state(false);
  draftKept = $state(false);
  /** By which window the project was deleted, if it was. An edit brings it back. */
  deleted = $state<'here' | 'elsewhere'>();
  readonly #open: Saveable;
  readonly #draftKey = drafts.newKey();
  #stored = $state.raw<ProjectText>({ name: '', source: '', notes: '' });
  #storedPins = $state.raw<Positions>({});
  #queue: Promise<unknown> = Promise.resolve();
  #timer?: ReturnType<typeof setTimeout>;
  #unanswered = 0;
  #closed = false;

  constructor(open: Saveable, project: Project) {
    this.#open = open;
    [this.id, this.version, this.#stored, this.#storedPins] = [project.id, project.version, project, project.positions];
  }

  get unsaved(): boolean {
    return this.id === 0 || !sameText(this.#open, this.#stored) || !samePositions(this.#open.pinned, this.#storedPins);
  }

  /** Takes note of a stored change, which may be this window's own. */
  hear(change: ProjectChange, version: number): void {
    if (change === 'text') this.#follow(version);
    else if (change === 'positions') this.#follow(Infinity);
    else if (change === 'restored') this.deleted = undefined;
    else if (change === 'deleted') this.deleted ??= 'elsewhere';
  }

  /** The timer is not reset by further typing, so steady typing is saved too. */
  saveSoon(delay = SAVE_DELAY): void {
    if (!this.#closed) this.#timer ??= setTimeout(() => this.saveNow(), delay);
  }

  /** A failure shows in `error`. */
  saveNow(): void {
    this.save().catch(() => undefined);
  }

  /** Resolves to the project's id once the present text is stored. In a read-only folder it is kept as a draft. */
  save(): Promise<number> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (connection.readOnly) {
      this.keepDraft();
      return Promise.resolve(this.id);
    }
    const done = this.#queue.then(() => this.#store());
    this.#queue = done.catch((error: unknown) => {
      this.#unanswered = error instanceof ConnectionLost ? this.#unanswered + 1 : 0;
      this.error = messageOf(error);
      this.retrying = !connection.ended && this.#unanswered < TRIES_WITHOUT_ANSWER;
      this.keepDraft();
      if (this.retrying) this.saveSoon(RETRY_DELAY);
    });
    return done;
  }

  keepDraft(): void {
    const { name, source, notes } = this.#open;
    if (sameText(this.#open, this.#stored) && (this.id !== 0 || connection.readOnly)) return;
    const origin = { projectId: this.id, storedName: this.#stored.name, time: Date.now() };
    this.draftKept = drafts.keep({ key: this.#draftKey, name, source, notes, ...origin });
  }

  async remove(): Promise<void> {
    const id = await this.save();
    const { deleted } = this;
    // First, since the event may come before the reply.
    this.deleted = 'here';
    try {
      await api.setDeleted(id, true);
    } catch (error) {
      this.deleted = deleted;
      throw error;
    }
  }

  async restore(): Promise<void> {
    await api.setDeleted(this.id, false);
    this.deleted = undefined;
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  /** Takes over the stored project, unless there are changes here, which the next save will set against it. */
  #follow(version: number): void {
    this.#queue = this.#queue.then(async () => {
      if (version <= this.version) return;
      const project = await api.getProject(this.id).catch(() => undefined);
      if (!project || this.#closed || this.unsaved) return;
      if (project.version === this.version && samePositions(project.positions, this.#storedPins)) return;
      [this.version, this.#stored, this.#storedPins] = [project.version, project, project.positions];
      this.#open.adopt(project);
    });
  }

  async #store(): Promise<number> {
    if (this.deleted && this.unsaved) {
      await this.restore();
      notices.show(`${this.#open.name} had been deleted. Your change has brought it back.`);
    }
    const { name, source, notes, pinned } = this.#open;
    const text = { name, source, notes };
    if (this.id === 0) ({ id: this.id, version: this.version } = await api.createProject(text));
    else if (!sameText(text, this.#stored)) {
      const { version, copy } = await api.saveProject(this.id, this.version, text);
      this.version = version;
      if (copy) {
        const words = `${name} was changed in another window, or deleted. Nothing was overwritten: your text is now ${copy.name}.`;
        notices.show(words, { trouble: true });
        [this.id, text.name, this.#storedPins, this.deleted] = [copy.id, copy.name, copy.positions, undefined];
        this.#open.becomeCopy(copy.name);
      }
    }
    this.#stored = text;
    if (!samePositions(this.#storedPins, pinned))
      await api.savePositions(this.id, changesBetween(this.#storedPins, pinned));
    if (this.draftKept) drafts.drop(this.#draftKey);
    [this.#storedPins, this.error, this.retrying, this.draftKept, this.#unanswered] = [
      pinned,
      undefined,
      false,
      false,
      0,
    ];
    return this.id;
  }
}
