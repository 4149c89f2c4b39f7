<!-- The file and the project have both changed. The user chooses one text, and the other becomes a project. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { Refusal } from '../../src-shared/basics/refusal.ts';
  import Difference from '../results/Difference.svelte';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import { notices } from '../ui/notices.svelte.ts';

  const { project }: { project: OpenProject } = $props();
  const { file } = untrack(() => project);
  const { name } = file.link!;
  /** It changes only when the user is told so, or they might choose a text that they have not read. */
  let outside = $state(file.conflict!);

  async function keep(side: 'project' | 'file'): Promise<void> {
    const copy = await file.settle(side, outside);
    if (copy) {
      const words = side === 'project' ? `Your text is written to ${name}.` : `This is the text of ${name}.`;
      const action = { title: 'Open it', run: () => projects.open(copy.id) };
      notices.show(`${words} The other is kept as the project ${copy.name}.`, { action });
    } else if (file.conflict === undefined) notices.show(`${name} has changed again, and there is nothing to choose.`);
    else {
      outside = file.conflict;
      throw new Refusal(`${name} has changed again. This is how it differs now.`);
    }
  }

  const choices = { 'Write my text': () => keep('project'), "Take the file's text": () => keep('file') };
</script>

<Dialog title="{name} was changed outside Dunlin" width={820} {choices}>
  <p>Choose the text to go on with. The other is kept as a project of its own, so nothing is lost.</p>
  <p class="row small">
    <span class="key theirs">− only in the file</span><span class="key mine">+ only in your text</span>
  </p>
  <div class="scroll texts"><Difference before={outside} after={project.source} /></div>
</Dialog>

<style>
  .texts {
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .key {
    padding: 0 var(--s2);
    border-radius: var(--radius);
  }
  .theirs {
    background: var(--incorrect-tint);
  }
  .mine {
    background: var(--correct-tint);
  }
</style>
