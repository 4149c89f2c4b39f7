<!-- What becomes of each small input over one or two symbols: its output against the expected one, and its checks. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { range } from '../../src-shared/basics/collections.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { coloursOf } from '../../src-shared/figures/plot-figure.ts';
  import Caption from '../claims/Caption.svelte';
  import { follow, onRestored } from '../claims/following.svelte.ts';
  import Status from '../claims/Status.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import { MapReading, type Cell } from './cells.ts';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const PAUSE = 150;
  const USUAL_SECONDS = 15;
  const chosen = $state<{ across?: string; up?: string }>({});
  let most = $state(8);
  const across = $derived(project.symbols.find((symbol) => symbol === chosen.across) ?? project.symbols.at(0));
  const others = $derived(project.symbols.filter((symbol) => symbol !== across));
  const up = $derived(chosen.up === '' ? undefined : (others.find((symbol) => symbol === chosen.up) ?? others.at(0)));
  const request = $derived({
    symbols: [across, up].filter((symbol) => symbol !== undefined),
    most: Math.min(60, Math.max(2, Math.round(most || 2))),
  });
  const inquiry = follow(
    () => session,
    'map',
    () => active,
  );
  onRestored([inquiry], ({ request: stored }) => {
    chosen.across = stored.symbols[0];
    chosen.up = stored.symbols[1] ?? '';
    most = stored.most;
  });
  const { claim } = $derived(inquiry);
  const reading = $derived(claim && new MapReading(claim.answer, claim.about));
  const colours = $derived(claim?.answer.outputs && coloursOf(claim.answer.outputs.map(() => ({}))));
  const colourOf = ({ actual }: Cell): string | undefined =>
    reading?.asksOutput && typeof actual === 'number' ? colours?.[actual] : undefined;
  const mappable = $derived(project.valid?.source === project.source && across !== undefined);

  function isPresent(asked?: { source: string; request: unknown }): boolean {
    return asked?.source === project.source && JSON.stringify(asked.request) === JSON.stringify(request);
  }

  function ask(): void {
    const { allowance } = settings.values;
    void inquiry.ask(request, { ...allowance, seconds: allowance.seconds ?? USUAL_SECONDS });
  }

  $effect(() => {
    if (!active || !inquiry.ready || !mappable || isPresent(inquiry.asked)) return undefined;
    if (isPresent(claim) && !untrack(() => inquiry.running)) return undefined;
    const timer = setTimeout(ask, PAUSE);
    return () => clearTimeout(timer);
  });
</script>

<div class="toolbar">
  <label>
    Across
    <select value={across} onchange={({ currentTarget }) => (chosen.across = currentTarget.value)}>
      {#each project.symbols.slice(0, 200) as symbol (symbol)}<option value={symbol}>{symbol}</option>{/each}
    </select>
  </label>
  <label>
    Up
    <select value={up ?? ''} onchange={({ currentTarget }) => (chosen.up = currentTarget.value)}>
      <option value="">nothing</option>
      {#each others.slice(0, 200) as symbol (symbol)}<option value={symbol}>{symbol}</option>{/each}
    </select>
  </label>
  <label>To <input type="number" min="2" max="60" bind:value={most} /></label>
  <span class="grow"><Status {inquiry} /></span>
  {#if mappable && !inquiry.running && (!isPresent(claim) || claim?.unfinished) && (inquiry.asked || claim)}
    <Action label="Map again" run={ask} />
  {/if}
  <Action
    label="CSV"
    look="quiet"
    unavailable={!reading && 'There is no map yet.'}
    run={() => download(`${project.name} map`, 'csv', reading!.csv())}
  />
  <Action
    label="JSON"
    look="quiet"
    unavailable={!reading && 'There is no map yet.'}
    run={() => download(`${project.name} map`, 'json', JSON.stringify(reading!.map))}
  />
</div>
{#if claim && reading}
  {@const { symbols, cells } = reading.map}
  {@const size = cells.at(-1)!.counts[0] + 1}
  {@const wrong = reading.count('incorrect')}
  {@const open = reading.count('unknown')}
  {@const height = cells.length / size}
  <div class="scroll grow row padded body">
    <div
      class="grid mono"
      class:outdated={!isPresent(claim)}
      style:grid-template-columns="auto repeat({size}, 26px) auto"
      role="group"
      aria-label={reading.asksOutput ? 'Outputs by input' : 'Checks by input'}
    >
      {#each range(0, height - 1).reverse() as y (y)}
        <span class="muted tick">{symbols.length < 2 ? '' : y === height - 1 ? `${symbols[1]} ${y}` : y}</span>
        {#each range(0, size - 1) as x (x)}
          {@const cell = cells[x * height + y]}
          {#if cell.actual === 'excluded'}<span></span>
          {:else}<button
              class:one={reading.asksOutput
                ? !reading.map.outputs && cell.actual === 1 && !colours
                : reading.verdictOf(cell) === 'correct'}
              class:named={colourOf(cell) !== undefined}
              style:--output={colourOf(cell)}
              class:wrong={reading.verdictOf(cell) === 'incorrect'}
              class:open={reading.verdictOf(cell) === 'unknown'}
              title={reading.wordsOf(cell)}
              aria-label={reading.wordsOf(cell)}
              onclick={() => verifier.verify({ scope: 'input', input: reading.inputOf(cell) })}
            >
              {reading.glyphOf(cell)}
            </button>{/if}
        {/each}
        <span></span>
      {/each}
      <span class="axis"></span>
      {#each range(0, size - 1) as x (x)}<span class="muted axis">{x}</span>{/each}
      <span class="muted tick axis">{symbols[0]}</span>
    </div>
    <div class="stack small key">
      <h3>{wrong > 0 ? counted(wrong, 'input is', 'inputs are') : 'No input here was found'} wrong</h3>
      {#if open > 0}<p>{counted(open, 'input is', 'inputs are')} undecided.</p>{/if}
      <Caption {claim} stale={inquiry.stale} brief />
      {#if reading.asksOutput}
        <p>
          A cell shows the actual output. ∅ is none, and ? is undecided. A thick frame marks an output other than the
          expected one{reading.checks.length > 0 ? ', or a check that fails' : ''}.
        </p>
        {#if reading.map.outputs}
          <p>{reading.glyphs.map((glyph, at) => `${glyph} is ${reading.nameOf(at)}`).join(', ')}.</p>
        {/if}
      {:else}
        <p>✓ marks an input that meets every check, ✗ one that fails some check, and ? one that is undecided.</p>
      {/if}
      <p class="muted">Click a cell to check that input and see its run.</p>
    </div>
  </div>
{/if}

<style>
  .body {
    align-items: flex-start;
    gap: 32px;
    padding-bottom: 0;
  }
  .outdated {
    filter: grayscale(1);
  }
  .grid {
    display: grid;
    flex: none;
    grid-auto-rows: 20px;
    gap: 2px;
    align-items: center;
    text-align: center;
  }
  .tick {
    padding: 0 var(--s1);
    text-align: right;
  }
  .axis {
    position: sticky;
    bottom: 0;
    align-self: stretch;
    background: var(--ground);
    box-shadow: 2px 0 var(--ground);
  }
  button {
    min-height: 20px;
    height: 20px;
    padding: 0;
    border-color: transparent;
    border-radius: 3px;
    background: var(--panel);
    color: var(--muted);
  }
  .one {
    background: var(--tint);
    color: var(--accent);
  }
  .named {
    background: color-mix(in srgb, var(--output) 28%, transparent);
    color: inherit;
  }
  .open {
    border: 1px dashed var(--edge);
  }
  .wrong {
    border: 2px solid var(--incorrect);
    background: var(--incorrect-tint);
    color: var(--incorrect);
    font-weight: 700;
  }
  .key {
    position: sticky;
    top: 0;
    flex: 0 0 260px;
  }
</style>
