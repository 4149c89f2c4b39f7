<!-- Every run of the project, and parameter sweeps. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Eye from '@lucide/svelte/icons/eye';
  import History from '@lucide/svelte/icons/history';
  import Rerun from '@lucide/svelte/icons/rotate-cw';
  import Square from '@lucide/svelte/icons/square';
  import type { Run } from '../../src-shared/api.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { writeCsv } from '../../src-shared/formats/csv.ts';
  import { api } from '../state/host.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { isOpen } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { download } from '../ui/files.ts';
  import { notices } from '../ui/notices.svelte.ts';
  import VerdictIcon from '../verification/VerdictIcon.svelte';
  import { cellText, COLUMNS, exportRows } from './columns.ts';
  import { restore } from './revisions.ts';
  import Sweep from './Sweep.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const PAGE = 100;
  const collator = new Intl.Collator('en', { numeric: true });
  let filter = $state('');
  let order = $state.raw({ column: COLUMNS[0], sign: -1 });
  let picked = $state<number[]>([]);
  let most = $state(PAGE);
  let sweeping = $state(false);

  const rows = $derived.by(() => {
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    const textOf = (run: Run): string =>
      ` ${COLUMNS.map((column) => cellText(column, run)).join(' ')}${run.stale ? ' stale' : ''}`.toLowerCase();
    const key = (run: Run): string => String(order.column.value(run) ?? '');
    // A word matches from its start, so that "correct" does not find "incorrect".
    return verifier.runs
      .filter((run) => words.every((word) => textOf(run).includes(` ${word}`)))
      .sort((a, b) => order.sign * (collator.compare(key(a), key(b)) || a.id - b.id));
  });

  $effect(() => {
    void [project.id, project.version];
    if (active) void notices.guard(() => verifier.refresh());
  });

  async function show({ id, verdict }: Run): Promise<void> {
    await verifier.show(id);
    if (verdict === 'incorrect' || verifier.shown?.result.method === 'stages')
      settings.set('tab', verdict === 'incorrect' ? 'run' : 'proof');
  }

  async function rerun({ id, question, sweep }: Run): Promise<void> {
    const { source } = await api.getRun(id);
    await (sweep
      ? verifier.queue({ source, question, sweep: { parameter: sweep.parameter, from: sweep.value, to: sweep.value } })
      : verifier.verify(question, source));
  }

  async function exportJson(): Promise<void> {
    const details = [];
    for (const { id } of rows) details.push(await api.getRun(id));
    download(`${project.name} results`, 'json', JSON.stringify(details, null, 1));
  }
</script>

<div class="toolbar">
  <input type="search" aria-label="Filter results" placeholder="Filter results" bind:value={filter} />
  <span class="muted small grow">{counted(rows.length, 'run')}</span>
  <Action
    label="Compare"
    unavailable={picked.length !== 2 && 'Tick two runs to compare their revisions.'}
    run={() => (dialogs.open = { kind: 'compare', runs: [Math.min(...picked), Math.max(...picked)] })}
  />
  <Action
    label="Sweep"
    pressed={sweeping}
    unavailable={!project.analysis?.controls.length && 'A sweep needs a parameter, as in: param c = 3'}
    run={() => (sweeping = !sweeping)}
  />
  <Action
    label="CSV"
    look="quiet"
    hint="Export these runs"
    run={() => download(`${project.name} results`, 'csv', writeCsv(exportRows(rows)))}
  />
  <Action label="JSON" look="quiet" hint="Export these runs in full" run={exportJson} />
</div>
<div class="sides">
  <div class="scroll grow runs">
    <table>
      <thead>
        <tr>
          <td></td>
          {#each COLUMNS as column (column)}
            <th aria-sort={column !== order.column ? undefined : order.sign > 0 ? 'ascending' : 'descending'}>
              <button
                class="quiet"
                onclick={() => (order = { column, sign: column === order.column ? -order.sign : 1 })}
              >
                {column.title}
                {#if column === order.column}{#if order.sign > 0}<ArrowUp size={12} />{:else}<ArrowDown
                      size={12}
                    />{/if}{/if}
              </button>
            </th>
          {/each}
          <td></td>
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(0, most) as run (run.id)}
          <tr class:shown={run.id === verifier.shown?.run?.id}>
            <td><input type="checkbox" aria-label="Pick run {run.id}" value={run.id} bind:group={picked} /></td>
            {#each COLUMNS as column (column)}
              <td>
                <span class="row cell" title={column.title === 'Verdict' ? run.error : undefined}>
                  {#if column.title === 'Verdict'}<VerdictIcon verdict={run.verdict} />{/if}
                  <span class="clip">{cellText(column, run)}</span>
                  {#if column.title === 'Revision' && run.stale}<span class="tag">stale</span>{/if}
                  {#if column.title === 'Verdict' && run.imported}<span class="tag">imported</span>{/if}
                </span>
              </td>
            {/each}
            <td>
              <span class="row actions">
                <Action
                  label="Show"
                  icon={Eye}
                  iconOnly
                  unavailable={!run.verdict && (run.error ?? 'This run has no result.')}
                  run={() => show(run)}
                />
                {#if isOpen(run)}<Action
                    label="Stop this run"
                    icon={Square}
                    iconOnly
                    run={() => api.stopRuns([run.id])}
                  />
                {:else}<Action label="Run again" icon={Rerun} iconOnly run={() => rerun(run)} />{/if}
                <Action
                  label="Restore this revision"
                  icon={History}
                  iconOnly
                  unavailable={!run.stale && 'This is the present text.'}
                  run={async () => restore(project, await api.getRun(run.id))}
                />
              </span>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if rows.length > most}<p class="padded"><Action label="Show more" run={() => (most += PAGE)} /></p>
    {:else if rows.length === 0}<p class="empty">
        {filter ? 'No run matches.' : 'Each verification is kept here, with the text that it was about.'}
      </p>{/if}
  </div>
  {#if sweeping}<Sweep {session} />{/if}
</div>

<style>
  .runs {
    flex: 3;
  }
  thead td {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--ground);
  }
  th {
    padding: 0;
  }
  td {
    padding-block: 0;
    font-variant-numeric: tabular-nums;
  }
  .cell {
    gap: 6px;
    max-width: 260px;
  }
  .actions {
    justify-content: flex-end;
    gap: 0;
  }
  tbody td:last-child {
    position: sticky;
    right: 0;
    padding: 0;
    background: inherit;
  }
  tr {
    background: var(--ground);
  }
  .shown {
    background: var(--panel);
  }
</style>
