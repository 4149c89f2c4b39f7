<!-- A change to the text, shown as a difference. One click makes it, and one takes it back. -->
<script lang="ts">
  import { counted } from '../../src-shared/basics/wording.ts';
  import { changedLines, type MendedText } from '../../src-shared/formats/mending.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';

  interface Props {
    session: Session;
    title: string;
    /** The text that it was made for, and what becomes of that. */
    source: string;
    mended: MendedText;
    /** The texts that it may replace besides its own: those of its sibling suggestions. */
    siblings?: readonly string[];
    /** The values of the parameters that it is proved for, in words, and whether that should warn. */
    validity?: string;
    narrow?: boolean;
    action?: string;
    imported?: boolean;
  }

  const {
    session,
    title,
    source,
    mended,
    siblings = [],
    validity,
    narrow,
    action = 'Apply',
    imported = false,
  }: Props = $props();
  const { project } = $derived(session);
  const MOST_LINES = 12;
  const lines = $derived(changedLines(source, mended.text));
  const made = $derived(project.source === mended.text);
  const unavailable = $derived(
    imported
      ? 'This came from a file, and was not proved here. Ask again.'
      : ![source, ...siblings].includes(project.source) && 'This is for an earlier text. Ask again.',
  );

  function make(): void {
    project.replaceSource(mended.text);
    // It was proved for all inputs, whatever scope the menu has.
    void session.verifier.verify({ scope: 'all-inputs' });
  }
</script>

<li class="stack" class:made>
  <div class="row">
    <span class="grow">{title}</span>
    {#if made}<span class="tag">In the text</span>{/if}
    <Action
      label={made ? 'Take back' : action}
      unavailable={!made && unavailable}
      run={made ? () => project.replaceSource(source) : make}
    />
  </div>
  <div class="mono difference">
    {#each lines.slice(0, MOST_LINES) as { change, line, text }, at (at)}
      <svelte:element this={change === 'added' ? 'ins' : 'del'}>
        <span class="muted">{line}</span><span>{change === 'added' ? '+' : '−'}</span><span>{text}</span>
      </svelte:element>
    {/each}
  </div>
  {#if lines.length > MOST_LINES}<p class="muted small">and {counted(lines.length - MOST_LINES, 'more line')}</p>{/if}
  {#if validity}<p class="small" class:loss={narrow} class:muted={!narrow}>{validity}</p>{/if}
  {#if mended.loss}<p class="small loss">{mended.loss}</p>{/if}
</li>

<style>
  li {
    gap: var(--s1);
    padding: var(--s1) var(--s1) var(--s2) var(--s2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .made {
    border-color: var(--accent);
  }
  .difference {
    margin-right: var(--s1);
  }
  .difference > :global(*) {
    display: grid;
    grid-template-columns: 4ch 3ch 1fr;
    padding: 1px 0;
    text-decoration: none;
    white-space: pre-wrap;
  }
  .difference span:first-child {
    text-align: right;
  }
  .difference span:nth-child(2) {
    text-align: center;
  }
  .difference > :global(ins) {
    background: var(--correct-tint);
  }
  .difference > :global(del) {
    background: var(--incorrect-tint);
  }
  .loss {
    color: var(--unknown);
  }
</style>
