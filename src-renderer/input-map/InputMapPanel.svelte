<!-- Expected against actual output, for each input over one or two symbols. -->
<script lang="ts">
  import type { InputMap } from '../../src-shared/answers/analyses.ts';
  import { range } from '../../src-shared/basics/collections.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { writeCsv } from '../../src-shared/formats/csv.ts';
  import type { Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import JobStatus from '../ui/JobStatus.svelte';

  type Cell = InputMap['cells'][number];
  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const job = new Job<InputMap>();
  const chosen = $state<{ across?: string; up?: string }>({});
  let most = $state(8);
  const across = $derived(project.symbols.find((symbol) => symbol === chosen.across) ?? project.symbols.at(0));
  const others = $derived(project.symbols.filter((symbol) => symbol !== across));
  const up = $derived(chosen.up === '' ? undefined : (others.find((symbol) => symbol === chosen.up) ?? others.at(0)));
  const request = $derived({
    symbols: [across, up].filter((symbol) => symbol !== undefined),
    most: Math.min(60, Math.max(2, Math.round(most || 2))),
  });
  const question = $derived(JSON.stringify([project.valid?.source, request]));
  let asked: string | undefined;

  $effect(() => {
    if (!active || question === asked || across === undefined) return undefined;
    const timer = setTimeout(() => {
      asked = question;
      void job.start((ask) => ask({ source: project.valid!.source }, 'map', request), {
        ...settings.values.allowance,
        seconds: settings.values.allowance.seconds ?? 15,
      });
    }, 150);
    return () => clearTimeout(timer);
  });

  const isWrong = ({ actual, expected }: Cell): boolean =>
    actual === 'none' || (typeof actual === 'number' && actual !== (expected ?? actual));
  const inputOf = ({ counts }: Cell): Counts =>
    Object.fromEntries(job.value!.symbols.map((symbol, at) => [symbol, counts[at]]));
  const GLYPHS = { 0: '0', 1: '1', none: '∅', unknown: '?', excluded: '' };
  const OUTCOMES = { 0: 'gives 0', 1: 'gives 1', none: 'has no output', unknown: 'is undecided', excluded: '' };
  const words = (cell: Cell): string =>
    `${printInput(inputOf(cell))} ${OUTCOMES[cell.actual]}${cell.expected === undefined ? '' : `, expected ${cell.expected}`}`;

  const table = ({ symbols, cells }: InputMap): string =>
    writeCsv([
      [...symbols, 'expected', 'actual'],
      ...cells.map(({ counts, expected, actual }) => [...counts, expected, actual]),
    ]);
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
  <span class="grow"><JobStatus {job} /></span>
  <Action
    label="CSV"
    look="quiet"
    unavailable={!job.value && 'There is no map yet.'}
    run={() => download(`${project.name} map`, 'csv', table(job.value!))}
  />
  <Action
    label="JSON"
    look="quiet"
    unavailable={!job.value && 'There is no map yet.'}
    run={() => download(`${project.name} map`, 'json', JSON.stringify(job.value))}
  />
</div>
{#if job.value}
  {@const { symbols, cells } = job.value}
  {@const size = cells.at(-1)!.counts[0] + 1}
  {@const wrong = cells.filter(isWrong).length}
  {@const height = cells.length / size}
  <div class="scroll grow row padded body" class:outdated={job.running}>
    <div
      class="grid mono"
      style:grid-template-columns="auto repeat({size}, 26px) auto"
      role="group"
      aria-label="Outputs by input"
    >
      {#each range(0, height - 1).reverse() as y (y)}
        <span class="muted tick">{symbols.length < 2 ? '' : y === height - 1 ? `${symbols[1]} ${y}` : y}</span>
        {#each range(0, size - 1) as x (x)}
          {@const cell = cells[x * height + y]}
          {#if cell.actual === 'excluded'}<span></span>
          {:else}<button
              class:one={cell.actual === 1}
              class:wrong={isWrong(cell)}
              title={words(cell)}
              aria-label={words(cell)}
              onclick={() => verifier.verify({ scope: 'input', input: inputOf(cell) })}
            >
              {GLYPHS[cell.actual]}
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
      <p>
        A cell shows the actual output. ∅ is none, and ? is undecided. A thick frame marks an output other than the
        expected one.
      </p>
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
    opacity: 0.6;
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
