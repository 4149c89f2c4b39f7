<!-- A protocol's graph to look at: it can be panned and zoomed, but not edited. -->
<script lang="ts">
  import { layOut } from '../../src-shared/figures/layout.ts';
  import { pictureOf, type Positions } from '../../src-shared/figures/picture.ts';
  import type { Protocol } from '../../src-shared/protocol/protocol.ts';
  import type { Overlay, Spotlight } from '../state/project.svelte.ts';
  import { canBeDrawn } from '../state/analysis.ts';
  import Legend from './Legend.svelte';
  import { marksOf } from './marks.ts';
  import { Scene } from './scene.ts';
  import Surface from './Surface.svelte';

  interface Props {
    protocol: Protocol;
    label: string;
    positions?: Positions;
    overlay?: Overlay;
    spotlight?: Spotlight;
    legend?: boolean;
  }

  const props: Props = $props();
  const { protocol, positions, overlay, spotlight, label, legend = false } = $derived(props);
  const picture = $derived(canBeDrawn(protocol) ? pictureOf(protocol) : undefined);
  const placed = $derived(picture && layOut(picture, positions));
  const marks = $derived(picture && marksOf(protocol, picture, { overlay, spotlight }));
  const plain = $derived(picture && new Scene(picture, placed!));
  const scene = $derived(plain?.focusing(marks!.focus));
</script>

<div class="grow frame">
  {#if scene && marks}
    <Surface role="img" aria-label={label} {scene} {marks} configuration={overlay?.configuration} framing={placed} />
  {:else}
    <p class="empty">This protocol is too large to draw.</p>
  {/if}
</div>
{#if legend && picture}<div class="foot"><Legend {picture} {overlay} {spotlight} /></div>{/if}

<style>
  .frame {
    position: relative;
    display: flex;
    overflow: hidden;
  }
  .foot {
    flex: none;
    padding: var(--s1) var(--s3);
    border-top: 1px solid var(--line);
  }
</style>
