<!-- Asks for a sweep: one or two parameters with their values, and the question. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { SvelteMap } from 'svelte/reactivity';
  import type { Question } from '../../src-shared/answers/verification.ts';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { readValues, settingsOf, type Axis, type SweepPlan } from '../../src-shared/results/sweep.ts';
  import { evaluate } from '../state/evaluation.ts';
  import { api } from '../state/host.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { OneAtATime } from '../ui/repeats.ts';
  import type { Desk } from './desk.svelte.ts';

  const { desk, declared }: { desk: Desk; declared: readonly { name: string; value: number }[] } = $props();
  const { project, verifier } = $derived(desk.session);
  const turn = new OneAtATime();
  const typed = new SvelteMap<string, string>();
  const chosen = $state<(string | undefined)[]>([undefined]);
  let scope = $derived(verifier.scope === 'all-parameters' ? 'all-inputs' : verifier.scope);
  let upTo = $derived(verifier.upTo);
  let input = $state<string>();
  /** What the main process refused, until the form changes. */
  let refused = $state<string>();

  /** A name that the text no longer declares gives way to one that it does. */
  const names = $derived(
    chosen.slice(0, declared.length).reduce<string[]>((taken, name) => {
      const free = declared.map((each) => each.name).filter((other) => !taken.includes(other));
      return [...taken, free.find((other) => other === name) ?? free[0]];
    }, []),
  );
  const inputText = $derived(input ?? printInput(project.inputFrom(verifier.input, 2)));
  const plan = $derived.by((): { sweep: SweepPlan; runs: number } | { problem: string } => {
    try {
      const [first, second] = names.map((parameter) => ({ parameter, values: readValues(valuesText(parameter)) }));
      return { sweep: { ...first, second }, runs: settingsOf({ ...first, second }).length };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  });
  const problem = $derived('problem' in plan ? plan.problem : refused);

  function valuesText(name: string): string {
    const { value } = declared.find((each) => each.name === name)!;
    return typed.get(name) ?? `${value}..${value + (names.length > 1 ? 3 : 7)}`;
  }

  function axisWords({ parameter, values }: Axis): string {
    return `${parameter} = ${(values.length > 6 ? [...values.slice(0, 4), '…', values.at(-1)] : values).join(', ')}`;
  }

  async function start(): Promise<void> {
    if ('problem' in plan) return;
    const { sweep } = plan;
    try {
      const question: Question =
        scope === 'input'
          ? { scope, input: await evaluate('counts', [inputText, 'input']) }
          : scope === 'up-to'
            ? { scope, upTo: upTo ?? 0 }
            : { scope: 'all-inputs' };
      const request = { source: project.source, question, sweep, allowance: settings.values.allowance };
      await api.verify({ ...request, projectId: await project.save() });
      [desk.sweep, refused] = [undefined, undefined];
    } catch (error) {
      refused = messageOf(error);
    }
  }
</script>

<form
  aria-label="New sweep"
  oninput={() => (refused = undefined)}
  onsubmit={(event) => (event.preventDefault(), turn.run(start))}
>
  <div class="row wrap">
    {#each names as name, at (at)}
      <span class="row field">
        <span class="muted">{at === 0 ? 'Sweep' : 'and'}</span>
        <select
          class="mono"
          aria-label={at === 0 ? 'Parameter to sweep' : 'Second parameter'}
          value={name}
          onchange={({ currentTarget }) => (chosen[at] = currentTarget.value)}
        >
          {#each declared.filter((other) => at === 0 || other.name !== names[0]) as other (other.name)}<option>
              {other.name}
            </option>{/each}
        </select>
        <span class="muted">over</span>
        <input
          class="mono"
          aria-label="Values of {name}"
          aria-describedby="sweep-values"
          spellcheck="false"
          value={valuesText(name)}
          oninput={({ currentTarget }) => typed.set(name, currentTarget.value)}
        />
        {#if at === 1}<Action label="Sweep one parameter only" icon={X} iconOnly run={() => chosen.pop()} />{/if}
      </span>
    {/each}
    {#if names.length === 1 && declared.length > 1}
      <Action
        label="Second parameter"
        icon={Plus}
        look="quiet"
        hint="Sweep two parameters, for a grid of verdicts"
        run={() => ((chosen[1] = undefined), (chosen.length = 2))}
      />
    {/if}
    <span class="row field">
      <span class="muted">for</span>
      <select aria-label="Question of the sweep" bind:value={scope}>
        <option value="all-inputs">All inputs</option>
        <option value="up-to">Up to a size</option>
        <option value="input">One input</option>
      </select>
      {#if scope === 'up-to'}<input type="number" aria-label="Most agents in the sweep" bind:value={upTo} />
      {:else if scope === 'input'}
        <input
          class="mono"
          aria-label="Input of the sweep"
          value={inputText}
          oninput={({ currentTarget }) => (input = currentTarget.value)}
        />
      {/if}
    </span>
    <button class="primary" aria-disabled={'problem' in plan || undefined} aria-describedby="sweep-values">
      <Play size={15} />Start sweep
    </button>
  </div>
  <p id="sweep-values" class="small" class:trouble={problem} class:muted={!problem} aria-live="polite">
    {#if problem}{problem}
    {:else if 'sweep' in plan}
      {counted(plan.runs, 'run')}: {[plan.sweep, plan.sweep.second]
        .flatMap((axis) => (axis ? axisWords(axis) : []))
        .join(' by ')}.
      <span>Also as <code>2, 3, 5</code> or <code>3..15 step 2</code> or <code>1..64 times 2</code></span>
    {/if}
  </p>
</form>

<style>
  form {
    flex: none;
    padding: var(--s2) var(--s3) 6px;
    border-bottom: 1px solid var(--line);
  }
  .field {
    gap: 6px;
  }
  input.mono {
    width: 128px;
  }
  p {
    padding-top: var(--s1);
  }
  p span {
    margin-left: var(--s3);
  }
</style>
