<!-- What is selected in the graph, and what can be done to it. -->
<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import Trash from '@lucide/svelte/icons/trash-2';
  import X from '@lucide/svelte/icons/x';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { printFormula } from '../../src-shared/language/printer.ts';
  import { printLabelledRule } from '../../src-shared/protocol/notation.ts';
  import type { Protocol } from '../../src-shared/protocol/protocol.ts';
  import { runCommand } from '../state/commands.ts';
  import { edit, renameSelection } from '../state/editing.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';

  const { project, protocol, locked }: { project: OpenProject; protocol: Protocol; locked: string | false } = $props();
  const selection = $derived.by(() => {
    const { selection: chosen } = project;
    const exists =
      chosen?.kind === 'rules'
        ? chosen.rules.length > 0 && chosen.rules.every((rule) => protocol.rules[rule])
        : chosen && protocol[`${chosen.kind}s`].includes(chosen.name);
    return exists ? chosen : undefined;
  });
  const ruleText = (rule: number): string => printLabelledRule(protocol.rules[rule], protocol.model === 'IO');

  function askForPredicate(): void {
    const value = protocol.predicate ? printFormula(protocol.predicate) : `${protocol.inputs[0]?.symbol ?? 'x'} >= 1`;
    dialogs.prompt({
      title: 'Set the predicate',
      text: 'With none, the question is whether the protocol is well specified.',
      field: { label: 'Predicate', value },
      action: 'Set',
      accept: (text) => edit(project, { kind: 'predicate', text }),
    });
  }
</script>

<div class="toolbar" role="group" aria-label="Selection">
  <span class="row grow" aria-live="polite">
    {#if !selection}
      <span class="muted small clip">
        A double ring gives 1. Double-click to add a state; Shift-drag to make a rule.
      </span>
    {:else if selection.kind !== 'rules'}
      <span class="muted small">{selection.kind}</span><b class="mono clip">{selection.name}</b>
    {:else if selection.rules.length === 1}
      <span class="mono clip">{ruleText(selection.rules[0])}</span>
    {:else}
      <select
        class="mono"
        aria-label="One of the selected rules"
        onchange={({ currentTarget: { value } }) => project.select({ kind: 'rules', rules: [Number(value)] })}
      >
        <option>{counted(selection.rules.length, 'rule')}</option>
        {#each selection.rules.slice(0, 300) as rule (rule)}<option value={rule}>{ruleText(rule)}</option>{/each}
      </select>
    {/if}
  </span>
  {#if selection?.kind === 'state'}
    <Action
      label="Output {Number(protocol.trueStates.includes(selection.name))}"
      hint="Switch the output (O)"
      unavailable={locked}
      run={() => runCommand('toggleOutput')}
    />
    {#each protocol.inputs.filter(({ state }) => state === selection.name).slice(0, 3) as { symbol } (symbol)}
      <span class="row input">
        <span class="mono clip">{symbol}</span><Action
          label="Remove the input {symbol}"
          icon={X}
          iconOnly
          unavailable={locked}
          run={() => edit(project, { kind: 'input', symbol })}
        />
      </span>
    {/each}
    <Action label="Add input" hint="Start agents here (I)" unavailable={locked} run={() => runCommand('addInput')} />
  {/if}
  {#if !selection}
    <Action label="Predicate…" look="quiet" unavailable={locked} run={askForPredicate} />
  {:else}
    {#if selection.kind !== 'rules'}<Action
        label="Rename"
        icon={Pencil}
        iconOnly
        unavailable={locked}
        run={() => renameSelection(project)}
      />{/if}
    <Action
      label="Delete the selection"
      icon={Trash}
      iconOnly
      unavailable={locked}
      run={() => runCommand('deleteSelection')}
    />
  {/if}
</div>

<style>
  .toolbar {
    flex-wrap: nowrap;
    gap: var(--s1);
    padding-left: var(--s3);
    border-top: 1px solid var(--line);
    border-bottom: none;
  }
  .input {
    gap: 0;
    max-width: 110px;
    padding-left: var(--s2);
    border-radius: var(--radius);
    background: var(--panel);
  }
</style>
