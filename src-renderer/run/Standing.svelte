<!-- One configuration of a run: its agents, their outputs, and how each check's condition stands there. -->
<script lang="ts">
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { outputMarks } from '../../src-shared/figures/picture.ts';
  import { checkName, meets } from '../../src-shared/protocol/condition.ts';
  import { sizeOf, tally, type Configuration } from '../../src-shared/protocol/configuration.ts';
  import { printMultiset, printName } from '../../src-shared/protocol/notation.ts';
  import { outputOf } from '../../src-shared/protocol/setting.ts';
  import { Evaluated } from '../state/evaluated.svelte.ts';
  import type { Trail } from '../state/session.svelte.ts';

  const { trail, here }: { trail: Trail; here: Configuration } = $props();
  const MOST_CHECKS = 20;
  const { protocol, source, parameter, input } = $derived(trail);
  const checks = $derived(protocol.checks ?? []);
  const output = $derived(outputOf(protocol));
  const colours = $derived(new Map([...outputMarks(protocol).values()].map(({ name, colour }) => [name, colour])));
  const outputs = $derived(
    [...Map.groupBy(Object.entries(here.agents), ([state]) => output(state))].map(([name, entries]) => ({
      name,
      agents: sizeOf(tally(entries)),
    })),
  );
  const consensus = $derived(outputs.length === 1 ? outputs[0].name : undefined);
  const standings = $derived(
    input
      ? checks.map(({ name, condition }, at) => ({ at, name: checkName(name, at), met: meets(condition, input, here) }))
      : [],
  );
  /** Of many checks, those that fail come first. */
  const listed = $derived(
    standings.length > MOST_CHECKS
      ? standings.toSorted((a, b) => Number(a.met) - Number(b.met)).slice(0, MOST_CHECKS)
      : standings,
  );
  const unmet = $derived(listed.filter(({ met }) => !met));
  const parts = new Evaluated('failingParts', () =>
    unmet.length > 0 ? [{ source, parameter }, unmet.map(({ at }) => at), input!, here] : undefined,
  );
</script>

<p>
  <code>{printMultiset(here.agents)}</code>
  {#if protocol.outputs || protocol.trueStates.length > 0 || protocol.predicate || checks.length === 0}
    <span class="tag">{consensus === undefined ? 'no consensus' : `all give ${printName(consensus)}`}</span>
  {/if}
</p>
{#if protocol.outputs && consensus === undefined}
  <ul class="row wrap small outputs" aria-label="Outputs here">
    {#each outputs as { name, agents } (name)}
      <li class="row">
        <i style:background={name && colours.get(name)}></i>{name === undefined ? 'no output' : printName(name)}: {grouped(
          agents,
        )}
      </li>
    {/each}
  </ul>
{/if}
{#if listed.length > 0}
  <ul class="row wrap" aria-label="Conditions here">
    {#each listed as { at, name, met } (at)}
      <li class="tag clip" class:unmet={!met}>{name} is {met} here</li>
    {/each}
    {#if standings.length > MOST_CHECKS}<li class="muted small">
        and {grouped(standings.length - MOST_CHECKS)} more
      </li>{/if}
  </ul>
{/if}
{#each parts.value ?? [] as part, at (at)}
  {#if part}
    <p class="small">
      {#if unmet.length > 1}<b>{unmet[at].name}:</b>{/if}
      <code>{part.part}</code>
      {#if part.words !== part.part}<br /><code class="muted">{part.words}</code>{/if}
    </p>
  {/if}
{/each}
{#if protocol.messages.length > 0}<p>
    <span class="muted small">Pool</span> <code>{printMultiset(here.pool)}</code>
  </p>{/if}

<style>
  ul {
    gap: var(--s1);
    max-width: 100%;
  }
  .outputs {
    column-gap: var(--s3);
  }
  .outputs li {
    gap: var(--s1);
  }
  i {
    width: 10px;
    height: 10px;
    border: 1px solid var(--edge);
    border-radius: 5px;
  }
  .unmet {
    background: var(--incorrect-tint);
    color: var(--incorrect);
  }
</style>
