<!-- What is being done to the history, in words, and its agents one by one: after a pruning, why each is still there. -->
<script lang="ts">
  import { counted, grouped } from '../../src-shared/basics/wording.ts';
  import { agentsIn, bunchKey, finalState, isPresent, stateAt } from '../../src-shared/history/history.ts';
  import { coveredCube, cubeText } from '../../src-shared/history/pruning.ts';
  import { sizeOf } from '../../src-shared/protocol/configuration.ts';
  import { printMultiset, printName } from '../../src-shared/protocol/notation.ts';
  import Action from '../ui/Action.svelte';
  import { shadeOf } from './painter.ts';
  import type { Study } from './study.svelte.ts';
  import { endsWords, reasonsOf, type Reason } from './words.ts';

  const { study }: { study: Study } = $props();
  const PAGE = 60;
  const { original, derivation, operation, pruning, shortening, rules, kept } = $derived(study);
  const account = $derived(derivation?.account);
  const side = $derived(account ? 'after' : 'before');
  const sheet = $derived(study.sheetOf(side));
  const { trajectories } = $derived(sheet.history);
  let most = $derived(sheet && PAGE);
  const followed = $derived(study.followed?.sheet === sheet ? study.followed.trajectory : undefined);
  const listed = $derived([
    ...(followed !== undefined && followed >= most ? [followed] : []),
    ...trajectories.slice(0, most).keys(),
  ]);
  const lit = $derived(study.emphasisOn(side).trajectories);
  const fewest = $derived(agentsIn(study.smallest ?? sheet.history));
  const bound = $derived(pruning ?? shortening);
  const chosen = $derived(
    study.smallest && study.minimal
      ? undefined
      : (states: string): Reason =>
          pruning?.construction === 'linear' ? ['First', `in ${states}.`] : ['Stands in', `for a crowd in ${states}.`],
  );

  /** Each click adds one more to what the last one gave. */
  function addCopy(index: number): void {
    const earlier = operation?.kind === 'copies' ? operation.copies : new Map<number, number>();
    study.apply({ kind: 'copies', copies: new Map([...earlier, [index, (earlier.get(index) ?? 0) + 1]]) });
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="grow scroll small" tabindex="0" role="group" aria-label="Explanation">
  <div class="stack words">
    {#if original.violation}
      <p>A history is a run only if a rule allows each of its moves. The step that fails is shaded.</p>
    {:else if !rules}
      <p>{study.unfit}</p>
      <p class="muted">
        There an agent changes its partner, so it cannot be left out. A file of such a protocol is drawn as it is,
        unchecked.
      </p>
    {:else if study.unfit}
      <p>{study.unfit}</p>
    {:else if shortening}
      <p>
        Shortening keeps every agent and both ends, and takes fewer steps. The <i>aggregated length</i> counts a rule that
        fires several times in a row once.
      </p>
    {:else if operation?.kind === 'copies'}
      <p>
        A copy observes what its original does. So this history covers every start with
        <code>{cubeText(coveredCube(rules, original.history))}</code>.
      </p>
    {:else if operation?.kind === 'bunch'}
      <p>
        The <i>bunch</i> of all agents that go from {printName(operation.from)} to {printName(operation.to)} shrinks to at
        most |Q|.
      </p>
    {:else}
      {#if !pruning}<p>
          Pruning leaves agents out, so that the rest is still a run. Type beside the rows how many must stay.
        </p>{/if}
      <dl>
        {#each [['L′', 'start', kept.initial] as const, ['L', 'end', kept.final] as const] as [name, end, counts] (name)}
          <dt>{name}</dt>
          <dd>
            must be there at the {end}:
            {#if sizeOf(counts) > 0}<code>{printMultiset(counts)}</code>{:else}<span class="muted">
                nobody yet
              </span>{/if}
          </dd>
        {/each}
      </dl>
    {/if}
    {#if bound}
      <p class="row wrap bound">
        <span title="Q is the set of the protocol's {counted(study.protocol.states.length, 'state')}.">
          Bound: {bound.formula} = {grouped(bound.bound)}
        </span>
        {#if operation?.kind !== 'bunch'}
          <label title="The appendix's constructions. Without this, those of the main theorems: |Q|³ and |Q|⁴.">
            <input
              type="checkbox"
              checked={study.tight}
              onchange={({ currentTarget }) => study.setTight(currentTarget.checked)}
            />Tightest
          </label>
        {/if}
      </p>
    {/if}
  </div>
  <h3>{account ? 'Why each agent is still there' : 'Trajectories'}</h3>
  <ul aria-label={account ? 'Agents that are left' : 'Trajectories'}>
    {#each listed as index (index)}
      {@const trajectory = trajectories[index]}
      <li
        class:lit={lit?.includes(index)}
        onpointerenter={() => (study.pointer = { sheet, trajectory: index })}
        onpointerleave={() => (study.pointer = undefined)}
      >
        <button
          class="quiet item"
          aria-pressed={index === followed}
          title="Follow this agent"
          onclick={() => (study.followed = index === followed ? undefined : { sheet, trajectory: index })}
        >
          <i style:background={shadeOf(study.bunches.get(bunchKey(trajectory)) ?? 0)}></i>
          <b class="clip name">{sheet.nameOf(index)}</b>
          <span class="mono clip grow">{endsWords(trajectory)}</span>
          {#if trajectory.count > 1}<span class="tag">×{grouped(trajectory.count)}</span>{/if}
        </button>
        {#each account ? reasonsOf(sheet, index, account.survivors[index], fewest, chosen) : [] as [lead, rest] (lead)}
          <p class="muted reason"><span>{lead}</span> {rest}</p>
        {/each}
        {#if index === followed}
          <p class="muted">
            {isPresent(trajectory, study.timeOn(side)) ? 'Now' : 'Crashed'} in {printName(
              stateAt(trajectory, study.timeOn(side)),
            )}. It makes {counted(trajectory.moves.length, 'move')}.
          </p>
          {#if side === 'before' && !study.unfit}
            <p class="row wrap">
              <Action label="Add a copy" repeats run={() => addCopy(index)} />
              <Action
                label="Prune its bunch"
                run={() => study.apply({ kind: 'bunch', from: trajectory.start, to: finalState(trajectory) })}
              />
            </p>
          {/if}
        {/if}
      </li>
    {/each}
  </ul>
  {#if trajectories.length > most}
    <p class="words">
      <Action label="Show more of the {grouped(trajectories.length)}" look="quiet" repeats run={() => (most += PAGE)} />
    </p>
  {/if}
</div>

<style>
  .words {
    gap: 6px;
    padding: var(--s2) var(--s3);
    overflow-wrap: anywhere;
  }
  dl {
    display: grid;
    grid-template-columns: 18px 1fr;
    margin: 0;
  }
  dt {
    color: var(--accent);
    font-weight: 600;
  }
  dd {
    margin: 0;
  }
  .bound input {
    margin: 0;
  }
  .bound {
    gap: 0 var(--s2);
    justify-content: space-between;
    color: var(--muted);
  }
  h3 {
    padding: var(--s2) var(--s3) 2px;
    border-top: 1px solid var(--line);
  }
  li {
    margin: 0 var(--s1);
    border-radius: var(--radius);
  }
  .lit {
    background: var(--panel);
  }
  .item {
    min-height: 24px;
  }
  .item i {
    flex: none;
    width: 12px;
    height: 3px;
    border-radius: 2px;
  }
  .name {
    flex: none;
    max-width: 45%;
  }
  li p {
    padding: 0 var(--s2) var(--s1) 27px;
    overflow-wrap: anywhere;
  }
  li .reason:not(:last-child) {
    padding-bottom: 0;
  }
  .reason span {
    color: var(--ink);
    font-weight: 500;
  }
</style>
