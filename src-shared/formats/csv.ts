/** CSV that a spreadsheet reads as data: a text that it would take for a formula gets an apostrophe in front. */
export type Cell = string | number | boolean | undefined | null;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function writeCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\r\n`).join('');
}

/** What goes into a file of this name. Excel takes a CSV file for UTF-8 only if it opens with a byte order mark. */
export function fileContent<T>(name: string, content: string | T): string | T {
  return typeof content === 'string' && /\.csv$/i.test(name) ? content.replace(/^\ufeff?/, '\ufeff') : content;
}
