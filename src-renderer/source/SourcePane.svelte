<!-- The text, with its parameters as controls above it and its problems below. -->
<script lang="ts">
  import { parse } from '../../src-shared/language/parser.ts';
  import { printProtocol } from '../../src-shared/language/printer.ts';
  import { Reporter } from '../../src-shared/language/reporter.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Action from '../ui/Action.svelte';
  import ModelSummary from './ModelSummary.svelte';

  const { project }: { project: OpenProject } = $props();
  const MOST_LISTED = 50;
  const diagnostics = $derived(project.analysis?.diagnostics ?? []);

  function setParameter(name: string, value: string): void {
    if (!/^-?\d+$/.test(value)) return;
    // The analysis may lag behind the text, so the number's place is looked up afresh.
    const line = parse(project.source, new Reporter(project.source)).find(
      (statement) => statement.kind === 'param' && statement.name.base === name,
    );
    if (line?.kind === 'param') project.change([{ from: line.value.from, to: line.value.to, insert: value }]);
  }
</script>

<section class="column grow" aria-label="Source">
  <div class="toolbar">
    <ModelSummary {project} />
    {#each project.analysis?.controls ?? [] as { name, value } (name)}
      <label>
        <span class="mono">{name}</span><input
          type="number"
          aria-label="Parameter {name}"
          {value}
          oninput={(event) => setParameter(name, event.currentTarget.value)}
        />
      </label>
    {/each}
    {#if project.analysis?.drawn && project.analysis.format !== 'pop'}
      {@const { protocol } = project.analysis.drawn.document}
      <Action label="Convert to .pop" run={() => project.replaceSource(printProtocol(protocol))} />
    {/if}
  </div>
  <div class="grow editor" {@attach (element) => element.append(project.editor.dom)}></div>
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
</section>

<style>
  .editor {
    overflow: hidden;
  }
  input[type='number'] {
    width: 56px;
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
