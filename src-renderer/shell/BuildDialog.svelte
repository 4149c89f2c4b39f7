<!-- Makes a new project by one of the constructions. -->
<script lang="ts">
  import {
    CONSTRUCTION_NAMES,
    CONSTRUCTIONS,
    OPERATORS,
    type ConstructionName,
    type Operator,
  } from '../../src-shared/answers/constructions.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { MODELS } from '../../src-shared/protocol/protocol.ts';
  import { api } from '../state/host.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import { SAMPLES } from './samples.ts';

  const { project }: { project: OpenProject } = $props();
  const job = new Job<string>();
  let kind = $state<ConstructionName>('predicate');
  let model = $state('');
  let operator = $state<Operator>('and');
  const { source, summary, title } = $derived(CONSTRUCTIONS[kind]);
  let text = $derived(SAMPLES[source] ?? '');
  let input = $derived(printInput(project.inputFrom({}, 1)));
  let other = $derived(project.id);

  async function otherSource(): Promise<string> {
    return other === project.id
      ? project.source
      : (JSON.parse(await api.exportProject(other)) as { source: string }).source;
  }

  async function submit(): Promise<boolean> {
    const built = await job.start(async (_, request) => {
      const texts =
        source === 'two protocols'
          ? [project.source, await otherSource()]
          : [source === 'protocol' ? project.source : text];
      return api.build(request, { kind, texts, model: model || undefined, operator, input });
    });
    if (built === undefined) return false;
    // A ±1-VASS is no protocol, but the start of one: it stays in the dialog.
    if (kind === 'unit-vass') text = built;
    else await projects.create(source === 'predicate' ? text.slice(0, 60) : title, built);
    return kind !== 'unit-vass';
  }
</script>

<Dialog title="Construct a protocol" action={kind === 'unit-vass' ? 'Convert' : 'Create project'} width={560} {submit}>
  <label class="field">
    Construction
    <select bind:value={kind}>
      {#each CONSTRUCTION_NAMES as name (name)}<option value={name}>{CONSTRUCTIONS[name].title}</option>{/each}
    </select>
  </label>
  <p class="muted">The result: {summary}.</p>
  {#if source === 'predicate'}
    <label class="field">Predicate<input class="mono" spellcheck="false" bind:value={text} /></label>
    <label>
      Model
      <select bind:value={model}>
        <option value="">the simplest</option>
        {#each MODELS as name (name)}<option>{name}</option>{/each}
      </select>
    </label>
  {:else if source === 'two protocols'}
    <div class="row">
      <b class="clip">{project.name}</b>
      <select aria-label="Operator" bind:value={operator}>
        {#each OPERATORS as name (name)}<option>{name}</option>{/each}
      </select>
      <select aria-label="Second protocol" bind:value={other}>
        {#each projects.all as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    </div>
  {:else if source === 'protocol'}
    <p>From the open project, <b>{project.name}</b>.</p>
    {#if kind === 'all-inputs'}<label class="field">Input<input class="mono" bind:value={input} /></label>{/if}
  {:else}
    <label class="field">
      Source, as JSON<textarea class="mono" rows="10" spellcheck="false" bind:value={text}></textarea>
    </label>
  {/if}
  <JobStatus {job} />
</Dialog>
