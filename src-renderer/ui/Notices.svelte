<!-- The notices take room of their own at the foot of the window, so that they cover nothing. -->
<script lang="ts">
  import Alert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import X from '@lucide/svelte/icons/x';
  import Action from './Action.svelte';
  import { notices } from './notices.svelte.ts';
</script>

<section aria-label="Notices" aria-live="polite">
  {#each notices.list as notice (notice)}
    {@const Icon = notice.trouble ? Alert : Info}
    <div class="row" class:failed={notice.trouble} role={notice.trouble ? 'alert' : undefined}>
      <span class="sign"><Icon size={15} /></span>
      <p>{notice.text}</p>
      {#if notice.action}<Action label={notice.action.title} run={() => notices.accept(notice)} />{/if}
      <button class="quiet dismiss" aria-label="Dismiss" title="Dismiss" onclick={() => notices.dismiss(notice)}>
        <X size={15} />
      </button>
    </div>
  {/each}
</section>

<style>
  section {
    flex: none;
    max-height: 30vh;
    overflow: auto;
  }
  div {
    padding: 3px var(--s2) 3px var(--s4);
    border-top: 1px solid var(--line);
    background: var(--tint);
    overflow-wrap: anywhere;
  }
  .sign {
    display: flex;
    color: var(--accent);
  }
  .dismiss {
    width: var(--control);
    margin-left: auto;
    padding: 0;
  }
  .failed {
    background: var(--incorrect-tint);
  }
  .failed .sign {
    color: var(--incorrect);
  }
</style>
