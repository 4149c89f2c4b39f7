<!-- How fast the protocol is: the proved bound, the stage that gives it, and measured times beneath it. -->
<script lang="ts">
  import {
    looseInWords,
    paceInWords,
    printBound,
    settlingInWords,
    slowestTiming,
    speedHeadline,
    stageInWords,
    undecidedInWords,
  } from '../../src-shared/answers/speed.ts';
  import { counted, rounded } from '../../src-shared/basics/wording.ts';
  import { growthPlot } from '../../src-shared/figures/growth-plot.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import { follow } from '../claims/following.svelte.ts';
  import Frame from '../claims/Frame.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import Plot from '../ui/Plot.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const inquiry = follow(
    () => session,
    'speed',
    () => active,
  );
  const model = $derived(session.project.valid?.outline?.model ?? 'PP');
</script>

<Frame
  {session}
  {inquiry}
  request={null}
  action="Bound the time"
  invitation="Correct does not mean quick. Prove a bound on the expected time for every population, and see which stage is the slowest."
  unavailable={isDelayed(model) &&
    `Time bounds exist for PP, IT and IO. In ${model} the time depends on how often agents send: simulate it instead.`}
>
  {#snippet children({ answer: speed, about })}
    {@const plot = growthPlot(speed)}
    {@const slowest = speed.bound ? speed.stages[speed.slowest ?? -1] : undefined}
    {@const solved = speed.timings.filter(({ method }) => method === 'worst')}
    {@const [last, worst] = [solved.at(-1), slowestTiming(solved)]}
    <div class="parts">
      <div class="stack padded words">
        <h2>{speedHeadline(speed, about).replace(/O\(.*?\)/g, (bound) => bound.replaceAll(' ', '\u00a0'))}</h2>
        {#if speed.bound}
          <p class="muted small">{settlingInWords(speed)} Parallel time is interactions divided by agents.</p>
        {:else}
          <p>{speed.reason}</p>
        {/if}
        {#each looseInWords(speed) as line (line)}<p>{line}</p>{/each}
        {#if speed.undecided}<p>{undecidedInWords(speed.undecided)}</p>{/if}
        {#if slowest}
          <h3>The slowest stage</h3>
          <p>{stageInWords(slowest)} {paceInWords(slowest)}</p>
        {/if}
        {#if last && worst && worst.interactions > 0}
          <h3>The slowest input of up to {counted(last.agents, 'agent')}</h3>
          <p>{printInput(worst.input)} takes {rounded(worst.interactions)} interactions on average.</p>
        {/if}
        {#if speed.bound && speed.stages.length > 1}
          <details>
            <summary>All {speed.stages.length} stages</summary>
            <table>
              <tbody>
                {#each speed.stages as stage, at (at)}
                  <tr><td class="bound">{printBound(stage.bound)}</td><td>{stageInWords(stage)}</td></tr>
                {/each}
              </tbody>
            </table>
          </details>
        {/if}
      </div>
      {#if plot}
        <div class="column figure">
          <Plot {plot} />
          <p class="muted small">
            {#if speed.bound}
              The proof gives the curve's shape, but not its height: c is only the least factor that covers these
              points.
            {/if}
            {#if speed.timings.some(({ method }) => method !== 'worst')}
              Beyond {last?.agents} agents only a few inputs were tried, so a slower one may exist.
            {/if}
          </p>
        </div>
      {/if}
    </div>
  {/snippet}
</Frame>

<style>
  h3 {
    margin-bottom: calc(-1 * var(--s1));
  }
  summary {
    cursor: pointer;
    color: var(--muted);
  }
  .bound {
    padding-left: 0;
    white-space: nowrap;
    vertical-align: top;
  }
  .figure {
    height: clamp(280px, 60cqh, 460px);
  }
  .figure > p {
    padding: 0 var(--s3) var(--s2);
  }
  @container (min-width: 560px) {
    .parts {
      display: grid;
      grid-template-columns: minmax(260px, min(44%, 520px)) minmax(0, 1fr);
      align-items: start;
    }
    .figure {
      position: sticky;
      top: 0;
      height: clamp(240px, 100cqh, 640px);
    }
  }
</style>
