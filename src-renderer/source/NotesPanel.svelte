<script lang="ts">
  import type { Session } from '../state/session.svelte.ts';

  const { session }: { session: Session } = $props();
</script>

<textarea
  class="grow"
  aria-label="Project notes"
  placeholder="Ideas, references, things to try. Notes are saved with the project, and found by the search."
  value={session.project.notes}
  oninput={({ currentTarget: { value } }) => session.project.setText({ notes: value })}></textarea>

<style>
  textarea {
    padding: var(--s3) var(--s4);
    border: none;
    border-radius: 0;
  }
</style>
