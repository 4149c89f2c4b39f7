<script lang="ts">
  import ArchiveRestore from '@lucide/svelte/icons/archive-restore';
  import Help from '@lucide/svelte/icons/circle-question-mark';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Hammer from '@lucide/svelte/icons/hammer';
  import Library from '@lucide/svelte/icons/library';
  import Fold from '@lucide/svelte/icons/panel-left-close';
  import Unfold from '@lucide/svelte/icons/panel-left-open';
  import Plus from '@lucide/svelte/icons/plus';
  import Upload from '@lucide/svelte/icons/upload';
  import { untrack } from 'svelte';
  import { runCommand } from '../state/commands.ts';
  import { projects } from '../state/projects.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { desktop } from '../ui/files.ts';
  import { notices } from '../ui/notices.svelte.ts';
  import VerdictIcon from '../verdict/VerdictIcon.svelte';

  const folded = $derived(settings.values.sidebarFolded);

  $effect(() => {
    void projects.search;
    untrack(() => void projects.refresh());
  });
</script>

<nav class="column grow" class:shrunk={folded} aria-label="Projects">
  <div class="column actions">
    <Action label="New protocol" icon={Plus} iconOnly={folded} look="quiet" run={() => runCommand('newProtocol')} />
    <Action label="Examples" icon={Library} iconOnly={folded} look="quiet" run={() => runCommand('examples')} />
    <Action label="Construct" icon={Hammer} iconOnly={folded} look="quiet" run={() => runCommand('build')} />
    {#if desktop}<Action
        label="Open a file"
        icon={FolderOpen}
        iconOnly={folded}
        look="quiet"
        run={() => runCommand('open')}
      />{/if}
    <Action label="Import" icon={Upload} iconOnly={folded} look="quiet" run={() => runCommand('import')} />
  </div>
  <input
    hidden={folded}
    id="project-search"
    type="search"
    aria-label="Search projects"
    placeholder="Search projects"
    bind:value={projects.search}
  />
  <ul class="scroll grow" hidden={folded}>
    {#each projects.list as { id, name, verdict, scope } (id)}
      {@const told = verdict
        ? `${verdict}${scope === 'all-parameters' ? ' as a family' : scope === 'all-inputs' || verdict === 'incorrect' ? '' : ' as far as checked'}`
        : 'no result'}
      <li>
        <button
          class="quiet item"
          aria-current={id === projects.session?.project.id}
          title="{name}: {told}"
          onclick={() => notices.attempt(() => projects.open(id))}
        >
          <VerdictIcon {verdict} /><span class="clip grow">{name}</span>
          {#if scope === 'all-parameters'}<span class="tag">
              family
            </span>{:else if verdict === 'correct' && scope !== 'all-inputs'}<span class="tag">some</span>{/if}
        </button>
      </li>
    {:else}
      {#if projects.search}<li class="muted padded">Nothing matches.</li>{/if}
    {/each}
  </ul>
  <span class="row wrap muted fold">
    <Action
      label="{folded ? 'Unfold' : 'Fold'} the sidebar"
      icon={folded ? Unfold : Fold}
      iconOnly
      run={() => runCommand('toggleSidebar')}
    />
    <Action label="Manual" hint="Manual (F1)" icon={Help} iconOnly run={() => runCommand('help')} />
    <Action label="Deleted projects" icon={ArchiveRestore} iconOnly run={() => runCommand('deletedProjects')} />
  </span>
</nav>

<style>
  nav {
    gap: var(--s2);
    padding: var(--s2);
    background: var(--panel);
  }
  .actions {
    flex: none;
  }
  .fold {
    justify-content: space-between;
    gap: 0;
    margin-top: auto;
  }
  .shrunk .fold {
    flex-direction: column-reverse;
  }
  nav:not(.shrunk) .actions :global(button) {
    justify-content: flex-start;
  }
</style>
