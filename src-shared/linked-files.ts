/** Projects that are linked to a `.pop` file. The window is told paths, to show them, and never names one. */

export interface FileLink {
  readonly path: string;
  readonly name: string;
  /** The text on which file and project last agreed. Any other text in the editor is not yet written. */
  readonly written: string;
  readonly state: 'writable' | 'read-only' | 'missing' | 'unreadable';
  /** A sentence on any state but the first. */
  readonly trouble?: string;
  /** What the file holds now, if that is neither `written` nor the project's stored text. */
  readonly outside?: string;
}

export interface RecentFile extends Pick<FileLink, 'path' | 'name'> {
  readonly projectId: number;
}

/** A `.pop` file has become a project, or had one. Any other file is handed over as text, to be imported. */
export type OpenedFile = { readonly name: string } & (
  | { readonly projectId: number; readonly note?: string }
  | { readonly text: string; readonly note?: string }
  | { readonly trouble: string }
);

/** `Project` is the API's own type, which cannot be imported from here. */
export interface FileApi<Project> {
  /** Looks at the disk. From then on, `file` events tell of changes. */
  getFileLink(projectId: number): Promise<FileLink | null>;
  /** Writes the stored text. If the file was changed outside, nothing is written, and the answer has `outside`. */
  writeFile(projectId: number): Promise<FileLink>;
  /**
   * Ends a conflict. The text that loses becomes the project `copy`. `outside` is the file's text as the user saw
   * it: if the file has changed again, nothing happens.
   */
  settleFile(projectId: number, keep: 'project' | 'file', outside: string): Promise<{ link: FileLink; copy?: Project }>;
  unlinkFile(projectId: number): Promise<void>;
  /** The one that was used last comes first. */
  recentFiles(): Promise<RecentFile[]>;
  /** The files that Dunlin was asked to open, each of them once. An `opened` event tells that there are some. */
  takeOpened(): Promise<OpenedFile[]>;
}

export type FileEvent =
  { readonly kind: 'file'; readonly projectId: number; readonly link: FileLink | null } | { readonly kind: 'opened' };
