<!-- What lies over the canvas while the user works: the marquee, the rule being drawn, and the handles of a rule. -->
<script lang="ts">
  import { between, border, distance, type Box } from '../../src-shared/figures/boxes.ts';
  import type { Point } from '../../src-shared/figures/drawing.ts';
  import type { Curve } from '../../src-shared/figures/routes.ts';
  import type { GraphEditor } from './editor.svelte.ts';
  import { areaBetween, type Gestures } from './gestures.svelte.ts';
  import { placeHandles } from './handles.ts';
  import { idOf, type Place } from './scene.ts';
  import { endsOf, outcomeText, sketchText, verbsFor } from './sketch.ts';

  const { editor, gestures }: { editor: GraphEditor; gestures: Gestures } = $props();
  const { sketch, sketchCurve, sketchAnchor, selectedRule, locked } = $derived(editor);
  const [canvas, scene, protocol] = $derived([editor.canvas!, editor.scene!, editor.protocol!] as const);
  const { current, pointer, target } = $derived(gestures);
  const dragging = $derived(current?.dragging ? current : undefined);
  const anchor = $derived(selectedRule === undefined || locked ? undefined : scene.anchor(selectedRule));

  const screen = (point: Point): Point => canvas.toScreen(point);
  const pathOf = (points: Curve | readonly [Point, Point]): string =>
    points
      .map(screen)
      .map(({ x, y }, at) => `${at === 0 ? 'M' : at > 1 ? '' : points.length > 2 ? 'C' : 'L'}${x} ${y}`)
      .join(' ');
  const rim = (place: Place, towards: Point, gap = 0): Point => border(scene.box(idOf(place)), towards, gap);

  const onScreen = (box: Box): Box => ({
    ...screen(box),
    width: box.width * canvas.zoom,
    height: box.height * canvas.zoom,
  });

  const handles = $derived.by(() => {
    if (!anchor || dragging?.kind === 'move') return [];
    const ends = endsOf(protocol, protocol.rules[selectedRule!]);
    const wanted = ends.map(({ title, place }) => ({ title, node: onScreen(scene.box(idOf(place))) }));
    const label = scene.edges
      .filter(({ rules }) => rules.includes(selectedRule!))
      .flatMap((edge) => scene.label(edge) ?? []);
    const obstacles = [...scene.picture.nodes.map(({ id }) => scene.box(id)), ...label].map(onScreen);
    return placeHandles(wanted, screen(anchor), obstacles).map(({ x, y }, at) => ({ end: ends[at], x, y }));
  });

  const rubber = $derived.by((): [Point, Point] | undefined => {
    if (!pointer || (dragging?.kind !== 'link' && dragging?.kind !== 'end' && !(sketch && target))) return undefined;
    const start = dragging?.kind === 'link' ? dragging.start : undefined;
    const from = start ? rim(start, pointer) : (sketchAnchor ?? anchor);
    if (!from) return undefined;
    const to = target && distance(from, scene.positions[idOf(target)]) > 30 ? rim(target, from, 2) : pointer;
    return [from, to];
  });

  const preview = $derived(outcomeText(protocol, gestures.outcome) ?? (sketch && sketchText(protocol, sketch)));
  const previewAt = $derived(pointer ?? sketchAnchor);
  const ringed = $derived(!locked && editor.tool !== 'pan' && (!dragging || rubber) ? target : undefined);
</script>

<div class="guides" aria-hidden="true">
  <svg>
    <marker id="guide-tip" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="5" markerHeight="5" orient="auto">
      <path d="M0 0L10 5L0 10Z" />
    </marker>
    {#if ringed}
      {@const box = scene.box(idOf(ringed))}
      {@const { x, y } = screen(box)}
      {@const [width, height] = [box.width * canvas.zoom + 10, box.height * canvas.zoom + 10]}
      <rect
        class="rim"
        class:armed={gestures.onRim || rubber}
        x={x - width / 2}
        y={y - height / 2}
        {width}
        {height}
        rx={height / 2}
      />
      {#if !rubber}
        {#each [[-1, 0], [1, 0], [0, -1], [0, 1]] as [right, down], at (at)}
          <circle class="port" cx={x + (right * width) / 2} cy={y + (down * height) / 2} r="3.5" />
        {/each}
      {/if}
    {/if}
    {#if dragging?.kind === 'marquee' && pointer}
      {@const { x, y, width, height } = areaBetween(screen(dragging.from), screen(pointer))}
      <rect class="marquee" x={x - width / 2} y={y - height / 2} {width} {height} />
    {/if}
    {#if sketchCurve}<path class="stroke" d={pathOf(sketchCurve)} />{/if}
    {#each editor.partnerCurves as curve, at (at)}<path class="stroke" d={pathOf(curve)} />{/each}
    {#if rubber}<path class="stroke loose" d={pathOf(rubber)} />{/if}
    {#each handles.filter(({ end }) => end.title === 'with' || end.title === 'message') as { end }, at (at)}
      <path class="tie" d={pathOf([between(anchor!, rim(end.place, anchor!), 0.08), rim(end.place, anchor!)])} />
    {/each}
  </svg>
  {#each handles as { end, x, y }, at (at)}
    <span
      class="handle"
      role="presentation"
      data-end={end.title}
      style:left="{x}px"
      style:top="{y}px"
      onpointerdown={(event) => gestures.press(event, { kind: 'end', rule: selectedRule!, end })}
    >
      {end.title}
    </span>
  {/each}
  {#if sketch && sketchAnchor && 'to' in sketch}
    {@const verbs = verbsFor(protocol, sketch)}
    {@const { x, y } = screen(sketchAnchor)}
    {#each verbs.length > 0 ? verbs : [undefined] as verb, at (at)}
      <span
        class="handle"
        role="presentation"
        data-end={verb ?? '?'}
        style:left="{x}px"
        style:top="{y + (verbs.length > 1 ? 20 * at - (sketch.from === sketch.to ? 20 : 10) : 0)}px"
        onpointerdown={(event) => gestures.press(event, { kind: 'link', verb })}
      >
        {verb ?? '?'}
      </span>
    {/each}
  {/if}
  {#if preview && previewAt}
    {@const { x, y } = screen(previewAt)}
    <code class="preview" style:--x="{x}px" style:--y="{y}px">{preview}</code>
  {/if}
</div>

<style>
  .guides,
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
  .guides {
    container-type: size;
  }
  marker path,
  .port {
    fill: var(--chosen);
  }
  .rim {
    fill: none;
    stroke: var(--chosen);
    stroke-opacity: 0.2;
    stroke-width: 8;
  }
  .armed {
    stroke-opacity: 0.45;
  }
  .marquee {
    fill: var(--chosen);
    fill-opacity: 0.08;
    stroke: var(--chosen);
  }
  .stroke,
  .tie {
    fill: none;
    stroke: var(--chosen);
  }
  .stroke {
    stroke-width: 2;
    marker-end: url(#guide-tip);
  }
  .loose,
  .tie {
    stroke-dasharray: 4 3;
  }
  .handle {
    position: absolute;
    translate: -50% -50%;
    min-width: 18px;
    padding: 0 6px;
    border-radius: 9px;
    background: var(--chosen);
    color: var(--ground);
    font-size: 11px;
    font-weight: 600;
    line-height: 18px;
    text-align: center;
    cursor: grab;
    pointer-events: auto;
    touch-action: none;
    user-select: none;
  }
  .preview {
    position: absolute;
    top: 0;
    left: 0;
    translate: clamp(4px, var(--x) + 16px, 100cqw - 100% - 4px) clamp(4px, var(--y) + 22px, 100cqh - 100% - 4px);
    padding: 2px var(--s2);
    border: 1px solid var(--chosen);
    border-radius: var(--radius);
    background: var(--ground);
    white-space: nowrap;
  }
</style>
