<!-- Small signs for what must be known beside a verdict: that it has warnings, or was not computed here. -->
<script lang="ts">
  import Import from '@lucide/svelte/icons/file-input';
  import Warning from '@lucide/svelte/icons/triangle-alert';

  const { of }: { of: { readonly warnings?: readonly string[]; readonly imported?: boolean } } = $props();
</script>

{#if of.warnings}
  <span class="warning" role="img" aria-label="with a warning" title={of.warnings.join('\n')}>
    <Warning size={13} />
  </span>
{/if}
{#if of.imported}
  <span class="muted" role="img" aria-label="imported" title="Imported with a project file, and not computed here">
    <Import size={13} />
  </span>
{/if}

<style>
  span {
    display: inline-flex;
    flex: none;
  }
  .warning {
    color: var(--unknown);
  }
</style>
