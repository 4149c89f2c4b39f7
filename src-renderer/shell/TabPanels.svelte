<!-- The panels behind a row of tabs. Each is made when it is first shown, and then keeps its state. -->
<script lang="ts" module>
  import type { Component } from 'svelte';
  import type { Session } from '../state/session.svelte.ts';

  type PanelProps = { session: Session; active: boolean };
  export type Panel = Component<PanelProps> | Component<{ session: Session }>;
</script>

<script lang="ts" generics="Name extends string">
  import { SvelteSet } from 'svelte/reactivity';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import Action from '../ui/Action.svelte';

  interface Props {
    session: Session;
    panels: Record<Name, Panel>;
    current: Name;
    /** Whether the current panel can be seen. */
    active?: boolean;
    /** A panel that is made from the start. */
    always?: Name;
  }

  const { session, panels, current, active = true, always }: Props = $props();
  const made = new SvelteSet<Name>();
  $effect.pre(() => void made.add(always ?? current).add(current));
</script>

{#each [...made] as name (name)}
  {@const Content = panels[name] as Component<PanelProps>}
  <div id="{name}-panel" class="column panel" role="tabpanel" aria-labelledby="{name}-tab" hidden={name !== current}>
    <svelte:boundary>
      <Content {session} active={active && name === current} />
      {#snippet failed(error, reset)}
        <p class="empty" role="alert">
          This view cannot be shown. {messageOf(error)}
          <Action label="Try again" run={reset} />
        </p>
      {/snippet}
    </svelte:boundary>
  </div>
{/each}

<style>
  .panel {
    flex: 1 1 0;
    overflow: hidden;
  }
  :global(.shrunk > .body) > .panel {
    flex-basis: auto;
  }
</style>
