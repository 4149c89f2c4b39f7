<!-- The text, with its parameters as controls above it and its problems below. -->
<script lang="ts">
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { printProtocol } from '../../src-shared/language/syntax/printer.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Pane from '../ui/Pane.svelte';
  import ModelSummary from './ModelSummary.svelte';
  import ParameterField from './ParameterField.svelte';

  const { session }: { session: Session } = $props();
  const { project, view } = $derived(session);
  const MOST_LISTED = 50;
  const diagnostics = $derived(project.analysis?.diagnostics ?? []);
</script>

<Pane label="Source" titled={false} bind:folded={view.source.folded} bind:enlarged={view.source.enlarged}>
  {#snippet tools()}<ModelSummary {project} />{/snippet}
  <div class="toolbar" hidden={!project.analysis?.controls.length && (project.analysis?.format ?? 'pop') === 'pop'}>
    {#each project.analysis?.controls ?? [] as { name, value } (name)}
      <ParameterField {project} {name} {value} />
    {/each}
    {#if project.analysis?.drawn && project.analysis.format !== 'pop'}
      {@const { protocol } = project.analysis.drawn.document}
      <Action label="Convert to .pop" run={() => project.replaceSource(printProtocol(protocol))} />
    {/if}
  </div>
  <div
    class="grow editor"
    data-reading={project.reading}
    {@attach (element) => element.append(project.editor.dom)}
  ></div>
  {#if diagnostics.length > 0}
    <ul class="scroll small" aria-label="Problems">
      {#each diagnostics.slice(0, MOST_LISTED) as problem, index (index)}
        <li>
          <button class="quiet item" onclick={() => project.reveal(problem)}>
            <b class={problem.severity}>
              {problem.severity === 'error' ? 'Error' : 'Note'}
              {problem.line}:{problem.column}
            </b>
            <span>{problem.message} <span class="muted">{problem.hint}</span></span>
          </button>
        </li>
      {/each}
    </ul>
  {/if}
  {#if project.valid?.outline && !project.broken}
    {@const { outline, ruleCount = 0, impliedCount = 0 } = project.valid}
    <p class="muted small clip size">
      {counted(outline.states.length, 'state')}, {counted(ruleCount, 'rule')}{impliedCount > 0
        ? `, ${grouped(impliedCount)} implied`
        : ''}
    </p>
  {/if}
</Pane>

<style>
  .editor {
    overflow: hidden;
  }
  .size {
    flex: none;
    padding: var(--s1) var(--s3);
    text-align: right;
  }
  ul {
    flex: none;
    max-height: 26%;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .item {
    align-items: baseline;
    padding: var(--s1) var(--s3);
    white-space: normal;
    overflow-wrap: anywhere;
  }
  b {
    flex: none;
    color: var(--unknown);
    font-weight: 600;
  }
  b.error {
    color: var(--incorrect);
  }
</style>
