<!-- All configurations of one small input, with the bottom components marked. -->
<script lang="ts">
  import cytoscape from 'cytoscape';
  import { untrack } from 'svelte';
  import type { GraphListing } from '../../src-shared/answers/analyses.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printMultiset } from '../../src-shared/protocol/notation.ts';
  import { fitGraph } from '../graph/canvas.ts';
  import { baseStyle } from '../graph/style.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import JobStatus from '../ui/JobStatus.svelte';
  import { colours } from '../ui/theme.svelte.ts';
  import InputFields from './InputFields.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const job = new Job<GraphListing>();
  let given = $derived<Counts>(verifier.shown?.result.counterexample?.input ?? {});
  const input = $derived(project.inputFrom(given, 3));
  const question = $derived(JSON.stringify([project.valid?.source, input]));
  let asked: string | undefined;
  let pointed = $state<number>();

  $effect(() => {
    if (!active || question === asked || !project.valid) return undefined;
    const timer = setTimeout(() => {
      [asked, pointed] = [question, undefined];
      void job.start((ask) => ask({ source: project.valid!.source }, 'configurations', input));
    }, 150);
    return () => clearTimeout(timer);
  });

  $effect(() => {
    const node = job.value?.nodes[pointed ?? -1];
    if (!active || !node) return undefined;
    project.overlay = { configuration: node.configuration };
    return () => (project.overlay = undefined);
  });

  /** Columns by distance from the start. The nodes come in breadth-first order. */
  function elementsOf({ nodes, edges }: GraphListing): cytoscape.ElementDefinition[] {
    const depth = nodes.map((_, id) => (id === 0 ? 0 : Infinity));
    for (const { from, to } of edges) depth[to] = Math.min(depth[to], depth[from] + 1);
    const columns = Map.groupBy(nodes.keys(), (id) => depth[id]);
    const labels = nodes.map(({ configuration: { agents, pool }, bottom, cut }) => {
      const ending =
        bottom === undefined ? '' : bottom === 'mixed' ? '\nbottom: no consensus' : `\nbottom: all give ${bottom}`;
      return `${printMultiset(agents)}${sizeOf(pool) > 0 ? ` + ${printMultiset(pool)}` : ''}${cut ? ' …' : ''}${ending}`;
    });
    const widths = labels.map((label) => 16 + 7.3 * Math.max(...label.split('\n').map((line) => line.length)));
    const pitches = [...columns.values()].map((column) => Math.max(...column.map((id) => widths[id])) + 36);
    const left = (column: number): number => pitches.slice(0, column).reduce((a, b) => a + b, pitches[column] / 2);
    return [
      ...nodes.map(({ bottom }, id) => {
        const column = columns.get(depth[id])!;
        return {
          data: { id: `${id}`, label: labels[id], width: widths[id] },
          position: { x: left(depth[id]), y: 52 * (column.indexOf(id) - column.length / 2) },
          classes: bottom === undefined ? '' : `bottom ${bottom === 'mixed' ? 'mixed' : ''}`,
        };
      }),
      ...edges.map(({ from, to, label }) => ({ data: { source: `${from}`, target: `${to}`, rule: label } })),
    ];
  }

  function draw(container: HTMLElement): () => void {
    const colour = colours();
    const style: cytoscape.StylesheetJson = [
      ...baseStyle(colour),
      { selector: 'node[label]', style: { 'font-size': 12, height: 26, 'text-wrap': 'wrap' } },
      {
        selector: 'node.bottom',
        style: { height: 42, 'border-width': 3, 'border-color': colour('accent'), 'background-color': colour('tint') },
      },
      {
        selector: 'node.mixed',
        style: {
          'border-style': 'dashed',
          'border-color': colour('incorrect'),
          'background-color': colour('incorrect-tint'),
        },
      },
      {
        selector: 'node:selected',
        style: { 'outline-width': 3, 'outline-color': colour('agent'), 'outline-offset': 2 },
      },
      {
        selector: 'edge.told',
        style: {
          label: 'data(rule)',
          'line-color': colour('accent'),
          'target-arrow-color': colour('accent'),
          'z-compound-depth': 'top',
        },
      },
    ];
    const elements = elementsOf(job.value!);
    return untrack(() => {
      const cy = cytoscape({ container, elements, style, layout: { name: 'preset' }, minZoom: 0.05, maxZoom: 2 });
      cy.on(
        'select unselect',
        'node',
        ({ target, type }) => (pointed = type === 'select' ? Number(target.id()) : undefined),
      );
      cy.on('mouseover mouseout', 'edge', ({ target, type }) => target.toggleClass('told', type === 'mouseover'));
      const observer = new ResizeObserver(() => container.clientWidth > 0 && fitGraph(cy));
      observer.observe(container);
      return () => {
        observer.disconnect();
        cy.destroy();
      };
    });
  }
</script>

<div class="toolbar">
  <InputFields symbols={project.symbols} {input} onchange={(next) => (given = next)} />
  <JobStatus {job} />
  {#if job.value && !job.running}
    {@const { nodes, cap } = job.value}
    <span class="muted small">
      {counted(nodes.length, 'configuration')}, {nodes.filter(({ bottom }) => bottom !== undefined).length} in bottom components,
      where fair runs end.
      {#if nodes.some(({ cut }) => cut)}“…” marks a send past {counted(cap!, 'copy', 'copies')} of a message, which is left
        out.
      {:else if project.valid?.classification?.model === 'DO'}After “+” come the messages that can be had at will.
      {:else}Point at an edge for its rule.{/if}
    </span>
  {/if}
</div>
<div class="grow frame">
  {#if job.value}<div role="img" aria-label="Configuration graph" {@attach draw}></div>{/if}
</div>

<style>
  .frame {
    position: relative;
  }
  .frame div {
    position: absolute;
    inset: 0;
  }
</style>
