<!-- Moves the cursor through time, by hand or by playing, and zooms. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Whole from '@lucide/svelte/icons/scan';
  import StepBack from '@lucide/svelte/icons/step-back';
  import StepForward from '@lucide/svelte/icons/step-forward';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import Action from '../ui/Action.svelte';
  import type { Study } from './study.svelte.ts';
  import { stepWords } from './words.ts';

  const { study, active }: { study: Study; active: boolean } = $props();
  /** A step takes at most this long, and what is in view plays in about that long, in milliseconds. */
  const [SLOWEST, WHOLE_PLAY, FASTEST] = [700, 20_000, 60];
  const sheet = $derived(study.sheetOf(study.side));
  const { length } = $derived(sheet.history);
  const time = $derived(study.timeOn(study.side));
  const inView = $derived.by(() => {
    const { from, to } = study.stretchOn(study.side);
    return Math.round(to - from);
  });

  $effect(() => {
    if (!active) study.playing = false;
    if (!study.playing) return undefined;
    const pace = Math.min(SLOWEST, WHOLE_PLAY / inView);
    const stride = Math.ceil(FASTEST / pace);
    const timer = setInterval(() => {
      study.moveTo(time + stride);
      if (time === length) study.playing = false;
    }, pace * stride);
    return () => clearInterval(timer);
  });

  function moveTo(next: number): void {
    study.playing = false;
    study.moveTo(next);
  }
</script>

<div class="timeline">
  <div class="row" data-repeats>
    <Action
      label={study.playing ? 'Pause' : 'Play'}
      icon={study.playing ? Pause : Play}
      iconOnly
      unavailable={length === 1 && 'This history has no steps.'}
      run={() => study.togglePlay()}
    />
    <Action
      label="Step back"
      icon={StepBack}
      iconOnly
      unavailable={time === 1 && 'This is the start.'}
      run={() => moveTo(time - 1)}
    />
    <Action
      label="Step forward"
      icon={StepForward}
      iconOnly
      unavailable={time === length && 'This is the end.'}
      run={() => moveTo(time + 1)}
    />
    <input
      class="grow"
      type="range"
      aria-label="Time"
      min="1"
      max={length}
      value={time}
      oninput={({ currentTarget }) => moveTo(currentTarget.valueAsNumber)}
    />
    <Action
      label="Zoom out"
      icon={ZoomOut}
      iconOnly
      unavailable={!study.zoomed && 'All of it is in view.'}
      run={() => study.zoom(2)}
    />
    <Action
      label="Zoom in"
      icon={ZoomIn}
      iconOnly
      hint="Zoom in at the cursor. The wheel zooms too, and a drag pans."
      run={() => study.zoom(0.5)}
    />
    <Action
      label="Show all steps"
      icon={Whole}
      iconOnly
      unavailable={!study.zoomed && 'All of it is in view.'}
      run={() => study.view(study.side, 1, Infinity)}
    />
  </div>
  <p class="clip small" role="status" aria-label="Cursor" aria-live={study.playing ? 'off' : 'polite'}>
    <b>Time {grouped(time)}</b>
    <span class="muted">of {grouped(length)}{time > 1 ? `, after step ${grouped(time - 1)}:` : ', the start'}</span>
    {#if time > 1}<code>{stepWords(sheet, time - 1)}</code>{/if}
  </p>
</div>

<style>
  .timeline {
    flex: none;
    padding: 2px var(--s1) var(--s1);
    border-top: 1px solid var(--line);
  }
  .row {
    gap: 0;
  }
  input {
    margin: 0 var(--s2);
    accent-color: var(--agent);
  }
  p {
    height: 18px;
    padding: 0 var(--s2);
    font-variant-numeric: tabular-nums;
  }
</style>
