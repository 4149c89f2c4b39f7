<!-- Explains the notation that this picture uses, and no other. -->
<script lang="ts">
  import type { Picture, PictureEdge } from '../../src-shared/figures/picture.ts';
  import type { Emphasis } from './marks.ts';

  const { picture, overlay, spotlight, unused }: Emphasis & { picture: Picture } = $props();
  const has = (wanted: PictureEdge['kind']): boolean => picture.edges.some(({ kind }) => kind === wanted);
  const labelled = (sign: RegExp): boolean => picture.edges.some(({ label }) => sign.test(label));
  const hasChances = $derived(
    [...picture.edges, ...picture.nodes].some(({ label, rules }) => rules.length > 0 && /@\d/.test(label)),
  );
</script>

{#snippet edge(label: string, look = '')}
  <svg width="44" height="14" class={look} aria-hidden="true">
    <path class="line" d="M0 7H38" /><path class="tip" d="M37 3.5L44 7L37 10.5Z" />
    {#if label}<rect x={17 - 3.6 * label.length} width={7.2 * label.length + 4} height="14" /><text x="19" y="11">
        {label}
      </text>{/if}
  </svg>
{/snippet}

<ul class="row wrap small muted" aria-label="Legend">
  {#if picture.nodes.some(({ accepting }) => accepting)}<li><i class="ring"></i> output 1</li>{/if}
  {#if picture.nodes.some(({ output }) => output)}<li>second line: output</li>{/if}
  {#if picture.nodes.some(({ symbols }) => symbols)}<li><code>x →</code> input</li>{/if}
  {#if has('observation')}<li>{@render edge('q')} moves on meeting q, which stays</li>{/if}
  {#if has('meeting')}<li>{@render edge('q')} moves on meeting q, which may move too</li>{/if}
  {#if has('leg')}<li><i class="junction"></i> a rule: agents go in and come out</li>{/if}
  {#if picture.edges.some(({ kind, label }) => kind === 'leg' && label)}<li>{@render edge('2')} two agents</li>{/if}
  {#if has('alone')}<li>{@render edge('')} moves alone</li>{/if}
  {#if has('send')}<li>{@render edge('m+', 'dashed')} sends m</li>{/if}
  {#if has('receive')}<li>{@render edge('m−')} receives m</li>{/if}
  {#if picture.nodes.some(({ kind }) => kind === 'bundle')}<li><i class="bundle"></i> each of these states</li>{/if}
  {#if !picture.crowded && labelled(/\(\+\d+\)$/)}<li><code>(+2)</code> two more</li>{/if}
  {#if hasChances}<li><code>@</code> probability</li>{/if}
  {#if picture.edges.some(({ rules }) => rules.every((rule) => unused?.has(rule)))}<li>
      {@render edge('', 'unused')} never fires
    </li>{/if}
  {#if overlay}<li><i class="count">2</i> how many are there</li>{/if}
  {#if overlay?.rule}<li>{@render edge('', 'firing')} last step</li>{/if}
  {#if spotlight?.dead.length}<li>{@render edge('', 'dead')} dead</li>{/if}
  {#if spotlight?.empty.length}<li><i class="vacant"></i> empty</li>{/if}
</ul>

<style>
  ul {
    gap: 0 var(--s3);
  }
  li {
    display: flex;
    align-items: center;
    gap: 5px;
    white-space: nowrap;
  }
  i {
    width: 14px;
    height: 14px;
    border-radius: 7px;
    font-style: normal;
  }
  .ring {
    border: 4px double var(--accent);
    background: var(--tint);
  }
  .junction {
    width: 9px;
    height: 9px;
    border-radius: 2px;
    background: var(--edge);
  }
  .bundle {
    width: 22px;
    border: 1px dashed var(--edge);
  }
  .vacant {
    border: 2px dotted var(--incorrect);
  }
  .count {
    background: var(--agent);
    color: var(--ground);
    font: bold 10px/14px var(--mono);
    text-align: center;
  }
  svg {
    color: var(--edge);
  }
  .line {
    stroke: currentColor;
    stroke-width: 1.4;
  }
  .tip {
    fill: currentColor;
  }
  rect {
    fill: var(--ground);
  }
  text {
    fill: var(--ink);
    font-family: var(--mono);
    text-anchor: middle;
  }
  .dashed .line {
    stroke-dasharray: 4 2;
  }
  .firing {
    color: var(--agent);
  }
  .firing .line {
    stroke-width: 2.8;
  }
  .dead {
    color: var(--incorrect);
  }
  .unused .tip {
    fill: var(--ground);
    stroke: currentColor;
  }
  .unused .line,
  .dead .line {
    stroke-dasharray: 1.5 2;
  }
</style>
