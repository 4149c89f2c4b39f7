<!-- Random runs, their exact counterparts, and how the time grows with the population. -->
<script lang="ts">
  import Dices from '@lucide/svelte/icons/dices';
  import { untrack } from 'svelte';
  import type { Expectation, SimulationRequest } from '../../src-shared/answers/probability.ts';
  import type { AttachmentContent } from '../../src-shared/api.ts';
  import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import Saved from '../source/Saved.svelte';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import Plot from '../ui/Plot.svelte';
  import InputFields from '../verification/InputFields.svelte';
  import ExactFindings from './ExactFindings.svelte';
  import {
    experimentAttachment,
    reopened,
    scale,
    solutionAttachment,
    solve,
    type Experiment,
    type Solution,
  } from './experiments.ts';
  import Findings from './Findings.svelte';
  import { plotsOf, scalingPlot, tracePlot, type ScalingPoint } from './plots.ts';

  const { session }: { session: Session } = $props();
  const { project } = $derived(session);
  const job = new Job<Experiment>();
  const exact = new Job<Solution>();
  const overlay = new Job<Expectation>();
  const delayed = $derived(isDelayed(project.valid?.outline?.model ?? 'PP'));
  const form = $state({
    runs: 50,
    seed: 1,
    sendProbability: 0.5,
    interactions: undefined as number | undefined,
    until: '',
  });
  const saved = $state<{ simulation?: number; expectation?: number }>({});
  let given = $state.raw<Counts>({});
  /** What is being simulated: its population, and the points so far if it is a scaling. */
  let underWay = $state.raw<{ agents: number; points?: ScalingPoint[] }>({ agents: 2 });
  /** The answer that was asked for last comes first. */
  let exactFirst = $state(false);
  const input = $derived(project.inputFrom(given, 50));
  const until = $derived(form.until.trim() || undefined);
  const request = $derived<SimulationRequest>({
    input,
    runs: form.runs,
    seed: form.seed,
    interactions: form.interactions ?? undefined,
    sendProbability: delayed ? form.sendProbability : undefined,
    until,
  });
  const experiment = $derived(job.running ? undefined : job.value);
  const solution = $derived(exact.running ? undefined : exact.value);
  const plots = $derived.by(() => {
    if (!job.running) return experiment ? plotsOf(experiment) : [];
    const [{ agents, points }, trace] = [underWay, job.progress?.trace];
    return points ? (points.length > 0 ? [scalingPlot(points)] : []) : trace ? [tracePlot(trace, agents)] : [];
  });
  const idle = $derived([job, exact].every(({ running, value, error }) => !running && !value && !error));

  async function run(scaling: boolean): Promise<void> {
    const [{ source }, asked, agents] = [project, request, sizeOf(input)];
    const exactly = (each: Counts): Promise<Expectation | undefined> =>
      overlay.start((ask) => solve(ask, source, each, asked.until), { seconds: 3, megabytes: 512 });
    [saved.simulation, underWay, exactFirst] = [undefined, { agents, points: scaling ? [] : undefined }, false];
    job.value = undefined;
    const done = await job.start(async (ask) =>
      scaling
        ? scale(ask, exactly, source, asked, (points) => (underWay = { agents, points }))
        : { source, request: asked, simulation: await ask({ source }, 'simulate', asked) },
    );
    if (done) saved.simulation = await project.attach(experimentAttachment(done));
  }

  async function runExact(): Promise<void> {
    const [{ source }, asked, condition] = [project, input, until];
    [saved.expectation, exact.value, exactFirst] = [undefined, undefined, true];
    const done = await exact.start(async (ask) => ({
      source,
      input: asked,
      expectation: await solve(ask, source, asked, condition),
    }));
    if (done) saved.expectation = await project.attach(solutionAttachment(done));
  }

  function reopen(content: AttachmentContent): void {
    exactFirst = content.kind === 'expectation';
    if (exactFirst) {
      const found = reopened<Solution>(content);
      form.until = String(found.expectation.until?.condition ?? '');
      exact.stop();
      [exact.value, exact.error, given] = [found, undefined, { ...found.input }];
    } else {
      const found = reopened<Experiment>(content);
      const { runs, seed, interactions, sendProbability = 0.5, until: condition = '' } = found.request;
      Object.assign(form, { runs, seed, interactions, sendProbability, until: String(condition) });
      job.stop();
      [job.value, job.error, given] = [found, undefined, { ...found.request.input }];
    }
  }

  $effect(() => {
    const { attachment } = session;
    if (attachment?.kind !== 'simulation' && attachment?.kind !== 'expectation') return;
    untrack(() => {
      session.attachment = undefined;
      saved[attachment.kind as keyof typeof saved] = attachment.id;
      void notices.guard(() => reopen(attachment));
    });
  });
  $effect(() => {
    if (!job.running) untrack(() => overlay.stop());
  });
</script>

<div class="panel grow">
  <div class="layout column">
    <div class="toolbar">
      <span class="row wrap">
        <InputFields symbols={project.symbols} {input} wide onchange={(next) => (given = next)} />
      </span>
      <span class="row actions">
        <Action label="Simulate" run={() => run(false)} />
        <Action label="Scaling" hint="The same proportions at smaller sizes, up to this input" run={() => run(true)} />
        <Action
          label="Exact"
          hint="Probabilities and expected times, from the configuration graph"
          unavailable={delayed && 'Exact answers exist for the immediate models only.'}
          run={runExact}
        />
      </span>
      <span class="row wrap options">
        <label>Runs <input type="number" class="short" min="1" bind:value={form.runs} /></label>
        <span class="row seed">
          <label>Seed <input type="number" class="short" min="0" bind:value={form.seed} /></label>
          <Action
            label="Another seed"
            icon={Dices}
            iconOnly
            run={() => (form.seed = Math.floor(Math.random() * 10_000))}
          />
        </span>
        <label title="The most interactions of a run">
          Limit <input type="number" min="0" placeholder="default" bind:value={form.interactions} />
        </label>
        {#if delayed}
          <label title="The probability that the chosen agent sends">
            Send <input
              type="number"
              class="short"
              min="0.01"
              max="0.99"
              step="0.05"
              bind:value={form.sendProbability}
            />
          </label>
        {/if}
        <label class="until" title="A run ends as soon as this holds. Write it as in a check.">
          Until
          <input
            class="mono grow"
            placeholder="silence, or count(q) == 1"
            spellcheck="false"
            bind:value={form.until}
            onkeydown={({ key, isComposing }) => key === 'Enter' && !isComposing && notices.guard(() => run(false))}
          />
        </label>
      </span>
    </div>
    <svelte:boundary>
      <div class="answers" class:plotted={plots.length > 0}>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
        <section class="stack padded findings" tabindex="0" aria-label="Findings">
          {#if idle}
            <p class="empty">
              <b>Simulate</b> plays random runs, of up to billions of agents. <b>Exact</b> solves a small input. Both show
              what is likely; to know that a protocol is correct, verify it.
            </p>
          {/if}
          <div class="stack" class:last={exactFirst}>
            <JobStatus {job} />{#if experiment}<Findings {session} {experiment} />{/if}
          </div>
          <div class="stack" class:last={!exactFirst}>
            <JobStatus job={exact} />
            {#if solution}<ExactFindings {solution} source={project.source} />{/if}
          </div>
          <div class="row wrap stored">
            <Saved
              {project}
              kind="simulation"
              label="Stored simulations"
              bind:chosen={saved.simulation}
              onopen={reopen}
            />
            <Saved
              {project}
              kind="expectation"
              label="Stored exact answers"
              bind:chosen={saved.expectation}
              onopen={reopen}
            />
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
              job.value = exact.value = undefined;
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
  .toolbar .row {
    row-gap: var(--s1);
  }
  .actions {
    gap: var(--s1);
  }
  .options {
    flex: 1 1 520px;
  }
  .seed {
    gap: 0;
  }
  .until {
    flex: 1 1 200px;
    max-width: 480px;
  }
  .until input {
    width: 0;
    min-height: var(--control);
  }
  input.short {
    width: 62px;
  }
  .answers {
    display: grid;
    flex: 1;
    align-content: start;
  }
  .findings {
    gap: var(--s4);
  }
  .findings > .stack {
    max-width: 640px;
  }
  .findings > div:not(:has(*)) {
    display: none;
  }
  .last {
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
    border-top: 1px solid var(--line);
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
    .findings,
    .plots {
      overflow: auto;
    }
    .plots {
      grid-auto-rows: minmax(180px, 1fr);
      border-top: 0;
      border-left: 1px solid var(--line);
    }
  }
</style>
