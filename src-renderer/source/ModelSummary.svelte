<!-- The model that the rules fit, why they fit no simpler one, and what can be decided for it. -->
<script lang="ts">
  import Info from '@lucide/svelte/icons/info';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { MODEL_FACTS } from '../../src-shared/protocol/classification.ts';
  import { MODELS, type Model } from '../../src-shared/protocol/protocol.ts';
  import { edit } from '../state/editing.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { notices } from '../ui/notices.svelte.ts';

  const { project }: { project: OpenProject } = $props();
  const {
    outline,
    classification,
    implied = [],
    impliedCount = 0,
  } = $derived(project.valid ?? ({} as Partial<NonNullable<OpenProject['valid']>>));

  async function choose(select: HTMLSelectElement): Promise<void> {
    const model = select.value as Model;
    select.value = outline!.model;
    await notices.guard(() => edit(project, { kind: 'model', model }));
  }
</script>

{#if outline && classification}
  {@const facts = MODEL_FACTS[classification.model]}
  <select aria-label="Model" value={outline.model} onchange={({ currentTarget }) => choose(currentTarget)}>
    {#each MODELS as model (model)}<option value={model} title={MODEL_FACTS[model].title}>{model}</option>{/each}
  </select>
  <button class="quiet" popovertarget="model-facts">
    <Info size={15} /><span class="clip">
      {classification.model === outline.model ? facts.title : `Fits ${classification.model}`}
    </span>
  </button>
  <div id="model-facts" popover="auto">
    <div class="stack">
      <h2>{facts.title} ({classification.model})</h2>
      <p>
        {#if classification.obstacle}It is not {classification.obstacle.model}, because
          <span class="mono">{classification.obstacle.reason}</span>.
        {:else}This is the simplest model of its family.{/if}
      </p>
      <table>
        <tbody>
          <tr><th scope="row">One input</th><td>{facts.oneInput}</td></tr>
          <tr><th scope="row">All inputs</th><td>{facts.allInputs}</td></tr>
        </tbody>
      </table>
      <p>{facts.method}</p>
      {#if impliedCount > 0}
        <h3>
          {outline.model} adds {counted(impliedCount, 'rule')}{impliedCount > implied.length
            ? `; the first ${implied.length}`
            : ''}
        </h3>
        <textarea
          class="mono"
          readonly
          aria-label="Implied rules"
          rows={Math.min(8, implied.length)}
          value={implied.join('\n')}></textarea>
      {/if}
    </div>
  </div>
{:else}
  <span class="muted small grow">{project.analysis ? 'No valid protocol yet' : 'Reading…'}</span>
{/if}

<style>
  button {
    flex: 1 1 0;
    justify-content: flex-start;
    min-width: 0;
    max-width: max-content;
  }
  button > :global(svg) {
    flex: none;
  }
  [popover] {
    inset: auto;
    position-area: bottom span-right;
    width: 400px;
    margin: var(--s1) 0;
    padding: var(--s4);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--ground);
    color: inherit;
    box-shadow: 0 8px 24px #0003;
  }
  th {
    position: static;
    padding-left: 0;
  }
</style>
