<!-- The counterexample in the stepper, or any other run: one handed over, or one that the user starts. -->
<script lang="ts">
  import Footprints from '@lucide/svelte/icons/footprints';
  import Plus from '@lucide/svelte/icons/plus';
  import type { Recurrence } from '../../src-shared/answers/analyses.ts';
  import { recurrenceWords } from '../../src-shared/answers/summary.ts';
  import { startOf } from '../../src-shared/answers/verification.ts';
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import type { Counts, Step } from '../../src-shared/protocol/configuration.ts';
  import { featuresOf } from '../../src-shared/protocol/setting.ts';
  import { Job } from '../state/job.svelte.ts';
  import { protocolIfRead, readProtocol, whyUnread } from '../state/protocols.svelte.ts';
  import type { Session, Trail } from '../state/session.svelte.ts';
  import { failsSomehow, type Shown } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import { beginningOf, printBeginning, countedNames } from './beginnings.ts';
  import { failingRuns } from './failures.ts';
  import InputFields from '../verdict/InputFields.svelte';
  import Stepper from './Stepper.svelte';

  /** A branch left another run `at` this step. With no `of`, that was the counterexample. */
  type OwnRun = Trail & { readonly branch?: { readonly of?: Trail; readonly at: number } };

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const { shown } = $derived(verifier);
  const counterexample = $derived(shown?.result.counterexample);
  const explanation = new Job<{ shown: Shown; recurrence: Recurrence | null }>();
  const MOST_KEPT = 5;
  /** The runs that the user has made by hand, the latest first. No verdict takes them away. */
  let own = $state.raw<readonly OwnRun[]>([]);
  let starting = $state(false);
  let second = $state(false);
  let given = $state.raw<Counts>({});
  const names = $derived(countedNames(project.valid?.outline));
  const input = $derived(project.inputFrom(given, 2, names));

  const failed = $derived(shown && failsSomehow(shown.result) ? shown : undefined);
  const failedProtocol = $derived(failed && protocolIfRead(failed));
  const failures = $derived(failed && failedProtocol ? failingRuns(failed, failedProtocol) : []);
  const failing = $derived(failures.find(({ check }) => check === session.failingCheck) ?? failures.at(0));
  const trail = $derived<OwnRun | undefined>(session.trail ?? ((second && failing?.other) || failing?.trail));

  const explainable = $derived(
    trail?.protocol.model === 'DO' &&
      featuresOf(trail.protocol).length === 0 &&
      !shown?.result.setting &&
      failing?.check === undefined &&
      trail === failing?.trail,
  );

  const others = $derived(own.filter((each) => each !== trail && each.steps.length > 0));

  /** The run takes the place of the one that it was made from, if that was the user's too. */
  function keep(run: OwnRun, replaced?: Trail): void {
    own = [run, ...own.filter((each) => each !== replaced && each.steps.length > 0)].slice(0, MOST_KEPT);
    session.trail = run;
  }

  function discard(run: OwnRun): void {
    own = own.filter((each) => each !== run);
    session.trail = run.branch?.of;
  }

  /** A branch is another run, so it loses the title and the loop of the one that it left. */
  function goOn(steps: readonly Step[], shared: number): void {
    const from = trail!;
    if (from.own && !from.branch) return keep({ ...from, steps }, from);
    const branch = from.branch
      ? { ...from.branch, at: Math.min(shared, from.branch.at) }
      : { of: session.trail, at: shared };
    const title = `Your own branch, from step ${grouped(branch.at)}`;
    keep({ ...from, title, steps, loopFrom: undefined, named: undefined, own: true, branch }, from);
  }

  async function begin(): Promise<void> {
    const { source, parameter } = session.displayed;
    const protocol = await readProtocol({ source, parameter });
    const beginning = beginningOf(protocol, input);
    keep({
      title: `From ${printBeginning(beginning)}`,
      source,
      parameter,
      protocol,
      input: beginning.input,
      start: startOf(protocol, beginning),
      steps: [],
      own: true,
    });
    starting = false;
  }

  function explain(): unknown {
    const [subject, { end, expected }] = [shown!, counterexample!];
    if (typeof expected !== 'number') return undefined;
    return explanation.start(async (ask) => ({
      shown: subject,
      recurrence: await ask({ source: subject.source, parameter: subject.parameter }, 'recurrence', {
        start: end.agents,
        expected,
      }),
    }));
  }
</script>

{#snippet start(invitation: string)}
  <div class="row wrap padded start">
    <p class="muted">{invitation}</p>
    <InputFields symbols={names} {input} onchange={(next) => (given = next)} />
    <Action label="Start stepping" run={begin} />
    {#if !trail}{@render ownRuns()}{/if}
  </div>
{/snippet}

{#snippet ownRuns()}
  {#each others as run (run)}
    <Action
      label="{run.title} ({counted(run.steps.length, 'step')})"
      icon={Footprints}
      hint="Go back to this run of yours"
      run={() => (session.trail = run)}
    />
  {/each}
{/snippet}

{#if trail}
  <Stepper {session} {trail} {active} onbranch={goOn}>
    {#snippet tools(narrow: boolean)}
      {#if trail.branch}<Action label="Drop the branch" run={() => discard(trail)} />{/if}
      <Action
        label="New run"
        icon={Plus}
        iconOnly={narrow && trail.branch !== undefined}
        hint="Step from an input of your own"
        pressed={starting}
        run={() => (starting = !starting)}
      />
    {/snippet}
    {#snippet heading()}{#if starting}{@render start('Step from')}{/if}{/snippet}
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
    {#if session.trail}
      <Action
        label={failing ? 'Back to the counterexample' : 'Close this run'}
        run={() => (session.trail = undefined)}
      />
    {/if}
    {@render ownRuns()}
  </Stepper>
{:else if failed}
  <p class="empty">{whyUnread(failed)}</p>
{:else}
  {@render start('A counterexample opens here. Or step from')}
{/if}

<style>
  .start {
    flex: none;
  }
</style>
