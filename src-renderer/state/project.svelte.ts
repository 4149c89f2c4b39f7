/** The open project. Its text is the document: everything else here is read from it, or saved beside it. */
import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import type { Attachment, AttachmentContent, Project, ProjectText } from '../../src-shared/api.ts';
import type { Span } from '../../src-shared/basics/diagnostic.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import { elementAt, spansOf, type Element } from '../../src-shared/language/document.ts';
import type { Change } from '../../src-shared/language/edits.ts';
import { countOf, type Configuration, type Counts } from '../../src-shared/protocol/configuration.ts';
import { symbolsOf, type Rule } from '../../src-shared/protocol/protocol.ts';
import { notices } from '../ui/notices.svelte.ts';
import { createEditor, showLinked } from './editor.ts';
import { api } from './host.ts';
import { Reader, type Analysis } from './reader.ts';

/** The agents and messages that a panel puts on the graph, and the rule that it is at. */
export interface Overlay {
  readonly configuration: Configuration;
  readonly rule?: Rule;
}

const SAVE_DELAY = 400;
const RETRY_DELAY = 3000;
const sameText = (a: ProjectText, b: ProjectText): boolean =>
  a.source === b.source && a.name === b.name && a.notes === b.notes;

export class OpenProject {
  /** 0 until a new project has been saved for the first time. */
  id = $state(0);
  name = $state('');
  notes = $state('');
  source = $state('');
  /** Of the latest text that was read, and of the latest that was valid. */
  analysis = $state.raw<Analysis>();
  valid = $state.raw<Analysis>();
  /** The positions that the user has fixed. Other nodes are laid out afresh. */
  pinned = $state.raw<Positions>({});
  selection = $state.raw<Element>();
  overlay = $state.raw<Overlay>();
  attachments = $state.raw<Attachment[]>([]);
  saveError = $state<string>();
  /** Rises with each save. */
  version = $state(0);
  readonly editor: EditorView;
  readonly symbols = $derived(this.valid?.outline ? symbolsOf(this.valid.outline) : []);
  readonly #reader = new Reader((analysis) => this.#accept(analysis));
  #saved = $state.raw<ProjectText>({ name: '', source: '', notes: '' });
  #saving: Promise<unknown> = Promise.resolve();
  #timer?: ReturnType<typeof setTimeout>;
  /** The cursor was placed in text that had not been read yet. */
  #cursorWaits = false;

  constructor(project: Project) {
    ({ id: this.id, name: this.name, notes: this.notes, version: this.version, positions: this.pinned } = project);
    this.editor = createEditor(project.source, {
      onUpdate: (update) => this.#onUpdate(update),
      protocol: () => this.valid?.outline,
      parameters: () => this.analysis?.controls.map(({ name }) => name) ?? [],
    });
    this.source = project.source;
    this.#saved = project;
    this.#read();
    if (project.id) void notices.guard(async () => (this.attachments = await api.listAttachments(project.id)));
  }

  get unsaved(): boolean {
    return this.id === 0 || !sameText(this, this.#saved);
  }

  /** The input with a count for each symbol of the protocol as it is now. Symbols that it lacks get `otherwise`. */
  inputFrom(given: Counts, otherwise: number): Counts {
    const known = this.symbols.some((symbol) => Object.hasOwn(given, symbol));
    return Object.fromEntries(
      this.symbols.map((symbol, at) => [symbol, known ? countOf(given, symbol) : at < 3 ? otherwise : 0]),
    );
  }

  /** One step of the undo history. The `further` changes are against the text that the first ones leave. */
  change(changes: readonly Change[], further: readonly Change[] = []): void {
    this.editor.dispatch({ changes, annotations: isolateHistory.of('full') }, { changes: further, sequential: true });
  }

  replaceSource(text: string): void {
    this.change([{ from: 0, to: this.editor.state.doc.length, insert: text }]);
  }

  setText(fields: Partial<Pick<ProjectText, 'name' | 'notes'>>): void {
    Object.assign(this, fields);
    this.#saveSoon(SAVE_DELAY);
  }

  reveal({ from, to }: Span): void {
    const { length } = this.editor.state.doc;
    this.editor.dispatch({
      selection: { anchor: Math.min(from, length), head: Math.min(to, length) },
      scrollIntoView: true,
    });
    this.editor.focus();
  }

  /** A selection made in the graph shows in the text. */
  select(element: Element | undefined): void {
    [this.selection, this.#cursorWaits] = [element, false];
    const document = this.valid?.drawn?.document;
    const spans = element && document?.source === this.source ? spansOf(document, element) : [];
    this.editor.dispatch({
      effects: [
        showLinked.of(spans),
        ...spans.slice(0, 1).map(({ from }) => EditorView.scrollIntoView(Math.min(from, this.editor.state.doc.length))),
      ],
    });
  }

  /** Fixes every node where it is now, and some at new places. */
  pin(moved: Positions): void {
    const pinned = (this.pinned = { ...this.pinned, ...this.valid?.drawn?.positions, ...moved });
    this.#read();
    void notices.guard(async () => api.savePositions(await this.save(), pinned));
  }

  /** Resolves to the project's id once the present text is stored. Saves go one after another. */
  save(): Promise<number> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const done = this.#saving.then(() => this.#store());
    this.#saving = done.catch((error: unknown) => {
      this.saveError = messageOf(error);
      this.#saveSoon(RETRY_DELAY);
    });
    return done;
  }

  async attach(content: AttachmentContent): Promise<number> {
    const attachment = await api.addAttachment(await this.save(), content);
    this.attachments = [...this.attachments, attachment];
    return attachment.id;
  }

  async detach(id: number): Promise<void> {
    await api.removeAttachment(id);
    this.attachments = this.attachments.filter((attachment) => attachment.id !== id);
  }

  close(): void {
    this.#reader.close();
    this.editor.destroy();
  }

  async #store(): Promise<number> {
    const text = { name: this.name, source: this.source, notes: this.notes };
    if (this.id === 0) ({ id: this.id, version: this.version } = await api.createProject(text));
    else if (!sameText(text, this.#saved)) {
      const { version, copy } = await api.saveProject(this.id, this.version, text);
      this.version = version;
      if (copy) {
        notices.show(
          `${text.name} was changed in another window. Nothing was overwritten: your text is now ${copy.name}.`,
          { trouble: true },
        );
        [this.id, this.name, text.name, this.attachments] = [copy.id, copy.name, copy.name, []];
      }
    }
    [this.#saved, this.saveError] = [text, undefined];
    return this.id;
  }

  /** The timer is not reset by further typing, so steady typing is saved too. */
  #saveSoon(delay: number): void {
    this.#timer ??= setTimeout(() => void this.save().catch(() => undefined), delay);
  }

  #read(): void {
    this.#reader.read({ source: this.source, pinned: this.pinned });
  }

  #onUpdate({ docChanged, selectionSet, state, transactions }: ViewUpdate): void {
    if (docChanged) {
      [this.source, this.#cursorWaits] = [state.doc.toString(), false];
      if (this.selection?.kind === 'rules') this.selection = undefined;
      this.#read();
      this.#saveSoon(SAVE_DELAY);
    } else if (selectionSet && transactions.some((transaction) => transaction.isUserEvent('select'))) {
      this.#followCursor();
      queueMicrotask(() => this.editor.dispatch({ effects: showLinked.of([]) }));
    }
  }

  #followCursor(): void {
    const document = this.valid?.drawn?.document;
    this.#cursorWaits = document?.source !== this.source;
    this.selection = this.#cursorWaits ? undefined : elementAt(document!, this.editor.state.selection.main.head);
  }

  #accept(analysis: Analysis): void {
    this.analysis = analysis;
    if (analysis.outline) this.valid = analysis;
    if (this.#cursorWaits) this.#followCursor();
    // Marks change the editor's DOM, which would break off an accent that is being composed.
    if (analysis.source !== this.source || this.editor.composing) return;
    const { length } = this.editor.state.doc;
    const marks = analysis.diagnostics.map(({ from, to, severity, message, hint }) => ({
      from: Math.min(from, length),
      to: Math.min(to, length),
      severity,
      message: [message, hint].join(' '),
    }));
    this.editor.dispatch(setDiagnostics(this.editor.state, marks));
  }
}
