<!-- One history with what can be done to it, beside the graph with its agents and the explanation. -->
<script lang="ts">
  import { historyToRun } from '../../src-shared/history/compatibility.ts';
  import { configurationAt } from '../../src-shared/history/history.ts';
  import { withoutIdleSteps } from '../../src-shared/history/shortening.ts';
  import GraphView from '../graph/GraphView.svelte';
  import type { Session, ShownHistory } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Pane from '../ui/Pane.svelte';
  import Split from '../ui/Split.svelte';
  import Agents from './Agents.svelte';
  import Charts from './Charts.svelte';
  import Sizes from './Sizes.svelte';
  import { resultOf } from './sources.ts';
  import type { Study } from './study.svelte.ts';
  import Timeline from './Timeline.svelte';

  interface Props {
    session: Session;
    shown: ShownHistory;
    study: Study;
    active: boolean;
    /** Its protocol is that of the text. */
    present: boolean;
  }

  const { session, shown, study, active, present }: Props = $props();
  const { project } = $derived(session);
  let [columns, rows] = $state([68, 44]);
  const positions = $derived(present ? project.positionsWith() : undefined);
  const sheet = $derived(study.sheetOf(study.side));
  const time = $derived(study.timeOn(study.side));
  const overlay = $derived({
    configuration: { agents: configurationAt(sheet.history, time), pool: {} },
    rule: sheet.steps?.get(time - 1)?.rule,
  });
  const result = $derived(study.derivation && resultOf(shown, study.derivation));

  function stepThrough(): void {
    const { source, parameter, protocol } = shown;
    const { history, title } = result ?? shown;
    const start = { agents: configurationAt(history, 1), pool: {} };
    session.showTrail({
      title,
      source,
      parameter,
      protocol,
      start,
      steps: historyToRun(study.rules!, history),
    });
  }

  const adopt = (): void => session.showHistory({ ...result!, history: withoutIdleSteps(result!.history) });
</script>

<Split label="Width of the history" size={columns} onresize={(size) => (columns = size)}>
  {#snippet first()}
    <Pane label="History" titled={false}>
      {#snippet tools()}<Sizes {study} />{/snippet}
      {#if study.original.violation}<p class="padded small fault" role="alert">
          {study.original.violation.message}
        </p>{/if}
      {#key study}
        <Charts {study} title={shown.title} stale={!present} onadopt={adopt} />
        <Timeline {study} {active} />
      {/key}
    </Pane>
  {/snippet}
  {#snippet second()}
    <Split label="Height of the graph" stacked size={rows} onresize={(size) => (rows = size)}>
      {#snippet first()}
        <Pane label="Graph">
          {#snippet tools()}
            {#if study.derivation}
              <span class="row small sides-of" role="group" aria-label="What the slider and the graph follow">
                {#each [['before', 'Original'], ['after', 'Result']] as const as [side, label] (side)}
                  <Action
                    {label}
                    look="quiet"
                    pressed={study.side === side}
                    run={() => study.moveTo(study.timeOn(side), side)}
                  />
                {/each}
              </span>
            {/if}
          {/snippet}
          <GraphView protocol={shown.protocol} {positions} {overlay} label="The agents at the cursor" />
        </Pane>
      {/snippet}
      {#snippet second()}
        <Pane label="Agents">
          {#snippet tools()}
            <span class="small">
              <Action
                label="Open as a run"
                look="quiet"
                hint="In the stepper. A DO run gets its sends."
                unavailable={study.unfit}
                run={stepThrough}
              />
            </span>
          {/snippet}
          <Agents {study} />
        </Pane>
      {/snippet}
    </Split>
  {/snippet}
</Split>

<style>
  .fault {
    flex: none;
    background: var(--incorrect-tint);
    color: var(--incorrect);
  }
  .sides-of {
    gap: 0;
  }
</style>
