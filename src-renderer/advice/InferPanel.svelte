<!-- What the protocol computes: a proved predicate, a guess that says it is one, or an input without an output. -->
<script lang="ts">
  import { aboutWords } from '../../src-shared/answers/about.ts';
  import { inferenceLines, type Inferred } from '../../src-shared/answers/inference.ts';
  import type { Counterexample } from '../../src-shared/answers/verification.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { initialConfiguration } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { follow } from '../claims/following.svelte.ts';
  import Frame from '../claims/Frame.svelte';
  import { Evaluated } from '../state/evaluated.svelte.ts';
  import { protocolIfRead, readProtocol } from '../state/protocols.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Suggestion from './Suggestion.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const inquiry = follow(
    () => session,
    'infer',
    (): boolean => active && !followed,
  );
  const { claim } = $derived(inquiry);
  const protocol = $derived(claim && protocolIfRead({ source: claim.source }));
  const restated = new Evaluated('restated', () => {
    const statement = claim && !claim.about?.vacuous ? statementOf(claim.answer) : undefined;
    return statement && [claim!.source, statement];
  });
  const mended = $derived(restated.value);
  const followed = $derived(mended?.text === session.project.source);

  function statementOf(answer: Inferred): { predicate: string; assume?: string } | undefined {
    if (answer.wellSpecified) return { predicate: answer.predicate };
    if (answer.wellSpecified === null) return answer.guess === undefined ? undefined : { predicate: answer.guess };
    return 'illSpecified' in answer ? undefined : answer.partial;
  }

  async function showRun(source: string, { input, steps, expected }: Counterexample): Promise<void> {
    const protocol = await readProtocol({ source });
    const title = `With ${printInput(input)} the agents can miss the output ${expected}`;
    session.showTrail({ title, source, protocol, start: initialConfiguration(protocol, input), steps });
  }
</script>

<Frame
  {session}
  {inquiry}
  request={null}
  action="Find the predicate"
  invitation="Find out what the rules compute, whatever the predicate in the text says."
  {followed}
>
  {#snippet children({ source, answer, about, imported })}
    {@const [first, ...rest] = inferenceLines(answer, about, 'Not well specified')}
    <div class="stack padded found">
      {#if about?.vacuous}
        <h2>{first}</h2>
      {:else if answer.wellSpecified}
        <h2>The protocol computes <code>{answer.predicate}</code></h2>
        <p class="muted">
          Proved for {about ? aboutWords(about).inputs : 'every input that the text assumes'}.
          {#if protocol?.trueStates.length === 0}No state has the output 1.{/if}
        </p>
      {:else if answer.wellSpecified === null}
        {#if answer.guess === undefined}
          <h2>No predicate was found.</h2>
        {:else}
          <h2><span class="guess">A guess, not proved:</span> <code>{answer.guess}</code></h2>
          {#if answer.checkedUpTo >= 2}<p>
              It is right for all inputs of up to {counted(answer.checkedUpTo, 'agent')}{about &&
                aboutWords(about).restriction}.
            </p>{/if}
        {/if}
        <p>{answer.reason}</p>
      {:else}
        {@const { counterexample } = answer}
        <h2>{first}</h2>
        {#each rest as line, at (at)}<p>{line}</p>{/each}
        <div class="row wrap">
          {#each [counterexample, counterexample.alternative].filter((run) => run !== undefined) as run (run.expected)}
            <Action
              label="Show a run that misses {run.expected}"
              run={() => showRun(source, { ...counterexample, ...run })}
            />
          {/each}
        </div>
      {/if}
      {#if restated.problem}<p class="trouble">{restated.problem}</p>{/if}
      {#if mended && mended.text !== source}
        {@const title = answer.wellSpecified === null ? 'State the guess in the text' : 'State it in the text'}
        <ul><Suggestion {session} {source} {mended} {imported} {title} action="Adopt" /></ul>
      {:else if mended}
        <p class="muted">That is the predicate in the text.</p>
      {/if}
    </div>
  {/snippet}
</Frame>

<style>
  .found {
    max-width: 860px;
  }
  h2 code {
    font-size: inherit;
    font-weight: 500;
  }
  .guess {
    color: var(--unknown);
  }
</style>
