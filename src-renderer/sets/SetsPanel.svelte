<!-- Counting sets of an IO or DO protocol: the value of an expression, and reachability between two. -->
<script lang="ts">
  import type { Reach, SetListing } from '../../src-shared/answers/analyses.ts';
  import type { AttachmentContent } from '../../src-shared/api.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { protocolOf } from '../../src-shared/formats/reading.ts';
  import { runToHistory } from '../../src-shared/history/runs.ts';
  import { sizeOf } from '../../src-shared/protocol/configuration.ts';
  import { printMultiset } from '../../src-shared/protocol/notation.ts';
  import { isObservation } from '../../src-shared/protocol/protocol.ts';
  import Saved from '../source/Saved.svelte';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import CubeTable from './CubeTable.svelte';

  type Query = { kind: 'set' | 'reach'; expression: string; from: string; to: string };
  const { session }: { session: Session } = $props();
  const { project, verifier } = $derived(session);
  const model = $derived(project.valid?.classification?.model);
  const job = new Job<{ source: string; query: Query; listing?: SetListing; reach?: Reach }>();
  let query = $state<Query>({ kind: 'set', expression: 'pre*(stable(1))', from: 'initial', to: 'stable(1)' });
  let saved = $state<number>();
  const proved = $derived(
    verifier.current?.result.verdict === 'correct' && verifier.current.result.scope === 'all-inputs',
  );

  const PROOF = [1, 0].flatMap((output) => [
    [`stable(${output})`, `All give ${output}, for good`],
    [`pre*(stable(${output}))`, 'Can get there'],
    [`converging(${output})`, 'Can never lose that chance'],
    [`initial && converging(${output})`, `So these starts give ${output}`],
  ]);

  async function evaluate(asked: Query = $state.snapshot(query), page = 1): Promise<void> {
    const { source } = project;
    const { kind, expression, from, to } = asked;
    await job.start(async (ask) => ({
      source,
      query: asked,
      ...(kind === 'set'
        ? { listing: await ask({ source }, 'set', { expression, page }) }
        : { reach: await ask({ source }, 'reach', { from, to }) }),
    }));
  }

  function choose(next: Partial<Query>): void {
    [query, saved] = [{ ...query, ...next }, undefined];
    void evaluate();
  }

  async function save(): Promise<void> {
    const name = query.kind === 'set' ? query.expression : `${query.from} → ${query.to}`;
    saved = await project.attach({ kind: 'query', name, source: '', data: JSON.stringify(query) });
  }

  function showWitness(source: string, { from, steps }: Reach & { reachable: true }): void {
    session.showHistory({
      title: 'Witness',
      source,
      protocol: protocolOf({ source }),
      history: runToHistory(from, steps),
    });
  }
</script>

{#if model && !isObservation(model)}
  <p class="empty">Counting sets are closed under pre* and post* for IO and DO only, and this protocol is {model}.</p>
{:else}
  <form class="toolbar" onsubmit={(event) => (event.preventDefault(), evaluate())} oninput={() => (saved = undefined)}>
    <select aria-label="Kind of query" bind:value={query.kind}>
      <option value="set">Set</option><option value="reach">Reach</option>
    </select>
    {#if query.kind === 'set'}
      <input class="mono grow" aria-label="Set expression" spellcheck="false" bind:value={query.expression} />
    {:else}
      <label class="grow">from <input class="mono grow" spellcheck="false" bind:value={query.from} /></label>
      <label class="grow">to <input class="mono grow" spellcheck="false" bind:value={query.to} /></label>
    {/if}
    <button>Evaluate</button>
    <Action label="Save query" look="quiet" run={save} />
    <Saved
      {project}
      kind="query"
      label="Saved queries"
      bind:chosen={saved}
      onopen={({ data }: AttachmentContent) => choose(JSON.parse(data) as Query)}
    />
  </form>
  <div class="sides">
    <div class="column grow">
      <div class="padded" hidden={!job.running && !job.error}><JobStatus {job} /></div>
      {#if job.value && !job.running}
        {@const { source, listing, reach, query: asked } = job.value}
        {#if source !== project.source}<p class="padded">
            <span class="tag">stale: the text has changed since</span>
          </p>{/if}
        {#if listing}
          <CubeTable {listing} onpage={(page) => evaluate(asked, page)} />
        {:else if reach?.reachable}
          <div class="stack padded">
            <p>
              <b>Reachable.</b> <code>{printMultiset(reach.from)}</code> can reach
              <code>{printMultiset(reach.to)}</code>. It takes at least {counted(sizeOf(reach.from), 'agent')}.
            </p>
            <p><Action label="Open the witness as a history" run={() => showWitness(source, reach)} /></p>
          </div>
        {:else}
          <p class="padded"><b>Not reachable</b>, in a population of any size.</p>
        {/if}
      {:else if !job.running && !job.error}
        <p class="empty">
          Combine conditions on the counts of states with <code>&&</code>, <code>||</code> and <code>!</code>, and with
          <code>pre*(…)</code>, <code>post*(…)</code>, <code>initial</code>, <code>only(a, b)</code>,
          <code>consensus(1)</code>, <code>stable(1)</code> and <code>converging(1)</code>.
        </p>
      {/if}
    </div>
    <section class="scroll proof" aria-label="Named sets">
      <h3 class="padded">{proved ? 'The sets that prove it correct' : 'The sets that decide correctness'}</h3>
      {#each PROOF as [expression, meaning] (expression)}
        <button
          class="quiet item"
          aria-current={job.value?.query.kind === 'set' && job.value.query.expression === expression}
          onclick={() => choose({ kind: 'set', expression })}
        >
          <code class="grow clip">{expression}</code><span class="muted small">{meaning}</span>
        </button>
      {/each}
    </section>
  </div>
{/if}

<style>
  .proof {
    flex: 0 0 390px;
    padding: 0 var(--s1);
  }
  h3 {
    padding: var(--s2) var(--s2) var(--s1);
  }
  .item {
    min-height: 24px;
  }
</style>
