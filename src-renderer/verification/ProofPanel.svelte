<!-- The stage graph of a proof, or of the attempt at one, with each stage in words. -->
<script lang="ts">
  import { lemmaWords, proofRule, stageTitle, stageWords, stuckWords } from '../../src-shared/answers/proof-words.ts';
  import { counted, listed } from '../../src-shared/basics/wording.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import JobStatus from '../ui/JobStatus.svelte';

  const { session }: { session: Session } = $props();
  const [WIDTH, HEIGHT, ACROSS, DOWN] = [116, 44, 138, 56];
  const { shown } = $derived(session.verifier);
  const { stuck } = $derived(shown?.result ?? { stuck: undefined });
  const proof = $derived(shown?.result.proof ?? stuck?.partial);
  const job = new Job<readonly { name: string; text: string }[]>();
  let chosen = $derived(stuck?.stage ?? Math.min(1, (proof?.stages.length ?? 1) - 1));

  /** A stage lies one column after its parent, and on its row unless an earlier sibling does. */
  const places = $derived.by(() => {
    const list: { x: number; y: number; continued: boolean }[] = [];
    let rows = 0;
    for (const { parent } of proof?.stages ?? []) {
      const before = list[parent ?? -1];
      list.push({
        x: before ? before.x + ACROSS : 0,
        y: !before ? 0 : before.continued ? ++rows * DOWN : before.y,
        continued: false,
      });
      if (before) before.continued = true;
    }
    return list;
  });
  const size = $derived(
    places.reduce(([width, height], { x, y }) => [Math.max(width, x + WIDTH), Math.max(height, y + HEIGHT)], [0, 0]),
  );

  async function exportCertificate(): Promise<void> {
    const files = await job.start((ask) =>
      ask({ source: shown!.source, parameter: shown!.parameter }, 'certificate', proof!),
    );
    const parts = files?.map(({ name, text }) =>
      name.endsWith('.smt2')
        ? `; ${name}\n${text}(reset)\n`
        : text.replace(/^(?=.)/gm, '; ').replace('Every .smt2 file here', 'Every check below'),
    );
    if (parts) download(`${session.project.name} certificate`, 'smt2', parts.join('\n'));
  }
</script>

{#if proof && shown}
  {@const stage = proof.stages[chosen]}
  <div class="toolbar">
    <span class="grow lead">
      {stuck
        ? stuckWords(stuck)
        : 'Each stage says more about where a fair run ends. The last ones leave only the right consensus.'}
    </span>
    {#if !session.verifier.current}<span class="tag">stale</span>{/if}
    <JobStatus {job} />
    <Action
      label="Export certificate"
      unavailable={stuck && 'The proof is not complete.'}
      hint="The proof obligations as SMT-LIB"
      run={exportCertificate}
    />
  </div>
  <div class="sides">
    <div class="scroll padded graph">
      <div class="stages" style:width="{size[0]}px" style:height="{size[1]}px" role="group" aria-label="Stage graph">
        <svg width={size[0]} height={size[1]} aria-hidden="true">
          {#each proof.stages as { parent }, index (index)}
            {#if parent !== undefined}
              {@const [from, to] = [places[parent], places[index]]}
              <path d="M{from.x + WIDTH} {from.y + HEIGHT / 2}H{to.x - 14}V{to.y + HEIGHT / 2}H{to.x}m-5 -4l5 4l-5 4" />
            {/if}
          {/each}
        </svg>
        {#each proof.stages as each, index (index)}
          <button
            class:last={each.consensus !== undefined}
            class:stuck={stuck?.stage === index}
            aria-pressed={index === chosen}
            style:left="{places[index].x}px"
            style:top="{places[index].y}px"
            style:width="{WIDTH}px"
            style:height="{HEIGHT}px"
            onclick={() => (chosen = index)}
          >
            <span class="clip"><span class="muted">{index + 1} ·</span> {stageTitle(each)}</span>
            <span class="muted">
              {stuck?.stage === index
                ? 'stuck here'
                : each.consensus === undefined
                  ? counted(each.live, 'live rule')
                  : `✓ all give ${each.consensus}`}
            </span>
          </button>
        {/each}
      </div>
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <section class="scroll stack padded words" tabindex="0" aria-label="The stage in words">
      <h3>Stage {chosen + 1}</h3>
      <p>{stageWords(proof, stage)}</p>
      {#if stage.dead.length > 0}<p class="small">
          <span class="muted">Dead from here:</span>
          <code>
            {listed(
              stage.dead.map((rule) => `(${proofRule(proof, rule)})`),
              8,
            )}
          </code>
        </p>{/if}
      {#if proof.lemmas.length > 0}
        <h3>Lemmas, true of every run</h3>
        {#each proof.lemmas.slice(0, 50) as lemma, index (index)}<p class="small">{lemmaWords(proof, lemma)}</p>{/each}
      {/if}
    </section>
  </div>
{:else if shown?.result.verdict === 'correct' && shown.result.method === 'counting-sets'}
  <div class="empty stack">
    <p>This protocol was decided on counting sets. The sets themselves are the proof.</p>
    <p><Action label="Show the sets" run={() => settings.set('tab', 'sets')} /></p>
  </div>
{:else}
  <p class="empty">
    When a two-way or transmission protocol is proved for all inputs, or its proof gets stuck, the stages show here.
  </p>
{/if}

<style>
  .lead {
    padding-left: var(--s1);
  }
  .graph {
    display: flex;
    flex: 1;
    min-width: 0;
  }
  .words {
    flex: 0 0 max(350px, 30%);
    overflow-wrap: anywhere;
  }
  .stages {
    position: relative;
    flex: none;
    margin: auto;
  }
  path {
    fill: none;
    stroke: var(--edge);
    stroke-width: 1.4;
  }
  button {
    position: absolute;
    flex-direction: column;
    gap: 0;
    padding: 0;
    border-color: var(--edge);
    font-size: var(--small);
  }
  .last {
    border: 2px solid var(--correct);
  }
  .stuck {
    border: 2px dashed var(--unknown);
  }
</style>
