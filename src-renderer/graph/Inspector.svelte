<!-- What is selected in the graph, and what can be done to it. -->
<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import Trash from '@lucide/svelte/icons/trash-2';
  import X from '@lucide/svelte/icons/x';
  import { counted, listed } from '../../src-shared/basics/wording.ts';
  import { clipped } from '../../src-shared/figures/boxes.ts';
  import { printLabelledRule } from '../../src-shared/protocol/notation.ts';
  import { outputOf } from '../../src-shared/protocol/setting.ts';
  import Action from '../ui/Action.svelte';
  import MenuButton from '../ui/MenuButton.svelte';
  import type { GraphEditor } from './editor.svelte.ts';
  import { rulesIn } from './marks.ts';

  const { editor }: { editor: GraphEditor } = $props();
  const MOST = { rules: 300, inputs: 3 };
  const { selection, selectedRule, actions, locked } = $derived(editor);
  const protocol = $derived(editor.protocol!);
  const rules = $derived(rulesIn(selection));
  const places = $derived(selection.filter((element) => element.kind !== 'rules'));
  const place = $derived(selection.length === 1 ? places.at(0) : undefined);
  const ruleText = (rule: number): string => printLabelledRule(protocol.rules[rule], protocol.model === 'IO');
  const outputChoices = $derived([
    (protocol.outputs ?? []).map(({ name }) => ({
      title: name,
      unavailable: locked,
      run: () => actions.setOutput(name),
    })),
    [{ title: 'No output', unavailable: locked, run: () => actions.setOutput() }],
  ]);
  const tally = $derived(
    [
      ...(['state', 'message'] as const).map(
        (noun) => [places.filter(({ kind }) => kind === noun).length, noun] as const,
      ),
      [rules.length, 'rule'] as const,
    ].flatMap(([count, noun]) => (count > 0 ? [counted(count, noun)] : [])),
  );
</script>

<div class="row grow" role="group" aria-label="Selection">
  <span class="row grow" aria-live="polite">
    {#if place}
      <span class="muted small">{place.kind}</span><b class="mono clip">{place.name}</b>
    {:else if selectedRule !== undefined}
      <span class="mono clip">{ruleText(selectedRule)}</span>
    {:else if places.length > 0}
      <span class="clip">{listed(tally)}</span>
    {:else}
      <select
        class="mono"
        aria-label="One of the selected rules"
        onchange={({ currentTarget: { value } }) => editor.select([{ kind: 'rules', rules: [Number(value)] }])}
      >
        <option>{counted(rules.length, 'rule')}: pick one</option>
        {#each rules.slice(0, MOST.rules) as rule (rule)}<option value={rule}>{ruleText(rule)}</option>{/each}
      </select>
    {/if}
  </span>
  {#if place?.kind === 'state'}
    {@const output = outputOf(protocol)(place.name)}
    {#if protocol.outputs}
      <MenuButton
        label="Choose the output"
        text={output === undefined ? 'No output' : `Output ${clipped(output)}`}
        groups={outputChoices}
      />
    {:else}
      <Action
        label="Output {output}"
        hint="Switch the output (O)"
        unavailable={locked}
        run={() => actions.toggleOutput()}
      />
    {/if}
    {#each protocol.inputs.filter(({ state }) => state === place.name).slice(0, MOST.inputs) as { symbol } (symbol)}
      <span class="row input">
        <span class="mono clip">{symbol}</span>
        <Action
          label="Remove the input {symbol}"
          icon={X}
          iconOnly
          unavailable={locked}
          run={() => actions.removeInput(symbol)}
        />
      </span>
    {/each}
    <Action label="Add input" hint="Start agents here (I)" unavailable={locked} run={() => actions.addInput()} />
  {:else if places.some(({ kind }) => kind === 'state') && protocol.outputs}
    <MenuButton label="Choose the output" groups={outputChoices} />
  {:else if places.some(({ kind }) => kind === 'state')}
    <Action label="Switch the output" hint="O" unavailable={locked} run={() => actions.toggleOutput()} />
  {/if}
  {#if place || selectedRule !== undefined}
    <Action
      label={place ? 'Rename' : 'Edit the rule'}
      icon={Pencil}
      iconOnly
      unavailable={locked}
      run={() => actions.editInPlace()}
    />
  {/if}
  <Action
    label="Delete the selection"
    icon={Trash}
    iconOnly
    unavailable={locked}
    run={() => actions.deleteSelection()}
  />
</div>

<style>
  [role='group'] {
    gap: var(--s1);
  }
  .input {
    gap: 0;
    max-width: 110px;
    padding-left: var(--s2);
    border-radius: var(--radius);
    background: var(--panel);
  }
</style>
