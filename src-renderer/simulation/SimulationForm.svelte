<!-- What to simulate or solve, and the buttons that do it. -->
<script lang="ts">
  import Dices from '@lucide/svelte/icons/dices';
  import Sliders from '@lucide/svelte/icons/sliders-horizontal';
  import { USUAL_CRASH_TIME } from '../../src-shared/answers/probability.ts';
  import type { Counts } from '../../src-shared/protocol/configuration.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import InputFields from '../verdict/InputFields.svelte';
  import { formProblem, inputProblem, type Form } from './form.ts';

  interface Props {
    form: Form;
    symbols: readonly string[];
    input: Counts;
    delayed: boolean;
    /** The setting has crashes. */
    crashing: boolean;
    /** Whether the options show before the user has said. One that ends runs early shows in any case. */
    roomy: boolean;
    oninput: (input: Counts) => void;
    onsimulate: () => unknown;
    onscale: () => unknown;
    onsolve: () => unknown;
  }

  let {
    form = $bindable(),
    symbols,
    input,
    delayed,
    crashing,
    roomy,
    oninput,
    onsimulate,
    onscale,
    onsolve,
  }: Props = $props();
  let wanted = $state<boolean>();
  const open = $derived(
    wanted ??
      (roomy || form.until !== '' || [form.interactions, form.inject].some((value) => typeof value === 'number')),
  );
  const problem = $derived(inputProblem(input) || formProblem(form, delayed));
</script>

<div class="toolbar">
  <InputFields {symbols} {input} wide onchange={oninput} />
  <label>Runs <input type="number" class="short" min="1" bind:value={form.runs} /></label>
  <span class="row actions">
    <Action label="Simulate" unavailable={problem} run={onsimulate} />
    <Action
      label="Scaling"
      hint="The same proportions at smaller sizes, up to this input"
      unavailable={problem}
      run={onscale}
    />
    <Action
      label="Exact"
      hint="Probabilities and expected times, from the configuration graph"
      unavailable={delayed ? 'Exact answers exist for the immediate models only.' : inputProblem(input)}
      run={onsolve}
    />
    <Action label="Seed, limit and condition" icon={Sliders} iconOnly pressed={open} run={() => (wanted = !open)} />
  </span>
  {#if problem}<span class="trouble small" role="alert">{problem}</span>{/if}
  {#if open}
    <div class="row wrap options" onfocusin={() => (wanted = true)}>
      <span class="row seed">
        <label>Seed <input type="number" min="0" bind:value={form.seed} /></label>
        <Action
          label="Another seed"
          icon={Dices}
          iconOnly
          run={() => (form.seed = Math.floor(Math.random() * 10_000))}
        />
      </span>
      <label title="The most interactions of a run">
        Limit <input type="number" min="0" placeholder="default" bind:value={form.interactions} />
      </label>
      {#if delayed}
        <label title="The probability that the chosen agent sends">
          Send <input type="number" class="short" min="0.01" max="0.99" step="0.05" bind:value={form.sendProbability} />
        </label>
      {/if}
      <label title="How many agents crash in each run. By default, as many as the setting allows this input.">
        Crashes <input type="number" min="0" placeholder={crashing ? 'auto' : '0'} bind:value={form.inject} />
      </label>
      {#if crashing || form.inject}
        <label title="The parallel time within which they crash">
          Within <input
            type="number"
            class="short"
            min="0"
            step="any"
            placeholder={String(USUAL_CRASH_TIME)}
            bind:value={form.within}
          />
        </label>
      {/if}
      <label class="until" title="A run ends as soon as this holds. Write it as in a check.">
        Until
        <input
          class="mono"
          placeholder="such as count(q) == 1"
          spellcheck="false"
          bind:value={form.until}
          onkeydown={({ key, isComposing }) => key === 'Enter' && !isComposing && !problem && notices.guard(onsimulate)}
        />
      </label>
    </div>
  {/if}
</div>

<style>
  .toolbar :global(input[type='number'].wide) {
    width: 84px;
  }
  .actions {
    gap: var(--s1);
  }
  .options {
    flex: 1 1 560px;
    row-gap: var(--s1);
  }
  .seed {
    gap: 0;
  }
  .until {
    flex: 1 1 200px;
    max-width: 480px;
  }
  .until input {
    flex: 1;
    width: 0;
  }
  input.short {
    width: 62px;
  }
</style>
