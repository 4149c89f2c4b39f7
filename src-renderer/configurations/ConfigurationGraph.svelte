<!-- The boxes and links of a configuration graph, in a frame that scrolls, and pans under a drag. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import type { Layers, Route } from '../../src-shared/figures/configuration-layout.ts';
  import { printConfiguration } from '../../src-shared/protocol/notation.ts';
  import { runTo, standingOf, type ConfigurationView } from './configuration-view.ts';

  interface Props {
    view: ConfigurationView;
    layers: Layers;
    scale: number;
    chosen?: number;
    onzoom: (factor: number) => void;
  }

  let { view, layers, scale, chosen = $bindable(), onzoom }: Props = $props();
  const SIGNS = { right: '✓ ', wrong: '✗ ', end: '', lost: '' };
  const { picture, listing } = $derived(view);
  const run = $derived(new Set(chosen === undefined ? [] : runTo(view, chosen)));
  const exits = $derived(new Set(picture.boxes[chosen ?? -1]?.exits));
  let frame = $state<HTMLElement>();
  let dragged = 0;

  const pathOf = ({ curve }: Route): string =>
    curve.map(({ x, y }, at) => `${at === 0 ? 'M' : at === 1 ? 'C' : ' '}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
  const boxAt = (id: number): SVGElement | null | undefined => frame?.querySelector(`[data-box='${id}']`);

  /** An arrowhead with its tip at one end of the route. */
  function headOf({ curve }: Route, side: 1 | -1): string {
    const { x, y } = curve.at(side === 1 ? -1 : 0)!;
    return layers.across ? `M${x} ${y}l${-7 * side} -3.5v7z` : `M${x} ${y}l-3.5 ${-7 * side}h7z`;
  }

  $effect(() => {
    const { x, y } = layers.centres[untrack(() => chosen) ?? 0];
    untrack(() => frame?.scrollTo(x * scale - frame.clientWidth / 2, y * scale - frame.clientHeight / 2));
  });

  $effect(() => boxAt(chosen ?? -1)?.scrollIntoView({ block: 'nearest', inline: 'nearest' }));

  // A change of scale keeps the middle of the frame where it is.
  let drawn: { layers: Layers; scale: number } | undefined;
  $effect.pre(() => {
    const factor = drawn?.layers === layers ? scale / drawn.scale : 1;
    drawn = { layers, scale };
    if (!frame || factor === 1) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = frame;
    const kept = (offset: number, size: number): number => (offset + size / 2) * factor - size / 2;
    void tick().then(() => frame?.scrollTo(kept(scrollLeft, clientWidth), kept(scrollTop, clientHeight)));
  });

  function onwheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    onzoom(Math.exp(-event.deltaY / 400));
  }

  function onpointermove({ buttons, movementX, movementY }: PointerEvent): void {
    if (buttons !== 1) return;
    dragged += Math.hypot(movementX, movementY);
    frame!.scrollBy(-movementX, -movementY);
  }

  function onclick({ target }: MouseEvent): void {
    const id = (target as Element).closest<SVGElement>('[data-box]')?.dataset.box;
    if (dragged < 4) chosen = id === undefined ? undefined : Number(id);
  }

  /** An arrow key goes to the nearest box on that side. */
  function onkeydown(event: KeyboardEvent, id: number): void {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way && !['Enter', ' ', 'Escape'].includes(event.key)) return;
    event.preventDefault();
    if (!way) return void (chosen = event.key === 'Escape' ? undefined : id);
    const here = layers.centres[id];
    const [nearest] = layers.centres
      .map(({ x, y }, other) => {
        const [ahead, aside] = [
          (x - here.x) * way[0] + (y - here.y) * way[1],
          (x - here.x) * way[1] + (y - here.y) * way[0],
        ];
        const layerward = (way[0] !== 0) === layers.across;
        return { other, ahead, distance: layerward ? 1e4 * ahead + Math.abs(aside) : ahead + 1e4 * Math.abs(aside) };
      })
      .filter(({ ahead }) => ahead > 0)
      .sort((a, b) => a.distance - b.distance);
    if (nearest) boxAt((chosen = nearest.other))?.focus({ preventScroll: true });
  }
</script>

<!-- The boxes take the keys. -->
<!-- svelte-ignore a11y_no_static_element_interactions, a11y_click_events_have_key_events -->
<div
  class="grow scroll frame"
  bind:this={frame}
  onpointerdown={() => (dragged = 0)}
  {onwheel}
  {onpointermove}
  {onclick}
>
  <svg
    role="group"
    aria-label="Configuration graph"
    class:focused={chosen !== undefined}
    viewBox="0 0 {layers.width} {layers.height}"
    width={Math.floor(layers.width * scale)}
    height={Math.floor(layers.height * scale)}
  >
    <g aria-hidden="true">
      {#each picture.links as { forth, back }, index (index)}
        {@const [route, edges] = [layers.routes[index], [...forth, ...back]]}
        {@const path = pathOf(route)}
        <g
          class="link"
          class:crash={picture.links[index].forth.some((edge) => listing.edges[edge].crash)}
          class:run={edges.some((edge) => run.has(edge))}
          class:exit={edges.some((edge) => exits.has(edge))}
        >
          <title>{edges.map((edge) => listing.edges[edge].label).join('\n')}</title>
          <path class="reach" d={path} />
          <path class="line" d={path} />
          <path
            class="head"
            d={(forth.length > 0 ? headOf(route, 1) : '') + (back.length > 0 ? headOf(route, -1) : '')}
          />
          {#if route.label && picture.labels}
            {@const { width, height } = picture.request.links[index].label!}
            <rect x={route.label.x - width / 2} y={route.label.y - height / 2} {width} {height} />
            {#each picture.labels[index] as line, at (at)}
              <text x={route.label.x} y={route.label.y - height / 2 + 14 * at + 12}>{line}</text>
            {/each}
          {/if}
        </g>
      {/each}
    </g>
    {#each picture.boxes as { text, note }, id (id)}
      {@const [{ x, y }, { width, height }] = [layers.centres[id], picture.request.boxes[id]]}
      {@const standing = standingOf(view, id)}
      <g
        class="box {standing ?? 'plain'}"
        class:start={id === 0}
        data-box={id}
        role="button"
        tabindex={id === (chosen ?? 0) ? 0 : -1}
        aria-pressed={id === chosen}
        aria-label={[printConfiguration(listing.nodes[id].configuration), note].filter(Boolean).join(', ')}
        transform="translate({x} {y})"
        onkeydown={(event) => onkeydown(event, id)}
      >
        <rect x={-width / 2} y={-height / 2} {width} {height} rx="6" />
        <text y={note ? -3 : 4}>{text}</text>
        {#if note}<text class="note" y="13">{standing && SIGNS[standing]}{note}</text>{/if}
      </g>
    {/each}
  </svg>
</div>

<style>
  .frame {
    display: flex;
    cursor: grab;
    user-select: none;
  }
  svg {
    flex: none;
    margin: auto;
    font: var(--small) var(--mono);
    font-variant-ligatures: none;
    text-anchor: middle;
  }
  .link {
    color: var(--edge);
  }
  .crash .line {
    stroke-dasharray: 4 3;
  }
  .focused .link:not(.run, .exit, :hover) path {
    opacity: 0.4;
  }
  .link.exit,
  .link:hover {
    color: var(--accent);
  }
  .link.run {
    color: var(--agent);
  }
  .reach {
    fill: none;
    stroke: transparent;
    stroke-width: 9;
  }
  .line {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.2;
  }
  .run .line {
    stroke-width: 2.6;
  }
  .head {
    fill: currentColor;
  }
  .link rect {
    fill: var(--ground);
  }
  .link text {
    fill: var(--muted);
    font-size: 11px;
  }
  .box {
    --fill: var(--panel);
    color: var(--edge);
    outline: none;
    cursor: pointer;
    scroll-margin: var(--s4);
  }
  .box rect {
    fill: var(--fill);
    stroke: currentColor;
  }
  .box text {
    fill: var(--ink);
  }
  .box .note {
    fill: currentColor;
    font: 600 11px var(--sans);
  }
  .plain .note {
    fill: var(--muted);
  }
  .start {
    color: var(--ink);
  }
  .end {
    --fill: var(--tint);
    color: var(--accent);
  }
  .right {
    --fill: var(--correct-tint);
    color: var(--correct);
  }
  .wrong {
    --fill: var(--incorrect-tint);
  }
  .wrong,
  .lost {
    color: var(--incorrect);
  }
  :is(.end, .right, .wrong) rect {
    stroke-width: 2.2;
  }
  .lost rect {
    stroke-dasharray: 4 3;
  }
  .box:is([aria-pressed='true'], :focus-visible) rect {
    stroke: var(--agent);
    stroke-width: 3;
  }
</style>
