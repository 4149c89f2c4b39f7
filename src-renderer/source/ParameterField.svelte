<!-- A parameter's value as a field that edits the text. It is never rewritten under the user's typing. -->
<script lang="ts">
  import { textOf } from '../../src-shared/results/sweep.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { notices } from '../ui/notices.svelte.ts';

  const { project, name, value }: { project: OpenProject; name: string; value: number } = $props();
  const WHOLE = /^-?\d{1,15}$/;
  /** The text as the last key in this field left it. Any other text, as after an undo, ends the typing. */
  let typedInto = $state<string>();

  function type(given: string): void {
    if (WHOLE.test(given))
      project.replaceSource(textOf({ source: project.source, parameter: { parameter: name, value: Number(given) } }));
    typedInto = project.source;
  }

  /** What the text cannot take does not stay in the field. */
  function settle(given: string): void {
    if (typedInto === undefined) return;
    if (!WHOLE.test(given)) notices.show('A parameter is a whole number of at most 15 digits.', { passing: true });
    typedInto = undefined;
  }

  function showValue(field: HTMLInputElement): void {
    if (project.source !== typedInto && (!project.reading || field.value === '')) field.value = String(value);
  }
</script>

<label>
  <span class="mono">{name}</span><input
    type="number"
    aria-label="Parameter {name}"
    style:--digits={Math.max(2, String(value).length)}
    data-edits-source
    oninput={({ currentTarget }) => type(currentTarget.value)}
    onchange={({ currentTarget }) => settle(currentTarget.value)}
    onblur={({ currentTarget: field }) => queueMicrotask(() => settle(field.value))}
    {@attach showValue}
  />
</label>

<style>
  input[type='number'] {
    width: calc(var(--digits) * 1ch + 36px);
  }
  input:invalid {
    outline-color: var(--incorrect);
  }
</style>
