/** The open project. Its text is the document: everything else here is read from it, or saved beside it. */
import { isolateHistory, redoDepth, undo, undoDepth } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Transaction } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { diff } from '@codemirror/merge';
import {
  isResult,
  type Attachment,
  type AttachmentContent,
  type Project,
  type ProjectText,
} from '../../src-shared/api.ts';
import type { Span } from '../../src-shared/basics/diagnostic.ts';
import { freshName } from '../../src-shared/basics/names.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';
import type { Change } from '../../src-shared/language/editing/edits.ts';
import { countOf, type Configuration, type Counts } from '../../src-shared/protocol/configuration.ts';
import { symbolsOf, type Rule } from '../../src-shared/protocol/protocol.ts';
import { notices } from '../ui/notices.svelte.ts';
import { editQueue } from './edit-queue.svelte.ts';
import { createEditor, showLinked } from './editor.ts';
import { evaluate, Latest } from './evaluation.ts';
import { api, onEvent } from './host.ts';
import { showTallies } from './line-notes.ts';
import { LinkedFile } from './linked-file.svelte.ts';
import { changePins, pinField, withoutTakenPlaces } from './pins.ts';
import { Reader } from './reader.ts';
import type { Analysis } from './analysis.ts';
import { Saver } from './saver.svelte.ts';

/** The agents and messages that a panel puts on the graph, and the rule that it is at. */
export interface Overlay {
  readonly configuration: Configuration;
  readonly rule?: Rule;
}

/** What a stage of a proof has ruled out. */
export interface Spotlight {
  readonly dead: readonly Rule[];
  readonly empty: readonly string[];
}

const MOST_LINKED = 40;

export class OpenProject {
  name = $state('');
  notes = $state('');
  source = $state('');
  /** Of the latest text that was read, and of the latest that was valid. */
  analysis = $state.raw<Analysis>();
  valid = $state.raw<Analysis>();
  /** The positions that the user has fixed. Other nodes are laid out afresh. */
  pinned = $state.raw<Positions>({});
  selection = $state.raw<readonly Element[]>([]);
  overlay = $state.raw<Overlay>();
  spotlight = $state.raw<Spotlight>();
  attachments = $state.raw<Attachment[]>([]);
  /** The analysis is not yet of the present text and positions. */
  reading = $state(true);
  canUndo = $state(false);
  canRedo = $state(false);
  readonly editor: EditorView;
  readonly saver: Saver;
  readonly file: LinkedFile = new LinkedFile(this);
  readonly symbols = $derived(this.valid?.outline ? symbolsOf(this.valid.outline) : []);
  readonly #reader = new Reader((analysis, { source, pinned }) => {
    this.reading = source !== this.source || pinned !== this.pinned;
    this.#accept(analysis);
  });
  /** Finds the selection in the text, or what the cursor is on in the graph. */
  readonly #linking = new Latest();
  #links = 0;
  readonly #unlisten: () => void;
  /** The cursor was placed in text that had not been read yet. */
  #cursorWaits = false;
  /** The selection was made in the picture of an earlier text. */
  #pickedInOld = false;

  constructor(project: Project) {
    ({ name: this.name, notes: this.notes, positions: this.pinned, source: this.source } = project);
    this.saver = new Saver(this, project);
    this.editor = createEditor(project.source, project.positions, {
      onUpdate: (update) => this.#onUpdate(update),
      isRead: (source) => this.valid?.source === source,
      protocol: () => this.valid?.outline,
      parameters: () => this.analysis?.controls.map(({ name }) => name) ?? [],
    });
    this.#unlisten = onEvent((event) => {
      if (event.kind === 'file' && event.projectId === this.id) this.file.hear(event.link);
      if (event.kind !== 'project' || event.projectId !== this.id) return;
      if (event.change === 'attachments') void this.#listAttachments().catch(() => undefined);
      else this.saver.hear(event.change, event.version);
    });
    this.#read();
    if (project.id) void notices.guard(() => Promise.all([this.#listAttachments(), this.file.check()]));
  }

  /** 0 until a new project has been saved for the first time. */
  get id(): number {
    return this.saver.id;
  }

  /** Rises with each save. */
  get version(): number {
    return this.saver.version;
  }

  get unsaved(): boolean {
    return this.saver.unsaved || editQueue.busy;
  }

  /** The text has been read, and has errors. */
  get broken(): boolean {
    return this.analysis !== this.valid;
  }

  /** The input with a count for each symbol of the protocol as it is now. Symbols that it lacks get `otherwise`. */
  inputFrom(given: Counts, otherwise: number, symbols: readonly string[] = this.symbols): Counts {
    const known = symbols.some((symbol) => Object.hasOwn(given, symbol));
    return Object.fromEntries(
      symbols.map((symbol, at) => [symbol, known ? countOf(given, symbol) : at < 3 ? otherwise : 0]),
    );
  }

  /** One step of the undo history. The `further` changes are against the text that the first ones leave. */
  change(changes: readonly Change[], further: readonly Change[] = [], pinned?: Positions): void {
    const effects = pinned && changePins.of({ from: this.pinned, to: pinned, drawn: this.positionsWith() });
    this.editor.dispatch(
      { changes, effects, annotations: isolateHistory.of('full') },
      { changes: further, sequential: true },
    );
  }

  replaceSource(text: string): void {
    this.change(this.#changesTo(text));
  }

  /** Tells of the last edit, with an Undo that goes once the text has been edited again. */
  offerUndo(words: string): void {
    const { source, pinned } = this;
    notices.show(words, {
      action: { title: 'Undo', run: () => undo(this.editor) },
      holds: () => this.source === source && this.pinned === pinned,
    });
  }

  setText(fields: Partial<Pick<ProjectText, 'name' | 'notes'>>): void {
    Object.assign(this, fields);
    this.saver.saveSoon();
  }

  rename(name: string): void {
    this.setText({ name: name.trim() || 'Untitled' });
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
  select(elements: readonly Element[]): void {
    [this.selection, this.#cursorWaits] = [elements, false];
    const { source } = this;
    this.#pickedInOld = this.valid?.drawn?.document.source !== source;
    const linked = this.#pickedInOld ? [] : elements.slice(0, MOST_LINKED);
    this.#link(
      async (signal) => (linked.length > 0 ? evaluate('spans', [source, linked], signal) : []),
      (spans) =>
        this.editor.dispatch({
          effects: [showLinked.of(spans), ...spans.slice(0, 1).map(({ from }) => EditorView.scrollIntoView(from))],
        }),
    );
  }

  /** Every node where it is now, and some at new places. A node that has gone gives up its place, for others to take. */
  positionsWith(moved: Positions = {}): Positions {
    const drawn = this.valid?.drawn?.positions ?? {};
    const outdated = this.valid?.source !== this.source;
    const pinned = Object.entries(this.pinned).filter(([id]) => outdated || Object.hasOwn(drawn, id));
    return { ...drawn, ...Object.fromEntries(pinned), ...moved };
  }

  /** Fixes these positions and no others, as one step of the undo history. */
  pin(positions: Positions): void {
    this.change([], [], positions);
  }

  /** Resolves to the project's id once the present text is stored. */
  save(): Promise<number> {
    return editQueue.busy ? editQueue.settled().then(() => this.saver.save()) : this.saver.save();
  }

  /** What the user saves is stored once, and under a name that no other of its kind has. */
  async attach(content: AttachmentContent): Promise<number> {
    const projectId = await this.save();
    let { name } = content;
    if (!isResult(content)) {
      const alike = this.attachments.filter(({ kind }) => kind === content.kind);
      for (const { id } of alike.filter((other) => other.name.startsWith(name))) {
        const { source, data } = await api.getAttachment(id);
        if (source === content.source && data === content.data) return id;
      }
      name = freshName(
        alike.map((other) => other.name),
        (number) => content.name + (number && ` (${number.trim()})`),
      );
    }
    const attachment = await api.addAttachment(projectId, { ...content, name });
    this.attachments = [...this.attachments.filter(({ id }) => id !== attachment.id), attachment];
    return attachment.id;
  }

  async detach(id: number): Promise<void> {
    await api.removeAttachment(id);
    this.attachments = this.attachments.filter((attachment) => attachment.id !== id);
  }

  /** Another window's edits are not this one's to undo. */
  adopt({ name, notes, source, positions }: Project): void {
    [this.name, this.notes] = [name, notes];
    this.editor.dispatch({
      changes: this.#changesTo(source),
      effects: changePins.of({ from: this.pinned, to: positions }),
      annotations: Transaction.addToHistory.of(false),
    });
  }

  becomeCopy(name: string): void {
    [this.name, this.attachments] = [name, []];
    this.file.hear(null);
  }

  close(): void {
    this.#unlisten();
    this.saver.close();
    this.file.close();
    this.#reader.close();
    this.#linking.close();
    this.editor.destroy();
  }

  /** Only what differs, so that the cursor and the scroll position stay. */
  #changesTo(text: string): Change[] {
    const next = text.replace(/\r\n?/g, '\n');
    return diff(this.editor.state.doc.toString(), next, { scanLimit: 500, timeout: 50 }).map(
      ({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: next.slice(fromB, toB) }),
    );
  }

  async #listAttachments(): Promise<void> {
    this.attachments = await api.listAttachments(this.id);
  }

  /** Not as a step of the user's. */
  #setPins(to: Positions): void {
    if (to === this.pinned) return;
    this.editor.dispatch({
      effects: changePins.of({ from: this.pinned, to }),
      annotations: Transaction.addToHistory.of(false),
    });
  }

  #read(): void {
    this.reading = true;
    this.#reader.read({ source: this.source, pinned: this.pinned });
  }

  #onUpdate({ docChanged, selectionSet, startState, state, transactions }: ViewUpdate): void {
    // Not against `pinned`: a view may dispatch as its effect is torn down, where Svelte shows the values from before.
    const moved = state.field(pinField) !== startState.field(pinField);
    [this.pinned, this.canUndo, this.canRedo] = [state.field(pinField), undoDepth(state) > 0, redoDepth(state) > 0];
    if (docChanged) {
      [this.source, this.#cursorWaits] = [state.doc.toString(), false];
      this.selection = this.selection.filter(({ kind }) => kind !== 'rules');
    } else if (selectionSet && transactions.some((transaction) => transaction.isUserEvent('select'))) {
      this.#followCursor();
      queueMicrotask(() => this.editor.dispatch({ effects: showLinked.of([]) }));
    }
    if (!docChanged && !moved) return;
    notices.moveOn();
    this.#read();
    // A text that came back is stored before more is typed, since the store notes which revision an edit starts from.
    if (transactions.some((each) => each.isUserEvent('input') || each.isUserEvent('delete'))) this.saver.saveSoon();
    else this.saver.saveNow();
  }

  /** What is found is dropped if the text, the cursor or the selection has changed meanwhile. */
  #link<T>(find: (signal: AbortSignal) => Promise<T>, show: (found: T) => void): void {
    const link = ++this.#links;
    const { source } = this;
    this.#linking.want(async (signal) => {
      const found = await find(signal);
      if (link === this.#links && source === this.source) show(found);
    });
  }

  #followCursor(): void {
    const { source } = this;
    const { empty, head } = this.editor.state.selection.main;
    this.#cursorWaits = this.valid?.drawn?.document.source !== source;
    const findable = empty && !this.#cursorWaits;
    this.#link(
      async (signal) => (findable ? evaluate('elementAt', [source, head], signal) : undefined),
      (element) => (this.selection = element ? [element] : []),
    );
  }

  #accept(analysis: Analysis): void {
    // Rules that were picked in the picture of an earlier text have other numbers now.
    if (analysis.outline && this.valid?.source !== analysis.source && this.#pickedInOld)
      this.selection = this.selection.filter(({ kind }) => kind !== 'rules');
    this.analysis = analysis;
    const before = this.valid?.drawn?.positions;
    if (analysis.outline) this.valid = analysis;
    if (before && analysis.drawn) this.#setPins(withoutTakenPlaces(this.pinned, before, analysis.drawn.positions));
    if (this.#cursorWaits) this.#followCursor();
    // Marks change the editor's DOM, which would break off an accent that is being composed.
    if (analysis.source !== this.source || this.editor.composing) return;
    const { length } = this.editor.state.doc;
    const { remarks = [], tallies = [] } = analysis.drawn ?? {};
    const hints = remarks.map((remark) => ({ ...remark, severity: 'hint' as const }));
    const marks = [...analysis.diagnostics, ...hints].map(({ from, to, severity, message, hint }) => ({
      from: Math.min(from, length),
      to: Math.min(to, length),
      severity,
      message: [message, hint].join(' '),
    }));
    // While the text is broken the last tallies stay, or lines would wrap anew at every key.
    this.editor.dispatch(setDiagnostics(this.editor.state, marks), {
      effects: analysis.outline && showTallies.of(tallies),
    });
  }
}
