<!-- Random runs, their exact counterparts, and how the time grows with the population. -->
<script lang="ts">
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
  import ExactFindings from './ExactFindings.svelte';
  import {
    experimentAttachment,
    reopened,
    scale,
    solutionAttachment,
    solve,
    type Experiment,
    type Form,
    type Solution,
  } from './experiments.ts';
  import Findings from './Findings.svelte';
  import { plotsOf, scalingPlot, tracePlot, type ScalingPoint } from './plots.ts';
  import SimulationForm from './SimulationForm.svelte';

  const { session }: { session: Session } = $props();
  const { project } = $derived(session);
  const job = new Job<Experiment>();
  const exact = new Job<Solution>();
  const overlay = new Job<Expectation>();
  const delayed = $derived(isDelayed(project.valid?.outline?.model ?? 'PP'));
  /** In a lower pane the options are folded away at first. */
  const ROOMY = 320;
  let height = $state(0);
  let form = $state<Form>({ runs: 50, seed: 1, sendProbability: 0.5, until: '' });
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
  const hasStored = $derived(project.attachments.some(({ kind }) => kind === 'simulation' || kind === 'expectation'));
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

<div class="panel grow" bind:clientHeight={height}>
  <div class="layout column">
    <SimulationForm
      bind:form
      symbols={project.symbols}
      {input}
      {delayed}
      roomy={height >= ROOMY}
      oninput={(next) => (given = next)}
      onsimulate={() => run(false)}
      onscale={() => run(true)}
      onsolve={runExact}
    />
    <svelte:boundary>
      <div class="answers" class:plotted={plots.length > 0}>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
        <section class="findings" tabindex="0" aria-label="Findings">
          {#if idle}
            <p class="empty">
              <b>Simulate</b> plays random runs, of up to billions of agents. <b>Exact</b> solves a small input. Both show
              what is likely; to know that a protocol is correct, verify it.
            </p>
          {/if}
          <div class="stack">
            <JobStatus {job} />{#if experiment}<Findings {session} {experiment} />{/if}
          </div>
          <div class="stack exact" class:first={exactFirst}>
            <JobStatus job={exact} />
            {#if solution}<ExactFindings {solution} source={project.source} />{/if}
          </div>
          <div class="row wrap stored">
            {#if hasStored}<h3>Stored</h3>{/if}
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
