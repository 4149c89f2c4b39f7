<script lang="ts">
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { COMMAND_LIST } from '../../src-shared/commands.ts';
  import AboutDialog from '../help/AboutDialog.svelte';
  import HelpDialog from '../help/HelpDialog.svelte';
  import { isBehindDialog, runCommand } from '../state/commands.ts';
  import { onEvent } from '../state/host.ts';
  import { openDroppedFiles, takeOpenedFiles } from '../state/opening.ts';
  import { projects } from '../state/projects.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { remember } from '../state/tab-memory.ts';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { desktop } from '../ui/files.ts';
  import { isTextField, matches } from '../ui/keys.ts';
  import Notices from '../ui/Notices.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import PromptDialog from '../ui/PromptDialog.svelte';
  import { ignoreRepeats } from '../ui/repeats.ts';
  import Split from '../ui/Split.svelte';
  import { colours } from '../ui/theme.svelte.ts';
  import BuildDialog from './BuildDialog.svelte';
  import ConflictDialog from './ConflictDialog.svelte';
  import DeletedDialog from './DeletedDialog.svelte';
  import ExamplesDialog from './ExamplesDialog.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import Header from './Header.svelte';
  import LimitsDialog from './LimitsDialog.svelte';
  import { pageStateOf } from './page-state.ts';
  import Palette from './Palette.svelte';
  import ProjectView from './ProjectView.svelte';
  import RecentDialog from './RecentDialog.svelte';
  import Sidebar from './Sidebar.svelte';

  const started = projects.start().then(takeOpenedFiles);
  const project = $derived(projects.session?.project);

  $effect.pre(() => void colours());
  $effect(ignoreRepeats);
  $effect(() => project && desktop?.report(pageStateOf(project)));
  $effect(() => project && remember({ projectId: project.id, settings: settings.values }));
  $effect(() =>
    onEvent((event) => {
      if (event.kind === 'command') runCommand(event.command);
      else if (event.kind === 'notice') notices.show(event.text, { trouble: true });
      else if (event.kind === 'project' || event.kind === 'results' || (event.kind === 'run' && event.run.verdict))
        projects.refreshSoon();
      else if (event.kind === 'opened') started.then(takeOpenedFiles, () => undefined);
      else if (event.kind === 'open' && !dialogs.open) void notices.attempt(() => projects.open(event.projectId));
    }),
  );

  function onkeydown(event: KeyboardEvent): void {
    const found = COMMAND_LIST.find(([, { keys }]) => keys && matches(keys, event));
    if (!found || event.defaultPrevented || event.isComposing) return;
    const [command, { inFields, repeats }] = found;
    if (isBehindDialog(command) || (inFields && isTextField(event.target))) return;
    event.preventDefault();
    if (repeats || !event.repeat) runCommand(command);
  }

  function onbeforeunload(event: BeforeUnloadEvent): void {
    settings.write();
    if (!project?.unsaved) return;
    project.saver.keepDraft();
    project.saver.saveNow();
    event.preventDefault();
  }

  function ondrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const files = [...event.dataTransfer.files];
    if (event.type === 'drop' && !dialogs.open) void notices.attempt(() => openDroppedFiles(files));
  }
</script>

<svelte:window {onkeydown} {onbeforeunload} ondragover={ondrag} ondrop={ondrag} />
<svelte:head>
  <title>{project ? `${project.file.unwritten ? '• ' : ''}${project.name} – Dunlin` : 'Dunlin'}</title>
</svelte:head>

{#await started then}
  <div class="column app">
    {#each [projects.session!] as session (session)}<Header {session} />{/each}
    <Split
      size={settings.values.sidebar}
      onresize={(size) => settings.set('sidebar', size)}
      label="Width of the project list"
      outer
    >
      {#snippet first()}<Sidebar />{/snippet}
      {#snippet second()}
        {#each [projects.session!] as session (session)}<ProjectView {session} />{/each}
      {/snippet}
    </Split>
    <Notices />
  </div>
{:catch error}
  <main class="empty" role="alert">Dunlin cannot start. {messageOf(error)}</main>
{/await}

{#each dialogs.open && project ? [dialogs.open] : [] as open (open)}
  {#if open.kind === 'prompt'}<PromptDialog prompt={open} />
  {:else if open.kind === 'palette'}<Palette />
  {:else if open.kind === 'examples'}<ExamplesDialog />
  {:else if open.kind === 'deleted'}<DeletedDialog />
  {:else if open.kind === 'help'}<HelpDialog />
  {:else if open.kind === 'about'}<AboutDialog />
  {:else if open.kind === 'recent'}<RecentDialog />
  {:else if open.kind === 'conflict'}<ConflictDialog project={project!} />
  {:else if open.kind === 'limits'}<LimitsDialog />
  {:else if open.kind === 'build'}<BuildDialog project={project!} />
  {:else if open.kind === 'export'}<ExportDialog project={project!} />{/if}
{/each}

<style>
  .app {
    height: 100%;
  }
</style>
