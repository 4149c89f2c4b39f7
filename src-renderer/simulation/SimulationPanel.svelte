<!-- Random runs, their exact counterparts, and how the time grows with the population. -->
<script lang="ts">
  import Dices from '@lucide/svelte/icons/dices';
  import type { Expectation, SimulationRequest } from '../../src-shared/answers/probability.ts';
  import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import Saved from '../source/Saved.svelte';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import Plot from '../ui/Plot.svelte';
  import InputFields from '../verification/InputFields.svelte';
  import { scale, type Experiment } from './experiments.ts';
  import Findings from './Findings.svelte';
  import { histogramPlot, scalingPlot, tracePlot, type ScalingPoint } from './plots.ts';

  const { session }: { session: Session } = $props();
  const { project } = $derived(session);
  const job = new Job<Experiment>();
  const exact = new Job<{ source: string; input: Counts; expectation: Expectation }>();
  const overlay = new Job<Expectation>();
  const delayed = $derived(isDelayed(project.valid?.outline?.model ?? 'PP'));
  const form = $state({ runs: 50, seed: 1, sendProbability: 0.5, interactions: undefined as number | undefined });
  let given = $state.raw<Counts>({});
  let saved = $state<number>();
  let growing = $state.raw<ScalingPoint[]>();
  const input = $derived(project.inputFrom(given, 50));
  const request = $derived<SimulationRequest>({
    input,
    runs: form.runs,
    seed: form.seed,
    interactions: form.interactions ?? undefined,
    sendProbability: delayed ? form.sendProbability : undefined,
  });
  const shown = $derived(job.running ? undefined : job.value);
  const trace = $derived(job.running && !growing ? job.progress?.trace : shown?.simulation?.trace);
  const points = $derived(job.running ? growing : shown?.scaling);
  const times = $derived(shown?.simulation && histogramPlot(shown.simulation));

  async function run(scaling: boolean): Promise<void> {
    const [{ source }, asked] = [project, request];
    const exactly = (each: Counts): Promise<Expectation | undefined> =>
      overlay.start((ask) => ask({ source }, 'expect', each), { seconds: 3, megabytes: 512 });
    [saved, growing] = [undefined, scaling ? [] : undefined];
    const experiment = await job.start(async (ask) =>
      scaling
        ? scale(ask, exactly, source, asked, (list) => (growing = list))
        : { source, request: asked, simulation: await ask({ source }, 'simulate', asked) },
    );
    if (!experiment) return;
    const name = `${scaling ? 'Scaling to ' : ''}${printInput(asked.input)}, ${asked.runs}×, seed ${asked.seed}`;
    saved = await project.attach({
      kind: 'simulation',
      name,
      source,
      data: JSON.stringify({ ...experiment, source: undefined }),
    });
  }

  function reopen(experiment: Experiment): void {
    const { runs, seed, interactions, sendProbability = 0.5 } = experiment.request;
    Object.assign(form, { runs, seed, interactions, sendProbability });
    [job.value, job.error, given] = [experiment, undefined, experiment.request.input];
  }

  function solve(): unknown {
    const [{ source }, asked] = [project, input];
    return exact.start(async (ask) => ({ source, input: asked, expectation: await ask({ source }, 'expect', asked) }));
  }
</script>

<div class="toolbar">
  <InputFields symbols={project.symbols} {input} wide onchange={(next) => (given = next)} />
  <label>Runs <input type="number" class="short" min="1" bind:value={form.runs} /></label>
  <span class="row seed">
    <label>Seed <input type="number" min="0" bind:value={form.seed} /></label>
    <Action label="Another seed" icon={Dices} iconOnly run={() => (form.seed = Math.floor(Math.random() * 10_000))} />
  </span>
  <label title="The most interactions of a run">
    Limit <input type="number" min="0" placeholder="default" bind:value={form.interactions} />
  </label>
  {#if delayed}<label title="The probability that the chosen agent sends">
      Send <input type="number" class="short" min="0.01" max="0.99" step="0.05" bind:value={form.sendProbability} />
    </label>{/if}
  <Action label="Simulate" run={() => run(false)} />
  <Action label="Scaling" hint="The same proportions at smaller sizes, up to this input" run={() => run(true)} />
  <Action
    label="Exact"
    hint="Probabilities and expected time, from the configuration graph"
    unavailable={delayed && 'Exact answers exist for the immediate models only.'}
    run={solve}
  />
</div>
<div class="sides">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <section class="scroll stack padded findings" tabindex="0" aria-label="Findings">
    <JobStatus {job} />
    <JobStatus job={exact} />
    <Findings {session} experiment={shown} exact={exact.value?.source === project.source ? exact.value : undefined} />
    <div class="row">
      <Saved
        {project}
        kind="simulation"
        label="Stored simulations"
        bind:chosen={saved}
        onopen={({ source, data }) => reopen({ ...(JSON.parse(data) as Experiment), source })}
      />
    </div>
  </section>
  {#if trace}<Plot plot={tracePlot(trace, sizeOf(shown?.request.input ?? input))} />{/if}
  {#if times}<Plot plot={times} />{/if}
  {#if points?.length}<Plot plot={scalingPlot(points)} />{/if}
  {#if !trace && !points?.length}<div class="column grow">
      <p class="empty">
        {job.running ? '' : 'Choose an input and simulate. Populations of a billion agents are fine.'}
      </p>
    </div>{/if}
</div>

<style>
  .findings {
    flex: 0 0 290px;
    align-items: flex-start;
  }
  .seed {
    gap: 0;
  }
  input.short {
    width: 62px;
  }
</style>
