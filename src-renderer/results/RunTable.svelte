<!-- The list of results. Only the rows near the view are drawn, so its length does not matter. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Eye from '@lucide/svelte/icons/eye';
  import Grid from '@lucide/svelte/icons/grid-3x3';
  import { tick } from 'svelte';
  import type { Run } from '../../src-shared/api.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { outcomeOf } from '../../src-shared/results/outcome.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import Caveats from './Caveats.svelte';
  import { columnsFor, type ColumnName, type Order, type Placed } from './columns.ts';
  import type { Desk } from './desk.svelte.ts';
  import type { Entry } from './entries.ts';
  import { isGroup, type Grouping, type Line } from './groups.ts';
  import Mark from './Mark.svelte';
  import SortHeading from './SortHeading.svelte';
  import Tally from './Tally.svelte';
  import { virtualList } from './virtual.svelte.ts';

  interface Props {
    desk: Desk;
    entries: readonly Entry[];
    lines: readonly Line[];
    grouping: Grouping;
    onfold: (key: string, folded: boolean) => void;
    order: Order;
    ticked: ReadonlySet<string>;
    /** The key of the row whose details are open. */
    current?: string;
  }

  let {
    desk,
    entries,
    lines,
    grouping,
    onfold,
    order = $bindable(),
    ticked = $bindable(),
    current = $bindable(),
  }: Props = $props();
  const [ROW, TICK, ACTION] = [29, 32, 36];
  /** Where a row has no figures, its words take the room of their columns. */
  const FIGURES: readonly ColumnName[] = ['claim', 'states', 'rules', 'remark', 'method', 'time', 'memory'];
  /** More than any column has room for. */
  const MOST_CHECKS = 12;
  const ASKED: readonly ColumnName[] = ['parameters', 'question'];
  const list = virtualList(() => lines.length, ROW, { heading: ROW });
  let width = $state(0);
  let table: HTMLElement;
  /** Where the last tick was, for a range with Shift. */
  let anchor: string | undefined;

  const parametrised = $derived(desk.ledger.entries.some(({ parameters }) => parameters));
  const columns = $derived(
    columnsFor(width - TICK - ACTION, [!parametrised && 'parameters', grouping === 'revision' && 'revision']),
  );

  function cellsOf(entry: Entry): (Placed & { span: number; shown: string })[] {
    const merged: [readonly ColumnName[], string][] = entry.attachment
      ? [
          [ASKED, entry.question],
          [FIGURES, entry.remark],
        ]
      : entry.run?.error === undefined
        ? []
        : [[FIGURES, entry.remark]];
    return columns.slice(1).flatMap((column) => {
      const [names, shown] = merged.find(([all]) => all.includes(column.name)) ?? [];
      if (!names) return { ...column, span: 1, shown: column.text(entry) };
      const covered = columns.filter(({ name }) => names.includes(name));
      return column === covered[0] ? { ...column, look: undefined, span: covered.length, shown: shown! } : [];
    });
  }

  function setTicks(chosen: readonly Line[], on: boolean): void {
    const keys = chosen.flatMap((line) =>
      !isGroup(line) ? line.key : line.folded || chosen.length === 1 ? line.entries.map(({ key }) => key) : [],
    );
    const named = new Set(keys);
    ticked = new Set(on ? [...ticked, ...keys] : [...ticked].filter((key) => !named.has(key)));
  }

  function tickRow(line: Line, { shiftKey, currentTarget }: MouseEvent & { currentTarget: HTMLInputElement }): void {
    const [from, to] = [anchor, line.key].map((key) => lines.findIndex((other) => other.key === key));
    setTicks(
      shiftKey && from >= 0 ? lines.slice(Math.min(from, to), Math.max(from, to) + 1) : [line],
      currentTarget.checked,
    );
    anchor = line.key;
  }

  async function moveTo(index: number): Promise<void> {
    const line = lines[Math.max(0, Math.min(lines.length - 1, index))];
    if (!isGroup(line)) current = line.key;
    await tick();
    list.reveal(lines.indexOf(line));
    const focus = (tries: number): void => {
      const button = table.querySelector<HTMLElement>(`[data-key="${CSS.escape(line.key)}"]`);
      if (button) button.focus({ preventScroll: true });
      else if (tries > 0) requestAnimationFrame(() => focus(tries - 1));
    };
    focus(10);
  }

  function onkeydown(event: KeyboardEvent, index: number): void {
    const line = lines[index];
    const to = {
      ArrowUp: index - 1,
      ArrowDown: index + 1,
      PageUp: index - 10,
      PageDown: index + 10,
      Home: 0,
      End: Infinity,
    }[event.key];
    if (to !== undefined) void moveTo(to);
    else if (event.key === 'Delete' && !isGroup(line))
      void notices.guard(() =>
        moveTo(index === lines.length - 1 ? index - 1 : index + 1).then(() => desk.remove([line])),
      );
    else return;
    event.preventDefault();
  }
</script>

{#snippet box(
  label: string,
  members: readonly Entry[],
  onclick: (event: MouseEvent & { currentTarget: HTMLInputElement }) => void,
)}
  {@const count = ticked.size > 0 ? members.filter(({ key }) => ticked.has(key)).length : 0}
  <input
    type="checkbox"
    aria-label={label}
    checked={count > 0 && count === members.length}
    indeterminate={count > 0 && count < members.length}
    {onclick}
  />
{/snippet}

{#snippet verdicts({ outline, predicateVerdict, checks = [] }: Run)}
  {@const ofPredicate = predicateVerdict
    ? [{ name: outline?.predicate ?? 'predicate', verdict: predicateVerdict }]
    : []}
  {#each [...ofPredicate, ...checks].slice(0, MOST_CHECKS) as { name, verdict }, at (at)}
    <span class="check" role="img" aria-label="{name}: {verdict}"><Mark of={verdict} size={13} />{name}</span>
  {/each}
  {#if outline?.precondition}assuming {outline.precondition}{/if}
{/snippet}

<div class="scroll grow" bind:clientWidth={width} {@attach list.scroller}>
  <table aria-label="Results of the project" aria-rowcount={lines.length + 1} style:--row="{ROW}px" bind:this={table}>
    <colgroup>
      <col style:width="{TICK}px" />
      {#each columns as { name, width } (name)}<col style:width="{width}px" />{/each}
      <col style:width="{ACTION}px" />
    </colgroup>
    <thead>
      <tr>
        <th class="tick">
          {@render box('Tick all', entries, ({ currentTarget }) => setTicks(entries, currentTarget.checked))}
        </th>
        {#each columns as { name, title, look } (name)}
          <SortHeading
            {title}
            figure={look === 'figure'}
            sign={order.column === name ? order.sign : undefined}
            onsort={(sign) => (order = { column: name, sign })}
          />
        {/each}
        <th aria-label="Actions"></th>
      </tr>
    </thead>
    <tbody>
      <tr aria-hidden="true" style:height="{list.first * ROW}px"></tr>
      {#each lines.slice(list.first, list.end) as line, at (line.key)}
        {@const index = list.first + at}
        {#if isGroup(line)}
          {@const Chevron = line.folded ? ChevronRight : ChevronDown}
          {@const others = line.entries.filter(({ run }) => !run).length}
          {@const runs = line.entries.flatMap(({ run }) => run ?? [])}
          {@const standing = runs.filter(({ id }) => !desk.ledger.superseded.has(id))}
          <tr class="line group" aria-rowindex={index + 2}>
            <td class="tick">{@render box(`Tick ${line.title}`, line.entries, (event) => tickRow(line, event))}</td>
            <td class="lead" colspan={columns.length}>
              <div class="row">
                <button
                  data-key={line.key}
                  aria-expanded={!line.folded}
                  onclick={() => onfold(line.key, !line.folded)}
                  onkeydown={(event) => onkeydown(event, index)}
                >
                  <Chevron size={15} /><b class="clip">{line.title}</b>
                </button>
                {#if line.revision !== undefined}<span class="tag">
                    {desk.isStale(line.revision) ? 'stale' : 'present text'}
                  </span>{/if}
                {#if line.folded || line.entries.length > 1}
                  <Tally runs={standing} />
                  {#if standing.length < runs.length}<span class="small muted">
                      {counted(runs.length - standing.length, 'superseded attempt')}
                    </span>{/if}
                  {#if others > 0}<span class="small muted">
                      {counted(others, others < line.entries.length ? 'other result' : 'result')}
                    </span>{/if}
                {/if}
              </div>
            </td>
            <td class="action">
              {#if line.sweep !== undefined}<Action
                  label="Open sweep {line.sweep}"
                  icon={Grid}
                  iconOnly
                  run={() => desk.showSweep(line.sweep!)}
                />{/if}
            </td>
          </tr>
        {:else}
          {@const superseded = line.run !== undefined && desk.ledger.superseded.has(line.id)}
          <tr
            class="line entry"
            aria-rowindex={index + 2}
            aria-current={line.key === current}
            onclick={({ target }) => (target as Element).closest('.tick, .action') ?? moveTo(index)}
            ondblclick={({ target }) =>
              (target as Element).closest('.tick, .action') ??
              (desk.unshowable(line) || notices.guard(() => desk.show(line)))}
          >
            <td class="tick">
              {@render box(`Tick ${line.run ? 'run' : line.result} ${line.id}`, [line], (event) =>
                tickRow(line, event),
              )}
            </td>
            <td class="lead">
              <div class="row">
                <button
                  data-key={line.key}
                  class:superseded
                  title={superseded ? 'Another attempt at these values counts instead' : 'Details'}
                  onkeydown={(event) => onkeydown(event, index)}
                >
                  <Mark of={line.run ? outcomeOf(line.run) : line.attachment?.kind} />{line.result}
                </button>
                <Caveats of={line.run ?? line} />
              </div>
            </td>
            {#each cellsOf(line) as { name, look, span, shown } (name)}
              <td class="clip {look} {name}" colspan={span} title={shown.length > 8 ? shown : undefined}>
                {#if name === 'claim' && line.run?.checks}{@render verdicts(line.run)}{:else}{shown}{/if}
                {#if name === 'revision' && desk.isStale(line.revision)}<span class="tag">stale</span>{/if}
              </td>
            {/each}
            <td class="action">
              <Action
                label="Show"
                icon={Eye}
                iconOnly
                unavailable={desk.unshowable(line)}
                hint="Open it in Design"
                run={() => desk.show(line)}
              />
            </td>
          </tr>
        {/if}
      {/each}
      <tr aria-hidden="true" style:height="{(lines.length - list.end) * ROW}px"></tr>
    </tbody>
  </table>
  {#if lines.length === 0}<p class="empty">No result matches.</p>{/if}
</div>

<style>
  div.scroll {
    overflow-anchor: none;
  }
  table {
    table-layout: fixed;
    border-collapse: separate;
    border-spacing: 0;
  }
  .line {
    height: var(--row);
  }
  td {
    padding-block: 0;
  }
  .entry {
    cursor: default;
  }
  .entry:hover,
  .group {
    background: var(--panel);
  }
  .entry[aria-current='true'] {
    background: var(--tint);
  }
  .tick {
    padding: 0 0 0 var(--s3);
  }
  .tick input {
    display: block;
    margin: 0;
  }
  .lead,
  .action {
    padding: 0;
  }
  .action {
    color: var(--muted);
  }
  .action :global(button) {
    display: flex;
  }
  .lead .row {
    gap: var(--s1);
    overflow: hidden;
    white-space: nowrap;
  }
  .group .row {
    gap: var(--s2);
  }
  .lead button {
    flex: 0 1 auto;
    min-width: 0;
    padding-right: var(--s1);
    border: none;
    background: none;
  }
  .lead :global(svg) {
    flex: none;
  }
  b {
    font-weight: 600;
  }
  .figure {
    text-align: right;
    font-variant-numeric: tabular-nums;
  }
  .remark,
  thead :global(.figure + :not(.figure) button),
  .method,
  .revision,
  .when {
    padding-left: var(--s4);
  }
  .mono {
    padding-top: 2px;
  }
  .check {
    display: inline-flex;
    align-items: center;
    gap: 3px;
    margin-right: var(--s2);
    vertical-align: top;
  }
  .clip > .tag {
    margin-left: 6px;
  }
  .superseded {
    color: var(--muted);
    text-decoration: line-through;
  }
</style>
