<!-- A proof, or the attempt at one, as an outline of its stages beside the page that is being read. -->
<script lang="ts">
  import Back from '@lucide/svelte/icons/chevron-left';
  import Forward from '@lucide/svelte/icons/chevron-right';
  import { tick, type Snippet } from 'svelte';
  import { stagesUpTo } from '../../src-shared/answers/proof-facts.ts';
  import { isLastStage, stageOutcome, stageTitle } from '../../src-shared/answers/proof-words.ts';
  import type { Proof } from '../../src-shared/answers/proof.ts';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import type { Protocol } from '../../src-shared/protocol/protocol.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { outlineOf, spotlightOf, type Claim } from './proof-pages.ts';
  import ProofPage from './ProofPage.svelte';

  interface Props {
    claim: Claim;
    proof: Proof;
    /** Given while the project's graph shows this protocol, and is to mark what the stage knows. */
    lit?: { project: OpenProject; protocol: Protocol };
    /** Turns to the proof of a factor. */
    open: (proof: Proof) => void;
    /** What else can be done with the proof, for its overview. */
    children: Snippet;
  }

  const { claim, proof, lit, open, children }: Props = $props();
  const DEEPEST = 5;
  const outline = $derived(outlineOf(proof));
  const pages = $derived([
    'overview' as const,
    ...outline.map(({ stage }) => stage),
    ...(proof.lemmas.length > 0 ? ['lemmas' as const] : []),
  ]);
  let at = $derived(proof && 0);
  const page = $derived(pages[at]);
  const [heading, context] = $derived.by(() => {
    if (page === 'lemmas') return ['Lemmas', ''];
    if (page === 'overview') return [claim.name, claim.stuck ? 'not proved' : 'proved for all inputs'];
    const { parent } = proof.stages[page];
    const cases = stagesUpTo(proof, page)
      .slice(0, -1)
      .filter(({ reason }) => reason.kind === 'value' || reason.kind === 'case');
    const after = parent === undefined || parent === pages[at - 1] ? [] : [`after stage ${parent + 1}`];
    return [`Stage ${page + 1}: ${stageTitle(proof.stages[page])}`, [...after, ...cases.map(stageTitle)].join(' · ')];
  });
  const reason = $derived(typeof page === 'number' ? proof.stages[page].reason : undefined);
  let list: HTMLElement;
  let sheet: HTMLElement;

  async function turnTo(next: number, focus = false): Promise<void> {
    at = Math.min(pages.length - 1, Math.max(0, next));
    await tick();
    const entry = list.querySelector<HTMLElement>('[aria-current=true]')!;
    entry.scrollIntoView({ block: 'nearest' });
    if (focus) entry.focus();
    sheet.scrollTop = 0;
  }

  function onkeydown(event: KeyboardEvent): void {
    const next = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: Infinity }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    void turnTo(next, true);
  }

  const entry = (index: number): Record<string, unknown> => ({
    'aria-current': index === at,
    tabindex: index === at ? 0 : -1,
    onclick: () => turnTo(index),
    onkeydown,
  });

  $effect(() => {
    if (!lit || typeof page !== 'number') return undefined;
    const { project, protocol } = lit;
    project.spotlight = spotlightOf(protocol, proof, page);
    return () => (project.spotlight = undefined);
  });
</script>

<div class="sides">
  <div class="scroll outline" role="group" aria-label="Stages" bind:this={list}>
    <button class="quiet item" {...entry(0)}>Overview</button>
    {#each outline as { stage: index, depth, opens }, place (index)}
      {@const stage = proof.stages[index]}
      {@const stuck = claim.stuck?.stage === index}
      <button
        class="quiet item stage"
        class:last={isLastStage(stage)}
        class:stuck
        class:opens
        class:joined={place > 0 && !opens}
        class:goes={outline[place + 1]?.opens === false}
        style:--depth={Math.min(DEEPEST, depth)}
        title="{stageTitle(stage)}: {stageOutcome(stage)}"
        {...entry(place + 1)}
      >
        <span class="number">{index + 1}</span>
        <span class="row wrap names">
          <span class="clip">{stageTitle(stage)}</span>
          {#if stuck || isLastStage(stage)}<span class="clip outcome">
              {stuck ? '? stuck here' : `✓ ${stageOutcome(stage)}`}
            </span>{/if}
        </span>
      </button>
    {/each}
    {#if proof.lemmas.length > 0}
      <button class="quiet item" {...entry(pages.length - 1)}>
        Lemmas <span class="tag">{grouped(proof.lemmas.length)}</span>
      </button>
    {/if}
  </div>
  <div class="column grow">
    <header class="row">
      <h3 class="clip">{heading}</h3>
      <span class="grow clip small muted">{context}</span>
      <Action
        label="Back"
        icon={Back}
        iconOnly
        unavailable={at === 0 && 'This is the beginning.'}
        repeats
        run={() => turnTo(at - 1)}
      />
      <Action
        label="Next"
        icon={Forward}
        iconOnly
        unavailable={at === pages.length - 1 && 'This is the end.'}
        repeats
        run={() => turnTo(at + 1)}
      />
    </header>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <section class="grow scroll" tabindex="0" aria-label="The proof in words" bind:this={sheet}>
      <div class="stack page">
        <ProofPage {claim} {proof} {page}>
          {#if at === 0}
            <div class="row wrap">
              <Action label="Follow the proof" icon={Forward} run={() => turnTo(1)} />{@render children()}
            </div>
          {:else if reason?.kind === 'factor'}
            <div class="row">
              <Action
                label="Read the factor's proof"
                icon={Forward}
                run={() => (open(reason.proof), turnTo(0, true))}
              />
            </div>
          {/if}
        </ProofPage>
      </div>
    </section>
  </div>
</div>

<style>
  .outline {
    flex: 0 0 clamp(150px, 28%, 260px);
    padding: var(--s1);
  }
  .item {
    display: flex;
    min-height: 26px;
    font-size: var(--small);
  }
  header {
    flex: none;
    max-width: 680px;
    gap: 0;
    padding: 2px var(--s1) 0 var(--s3);
  }
  h3 {
    margin-right: var(--s2);
    color: var(--ink);
    font-size: var(--normal);
  }
  .stage {
    position: relative;

    padding-left: calc(6px + 14px * var(--depth));
    line-height: 1.25;
  }
  .stage::before {
    content: '';
    position: absolute;
    inset: 50% auto 50% calc(15px + 14px * var(--depth));
    border-left: 1px solid var(--edge);
  }
  /* The cases of a stage hang from a line below it. */
  .stage::after {
    content: '';
    position: absolute;
    inset: -1px auto -1px 15px;
    width: calc(14px * var(--depth));
    background: repeating-linear-gradient(to right, var(--line) 0 1px, transparent 1px 14px);
  }
  .joined::before {
    top: -1px;
  }
  .goes::before {
    bottom: -1px;
  }
  .number {
    position: relative;
    z-index: 1;
    flex: none;
    min-width: 19px;
    padding: 0 3px;
    border: 1px solid var(--edge);
    border-radius: 11px;
    background: var(--ground);
    font-size: 11px;
    line-height: 17px;
    text-align: center;
  }
  .opens .number {
    border-color: var(--ink);
    border-radius: 4px;
  }
  .names {
    align-items: baseline;
    gap: 0 6px;
  }
  .outcome {
    font-size: 11px;
  }
  .last :is(.number, .outcome) {
    border-color: var(--correct);
    color: var(--correct);
  }
  .stuck :is(.number, .outcome) {
    border-color: var(--unknown);
    color: var(--unknown);
  }
  .page {
    max-width: 680px;
    padding: 0 var(--s3) var(--s3);
    overflow-wrap: anywhere;
  }
</style>
