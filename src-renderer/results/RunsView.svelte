<!-- The open project's revisions, and below them all its results. -->
<script lang="ts">
  import Diff from '@lucide/svelte/icons/git-compare-arrows';
  import Square from '@lucide/svelte/icons/square';
  import Trash from '@lucide/svelte/icons/trash-2';
  import X from '@lucide/svelte/icons/x';
  import { SvelteMap } from 'svelte/reactivity';
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { writeCsv } from '../../src-shared/formats/csv.ts';
  import { isOpen } from '../../src-shared/results/outcome.ts';
  import { textOf } from '../../src-shared/results/sweep.ts';
  import { api } from '../state/host.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import Pane from '../ui/Pane.svelte';
  import Split from '../ui/Split.svelte';
  import { exportRows, sorted, type Order } from './columns.ts';
  import type { Desk } from './desk.svelte.ts';
  import Details from './Details.svelte';
  import { matcher, searchText } from './entries.ts';
  import { GROUPINGS, linesOf, type Grouping } from './groups.ts';
  import RevisionLine from './RevisionLine.svelte';
  import RunTable from './RunTable.svelte';

  const { desk }: { desk: Desk; active: boolean } = $props();
  const { ledger } = $derived(desk);
  const { project } = $derived(desk.session);
  const folds = new SvelteMap<string, boolean>();
  let size = $state(30);
  let filter = $state('');
  let revision = $state<number>();
  let grouping = $state<Grouping>('revision');
  let order = $state.raw<Order>({ column: 'when', sign: -1 });
  let ticked = $state.raw<ReadonlySet<string>>(new Set());
  let current = $state<string>();

  const ordered = $derived(sorted(ledger.entries, order));
  const entries = $derived.by(() => {
    const matches = filter.trim() ? matcher(filter) : undefined;
    return ordered.filter(
      (entry) =>
        (revision === undefined || entry.revision === revision) &&
        (!matches || matches(searchText(entry, desk.isStale(entry.revision)))),
    );
  });
  const lines = $derived(linesOf(entries, grouping, folds, !filter.trim()));
  /** Only what is listed is acted on, whatever was ticked before the filter changed. */
  const picked = $derived(ticked.size > 0 ? entries.filter(({ key }) => ticked.has(key)) : []);
  const detailed = $derived(current === undefined ? undefined : entries.find(({ key }) => key === current));
  const open = $derived(ledger.runs.filter(isOpen));

  function compare(): void {
    const [older, newer] = picked.toSorted((a, b) => a.id - b.id);
    desk.compare(`run ${older.id}`, `run ${newer.id}`);
  }

  async function remove(): Promise<void> {
    await desk.remove(picked);
    ticked = new Set();
  }

  /** `source` is the revision's text, whose parameters a sweep overrides. `text` is what was verified. */
  async function exported(id: number): Promise<unknown> {
    const run = await api.getRun(id);
    return run.sweep ? { ...run, text: textOf({ source: run.source, parameter: run.sweep }) } : run;
  }

  async function exportJson(): Promise<void> {
    const [chosen, details] = [picked.length > 0 ? picked : entries, [] as unknown[]];
    for (let at = 0; at < chosen.length; at += 20) {
      const batch = chosen.slice(at, at + 20).map(({ id, run }) => (run ? exported(id) : api.getAttachment(id)));
      details.push(...(await Promise.all(batch)));
    }
    download(`${project.name} results`, 'json', JSON.stringify(details, null, 1));
  }
</script>

{#if ledger.loaded && ledger.entries.length === 0}
  <div class="empty stack">
    <h2>No results yet</h2>
    <p>
      Each verification, simulation and exact result is kept here, with the text that it was about. Edit and verify
      again, and a line of revisions shows which edit changed the verdict.
    </p>
    <p><Action label="Verify the present text" look="primary" run={() => desk.verifyPresent()} /></p>
  </div>
{:else if ledger.loaded}
  <Split stacked label="Height of the revisions" {size} onresize={(to) => (size = to)}>
    {#snippet first()}<RevisionLine {desk} bind:chosen={revision} />{/snippet}
    {#snippet second()}
      <Pane label="List of results" titled={false}>
        {#snippet tools()}
          <input type="search" aria-label="Filter results" placeholder="Filter" bind:value={filter} />
          <label class="muted small">
            Group by
            <select bind:value={grouping}>
              {#each Object.entries(GROUPINGS) as [value, { name }] (value)}<option {value}>{name}</option>{/each}
            </select>
          </label>
          {#if revision !== undefined}<Action
              label="Revision {revision}"
              icon={X}
              pressed
              hint="List all revisions again"
              run={() => (revision = undefined)}
            />{/if}
          <span class="muted small grow count" role="status">
            {picked.length > 0 ? `${grouped(picked.length)} of ` : ''}{counted(entries.length, 'result')}
          </span>
          {#if open.length > 0}<Action
              label="Stop ({grouped(open.length)} left)"
              icon={Square}
              run={() => desk.stop(open)}
            />{/if}
          <span class="row buttons">
            <Action
              label="Compare"
              icon={Diff}
              look="quiet"
              unavailable={!(picked.length === 2 && picked.every(({ run }) => run)) &&
                'Tick two verifications to compare them.'}
              run={compare}
            />
            <Action
              label="Delete"
              icon={Trash}
              look="quiet"
              unavailable={picked.length === 0 && 'Tick the results to delete.'}
              run={remove}
            />
            <Action
              label="CSV"
              look="quiet"
              hint="Export the {picked.length > 0 ? 'ticked' : 'listed'} results"
              run={() =>
                download(
                  `${project.name} results`,
                  'csv',
                  writeCsv(exportRows(picked.length > 0 ? picked : entries, ledger.present)),
                )}
            />
            <Action
              label="JSON"
              look="quiet"
              hint="Export the {picked.length > 0 ? 'ticked' : 'listed'} results in full"
              run={exportJson}
            />
          </span>
        {/snippet}
        <RunTable
          {desk}
          {entries}
          {lines}
          {grouping}
          onfold={(key, to) => folds.set(key, to)}
          bind:order
          bind:ticked
          bind:current
        />
        {#if detailed}<Details {desk} entry={detailed} onclose={() => (current = undefined)} />{/if}
      </Pane>
    {/snippet}
  </Split>
{/if}

<style>
  input {
    width: 150px;
  }
  select {
    color: var(--ink);
    font-size: var(--normal);
  }
  .count {
    min-width: max-content;
  }
  .buttons {
    gap: 0;
  }
  h2 {
    color: var(--ink);
  }
</style>
