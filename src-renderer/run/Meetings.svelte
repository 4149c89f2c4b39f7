<!-- The agents of a weakly fair loop by their numbers, and which ordered pairs have met since the loop began. -->
<script lang="ts">
  import { range } from '../../src-shared/basics/collections.ts';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { printName } from '../../src-shared/protocol/notation.ts';
  import type { TrailStep } from '../state/session.svelte.ts';
  import { afterMeetings, pairKey, pairsOf } from './meetings.ts';

  const { named, steps }: { named: readonly string[]; steps: readonly TrailStep[] } = $props();
  const MOST_IN_TABLE = 12;
  const { states, met } = $derived(afterMeetings(named, steps));
  const last = $derived(new Set(steps.slice(-1).flatMap(pairsOf).map(pairKey)));
  const pairs = $derived(named.length * (named.length - 1));
  const agents = $derived(range(1, named.length));
  const back = $derived(states.every((state, at) => state === named[at]));
</script>

<div class="stack small" role="group" aria-label="Meetings">
  <p>
    {#if met.size < pairs}{grouped(met.size)} of the {grouped(pairs)} ordered pairs have met in the loop.
    {:else}All {grouped(pairs)} ordered pairs have met{back ? ', and each agent is back in its state' : ''}.{/if}
  </p>
  {#if named.length <= MOST_IN_TABLE}
    <table>
      <thead>
        <tr>
          <th scope="col" class="muted">agent</th>
          <th scope="col" class="muted">is in</th>
          {#each agents as second (second)}<th scope="col" class="muted" title="As the second of a pair">
              #{second}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each agents as first (first)}
          <tr>
            <th scope="row">#{first}</th>
            <td class="mono">{printName(states[first - 1])}</td>
            {#each agents as second (second)}
              {@const key = pairKey([first, second])}
              <td class:pair={first !== second} class:last={last.has(key)}>{met.has(key) ? '✓' : ''}</td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {:else if steps.at(-1)?.agents && !steps.at(-1)!.idle}
    <p class="mono">
      {steps
        .at(-1)!
        .agents!.map((agent) => `#${agent} is in ${printName(states[agent - 1])}`)
        .join(', ')}
    </p>
  {/if}
</div>

<style>
  div {
    gap: 2px;
  }
  table {
    width: auto;
    border-collapse: collapse;
    white-space: nowrap;
  }
  th,
  td {
    height: 19px;
    padding: 0 var(--s1);
    border: none;
    font-weight: 400;
    text-align: center;
  }
  .pair {
    border: 1px solid var(--line);
  }
  .last {
    background: var(--agent);
    color: var(--ground);
  }
</style>
