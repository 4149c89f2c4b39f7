<!-- A modal form. What `submit` throws is shown in it. Cancelling never changes anything. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { dialogs } from './dialogs.svelte.ts';
  import { OneAtATime } from './repeats.ts';

  interface Props {
    title: string;
    children: Snippet;
    action?: string;
    /** Returning false keeps the dialog open. */
    submit?: () => unknown;
    /** In place of one action: several, by their labels, of which Enter takes none. */
    choices?: Record<string, () => unknown>;
    width?: number;
  }

  const { title, children, action, submit, choices, width = 420 }: Props = $props();
  const own = dialogs.open;
  const turn = new OneAtATime();
  let error = $state<string>();

  function close(): void {
    if (dialogs.open === own) dialogs.close();
  }

  async function perform(work: () => unknown): Promise<void> {
    try {
      error = undefined;
      await turn.run(async () => {
        if ((await work()) !== false) close();
      });
    } catch (thrown) {
      error = messageOf(thrown);
    }
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    // Enter in a lone field submits a form, also one that has nothing to submit.
    if (submit) void perform(submit);
  }

  function modal(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    dialog.querySelector('input')?.select();
    return () => {
      if (document.activeElement === document.body) opener?.focus();
    };
  }
</script>

<dialog {@attach modal} aria-label={title} style:width="{width}px" onclose={close}>
  <form class="stack" {onsubmit} oninput={() => (error = undefined)}>
    <h2>{title}</h2>
    {@render children()}
    {#if error}<p class="trouble" role="alert">{error}</p>{/if}
    <div class="row buttons">
      {#if action}<button class="primary">{action}</button>{/if}
      {#each Object.entries(choices ?? {}) as [label, choose] (label)}
        <button type="button" onclick={() => perform(choose)}>{label}</button>{/each}
      <button type="button" onclick={close}>{action || choices ? 'Cancel' : 'Close'}</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    max-width: 92vw;
    margin-top: 9vh;
    padding: var(--s4);
    border: 1px solid var(--line);
    border-radius: calc(2 * var(--radius));
    background: var(--ground);
    color: inherit;
    box-shadow: 0 16px 48px #0004;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: #0005;
  }
  form {
    gap: var(--s3);
    max-height: 78vh;
  }
  .buttons {
    flex-direction: row-reverse;
  }
  form :global(.field) {
    flex-direction: column;
    align-items: stretch;
    gap: var(--s1);
  }
  form :global(.field select) {
    max-width: none;
  }
</style>
