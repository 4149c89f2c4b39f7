<!-- Chooses what goes into the report on the present text, beside the page as it will be. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { untrack } from 'svelte';
  import { SvelteMap } from 'svelte/reactivity';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { isOpen } from '../../src-shared/results/outcome.ts';
  import { MEASURES, type MeasureName } from '../../src-shared/results/sweep-figures.ts';
  import { evaluate } from '../state/evaluation.ts';
  import { api } from '../state/host.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import Pane from '../ui/Pane.svelte';
  import Split from '../ui/Split.svelte';
  import type { Desk } from './desk.svelte.ts';
  import { offersOf, SHELVES } from './report-parts.ts';

  const { desk, active }: { desk: Desk; active: boolean } = $props();
  const { ledger } = $derived(desk);
  const { project, verifier } = $derived(desk.session);
  /** Until the user chooses, so many of the newest on each shelf go in, if they are about the present text. */
  const USUAL = 2;
  const PAUSE = 150;
  const choices = new SvelteMap<string, boolean>();
  const parts = $state({ graph: true, evidence: true, notes: true });
  let measures = $state<MeasureName[]>(['time']);
  let size = $state(28);
  let made = $state.raw<{ recipe: string; html?: string; error?: string }>();

  const offers = $derived(offersOf(desk, measures));
  const shelves = $derived(Map.groupBy(offers, ({ shelf }) => shelf));
  const usual = $derived([...shelves.values()].flatMap((shelf) => shelf.filter(({ stale }) => !stale).slice(0, USUAL)));
  const chosen = $derived(offers.filter((offer) => choices.get(offer.key) ?? usual.includes(offer)));
  const best = $derived(ledger.revisions.find(({ present }) => present)?.best);
  /** A live check is not stored, but it may be the best verdict on the present text. */
  const live = $derived(verifier.current?.run ? undefined : verifier.current?.result);
  const verifying = $derived(ledger.runs.some((run) => isOpen(run) && !run.sweep && run.revision === ledger.present));
  const recipe = $derived(
    JSON.stringify([
      project.name,
      project.source,
      project.notes,
      project.pinned,
      parts,
      best?.id,
      live?.cost,
      chosen.map(({ key, stamp }) => [key, stamp]),
    ]),
  );
  const ready = $derived(made?.recipe === recipe ? made : undefined);

  async function compose(signal: AbortSignal): Promise<string> {
    const { name, source, notes, pinned, id } = project;
    const [unstored, { graph, evidence, notes: withNotes }] = [live, parts];
    const [run, exhibits] = await Promise.all([
      api.findResult(id, source),
      Promise.all(chosen.map((offer) => offer.exhibit())),
    ]);
    const verdict = { result: unstored ?? run?.result, imported: !unstored && run?.imported, evidence };
    const report = {
      name,
      source,
      notes: withNotes ? notes : '',
      graph: graph ? pinned : undefined,
      ...verdict,
      exhibits,
      date: Date.now(),
    };
    return evaluate('report', [report], signal);
  }

  $effect(() => {
    const [asked, stop] = [recipe, new AbortController()];
    if (!active || !ledger.loaded || untrack(() => ready?.html)) return undefined;
    const settle = (outcome: { html: string } | { error: string }): unknown =>
      stop.signal.aborted || (made = { recipe: asked, ...outcome });
    const timer = setTimeout(
      () =>
        compose(stop.signal).then(
          (html) => settle({ html }),
          (error: unknown) => settle({ error: messageOf(error) }),
        ),
      PAUSE,
    );
    return () => (clearTimeout(timer), stop.abort());
  });
</script>

<Split label="Width of the contents" {size} onresize={(to) => (size = to)}>
  {#snippet first()}
    <Pane label="Contents">
      <div class="scroll grow contents">
        <fieldset>
          <legend>The present text and its verdict, with</legend>
          <label><input type="checkbox" bind:checked={parts.graph} />The graph</label>
          <label><input type="checkbox" bind:checked={parts.evidence} />The proof or counterexample</label>
          {#if project.notes.trim()}<label><input type="checkbox" bind:checked={parts.notes} />The notes</label>{/if}
          {#if ledger.loaded && !best && !live}
            <p class="row wrap small muted">
              {#if verifying}It is being verified.{:else}It has no verdict yet.<Action
                  label="Verify it"
                  run={() => desk.verifyPresent()}
                />{/if}
            </p>
          {/if}
        </fieldset>
        {#each SHELVES.filter((shelf) => shelves.has(shelf)) as shelf (shelf)}
          <fieldset>
            <legend>{shelf}</legend>
            {#each shelves.get(shelf)! as offer (offer.key)}
              <label title={offer.title}>
                <input
                  type="checkbox"
                  checked={chosen.includes(offer)}
                  onchange={({ currentTarget }) => choices.set(offer.key, currentTarget.checked)}
                />
                <span class="clip">{offer.title}</span>
                {#if offer.stale}<span class="tag">stale</span>{/if}
              </label>
            {/each}
          </fieldset>
          {#if shelf === 'Sweeps' && chosen.some((offer) => offer.shelf === shelf)}
            <fieldset>
              <legend>Plots of each sweep</legend>
              {#each Object.keys(MEASURES) as MeasureName[] as name (name)}
                <label><input type="checkbox" value={name} bind:group={measures} />{MEASURES[name].title}</label>
              {/each}
            </fieldset>
          {/if}
        {:else}<p class="small muted">
            Saved histories, simulations and sweeps can be chosen here too, once the project has some.
          </p>
        {/each}
      </div>
    </Pane>
  {/snippet}
  {#snippet second()}
    <Pane label="Preview">
      {#snippet tools()}
        <span class="small muted grow clip" role="status">
          {#if !ready}Putting it together…{:else if ready.html}One HTML file that needs nothing else to open{/if}
        </span>
        <Action
          label="Save the report"
          icon={Download}
          look="primary"
          unavailable={!ready?.html && (ready?.error ?? 'The report is still being put together.')}
          run={() => download(`${project.name} report`, 'html', ready!.html!)}
        />
      {/snippet}
      {#if ready?.error}<p class="empty trouble">{ready.error}</p>
      {:else if made?.html}<iframe class="grow" title="The report" sandbox="" srcdoc={made.html}></iframe>{/if}
    </Pane>
  {/snippet}
</Split>

<style>
  .contents {
    padding: var(--s3);
  }
  fieldset {
    min-width: 0;
    margin: 0 0 var(--s4);
    padding: 0;
    border: none;
  }
  legend {
    padding: 0 0 2px;
    color: var(--muted);
    font-size: var(--small);
    font-weight: 600;
  }
  label {
    display: flex;
    height: 24px;
  }
  input {
    flex: none;
    margin: 0;
  }
  fieldset p {
    padding-top: var(--s2);
  }
  iframe {
    width: 100%;
    border: none;
    background: #ffffff;
  }
</style>
