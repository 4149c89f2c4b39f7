<!-- A button that, when it cannot be used, stays reachable and says why. With `iconOnly` its label is for assistive tools. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import { notices } from './notices.svelte.ts';
  import { OneAtATime } from './repeats.ts';

  interface Props {
    label: string;
    run: () => unknown;
    icon?: Component<{ size?: number }>;
    iconOnly?: boolean;
    look?: 'primary' | 'quiet';
    unavailable?: string | false;
    pressed?: boolean;
    hint?: string;
    /** Each click counts, however fast they come. */
    repeats?: boolean;
  }

  const { label, run, icon: Icon, iconOnly = false, look, unavailable, pressed, hint, repeats }: Props = $props();
  const turn = new OneAtATime();

  function onclick(): void {
    void notices.attempt(() => {
      if (unavailable) return notices.show(unavailable, { passing: true });
      return repeats ? run() : turn.run(run);
    });
  }
</script>

<button
  type="button"
  class={look ?? (iconOnly ? 'quiet' : undefined)}
  class:square={iconOnly}
  aria-label={iconOnly ? label : undefined}
  aria-disabled={unavailable ? true : undefined}
  aria-pressed={pressed}
  title={unavailable || hint || (iconOnly ? label : undefined)}
  data-repeats={repeats ? '' : undefined}
  {onclick}
  onblur={() => turn.release()}
>
  {#if Icon}<Icon size={15} />{/if}
  {#if !iconOnly}{label}{/if}
</button>

<style>
  .square {
    width: var(--control);
    padding: 0;
  }
</style>
