<!-- The canvas of a graph, kept in step with its scene and the theme. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import type { Configuration } from '../../src-shared/protocol/configuration.ts';
  import { colours } from '../ui/theme.svelte.ts';
  import { Canvas } from './canvas.svelte.ts';
  import { countElements, elementsOf } from './elements.ts';
  import type { Marks } from './marks.ts';
  import type { Scene } from './scene.ts';

  interface Props extends HTMLAttributes<HTMLDivElement> {
    scene: Scene;
    marks: Marks;
    configuration?: Configuration;
    /** Whenever this changes to something, the graph is fitted, unless the user has chosen the view. */
    framing: unknown;
    canvas?: Canvas;
  }

  let { scene, marks, configuration, framing, canvas = $bindable(), ...attributes }: Props = $props();
  const LEAST_COUNT_ZOOM = 0.85;

  function mount(container: HTMLElement): () => void {
    const made = new Canvas(container);
    canvas = made;
    // A canvas does not draw again by itself when its font arrives.
    void document.fonts.ready.then(() => made.cy.destroyed() || made.restyle(colours()));
    return () => made.close();
  }

  $effect(() => canvas?.restyle(colours()));
  const elements = $derived(elementsOf(scene, marks));
  const countScale = $derived(Math.min(4, Math.max(1, Math.round((4 * LEAST_COUNT_ZOOM) / (canvas?.zoom ?? 1)) / 4)));
  $effect(() => canvas?.show([...elements, ...(configuration ? countElements(scene, configuration, countScale) : [])]));
  $effect(() => {
    if (framing !== undefined && canvas) untrack(() => canvas!.follow());
  });
</script>

<div {...attributes} {@attach mount}></div>

<style>
  div {
    position: absolute;
    inset: 0;
    z-index: 0;
    outline-offset: -2px;
  }
</style>
