<script lang="ts">
  import Dialog from './Dialog.svelte';
  import type { Prompt } from './dialogs.svelte.ts';

  const { prompt }: { prompt: Prompt } = $props();
  let value = $derived(prompt.field?.value ?? '');
</script>

<Dialog title={prompt.title} action={prompt.action} submit={() => prompt.accept(value)}>
  {#if prompt.text}<p>{prompt.text}</p>{/if}
  {#if prompt.field}<label class="field">{prompt.field.label}<input bind:value spellcheck="false" /></label>{/if}
</Dialog>
