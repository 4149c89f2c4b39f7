/** How graphs look. Cytoscape draws on a canvas, so it is handed the theme's colours. */
import type { NodeSingular, StylesheetJson } from 'cytoscape';
import { LINE_OFFSETS } from '../../src-shared/figures/boxes.ts';

export function graphStyle(colour: (name: string) => string): StylesheetJson {
  const stroke = (name: string, width: number): object => ({
    'line-color': colour(name),
    'target-arrow-color': colour(name),
    width,
    opacity: 1,
    'z-index': 5,
  });
  const bare = { 'border-width': 0, 'font-size': 12, 'corner-radius': '3px' };
  return [
    { selector: 'core', style: { 'active-bg-opacity': 0 } as never },
    {
      selector: 'node',
      style: {
        label: 'data(label)',
        width: 'data(width)',
        height: 'data(height)',
        events: 'no',
        shape: 'round-rectangle',
        'corner-radius': '20px',
        'font-family': colour('mono').replaceAll("'", ''),
        'font-size': 13,
        'min-zoomed-font-size': 4,
        'text-valign': 'center',
        color: colour('ink'),
        'background-color': colour('panel'),
        'border-width': 1.5,
        'border-color': colour('edge'),
      },
    },
    {
      selector: '.accepting',
      style: {
        'background-color': colour('tint'),
        'border-style': 'double',
        'border-width': 5,
        'border-color': colour('accent'),
      },
    },
    {
      selector: '.giving',
      style: {
        'corner-radius': '24px',
        'border-width': 2.5,
        'border-color': 'data(colour)',
        'background-color': 'data(colour)',
        'background-opacity': 0.14,
        'text-margin-y': LINE_OFFSETS.name,
      },
    },
    {
      selector: 'node.output',
      style: {
        ...bare,
        'background-opacity': 0,
        'font-size': 10.5,
        'font-weight': 'bold',
        color: colour('muted'),
        'z-index': 1,
      },
    },
    { selector: 'node.message', style: { shape: 'tag', 'font-size': 12, 'text-margin-x': -4 } },
    { selector: 'node.junction', style: { 'corner-radius': '2px', 'background-color': colour('edge') } },
    {
      selector: 'node.bundle',
      style: {
        'corner-radius': '14px',
        'border-style': 'dashed',
        'background-color': colour('ground'),
        'font-size': 12,
        color: colour('muted'),
      },
    },
    { selector: 'node.label', style: { ...bare, 'background-color': colour('ground') } },
    {
      selector: 'node.caption, node.arrow',
      style: { ...bare, 'background-color': colour('ground'), 'background-opacity': 0.8, color: colour('muted') },
    },
    { selector: 'node.arrow', style: { 'background-opacity': 0, 'font-size': 15 } },
    {
      selector: 'node.count',
      style: {
        ...bare,
        'corner-radius': '40px',
        'font-size': (node: NodeSingular) => 0.6 * (node.data('height') as number),
        'background-color': colour('agent'),
        color: colour('ground'),
        'font-weight': 'bold',
        'z-index': 10,
      },
    },
    {
      selector: 'edge',
      style: {
        events: 'no',
        width: 1.4,
        'curve-style': 'straight',
        'line-color': colour('edge'),
        'target-arrow-color': colour('edge'),
        'target-arrow-shape': 'triangle',
      },
    },
    { selector: 'edge.send', style: { 'line-style': 'dashed' } },
    {
      selector: 'edge.bent',
      style: {
        'curve-style': 'unbundled-bezier',
        'edge-distances': 'node-position',
        'control-point-weights': 0.5,
        'control-point-distances': 'data(bend)',
      },
    },
    ...Object.entries({ up: 0, right: 90, down: 180, left: 270 }).map(([side, angle]) => ({
      selector: `edge.${side}`,
      style: {
        'curve-style': 'bezier',
        'loop-direction': `${angle}deg`,
        'loop-sweep': '-45deg',
        'control-point-step-size': 'data(step)',
      } as never,
    })),
    { selector: 'edge.faint', style: { width: 1, opacity: 0.4, 'arrow-scale': 0.7 } },
    { selector: 'edge.rough', style: { 'curve-style': 'haystack', 'haystack-radius': 0, opacity: 0.25 } },
    { selector: 'edge.unused', style: { 'line-style': 'dotted', 'target-arrow-fill': 'hollow' } },
    { selector: 'node.label.unused', style: { color: colour('muted') } },
    { selector: 'node.junction.unused', style: { 'background-color': colour('ground') } },
    { selector: '.aside', style: { opacity: 0.3 } },
    { selector: 'edge.faint.aside', style: { opacity: 0.1 } },
    { selector: '.dead', style: { opacity: 0.45 } },
    {
      selector: 'edge.dead',
      style: {
        ...stroke('incorrect', 1.6),
        'line-style': 'dotted',
        'mid-target-arrow-shape': 'tee',
        'mid-target-arrow-color': colour('incorrect'),
        opacity: 0.7,
      },
    },
    { selector: 'node.label.dead', style: { color: colour('incorrect'), opacity: 1 } },
    { selector: 'node.junction.dead', style: { 'background-color': colour('incorrect') } },
    {
      selector: 'node.vacant',
      style: {
        'border-style': 'dotted',
        'border-width': 2.5,
        'border-color': colour('incorrect'),
        'background-color': colour('ground'),
        color: colour('muted'),
      },
    },
    { selector: 'edge.firing', style: stroke('agent', 2.8) },
    {
      selector: 'node.junction.firing',
      style: { 'background-color': colour('agent'), 'border-color': colour('agent') },
    },
    { selector: 'node.label.firing', style: { color: colour('agent'), 'font-weight': 'bold' } },
    // Selection is a patch behind the thing, and never a ring, which is what output 1 is.
    {
      selector: '.chosen',
      style: {
        'underlay-color': colour('chosen'),
        'underlay-opacity': 0.3,
        'underlay-padding': 9,
        'underlay-corner-radius': 3,
      } as never,
    },
    { selector: 'edge.chosen', style: { ...stroke('chosen', 2), 'underlay-padding': 4 } as never },
    { selector: 'node.label.chosen', style: { color: colour('chosen'), 'underlay-padding': 2 } as never },
  ];
}
