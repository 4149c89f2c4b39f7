<!-- The graph and the rule table are views of the text, and edit it. While the text is broken they keep the last good one. -->
<script lang="ts">
  import Scan from '@lucide/svelte/icons/scan';
  import X from '@lucide/svelte/icons/x';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { flushSync, untrack } from 'svelte';
  import { handleCommands, runCommand } from '../state/commands.ts';
  import { renameAtCursor } from '../state/editing.ts';
  import { protocolIfRead, whyUnread } from '../state/protocols.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { describeSubject } from '../state/subjects.ts';
  import Action from '../ui/Action.svelte';
  import Pane from '../ui/Pane.svelte';
  import Drawing from './Drawing.svelte';
  import { GraphEditor } from './editor.svelte.ts';
  import FoldedGraph from './FoldedGraph.svelte';
  import { foldsOf } from './folds.ts';
  import GraphTools from './GraphTools.svelte';
  import GraphView from './GraphView.svelte';
  import Inspector from './Inspector.svelte';
  import Legend from './Legend.svelte';
  import { nextStroke } from './sketch.ts';
  import TableView from './TableView.svelte';

  const props: { session: Session } = $props();
  const { project, verifier, view } = untrack(() => props.session);
  const editor = new GraphEditor(project);
  const { actions } = editor;
  const { drawn, protocol, sketch } = $derived(editor);
  const { visited } = $derived(verifier);
  const visitedProtocol = $derived(visited && protocolIfRead(visited));
  const tooLarge = $derived(project.valid !== undefined && !drawn);
  const FEW_RULES = 2;
  const AGENTS = [1, 2, 3, 4];
  /** Until the user has chosen or worked in one of them, the density of the protocol picks the view. */
  let chosenTable = $state<boolean>();
  let chosenFold = $state('');
  const table = $derived(chosenTable ?? drawn?.picture.crowded ?? false);
  const folds = $derived(drawn ? foldsOf(drawn.document) : []);
  const fold = $derived(table ? undefined : folds.find(({ title }) => title === chosenFold));

  function onCanvas(work: () => unknown): () => unknown {
    return () => {
      view.showPane('graph');
      verifier.endVisit();
      [chosenTable, chosenFold] = [false, ''];
      flushSync();
      return work();
    };
  }

  function focus(): void {
    view.showPane('graph');
    flushSync();
    (table ? document.getElementById('rule-table') : editor.surface)?.focus();
  }

  $effect(() =>
    handleCommands({
      addState: onCanvas(() => actions.addPlace('state')),
      addMessage: onCanvas(() => actions.addPlace('message')),
      addRule: onCanvas(() => actions.typeRule()),
      addInput: onCanvas(() => actions.addInput()),
      setPredicate: onCanvas(() => actions.typePredicate()),
      toggleOutput: () => actions.toggleOutput(),
      deleteSelection: () => actions.deleteSelection(),
      rename: () =>
        project.editor.hasFocus || editor.selection.length === 0
          ? renameAtCursor(project)
          : onCanvas(() => actions.editInPlace())(),
      layOut: onCanvas(() => {
        if (Object.keys(project.pinned).length > 0) project.pin({});
        editor.canvas?.fit();
      }),
      fit: () => editor.canvas?.fit(),
      focusGraph: focus,
      toggleTable: () => {
        chosenTable = !table;
        focus();
      },
    }),
  );
</script>

<Pane
  label="Graph"
  titled={false}
  snug={tooLarge && !visited}
  bind:folded={view.graph.folded}
  bind:enlarged={view.graph.enlarged}
>
  {#snippet tools()}
    {#if visited}<h3 class="clip">The graph of {describeSubject(visited)}</h3>
    {:else}<GraphTools {editor} {table} show={(wanted) => (chosenTable = wanted)} />{/if}
  {/snippet}
  {#if visited && !visitedProtocol}
    <p class="empty">{whyUnread(visited)}</p>
  {:else if visited && visitedProtocol}
    <GraphView
      protocol={visitedProtocol}
      label="Graph of {describeSubject(visited)}"
      overlay={project.overlay}
      spotlight={project.spotlight}
      legend
    />
  {/if}
  {#if drawn && protocol}
    <div class="column grow" hidden={visited !== undefined} onfocusin={() => (chosenTable = table)}>
      {#if table}<TableView {editor} />{/if}
      <div class="column grow stage" hidden={table}>
        {#if fold}<FoldedGraph {protocol} {fold} overlay={project.overlay} />{/if}
        <div class="column grow" hidden={fold !== undefined}>
          <div class="grow frame">
            <Drawing {editor} />
            <span class="row zoom" data-repeats>
              <Action label="Zoom out" icon={ZoomOut} iconOnly run={() => editor.canvas?.zoomBy(0.8)} />
              <Action label="Zoom in" icon={ZoomIn} iconOnly run={() => editor.canvas?.zoomBy(1.25)} />
              <Action label="Fit the graph" icon={Scan} iconOnly hint="Fit (F)" run={() => runCommand('fit')} />
            </span>
          </div>
          <div class="row foot">
            {#if sketch}
              <p class="grow small" role="status">{nextStroke(protocol, sketch)}</p>
              {#if editor.sketchAgents}
                <span class="row agents" role="group" aria-label="Agents in the rule">
                  <span class="muted small">Agents</span>
                  {#each AGENTS as agents (agents)}
                    <Action
                      label={String(agents)}
                      look="quiet"
                      hint={agents === 1 ? 'It moves alone (1)' : `A rule of ${agents} agents (${agents})`}
                      pressed={agents === editor.sketchAgents}
                      run={() => editor.drawWith(agents)}
                    />
                  {/each}
                </span>
              {/if}
              <Action
                label="Cancel the rule"
                icon={X}
                iconOnly
                hint="Cancel (Escape)"
                run={() => (editor.sketch = undefined)}
              />
            {:else if editor.selection.length > 0}<Inspector {editor} />
            {:else}<Legend
                picture={drawn.picture}
                unused={drawn.unused}
                overlay={project.overlay}
                spotlight={project.spotlight}
              />{/if}
          </div>
        </div>
        <div class="row notes" class:floating={folds.length === 0}>
          {#if folds.length > 0}
            <select aria-label="States shown" bind:value={chosenFold}>
              <option value="">All states</option>
              {#each folds as { title } (title)}<option value={title}>Fold onto {title}</option>{/each}
            </select>
          {/if}
          {#if project.broken}<p class="tag">The last valid version</p>
          {:else if fold || editor.selection.length > 0 || sketch}<span></span>
          {:else if drawn.picture.crowded}<p class="tag">Select a state to see the ways out of it</p>
          {:else if protocol.rules.length < FEW_RULES}
            <p class="muted small">Double-click to add a state. Drag from the rim of a state to draw a rule.</p>
          {/if}
        </div>
      </div>
    </div>
  {:else if !visited}
    <p class="empty">
      {tooLarge
        ? 'This protocol is too large to draw. Everything else works as usual.'
        : project.analysis
          ? 'The graph shows once the source is valid.'
          : ''}
    </p>
  {/if}
</Pane>

<style>
  .stage,
  .frame {
    position: relative;
    overflow: hidden;
  }
  .foot {
    flex: none;
    height: 41px;
    padding: 0 var(--s2) 0 var(--s3);
    border-top: 1px solid var(--line);
    overflow: hidden;
  }
  .agents {
    flex: none;
    gap: 2px;
  }
  .notes {
    flex: none;
    order: -1;
    padding: var(--s2) var(--s3) 0;
  }
  .floating {
    position: absolute;
    pointer-events: none;
  }
  .zoom {
    position: absolute;
    right: var(--s1);
    bottom: var(--s1);
    gap: 0;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--ground) 85%, transparent);
    color: var(--muted);
  }
</style>
