<!-- The constructions to apply, and the sizes that they lead to. -->
<script lang="ts">
  import Arrow from '@lucide/svelte/icons/arrow-right';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { agentsIn } from '../../src-shared/history/history.ts';
  import Action from '../ui/Action.svelte';
  import type { Study } from './study.svelte.ts';
  import { aggregatedOf } from './words.ts';

  const { study }: { study: Study } = $props();
  const { pruning, smallest, shortening, derivation, original } = $derived(study);
  const bound = $derived(pruning ?? shortening);

  function show(minimal: boolean): void {
    study.turnTo(undefined);
    study.minimal = minimal;
  }
</script>

{#snippet size(name: string, value: number)}
  <b>{grouped(value)}</b> <span class="small">{name}</span>
{/snippet}

<Action
  label="Prune"
  look={derivation || study.unfit ? undefined : 'primary'}
  hint="Leave out agents"
  unavailable={study.unfit}
  run={() => study.prune()}
/>
<Action
  label="Shorten"
  hint="Leave out steps"
  unavailable={study.unshortened}
  run={() => study.apply({ kind: 'shorten' })}
/>
{#if derivation && bound}
  <div class="row sizes" role="group" aria-label="Sizes">
    {#if shortening}<span class="small">Aggregated length:</span>{/if}
    <span class="size">
      {@render size(
        shortening ? 'original' : 'agents',
        shortening ? aggregatedOf(original) : agentsIn(original.history),
      )}
    </span>
    <Arrow size={13} aria-hidden="true" />
    {#if pruning && smallest}
      <button
        class="size"
        aria-pressed={!study.minimal}
        title="At most {bound.formula} = {grouped(bound.bound)} agents"
        onclick={() => show(false)}
      >
        {@render size('by the theorem', agentsIn(pruning.history))}
      </button>
      <Arrow size={13} aria-hidden="true" />
      <button class="size" aria-pressed={study.minimal} title="No agent can go" onclick={() => show(true)}>
        {@render size('minimal', agentsIn(smallest))}
      </button>
    {:else if shortening}
      <span class="size">{@render size('shortened', aggregatedOf(derivation.sheet))}</span>
    {:else}
      <span class="size">{@render size('by the lemma', agentsIn(derivation.sheet.history))}</span>
    {/if}
  </div>
{:else if !study.unfit && !derivation}
  <span class="grow clip small muted">First type who must stay: L′ at the start, L at the end.</span>
{/if}

<style>
  .sizes {
    flex: 1 0 auto;
    justify-content: center;
    gap: var(--s1);
    color: var(--muted);
  }
  .size {
    display: inline-flex;
    align-items: baseline;
    gap: var(--s1);
    padding: 2px 6px;
    color: var(--ink);
  }
  button[aria-pressed='true'] {
    border-color: var(--accent);
    color: var(--accent);
  }
  b {
    font-size: var(--large);
  }
</style>
