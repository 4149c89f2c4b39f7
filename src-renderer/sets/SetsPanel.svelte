<!-- Reachability between two sets, and for an IO or DO protocol the cubes of a set. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Reach } from '../../src-shared/answers/analyses.ts';
  import { reachWords } from '../../src-shared/answers/reach-words.ts';
  import { METHOD_NAMES } from '../../src-shared/answers/summary.ts';
  import type { AttachmentContent } from '../../src-shared/api.ts';
  import { runToHistory } from '../../src-shared/history/runs.ts';
  import { isDelayed, isObservation } from '../../src-shared/protocol/protocol.ts';
  import Caption from '../claims/Caption.svelte';
  import { follow, latestOf, onRestored } from '../claims/following.svelte.ts';
  import Status from '../claims/Status.svelte';
  import Saved from '../source/Saved.svelte';
  import { protocolIfRead, readProtocol } from '../state/protocols.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import CubeTable from './CubeTable.svelte';

  type Query = { kind: 'set' | 'reach'; expression: string; from: string; to: string };
  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const model = $derived(project.valid?.classification?.model);
  const observing = $derived(!model || isObservation(model));
  const sets = follow(
    () => session,
    'set',
    () => active,
  );
  const reaches = follow(
    () => session,
    'reach',
    () => active,
  );
  const inquiry = $derived(latestOf([sets, reaches]));
  const listed = $derived(inquiry === sets && !sets.running ? sets.claim : undefined);
  const reached = $derived(inquiry === reaches && !reaches.running ? reaches.claim : undefined);
  let query = $state<Query>({ kind: 'set', expression: 'pre*(stable(1))', from: 'initial', to: 'consensus(1)' });
  const kind = $derived(observing ? query.kind : 'reach');
  let saved = $state<number>();
  const result = $derived(verifier.current?.result);
  const proved = $derived(
    result?.scope === 'all-inputs' && (result.checks ? result.predicateVerdict : result.verdict) === 'correct',
  );

  const PROOF = [1, 0].flatMap((output) => [
    [`stable(${output})`, `All give ${output}, for good`],
    [`pre*(stable(${output}))`, 'Can get there'],
    [`converging(${output})`, 'Can never lose that chance'],
    [`initial && converging(${output})`, `So these starts give ${output}`],
  ]);

  const QUESTIONS = [
    ['initial', '!consensus(0)', 'Does anyone ever give 1?'],
    ['initial', '!consensus(1)', 'Does anyone ever give 0?'],
    ['consensus(1)', '!consensus(1)', 'Can a consensus on 1 break?'],
    ['consensus(0)', '!consensus(0)', 'Can a consensus on 0 break?'],
  ];

  onRestored([sets, reaches], ({ analysis, request }) => (query = { ...query, ...request, kind: analysis }));

  function evaluate(): void {
    const { expression, from, to } = query;
    (kind === 'set' ? reaches : sets).stop();
    void (kind === 'set' ? sets.ask({ expression, page: 1 }) : reaches.ask({ from, to }));
  }

  function choose(next: Partial<Query>): void {
    [query, saved] = [{ ...query, ...next }, undefined];
    evaluate();
  }

  const open = ({ data }: AttachmentContent): void => choose(JSON.parse(data) as Query);

  $effect(() => {
    const { attachment } = session;
    if (attachment?.kind !== 'query') return;
    untrack(() => {
      session.attachment = undefined;
      open(attachment);
      saved = attachment.id;
    });
  });

  async function save(): Promise<void> {
    const { expression, from, to } = query;
    const name = kind === 'set' ? expression : `${from} → ${to}`;
    saved = await project.attach({
      kind: 'query',
      name,
      source: '',
      data: JSON.stringify({ kind, expression, from, to }),
    });
  }

  async function showWitness(
    source: string,
    { from, steps }: Reach & { reachable: true },
    asHistory: boolean,
  ): Promise<void> {
    const shown = { title: 'Witness', source, protocol: await readProtocol({ source }) };
    if (asHistory) session.showHistory({ ...shown, history: runToHistory(from, steps) });
    else session.showTrail({ ...shown, start: { agents: from, pool: {} }, steps });
  }
</script>

<form class="toolbar" onsubmit={(event) => (event.preventDefault(), evaluate())} oninput={() => (saved = undefined)}>
  {#if observing}
    <select aria-label="Kind of query" bind:value={query.kind}>
      <option value="set">Set</option><option value="reach">Reach</option>
    </select>
  {:else}
    <b>Reach</b>
  {/if}
  {#if kind === 'set'}
    <input class="mono grow" aria-label="Set expression" spellcheck="false" bind:value={query.expression} />
  {:else}
    <label class="grow">from <input class="mono grow" spellcheck="false" bind:value={query.from} /></label>
    <label class="grow">to <input class="mono grow" spellcheck="false" bind:value={query.to} /></label>
  {/if}
  <button>Evaluate</button>
  <Action label="Save query" look="quiet" run={save} />
  <Saved {project} kind="query" label="Saved queries" bind:chosen={saved} onopen={open} />
</form>
<div class="sides">
  <div class="column answer">
    <div class="padded" hidden={!inquiry.running && !inquiry.error && !inquiry.cut}><Status {inquiry} /></div>
    {#if listed}
      {@const { expression } = listed.request}
      <div class="about">
        <h3><code>{expression}</code></h3>
        <Caption claim={listed} stale={sets.stale} brief />
      </div>
      <CubeTable
        listing={listed.answer}
        states={protocolIfRead({ source: listed.source })?.states.length}
        onpage={(page) => sets.ask({ expression, page })}
      />
    {:else if reached}
      {@const { source, request, answer: reach } = reached}
      {@const { verdict, rest } = reachWords(reach)}
      <div class="stack padded">
        <p><b>{verdict}</b>{rest}</p>
        <p class="muted small">
          From <code>{request.from}</code> to <code>{request.to}</code>{#if reach.reachable !== undefined}, by {METHOD_NAMES[
              reach.method
            ]}{/if}.
        </p>
        <Caption claim={reached} stale={reaches.stale} brief />
        {#if reach.reachable}
          <p class="row">
            <Action label="Step through the witness" run={() => showWitness(source, reach, false)} />
            {#if observing}
              <Action label="Open the witness as a history" run={() => showWitness(source, reach, true)} />
            {/if}
          </p>
        {/if}
      </div>
    {:else if inquiry.idle}
      <p class="empty">
        Combine conditions on the counts of states with <code>&&</code>, <code>||</code> and <code>!</code>, and with
        <code>initial</code>, <code>only(a, b)</code> and <code>consensus(1)</code>.
        {#if observing || !isDelayed(model!)}
          There are also <code>pre*(…)</code>, <code>post*(…)</code>, <code>stable(1)</code> and
          <code>converging(1)</code>.
        {/if}
        {#if !observing}
          This protocol is {model}, so its sets cannot be listed as cubes. A finite first set is searched; from an
          infinite one the answer may be unknown.
        {/if}
      </p>
    {/if}
  </div>
  {#if kind === 'reach'}
    <section class="scroll proof" aria-label="Common questions">
      <h3 class="padded">Common questions</h3>
      {#each QUESTIONS as [from, to, meaning] (meaning)}
        <button
          class="quiet item"
          aria-current={reached?.request.from === from && reached.request.to === to}
          onclick={() => choose({ kind: 'reach', from, to })}
        >
          <span class="grow clip">{meaning}</span><code class="muted small">{from} → {to}</code>
        </button>
      {/each}
    </section>
  {:else}
    <section class="scroll proof" aria-label="Named sets">
      <h3 class="padded">{proved ? 'The sets that prove it correct' : 'The sets that decide its output'}</h3>
      {#each PROOF as [expression, meaning] (expression)}
        <button
          class="quiet item"
          aria-current={listed?.request.expression === expression}
          onclick={() => choose({ kind: 'set', expression })}
        >
          <code class="grow clip">{expression}</code><span class="muted small">{meaning}</span>
        </button>
      {/each}
    </section>
  {/if}
</div>

<style>
  .sides {
    container-type: inline-size;
    flex-wrap: wrap;
    overflow: auto;
  }
  .answer {
    flex: 1 1 300px;
    height: 100%;
  }
  .proof {
    flex: 0 0 390px;
    max-height: 100%;
    padding: 0 var(--s1);
  }
  h3 {
    padding: var(--s2) var(--s2) var(--s1);
  }
  .about {
    padding: var(--s2) var(--s3) 0;
    overflow-wrap: anywhere;
  }
  .about h3 {
    padding: 0;
  }
  .item {
    min-height: 24px;
  }
  @container (width < 700px) {
    .answer {
      height: auto;
    }
    .proof {
      flex-grow: 1;
      max-height: none;
      border-top: 1px solid var(--line);
      border-left: none;
    }
  }
</style>
