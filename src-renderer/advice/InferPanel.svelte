<!-- What the protocol computes: a proved predicate, a guess that says it is one, or an input without an output. -->
<script lang="ts">
  import { inferenceLines, type Inferred } from '../../src-shared/answers/inference.ts';
  import type { Counterexample } from '../../src-shared/answers/verification.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { printFormula } from '../../src-shared/language/syntax/printer.ts';
  import { initialConfiguration } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { handleCommands } from '../state/commands.ts';
  import { Evaluated } from '../state/evaluated.svelte.ts';
  import { protocolIfRead, readProtocol } from '../state/protocols.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { Advice } from './advice.svelte.ts';
  import AdviceFrame from './AdviceFrame.svelte';
  import Suggestion from './Suggestion.svelte';

  const { session }: { session: Session; active?: boolean } = $props();
  const { project } = $derived(session);
  const linesOf = (answer: Inferred): string[] => inferenceLines(answer, undefined, 'Not well specified');
  const advice = new Advice<Inferred>({
    kind: 'inference',
    find: (ask, source) => ask({ source }, 'inference', null),
    summary: (answer) => (answer.wellSpecified ? `computes ${answer.predicate}` : linesOf(answer)[0]),
  });
  const protocol = $derived(advice.shown && protocolIfRead(advice.shown));
  const restated = new Evaluated('restated', () => {
    const { source = '', answer } = advice.shown ?? {};
    const statement = answer && statementOf(answer);
    return statement && [source, statement];
  });
  const mended = $derived(restated.value);
  $effect(() => handleCommands({ infer: () => advice.find(project) }));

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

<AdviceFrame
  {session}
  {advice}
  action="Find the predicate"
  invitation="Find out what the rules compute, whatever the predicate in the text says."
  followed={mended?.text === project.source}
>
  {#snippet children({ source, answer, imported })}
    <div class="stack padded found">
      {#if answer.wellSpecified}
        <h2>The protocol computes <code>{answer.predicate}</code></h2>
        <p class="muted" hidden={!protocol}>
          Proved for every input{protocol?.precondition ? ` with ${printFormula(protocol.precondition)}` : ''}.
          {#if protocol?.trueStates.length === 0}No state has the output 1.{/if}
        </p>
      {:else if answer.wellSpecified === null}
        {#if answer.guess === undefined}
          <h2>No predicate was found.</h2>
        {:else}
          <h2><span class="guess">A guess, not proved:</span> <code>{answer.guess}</code></h2>
          {#if answer.checkedUpTo >= 2}<p>
              It is right for all inputs of up to {counted(answer.checkedUpTo, 'agent')}.
            </p>{/if}
        {/if}
        <p>{answer.reason}</p>
      {:else}
        {@const [first, ...rest] = linesOf(answer)}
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
</AdviceFrame>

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
