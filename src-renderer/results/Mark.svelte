<!-- The sign of an outcome, or of the kind of a result. Its shape tells them apart, not the colour alone. -->
<script lang="ts">
  import Ban from '@lucide/svelte/icons/ban';
  import Chart from '@lucide/svelte/icons/chart-line';
  import Pause from '@lucide/svelte/icons/circle-pause';
  import Clock from '@lucide/svelte/icons/clock';
  import Gauge from '@lucide/svelte/icons/gauge';
  import History from '@lucide/svelte/icons/history';
  import Lightbulb from '@lucide/svelte/icons/lightbulb';
  import Loader from '@lucide/svelte/icons/loader-circle';
  import Sigma from '@lucide/svelte/icons/sigma';
  import Wrench from '@lucide/svelte/icons/wrench';
  import type { ResultKind } from '../../src-shared/api.ts';
  import type { RunState } from '../../src-shared/results/outcome.ts';
  import VerdictIcon from '../verdict/VerdictIcon.svelte';

  const { of, size = 15 }: { of?: RunState | ResultKind | 'stale'; size?: number } = $props();
  const ICONS = {
    stale: History,
    failed: Ban,
    interrupted: Pause,
    queued: Clock,
    running: Loader,
    simulation: Chart,
    expectation: Sigma,
    speed: Gauge,
    repairs: Wrench,
    inference: Lightbulb,
    answer: Chart,
  };
</script>

{#if of === undefined || of === 'correct' || of === 'incorrect' || of === 'unknown'}
  <VerdictIcon verdict={of} {size} />
{:else}
  {@const Icon = ICONS[of]}
  <span class:running={of === 'running'}><Icon {size} /></span>
{/if}

<style>
  span {
    display: inline-flex;
    flex: none;
    color: var(--muted);
  }
  .running {
    color: var(--accent);
  }
  @media (prefers-reduced-motion: no-preference) {
    .running {
      animation: turn 1.2s steps(12) infinite;
    }
  }
  @keyframes turn {
    to {
      rotate: 1turn;
    }
  }
</style>
