/** How graphs look. Cytoscape draws on a canvas, so it is handed the theme's colours. */
import type { StylesheetJson } from 'cytoscape';

export function baseStyle(colour: (name: string) => string): StylesheetJson {
  const text = { 'font-family': colour('mono').replaceAll("'", ''), color: colour('ink'), 'min-zoomed-font-size': 5 };
  const backed = {
    'text-background-color': colour('ground'),
    'text-background-opacity': 1,
    'text-background-padding': '2px',
  };
  return [
    { selector: 'core', style: { 'active-bg-opacity': 0 } as never },
    {
      selector: 'node',
      style: {
        ...text,
        shape: 'round-rectangle',
        'font-size': 13,
        'text-valign': 'center',
        'background-color': colour('panel'),
        'border-width': 1.5,
        'border-color': colour('edge'),
        'overlay-opacity': 0,
      },
    },
    { selector: 'node[label]', style: { label: 'data(label)', width: 'data(width)', height: 40 } },
    {
      selector: 'edge',
      style: {
        ...text,
        ...backed,
        'font-size': 12,
        width: 1.4,
        'curve-style': 'bezier',
        'control-point-step-size': 46,
        'line-color': colour('edge'),
        'target-arrow-color': colour('edge'),
        'target-arrow-shape': 'triangle',
        'overlay-opacity': 0,
      },
    },
    { selector: 'edge[label]', style: { label: 'data(label)' } },
  ];
}

export function protocolStyle(colour: (name: string) => string): StylesheetJson {
  const stroke = (name: string): object => ({
    'line-color': colour(name),
    'target-arrow-color': colour(name),
    width: 2.6,
    'z-index': 5,
  });
  return [
    ...baseStyle(colour),
    { selector: '.state', style: { 'corner-radius': '20px', 'text-max-width': '220px', 'text-wrap': 'ellipsis' } },
    {
      selector: '.accepting',
      style: {
        'background-color': colour('tint'),
        'border-style': 'double',
        'border-width': 5,
        'border-color': colour('accent'),
      },
    },
    { selector: 'node.message', style: { shape: 'tag', height: 26, 'font-size': 12, 'text-margin-x': -4 } },
    {
      selector: 'node.junction',
      style: {
        height: 12,
        'corner-radius': '2px',
        'background-color': colour('edge'),
        'text-valign': 'top',
        'font-size': 11,
        'text-margin-y': -3,
        'text-outline-color': colour('ground'),
        'text-outline-width': 3,
        color: colour('muted'),
      },
    },
    {
      selector: 'node.marker',
      style: {
        events: 'no',
        height: 18,
        'text-wrap': 'wrap',
        'background-opacity': 0,
        'border-width': 0,
        'font-size': 12,
        color: colour('muted'),
      },
    },
    {
      selector: 'node.count',
      style: {
        events: 'no',
        height: 20,
        'corner-radius': '10px',
        'background-color': colour('agent'),
        'border-width': 0,
        color: colour('ground'),
        'font-size': 12,
        'font-weight': 'bold',
        'z-index': 10,
      },
    },
    { selector: 'edge.send', style: { 'line-style': 'dashed' } },
    { selector: 'edge.leg', style: { 'control-point-step-size': 18, 'arrow-scale': 0.85 } },
    ...Object.entries({ up: 0, right: 90, down: 180, left: 270 }).map(([side, angle]) => ({
      selector: `edge.${side}:loop`,
      style: {
        'loop-direction': `${angle}deg`,
        'loop-sweep': '-45deg',
        'control-point-step-size': angle % 180 ? 62 : 42,
      },
    })),
    {
      selector: 'edge.crowded',
      style: { label: '', 'curve-style': 'haystack', 'haystack-radius': 0, width: 1, opacity: 0.35 },
    },
    { selector: '.aside', style: { opacity: 0.25 } },
    { selector: 'edge.crowded.aside', style: { display: 'none' } },
    {
      selector: 'node.chosen',
      style: { 'outline-width': 3, 'outline-color': colour('accent'), 'outline-offset': 2, 'outline-opacity': 0.6 },
    },
    { selector: 'edge.chosen, .eh-preview, .eh-ghost-edge', style: stroke('accent') },
    { selector: 'edge.firing', style: stroke('agent') },
    { selector: 'node.firing', style: { 'background-color': colour('agent'), 'border-color': colour('agent') } },
    { selector: '.eh-ghost-edge.eh-preview-active', style: { opacity: 0 } },
  ];
}
