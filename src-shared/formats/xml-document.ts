/** Reads XML into elements that know their place in the text. */
import { SaxesParser } from 'saxes';
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { Mistake, START } from '../language/syntax/reporter.ts';

export interface Element extends Span {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  text: string;
}

export function parseXml(source: string): Element {
  const parser = new SaxesParser();
  const open: Element[] = [{ tag: '', attributes: {}, children: [], text: '', ...START }];
  const lead = source.length - source.trimStart().length;
  const here = (): Span => ({
    from: Math.max(0, source.lastIndexOf('<', lead + parser.position - 1)),
    to: Math.min(source.length, lead + parser.position),
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = { tag: name.replace(/^.*:/, ''), attributes, children: [], text: '', ...here() };
    open.at(-1)!.children.push(element);
    if (open.push(element) > LIMITS.nesting)
      throw new Mistake(element, 'limit', `This is nested more than ${LIMITS.nesting} levels deep.`);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => (open.at(-1)!.text += text));
  parser.on('error', (error) => {
    throw new Mistake(here(), 'syntax', `This is not valid XML: ${error.message.replace(/^\d+:\d+: /, '')}`);
  });
  // Word processors bend the quotes and spaces inside tags.
  const straight = source.replace(/<[^<>]*>/g, (tag) =>
    (tag.includes('"') ? tag : tag.replace(/[“”„]/g, '"')).replace(/[\u00a0\u202f]/g, ' '),
  );
  parser.write(straight.trim().replace(/(?<=>\s*)\u00a0+(?=\s*<[^/])/g, (spaces) => ' '.repeat(spaces.length))).close();
  return open[0];
}

export const child = (element: Element | undefined, tag: string): Element | undefined =>
  element?.children.find((each) => each.tag === tag);
