<!-- A line above the workspace, about something that holds until the user acts on it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    tone?: 'trouble' | 'caution' | 'offer';
    children: Snippet;
    actions: Snippet;
  }

  const { label, tone = 'offer', children, actions }: Props = $props();
</script>

<div class="row padded banner" data-tone={tone} role={tone === 'offer' ? 'status' : 'alert'} aria-label={label}>
  <p class="grow">{@render children()}</p>
  {@render actions()}
</div>

<style>
  .banner {
    flex: none;
    border-bottom: 1px solid var(--line);
    background: var(--tint);
    overflow-wrap: anywhere;
  }
  [data-tone='trouble'] {
    background: var(--incorrect-tint);
  }
  [data-tone='caution'] {
    background: var(--unknown-tint);
  }
</style>
