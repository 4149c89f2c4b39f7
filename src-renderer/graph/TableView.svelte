<!-- The rule table, edited in its cells. Only the cells in sight are made, so it takes hundreds of states. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { maximum, range } from '../../src-shared/basics/collections.ts';
  import { Refusal } from '../../src-shared/basics/refusal.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { outputMarks } from '../../src-shared/figures/picture.ts';
  import { countOf } from '../../src-shared/protocol/configuration.ts';
  import { printLabelledRule } from '../../src-shared/protocol/notation.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import { edit } from '../state/editing.ts';
  import InlineField from '../ui/InlineField.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import type { GraphEditor } from './editor.svelte.ts';
  import { retyping } from './graph-actions.ts';
  import { indicesOf, rulesIn } from './marks.ts';
  import { RuleTable } from './table.ts';

  interface Typed {
    readonly typed?: string;
    readonly error?: string;
  }

  const { editor }: { editor: GraphEditor } = $props();
  const { project, locked } = $derived(editor);
  const protocol = $derived(editor.protocol!);
  const table = $derived(new RuleTable(protocol));
  const { rows, columns } = $derived(table);
  const ROW = 28;
  const LETTER = 7.2;
  const MOST_OTHERS = 200;
  const STEPS = new Map(
    Object.entries({
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      PageUp: [-10, 0],
      PageDown: [10, 0],
    }),
  );
  let grid = $state<HTMLElement>();
  let [left, top, width, height] = $state([0, 0, 0, 0]);
  let cursor = $state.raw([0, 0]);
  let typing = $state.raw<Typed>();
  let typingOther = $state.raw<Typed & { rule: number }>();

  const longest = $derived(Math.min(28, maximum([...rows, ...protocol.messages].map(({ length }) => length))));
  const outputs = $derived(outputMarks(protocol));
  /** What a row says of its state beside the name. */
  const remarks = $derived(
    rows.map((state) => {
      const leaders = countOf(protocol.leaders ?? {}, state);
      return [outputs.get(state)?.name, leaders > 0 && counted(leaders, 'leader')].filter(Boolean).join(', ');
    }),
  );
  const head = $derived(
    Math.round(LETTER * (longest + Math.min(24, maximum(remarks.map(({ length }) => length))))) + 62,
  );
  const paired = $derived(protocol.model !== 'IO' && !isDelayed(protocol.model));
  const cell = $derived(
    Math.max(72, Math.round(LETTER * (paired || isDelayed(protocol.model) ? 2 * longest + 4 : longest + 3)) + 14),
  );
  const [row, column] = $derived([Math.min(cursor[0], rows.length - 1), Math.min(cursor[1], columns.length - 1)]);
  /** The cursor's cell is always made, so that a field in it outlasts scrolling. */
  const inSight = (offset: number, room: number, size: number, count: number, kept: number): number[] =>
    [...new Set([...range(Math.floor(offset / size), Math.min(count - 1, Math.ceil((offset + room) / size))), kept])]
      .filter((at) => at >= 0)
      .sort((a, b) => a - b);
  const shownRows = $derived(inSight(top, height, ROW, rows.length, row));
  const shownColumns = $derived(inSight(left, width, cell, columns.length, column));
  const chosen = $derived(new Set(rulesIn(editor.selection)));
  const dead = $derived(indicesOf(protocol, project.spotlight?.dead ?? []));
  const firing = $derived(project.overlay?.rule && table.placeOf(project.overlay.rule));
  const firingOthers = $derived(indicesOf(protocol, project.overlay?.rule ? [project.overlay.rule] : []));
  const counts = $derived(new Map(Object.entries(project.overlay?.configuration.agents ?? {})));
  const pool = $derived(new Map(Object.entries(project.overlay?.configuration.pool ?? {})));

  function reveal([y, x]: readonly number[]): void {
    grid?.scrollTo(
      Math.min(x * cell, Math.max(grid.scrollLeft, head + (x + 1) * cell - grid.clientWidth)),
      Math.min(y * ROW, Math.max(grid.scrollTop, (y + 2) * ROW - grid.clientHeight)),
    );
  }

  function go(y: number, x: number): void {
    cursor = [Math.max(0, Math.min(rows.length - 1, y)), Math.max(0, Math.min(columns.length - 1, x))];
    const { rules } = table.cell(cursor[0], cursor[1]);
    editor.select(rules.length > 0 ? [{ kind: 'rules', rules }] : []);
    reveal(cursor);
  }

  function open(typed?: string): void {
    if (locked) notices.show(locked);
    else typing = { typed };
  }

  function write(y: number, x: number, text: string): Promise<unknown> {
    const pre = table.leftSide(y, x);
    return edit(project, (present) => {
      const now = new RuleTable(present);
      const place = now.placeOf({ pre });
      if (!place) throw new Refusal('The table no longer has this cell.');
      return now.edits(...place, text);
    });
  }

  /** Deleting the rule that a cell follows from would change another cell too, so that is left to the user. */
  function clear(): unknown {
    const { implied } = table.cell(row, column);
    if (!implied) return write(row, column, '');
    const [y, x] = implied.from;
    const title = table.title(y, x);
    const run = (): void => {
      go(y, x);
      grid?.focus();
    };
    const text = `${table.title(row, column)} has no rule of its own to delete. What is in brackets follows from the cell ${title}.`;
    return notices.show(text, { action: { title: `Go to ${title}`, run } });
  }

  function reopen(y: number, x: number, typed: string, error: string): boolean {
    if (typing || document.activeElement !== grid) return false;
    go(y, x);
    typing = { typed, error };
    return true;
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key } = event;
    const step = STEPS.get(key);
    if (event.ctrlKey || event.metaKey || event.altKey || event.target !== grid) return;
    if (step) go(row + step[0], column + step[1]);
    else if (key === 'Home' || key === 'End') go(row, key === 'Home' ? 0 : Infinity);
    else if (key === 'Enter' || key === 'F2') open();
    else if (key === 'Delete' || key === 'Backspace') void notices.guard(clear);
    else if (key.length === 1 && key !== ' ') open(key);
    else return;
    event.preventDefault();
  }

  /** A table whose corner is blank opens on its first row with a rule. */
  function showFirstRule(): void {
    const filled = (y: number): boolean => shownColumns.some((x) => table.cell(y, x).rules.length > 0);
    const first = rows.findIndex((_, y) => filled(y));
    if (first < 0 || (first + 3) * ROW <= height / 2) return;
    cursor = [first, 0];
    grid?.scrollTo(0, first * ROW);
  }

  const measured = $derived(height > 0);
  $effect(() => void (measured && untrack(() => firing ?? (chosen.size === 0 && showFirstRule()))));
  $effect(() => void (firing && untrack(() => reveal(firing))));
  $effect(() => {
    const [first] = chosen;
    const place = chosen.size === 1 ? table.placeOf(protocol.rules[first]) : undefined;
    if (place) untrack(() => reveal((cursor = place)));
  });
</script>

{#if rows.length === 0}
  <p class="empty">There are no states yet.</p>
{:else}
  <div
    id="rule-table"
    class="grow scroll mono"
    class:faded={project.broken}
    role="grid"
    tabindex="0"
    aria-label="Rule table"
    aria-rowcount={rows.length + 1}
    aria-colcount={columns.length + 1}
    aria-activedescendant="cell-{row}-{column}"
    style:--head="{head}px"
    style:--cell="{cell}px"
    style:--width="{head + columns.length * cell}px"
    bind:this={grid}
    bind:clientWidth={width}
    bind:clientHeight={height}
    onscroll={() => ([left, top] = [grid!.scrollLeft, grid!.scrollTop])}
    {onkeydown}
  >
    <div class="line titles" role="row" aria-rowindex="1">
      <div class="name corner muted" role="columnheader">{protocol.model === 'IO' ? 'observes' : 'state'}</div>
      {#each shownColumns as x (x)}
        {@const { kind, title } = columns[x]}
        {@const count = (kind === 'receives' ? pool : counts).get(title)}
        <div
          class="cell"
          class:muted={kind === 'sends' || kind === 'alone'}
          role="columnheader"
          aria-colindex={x + 2}
          style:--at={x}
          {title}
        >
          <span class="clip">{title}{kind === 'receives' ? '−' : ''}</span>
          {#if count && (kind === 'receives' || kind === 'partner')}<b class="count">{count}</b>{/if}
        </div>
      {/each}
    </div>
    <div class="lines" role="rowgroup" style:height="{rows.length * ROW}px">
      {#each shownRows as y (y)}
        {@const state = rows[y]}
        {@const accepting = protocol.trueStates.includes(state)}
        <div class="line" role="row" aria-rowindex={y + 2} style:top="{y * ROW}px">
          <div
            class="name"
            class:vacant={project.spotlight?.empty.includes(state)}
            role="rowheader"
            title="{state} gives {protocol.outputs ? (outputs.get(state)?.name ?? 'no output') : Number(accepting)}"
          >
            <i class:accepting style:background={outputs.get(state)?.colour}></i><span class="clip">{state}</span>
            <span class="clip grow muted remark">{remarks[y]}</span>
            {#if counts.has(state)}<b class="count">{counts.get(state)}</b>{/if}
          </div>
          {#each shownColumns as x (x)}
            {@const { rules, text, implied } = table.cell(y, x)}
            {@const unused = rules.length > 0 && rules.every((rule) => editor.drawn!.unused.has(rule))}
            {@const here = y === row && x === column}
            <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
            <div
              id="cell-{y}-{x}"
              class="cell"
              class:here
              class:muted={implied ?? unused}
              class:unused
              class:implied
              class:chosen={rules.some((rule) => chosen.has(rule))}
              class:firing={firing?.[0] === y && firing[1] === x}
              class:dead={rules.length > 0 && rules.every((rule) => dead.has(rule))}
              role="gridcell"
              aria-colindex={x + 2}
              aria-current={firing?.[0] === y && firing[1] === x ? 'step' : undefined}
              title="{table.title(y, x)}: {implied
                ? `${implied.text}, implied by ${implied.reason}`
                : text || 'no rule'}{unused ? ', which never fires' : ''}"
              style:--at={x}
              onclick={() => typing ?? go(y, x)}
              ondblclick={() => typing ?? open()}
            >
              {#if here && typing}
                <InlineField
                  label={table.title(y, x)}
                  value={text}
                  {...typing}
                  accept={(value) => write(y, x, value)}
                  reopen={(typed, error) => reopen(y, x, typed, error)}
                  close={(byKey) => {
                    typing = undefined;
                    if (byKey) grid!.focus();
                  }}
                />
              {:else}<span class="clip">{implied ? `(${implied.text})` : text}</span>{/if}
            </div>
          {/each}
        </div>
      {/each}
    </div>
  </div>
{/if}
{#if table.others.length > 0}
  <section class="others scroll padded" aria-label="Rules of three or more agents">
    <h3>{counted(table.others.length, 'rule')} of three or more agents</h3>
    {#each table.others.slice(0, MOST_OTHERS) as rule (rule)}
      {@const text = printLabelledRule(protocol.rules[rule], false)}
      {#if typingOther?.rule === rule}
        <InlineField
          label="Rule"
          value={text}
          typed={typingOther.typed}
          error={typingOther.error}
          accept={(value) => edit(project, retyping(protocol, rule, value))}
          reopen={(typed, error) => !typingOther && Boolean((typingOther = { rule, typed, error }))}
          close={() => (typingOther = undefined)}
        />
      {:else}
        <button
          class="quiet item mono"
          class:firing={firingOthers.has(rule)}
          onclick={() => (locked ? notices.show(locked) : (typingOther = { rule }))}
        >
          {text}
        </button>
      {/if}
    {/each}
    {#if table.others.length > MOST_OTHERS}<p class="muted small">The others are in the source.</p>{/if}
  </section>
{/if}
<p class="small muted key">
  {table.axes} Type in a cell to change it; <code>|</code> separates alternatives.
  {#if paired}What is in brackets follows from another rule.{/if}
</p>

<style>
  [role='grid'] {
    --error-left: 0;
    --error-shift: 0;
    outline: none;
  }
  .faded {
    opacity: 0.55;
  }
  .lines {
    position: relative;
  }
  .line {
    position: absolute;
    width: var(--width);
    height: 28px;
  }
  .titles {
    position: sticky;
    top: 0;
    z-index: 3;
  }
  .cell,
  .name {
    display: flex;
    align-items: center;
    gap: var(--s1);
    height: 28px;
    padding: 0 6px;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
  }
  .cell {
    position: absolute;
    top: 0;
    left: calc(var(--head) + var(--at) * var(--cell));
    width: var(--cell);
    cursor: cell;
  }
  .cell:has(:global(input)) {
    z-index: 1;
    width: auto;
    min-width: var(--cell);
    padding: 0;
  }
  .cell > :global(.field) {
    flex: 1;
  }
  .name {
    position: sticky;
    left: 0;
    z-index: 2;
    width: var(--head);
  }
  .name,
  .titles .cell {
    background: var(--panel);
    font-weight: 600;
    cursor: default;
  }
  .remark,
  .corner {
    font: var(--small) var(--sans);
  }
  i {
    flex: none;
    width: 12px;
    height: 12px;
    border: 1px solid var(--edge);
    border-radius: 6px;
  }
  .accepting {
    border: 4px double var(--accent);
    background: var(--tint);
  }
  .vacant i {
    border: 2px dotted var(--incorrect);
  }
  .count {
    flex: none;
    padding: 0 5px;
    border-radius: 9px;
    background: var(--agent);
    color: var(--ground);
  }
  .chosen {
    background: color-mix(in srgb, var(--chosen) 14%, transparent);
  }
  [role='grid']:focus .here {
    outline: 2px solid var(--chosen);
    outline-offset: -2px;
  }
  .firing {
    box-shadow: inset 0 0 0 2px var(--agent);
    color: var(--agent);
    font-weight: 700;
  }
  .unused {
    text-decoration: line-through dotted;
  }
  .dead {
    color: var(--incorrect);
    text-decoration: line-through;
  }
  .others {
    flex: none;
    max-height: 35%;
    border-top: 1px solid var(--line);
  }
  .key {
    flex: none;
    padding: var(--s1) var(--s3);
    border-top: 1px solid var(--line);
  }
</style>
