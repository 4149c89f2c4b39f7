<!-- What a simulation showed and what the exact answer is, in words. -->
<script lang="ts">
  import type { Expectation, Simulation } from '../../src-shared/answers/probability.ts';
  import { simulationWords } from '../../src-shared/answers/probability-words.ts';
  import { seededRandom } from '../../src-shared/basics/random.ts';
  import { counted, rounded } from '../../src-shared/basics/wording.ts';
  import { protocolOf } from '../../src-shared/formats/reading.ts';
  import { runsCsv } from '../../src-shared/formats/simulation-csv.ts';
  import { runToHistory } from '../../src-shared/history/runs.ts';
  import { initialConfiguration, sizeOf, type Counts, type Step } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import type { Session, Trail } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import type { Experiment } from './experiments.ts';

  const {
    session,
    experiment,
    exact,
  }: { session: Session; experiment?: Experiment; exact?: { input: Counts; expectation: Expectation } } = $props();

  function trailOf(title: string, steps: readonly Step[]): Trail {
    const { source, request } = experiment!;
    const protocol = protocolOf({ source });
    return {
      title: `${title}, seed ${request.seed}`,
      source,
      protocol,
      start: initialConfiguration(protocol, request.input),
      steps,
    };
  }

  function showHistory({ steps, seed }: Simulation): void {
    const trail = trailOf('Simulated run', steps!);
    session.showHistory({ ...trail, history: runToHistory(trail.start.agents, trail.steps, seededRandom(seed)) });
  }
</script>

{#if exact}
  {@const { probability, errorRate, expectedInteractions } = exact.expectation}
  <h3>Exact, for {printInput(exact.input)}</h3>
  <p>
    Output 1 with probability {rounded(probability[1])}, 0 with {rounded(probability[0])}{probability.none > 0
      ? `, none with ${rounded(probability.none)}`
      : ''}.
    {#if errorRate !== undefined}The error rate is {rounded(errorRate)}.{/if}
    Parallel time until settled: {rounded(expectedInteractions / sizeOf(exact.input))}.
  </p>
{/if}
{#if experiment}
  {@const { simulation, request, source } = experiment}
  <h3>
    {counted(simulation?.runs.length ?? request.runs, 'run')}{simulation ? '' : ' at each size'}, seed {request.seed}
    {#if source !== session.project.source}<span class="tag">stale</span>{/if}
  </h3>
  {#if simulation}
    {#if simulation.unfinished}<p class="trouble">Unfinished: {simulation.unfinished}</p>{/if}
    <p>{simulationWords(simulation).join(' ')}</p>
    <div class="row wrap">
      {#if simulation.counterexample}<Action
          label="Open the counterexample"
          run={() => session.showTrail(trailOf('A run that ended silent and wrong', simulation.counterexample!.steps))}
        />{/if}
      <Action
        label="First run as history"
        unavailable={!simulation.steps && 'The run is too long to keep step by step. Use fewer agents, or a limit.'}
        run={() => showHistory(simulation)}
      />
      <Action
        label="Runs as CSV"
        look="quiet"
        run={() => download(`${session.project.name} runs`, 'csv', runsCsv(simulation))}
      />
    </div>
    {#each simulation.notes as note (note)}<p class="muted small">{note}</p>{/each}
  {:else}
    <p class="muted small">
      The rings are exact values, for the sizes small enough to solve. A simulation never shows that a protocol is
      correct.
    </p>
  {/if}
{:else if !exact}
  <p class="muted small">A simulation shows what is likely. It never shows that a protocol is correct.</p>
{/if}

<style>
  .wrap {
    gap: var(--s1);
  }
</style>
