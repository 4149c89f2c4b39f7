/** Keeps an open project and its stored copy in step, in both directions. Requests go one after another. */
import type { Project, ProjectText } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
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
    return this.id === 0 || !sameText(this.#open, this.#stored) || this.#open.pinned !== this.#storedPins;
  }

  /** The timer is not reset by further typing, so steady typing is saved too. */
  saveSoon(delay = SAVE_DELAY): void {
    if (!this.#closed) this.#timer ??= setTimeout(() => void this.save().catch(() => undefined), delay);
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

  /** Takes over the stored project, unless there are changes here, which the next save will set against it. */
  follow(version: number): void {
    this.#queue = this.#queue.then(async () => {
      if (version <= this.version) return;
      const project = await api.getProject(this.id).catch(() => undefined);
      if (!project || this.#closed || this.unsaved) return;
      if (project.version === this.version && JSON.stringify(project.positions) === JSON.stringify(this.#storedPins))
        return;
      [this.version, this.#stored, this.#storedPins] = [project.version, project, project.positions];
      this.#open.adopt(project);
    });
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  async #store(): Promise<number> {
    const { name, source, notes, pinned } = this.#open;
    const text = { name, source, notes };
    if (this.id === 0) ({ id: this.id, version: this.version } = await api.createProject(text));
    else if (!sameText(text, this.#stored)) {
      const { version, copy } = await api.saveProject(this.id, this.version, text);
      this.version = version;
      if (copy) {
        notices.show(`${name} was changed in another window. Nothing was overwritten: your text is now ${copy.name}.`, {
          trouble: true,
        });
        [this.id, text.name] = [copy.id, copy.name];
        this.#open.becomeCopy(copy.name);
      }
    }
    this.#stored = text;
    if (pinned !== this.#storedPins) await api.savePositions(this.id, pinned);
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
