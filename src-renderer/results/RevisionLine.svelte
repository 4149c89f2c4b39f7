<!-- The revisions from the first to the latest, each with its verdict and the edit that led to it. -->
<script lang="ts">
  import Diff from '@lucide/svelte/icons/git-compare-arrows';
  import History from '@lucide/svelte/icons/history';
  import { tick, untrack } from 'svelte';
  import type { Revision } from '../../src-shared/api.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { contrast } from '../../src-shared/results/edit.ts';
  import { scopeWords, verdictWords } from '../../src-shared/results/outcome.ts';
  import Action from '../ui/Action.svelte';
  import Pane from '../ui/Pane.svelte';
  import Caveats from './Caveats.svelte';
  import type { Desk } from './desk.svelte.ts';
  import Mark from './Mark.svelte';
  import { momentWords } from './times.ts';
  import { virtualList } from './virtual.svelte.ts';

  let { desk, chosen = $bindable() }: { desk: Desk; chosen?: number } = $props();
  const { ledger } = $derived(desk);
  const [WIDTH, LINES] = [256, 3];
  let turnsOnly = $state(false);
  let [folded, enlarged] = $state([false, false]);

  const turns = $derived(ledger.revisions.filter(({ turned }) => turned));
  const shown = $derived(turnsOnly ? turns : ledger.revisions);
  /** A present text that has no result yet ends the line. */
  const pending = $derived(ledger.present === undefined && !turnsOnly);
  const base = $derived(ledger.revisions.find((revision) => revision.base));
  const count = $derived(shown.length + Number(pending));
  const list = virtualList(() => count, WIDTH, { horizontal: true });

  $effect(() => {
    const last = count - 1;
    if (!folded && last >= 0) void tick().then(() => untrack(() => list.reveal(last)));
  });

  /** What fits under a verdict: lines from both sides of the edit, and a last one on what they leave out. */
  function editLines(number: number, edit: NonNullable<Revision['edit']>): { lines: string[][]; foot: string } {
    const total = edit.addedCount + edit.removedCount;
    const since = edit.since !== number - 1 && `since revision ${edit.since}`;
    const room = enlarged ? total : since || total > LINES ? LINES - 1 : LINES;
    const gone = edit.removed.slice(0, Math.max(room >> 1, room - edit.added.length));
    const come = edit.added.slice(0, room - gone.length);
    const more = total - gone.length - come.length;
    return {
      lines: [...gone.map((line) => ['−', line]), ...come.map((line) => ['+', line])],
      foot: [total === 0 && 'Only order or spacing', more > 0 && counted(more, 'more line'), since]
        .filter(Boolean)
        .join(' · '),
    };
  }

  /** Most mice have no way to scroll sideways. */
  function onwheel({ currentTarget, deltaX, deltaY }: WheelEvent & { currentTarget: HTMLElement }): void {
    if (deltaX === 0 && !enlarged) currentTarget.scrollLeft += deltaY;
  }
</script>

<Pane label="Revisions" snug bind:folded bind:enlarged>
  {#snippet tools()}
    <span class="muted small grow">
      {counted(ledger.revisions.length, 'text')} with results{turns.length > 0
        ? `; the verdict changed ${turns.length === 1 ? 'once' : `${turns.length} times`}`
        : ''}
    </span>
    {#if turns.length > 0 || turnsOnly}<label class="small">
        <input type="checkbox" bind:checked={turnsOnly} />Only where it changed
      </label>{/if}
  {/snippet}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div
    class="line"
    class:enlarged
    tabindex="0"
    role="group"
    aria-label="Line of revisions"
    {onwheel}
    {@attach list.scroller}
  >
    <ol style:width="{count * WIDTH}px" style:padding-left="{list.first * WIDTH}px" style:--width="{WIDTH}px">
      {#each shown.slice(list.first, list.end) as revision, at (revision.number)}
        {@const { number, best, edit, present, turned } = revision}
        <li class:chosen={chosen === number} class:last={list.first + at === count - 1} aria-label="Revision {number}">
          <div class="row head">
            <button
              class="quiet"
              aria-pressed={chosen === number}
              title="{momentWords(revision.createdAt)}. Click to list only its results."
              onclick={() => (chosen = chosen === number ? undefined : number)}
            >
              <Mark of={best?.verdict} size={18} /><b>Revision {number}</b>
            </button>
            {#if present}<span class="tag">present</span>{/if}
            <i></i>
            <span class="row actions">
              {#if edit}
                <Action
                  label="Compare revision {number} with {edit.since}"
                  icon={Diff}
                  iconOnly
                  run={() => desk.compare(`revision ${edit.since}`, `revision ${number}`)}
                />
              {/if}
              {#if !present}<Action
                  label="Restore revision {number}"
                  icon={History}
                  iconOnly
                  run={() => desk.restore(number)}
                />{/if}
            </span>
          </div>
          <div class="card {turned ? best?.verdict : ''}">
            <p class="row small" title={best && verdictWords(best)}>
              <span class="clip">
                {#if best}<b class="verdict">{turned ? 'Now ' : ''}{best.verdict}</b> {scopeWords(best)}{:else}<span
                    class="muted"
                  >
                    No verdict
                  </span>{/if}
              </span>
              {#if best}<Caveats of={best} />{/if}
            </p>
            {#if edit}
              {@const { lines, foot } = editLines(number, edit)}
              {#each lines as [sign, text], index (index)}
                {@const [before, differing, after] = contrast(
                  text,
                  sign === '+' ? edit.removed : edit.added,
                  !enlarged,
                )}
                <p class="mono" class:clip={!enlarged} title={text}>
                  <b class={sign === '+' ? 'added' : 'removed'}>{sign}</b>
                  {before}{#if differing}<mark>{differing}</mark>{/if}{after}
                </p>
              {/each}
              {#if foot}<p class="small muted clip foot">{foot}</p>{/if}
            {:else}<p class="small muted">The first text with a result</p>{/if}
          </div>
        </li>
      {/each}
      {#if pending && list.end === count}
        <li class="last">
          <div class="row head"><span class="row now"><Mark size={18} /><b>Present text</b></span></div>
          <div class="card pending">
            <p class="small muted">Not verified as it stands</p>
            <p class="row">
              <Action label="Verify it" run={() => desk.verifyPresent()} />
              {#if base}<Action
                  label="What changed?"
                  look="quiet"
                  run={() => desk.compare(`revision ${base.number}`, 'present')}
                />{/if}
            </p>
          </div>
        </li>
      {/if}
    </ol>
  </div>
</Pane>

<style>
  .line {
    overflow: auto hidden;
    scrollbar-color: var(--edge) transparent;
  }
  .enlarged {
    flex: 1;
    overflow: auto;
  }
  ol {
    display: flex;
    padding-block: var(--s1) var(--s2);
  }
  li {
    flex: 0 0 var(--width);
    min-width: 0;
    padding-left: var(--s1);
  }
  .head {
    gap: var(--s1);
    height: var(--control);
  }
  .now {
    gap: 6px;
    padding-left: 9px;
  }
  b {
    font-weight: 600;
  }
  .head i {
    flex: 1;
    border-top: 2px solid var(--line);
  }
  .last i {
    visibility: hidden;
  }
  .actions {
    gap: 0;
    color: var(--muted);
  }
  li:not(:hover, :focus-within) .actions {
    width: 0;
    margin-left: calc(-1 * var(--s1));
    overflow: hidden;
  }
  .card {
    display: flex;
    flex-direction: column;
    min-height: 80px;
    margin: 2px var(--s1) 0 var(--s2);
    padding: var(--s1) var(--s2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }
  .card .row {
    gap: var(--s1);
  }
  .pending {
    gap: var(--s2);
    border-style: dashed;
  }
  .chosen .card {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .verdict {
    display: inline-block;
  }
  .verdict::first-letter {
    text-transform: uppercase;
  }
  mark {
    border-radius: 2px;
    background: color-mix(in srgb, var(--accent) 20%, transparent);
    color: inherit;
  }
  .foot {
    margin-top: auto;
  }
  .correct {
    border-color: transparent;
    background: var(--correct-tint);
  }
  .incorrect {
    border-color: transparent;
    background: var(--incorrect-tint);
  }
  .added,
  .correct .verdict {
    color: var(--correct);
  }
  .removed,
  .incorrect .verdict {
    color: var(--incorrect);
  }
</style>
