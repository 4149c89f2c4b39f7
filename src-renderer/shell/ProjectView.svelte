<!-- One project: source and graph above, the verdict and the panels below. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import Search from '@lucide/svelte/icons/square-terminal';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
  import Trash from '@lucide/svelte/icons/trash-2';
  import GraphPane from '../graph/GraphPane.svelte';
  import SourcePane from '../source/SourcePane.svelte';
  import { runCommand } from '../state/commands.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { keysText } from '../ui/keys.ts';
  import Split from '../ui/Split.svelte';
  import VerdictBar from '../verification/VerdictBar.svelte';
  import VerifyControls from '../verification/VerifyControls.svelte';
  import { handleActions } from './actions.ts';
  import Panels from './Panels.svelte';

  const { session }: { session: Session } = $props();
  const { project, verifier } = $derived(session);
  let enlarged = $state(false);
  $effect.pre(() => handleActions(session));
</script>

<main class="column grow">
  <div class="toolbar head">
    <input
      class="name"
      aria-label="Project name"
      spellcheck="false"
      value={project.name}
      onchange={({ currentTarget: { value } }) => project.setText({ name: value.trim() || 'Untitled' })}
    />
    <span class="row tools">
      <Action label="Duplicate project" icon={Copy} iconOnly run={() => runCommand('duplicateProject')} />
      <Action label="Export" icon={Download} iconOnly run={() => runCommand('export')} />
      <Action label="Delete project" icon={Trash} iconOnly run={() => runCommand('deleteProject')} />
    </span>
    <span class="muted small grow clip">{project.saveError ? 'Not saved' : project.unsaved ? 'Saving…' : 'Saved'}</span>
    <VerifyControls {session} />
    <span class="row tools">
      <Action
        label="Command palette"
        hint="Command palette ({keysText('Mod+K')})"
        icon={Search}
        iconOnly
        run={() => runCommand('palette')}
      />
      <Action label="Switch between light and dark" icon={SunMoon} iconOnly run={() => runCommand('toggleTheme')} />
    </span>
  </div>
  {#if project.saveError}
    <p class="padded unsaved" role="alert">
      Your changes are not saved. {project.saveError} The text stays here, and Dunlin keeps trying. To keep a copy, export
      it.
    </p>
  {/if}
  <Split
    size={settings.values.rows}
    onresize={(size) => settings.set('rows', size)}
    stacked
    label="Height of the editors"
    collapsed={enlarged}
  >
    {#snippet first()}
      <Split
        size={settings.values.columns}
        onresize={(size) => settings.set('columns', size)}
        label="Width of the source"
      >
        {#snippet first()}<SourcePane {project} />{/snippet}
        {#snippet second()}<GraphPane {session} />{/snippet}
      </Split>
    {/snippet}
    {#snippet second()}
      <VerdictBar {project} {verifier} />
      <Panels {session} bind:enlarged />
    {/snippet}
  </Split>
</main>

<style>
  .head {
    min-height: 44px;
  }
  .tools {
    flex: none;
    gap: 0;
  }
  input.name {
    field-sizing: content;
    max-width: 24%;
    border-color: transparent;
    font-size: var(--large);
    font-weight: 600;
    text-overflow: ellipsis;
  }
  input.name:hover {
    border-color: var(--line);
  }
  .unsaved {
    background: var(--incorrect-tint);
    color: var(--incorrect);
  }
</style>
