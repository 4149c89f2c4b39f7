<!-- All configurations of one small input, and where its fair runs end. -->
<script lang="ts">
  import Fit from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { counted } from '../../src-shared/basics/wording.ts';
  import type { Layers } from '../../src-shared/figures/configuration-layout.ts';
  import { configurationPicture } from '../../src-shared/figures/configuration-picture.ts';
  import { checkName } from '../../src-shared/protocol/condition.ts';
  import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
  import type { Protocol } from '../../src-shared/protocol/protocol.ts';
  import { Job, type Ask } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import {
    expectedOf,
    futureWords,
    layOut,
    runTo,
    standingOf,
    summaryWords,
    type ConfigurationView,
    type Standing,
  } from './configuration-view.ts';
  import ConfigurationGraph from './ConfigurationGraph.svelte';
  import InputFields from '../verdict/InputFields.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const LEGEND = {
    right: 'right end',
    wrong: 'wrong end',
    end: 'end',
    lost: 'cannot recover',
  } as const;
  /** Below this scale the boxes cannot be read, so a graph opens no smaller. */
  const READABLE = 0.8;
  /** An input that the user has not chosen is made smaller while it has more configurations than this. */
  const FEW = 30;
  const job = new Job<ConfigurationView>();
  let given = $derived<Counts>(
    [verifier.shown?.result, ...(verifier.shown?.result.checks ?? [])].find((each) => each?.counterexample)
      ?.counterexample?.input ?? {},
  );
  /** Until an input is given, the first of these that has few configurations. */
  const candidates = $derived([3, 2, 1].map((each) => project.inputFrom(given, each)));
  const question = $derived(JSON.stringify([project.valid?.source, candidates]));
  let answered = $state<string>();
  let asked: string | undefined;
  const view = $derived(job.value);
  const outdated = $derived(answered !== question || view?.source !== project.source);
  const input = $derived(view && answered === question ? view.input : candidates[0]);
  let chosen = $derived<number | undefined>(view && undefined);
  let zoomed = $derived<number | undefined>(view && undefined);
  let [width, height] = $state([0, 0]);

  const fitting = (each: Layers): number => Math.min(1.1, (width - 4) / each.width, (height - 32) / each.height);
  const layers = $derived(view?.layouts.reduce((best, each) => (fitting(each) > fitting(best) ? each : best)));
  const scale = $derived(zoomed ?? Math.max(READABLE, layers ? fitting(layers) : 1));
  const standings = $derived(view?.listing.nodes.map((_, id) => standingOf(view, id)) ?? []);
  let visited = -1;

  function zoom(factor: number): void {
    zoomed = Math.min(2, Math.max(Math.min(READABLE, fitting(layers!)), scale * factor));
  }

  async function draw(
    ask: Ask,
    source: string,
    protocol: Protocol,
    inputs: Counts[],
    signal: AbortSignal,
  ): Promise<ConfigurationView> {
    const [first, ...others] = inputs;
    const smaller = others.filter((other) => sizeOf(other) >= 2 && sizeOf(other) < sizeOf(first));
    const listing = await ask({ source }, 'configurations', first).catch((error: unknown) => {
      if (smaller.length === 0) throw error;
    });
    if (!listing || (listing.nodes.length > FEW && smaller.length > 0))
      return draw(ask, source, protocol, smaller, signal);
    const checks = (protocol.checks ?? []).map(({ name, when }, at) => ({ name: checkName(name, at), when }));
    const picture = configurationPicture(
      listing,
      checks.map(({ name }) => name),
    );
    const layouts = await layOut(picture, signal);
    return { source, input: first, expected: expectedOf(protocol, first), checks, listing, picture, layouts };
  }

  /** Goes round the boxes of one kind. */
  function visit(standing: Standing): void {
    const own = [...standings.keys()].filter((id) => standings[id] === standing);
    chosen = own.find((id) => id > visited) ?? own[0];
    visited = chosen;
  }

  let work: AbortController | undefined;
  $effect(() => {
    if (!active || question === asked || !project.valid) return undefined;
    const [{ source, outline }, inputs, mine] = [project.valid, candidates, question];
    const timer = setTimeout(async () => {
      work?.abort();
      const { signal } = (work = new AbortController());
      asked = mine;
      if (await job.start((ask) => draw(ask, source, outline!, inputs, signal))) answered = mine;
    }, 150);
    return () => clearTimeout(timer);
  });
  $effect(() => () => work?.abort());

  $effect(() => {
    const node = view?.listing.nodes[chosen ?? -1];
    if (!active || !node || !session.displays(view!)) return undefined;
    project.overlay = { configuration: node.configuration };
    return () => (project.overlay = undefined);
  });
</script>

<div class="toolbar">
  <InputFields symbols={project.symbols} {input} onchange={(next) => (given = next)} />
  <span hidden={!job.running}><JobStatus {job} /></span>
  {#if view && layers}
    <p class="summary small" class:muted={outdated} aria-live="polite">
      {#if outdated}<span class="tag">earlier {view.source === project.source ? 'input' : 'text'}</span>{/if}
      {summaryWords(view)}
    </p>
    <span class="row zoom">
      <Action label="Zoom out" icon={ZoomOut} iconOnly run={() => zoom(0.75)} />
      <Action label="Zoom in" icon={ZoomIn} iconOnly run={() => zoom(1 / 0.75)} />
      <Action label="Show all configurations" icon={Fit} iconOnly run={() => (zoomed = fitting(layers))} />
    </span>
  {/if}
</div>
{#if view && layers}
  <div class="column grow" bind:clientWidth={width} bind:clientHeight={height}>
    {#if width > 0}<ConfigurationGraph {view} {layers} {scale} bind:chosen onzoom={zoom} />{/if}
    {#if chosen === undefined}
      <p class="row wrap foot small muted">
        <span
          title="A bottom component: configurations that can all reach each other, and no others. Fair runs end there."
        >
          {counted(view.listing.nodes.length, 'configuration')}{view.picture.boxes[0].endings
            ? `, ${counted(view.picture.bottomComponents, 'bottom component')}`
            : ' shown'}
        </span>
        {#each Object.entries(LEGEND) as [Standing, string][] as [standing, words] (standing)}
          {#if standings.includes(standing)}<button class="quiet key" title="Go to one" onclick={() => visit(standing)}>
              <i class={standing}></i>{words}
            </button>{/if}
        {/each}
        {#if view.listing.nodes.some(({ breaks }) => breaks?.length)}<span>
            ¬: the check's condition is false there.
          </span>{/if}
        {#if view.listing.nodes.some(({ configuration }) => sizeOf(configuration.pool) > 0)}
          <span>After +: {view.listing.cap === undefined ? 'messages that can be had at will' : 'the pool'}.</span>
        {/if}
      </p>
    {:else}
      {@const steps = runTo(view, chosen).length}
      <div class="row wrap foot small scroll" role="group" aria-label="The chosen configuration">
        <span>
          {steps > 0 ? `${counted(steps, 'step')} from the start, along the thick line.` : 'This is the start.'}
          {futureWords(view, chosen)}
        </span>
        {#each view.picture.boxes[chosen].exits as edge (edge)}
          {@const { to, label } = view.listing.edges[edge]}
          <button class="mono" title="Leads to {view.picture.boxes[to].text}" onclick={() => (chosen = to)}>
            {label}
          </button>
        {/each}
      </div>
    {/if}
  </div>
{:else if job.error}
  <p class="empty" role="alert">{job.error}</p>
{:else if !project.valid}
  <p class="empty">Once the text is valid, all configurations of a small input show here.</p>
{/if}

<style>
  .zoom {
    gap: 0;
  }
  .toolbar {
    padding-left: var(--s3);
  }
  .summary {
    flex: 1 1 170px;
    line-height: 1.2;
  }
  .foot {
    flex: none;
    gap: 2px var(--s3);
    max-height: 45%;
    padding: var(--s1) var(--s3);
    border-top: 1px solid var(--line);
  }
  .key {
    min-height: 18px;
    padding: 0;
    gap: 0;
  }
  .foot .mono {
    min-height: 22px;
    margin-right: calc(-1 * var(--s2));
    color: var(--accent);
  }
  i {
    display: inline-block;
    width: 16px;
    height: 11px;
    margin-right: var(--s1);
    border: 2px solid var(--accent);
    border-radius: 3px;
    background: var(--tint);
    vertical-align: -1px;
  }
  .right {
    border-color: var(--correct);
    background: var(--correct-tint);
  }
  .wrong {
    border-color: var(--incorrect);
    background: var(--incorrect-tint);
  }
  .lost {
    border: 1px dashed var(--incorrect);
    background: var(--panel);
  }
</style>
