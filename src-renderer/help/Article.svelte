<!-- One page of the manual, at the section that was asked for. -->
<script lang="ts">
  import { placeOf, type Page, type Place } from './manual.ts';

  interface Props {
    page: Page;
    place: Place;
    go(place: Place): void;
  }

  const { page, place, go }: Props = $props();

  function follow(article: HTMLElement): () => void {
    const onclick = (event: MouseEvent): void => {
      const link = (event.target as Element).closest('a')?.getAttribute('href');
      if (!link) return;
      event.preventDefault();
      go(placeOf(link, page.name)!);
      article.focus();
    };
    for (const type of ['click', 'auxclick'] as const) article.addEventListener(type, onclick);
    return () => (['click', 'auxclick'] as const).forEach((type) => article.removeEventListener(type, onclick));
  }

  function scrollToPlace(article: HTMLElement): void {
    const at = page.sections.findIndex(({ anchor }) => anchor === place.anchor);
    article.scrollTop = at > 0 ? (article.children[at] as HTMLElement).offsetTop : 0;
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<article class="scroll grow" tabindex="0" aria-label={page.title} {@attach follow} {@attach scrollToPlace}>
  {#each page.sections as section (section)}
    <!-- eslint-disable-next-line svelte/no-at-html-tags -- It is our own manual, with any HTML in it escaped. -->
    <section>{@html section.html}</section>
  {/each}
</article>

<style>
  article {
    position: relative;
    padding: 0 var(--s4) var(--s4) calc(2 * var(--s3));
    font-size: 14px;
    line-height: 1.6;
    overflow-wrap: break-word;
  }
  section {
    display: flex;
    flex-direction: column;
    gap: var(--s3);
    padding-bottom: calc(2 * var(--s3));
  }
  section :global {
    h1 {
      font-size: 21px;
    }
    h2 {
      font-size: 17px;
    }
    h3 {
      color: inherit;
      font-size: 14px;
    }
    a {
      color: var(--accent);
    }
    ul,
    ol {
      padding-left: calc(2 * var(--s3));
      list-style: revert;
    }
    li + li {
      margin-top: var(--s1);
    }
    code {
      padding: 1px 3px;
      border-radius: 3px;
      background: var(--panel);
    }
    pre {
      margin: 0;
      padding: var(--s2) var(--s3);
      overflow-x: auto;
      border-radius: var(--radius);
      background: var(--panel);
      line-height: 1.4;
    }
    pre code {
      padding: 0;
    }
    table {
      font-size: var(--normal);
      line-height: 1.45;
    }
    th {
      position: static;
    }
    td {
      padding-block: var(--s1);
      vertical-align: top;
    }
    [align='right'] {
      text-align: right;
    }
  }
</style>
