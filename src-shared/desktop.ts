/** What the desktop host gives the window besides the API: native dialogs. The window never names a path. */
export type HandedFile = { readonly name: string } & (
  { readonly bytes: Uint8Array<ArrayBuffer> } | { readonly trouble: string }
);

export interface DesktopFiles {
  /** Empty if the user cancels. */
  choose(multiple: boolean): Promise<HandedFile[]>;
  /** Asks where, with this name as the suggestion. Gives the reason if the file could not be written. */
  save(name: string, content: string | Uint8Array): Promise<string | undefined>;
  /** The files that the system has asked Dunlin to open, each of them once. */
  takeOpened(): Promise<HandedFile[]>;
  /** Tells that there is something to take. */
  onOpened(listener: () => void): void;
}
