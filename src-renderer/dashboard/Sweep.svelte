<!-- Asks the chosen question for each value of a parameter, and plots the latest such sweep. -->
<script lang="ts">
  import { describeQuestion } from '../../src-shared/answers/summary.ts';
  import { api } from '../state/host.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { isOpen } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Plot from '../ui/Plot.svelte';

  const { session }: { session: Session } = $props();
  const { project, verifier } = $derived(session);
  const names = $derived(project.analysis?.controls.map(({ name }) => name) ?? []);
  let parameter = $derived(names[0]);
  let [from, to] = $state([2, 20]);
  const latest = $derived(verifier.runs.find(({ sweep }) => sweep)?.sweep);
  const runs = $derived(verifier.runs.filter(({ sweep }) => sweep && sweep.id === latest?.id).reverse());
  const waiting = $derived(verifier.runs.filter((run) => run.sweep && isOpen(run)));
  const SERIES = [
    ['correct', 2, 'line'],
    ['incorrect', 5, 'points'],
    ['unknown', 7, 'points'],
  ] as const;
</script>

<section class="column" aria-label="Sweep">
  <div class="toolbar">
    <select aria-label="Parameter to sweep" bind:value={parameter}>
      {#each names as name (name)}<option>{name}</option>{/each}
    </select>
    <label>from <input type="number" bind:value={from} /></label>
    <label>to <input type="number" bind:value={to} /></label>
    {#if waiting.length > 0}
      <Action label="Stop ({waiting.length} left)" run={() => api.stopRuns(waiting.map(({ id }) => id))} />
    {:else}
      <Action
        label="Start sweep"
        hint="Asks about {describeQuestion(verifier.question)} for each value"
        run={() =>
          verifier.queue({ source: project.source, question: verifier.question, sweep: { parameter, from, to } })}
      />
    {/if}
  </div>
  {#if latest}
    <Plot
      plot={{
        title: `Time against ${latest.parameter}`,
        xLabel: latest.parameter,
        yLabel: 'seconds',
        x: runs.map(({ sweep }) => sweep!.value),
        series: SERIES.filter(([label]) => label === 'correct' || runs.some(({ verdict }) => verdict === label)).map(
          ([label, colour, style]) => ({
            label,
            colour,
            style: style === 'line' ? undefined : style,
            values: runs.map(({ verdict, cost }) => (verdict === label ? cost!.milliseconds / 1000 : null)),
          }),
        ),
      }}
    />
  {:else}
    <p class="empty">A sweep queues one run for each value.</p>
  {/if}
</section>

<style>
  section {
    flex: 2;
  }
  input[type='number'] {
    width: 60px;
  }
</style>
