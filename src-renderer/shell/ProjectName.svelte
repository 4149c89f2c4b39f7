<!-- The project's name. Like the text, it is saved as it is typed. Escape gives the old one back. -->
<script lang="ts">
  import type { OpenProject } from '../state/project.svelte.ts';

  const { project }: { project: OpenProject } = $props();
  /** While it is being typed it may be empty, or end in a space. */
  let typing = $state.raw<{ text: string; name: string; before: string }>();
  const shown = $derived(typing?.name === project.name ? typing.text : project.name);

  function type(text: string): void {
    const before = typing?.before ?? project.name;
    project.rename(text);
    typing = { text, name: project.name, before };
  }

  function onkeydown({ key, isComposing }: KeyboardEvent): void {
    if (isComposing || !typing || (key !== 'Enter' && key !== 'Escape')) return;
    if (key === 'Escape') project.rename(typing.before);
    typing = undefined;
  }
</script>

<input
  aria-label="Project name"
  spellcheck="false"
  bind:value={() => shown, type}
  onblur={() => queueMicrotask(() => (typing = undefined))}
  {onkeydown}
/>

<style>
  input[aria-label] {
    field-sizing: content;
    border-color: transparent;
    font-size: var(--large);
    font-weight: 600;
    text-overflow: ellipsis;
  }
  input[aria-label]:hover {
    border-color: var(--line);
  }
</style>
