<!-- Two texts as one, with what the second removed and added. -->
<script lang="ts">
  import { unifiedMergeView } from '@codemirror/merge';
  import { EditorState } from '@codemirror/state';
  import { EditorView } from '@codemirror/view';
  import { appearance } from '../state/editor.ts';

  const { before, after }: { before: string; after: string } = $props();

  function show(parent: HTMLElement): () => void {
    const view = new EditorView({
      parent,
      doc: after,
      extensions: [
        appearance,
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': 'Difference of the texts', tabindex: '0' }),
        unifiedMergeView({
          original: before,
          mergeControls: false,
          gutter: false,
          collapseUnchanged: { margin: 6, minSize: 24 },
        }),
      ],
    });
    return () => view.destroy();
  }
</script>

<div class="grow" {@attach show}></div>

<style>
  div :global(.cm-editor .cm-line),
  div :global(.cm-editor .cm-deletedLine) {
    position: relative;
    padding-left: 20px;
    text-indent: 0;
  }
  div :global(.cm-editor .cm-deletedChunk) {
    padding-left: 0;
    background: var(--incorrect-tint);
  }
  div :global(.cm-editor.cm-merge-b .cm-changedLine) {
    background: var(--correct-tint);
  }
  div :global(.cm-editor .cm-deletedLine::before),
  div :global(.cm-editor .cm-changedLine::before) {
    content: '+';
    position: absolute;
    left: 6px;
    color: var(--correct);
    font-weight: 700;
  }
  div :global(.cm-editor .cm-deletedLine::before) {
    content: '−';
    color: var(--incorrect);
  }
  div :global(.cm-editor.cm-merge-b .cm-changedText) {
    background: none;
    font-weight: 700;
  }
  div :global(.cm-editor .cm-deletedChunk .cm-deletedText) {
    background: none;
    font-weight: 700;
  }
  div :global(.cm-editor .cm-collapsedLines) {
    background: var(--panel);
    color: var(--muted);
  }
</style>
