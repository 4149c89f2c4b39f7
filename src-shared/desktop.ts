/** What the desktop host gives the window besides the API: native dialogs and menus. The window never names a path. */
import type { CommandId } from './commands.ts';

export type HandedFile = { readonly name: string } & (
  { readonly bytes: Uint8Array<ArrayBuffer> } | { readonly trouble: string }
);

/** What the native menu and the window's frame show of the page. */
export interface PageState {
  readonly projectId: number;
  readonly theme: 'system' | 'light' | 'dark';
  /** The project has a file, and text that is not written to it. */
  readonly unwritten: boolean;
  /** A command that is left out can be used. One that says whether it is checked gets a place for the mark. */
  readonly commands: Partial<Record<CommandId, { readonly unavailable?: string; readonly checked?: boolean }>>;
}

export interface DesktopFiles {
  /** Asks for files to open. They come by the API's `takeOpened`. */
  open(): Promise<void>;
  /** The same for dropped `File`s. Gives the positions of those that are not on the disk. */
  drop(files: readonly object[]): Promise<number[]>;
  /** Asks where to write the project's stored text, and links it to that file. Gives the reason if that failed. */
  saveAs(projectId: number): Promise<string | undefined>;
  /** Asks for files to import. Empty if the user cancels. */
  choose(multiple: boolean): Promise<HandedFile[]>;
  /** Asks where, with this name as the suggestion. Gives the reason if the file could not be written. */
  save(name: string, content: string | Uint8Array): Promise<string | undefined>;
  report(state: PageState): void;
}
