/** The formats on offer, apart from their writers so that a menu need not load them. */
export const EXPORT_FORMATS = {
  pop: { title: 'Dunlin text', extension: 'pop', input: 'unused' },
  json: { title: 'Dunlin JSON', extension: 'json', input: 'unused' },
  peregrine: { title: 'Peregrine', extension: 'pp', input: 'unused' },
  pnml: { title: 'PNML', extension: 'pnml', input: 'optional' },
  lola: { title: 'LoLA', extension: 'lola', input: 'needed' },
  promela: { title: 'Promela (Spin)', extension: 'pml', input: 'needed' },
  ppsim: { title: 'ppsim script', extension: 'py', input: 'optional' },
  latex: { title: 'Rules as LaTeX', extension: 'tex', input: 'unused' },
  dot: { title: 'Graph as DOT', extension: 'dot', input: 'unused' },
  svg: { title: 'Graph as SVG', extension: 'svg', input: 'unused' },
  png: { title: 'Graph as PNG', extension: 'png', input: 'unused' },
  tikz: { title: 'Graph as TikZ', extension: 'tex', input: 'unused' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;
export const EXPORT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormat[];

/** What the files that Dunlin reads are usually called. Their format is still told from their content. */
export const IMPORT_EXTENSIONS = ['pop', 'json', 'pp', 'pnml', 'xml', 'crn', 'txt'];
