<!-- Two revisions or runs: the difference of their texts, and beside it their figures, counterexamples and graphs. -->
<script lang="ts">
  import Swap from '@lucide/svelte/icons/arrow-left-right';
  import Eye from '@lucide/svelte/icons/eye';
  import History from '@lucide/svelte/icons/history';
  import { describeQuestion } from '../../src-shared/answers/summary.ts';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { outcomeOf, verdictWords } from '../../src-shared/results/outcome.ts';
  import Action from '../ui/Action.svelte';
  import Pane from '../ui/Pane.svelte';
  import Split from '../ui/Split.svelte';
  import Caveats from './Caveats.svelte';
  import { revisionTitle, type Desk, type Side } from './desk.svelte.ts';
  import Difference from './Difference.svelte';
  import Findings from './Findings.svelte';
  import Mark from './Mark.svelte';
  import { fetchSide, figureRows, verdictOf, wantedFor, type Compared, type Wanted } from './sides.ts';
  import Sketch from './Sketch.svelte';

  const { desk, active }: { desk: Desk; active: boolean } = $props();
  const { ledger, session } = $derived(desk);
  const { project } = $derived(session);
  let size = $state(38);
  let fetched = $state.raw<{ request: string; sides?: readonly Compared[]; error?: string }>();

  /** The newest first. */
  const texts = $derived<[Side, string][]>([
    ...(ledger.present === undefined ? [['present', 'Present text'] as [Side, string]] : []),
    ...ledger.revisions
      .toReversed()
      .map(({ number, best, present }): [Side, string] => [
        `revision ${number}`,
        `Revision ${number}${present ? ' (present)' : ''}: ${best ? verdictWords(best) : 'no verdict'}`,
      ]),
  ]);
  /** The revision that the newest text was edited from. */
  const origin = $derived(
    ledger.present === undefined ? ledger.revisions.find(({ base }) => base)?.number : ledger.revisions.at(-1)?.parent,
  );
  const chosen = $derived.by((): readonly Side[] | undefined => {
    if (!desk.sides?.every((side) => wantedFor(side, desk)))
      return texts.length > 1 ? [origin ? `revision ${origin}` : texts[1][0], texts[0][0]] : undefined;
    return desk.sides.map((side): Side =>
      side === 'present' && ledger.present !== undefined ? `revision ${ledger.present}` : side,
    );
  });
  const runs = $derived(
    ledger.runs
      .filter(({ id }) => chosen?.includes(`run ${id}`))
      .map((run): [Side, string] => [
        `run ${run.id}`,
        `${revisionTitle(run.revision, run.sweep)}, ${describeQuestion(run.question)}: ${outcomeOf(run)}`,
      ]),
  );
  const request = $derived(chosen && JSON.stringify(chosen.map((side) => wantedFor(side, desk))));
  const sides = $derived(fetched?.request === request ? fetched?.sides : undefined);

  $effect(() => {
    const [asked, stop] = [request, new AbortController()];
    if (!active || asked === undefined || fetched?.request === asked) return undefined;
    Promise.all((JSON.parse(asked) as Wanted[]).map((wanted) => fetchSide(project.id, wanted, stop.signal))).then(
      (found) => stop.signal.aborted || (fetched = { request: asked, sides: found }),
      (error: unknown) => stop.signal.aborted || (fetched = { request: asked, error: messageOf(error) }),
    );
    return () => stop.abort();
  });

  function choose(at: number, side: Side): void {
    const [first, second] = chosen!.with(at, side);
    desk.compare(first, second);
  }
</script>

{#snippet picker(at: number)}
  <select
    aria-label={at === 0 ? 'First to compare' : 'Second to compare'}
    value={chosen![at]}
    onchange={({ currentTarget }) => choose(at, currentTarget.value as Side)}
  >
    {#each [...runs, ...texts] as [value, title] (value)}<option {value}>{title}</option>{/each}
  </select>
{/snippet}

{#if chosen}
  <div class="toolbar">
    <b class="sign removed" aria-hidden="true">−</b>{@render picker(0)}
    <Action label="Swap the two" icon={Swap} iconOnly run={() => desk.compare(chosen[1], chosen[0])} />
    <b class="sign added" aria-hidden="true">+</b>{@render picker(1)}
  </div>
  {#if fetched?.request === request && fetched?.error}<p class="empty trouble">{fetched.error}</p>{/if}
  {#if sides}
    <Split label="Width of the difference" {size} onresize={(to) => (size = to)}>
      {#snippet first()}
        <Pane label="Difference">
          {#snippet tools()}{#if sides[0].text === sides[1].text}<span class="small muted">
                The texts are the same.
              </span>{/if}{/snippet}
          <Difference before={sides[0].text} after={sides[1].text} />
        </Pane>
      {/snippet}
      {#snippet second()}
        <Pane label="Figures and counterexamples">
          <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
          <div class="scroll grow" tabindex="0">
            <table aria-label="Figures">
              <colgroup><col style:width="112px" /><col /><col /></colgroup>
              <thead>
                <tr>
                  <td></td>
                  {#each sides as { title, revision, run, result, text }, at (at)}
                    <th scope="col">
                      <div class="row head">
                        <b class="sign {at === 0 ? 'removed' : 'added'}" aria-hidden="true">{at === 0 ? '−' : '+'}</b>
                        <span class="grow">{title}</span>
                        {#if run && result}<Action
                            label="Show"
                            icon={Eye}
                            iconOnly
                            hint="Open it in Design"
                            run={() => session.showRun(run.id)}
                          />{/if}
                        {#if revision !== undefined}
                          <Action
                            label="Restore"
                            icon={History}
                            iconOnly
                            unavailable={text === project.source && 'This is the present text.'}
                            run={() => desk.restore(revision, run?.sweep)}
                          />
                        {/if}
                      </div>
                    </th>
                  {/each}
                </tr>
              </thead>
              <tbody>
                <tr class:differs={verdictOf(sides[0]) !== verdictOf(sides[1])}>
                  <th scope="row">Verdict</th>
                  {#each sides as side, at (at)}
                    <td>
                      <span class="row verdict">
                        <Mark of={side.run && outcomeOf(side.run)} />{verdictOf(side)}{#if side.run}<Caveats
                            of={side.run}
                          />{/if}
                      </span>
                    </td>
                  {/each}
                </tr>
                {#each figureRows(sides) as { title, cells, differs } (title)}
                  <tr class:differs>
                    <th scope="row">{title}</th>
                    {#each cells as cell, at (at)}<td class:mono={/^(Predicate|Assumption|Parameters)$/.test(title)}>
                        {cell || '–'}
                      </td>{/each}
                  </tr>
                {/each}
              </tbody>
            </table>
            <div class="halves">
              {#each sides as { title, result, run, outline }, at (at)}
                <section class="stack" aria-label="{at === 0 ? 'First' : 'Second'}: {title}">
                  <h3>
                    <b class="sign {at === 0 ? 'removed' : 'added'}" aria-hidden="true">{at === 0 ? '−' : '+'}</b>
                    {title}
                  </h3>
                  {#if result}<Findings {result} walks />
                  {:else}<p class="muted">{run?.error ?? outline.problem ?? 'There is no result for it.'}</p>{/if}
                </section>
              {/each}
              {#each sides as { title, text, outline }, at (at)}<div><Sketch {title} {text} {outline} /></div>{/each}
            </div>
          </div>
        </Pane>
      {/snippet}
    </Split>
  {/if}
{:else if ledger.loaded}
  <div class="empty stack">
    <h2>Nothing to compare yet</h2>
    <p>
      Verify, edit and come back: this sets two revisions side by side, with their figures and counterexamples. To
      compare two runs, such as two values of a sweep, tick them in Runs.
    </p>
  </div>
{/if}

<style>
  .toolbar {
    padding-left: var(--s3);
  }
  select {
    max-width: min(360px, 40%);
  }
  .sign {
    font-family: var(--mono);
  }
  .removed {
    color: var(--incorrect);
  }
  .added {
    color: var(--correct);
  }
  .scroll {
    background: var(--ground);
  }
  table {
    table-layout: fixed;
    overflow-wrap: anywhere;
  }
  thead th {
    position: static;
    padding-right: 0;
    color: var(--ink);
    font-size: var(--normal);
  }
  .head {
    gap: 0;
    min-height: var(--control);
  }
  .head .sign {
    margin-right: 6px;
  }
  .head :global(button) {
    color: var(--muted);
  }
  tbody th {
    position: static;
    padding-left: var(--s3);
    background: none;
    font-weight: 400;
  }
  .differs {
    background: var(--panel);
    box-shadow: inset 3px 0 var(--accent);
    font-weight: 600;
  }
  .verdict {
    gap: 6px;
  }
  .halves {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: var(--s4);
    padding: var(--s4) var(--s3);
  }
  h2 {
    color: var(--ink);
  }
</style>
