<!-- Every project with its size, its claim and its verdict, and a queue for those whose verdict is out of date. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { writeCsv } from '../../src-shared/formats/csv.ts';
  import { api, onEvent } from '../state/host.ts';
  import { projects } from '../state/projects.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import { notices } from '../ui/notices.svelte.ts';
  import Caveats from './Caveats.svelte';
  import { compareValues } from './columns.ts';
  import type { Desk } from './desk.svelte.ts';
  import { matcher, searchable } from './entries.ts';
  import { Feed } from './feed.svelte.ts';
  import Mark from './Mark.svelte';
  import SortHeading from './SortHeading.svelte';
  import { exportStandings, standingOf, STATES, type Standing, type State } from './standings.ts';
  import { momentWords } from './times.ts';
  import { virtualList } from './virtual.svelte.ts';

  const { desk, active }: { desk: Desk; active: boolean } = $props();
  const ROW = 48;
  const HEADINGS = {
    name: 'Project',
    model: 'Model',
    states: 'States',
    rules: 'Rules',
    state: 'Verdict',
    updatedAt: 'Changed',
  };
  const feed = new Feed(
    () => active,
    async () => (await api.overview()).map(standingOf),
  );
  let filter = $state('');
  let only = $state<State>();
  let order = $state.raw<{ by: keyof typeof HEADINGS; sign: 1 | -1 }>();

  const all = $derived(feed.value ?? []);
  const groups = $derived(Map.groupBy(all, ({ state }) => state));
  const due = $derived(all.filter(({ due }) => due));
  const dueLabel = $derived(
    due.length > 0
      ? `Verify ${grouped(due.length)} ${STATES.filter((state) => groups.get(state)?.[0].due).join(' or ')}`
      : 'Verify all stale',
  );
  const open = $derived(all.flatMap((row) => row.open));
  const rows = $derived.by(() => {
    const matches = matcher(filter);
    const kept = all.filter(
      ({ name, model, claim, state, detail }) =>
        (only ?? state) === state && matches(searchable(name, model, claim, state, detail)),
    );
    return kept.sort((a, b) => (order ? compareValues(a[order.by], b[order.by], order.sign) : 0));
  });
  const list = virtualList(() => rows.length, ROW, { heading: 29 });

  $effect(() =>
    onEvent((event) => {
      if (event.kind === 'run' ? !event.run.sweep : event.kind === 'project' || event.kind === 'results')
        feed.outdate();
    }),
  );

  async function verify(chosen: readonly Standing[]): Promise<void> {
    await desk.session.project.save();
    await api.verifyProjects(
      chosen.map(({ id }) => id),
      settings.values.allowance,
    );
  }

  async function visit(id: number): Promise<void> {
    await projects.open(id);
    desk.view = 'runs';
  }
</script>

<div class="toolbar">
  {#each STATES as state (state)}
    {@const count = groups.get(state)?.length ?? 0}
    {#if count > 0 || only === state}
      <button
        class="quiet"
        aria-pressed={only === state}
        title="Show only these"
        onclick={() => (only = only === state ? undefined : state)}
      >
        <Mark of={groups.get(state)?.[0].mark} /><b>{grouped(count)}</b>
        {state}
      </button>
    {/if}
  {/each}
  <span class="grow"></span>
  <input type="search" aria-label="Filter projects" placeholder="Filter" bind:value={filter} />
  <Action
    label="CSV"
    look="quiet"
    hint="Export this table"
    run={() => download('Projects', 'csv', writeCsv(exportStandings(rows)))}
  />
  {#if open.length > 0}
    <Action
      label="Stop ({grouped(open.length)} left)"
      icon={Square}
      run={() => api.stopRuns(open.map(({ id }) => id))}
    />
  {/if}
  {#if open.length === 0 || due.length > 0}
    <Action
      label={dueLabel}
      icon={Play}
      look="primary"
      hint="Queues each project whose present text has no verdict: the stale and the unverified"
      unavailable={due.length === 0 && 'Every valid text has been verified as it stands.'}
      run={() => verify(due)}
    />
  {/if}
</div>
{#if feed.error}
  <p class="row padded trouble" role="alert">{feed.error}<Action label="Try again" run={() => feed.outdate()} /></p>
{/if}
<div class="scroll grow" {@attach list.scroller}>
  <table aria-label="Projects" aria-rowcount={rows.length + 1} style:--row="{ROW}px">
    <colgroup>
      <col /><col style:width="68px" /><col style:width="72px" /><col style:width="76px" /><col /><col
        style:width="120px"
      /><col style:width="44px" />
    </colgroup>
    <thead>
      <tr>
        {#each Object.entries(HEADINGS) as [by, title] (by)}
          <SortHeading
            {title}
            figure={by === 'states' || by === 'rules'}
            sign={order?.by === by ? order.sign : undefined}
            onsort={(sign) => (order = { by: by as keyof typeof HEADINGS, sign })}
          />
        {/each}
        <th aria-label="Actions"></th>
      </tr>
    </thead>
    <tbody>
      <tr aria-hidden="true" style:height="{list.first * ROW}px"></tr>
      {#each rows.slice(list.first, list.end) as row, at (row.id)}
        <tr class="project" aria-rowindex={list.first + at + 2} aria-current={row.id === desk.session.project.id}>
          <td>
            <button class="name clip" title="Open its runs" onclick={() => notices.guard(() => visit(row.id))}>
              {row.name || 'Untitled'}
            </button>
            <p class="clip mono muted" title={row.claim}>{row.claim}</p>
          </td>
          <td>{row.model}</td>
          <td class="figure" title={row.messages ? `And ${counted(row.messages, 'message')}` : undefined}>
            {row.states === undefined ? '' : grouped(row.states)}
          </td>
          <td class="figure">{row.rules === undefined ? '' : grouped(row.rules)}</td>
          <td class="verdict">
            <p class="row">
              <Mark of={row.mark} /><span class="word {row.state}">{row.word}</span>
              {#if row.current}<Caveats of={row.current} />{/if}
            </p>
            <p class="clip small muted detail" title={row.detail}>{row.detail}</p>
          </td>
          <td class="muted clip">{momentWords(row.updatedAt)}</td>
          <td class="action">
            {#if row.open.length > 0}
              <Action
                label="Stop the run of {row.name}"
                icon={Square}
                iconOnly
                run={() => api.stopRuns(row.open.map(({ id }) => id))}
              />
            {:else}
              <Action
                label="Queue a run of {row.name}"
                icon={Play}
                iconOnly
                unavailable={row.state === 'invalid' && row.detail}
                run={() => verify([row])}
              />
            {/if}
          </td>
        </tr>
      {/each}
      <tr aria-hidden="true" style:height="{(rows.length - list.end) * ROW}px"></tr>
    </tbody>
  </table>
  {#if feed.value && rows.length === 0}<p class="empty">No project matches.</p>{/if}
</div>

<style>
  .toolbar {
    background: var(--panel);
    column-gap: var(--s1);
  }
  input {
    width: 130px;
  }
  table {
    min-width: 640px;
    table-layout: fixed;
    border-collapse: separate;
    border-spacing: 0;
  }
  .project {
    height: var(--row);
  }
  .project:hover {
    background: var(--panel);
  }
  [aria-current='true'] td:first-child {
    box-shadow: inset 3px 0 var(--accent);
  }
  td:first-child,
  thead :global(th:first-child button) {
    padding-left: var(--s3);
  }
  button.name {
    display: block;
    max-width: 100%;
    min-height: 0;
    padding: 0;
    border: none;
    background: none;
    font-weight: 600;
  }
  button.name:hover {
    color: var(--accent);
    text-decoration: underline;
  }
  .figure {
    text-align: right;
    font-variant-numeric: tabular-nums;
  }
  .verdict,
  thead :global(th:nth-child(5) button) {
    padding-left: calc(2 * var(--s4));
  }
  .word {
    font-weight: 500;
    white-space: nowrap;
  }
  .word::first-letter {
    text-transform: uppercase;
  }
  .correct {
    color: var(--correct);
  }
  .incorrect {
    color: var(--incorrect);
  }
  .unknown {
    color: var(--unknown);
  }
  .detail {
    padding-left: 23px;
  }
  .action {
    padding: 0;
    color: var(--muted);
  }
</style>
