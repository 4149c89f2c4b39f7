<!-- Chooses the setting. It is written into the text, so that every analysis, a sweep and an undo all follow it. -->
<script lang="ts">
  import ShieldHalf from '@lucide/svelte/icons/shield-half';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { withSettingLines, type SettingTexts } from '../../src-shared/language/editing/setting.ts';
  import { objectionToWeakFairness } from '../../src-shared/protocol/setting.ts';
  import { runCommand } from '../state/commands.ts';
  import { requireEditable } from '../state/editing.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';

  const { session }: { session: Session } = $props();
  const { project } = $derived(session);
  const protocol = $derived(project.valid?.outline);
  const { crashes, start, fairness } = $derived(protocol?.setting ?? {});
  const anywhere = $derived(start?.kind === 'constant' && start.value);
  const objection = $derived(protocol && objectionToWeakFairness(protocol));
  const counts = $derived([...new Set([1, 2, 3, ...(typeof crashes === 'number' ? [crashes] : [])])]);
  const parts = $derived(
    [
      start && (anywhere ? 'any start' : 'own start'),
      crashes && (crashes === 'any' ? 'crashes' : counted(crashes, 'crash', 'crashes')),
      fairness && 'weak fairness',
    ].filter(Boolean),
  );
  let popover: HTMLElement;

  /** The menu shows what the text has, so it goes back until the changed text has been read. */
  function choose(part: keyof SettingTexts, select: HTMLSelectElement, present: string): void {
    const chosen = select.value;
    void notices.guard(() => {
      select.value = present;
      requireEditable(project);
      project.replaceSource(withSettingLines(project.source, { [part]: chosen || undefined }));
    });
  }

  function testRobustness(): void {
    popover.hidePopover();
    runCommand('robustness');
  }
</script>

<button
  class:quiet={parts.length === 0}
  class="opener"
  popovertarget="setting"
  aria-label={parts.length > 0 ? `Setting: ${parts.join(', ')}` : undefined}
  title={parts.join(', ') || 'Crashes, any start, weak fairness'}
>
  <ShieldHalf size={15} /><span class="clip">{parts.join(', ') || 'Setting'}</span>
</button>
<div id="setting" popover="auto" role="group" aria-label="Setting" bind:this={popover}>
  <div class="parts">
    <label for="setting-crashes">Crashes</label>
    <select
      id="setting-crashes"
      value={String(crashes ?? '')}
      onchange={({ currentTarget }) => choose('crashes', currentTarget, String(crashes ?? ''))}
    >
      <option value="">None</option>
      {#each counts as count (count)}<option value={String(count)}>Up to {count}</option>{/each}
      <option value="any">Any number</option>
    </select>
    <p class="small muted">Agents may vanish at any moment, but no more than would leave the right output the same.</p>

    <label for="setting-start">Start</label>
    <select
      id="setting-start"
      value={start ? (anywhere ? 'any' : 'own') : ''}
      onchange={({ currentTarget }) => choose('start', currentTarget, start ? (anywhere ? 'any' : 'own') : '')}
    >
      <option value="">From an input</option>
      <option value="any">Any configuration</option>
      {#if start && !anywhere}<option value="own">As the text says</option>{/if}
    </select>
    <p class="small muted">From any configuration there are no inputs, and only the checks are asked.</p>

    <label for="setting-fairness">Fairness</label>
    <select
      id="setting-fairness"
      value={fairness ?? ''}
      onchange={({ currentTarget }) => choose('fairness', currentTarget, fairness ?? '')}
    >
      <option value="">Global</option>
      <option value="weak" disabled={objection !== undefined}>Weak</option>
    </select>
    <p class="small muted">{objection ?? 'Weak fairness promises only that every pair of agents keeps meeting.'}</p>
  </div>
  <div class="row foot">
    <span class="grow small muted">Your choice becomes a line of the text.</span>
    <Action label="Test robustness" hint="Verify under crashes and under weak fairness" run={testRobustness} />
  </div>
</div>

<style>
  .opener {
    max-width: 150px;
  }
  .opener > :global(svg) {
    flex: none;
  }
  [popover] {
    inset: auto;
    position-area: bottom span-left;
    width: 360px;
    margin: var(--s1) 0;
    padding: var(--s3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--ground);
    color: inherit;
    box-shadow: 0 8px 24px #0003;
  }
  .parts {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: var(--s1) var(--s3);
    align-items: center;
  }
  .parts p {
    grid-column: 2;
    margin-bottom: var(--s2);
  }
  .foot {
    padding-top: var(--s2);
    border-top: 1px solid var(--line);
  }
</style>
