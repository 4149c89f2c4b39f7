<!-- The counterexample in the stepper, or any other run: one handed over, or one that the user starts. -->
<script lang="ts">
  import type { Recurrence } from '../../src-shared/answers/analyses.ts';
  import { recurrenceWords } from '../../src-shared/answers/summary.ts';
  import { protocolOf } from '../../src-shared/formats/reading.ts';
  import { completeInput } from '../../src-shared/language/evaluation/arguments.ts';
  import { initialConfiguration, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import type { Shown } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import { failingRuns } from './failures.ts';
  import InputFields from '../verdict/InputFields.svelte';
  import Stepper from './Stepper.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const { shown } = $derived(verifier);
  const counterexample = $derived(shown?.result.counterexample);
  const explanation = new Job<{ shown: Shown; recurrence: Recurrence | null }>();
  let second = $state(false);
  let given = $state.raw<Counts>({});
  const input = $derived(project.inputFrom(given, 2));

  const failures = $derived(shown ? failingRuns(shown) : []);
  const failing = $derived(failures.find(({ check }) => check === session.failingCheck) ?? failures.at(0));
  const trail = $derived(session.trail ?? ((second && failing?.other) || failing?.trail));

  const explainable = $derived(
    trail?.protocol.model === 'DO' && failing?.check === undefined && trail === failing?.trail,
  );

  function begin(): void {
    const { source, parameter } = session.displayed;
    const protocol = protocolOf({ source, parameter });
    session.trail = {
      title: `From ${printInput(input)}`,
      source,
      parameter,
      protocol,
      input,
      start: initialConfiguration(protocol, completeInput(protocol, input)),
      steps: [],
      own: true,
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
      {#snippet claims()}
        {#if !session.trail && failing}
          {#each failing.claims as line (line)}<p class="muted small">{line}</p>{/each}
          {#if failing.other}<Action label="Show the other run" pressed={second} run={() => (second = !second)} />{/if}
          {#if explanation.value?.shown === shown && explanation.value?.recurrence && explainable}
            {#each recurrenceWords(explanation.value.recurrence) as line (line)}<p class="small">{line}</p>{/each}
          {:else if explainable}
            <Action label="Why it never recovers" run={explain} />
          {/if}
          <JobStatus job={explanation} />
        {/if}
      {/snippet}
      {#if session.trail}
        <Action
          label={failing ? 'Back to the counterexample' : 'Close this run'}
          run={() => (session.trail = undefined)}
        />
      {/if}
    </Stepper>
  {/each}
{:else}
  <div class="row wrap padded">
    <p class="muted">A counterexample opens here. Or step from</p>
    <InputFields symbols={project.symbols} {input} onchange={(next) => (given = next)} />
    <Action label="Start stepping" run={begin} />
  </div>
{/if}
