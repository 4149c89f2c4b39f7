/** Tables that fit a page. Only TeX knows a width for certain, so it is guessed, and what may be too wide can wrap. */

/** About so many characters fill a line of an article. */
export const LINE = 66;
/** A table of more rows may run over pages. */
const ROWS_OF_A_PAGE = 36;
/** In characters, between two columns. */
const COLUMN_GAP = 2.5;

const WIDE_SIGN = /\\(?:to|mapsto|leftrightarrow|xrightarrow|Rightarrow|dots|bmod|qquad)\b/g;
const SPACED_SIGN = /[=<>+-]|\\(?:in|[lgn]eq|land|lor|cdot|mid|times|quad)\b/g;

export function widthOf(tex: string): number {
  const visible = tex
    .replace(WIDE_SIGN, 'xxxx')
    .replace(SPACED_SIGN, 'xxx')
    .replace(/\\(?:allowbreak |math[a-z]+|text[a-z]*|operatorname)/g, '')
    .replace(/\\(?:[a-zA-Z]+|.)/g, 'x')
    .replace(/[${}_^]/g, '');
  return (
    visible.replace(/ (?![a-z]{2})/g, '').replace(/[A-Zmw]/g, 'xx').length -
    0.5 * (visible.match(/[A-Zmw]/g)?.length ?? 0)
  );
}

/** The room that each column may have: narrow ones get what they need, and the others share the rest. */
function roomOf(widths: readonly number[]): number {
  let left = LINE - COLUMN_GAP * widths.length;
  for (const [at, width] of widths.toSorted((a, b) => a - b).entries()) {
    if (width > left / (widths.length - at)) return left / (widths.length - at);
    left -= width;
  }
  return Infinity;
}

export interface Table {
  /** What it shows, to stand above it. */
  readonly title: string;
  /** A letter for each column, as in `rll`. */
  readonly alignment: string;
  readonly heading: readonly string[];
  /** A row that is one text stands across all columns. */
  readonly rows: readonly (readonly string[] | string)[];
}

export function tableTex({ title, alignment, heading, rows }: Table): { tex: string; packages: string[] } {
  const cells = [heading, ...rows.filter((row) => typeof row !== 'string')];
  const widths = heading.map((_, column) => cells.reduce((most, row) => Math.max(most, widthOf(row[column])), 0));
  const room = roomOf(widths);
  const wrapping = `>{\\raggedright\\arraybackslash}p{${(room / LINE).toFixed(2)}\\linewidth}`;
  const columns = widths.map((width, column) => (width > room ? wrapping : alignment[column])).join('');
  const height = cells.reduce(
    (total, row) => total + Math.max(1, ...row.map((cell) => Math.ceil(widthOf(cell) / room))),
    0,
  );
  const environment = height > ROWS_OF_A_PAGE ? 'longtable' : 'tabular';
  // The empty group keeps a bracket or a star that opens a row from being read as part of the line break before it.
  const line = (row: readonly string[] | string): string =>
    typeof row === 'string'
      ? `\\multicolumn{${heading.length}}{@{}l}{${row}} \\\\`
      : `${row.join(' & ').replace(/^(?=[[*])/, '{}')} \\\\`;
  const body = [
    '\\hline',
    line(heading),
    environment === 'longtable' ? '\\hline\\endhead' : '\\hline',
    ...rows.map(line),
    '\\hline',
  ];
  const tex = [
    `\\begin{${environment}}{@{}${columns}@{}}`,
    ...body.map((each) => `  ${each}`),
    `\\end{${environment}}`,
  ].join('\n');
  return {
    tex:
      environment === 'tabular' ? paragraph(`${title} \\\\*[\\medskipamount]\n${tex}`) : `${paragraph(title)}\n${tex}`,
    packages: [...(room < Infinity ? ['array'] : []), ...(environment === 'longtable' ? ['longtable'] : [])],
  };
}

export const paragraph = (tex: string): string => `\\begin{flushleft}\n${tex}\n\\end{flushleft}`;

/** A piece for `\input`, under a comment that says what the preamble must load. */
export function snippet(blocks: readonly string[], packages: readonly string[] = []): string {
  return `% Written by Dunlin. It needs \\usepackage{${[...new Set(['amsmath', ...packages])].join(',')}}\n${blocks.join('\n')}\n`;
}
