<!-- One page of a proof: its overview, a stage, or its lemmas. The terms that it uses are explained at its foot. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { stagesUpTo } from '../../src-shared/answers/proof-facts.ts';
  import {
    lemmaWords,
    proofOverview,
    proofRule,
    stageFacts,
    stageWords,
    stuckWords,
    termsIn,
  } from '../../src-shared/answers/proof-words.ts';
  import type { Proof } from '../../src-shared/answers/proof.ts';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { printName } from '../../src-shared/protocol/notation.ts';
  import { lemmasOf, type Claim } from './proof-pages.ts';
  import ProofText from './ProofText.svelte';

  interface Props {
    claim: Claim;
    proof: Proof;
    page: number | 'overview' | 'lemmas';
    /** The way on, which stands above the terms. */
    children: Snippet;
  }

  const { claim, proof, page, children }: Props = $props();
  const [MOST_CHIPS, MOST_IN_STAGE, MOST_LEMMAS] = [12, 6, 300];
  const { stuck } = $derived(claim);
  const index = $derived(typeof page === 'number' ? page : undefined);
  const chain = $derived(index === undefined ? [] : stagesUpTo(proof, index));
  const stage = $derived(chain.at(-1));
  const paragraphs = $derived(
    stage
      ? [stageWords(proof, stage)]
      : page === 'overview'
        ? proofOverview(proof, stuck)
        : ['Each lemma is true of every run, with any number of agents.'],
  );
  const doubts = $derived([
    ...(stuck && (page === 'overview' || page === stuck.stage) ? [stuckWords(stuck)] : []),
    ...(page === 'overview' ? (claim.answer.warnings ?? []) : []),
  ]);
  const used = $derived(
    index !== undefined ? lemmasOf(proof, index) : page === 'lemmas' ? [...proof.lemmas.keys()] : [],
  );
  const lemmas = $derived(
    used
      .slice(0, stage ? MOST_IN_STAGE : MOST_LEMMAS)
      .map((lemma) => ({ lemma, words: lemmaWords(proof, proof.lemmas[lemma]) })),
  );

  /** What is new in this stage comes first. */
  const groups = $derived.by(() => {
    if (!stage) return [];
    const emptyAt = (at: number): string[] => {
      const { emptyStates, emptyMessages } = stageFacts(proof, at);
      return [...emptyStates.map(printName), ...emptyMessages.map((name) => `message ${printName(name)}`)];
    };
    const [dead, fresh] = [new Set(chain.flatMap((each) => each.dead)), new Set(stage.dead)];
    const emptyBefore = new Set(stage.parent === undefined ? [] : emptyAt(stage.parent));
    const rules = (numbers: number[]): { text: string; fresh: boolean }[] =>
      numbers.map((rule) => ({ text: proofRule(proof, rule), fresh: fresh.has(rule) }));
    return [
      { title: 'Dead rules', gone: true, items: rules([...dead]) },
      { title: 'Empty', gone: true, items: emptyAt(index!).map((text) => ({ text, fresh: !emptyBefore.has(text) })) },
      { title: 'Live rules', gone: false, items: rules([...proof.rules.keys()].filter((rule) => !dead.has(rule))) },
    ]
      .filter(({ items }) => items.length > 0)
      .map((group) => ({ ...group, items: group.items.sort((a, b) => Number(b.fresh) - Number(a.fresh)) }));
  });
  const terms = $derived(
    termsIn(
      [...paragraphs, ...doubts, ...groups.map(({ title }) => title), ...lemmas.map(({ words }) => words)].join('\n'),
    ),
  );
  let unfolded = $derived<string | undefined>(groups && undefined);
</script>

{#each paragraphs as text, at (at)}<ProofText {text} />{/each}
{#each doubts as text, at (at)}<div class="doubt"><ProofText {text} /></div>{/each}
{#if groups.length > 0}
  <dl class="facts small">
    {#each groups as { title, gone, items } (title)}
      <dt class="muted">{title}</dt>
      <dd class="row wrap">
        {#each unfolded === title ? items : items.slice(0, MOST_CHIPS) as { text, fresh }, at (at)}
          <code class:gone class:fresh>
            {text}{#if fresh}<b>new</b>{/if}
          </code>
        {/each}
        {#if items.length > MOST_CHIPS && unfolded !== title}
          <button class="quiet" onclick={() => (unfolded = title)}>{grouped(items.length - MOST_CHIPS)} more</button>
        {/if}
      </dd>
    {/each}
  </dl>
{/if}
{#if lemmas.length > 0}
  {#if stage}<h3>Lemmas that it may use</h3>{/if}
  <ol class="stack">
    {#each lemmas as { lemma, words } (lemma)}<li value={lemma + 1}><ProofText text={words} /></li>{/each}
  </ol>
  {#if used.length > lemmas.length}<p class="small muted">And {grouped(used.length - lemmas.length)} more.</p>{/if}
{/if}
{@render children()}
{#if terms.length > 0}
  <dl class="terms small muted" aria-label="Terms">
    {#each terms as { term, meaning } (term)}<div>
        <dt>{term}</dt>
        <dd>{meaning}</dd>
      </div>{/each}
  </dl>
{/if}

<style>
  dl,
  dd {
    margin: 0;
  }
  .doubt {
    padding: var(--s1) var(--s2);
    border-left: 3px solid var(--unknown);
    background: var(--unknown-tint);
  }
  .facts {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    align-items: baseline;
    gap: var(--s1) var(--s2);
  }
  .facts dd {
    gap: var(--s1);
  }
  .facts button {
    min-height: 20px;
    color: var(--accent);
  }
  code {
    padding: 0 6px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .gone {
    border: 1px dotted var(--incorrect);
  }
  .fresh {
    background: var(--incorrect-tint);
  }
  b {
    margin-left: 6px;
    color: var(--incorrect);
    font: 600 11px var(--sans);
  }
  ol {
    padding-left: 2em;
    list-style: decimal;
  }
  li::marker {
    color: var(--muted);
  }
  .terms {
    display: grid;
    gap: var(--s1);
    padding-top: var(--s2);
    border-top: 1px solid var(--line);
  }
  .terms :is(dt, dd) {
    display: inline;
  }
  .terms dt {
    margin-right: 2px;
    color: var(--ink);
    font-weight: 600;
  }
</style>
