<!-- A count for each input symbol. Many symbols get one line of text instead. -->
<script lang="ts">
  import { countOf, tally, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { evaluate, Latest } from '../state/evaluation.ts';
  import { notices } from '../ui/notices.svelte.ts';

  interface Props {
    symbols: readonly string[];
    input: Counts;
    onchange: (input: Counts) => void;
    wide?: boolean;
  }

  const { symbols, input, onchange, wide = false }: Props = $props();
  const MOST_FIELDS = 3;

  const reading = new Latest();
  let read: { text: string; counts: Counts } | undefined;

  /** The line is read as it is typed, so that the click which takes the focus away acts on the new input. */
  function prepare(text: string): void {
    reading.want(async (signal) => (read = { text, counts: await evaluate('counts', [text, 'the input'], signal) }));
  }

  async function take(text: string): Promise<void> {
    onchange(read?.text === text ? read.counts : await evaluate('counts', [text, 'the input']));
  }
</script>

{#if symbols.length <= MOST_FIELDS}
  {#each symbols as symbol (symbol)}
    <label>
      <span class="mono clip">{symbol}</span>
      <input
        type="number"
        min="0"
        style:--digits={Math.max(wide ? 6 : 2, String(countOf(input, symbol)).length)}
        value={countOf(input, symbol)}
        oninput={(event) =>
          event.currentTarget.value !== '' && onchange({ ...input, [symbol]: Number(event.currentTarget.value) })}
      />
    </label>
  {/each}
{:else}
  <input
    class="mono"
    aria-label="Input"
    placeholder="x = 3, y = 2"
    value={printInput(tally(Object.entries(input)))}
    oninput={({ currentTarget: { value } }) => prepare(value)}
    onchange={({ currentTarget: { value } }) => notices.guard(() => take(value))}
  />
{/if}

<style>
  span {
    max-width: 80px;
  }
  input[type='number'] {
    width: calc(var(--digits) * 1ch + 36px);
  }
</style>
