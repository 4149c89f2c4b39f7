<script lang="ts">
  import { settings } from '../state/settings.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';

  let { seconds, megabytes } = $state(settings.values.allowance);
</script>

<Dialog
  title="Time and memory limits"
  action="Save"
  submit={() => settings.set('allowance', { seconds: seconds || undefined, megabytes: megabytes || undefined })}
>
  <p class="muted">A job that reaches a limit answers unknown. Leave a field empty for its default.</p>
  <div class="row">
    <label><input type="number" min="0.1" step="any" placeholder="120" bind:value={seconds} /> seconds</label>
    <label><input type="number" min="16" placeholder="2048" bind:value={megabytes} /> MB</label>
  </div>
</Dialog>
