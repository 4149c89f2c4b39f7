<script lang="ts">
  import Hammer from '@lucide/svelte/icons/hammer';
  import Library from '@lucide/svelte/icons/library';
  import Plus from '@lucide/svelte/icons/plus';
  import Upload from '@lucide/svelte/icons/upload';
  import icon from '../../assets/icon.svg';
  import { runCommand } from '../state/commands.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import VerdictIcon from '../verification/VerdictIcon.svelte';

  $effect(() => {
    const { project, verifier } = projects.session ?? {};
    void [project?.id, project?.version, verifier?.shown];
    void projects.refresh();
  });
</script>

<nav class="column grow" aria-label="Projects">
  <div class="row brand">
    <img src={icon} alt="" width="22" height="22" />
    <h1>Dunlin</h1>
  </div>
  <div class="column actions">
    <Action label="New protocol" icon={Plus} look="quiet" run={() => runCommand('newProtocol')} />
    <Action label="Examples" icon={Library} look="quiet" run={() => runCommand('examples')} />
    <Action label="Construct" icon={Hammer} look="quiet" run={() => runCommand('build')} />
    <Action label="Import" icon={Upload} look="quiet" run={() => runCommand('import')} />
  </div>
  <input
    id="project-search"
    type="search"
    aria-label="Search projects"
    placeholder="Search projects"
    bind:value={projects.search}
  />
  <ul class="scroll grow">
    {#each projects.list as { id, name, verdict, scope } (id)}
      {@const told = verdict
        ? `${verdict}${scope === 'all-inputs' || verdict === 'incorrect' ? '' : ' as far as checked'}`
        : 'no result'}
      <li>
        <button
          class="quiet item"
          aria-current={id === projects.session?.project.id}
          title="{name}: {told}"
          onclick={() => notices.guard(() => projects.open(id))}
        >
          <VerdictIcon {verdict} /><span class="clip grow">{name}</span>
          {#if verdict === 'correct' && scope !== 'all-inputs'}<span class="tag">some</span>{/if}
        </button>
      </li>
    {:else}
      {#if projects.search}<li class="muted padded">Nothing matches.</li>{/if}
    {/each}
  </ul>
</nav>

<style>
  nav {
    gap: var(--s2);
    padding: 0 var(--s2) var(--s2);
    background: var(--panel);
  }
  .brand {
    height: 44px;
    margin-bottom: calc(-1 * var(--s2));
    padding: 0 5px;
  }
  .actions {
    flex: none;
  }
  .actions :global(button) {
    justify-content: flex-start;
  }
</style>
