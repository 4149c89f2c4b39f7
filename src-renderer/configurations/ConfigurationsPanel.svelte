<!-- All configurations of one small input, and where its fair runs end. -->
<script lang="ts">
  import Fit from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { untrack } from 'svelte';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import type { Layers } from '../../src-shared/figures/configuration-layout.ts';
  import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import Caption from '../claims/Caption.svelte';
  import { follow, onRestored } from '../claims/following.svelte.ts';
  import { suggestedInput } from '../claims/inputs.ts';
  import Status from '../claims/Status.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import {
    futureWords,
    runTo,
    standingOf,
    summaryWords,
    viewOf,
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
  const PAUSE = 150;
  let typed = $state.raw<Counts>();
  const refuted = $derived(verifier.shown?.result.family ? undefined : verifier.shown?.result);
  const failing = $derived(
    [refuted, ...(refuted?.checks ?? [])].find((each) => each?.counterexample)?.counterexample?.input,
  );
  const given = $derived(typed ?? (failing && Object.keys(failing).length > 0 ? failing : undefined));
  /** Until an input is given, the first of these that has few configurations is drawn. */
  const candidates = $derived(
    given
      ? [project.inputFrom(given, 2)]
      : [3, 2, 1].map((each) => suggestedInput(project, each)).filter((each, at) => at === 0 || sizeOf(each) >= 2),
  );
  const isCandidate = (input: Counts): boolean => candidates.some((each) => printInput(each) === printInput(input));
  const inquiry = follow(
    () => session,
    'configurations',
    () => active,
  );
  onRestored([inquiry], ({ request }) => (typed ??= isCandidate(request.input) ? undefined : request.input));
  const question = $derived(JSON.stringify([project.source, candidates]));
  let asked: string | undefined;
  /** A graph is laid out only once the search among the candidates has settled on it. */
  let searching = $state(false);
  const claim = $derived(inquiry.claim);
  let drawn = $state.raw<{ claim: typeof claim; view?: ConfigurationView; problem?: string }>();
  const view = $derived(claim && drawn?.view);
  const outdated = $derived(view?.source !== project.source || !isCandidate(view.input));
  const input = $derived(view && !outdated ? view.input : candidates[0]);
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

  async function search(): Promise<void> {
    const mine = (asked = question);
    searching = true;
    for (const input of candidates) {
      const found = await inquiry.ask({ input });
      const stopped = found ? found.unfinished?.limit === 'stopped' : inquiry.error === undefined;
      if (asked !== mine) return;
      if (stopped || question !== mine || (found?.answer && found.answer.nodes.length <= FEW)) break;
    }
    searching = false;
  }

  /** Goes round the boxes of one kind. */
  function visit(standing: Standing): void {
    const own = [...standings.keys()].filter((id) => standings[id] === standing);
    chosen = own.find((id) => id > visited) ?? own[0];
    visited = chosen;
  }

  $effect(() => {
    if (!active || !inquiry.ready || project.valid?.source !== project.source || question === asked) return undefined;
    const known = untrack(() => !searching && claim?.source === project.source && isCandidate(claim.request.input));
    if (known) return void (asked = question);
    const timer = setTimeout(search, PAUSE);
    return () => clearTimeout(timer);
  });

  $effect(() => {
    const wanted = claim;
    if (!wanted || searching || untrack(() => drawn?.claim === wanted)) return undefined;
    const work = new AbortController();
    viewOf(wanted, work.signal).then(
      (made) => work.signal.aborted || (drawn = { claim: wanted, view: made }),
      (error: unknown) => work.signal.aborted || (drawn = { claim: wanted, problem: messageOf(error) }),
    );
    return () => work.abort();
  });

  $effect(() => {
    const node = view?.listing.nodes[chosen ?? -1];
    if (!active || !node || !session.displays(view!)) return undefined;
    project.overlay = { configuration: node.configuration };
    return () => (project.overlay = undefined);
  });
</script>

<div class="toolbar">
  <InputFields symbols={project.symbols} {input} onchange={(next) => (typed = next)} />
  {#if typed && failing && !isCandidate(project.inputFrom(failing, 0))}
    <Action label="The failing input" look="quiet" hint={printInput(failing)} run={() => (typed = undefined)} />
  {/if}
  {#if !inquiry.error}<Status {inquiry} />{/if}
  {#if inquiry.cut}<Action label="Draw again" run={search} />{/if}
  {#if view && layers}
    <p class="summary small" class:muted={outdated} aria-live="polite">
      {#if outdated}<span class="tag">
          {view.source === project.source ? `of ${printInput(view.input)}` : 'earlier text'}
        </span>{/if}
      {summaryWords(view)}
    </p>
    <span class="row zoom">
      <Action label="Zoom out" icon={ZoomOut} iconOnly repeats run={() => zoom(0.75)} />
      <Action label="Zoom in" icon={ZoomIn} iconOnly repeats run={() => zoom(1 / 0.75)} />
      <Action label="Show all configurations" icon={Fit} iconOnly run={() => (zoomed = fitting(layers))} />
    </span>
  {/if}
</div>
{#if view && layers}
  <div class="column grow" bind:clientWidth={width} bind:clientHeight={height}>
    {#if width > 0}<ConfigurationGraph {view} {layers} {scale} bind:chosen onzoom={zoom} />{/if}
    {#if chosen === undefined}
      <div class="row wrap foot small muted scroll">
        <span
          title="A bottom component: configurations that can all reach each other, and no others. Fair runs end there."
        >
          {counted(view.listing.nodes.length, 'configuration')}{view.picture.boxes[0].endings
            ? `, ${counted(view.picture.bottomComponents, 'bottom component')}`
            : ' shown'}
        </span>
        {#each Object.entries(LEGEND) as [Standing, string][] as [standing, words] (standing)}
          {#if standings.includes(standing)}<button
              class="quiet key"
              title="Go to one"
              data-repeats
              onclick={() => visit(standing)}
            >
              <i class={standing}></i>{words}
            </button>{/if}
        {/each}
        {#if view.listing.nodes.some(({ breaks }) => breaks?.length)}<span>
            ¬: the check's condition is false there.
          </span>{/if}
        {#if view.listing.nodes.some(({ configuration }) => sizeOf(configuration.pool) > 0)}
          <span>After +: {view.listing.cap === undefined ? 'messages that can be had at will' : 'the pool'}.</span>
        {/if}
        {#if view.listing.edges.some(({ crash }) => crash)}<span>A dashed arrow is a crash.</span>{/if}
        {#if drawn?.claim}<Caption claim={drawn.claim} stale={false} brief />{/if}
      </div>
    {:else}
      {@const steps = runTo(view, chosen).length}
      <div class="row wrap foot small scroll" role="group" aria-label="The chosen configuration">
        <span>
          {steps > 0 ? `${counted(steps, 'step')} from the start, along the thick line.` : 'This is the start.'}
          {futureWords(view, chosen)}
        </span>
        {#each view.picture.boxes[chosen].exits as edge (edge)}
          {@const { to, label } = view.listing.edges[edge]}
          <button
            class="mono"
            data-repeats
            title="Leads to {view.picture.boxes[to].text}"
            onclick={() => (chosen = to)}
          >
            {label}
          </button>
        {/each}
      </div>
    {/if}
  </div>
{:else if inquiry.error ?? drawn?.problem}
  <p class="empty" role="alert">{inquiry.error ?? drawn?.problem}</p>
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
