<!-- What lies over the lines of a chart: the cursor, names and counts, who observes whom, and the marks of a slide. -->
<script lang="ts">
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { configurationAt, isPresent } from '../../src-shared/history/history.ts';
  import type { Frame } from './frame.ts';
  import { LABEL_HEIGHT, labelsOf, labelWidth } from './labels.ts';
  import type { Side } from './derivations.ts';
  import { shadeOf, type Painter } from './painter.ts';
  import type { Study } from './study.svelte.ts';
  import type { Emphasis } from './walkthrough.ts';

  interface Props {
    study: Study;
    side: Side;
    painter: Painter;
    frame: Frame;
    emphasis: Emphasis;
    /** The height of the rows that are in view. */
    height: number;
  }

  const { study, side, painter, frame, emphasis, height }: Props = $props();
  const [MOST_DOTS, MOST_LOOKS] = [40, 24];
  const MOST_CRASHES = 300;
  const sheet = $derived(study.sheetOf(side));
  const time = $derived(study.timeOn(side));
  const account = $derived(study.derivation?.account);
  const labels = $derived(
    painter.bands ? [] : labelsOf(painter.strands, frame, sheet.nameOf, side === 'before' ? account?.fates : undefined),
  );
  const pointed = $derived.by(() => {
    const [from, at] = [study.sideOf(study.pointer), study.pointer?.time];
    return from && at !== undefined ? study.carried(at, from, side) : undefined;
  });
  /** A crowd says how many each row holds, where the pointer or the cursor is. */
  const counted = $derived(Math.round(pointed ?? time));
  const counts = $derived(
    painter.bands && counted > 1 && counted < sheet.history.length
      ? Object.entries(configurationAt(sheet.history, counted))
      : [],
  );

  /** The move under the pointer; or else the times that one agent is observed; or else the step that led here. */
  const looks = $derived.by(() => {
    const { pointer } = study;
    const alone =
      emphasis.trajectories?.length === 1 && study.slide === undefined ? emphasis.trajectories[0] : undefined;
    const seen = side === 'after' && alone !== undefined ? account?.survivors[alone].sightings : undefined;
    const steps =
      pointer?.step !== undefined && study.sideOf(pointer) && (pointer.sheet === sheet || account)
        ? [pointer.step]
        : (seen?.slice(0, MOST_LOOKS).map(({ step }) => step) ?? [time - 1]);
    return steps.flatMap((step) => {
      const look = sheet.lookAt(step);
      if (!look) return [];
      const movers = sheet.movers.get(step)!.map(({ trajectory }) => trajectory);
      const mover = movers.find((each) => emphasis.trajectories?.includes(each)) ?? movers[0];
      return { from: painter.pointOf(frame, mover, step + 0.5), to: painter.pointOf(frame, look.witness, look.time) };
    });
  });

  const faded = (trajectory: number): boolean =>
    painter.singlesOut(emphasis)
      ? !emphasis.trajectories!.includes(trajectory)
      : side === 'before' && account?.fates[trajectory].kept === 0;
</script>

{#snippet pill(x: number, y: number, text: string, width: number)}
  <rect x={x - width / 2} y={y - LABEL_HEIGHT / 2} {width} height={LABEL_HEIGHT} rx="7" />
  <text {x} y={y + 3.6}>{text}</text>
{/snippet}

<svg width={frame.width} {height} aria-hidden="true">
  {#if pointed !== undefined}<path class="pointed" d="M{frame.xOf(pointed)} 0v{height}" />{/if}
  <path class="cursor" d="M{frame.xOf(time)} 0v{height}" />
  {#each painter.strands.length <= MOST_DOTS ? painter.strands : [] as { bunch, weight, trajectory }, index (index)}
    {@const { x, y } = painter.pointOf(frame, index, time)}
    {#if !faded(index) && isPresent(trajectory, time)}<circle
        class="agent"
        cx={x}
        cy={y}
        r={Math.min(frame.rowHeight / 7, 3.5) + weight / 2}
        fill={shadeOf(bunch)}
      />{/if}
  {/each}
  {#each painter.singlesOut(emphasis) ? labels.filter((label) => !faded(label.trajectory)) : labels as { trajectory, text, x, y, width } (trajectory)}
    <g class="label" class:faded={faded(trajectory)} style:color={shadeOf(painter.strands[trajectory].bunch)}>
      {@render pill(x, y, text, width)}
    </g>
  {/each}
  {#each [...sheet.crashes.values()].flat().slice(0, MOST_CRASHES) as index (index)}
    {@const { x, y } = painter.pointOf(frame, index, sheet.history.trajectories[index].crash! + 0.5)}
    <path class="crash" d="M{x - 5} {y - 5}l10 10m0 -10l-10 10" />
  {/each}
  {#each looks as { from, to }, at (at)}
    <g class="look">
      <path d="M{from.x} {from.y}L{to.x} {to.y}" />
      <circle cx={to.x} cy={to.y} r="4.5" />
    </g>
  {/each}
  {#each counts as [state, count] (state)}
    {@const width = labelWidth(grouped(count))}
    {@const x = Math.min(frame.width - width / 2, Math.max(width / 2, frame.xOf(counted)))}
    <g class="label count">{@render pill(x, frame.yOf(painter.rowOf.get(state)!), grouped(count), width)}</g>
  {/each}
  {#each emphasis.marks ?? [] as { state, first, last } (state)}
    {@const y = frame.yOf(painter.rowOf.get(state) ?? -9)}
    {@const apart = frame.xOf(last) - frame.xOf(first) > 18}
    <g class="mark">
      {#if emphasis.firstOnly || apart}{@render pill(frame.xOf(first), y, 'f', 16)}{:else}{@render pill(
          frame.xOf(first),
          y,
          'f l',
          24,
        )}{/if}
      {#if !emphasis.firstOnly && apart}{@render pill(frame.xOf(last), y, 'l', 16)}{/if}
    </g>
  {/each}
</svg>

<style>
  svg {
    position: absolute;
    font: 10px var(--mono);
    text-anchor: middle;
    pointer-events: none;
  }
  .cursor {
    stroke: var(--agent);
    stroke-width: 1.5;
  }
  .crash {
    stroke: var(--incorrect);
    stroke-width: 2.5;
    stroke-linecap: round;
  }
  .pointed {
    stroke: var(--edge);
  }
  .label rect {
    fill: var(--ground);
    stroke: currentColor;
  }
  .label text {
    fill: var(--ink);
  }
  .faded rect {
    stroke: var(--line);
  }
  .faded text {
    fill: var(--muted);
  }
  .count {
    color: var(--agent);
  }
  .agent {
    stroke: var(--ground);
  }
  .look {
    fill: none;
    stroke: var(--ink);
    stroke-width: 1.6;
  }
  .look path {
    stroke-dasharray: 0.1 4;
    stroke-linecap: round;
    stroke-width: 2;
  }
  .mark rect {
    fill: var(--ink);
  }
  .mark text {
    fill: var(--ground);
    font: italic 600 11px var(--sans);
  }
</style>
