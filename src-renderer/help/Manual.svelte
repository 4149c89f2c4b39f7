<!-- The pages, or the sections that a search finds, beside the page that is open. -->
<script lang="ts" module>
  /** The manual opens again where it was left. */
  let trail = $state.raw<Place[]>([]);
</script>

<script lang="ts">
  import Back from '@lucide/svelte/icons/arrow-left';
  import { counted } from '../../src-shared/basics/wording.ts';
  import Action from '../ui/Action.svelte';
  import Article from './Article.svelte';
  import { excerptOf, occurrences, searchManual, type Place } from './manual.ts';
  import { PAGES } from './pages.ts';

  const HIGHLIGHT = 'manual-search';

  let search = $state('');
  const searching = $derived(search.trim() !== '');
  const found = $derived(searching ? searchManual(PAGES, search) : []);
  const place = $derived(trail.at(-1) ?? { page: PAGES[0].name });
  const page = $derived(PAGES.find(({ name }) => name === place.page) ?? PAGES[0]);

  function go({ page, anchor }: Place): void {
    trail = [...(trail.length > 0 ? trail : [place]), { page, anchor }];
  }

  /** Enter opens the best section, and then each next one. */
  function onkeydown({ key, isComposing }: KeyboardEvent): void {
    if (key === 'Enter' && !isComposing && found.length > 0) go(found[(found.findIndex(isOpen) + 1) % found.length]);
  }

  const isOpen = ({ page, anchor }: Place): boolean => page === place.page && anchor === place.anchor;

  function highlight(root: HTMLElement): () => void {
    void [page, found];
    const ranges: StaticRange[] = [];
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let node = texts.nextNode(); node && search.trim().length > 1; node = texts.nextNode())
      for (const { from, to } of occurrences(node.nodeValue!, search))
        ranges.push(new StaticRange({ startContainer: node, startOffset: from, endContainer: node, endOffset: to }));
    // Older browsers have no highlights, and the search works without them.
    CSS.highlights?.set(HIGHLIGHT, new Highlight(...ranges));
    return () => CSS.highlights?.delete(HIGHLIGHT);
  }
</script>

<div class="sides manual" {@attach highlight}>
  <div class="stack contents">
    <div class="row">
      <input
        class="grow"
        type="search"
        aria-label="Search the manual"
        placeholder="Search the manual"
        bind:value={search}
        {onkeydown}
        {@attach (field) => field.focus()}
      />
      <Action
        label="Back"
        icon={Back}
        iconOnly
        unavailable={trail.length < 2 && 'This is the first page that you opened.'}
        run={() => (trail = trail.slice(0, -1))}
      />
    </div>
    <p class="muted small" role="status" hidden={!searching}>
      {found.length === 0 ? 'No section has all these words.' : counted(found.length, 'section')}
    </p>
    <ul class="scroll grow" aria-label={searching ? 'Sections found' : 'Pages'}>
      {#each found as section (section)}
        <li>
          <button type="button" class="quiet item hit" aria-current={isOpen(section)} onclick={() => go(section)}>
            <b>{section.heading}</b>
            <span class="muted small">{section.pageTitle}: {excerptOf(section, search)}</span>
          </button>
        </li>
      {/each}
      {#each searching ? [] : PAGES as { name, title } (name)}
        <li>
          <button type="button" class="quiet item" aria-current={name === page.name} onclick={() => go({ page: name })}>
            {title}
          </button>
        </li>
      {/each}
    </ul>
  </div>
  <Article {page} {place} {go} />
</div>

<style>
  .contents {
    flex: none;
    width: 260px;
    padding-right: var(--s3);
  }
  .hit {
    flex-direction: column;
    align-items: stretch;
    gap: 0;
    padding-block: var(--s1);
    white-space: normal;
  }
  b {
    font-weight: 600;
  }
  .manual :global(::highlight(manual-search)) {
    background: color-mix(in srgb, var(--unknown) 28%, var(--ground));
    color: var(--ink);
  }
</style>
