<!-- Two revisions side by side, each with its result. -->
<script lang="ts">
  import { MergeView } from '@codemirror/merge';
  import { EditorState } from '@codemirror/state';
  import { EditorView } from '@codemirror/view';
  import { headline } from '../../src-shared/answers/summary.ts';
  import type { RunDetail } from '../../src-shared/api.ts';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { appearance } from '../state/editor.ts';
  import { api } from '../state/host.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import VerdictIcon from '../verification/VerdictIcon.svelte';
  import { restore } from './revisions.ts';

  const { project, runs }: { project: OpenProject; runs: readonly [number, number] } = $props();

  function compare(parent: HTMLElement, details: readonly RunDetail[]): () => void {
    const [a, b] = details.map(({ source, revision }) => ({
      doc: source,
      extensions: [
        appearance,
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': `Revision ${revision}` }),
      ],
    }));
    const view = new MergeView({ a, b, parent, collapseUnchanged: { minSize: 12 } });
    return () => view.destroy();
  }
</script>

<Dialog title="Compare revisions" width={1040}>
  {#await Promise.all(runs.map((id) => api.getRun(id))) then details}
    <div class="row heads">
      {#each details as run (run.id)}
        <div class="stack grow">
          <div class="row">
            <VerdictIcon verdict={run.verdict} /><b class="grow">
              Revision {run.revision}{run.sweep ? `, with ${run.sweep.parameter} = ${run.sweep.value}` : ''}
            </b>
            <Action
              label="Restore"
              unavailable={run.source === project.source && 'This is the present text.'}
              run={() => (dialogs.close(), restore(project, run))}
            />
          </div>
          <p class="muted small">{run.result ? headline(run.result) : `No result: ${run.status}.`}</p>
        </div>
      {/each}
    </div>
    <div class="scroll texts" {@attach (parent) => compare(parent, details)}></div>
  {:catch error}
    <p class="trouble">{messageOf(error)}</p>
  {/await}
</Dialog>

<style>
  .heads {
    align-items: flex-start;
    gap: var(--s4);
  }
  .texts {
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .texts :global(.cm-editor .cm-collapsedLines) {
    background: var(--panel);
    color: var(--muted);
  }
</style>
