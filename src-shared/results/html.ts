/** HTML in which whatever is put in stays text, unless it is HTML that was made here. */
import { escapeXml } from '../basics/markup.ts';

export class Html {
  readonly markup: string;

  /** Only for markup in which users' text has been escaped already. */
  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return content === false || content === undefined ? '' : escapeXml(String(content));
}

export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(parts.map((part, at) => part + markupOf(contents[at])).join(''));
}

export function element(tag: string, content: Content, className?: string): Html {
  return markup`<${tag}${className !== undefined && markup` class="${className}"`}>${content}</${tag}>`;
}

export function table(headings: readonly Content[], rows: readonly (readonly Content[])[], className?: string): Html {
  const line = (tag: string, cells: readonly Content[]): Html =>
    markup`${element(
      'tr',
      cells.map((cell) => (cell instanceof Html && /^<t[dh]/.test(cell.markup) ? cell : element(tag, cell))),
    )}\n`;
  const parts = [
    element('thead', line('th', headings)),
    element(
      'tbody',
      rows.map((row) => line('td', row)),
    ),
  ];
  return element('div', element('table', parts, className), 'wide');
}
