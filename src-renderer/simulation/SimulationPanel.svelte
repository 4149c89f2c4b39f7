<!-- Random runs, their exact counterparts, and how the time grows with the population. -->
<script lang="ts">
  import { ANALYSES } from '../../src-shared/analyses/table.ts';
  import type { SimulationRequest } from '../../src-shared/answers/probability.ts';
  import type { Scaling } from '../../src-shared/answers/scaling.ts';
  import { scalingPlot, tracePlot } from '../../src-shared/figures/simulation-plots.ts';
  import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import { follow, latestOf, onRestored } from '../claims/following.svelte.ts';
  import { suggestedInput } from '../claims/inputs.ts';
  import Status from '../claims/Status.svelte';
  import Stored from '../claims/Stored.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Plot from '../ui/Plot.svelte';
  import ExactFindings from './ExactFindings.svelte';
  import Findings from './Findings.svelte';
  import { formOf, requestOf, USUAL_FORM, type Form } from './form.ts';
  import ScalingFindings from './ScalingFindings.svelte';
  import SimulationForm from './SimulationForm.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project } = $derived(session);
  const delayed = $derived(isDelayed(project.valid?.outline?.model ?? 'PP'));
  const crashing = $derived(project.valid?.outline?.setting?.crashes !== undefined);
  /** In a lower pane the options are folded away at first. */
  const ROOMY = 320;
  const USUAL_COUNT = 50;
  let height = $state(0);
  let form = $state<Form>({ ...USUAL_FORM });
  let given = $state.raw<Counts>();
  const input = $derived(given ? project.inputFrom(given, USUAL_COUNT) : suggestedInput(project, USUAL_COUNT));
  const request = $derived(requestOf(form, input, delayed, crashing));

  function restore(stored: SimulationRequest): void {
    form = formOf(stored);
    given = stored.input;
  }

  const runs = follow(
    () => session,
    'simulate',
    () => active,
  );
  const sizes = follow(
    () => session,
    'scale',
    () => active,
  );
  const exact = follow(
    () => session,
    'expect',
    () => active,
  );
  /** Runs and a scaling take the same place, and the later of them has it. */
  const sampled = $derived(latestOf([runs, sizes]));
  const exactFirst = $derived(latestOf([sampled, exact]) === exact);
  const simulation = $derived(sampled === runs && !runs.running ? runs.claim : undefined);
  const scaling = $derived(sampled === sizes && !sizes.running ? sizes.claim : undefined);
  const plots = $derived.by(() => {
    if (simulation) return ANALYSES.simulate.plots!(simulation);
    if (scaling) return ANALYSES.scale.plots!(scaling);
    const { trace, soFar } = (sampled.running && sampled.job.progress) || {};
    if (sampled === sizes) return soFar ? [scalingPlot((soFar as Scaling).points)] : [];
    return trace
      ? [tracePlot(trace, sizeOf(runs.asked!.request.input) + sizeOf(project.valid?.outline?.leaders ?? {}))]
      : [];
  });
  const hasStored = $derived(project.attachments.some(({ kind }) => kind === 'simulation' || kind === 'expectation'));

  onRestored([runs, sizes, exact], ({ analysis, request: stored }) => {
    if (analysis !== 'expect') return restore(stored as SimulationRequest);
    given = stored.input;
    form.until = stored.until ?? '';
  });

  function sample(inquiry: typeof runs | typeof sizes): void {
    (inquiry === runs ? sizes : runs).stop();
    void inquiry.ask(request);
  }
</script>

<div class="panel grow" bind:clientHeight={height}>
  <div class="layout column">
    <SimulationForm
      bind:form
      symbols={project.symbols}
      {input}
      {delayed}
      {crashing}
      roomy={height >= ROOMY}
      oninput={(next) => (given = next)}
      onsimulate={() => sample(runs)}
      onscale={() => sample(sizes)}
      onsolve={() => void exact.ask({ input, until: request.until })}
    />
    <svelte:boundary>
      <div class="answers" class:plotted={plots.length > 0}>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
        <section class="findings" tabindex="0" aria-label="Findings">
          {#if sampled.idle && exact.idle}
            <p class="empty">
              <b>Simulate</b> plays random runs, of up to billions of agents. <b>Exact</b> solves a small input. Both show
              what is likely; to know that a protocol is correct, verify it.
            </p>
          {/if}
          <div class="stack">
            <Status inquiry={sampled} />
            {#if simulation}<Findings {session} claim={simulation} stale={runs.stale} />{/if}
            {#if scaling}<ScalingFindings claim={scaling} stale={sizes.stale} />{/if}
          </div>
          <div class="stack exact" class:first={exactFirst}>
            <Status inquiry={exact} />
            {#if exact.claim && !exact.running}<ExactFindings claim={exact.claim} stale={exact.stale} />{/if}
          </div>
          <div class="row wrap stored">
            {#if hasStored}<h3>Stored</h3>{/if}
            <Stored {session} kind="simulation" label="Stored simulations" shown={sampled.claim?.id} />
            <Stored {session} kind="expectation" label="Stored exact answers" shown={exact.claim?.id} />
          </div>
        </section>
        {#if plots.length > 0}
          <div class="plots">
            {#each plots as plot, index (index)}<Plot {plot} />{/each}
          </div>
        {/if}
      </div>
      {#snippet failed(_, reset)}
        <p class="empty">
          This stored result is damaged, and cannot be shown.
          <Action
            label="Close it"
            run={() => {
              for (const inquiry of [runs, sizes, exact]) inquiry.forget();
              reset();
            }}
          />
        </p>
      {/snippet}
    </svelte:boundary>
  </div>
</div>

<style>
  /* In a small pane everything scrolls as one page. With room, the findings and the plots stand side by side. */
  .panel {
    container-type: size;
    overflow: auto;
  }
  .layout {
    min-height: 100%;
  }
  .answers {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
  }
  .findings {
    display: contents;
  }
  .findings > div {
    max-width: 640px;
    padding: var(--s2) var(--s3);
  }
  .findings > div:not(:has(*)) {
    display: none;
  }
  .first {
    order: -1;
  }
  .exact:not(.first) {
    order: 1;
  }
  .stored {
    order: 2;
  }
  .plots {
    display: grid;
    grid-auto-rows: minmax(220px, 1fr);
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr));
    min-width: 0;
  }
  @container (min-width: 640px) and (min-height: 220px) {
    .layout {
      height: 100%;
    }
    .answers {
      grid-template-rows: minmax(0, 1fr);
      min-height: 0;
    }
    .plotted {
      grid-template-columns: clamp(290px, 36%, 420px) minmax(0, 1fr);
    }
    .findings {
      display: flex;
      flex-direction: column;
      overflow: auto;
    }
    .plots {
      grid-auto-rows: minmax(180px, 1fr);
      overflow: auto;
      border-left: 1px solid var(--line);
    }
  }
</style>
