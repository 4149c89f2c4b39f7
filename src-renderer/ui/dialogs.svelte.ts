/** Which dialog is open. There is at most one. */
export interface Prompt {
  readonly title: string;
  readonly text?: string;
  /** With no field, the prompt is a question to confirm. */
  readonly field?: { readonly label: string; readonly value: string };
  readonly action: string;
  /** What this throws is shown in the dialog, which stays open. */
  accept(value: string): unknown;
}

export type DialogName =
  'palette' | 'examples' | 'build' | 'export' | 'limits' | 'help' | 'about' | 'deleted' | 'recent' | 'conflict';
export type OpenDialog = { readonly kind: DialogName } | ({ readonly kind: 'prompt' } & Prompt);

class Dialogs {
  open = $state.raw<OpenDialog>();

  prompt(prompt: Prompt): void {
    this.open = { kind: 'prompt', ...prompt };
  }

  close(): void {
    this.open = undefined;
  }
}

export const dialogs = new Dialogs();
