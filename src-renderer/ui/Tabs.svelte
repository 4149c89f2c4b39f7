<!-- A row of tabs. The panel of a tab has the id `NAME-panel`, and is labelled by `NAME-tab`. -->
<script lang="ts" generics="Name extends string">
  interface Props {
    label: string;
    tabs: readonly (readonly [name: Name, title: string])[];
    current: Name;
    onchoose: (name: Name) => void;
    /** The current tab's panel is out of sight. */
    resting?: boolean;
  }

  const { label, tabs, current, onchoose, resting = false }: Props = $props();

  const FEW = 8;

  function onkeydown(event: KeyboardEvent): void {
    const at = tabs.findIndex(([name]) => name === current);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    const [next] = tabs.at(to % tabs.length)!;
    event.preventDefault();
    onchoose(next);
    document.getElementById(`${next}-tab`)?.focus();
  }
</script>

<div role="tablist" aria-label={label} class:resting class:many={tabs.length > FEW}>
  {#each tabs as [name, title] (name)}
    <button
      id="{name}-tab"
      role="tab"
      aria-selected={name === current}
      tabindex={name === current ? 0 : -1}
      onclick={() => onchoose(name)}
      {onkeydown}
    >
      {title}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
  }
  .many {
    --tab-padding: 5px;
  }
  button[role='tab'] {
    height: var(--tab-height, 36px);
    padding: 0 var(--tab-padding, var(--s2));
    border: none;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  button[role='tab']:hover,
  div:not(.resting) > [aria-selected='true'] {
    color: var(--ink);
  }
  div:not(.resting) > [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }
</style>
