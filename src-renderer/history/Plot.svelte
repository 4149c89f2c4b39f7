<!-- The part of a chart that holds the lines, and answers to the pointer and the keys. -->
<script lang="ts">
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { colours } from '../ui/theme.svelte.ts';
  import type { Frame } from './frame.ts';
  import Marks from './Marks.svelte';
  import type { Side } from './derivations.ts';
  import { Painter } from './painter.ts';
  import type { Study } from './study.svelte.ts';
  import { endsWords, fateWords, lookWords, sizeWords, stepWords } from './words.ts';

  interface Props {
    study: Study;
    side: Side;
    rows: readonly string[];
    frame: Frame;
    onscroll: (pixels: number) => void;
  }

  const { study, side, rows, frame, onscroll }: Props = $props();
  const sheet = $derived(study.sheetOf(side));
  const painter = $derived(new Painter(sheet.history, rows, study.bunches));
  const account = $derived(side === 'before' ? study.derivation?.account : undefined);
  const emphasis = $derived(study.emphasisOn(side));
  const span = $derived(sheet.violation ? [sheet.violation.step, sheet.violation.step + 1] : emphasis.span);
  const overflows = $derived(rows.length * frame.rowHeight > frame.height + 1);
  const height = $derived(Math.min(frame.height, rows.length * frame.rowHeight));
  let lines: HTMLCanvasElement;
  let singled: HTMLCanvasElement;
  let tip = $state.raw<{ x: number; y: number }>();
  let dragged = 0;
  const pointed = $derived(tip && study.pointer?.sheet === sheet ? study.pointer : undefined);

  $effect(() => painter.paint(lines, frame, colours(), account));
  $effect(() => painter.paintEmphasis(singled, frame, colours(), emphasis));

  const pan = (pixels: number): void =>
    study.view(side, frame.from + frame.timeAt(pixels) - frame.timeAt(0), frame.to - frame.from);

  function leave(): void {
    [tip, study.pointer] = [undefined, undefined];
  }

  /** Where the rows do not fit, the plain wheel is theirs. */
  function onwheel(event: WheelEvent): void {
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    leave();
    if (overflows && !sideways && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    if (sideways) pan(event.deltaX);
    else study.zoom(Math.exp(event.deltaY / 400), side, frame.timeAt(event.offsetX));
  }

  function onpointermove({ buttons, movementX, movementY, offsetX: x, offsetY: y }: PointerEvent): void {
    if (buttons === 1) {
      dragged += Math.hypot(movementX, movementY);
      pan(-movementX);
      onscroll(-movementY);
      return leave();
    }
    const time = Math.min(sheet.history.length, Math.max(1, frame.timeAt(x)));
    [tip, study.pointer] = [
      { x, y },
      { sheet, time, ...painter.hit(frame, x, y) },
    ];
  }

  function onclick({ offsetX, offsetY }: MouseEvent): void {
    if (dragged > 4) return;
    const hit = painter.hit(frame, offsetX, offsetY);
    study.followed = hit && { sheet, trajectory: hit.trajectory };
    study.moveTo(hit?.step === undefined ? frame.timeAt(offsetX) : hit.step + 1, side);
  }

  function onkeydown(event: KeyboardEvent): void {
    const act = {
      '+': () => study.zoom(0.6, side),
      '-': () => study.zoom(1 / 0.6, side),
      ArrowLeft: () => study.moveTo(study.timeOn(side) - 1, side),
      ArrowRight: () => study.moveTo(study.timeOn(side) + 1, side),
      ' ': () => study.togglePlay(),
      Escape: () => (study.followed = undefined),
    }[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }
</script>

{#if sheet.history.loopFrom}
  {@const { loopFrom, length } = sheet.history}
  <div
    class="loop small"
    style:left="{frame.xOf(loopFrom)}px"
    style:width="{frame.xOf(length) - frame.xOf(loopFrom)}px"
    style:height="{height}px"
  >
    <span class="clip">↺ can repeat for ever</span>
  </div>
{/if}
{#if span}
  <div
    class="span"
    class:fault={sheet.violation}
    style:left="{frame.xOf(span[0]) - 3}px"
    style:width="{frame.xOf(span[1]) - frame.xOf(span[0]) + 6}px"
    style:height="{height}px"
  ></div>
{/if}
{#each frame.ticks(sheet.history.length) as time (time)}
  <div class="tick" style:left="{Math.round(frame.xOf(time))}px" style:height="{height}px"></div>
{/each}
<canvas class:faded={painter.singlesOut(emphasis)} aria-hidden="true" bind:this={lines}></canvas>
<canvas aria-hidden="true" bind:this={singled}></canvas>
<Marks {study} {side} {painter} {frame} {emphasis} {height} />
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="surface"
  class:line={pointed?.trajectory !== undefined}
  role="img"
  tabindex="0"
  aria-label="Trajectories of {sizeWords(sheet)}. The arrow keys move in time, plus and minus zoom."
  onpointerdown={() => (dragged = 0)}
  onpointerleave={leave}
  ondblclick={() => study.view(side, 1, Infinity)}
  {onwheel}
  {onpointermove}
  {onclick}
  {onkeydown}
></div>
{#if tip && pointed?.trajectory !== undefined}
  {@const trajectory = sheet.history.trajectories[pointed.trajectory]}
  <div
    class="tip small"
    role="tooltip"
    style:left={tip.x < frame.width / 2 ? `${tip.x + 16}px` : undefined}
    style:right={tip.x < frame.width / 2 ? undefined : `${frame.width - tip.x + 16}px`}
    style:top="{Math.max(0, Math.min(tip.y + 12, frame.height - (pointed.step ? 66 : 30)))}px"
  >
    <p>
      <b>{sheet.nameOf(pointed.trajectory)}</b>
      {counted(trajectory.count, 'agent')}, {endsWords(trajectory)}{account
        ? `: ${fateWords(account.fates[pointed.trajectory], trajectory)}`
        : ''}
    </p>
    {#if pointed.step !== undefined}
      <p>Step {grouped(pointed.step)}: <code>{stepWords(sheet, pointed.step)}</code></p>
      <p class="muted">{lookWords(sheet, pointed.step)}</p>
    {/if}
  </div>
{/if}

<style>
  canvas,
  .surface {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  .faded {
    opacity: 0.3;
  }
  .surface {
    cursor: crosshair;
  }
  .line {
    cursor: pointer;
  }
  .loop {
    display: flex;
    justify-content: center;
    border-inline: 1px dashed var(--agent);
    background: color-mix(in srgb, var(--agent) 7%, transparent);
  }
  .loop,
  .span,
  .tick,
  .tip {
    position: absolute;
  }
  .span {
    background: color-mix(in srgb, var(--accent) 16%, transparent);
  }
  .fault {
    background: color-mix(in srgb, var(--incorrect) 18%, transparent);
  }
  .tick {
    border-left: 1px solid var(--line);
  }
  .tip {
    width: max-content;
    max-width: calc(50% + 60px);
    padding: var(--s1) var(--s2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--ground);
    box-shadow: 0 2px 8px #0003;
    pointer-events: none;
  }
</style>
