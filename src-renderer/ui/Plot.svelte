<!-- A plot by uPlot that fills its box, with its exports. -->
<script lang="ts">
  import uPlot from 'uplot';
  import 'uplot/dist/uPlot.min.css';
  import { untrack } from 'svelte';
  import { writeCsv } from '../../src-shared/formats/csv.ts';
  import { writeSvg } from '../../src-shared/figures/drawing.ts';
  import {
    allWhole,
    coloursOf,
    logarithmicTicks,
    plotFigure,
    type Plot,
  } from '../../src-shared/figures/plot-figure.ts';
  import { range } from '../../src-shared/basics/collections.ts';
  import { rounded } from '../../src-shared/basics/wording.ts';
  import Action from './Action.svelte';
  import { download } from './files.ts';
  import { colours } from './theme.svelte.ts';

  const { plot }: { plot: Plot } = $props();
  const MOST_IN_LEGEND = 24;
  const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
  const STEPS = range(-16, 32).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  let [width, height] = $state([0, 0]);
  let chart = $state.raw<uPlot>();
  let pointed = $state<number | null>();
  /** uPlot drops an axis whose values pass 17 digits, so it is given the logarithms. */
  const placed = (value: number | null): number | null =>
    !plot.logarithmic ? value : value !== null && value > 0 ? Math.log10(value) : null;
  const data = $derived(
    [plot.x, ...plot.series.map(({ values }) => values)].map((values) => values.map(placed)) as uPlot.AlignedData,
  );
  /** While only the numbers change, the chart is kept and fed. */
  const shape = $derived(
    JSON.stringify({ ...plot, x: undefined, series: plot.series.map((series) => ({ ...series, values: undefined })) }),
  );
  const shades = $derived(coloursOf(plot.series));
  const shadeOf = (index: number): string => shades[index];

  function draw(element: HTMLElement): () => void {
    const { series, logarithmic, xLabel, yLabel } = JSON.parse(shape) as Plot;
    const colour = colours();
    const font = `12px ${colour('sans')}`;
    const axis = (label: string, size: number, whole: () => boolean): uPlot.Axis => ({
      label,
      ...(logarithmic
        ? {
            splits: (_, at, least, most) =>
              logarithmicTicks(10 ** least, 10 ** most, at === 0 ? width / 60 : height / 40).map(Math.log10),
          }
        : { incrs: () => (whole() ? STEPS.filter((step) => step >= 1) : STEPS) }),
      size,
      font,
      labelFont: font,
      labelSize: 18,
      stroke: colour('muted'),
      grid: { stroke: colour('line'), width: 1 },
      ticks: { show: false },
      values: (_, ticks) =>
        ticks
          .map((tick) => (logarithmic ? Number((10 ** tick).toPrecision(3)) : tick))
          .map((tick) => (tick >= 1e15 ? tick.toExponential(0).replace('+', '') : COMPACT.format(tick))),
    });
    const bars = series.some(({ style }) => style === 'bars');
    const padded: uPlot.Range.Function = ({ data: [x] }, least, most) => [
      least - (x.length > 1 ? (x[1] - x[0]) / 2 : 1),
      most + (x.length > 1 ? (x[1] - x[0]) / 2 : 1),
    ];
    return untrack(() => {
      const options: uPlot.Options = {
        width,
        height,
        legend: { show: false },
        cursor: { y: false },
        padding: [10, 18, 0, 0],
        hooks: { setCursor: [({ cursor }) => (pointed = cursor.idx)] },
        scales: {
          x: {
            time: false,
            ...(bars && { range: padded }),
            ...(logarithmic && { range: (_, least, most) => [least - 0.1, most + 0.1] }),
          },
          y: {
            range: (_, least, most) =>
              logarithmic ? [Math.floor(least), Math.floor(most) + 1] : [0, 1.05 * (most || 1)],
          },
        },
        axes: [
          axis(xLabel, 22, () => allWhole(plot.x)),
          axis(yLabel, 44, () => plot.series.every(({ values }) => allWhole(values))),
        ],
        series: [
          {},
          ...series.map(({ style }, index): uPlot.Series => ({
            stroke: shadeOf(index),
            width: style === 'dashed' ? 1 : 1.75,
            dash: style === 'dashed' ? [5, 4] : undefined,
            fill: style === 'bars' ? `${shadeOf(index)}99` : undefined,
            paths:
              style === 'bars' ? uPlot.paths.bars!({ size: [0.9, 80] }) : style === 'points' ? () => null : undefined,
            points: style === 'points' ? { show: true, size: 9, width: 2 } : style ? { show: false } : {},
          })),
        ],
      };
      const made = (chart = new uPlot(options, data, element));
      return () => made.destroy();
    });
  }

  $effect(() => {
    if (chart?.series.length === data.length) chart.setData(data);
  });
  $effect(() => chart?.setSize({ width, height }));

  const table = (): string =>
    writeCsv([
      [plot.xLabel, ...plot.series.map(({ label }) => label)],
      ...plot.x.map((x, at) => [x, ...plot.series.map(({ values }) => values[at])]),
    ]);
</script>

<figure class="column grow">
  <figcaption class="row">
    <h3 class="clip grow">{plot.title}</h3>
    <Action label="CSV" look="quiet" hint="Export the data" run={() => download(plot.title, 'csv', table())} />
    <Action
      label="SVG"
      look="quiet"
      hint="Export the figure"
      run={() => download(plot.title, 'svg', writeSvg(plotFigure(plot)))}
    />
  </figcaption>
  <div class="grow frame" bind:clientWidth={width} bind:clientHeight={height}>
    <div role="img" aria-label={plot.title} {@attach draw}></div>
  </div>
  <ul class="row wrap small">
    {#each plot.series.slice(0, MOST_IN_LEGEND) as { label, values, style }, index (index)}
      {@const value = values[pointed ?? -1]}
      <li class="row">
        <i class={style} style:color={shadeOf(index)}></i>{label}{typeof value === 'number'
          ? `: ${rounded(value)}`
          : ''}
      </li>
    {/each}
    {#if plot.series.length > MOST_IN_LEGEND}<li class="muted">and {plot.series.length - MOST_IN_LEGEND} more</li>{/if}
  </ul>
</figure>

<style>
  figure {
    margin: 0;
    padding: 0 var(--s2) var(--s1) var(--s3);
  }
  figcaption {
    gap: 0;
  }
  .frame {
    position: relative;
    min-height: 110px;
    overflow: hidden;
  }
  .frame > div {
    position: absolute;
  }
  ul {
    gap: 0 var(--s3);
    justify-content: center;
  }
  li {
    gap: var(--s1);
  }
  i {
    width: 14px;
    border-top: 2px solid;
  }
  i.dashed {
    border-top-style: dashed;
  }
  i.bars {
    border-top-width: 10px;
  }
  i.points {
    width: 9px;
    height: 9px;
    border: 2px solid;
    border-radius: 50%;
  }
</style>
