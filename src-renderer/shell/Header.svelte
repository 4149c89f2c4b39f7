<!-- The project's name and actions, the three workspaces, and Verify. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import Search from '@lucide/svelte/icons/square-terminal';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
  import Trash from '@lucide/svelte/icons/trash-2';
  import icon from '../../assets/icon.svg';
  import { runCommand } from '../state/commands.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { WORKSPACES, type Workspace } from '../state/view.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { keysText } from '../ui/keys.ts';
  import Tabs from '../ui/Tabs.svelte';
  import VerifyControls from '../verdict/VerifyControls.svelte';
  import ProjectName from './ProjectName.svelte';
  import SaveState from './SaveState.svelte';

  const { session }: { session: Session } = $props();
  const { project, view } = $derived(session);
</script>

<header>
  <div class="row project">
    <h1><img src={icon} alt="Dunlin" width="22" height="22" /></h1>
    <ProjectName {project} />
    <span class="row tools">
      <Action label="Duplicate project" icon={Copy} iconOnly run={() => runCommand('duplicateProject')} />
      <Action label="Export" icon={Download} iconOnly run={() => runCommand('export')} />
      <Action label="Delete project" icon={Trash} iconOnly run={() => runCommand('deleteProject')} />
    </span>
    <SaveState {project} />
  </div>
  <div class="workspaces">
    <Tabs
      label="Workspaces"
      tabs={Object.entries(WORKSPACES) as [Workspace, string][]}
      current={view.workspace}
      onchoose={(workspace) => (view.workspace = workspace)}
    />
  </div>
  <div class="row controls">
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
</header>

<style>
  header {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr) auto minmax(max-content, 1fr);
    gap: var(--s2);
    padding: 0 var(--s2) 0 11px;
    border-bottom: 1px solid var(--line);
  }
  h1 {
    display: flex;
  }
  .project {
    gap: var(--s1);
    overflow: hidden;
  }
  .workspaces {
    --tab-height: 44px;
    --tab-padding: var(--s3);
    font-weight: 600;
  }
  .controls {
    justify-content: flex-end;
  }
  .tools {
    flex: none;
    gap: 0;
  }
</style>
