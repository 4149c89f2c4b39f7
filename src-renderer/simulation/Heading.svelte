<!-- What an answer is about, and whether it can be taken for the present text. -->
<script lang="ts">
  import type { Kept } from './experiments.ts';

  const { title, answer, source }: { title: string; answer: Kept; source: string } = $props();
</script>

<h3>
  {title}
  {#if answer.source !== source}<span class="tag" title="The text has changed since.">stale</span>{/if}
  {#if answer.imported}<span class="tag" title="It came in a project file, and has not been checked.">
      imported
    </span>{/if}
</h3>
