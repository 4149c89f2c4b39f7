<script lang="ts">
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import Dialog from '../ui/Dialog.svelte';
</script>

<Dialog title="Manual" width={1100}>
  <div class="column room">
    {#await import('./Manual.svelte') then { default: Manual }}
      <Manual />
    {:catch error}
      <p class="trouble" role="alert">The manual cannot be loaded. {messageOf(error)}</p>
    {/await}
  </div>
</Dialog>

<style>
  .room {
    height: 78vh;
  }
</style>
