<script lang="ts">
  import { listed } from '../../src-shared/basics/wording.ts';
  import { EXPORT_FORMATS, EXPORT_NAMES, type ExportFormat } from '../../src-shared/formats/export-formats.ts';
  import { api } from '../state/host.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import { download } from '../ui/files.ts';
  import JobStatus from '../ui/JobStatus.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import InputFields from '../verdict/InputFields.svelte';

  const { project }: { project: OpenProject } = $props();
  const job = new Job<{ content: string; dropped: readonly string[] }>();
  let chosen = $state<ExportFormat | 'project'>('pop');
  let input = $derived(project.inputFrom({}, 2));
  const takesInput = $derived(chosen !== 'project' && EXPORT_FORMATS[chosen].input !== 'unused');

  async function submit(): Promise<boolean> {
    const format = chosen;
    if (format === 'project') download(project.name, 'dunlin.json', await api.exportProject(await project.save()));
    else if (format === 'pop' && project.analysis?.format === 'pop') download(project.name, 'pop', project.source);
    else {
      const request = { format, input: takesInput ? input : undefined, positions: project.valid?.drawn?.positions };
      const written = await job.start((ask) => ask({ source: project.source }, 'convert', request));
      if (!written) return false;
      const { content, dropped } = written;
      download(
        project.name,
        EXPORT_FORMATS[format].extension,
        format === 'png' ? Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)) : content,
      );
      if (dropped.length > 0) notices.show(`The export drops ${listed(dropped, 20)}.`);
    }
    return true;
  }
</script>

<Dialog title="Export" action="Export" {submit}>
  <label class="field">
    Format
    <select bind:value={chosen}>
      <option value="project">The whole project, with layout and results</option>
      {#each EXPORT_NAMES as name (name)}<option value={name}>{EXPORT_FORMATS[name].title}</option>{/each}
    </select>
  </label>
  {#if takesInput}
    <div class="row wrap">
      Input <InputFields symbols={project.symbols} {input} onchange={(next) => (input = next)} />
    </div>
  {/if}
  <JobStatus {job} />
</Dialog>
