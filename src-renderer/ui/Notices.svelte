<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Action from './Action.svelte';
  import { notices } from './notices.svelte.ts';
</script>

<section class="stack" aria-label="Notices" aria-live="polite">
  {#each notices.list as notice (notice)}
    <div class="row padded" class:failed={notice.trouble} role={notice.trouble ? 'alert' : undefined}>
      <p class="grow">{notice.text}</p>
      {#if notice.action}
        {@const { title, run } = notice.action}
        <Action
          label={title}
          run={async () => {
            await run();
            notices.dismiss(notice);
          }}
        />
      {/if}
      <Action label="Dismiss" icon={X} iconOnly run={() => notices.dismiss(notice)} />
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    right: var(--s4);
    bottom: var(--s4);
    z-index: 20;
    width: 420px;
  }
  div {
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
    box-shadow: 0 4px 16px #0003;
    overflow-wrap: anywhere;
  }
  .failed {
    border-color: var(--incorrect);
  }
</style>
