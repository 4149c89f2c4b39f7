<!-- A new rule, in the notation of the protocol's model. A drag in the graph fills in its two ends. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { documentOf } from '../../src-shared/language/edits.ts';
  import { printRule } from '../../src-shared/protocol/notation.ts';
  import { isDelayed, observes, receives, sends, type Rule } from '../../src-shared/protocol/protocol.ts';
  import { edit } from '../state/editing.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';

  const props: { project: OpenProject; from?: string; to?: string } = $props();
  const { states, messages, model } = untrack(() => documentOf(props.project.source).protocol);
  const [first, last] = untrack(() => [props.from ?? states[0], props.to ?? states.at(-1)!]);
  const chosen = $state({
    from: first,
    to: last,
    partner: last,
    partnerTo: last,
    message: messages[0],
    verb: model === 'DO' && first !== last ? 'receives' : 'sends',
  });
  const stays = $derived(model === 'DO' && chosen.verb === 'sends');
  const rule = $derived.by((): Rule => {
    const { from, to, partner, partnerTo, message, verb } = chosen;
    if (isDelayed(model))
      return verb === 'sends' ? sends(from, message, stays ? from : to) : receives(from, message, to);
    return model === 'IO' ? observes(from, partner, to) : { pre: [from, partner], post: [to, partnerTo] };
  });
</script>

{#snippet choice(label: string, key: keyof typeof chosen, options: readonly string[])}
  <label class="field grow">
    {label}
    <select bind:value={chosen[key]}>
      {#each options as option (option)}<option value={option}>{option}</option>{/each}
    </select>
  </label>
{/snippet}

<Dialog title="Add a rule" action="Add" width={520} submit={() => edit(props.project, { kind: 'add rule', rule })}>
  <div class="row">
    {@render choice(model === 'IT' ? 'Sender in' : 'Agent in', 'from', states)}
    {#if isDelayed(model)}
      {@render choice('Action', 'verb', ['sends', 'receives'])}
      {@render choice('Message', 'message', messages)}
    {:else if model === 'IO'}
      {@render choice('Observes', 'partner', states)}
    {/if}
    {#if !stays}{@render choice('Goes to', 'to', states)}{/if}
  </div>
  {#if model === 'PP' || model === 'IT'}
    <div class="row">
      {@render choice(model === 'IT' ? 'Receiver in' : 'Partner in', 'partner', states)}
      {@render choice('Ends in', 'partnerTo', states)}
    </div>
  {/if}
  <code class="muted">{printRule(rule, model === 'IO')}</code>
</Dialog>
