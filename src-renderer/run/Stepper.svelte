<!-- Goes back and forth in a run, shows its configuration on the graph, and branches off by any enabled rule. -->
<script lang="ts">
  import Chart from '@lucide/svelte/icons/chart-spline';
  import First from '@lucide/svelte/icons/chevron-first';
  import Last from '@lucide/svelte/icons/chevron-last';
  import Back from '@lucide/svelte/icons/chevron-left';
  import Forward from '@lucide/svelte/icons/chevron-right';
  import Download from '@lucide/svelte/icons/download';
  import { untrack, type Snippet } from 'svelte';
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { historyOfRun } from '../../src-shared/history/runs.ts';
  import { runsLatex } from '../../src-shared/latex/runs.ts';
  import { completedRules } from '../../src-shared/protocol/completion.ts';
  import { fire, repetitions, sizeOf, type Configuration, type Step } from '../../src-shared/protocol/configuration.ts';
  import {
    printConfiguration,
    printLabelledRule,
    printMultiset,
    printName,
  } from '../../src-shared/protocol/notation.ts';
  import { isSilent, ruleKey, type Rule } from '../../src-shared/protocol/protocol.ts';
  import { Evaluated } from '../state/evaluated.svelte.ts';
  import type { Session, Trail, TrailStep } from '../state/session.svelte.ts';
  import { lightLine, type StepLine } from '../state/step-line.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import MenuButton from '../ui/MenuButton.svelte';
  import Meetings from './Meetings.svelte';
  import { pairsOf } from './meetings.ts';
  import Standing from './Standing.svelte';

  interface Props {
    session: Session;
    trail: Trail;
    active: boolean;
    /** The user has picked a rule. The first `shared` steps, or parts of steps, are those of the run that was shown. */
    onbranch: (steps: readonly Step[], shared: number) => void;
    tools: Snippet<[narrow: boolean]>;
    heading: Snippet;
    children: Snippet;
  }

  const { session, trail, active, onbranch, tools, heading, children }: Props = $props();
  /** A long run is shown a page at a time, and only what changes is spelt out once a configuration is wide. */
  const PAGE = 100;
  const MOST_RULES = 100;
  const WIDE = 8;
  const NARROW = 720;
  const { protocol, steps, title, source, parameter, loopFrom, named } = $derived(trail);
  /** A step may fire its rule many times. `left` is how many of those firings are still to come. */
  let place = $derived({ position: trail.steps.length, left: 0 });
  const { position, left } = $derived(place);
  const times = $derived(steps[position - 1]?.times ?? 0);
  let width = $state(0);
  const displayed = $derived(session.displays(trail));
  const configurations = $derived(
    steps.reduce((list, step) => (list.push(fire(list.at(-1)!, step, step.times)), list), [trail.start]),
  );
  const here = $derived(
    left > 0 ? fire(configurations[position - 1], steps[position - 1], times - left) : configurations[position],
  );
  const rules = $derived(
    Map.groupBy(
      completedRules(protocol).filter((rule) => !isSilent(rule)),
      ({ pre }) => pre[0],
    ),
  );
  const enabled = $derived(
    Object.keys(here.agents)
      .flatMap((state) => rules.get(state) ?? [])
      .filter((rule) => repetitions(here, rule) > 0),
  );
  const crashes = $derived(
    Object.keys(here.agents)
      .slice(0, MOST_RULES)
      .map((state) => ({
        title: `One in ${printName(state)}`,
        unavailable: sizeOf(here.agents) <= 2 && 'Two agents always remain.',
        run: () => branch({ pre: [state], post: [], crash: true }),
      })),
  );
  const isRule = (step?: TrailStep): step is TrailStep => step !== undefined && !step.crash && !step.idle;
  const fired = $derived(
    new Map(steps.filter(isRule).map(({ pre, post, name }) => [ruleKey({ pre, post }), { pre, post, name }])),
  );
  const found = new Evaluated('lines', () =>
    fired.size > 0 ? [{ source, parameter }, [...fired.values()]] : undefined,
  );
  const lines = $derived(new Map([...fired.keys()].map((key, at) => [key, found.value?.[at]])));
  const lineOf = (step?: TrailStep): StepLine | undefined => (isRule(step) ? lines.get(ruleKey(step)) : undefined);
  const first = $derived(Math.floor(position / PAGE) * PAGE);
  const page = $derived(configurations.slice(first, first + PAGE));
  const words = (rule: Rule): string => printLabelledRule(rule, protocol.model === 'IO');

  function stepWords(step: TrailStep): string {
    const pairs = pairsOf(step);
    if (pairs.length > 1) return `${grouped(pairs.length)} meetings that change nothing`;
    const what = step.idle ? 'nothing happens' : words(step);
    if (step.agents) return `#${step.agents[0]} meets #${step.agents[1]}: ${what}`;
    return step.times > 1 ? `${what} (${grouped(step.times)}×)` : what;
  }

  function summary(index: number): string {
    const now = index === position ? here : configurations[index];
    if (index === 0 || Object.keys(now.agents).length <= WIDE) return printConfiguration(now);
    const touched = new Set([...steps[index - 1].pre, ...steps[index - 1].post]);
    const part = (counts: Configuration['agents']): Configuration['agents'] =>
      Object.fromEntries(Object.entries(counts).filter(([name]) => touched.has(name)));
    return `${printConfiguration({ agents: part(now.agents), pool: part(now.pool) })}, the rest as before`;
  }

  function goTo(step: number): void {
    place = { position: step, left: 0 };
  }

  function goToFiring(firing: number): void {
    if (Number.isInteger(firing) && firing >= 1 && firing <= times) place = { position, left: times - firing };
  }

  function back(): void {
    if (times - left > 1) goToFiring(times - left - 1);
    else goTo(position - 1);
  }

  function forward(): void {
    if (left > 0) goToFiring(times - left + 1);
    else place = { position: position + 1, left: steps[position].times - 1 };
  }

  function branch(rule: Omit<Step, 'times'>): void {
    const done = steps
      .slice(0, position)
      .map((step, at) => (at === position - 1 ? { ...step, times: times - left } : step));
    // Outside its loop, the agents of a run have no numbers.
    const plain = done.filter(({ idle }) => !idle).map((step) => ({ ...step, agents: undefined }));
    onbranch([...plain, { ...rule, times: 1 }], position);
  }

  $effect(() => {
    if (!active || !displayed) return undefined;
    const { project } = session;
    const step = steps[position - 1];
    project.overlay = { configuration: here, rule: isRule(step) ? step : undefined };
    return () => (project.overlay = undefined);
  });

  $effect(() => {
    const { project } = session;
    const line = active && displayed && source === project.source ? lineOf(steps[position - 1]) : undefined;
    if (!line) return undefined;
    untrack(() => lightLine(project.editor, line));
    return () => lightLine(project.editor);
  });
</script>

<div class="toolbar" bind:clientWidth={width}>
  <span class="row buttons" data-repeats>
    <Action label="To the start" icon={First} iconOnly run={() => goTo(0)} />
    <Action label="Step back" icon={Back} iconOnly unavailable={position === 0 && 'This is the start.'} run={back} />
    <Action
      label="Step forward"
      icon={Forward}
      iconOnly
      unavailable={position === steps.length &&
        left === 0 &&
        'This is the end of the run. Pick an enabled rule to go on.'}
      run={forward}
    />
    <Action label="To the end" icon={Last} iconOnly run={() => goTo(steps.length)} />
  </span>
  <input type="range" aria-label="Step" min="0" max={steps.length} bind:value={() => position, goTo} />
  <span class="muted small">Step {grouped(position)} of {grouped(steps.length)}</span>
  <b class="clip grow" {title}>{title}</b>
  {#if !displayed}<span class="tag">of another text</span>{/if}
  {@render tools(width < NARROW)}
  <Action
    label="Open as history"
    icon={Chart}
    iconOnly={width < NARROW}
    run={() => session.showHistory({ ...trail, history: historyOfRun({ ...trail, start: trail.start.agents }) })}
  />
  <Action
    label="Export the run as LaTeX"
    icon={Download}
    iconOnly
    run={() => download(`${session.project.name} run`, 'tex', runsLatex([trail]))}
  />
</div>
{@render heading()}
<div class="grow room">
  <div class="sides">
    <ol class="scroll steps" aria-label="Steps">
      {#if first > 0}<li>
          <button class="quiet item muted" onclick={() => goTo(first - 1)}>
            {counted(first - 1, 'earlier step')}
          </button>
        </li>{/if}
      {#each page as _, offset (first + offset)}
        {@const index = first + offset}
        {@const step = steps[index - 1]}
        {@const line = lineOf(step)}
        {#if index - 1 === loopFrom}<li class="small loop">
            {trail.cyclic ? 'From here it can go round for ever:' : 'Then, over and over:'}
          </li>{/if}
        <li class:looping={index > (loopFrom ?? Infinity)}>
          <button
            class="quiet item mono"
            class:muted={step?.idle}
            class:crash={step?.crash}
            aria-current={index === position}
            onclick={() => goTo(index)}
            {@attach (row) =>
              void (index === position && active && row.parentElement!.scrollIntoView({ block: 'nearest' }))}
          >
            <span class="muted number">{index || ''}</span>
            <span class="rule">
              {step ? stepWords(step) : 'start'}
              {#if line}<span class="muted small origin">line {line.line}{line.values && `, ${line.values}`}</span>
              {:else if !step && protocol.leaders && trail.input}<span class="muted small origin">
                  with the leaders {printMultiset(protocol.leaders)}
                </span>{/if}
            </span>
            <span class="after muted">{summary(index)}</span>
          </button>
          {#if index === position && times > 1}
            <label class="small muted firing">
              After
              <input
                type="number"
                aria-label="Firings of this step"
                min="1"
                max={times}
                style:--digits={String(times).length}
                value={times - left}
                oninput={({ currentTarget }) => goToFiring(currentTarget.valueAsNumber)}
                onblur={({ currentTarget }) => (currentTarget.valueAsNumber = times - left)}
              />
              of its {grouped(times)}
              {step.crash ? 'crashes' : 'firings'}
            </label>
          {/if}
        </li>
      {/each}
      {#if first + PAGE <= steps.length}<li>
          <button class="quiet item muted" onclick={() => goTo(first + PAGE)}>
            {counted(steps.length - first - PAGE + 1, 'later step')}
          </button>
        </li>{/if}
    </ol>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <section class="scroll stack padded now" tabindex="0" aria-label="This configuration">
      <Standing {trail} {here} />
      {#if named && position >= loopFrom!}<Meetings {named} steps={steps.slice(loopFrom, position)} />{/if}
      <div class="row wrap small choices">
        <h3>{enabled.length > 0 ? 'Enabled rules: pick one to branch' : 'No rule changes anything here'}</h3>
        <MenuButton label="Crash an agent" text="Crash" groups={[crashes]} />
      </div>
      <ul class="row wrap" aria-label="Enabled rules" data-repeats hidden={enabled.length === 0}>
        {#each enabled.slice(0, MOST_RULES) as rule, index (index)}<li>
            <button class="mono" onclick={() => branch(rule)}>{words(rule)}</button>
          </li>{/each}
        {#if enabled.length > MOST_RULES}<li class="muted">and {grouped(enabled.length - MOST_RULES)} more</li>{/if}
      </ul>
      {@render children()}
    </section>
  </div>
</div>

<style>
  .choices {
    align-self: stretch;
    justify-content: space-between;
    gap: 0 var(--s1);
  }
  .choices :global(button) {
    min-height: 22px;
  }
  .origin {
    font-family: var(--sans);
  }
  .crash .rule {
    color: var(--incorrect);
  }
  .loop {
    padding: var(--s1) var(--s2);
    color: var(--agent);
  }
  .loop,
  .looping {
    border-left: 2px solid var(--agent);
  }
  .buttons {
    gap: 0;
  }
  [type='range'] {
    width: 90px;
  }
  .firing {
    padding: 2px 0 2px 38px;
  }
  .firing input[type='number'] {
    width: calc(var(--digits) * 1ch + 40px);
    min-height: 22px;
  }
  b {
    min-width: 80px;
    font-weight: 500;
  }
  .room {
    container-type: size;
  }
  .sides {
    height: 100%;
  }
  .steps {
    flex: 1 1 0;
    min-width: 0;
    padding: var(--s1);
  }
  .steps .item {
    flex-wrap: wrap;
    gap: 0 var(--s3);
    min-height: 24px;
    padding: 3px var(--s2) 3px 38px;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  .number {
    width: 30px;
    margin: 0 -4px 0 -38px;
    text-align: right;
  }
  .rule {
    flex: 1 1 auto;
    max-width: 100%;
  }
  .now {
    flex: 0 0 44%;
    align-items: flex-start;
    overflow-wrap: anywhere;
  }
  ul {
    gap: var(--s1);
    max-width: 100%;
  }
  ul button {
    padding-block: 2px;
    text-align: left;
    white-space: normal;
  }
  @container (aspect-ratio < 1) {
    .sides {
      flex-direction: column-reverse;
    }
    .sides > .now {
      flex-basis: 38%;
      border: solid var(--line);
      border-width: 0 0 1px;
    }
  }
</style>
