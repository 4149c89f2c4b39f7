<!-- What a simulation showed, in words, and the ways into its runs. -->
<script lang="ts">
  import {
    checkStatement,
    sampledCheckWords,
    sampledEndRows,
    simulationWords,
  } from '../../src-shared/answers/probability-words.ts';
  import type { Simulation } from '../../src-shared/answers/probability.ts';
  import { crashWords, cutOffWords } from '../../src-shared/answers/simulation-caveats.ts';
  import { checkTitle } from '../../src-shared/answers/summary.ts';
  import { seededRandom } from '../../src-shared/basics/random.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { runsCsv } from '../../src-shared/formats/simulation-csv.ts';
  import { runToHistory } from '../../src-shared/history/runs.ts';
  import { initialConfiguration, type Step } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import Caption from '../claims/Caption.svelte';
  import type { ShownClaim } from '../state/inquiry.svelte.ts';
  import { readProtocol } from '../state/protocols.svelte.ts';
  import type { Session, Trail } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import Claim from './Claim.svelte';
  import Ends from './Ends.svelte';

  const { session, claim, stale }: { session: Session; claim: ShownClaim<'simulate'>; stale: boolean } = $props();
  const { answer: simulation, request, source } = $derived(claim);
  const { counterexample, expected } = $derived(simulation);
  const unchecked = $derived(claim.imported && 'This run came in a file. Press Simulate to play it here.');

  async function trailOf(title: string, steps: readonly Step[]): Promise<Trail> {
    const protocol = await readProtocol({ source });
    return {
      title: `${title}, seed ${request.seed}`,
      source,
      protocol,
      start: initialConfiguration(protocol, request.input),
      steps,
    };
  }

  async function showHistory({ steps, seed }: Simulation): Promise<void> {
    const trail = await trailOf('Simulated run', steps!);
    session.showHistory({ ...trail, history: runToHistory(trail.start.agents, trail.steps, seededRandom(seed)) });
  }
</script>

<h3>{counted(simulation.runs.length, 'run')} of {printInput(request.input)}, seed {request.seed}</h3>
<Caption {claim} {stale} brief />
{#if simulation.unfinished && !claim.unfinished}<p class="trouble">Unfinished: {simulation.unfinished}</p>{/if}
<p>
  {[...simulationWords(simulation), ...cutOffWords(simulation, request), ...crashWords(simulation.crashes)].join(' ')}
</p>
{#each simulation.checks ?? [] as check, index (index)}
  <Claim
    name={check.name}
    statement={checkStatement(check)}
    outcome={sampledCheckWords(check)}
    failed={check.incorrect > 0}
  >
    {#if check.counterexample}
      <Action
        label="Open a run that fails it"
        unavailable={unchecked}
        run={async () =>
          session.showTrail(await trailOf(`A run that fails ${checkTitle(check)}`, check.counterexample!.steps))}
      />
    {/if}
  </Claim>
{/each}
<Ends label="Sampled ends" rows={sampledEndRows(simulation, 6)} />
<div class="row wrap">
  {#if counterexample}
    <Action
      label="Open the counterexample"
      unavailable={unchecked}
      run={async () =>
        session.showTrail(
          await trailOf(
            `A run that ended silent ${expected === undefined ? 'without a consensus' : 'and wrong'}`,
            counterexample.steps,
          ),
        )}
    />
  {/if}
  <Action
    label="First run as history"
    unavailable={unchecked ||
      (!simulation.steps && 'The run is too long to keep step by step. Use fewer agents, or a limit.')}
    run={() => showHistory(simulation)}
  />
  <Action
    label="Runs as CSV"
    look="quiet"
    run={() => download(`${session.project.name} runs`, 'csv', runsCsv(simulation))}
  />
</div>
{#each simulation.notes as note, index (index)}<p class="muted small">{note}</p>{/each}

<style>
  .wrap {
    gap: var(--s1);
  }
</style>
