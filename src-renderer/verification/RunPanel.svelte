<!-- The counterexample in the stepper, or any other run: one handed over, or one that the user starts. -->
<script lang="ts">
  import type { Recurrence } from '../../src-shared/answers/analyses.ts';
  import { assurances, recurrenceWords } from '../../src-shared/answers/summary.ts';
  import { protocolOf } from '../../src-shared/formats/reading.ts';
  import { completeInput } from '../../src-shared/language/arguments.ts';
  import { initialConfiguration, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { Session, Trail } from '../state/session.svelte.ts';
  import type { Shown } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import InputFields from './InputFields.svelte';
  import Stepper from './Stepper.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const { shown } = $derived(verifier);
  const counterexample = $derived(shown?.result.counterexample);
  const explanation = new Job<{ shown: Shown; recurrence: Recurrence | null }>();
  let second = $state(false);
  let given = $state.raw<Counts>({});
  const input = $derived(project.inputFrom(given, 2));

  const failing = $derived.by((): Trail | undefined => {
    if (!shown || !counterexample) return undefined;
    const { steps, loop } = (second && counterexample.alternative) || counterexample;
    const protocol = protocolOf(shown);
    const start = initialConfiguration(protocol, counterexample.input);
    return {
      title: `Counterexample, ${printInput(counterexample.input)}`,
      source: shown.source,
      protocol,
      start,
      steps: [...steps, ...(loop ?? [])],
      loopFrom: loop && steps.length,
    };
  });
  const trail = $derived(session.trail ?? failing);

  function begin(): void {
    const { source } = project;
    const protocol = protocolOf({ source });
    session.trail = {
      title: `From ${printInput(input)}`,
      source,
      protocol,
      start: initialConfiguration(protocol, completeInput(protocol, input)),
      steps: [],
    };
  }

  function explain(): unknown {
    const [subject, { end, expected }] = [shown!, counterexample!];
    return explanation.start(async (ask) => ({
      shown: subject,
      recurrence: await ask({ source: subject.source, parameter: subject.parameter }, 'recurrence', {
        start: end.agents,
        expected,
      }),
    }));
  }
</script>

{#if trail}
  {#each [trail] as shownTrail (shownTrail)}
    <Stepper {session} trail={shownTrail} {active}>
      {#if session.trail}
        <Action
          label={failing ? 'Back to the counterexample' : 'Close this run'}
          run={() => (session.trail = undefined)}
        />
      {:else if shown}
        {#each assurances(shown.result) as line (line)}<p class="muted small">{line}</p>{/each}
        {#if counterexample?.alternative}<Action
            label="Show the other run"
            pressed={second}
            run={() => (second = !second)}
          />{/if}
        {#if explanation.value?.shown === shown && explanation.value.recurrence}
          {#each recurrenceWords(explanation.value.recurrence) as line (line)}<p class="small">{line}</p>{/each}
        {:else if shownTrail.protocol.model === 'DO'}
          <Action label="Why it never recovers" run={explain} />
        {/if}
        <JobStatus job={explanation} />
      {/if}
    </Stepper>
  {/each}
{:else}
  <div class="empty stack">
    <p>A counterexample opens here. You can also step through a run of your own.</p>
    <div class="row wrap start">
      <InputFields symbols={project.symbols} {input} onchange={(next) => (given = next)} />
      <Action label="Start stepping" run={begin} />
    </div>
  </div>
{/if}

<style>
  .start {
    justify-content: center;
    color: var(--ink);
  }
</style>
