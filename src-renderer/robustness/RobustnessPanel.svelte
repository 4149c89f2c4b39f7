<!-- The verdict without faults, under crashes and under weak fairness. Each opens its run or its proof. -->
<script lang="ts">
  import {
    TRIALS,
    trialState,
    trialWords,
    type Robustness,
    type SettingTrial,
  } from '../../src-shared/answers/robustness.ts';
  import { formatOf } from '../../src-shared/formats/reading.ts';
  import { withSettingLines } from '../../src-shared/language/editing/setting.ts';
  import { follow } from '../claims/following.svelte.ts';
  import Frame from '../claims/Frame.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import { failsSomehow } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import VerdictIcon from '../verdict/VerdictIcon.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const inquiry = follow(
    () => session,
    'robustness',
    () => active,
  );
  const { question } = $derived(session.verifier);
  const soFar = $derived(inquiry.running ? (inquiry.job.progress?.soFar as Robustness | undefined) : undefined);

  function open(source: string, { name, result }: SettingTrial): void {
    const { title, setting } = TRIALS[name];
    session.showResult({
      source: withSettingLines(source, setting),
      result: result!,
      title: `the protocol with ${title.toLowerCase()}`,
    });
  }
</script>

{#snippet rows(trials: readonly SettingTrial[], source: string, imported?: boolean)}
  <table aria-label="Robustness">
    <tbody>
      {#each trials as trial (trial.name)}
        {@const state = trialState(trial)}
        {@const { result } = trial}
        <tr>
          <th scope="row">{TRIALS[trial.name].title}</th>
          <td class="tight">
            <span class="row">
              <VerdictIcon verdict={state === result?.verdict ? result.verdict : undefined} />{state}
            </span>
          </td>
          <td class="words">
            {trialWords(trial).replace(/^(Correct|Incorrect|Unknown): (.)/, (_, __, first: string) =>
              first.toUpperCase(),
            )}
          </td>
          <td class="tight">
            {#if result && (failsSomehow(result) || result.scope === 'all-inputs')}
              <Action
                label={failsSomehow(result)
                  ? 'Show the run'
                  : result.verdict === 'correct'
                    ? 'Show the proof'
                    : 'Show how far'}
                look="quiet"
                unavailable={imported
                  ? 'This came from a file, and was not computed here. Ask again.'
                  : formatOf(source) !== 'pop' &&
                    'A setting can be shown only for .pop text. Convert the source first.'}
                run={() => open(source, trial)}
              />
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
{/snippet}

<Frame
  {session}
  {inquiry}
  request={question.scope === 'all-parameters' ? { scope: 'all-inputs' } : question}
  action="Test robustness"
  invitation="Does the protocol stay correct when an agent crashes, when all crash that the input tolerates, and when only weak fairness is promised?"
>
  {#snippet children({ source, answer, imported })}
    {@render rows(answer.trials, source, imported)}
    <p class="padded muted small">
      An input tolerates as many crashes as cannot change its right output. Weak fairness promises only that every pair
      of agents keeps meeting.
    </p>
  {/snippet}
</Frame>
{#if soFar}<div class="grow scroll">{@render rows(soFar.trials, inquiry.asked!.source)}</div>{/if}

<style>
  th {
    position: static;
    padding-left: var(--s3);
    color: inherit;
    font-size: inherit;
    font-weight: 600;
  }
  th,
  .tight {
    width: 1%;
    white-space: nowrap;
  }
  .row {
    gap: var(--s1);
  }
  .words {
    font-size: var(--small);
  }
  td :global(button) {
    color: var(--accent);
  }
</style>
