<script lang="ts">
  import type { Example } from '../../src-shared/api.ts';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { matchesSearch } from '../../src-shared/basics/search.ts';
  import { MODEL_FACTS } from '../../src-shared/protocol/classification.ts';
  import { MODELS } from '../../src-shared/protocol/protocol.ts';
  import { evaluate } from '../state/evaluation.ts';
  import { api } from '../state/host.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { notices } from '../ui/notices.svelte.ts';
  import VerdictIcon from '../verdict/VerdictIcon.svelte';

  let search = $state('');
  let list: HTMLElement;

  /** Enter opens the only match, and otherwise goes to the first. */
  function onkeydown({ key, isComposing }: KeyboardEvent): void {
    const found = list.querySelectorAll('button');
    if (isComposing || (key !== 'Enter' && key !== 'ArrowDown')) return;
    if (key === 'Enter' && found.length === 1) found[0].click();
    else requestAnimationFrame(() => found[0]?.focus());
  }

  function matches({ id, name, model, summary }: Example): boolean {
    return matchesSearch(search, id, name, model, summary);
  }

  const byName = (a: Example, b: Example): number => a.name.localeCompare(b.name, 'en');

  async function open(example: Example): Promise<void> {
    dialogs.close();
    const { verifier } = await projects.createFromExample(example);
    await verifier.verify(
      example.input
        ? { scope: 'input', input: await evaluate('counts', [example.input, 'the input']) }
        : { scope: 'all-inputs' },
    );
  }
</script>

<Dialog title="Examples" width={940}>
  <input type="search" aria-label="Search examples" placeholder="Search examples" bind:value={search} {onkeydown} />
  <div class="scroll stack" bind:this={list}>
    {#await api.examples() then examples}
      {#each MODELS as model (model)}
        {@const found = examples.filter((example) => example.model === model && matches(example)).sort(byName)}
        {#if found.length > 0}
          <h3>{MODEL_FACTS[model].title} ({model})</h3>
          <ul>
            {#each found as example (example.id)}
              <li>
                <button type="button" onclick={() => notices.attempt(() => open(example))}>
                  <span class="row">
                    <b class="grow clip">{example.name}</b><VerdictIcon verdict={example.verdict} /><span
                      class="muted small"
                    >
                      {example.verdict}
                    </span>
                  </span>
                  <span class="muted small">{example.summary}</span>
                </button>
              </li>
            {/each}
          </ul>
        {/if}
      {/each}
      {#if !examples.some(matches)}<p class="muted">No example matches.</p>{/if}
    {:catch error}
      <p class="trouble">{messageOf(error)}</p>
    {/await}
  </div>
</Dialog>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: var(--s2);
    margin-bottom: var(--s2);
  }
  button {
    flex-direction: column;
    align-items: stretch;
    justify-content: flex-start;
    width: 100%;
    height: 100%;
    padding: var(--s2) var(--s3);
    text-align: left;
    white-space: normal;
  }
  b {
    font-weight: 600;
  }
</style>
