/** The manual's Markdown as pages of sections, which can be shown, linked to and searched. */
import { Marked, type Token, type Tokens } from 'marked';
import { matchesSearch } from '../../src-shared/basics/search.ts';

export interface Place {
  /** The file's name without its extension. */
  readonly page: string;
  readonly anchor?: string;
}

export interface Section extends Place {
  readonly anchor: string;
  readonly heading: string;
  readonly pageTitle: string;
  readonly html: string;
  readonly text: string;
}

export interface Page {
  readonly name: string;
  readonly title: string;
  readonly sections: readonly Section[];
}

const LINK = /^(?:([\w-]+)\.md)?(?:#(.+))?$/;
const CONTENTS_ENTRY = /^\| \[(.+?)\]\(docs\/([\w-]+)\.md\)/gm;
const EXCERPT = { before: 30, length: 120 };

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const wordsOf = (search: string): string[] => search.toLowerCase().split(/\s+/).filter(Boolean);

/** As GitHub names them, since the pages link to each other's headings by those names. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

/** Nothing for a link that leaves the manual. */
export function placeOf(link: string, from: string): Place | undefined {
  const [found, page = from, anchor] = LINK.exec(link) ?? [];
  return found ? { page, anchor } : undefined;
}

function plainText(token: Token): string {
  const joined = (tokens: readonly Token[] = [], between = ''): string => tokens.map(plainText).join(between);
  if (token.type === 'list') return joined((token as Tokens.List).items, ' ');
  if (token.type === 'table')
    return [(token as Tokens.Table).header, ...(token as Tokens.Table).rows]
      .flatMap((row) => row.map(({ tokens }) => joined(tokens)))
      .join(' · ');
  if ('tokens' in token) return joined(token.tokens);
  return 'text' in token ? String(token.text) : ' ';
}

/** The window loads nothing from elsewhere, so a link to a source file or to the web stays text. */
const markdown = new Marked({
  renderer: {
    html: ({ text }) => escaped(text),
    image: () => '',
    code: ({ text }) => `<pre tabindex="0"><code>${escaped(text)}</code></pre>`,
    link({ href, text, tokens }) {
      const label = this.parser.parseInline(tokens);
      if (LINK.test(href)) return `<a href="${escaped(href)}">${label}</a>`;
      return /^https?:/.test(href) && text !== href ? `${label} (${escaped(href)})` : label;
    },
  },
});

function sectionsOf(page: string, pageTitle: string, source: string): Section[] {
  const groups: Token[][] = [];
  for (const token of markdown.lexer(source)) {
    if (token.type === 'heading' || groups.length === 0) groups.push([]);
    groups.at(-1)!.push(token);
  }
  return groups.map(([first, ...rest]) => ({
    page,
    pageTitle,
    heading: plainText(first),
    anchor: anchorOf(plainText(first)),
    html: markdown.parser([first, ...rest]),
    text: rest.map(plainText).join(' ').replace(/\s+/g, ' ').trim(),
  }));
}

/** The README's table gives the pages their order and their short titles. Those that it lacks come last. */
export function readManual(readme: string, sources: Readonly<Record<string, string>>): Page[] {
  const titles = new Map([...readme.matchAll(CONTENTS_ENTRY)].map(([, title, name]) => [name, title]));
  const names = new Set([...titles.keys(), ...Object.keys(sources)].filter((name) => Object.hasOwn(sources, name)));
  return [...names].map((name) => {
    const title = titles.get(name) ?? /^# (.*)/.exec(sources[name])?.[1] ?? name;
    return { name, title, sections: sectionsOf(name, title, sources[name]) };
  });
}

/** The sections that have all the words: first those with them in the heading, then as a phrase, then most often. */
export function searchManual(pages: readonly Page[], search: string): Section[] {
  const words = wordsOf(search);
  const mentions = (text: string): number =>
    words.reduce((total, word) => total + text.toLowerCase().split(word).length - 1, 0);
  return pages
    .flatMap(({ sections }) => sections)
    .filter(({ pageTitle, heading, text }) => matchesSearch(search, pageTitle, heading, text))
    .map((section) => ({
      section,
      titled: Number(matchesSearch(search, section.heading)),
      phrased: Number(section.text.toLowerCase().includes(words.join(' '))),
      mentioned: mentions(section.text),
    }))
    .sort((a, b) => b.titled - a.titled || b.phrased - a.phrased || b.mentioned - a.mentioned)
    .map(({ section }) => section);
}

/** Where the words of a search stand in a text, the first word's places first. */
export function occurrences(text: string, search: string): { from: number; to: number }[] {
  return wordsOf(search).flatMap((word) =>
    [
      ...text.matchAll(
        new RegExp(
          word.replace(/[^\p{L}\p{N}]/gu, (sign) => `\\u{${sign.codePointAt(0)!.toString(16)}}`),
          'giu',
        ),
      ),
    ].map(({ index, 0: found }) => ({ from: index, to: index + found.length })),
  );
}

export function excerptOf({ text }: Section, search: string): string {
  const found = occurrences(text, search)[0]?.from ?? 0;
  const from = found > EXCERPT.before ? text.lastIndexOf(' ', found - EXCERPT.before) + 1 : 0;
  const to = from + EXCERPT.length;
  return `${from > 0 ? '… ' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
}
