<!-- One history with what can be done to it, and the result beside it. -->
<script lang="ts">
  import Back from '@lucide/svelte/icons/chevron-left';
  import Forward from '@lucide/svelte/icons/chevron-right';
  import X from '@lucide/svelte/icons/x';
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { writeSvg, writeTikz } from '../../src-shared/figures/drawing.ts';
  import { historyFigure } from '../../src-shared/figures/history-figure.ts';
  import { bunchNumbers, rowsOf } from '../../src-shared/figures/history-geometry.ts';
  import { historyJson } from '../../src-shared/formats/history-json.ts';
  import { aggregatedLength, historyToRun, realize } from '../../src-shared/history/compatibility.ts';
  import {
    agentsIn,
    configurationAt,
    finalState,
    stateAt,
    type History,
    type Trajectory,
  } from '../../src-shared/history/history.ts';
  import { Observations } from '../../src-shared/history/observations.ts';
  import {
    boost,
    coveredCube,
    cubeText,
    prune,
    pruneBunch,
    type Kept,
    type Pruning,
    type PruningMethod,
  } from '../../src-shared/history/pruning.ts';
  import { shorten, WHY_NOT_IO, type ShorteningMethod } from '../../src-shared/history/shortening.ts';
  import { classify, notObserving } from '../../src-shared/protocol/classification.ts';
  import { countOf, tally } from '../../src-shared/protocol/configuration.ts';
  import { printName } from '../../src-shared/protocol/notation.ts';
  import { isObservation } from '../../src-shared/protocol/protocol.ts';
  import type { Session, ShownHistory } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import HistoryView from './HistoryView.svelte';
  import { pruningSlides, shorteningSlides, type Slide } from './walkthrough.ts';

  const { session, shown, active }: { session: Session; shown: ShownHistory; active: boolean } = $props();
  const { protocol, history, title } = $derived(shown);
  const rules = $derived(isObservation(classify(protocol).model) ? new Observations(protocol) : undefined);
  const unfit = $derived(!rules && notObserving(protocol, 'Pruning and shortening hold').message);
  const rows = $derived(rowsOf(history, protocol.states));
  const bunches = $derived(bunchNumbers(history));
  const realized = $derived(realizedOf(history));
  let kept = $state.raw<Kept>({ initial: {}, final: {} });
  let time = $state(1);
  let followed = $state.raw<Trajectory>();
  let tight = $state(true);
  let result = $state.raw<{ label: string; history: History; bound: string; slides: Slide[] }>();
  let slide = $state(0);
  const resultRealized = $derived(result && realizedOf(result.history));
  const current = $derived(result?.slides[slide]);

  function realizedOf(
    each: History,
  ): { delayed: boolean; steps: Map<number, ReturnType<typeof realize>[number]> } | undefined {
    return (
      rules && { delayed: rules.kind === 'MFDO', steps: new Map(realize(rules, each).map((step) => [step.step, step])) }
    );
  }

  function size(each: History, steps: typeof realized): string {
    const aggregated = steps?.delayed
      ? `, aggregated length ${grouped(aggregatedLength([...steps.steps.values()]))}`
      : '';
    return `${counted(agentsIn(each), 'agent')}, ${counted(each.length - 1, 'step')}${aggregated}`;
  }

  function keep(end: keyof Kept, state: string, change: number): void {
    const present = countOf(configurationAt(history, end === 'initial' ? 1 : history.length), state);
    const count = (countOf(kept[end], state) + change + present + 1) % (present + 1);
    kept = {
      ...kept,
      [end]: tally([...Object.entries(kept[end]).filter(([other]) => other !== state), [state, count]]),
    };
  }

  function present(next: NonNullable<typeof result>): void {
    [result, slide, followed] = [next, 0, undefined];
  }

  const showPruning = (pruning: Pruning): void =>
    present({
      label: 'Pruned',
      history: pruning.history,
      bound: `bound ${pruning.formula} = ${grouped(pruning.bound)}`,
      slides: pruningSlides(history, pruning),
    });

  function showShortening(method?: ShorteningMethod): void {
    const shortening = shorten(rules!, history, method);
    present({
      label: 'Shortened',
      history: shortening.history,
      bound: `bound ${shortening.formula} = ${grouped(shortening.bound)}`,
      slides: shorteningSlides(shortening),
    });
  }

  /** Each click adds one more to what the last one gave. */
  function addCopy(trajectory: Trajectory): void {
    const boosted = boost(
      result?.label === 'With copies' ? result.history : history,
      new Map([[history.trajectories.indexOf(trajectory), 1]]),
    );
    result = {
      label: 'With copies',
      history: boosted,
      bound: '',
      slides: [
        {
          text: `A copy observes what its original does. So this history covers every start with ${cubeText(coveredCube(rules!, history))}.`,
        },
      ],
    };
    slide = 0;
  }

  function exportAs(format: string): void {
    const exported = result?.history ?? history;
    if (format === 'json') download(title, 'json', JSON.stringify(historyJson(exported)));
    else download(title, format, (format === 'svg' ? writeSvg : writeTikz)(historyFigure(exported, protocol)));
  }

  function stepThrough(): void {
    const chosen = result?.history ?? history;
    session.showTrail({
      ...shown,
      start: { agents: configurationAt(chosen, 1), pool: {} },
      steps: historyToRun(rules!, chosen),
    });
  }

  $effect(() => {
    if (!active) return undefined;
    const { project } = session;
    project.overlay = {
      configuration: { agents: configurationAt(history, time), pool: {} },
      rule: realized?.steps.get(time - 1)?.rule,
    };
    return () => (project.overlay = undefined);
  });
  const method = $derived<PruningMethod | undefined>(tight ? undefined : 'cubic');
</script>

<div class="sides">
  <HistoryView
    label={title}
    caption="{size(history, realized)}{shown.source === session.project.source ? '' : ' (for another text)'}"
    {history}
    {rows}
    {bunches}
    {realized}
    {time}
    {kept}
    emphasis={current?.before ?? { trajectories: followed && [followed] }}
    onkeep={rules && keep}
    onpick={(at, trajectory) => ([time, followed] = [at, trajectory])}
  />
  {#if result}
    <HistoryView
      label={result.label}
      caption={[size(result.history, resultRealized), result.bound].filter(Boolean).join('; ')}
      history={result.history}
      {rows}
      {bunches}
      realized={resultRealized}
      emphasis={current?.after}
    />
  {/if}
</div>
{#if result && current}
  <div class="toolbar foot walk">
    <Action
      label="Previous part"
      icon={Back}
      iconOnly
      unavailable={slide === 0 && 'This is the beginning.'}
      run={() => slide--}
    />
    <Action
      label="Next part"
      icon={Forward}
      iconOnly
      unavailable={slide === result.slides.length - 1 && 'This is the end.'}
      run={() => slide++}
    />
    <p class="grow small" aria-live="polite">{current.text}</p>
    <Action
      label="Go on with this"
      look="quiet"
      run={() => session.showHistory({ ...shown, title: result!.label, history: result!.history })}
    />
    <Action label="Close the result" icon={X} iconOnly run={() => (result = undefined)} />
  </div>
{/if}
<div class="toolbar foot">
  <input type="range" aria-label="Time" min="1" max={history.length} bind:value={time} />
  <select
    aria-label="Agent to follow"
    value={followed ? history.trajectories.indexOf(followed) : -1}
    onchange={({ currentTarget }) => (followed = history.trajectories[Number(currentTarget.value)])}
  >
    <option value={-1}>{followed ? 'Follow nobody' : 'Follow an agent'}</option>
    {#each history.trajectories as trajectory, index (index)}
      {#if index < 200 || trajectory === followed}<option value={index}>
          {index + 1}: {printName(trajectory.start)} to {printName(finalState(trajectory))}
        </option>{/if}
    {/each}
  </select>
  <span class="muted small clip grow" title={unfit || undefined}>
    Time {grouped(time)}{followed ? `, in ${printName(stateAt(followed, time))}` : ''}. {unfit ||
      (followed ? '' : 'Click the counts to pick L′ and L.')}
  </span>
  {#if followed && rules}
    <Action label="Add a copy" look="quiet" run={() => addCopy(followed!)} />
    <Action
      label="Prune its bunch"
      look="quiet"
      run={() => showPruning(pruneBunch(rules, history, followed!.start, finalState(followed!)))}
    />
  {/if}
  <label title="The appendix's constructions. Without this, those of the main theorems: |Q|³ and |Q|⁴.">
    <input type="checkbox" bind:checked={tight} />Tightest
  </label>
  <Action label="Prune" unavailable={unfit} run={() => showPruning(prune(rules!, history, kept, method))} />
  <Action
    label="Shorten"
    unavailable={unfit || (rules?.kind === 'IO' && WHY_NOT_IO)}
    run={() => showShortening(tight ? undefined : 'quartic')}
  />
  <Action
    label="As run"
    look="quiet"
    hint="Open it in the stepper; a DO run gets its sends"
    unavailable={unfit}
    run={stepThrough}
  />
  <select
    class="export"
    aria-label="Export the history"
    value=""
    onchange={({ currentTarget }) => (exportAs(currentTarget.value), (currentTarget.value = ''))}
  >
    <option value="" disabled>Export</option><option value="svg">SVG</option><option value="tex">TikZ</option><option
      value="json"
    >
      JSON
    </option>
  </select>
</div>

<style>
  .foot {
    flex-wrap: nowrap;
    border-top: 1px solid var(--line);
    border-bottom: none;
  }
  .walk {
    gap: var(--s1);
    background: var(--panel);
  }
  select {
    max-width: 140px;
  }
</style>
