<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { untrack } from 'svelte';
  import { runCommand } from '../state/commands.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { keysText } from '../ui/keys.ts';
  import InputFields from './InputFields.svelte';
  import SettingControl from './SettingControl.svelte';
  import VerdictBadge from './VerdictBadge.svelte';

  const { session }: { session: Session } = $props();
  const { project, verifier } = $derived(session);
  const PAUSE = 500;
  const parametric = $derived(Boolean(project.valid?.controls.length));
  const anywhere = $derived(project.valid?.outline?.setting?.start !== undefined);
  const asked = $derived(JSON.stringify(verifier.question));

  $effect(() => {
    const { scope } = verifier;
    if (scope === 'input' ? anywhere : scope === 'all-parameters' && !parametric) verifier.scope = 'all-inputs';
  });
  $effect(() => {
    if (
      !settings.values.live ||
      project.valid?.source !== project.source ||
      (project.symbols.length === 0 && !anywhere)
    )
      return undefined;
    void asked;
    const timer = setTimeout(() => verifier.checkLive(), PAUSE);
    return () => {
      clearTimeout(timer);
      untrack(() => verifier.live.stop());
    };
  });
</script>

{#if session.view.workspace !== 'design'}<VerdictBadge {session} />{/if}
<label hidden={session.view.workspace !== 'design'} title="Check after each pause in typing, on a small budget">
  <input
    type="checkbox"
    checked={settings.values.live}
    onchange={({ currentTarget }) => settings.set('live', currentTarget.checked)}
  />Live
</label>
<SettingControl {session} />
<select aria-label="Scope" bind:value={verifier.scope}>
  <option value="all-inputs">{anywhere ? 'All starts' : 'All inputs'}</option>
  <option value="up-to">Up to a size</option>
  <option value="input" disabled={anywhere}>One input</option>
  {#if parametric}<option value="all-parameters">Every value</option>{/if}
</select>
{#if verifier.scope === 'up-to'}
  <input type="number" min="2" aria-label="Most agents" bind:value={verifier.upTo} />
{:else if verifier.scope === 'all-parameters'}
  <input
    class="mono every"
    aria-label="Values of the parameters"
    title="A condition on the parameters. Those that it does not name keep their values."
    spellcheck="false"
    bind:value={verifier.every}
    onkeydown={({ key, isComposing }) => key === 'Enter' && !isComposing && runCommand('verify')}
  />
{:else if verifier.scope === 'input'}
  <InputFields
    symbols={project.symbols}
    input={project.inputFrom(verifier.input, 2)}
    onchange={(input) => (verifier.input = input)}
  />
{/if}
<Action label="Verify" icon={Play} look="primary" hint={keysText('Mod+Enter')} run={() => runCommand('verify')} />

<style>
  .every {
    width: 132px;
  }
</style>
