<!-- A text field that stands in for the thing it edits. Enter or leaving accepts, and Escape changes nothing. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { matches } from './keys.ts';
  import { notices } from './notices.svelte.ts';

  interface Props {
    label: string;
    value: string;
    placeholder?: string;
    /** Typed already, in place of the value. */
    typed?: string;
    /** Why that was refused. */
    error?: string;
    /** The field closes without waiting for this, so that the next keys go where the user expects them to. */
    accept: (value: string) => unknown;
    /** Opens the field again on a text that `accept` refused. It returns false if the user has gone on to another. */
    reopen: (typed: string, error: string) => boolean;
    /** `byKey` asks for the focus to go back to where it was. */
    close: (byKey: boolean) => void;
  }

  const props: Props = $props();
  const { label, value, placeholder, typed, accept, reopen, close } = untrack(() => ({ ...props }));
  const id = $props.id();
  let text = $state(typed ?? value);
  let error = $state(untrack(() => props.error));
  let closed = false;

  async function submit(given: string, byKey: boolean): Promise<void> {
    try {
      await accept(given);
    } catch (thrown) {
      if (!byKey || !reopen(given, messageOf(thrown)))
        notices.show(`"${given}" was not taken. ${messageOf(thrown)}`, { trouble: true, passing: true });
    }
  }

  function finish(keep: boolean, byKey: boolean): void {
    if (closed) return;
    closed = true;
    const given = text.trim();
    close(byKey);
    if (keep && (given !== value || (byKey && value === ''))) void submit(given, byKey);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (matches('Mod+S', event)) return finish(true, true);
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    if (!event.ctrlKey && !event.metaKey) event.preventDefault();
    finish(event.key === 'Enter', true);
  }

  function focused(field: HTMLInputElement): void {
    field.focus({ preventScroll: true });
    if (typed === undefined) field.select();
  }
</script>

<span class="field">
  <input
    class="mono"
    aria-label={label}
    aria-invalid={error !== undefined}
    aria-describedby={error && id}
    spellcheck="false"
    autocomplete="off"
    {placeholder}
    bind:value={text}
    oninput={() => (error = undefined)}
    onblur={() => document.hasFocus() && queueMicrotask(() => finish(true, false))}
    {onkeydown}
    {@attach focused}
  />
  {#if error}<span {id} class="small trouble" role="alert">{error}</span>{/if}
</span>

<style>
  .field {
    position: relative;
    display: flex;
    pointer-events: auto;
  }
  .field input {
    field-sizing: content;
    flex: 1;
    min-width: 56px;
    max-width: 440px;
    font-size: var(--normal);
    text-align: center;
    box-shadow: 0 2px 10px #0003;
  }
  .trouble {
    position: absolute;
    top: calc(100% + var(--s1));
    left: var(--error-left, 50%);
    z-index: 5;
    translate: var(--error-shift, -50%);
    width: max-content;
    max-width: 280px;
    padding: var(--s1) var(--s2);
    border: 1px solid var(--incorrect);
    border-radius: var(--radius);
    background: var(--ground);
    white-space: normal;
  }
</style>
