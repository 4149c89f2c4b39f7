<!-- Words of a proof, with the terms of the theory marked and explained under the pointer. -->
<script lang="ts">
  import { termsIn } from '../../src-shared/answers/proof-words.ts';

  const { text }: { text: string } = $props();

  /** Each term is marked where it first shows. */
  const parts = $derived.by(() => {
    const found = termsIn(text)
      .map(({ spelling, meaning }) => ({ match: spelling.exec(text)!, meaning }))
      .sort((a, b) => a.match.index - b.match.index);
    const list: { words: string; meaning?: string }[] = [];
    let done = 0;
    for (const { match, meaning } of found) {
      if (match.index < done) continue;
      list.push({ words: text.slice(done, match.index) }, { words: match[0], meaning });
      done = match.index + match[0].length;
    }
    return [...list, { words: text.slice(done) }];
  });
</script>

<p>
  {#each parts as { words, meaning }, at (at)}{#if meaning}<dfn title={meaning}>{words}</dfn>{:else}{words}{/if}{/each}
</p>

<style>
  dfn {
    font-style: normal;
    text-decoration: underline dotted var(--accent);
    text-underline-offset: 3px;
    cursor: help;
  }
</style>
