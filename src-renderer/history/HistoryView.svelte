<!-- One history: states as rows, time as columns. The counts at its two ends are where L′ and L are picked. -->
<script lang="ts">
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import type { RealizedStep } from '../../src-shared/history/compatibility.ts';
  import { configurationAt, stateAt, type History, type Trajectory } from '../../src-shared/history/history.ts';
  import type { Kept } from '../../src-shared/history/pruning.ts';
  import { countOf } from '../../src-shared/protocol/configuration.ts';
  import { printLabelledRule, printName } from '../../src-shared/protocol/notation.ts';
  import { colours } from '../ui/theme.svelte.ts';
  import { AXIS_HEIGHT, Painter, type Emphasis } from './painter.ts';

  interface Props {
    label: string;
    caption: string;
    history: History;
    rows: readonly string[];
    bunches: Map<string, number>;
    /** The history's steps by number, where it is one of IO or MFDO. */
    realized?: { delayed: boolean; steps: ReadonlyMap<number, RealizedStep> };
    emphasis?: Emphasis;
    time?: number;
    kept?: Kept;
    onkeep?: (end: keyof Kept, state: string, change: number) => void;
    onpick?: (time: number, trajectory?: Trajectory) => void;
  }

  const {
    label,
    caption,
    history,
    rows,
    bunches,
    realized,
    emphasis = {},
    time,
    kept,
    onkeep,
    onpick,
  }: Props = $props();
  const painter = $derived(new Painter(history, rows, bunches));
  const whole = $derived({ from: 1, to: Math.max(2, history.length) });
  const ends = $derived({ initial: configurationAt(history, 1), final: configurationAt(history, history.length) });
  let window = $derived(whole);
  let [width, height] = $state([0, 0]);
  let canvas: HTMLCanvasElement;
  let hover = $state.raw<{ x: number; y: number; trajectory: Trajectory; step?: number }>();
  let dragged = 0;

  const move = $derived(hover?.step === undefined ? undefined : realized?.steps.get(hover.step));
  /** For MFDO, the trajectory that was first in the observed state. */
  const observed = $derived.by(() => {
    if (!move) return undefined;
    const times = realized!.delayed ? [move.firstSeen] : [move.step, move.step + 1];
    return history.trajectories.find((trajectory) => times.every((at) => stateAt(trajectory, at) === move.observed));
  });
  const numberOf = (trajectory: Trajectory): number => history.trajectories.indexOf(trajectory) + 1;

  $effect(() => {
    const shown = hover ? { ...emphasis, trajectories: [hover.trajectory], observed } : emphasis;
    if (width > 0) painter.paint(canvas, { width, height }, window, shown, time, colours());
  });

  function setWindow(from: number, span: number): void {
    const length = Math.min(whole.to - 1, Math.max(1, span));
    const start = Math.min(whole.to - length, Math.max(1, from));
    window = { from: start, to: start + length };
  }

  function zoom(factor: number, around = (window.from + window.to) / 2): void {
    setWindow(around - (around - window.from) * factor, (window.to - window.from) * factor);
  }

  const pan = (pixels: number): void =>
    setWindow(window.from + (pixels / width) * (window.to - window.from), window.to - window.from);

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    hover = undefined;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX);
    else zoom(Math.exp(event.deltaY / 400), painter.timeAt(event.offsetX));
  }

  function onpointermove({ buttons, movementX, offsetX: x, offsetY: y }: PointerEvent): void {
    if (buttons === 1) {
      dragged += Math.abs(movementX);
      pan(-movementX);
    }
    const found = buttons === 1 ? undefined : painter.hit(x, y);
    hover = found && { x, y, ...found };
  }

  function onclick({ offsetX, offsetY }: MouseEvent): void {
    if (dragged < 4)
      onpick?.(
        Math.min(history.length, Math.max(1, Math.round(painter.timeAt(offsetX)))),
        painter.hit(offsetX, offsetY)?.trajectory,
      );
  }

  function onkeydown({ key }: KeyboardEvent): void {
    if (key === '+' || key === '-') zoom(key === '+' ? 0.6 : 1 / 0.6);
    else if (key === 'ArrowLeft' || key === 'ArrowRight') pan(key === 'ArrowLeft' ? -80 : 80);
  }
</script>

{#snippet count(end: keyof Kept, state: string)}
  {@const present = countOf(ends[end], state)}
  {@const chosen = kept ? countOf(kept[end], state) : 0}
  {#if present > 0 && onkeep}
    <button
      class="chip"
      aria-pressed={chosen > 0}
      aria-label="Keep {end} {state}: {chosen} of {present}"
      title="Click to keep one more in {end === 'initial' ? 'L′' : 'L'}; Shift-click for one less"
      onclick={({ shiftKey }) => onkeep(end, state, shiftKey ? -1 : 1)}
    >
      {chosen > 0 ? `${grouped(chosen)} of ` : ''}{grouped(present)}
    </button>
  {:else}
    <span class="chip muted">{present > 0 ? grouped(present) : ''}</span>
  {/if}
{/snippet}

<section class="column grow" aria-label={label}>
  <h3 class="clip">{label} <span class="caption">{caption}</span></h3>
  <div class="grow scroll">
    <div class="picture" style:min-height="{22 * rows.length + AXIS_HEIGHT}px" style:--axis="{AXIS_HEIGHT}px">
      <div class="edge">
        {#each rows as state (state)}<div class="row">
            <span class="mono clip name">{state}</span>{@render count('initial', state)}
          </div>{/each}
      </div>
      <div class="grow frame" bind:clientWidth={width} bind:clientHeight={height}>
        <canvas
          bind:this={canvas}
          tabindex="0"
          aria-label="Trajectories. Plus and minus zoom; the arrow keys pan."
          onpointerdown={() => (dragged = 0)}
          onpointerleave={() => (hover = undefined)}
          ondblclick={() => (window = whole)}
          {onwheel}
          {onpointermove}
          {onclick}
          {onkeydown}
        ></canvas>
        {#if hover}
          <div
            class="tip small"
            role="tooltip"
            style:left="{Math.max(0, Math.min(hover.x + 14, width - 270))}px"
            style:top="{hover.y > height / 2 ? Math.max(0, hover.y - 76) : hover.y + 14}px"
          >
            <p>
              Trajectory {numberOf(hover.trajectory)}, {counted(hover.trajectory.count, 'agent')}{hover.step
                ? `, step ${hover.step}`
                : ''}
            </p>
            {#if move}
              <code>{printLabelledRule(move.rule, true)}</code>
              <p class="muted">
                {realized!.delayed
                  ? `${printName(move.observed)} was first seen at time ${move.firstSeen}, on`
                  : 'It observes'} trajectory {numberOf(observed!)} (dotted)
              </p>
            {:else if hover.step}
              <code>
                {printName(stateAt(hover.trajectory, hover.step))} -> {printName(
                  stateAt(hover.trajectory, hover.step + 1),
                )}
              </code>
            {/if}
          </div>
        {/if}
      </div>
      <div class="edge">
        {#each rows as state (state)}<div class="row">{@render count('final', state)}</div>{/each}
      </div>
    </div>
  </div>
</section>

<style>
  h3 {
    flex: none;
    padding: var(--s1) var(--s3) 0;
    color: var(--ink);
  }
  .caption {
    color: var(--muted);
    font-weight: 400;
  }
  .picture {
    display: flex;
    height: 100%;
    padding: 0 var(--s2) 0 var(--s3);
  }
  .edge {
    display: grid;
    grid-auto-rows: minmax(0, 1fr);
    padding-bottom: var(--axis);
  }
  .name {
    flex: 1;
    max-width: 130px;
  }
  .chip {
    min-width: 26px;
    min-height: 20px;
    padding: 0 6px;
    font-size: var(--small);
    text-align: center;
  }
  .frame {
    position: relative;
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    cursor: crosshair;
  }
  .tip {
    position: absolute;
    z-index: 2;
    width: max-content;
    max-width: 330px;
    padding: var(--s1) var(--s2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
    pointer-events: none;
  }
</style>
