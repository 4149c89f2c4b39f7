<!-- The heading of a column that a click sorts by. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';

  interface Props {
    title: string;
    /** Set on the column that the table is sorted by. */
    sign?: 1 | -1;
    figure?: boolean;
    onsort: (sign: 1 | -1) => void;
  }

  const { title, sign, figure = false, onsort }: Props = $props();
  const Arrow = $derived(sign === 1 ? ArrowUp : ArrowDown);
</script>

<th scope="col" class:figure aria-sort={sign && (sign > 0 ? 'ascending' : 'descending')}>
  <button class="quiet" onclick={() => onsort(sign === 1 ? -1 : 1)}>
    {title}{#if sign}<Arrow size={12} />{/if}
  </button>
</th>

<style>
  th {
    padding: 0;
  }
  button {
    display: flex;
    justify-content: flex-start;
    gap: 2px;
    width: 100%;
    border: none;
    border-radius: 0;
  }
  .figure button {
    flex-direction: row-reverse;
  }
  button :global(svg) {
    flex: none;
  }
</style>
