<!-- The shape tells the verdict, not the colour alone. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import CircleHelp from '@lucide/svelte/icons/circle-question-mark';
  import OctagonX from '@lucide/svelte/icons/octagon-x';
  import type { Verdict } from '../../src-shared/answers/verification.ts';

  const { verdict, size = 15 }: { verdict?: Verdict; size?: number } = $props();
  const Icon = $derived(
    verdict ? { correct: CircleCheck, incorrect: OctagonX, unknown: CircleHelp }[verdict] : CircleDashed,
  );
</script>

<span style:color="var(--{verdict ?? 'edge'})"><Icon {size} /></span>

<style>
  span {
    display: inline-flex;
    flex: none;
  }
</style>
