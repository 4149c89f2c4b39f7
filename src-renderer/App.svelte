<script lang="ts">
  import { messageOf } from '../src-shared/basics/refusal.ts';
  import { COMMAND_LIST } from '../src-shared/commands.ts';
  import CompareDialog from './dashboard/CompareDialog.svelte';
  import RuleDialog from './graph/RuleDialog.svelte';
  import { onEvent } from './host.ts';
  import { runCommand } from './projects/actions.ts';
  import BuildDialog from './projects/BuildDialog.svelte';
  import ExamplesDialog from './projects/ExamplesDialog.svelte';
  import ExportDialog from './projects/ExportDialog.svelte';
  import ProjectView from './projects/ProjectView.svelte';
  import Sidebar from './projects/Sidebar.svelte';
  import { workspace } from './projects/workspace.svelte.ts';
  import { dialogs } from './ui/dialogs.svelte.ts';
  import { isTextField, matches } from './ui/keys.ts';
  import LimitsDialog from './ui/LimitsDialog.svelte';
  import Notices from './ui/Notices.svelte';
  import { notices } from './ui/notices.svelte.ts';
  import Palette from './ui/Palette.svelte';
  import PromptDialog from './ui/PromptDialog.svelte';
  import { colours } from './ui/settings.svelte.ts';
  import Split from './ui/Split.svelte';

  const started = workspace.start();
  const project = $derived(workspace.session?.project);

  $effect.pre(() => void colours());
  $effect(() =>
    onEvent((event) => {
      if (event.kind === 'command') runCommand(event.command);
      else if (event.kind === 'notice') notices.show(event.text, { trouble: true });
      else if (event.kind === 'open') void notices.guard(() => workspace.open(event.projectId));
    }),
  );

  function onkeydown(event: KeyboardEvent): void {
    const command = COMMAND_LIST.find(([, { keys }]) => keys && matches(keys, event))?.[0];
    if (!command || event.defaultPrevented || event.isComposing || dialogs.open) return;
    if ((command === 'undo' || command === 'redo') && isTextField(event.target)) return;
    event.preventDefault();
    runCommand(command);
  }

  function onbeforeunload(event: BeforeUnloadEvent): void {
    if (!project?.unsaved) return;
    runCommand('save');
    event.preventDefault();
  }

  function ondrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') void workspace.import([...event.dataTransfer.files]);
  }
</script>

<svelte:window {onkeydown} {onbeforeunload} ondragover={ondrag} ondrop={ondrag} />
<svelte:head><title>{project ? `${project.name} – Dunlin` : 'Dunlin'}</title></svelte:head>

{#await started then}
  <div class="column app">
    <Split setting="sidebar" label="Width of the project list">
      {#snippet first()}<Sidebar />{/snippet}
      {#snippet second()}
        {#each [workspace.session!] as session (session)}<ProjectView {session} />{/each}
      {/snippet}
    </Split>
  </div>
{:catch error}
  <main class="empty" role="alert">Dunlin cannot start. {messageOf(error)}</main>
{/await}

{#each dialogs.open && project ? [dialogs.open] : [] as open (open)}
  {#if open.kind === 'prompt'}<PromptDialog prompt={open} />
  {:else if open.kind === 'palette'}<Palette run={runCommand} />
  {:else if open.kind === 'examples'}<ExamplesDialog />
  {:else if open.kind === 'limits'}<LimitsDialog />
  {:else if open.kind === 'build'}<BuildDialog project={project!} />
  {:else if open.kind === 'export'}<ExportDialog project={project!} />
  {:else if open.kind === 'rule'}<RuleDialog project={project!} from={open.from} to={open.to} />
  {:else if open.kind === 'compare'}<CompareDialog project={project!} runs={open.runs} />{/if}
{/each}
<Notices />

<style>
  .app {
    height: 100%;
  }
</style>
