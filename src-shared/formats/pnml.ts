/**
 * PNML place/transition nets. In a net from elsewhere, the marked places are the initial states, and every
 * transition must take two tokens and give two. Ours say the rest in `toolspecific` elements, which other tools
 * keep and ignore; the arcs stay the authority, so a net that was edited elsewhere is read as edited.
 */
import { SaxesParser } from 'saxes';
import { obtain } from '../basics/collections.ts';
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { escapeXml } from '../basics/markup.ts';
import { messageOf } from '../basics/refusal.ts';
import { counted } from '../basics/wording.ts';
import { readPredicate } from '../language/arguments.ts';
import { ProtocolBuilder } from '../language/builder.ts';
import { printFormula } from '../language/printer.ts';
import { Mistake, START, type Reporter } from '../language/reporter.ts';
import { countOf, initialConfiguration, type Counts } from '../protocol/configuration.ts';
import { printName } from '../protocol/notation.ts';
import { isDelayed, type Protocol } from '../protocol/protocol.ts';
import { arcsOf, netView, type Written } from './foreign.ts';

interface Element extends Span {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  text: string;
}

function parseXml(source: string): Element {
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

const child = (element: Element | undefined, tag: string): Element | undefined =>
  element?.children.find((each) => each.tag === tag);

/** Tools differ in where a label keeps its value. */
function label(element: Element, tag: string): string | undefined {
  const found = child(element, tag);
  return (child(found, 'text') ?? child(found, 'value') ?? found)?.text;
}

function amount(element: Element, tag: string, otherwise: number): number {
  const text = label(element, tag)
    ?.trim()
    .replace(/^Default,/, '');
  if (text && !/^\d+$/.test(text))
    throw new Mistake(child(element, tag)!, 'format', `The ${tag} "${text}" is not a whole number.`);
  return text ? Number(text) : otherwise;
}

function ours(element: Element): Element | undefined {
  return element.children.find(({ tag, attributes }) => tag === 'toolspecific' && attributes.tool === 'Dunlin');
}

function contents(element: Element): Element[] {
  return element.children.flatMap((each) => (each.tag === 'page' ? contents(each) : [each]));
}

/** The nodes by id, with references followed. */
function nodesById(elements: readonly Element[], reporter: Reporter): (id?: string) => Element | undefined {
  const nodes = new Map<string | undefined, Element>();
  for (const element of elements.filter(({ tag }) => /^(place|transition|reference(Place|Transition))$/.test(tag))) {
    if (nodes.has(element.attributes.id))
      reporter.error(element, 'duplicate', `The id "${element.attributes.id}" is used twice.`);
    nodes.set(element.attributes.id, element);
  }
  return (id) => {
    let node = nodes.get(id);
    for (let hops = 0; node?.tag.startsWith('reference'); hops++)
      node = hops < LIMITS.nesting ? nodes.get(node.attributes.ref) : undefined;
    return node;
  };
}

type Sides = Record<'pre' | 'post', Element[]>;

function sidesByTransition(
  arcs: readonly Element[],
  nodeOf: (id?: string) => Element | undefined,
  reporter: Reporter,
): Map<Element, Sides> {
  const sides = new Map<Element, Sides>();
  for (const arc of arcs) {
    reporter.attempt(() => {
      const [source, target] = [nodeOf(arc.attributes.source), nodeOf(arc.attributes.target)];
      if (!source || !target || source.tag === target.tag)
        throw new Mistake(arc, 'format', 'This arc does not join a declared place and a declared transition.');
      const [place, transition, side] =
        source.tag === 'place' ? ([source, target, 'pre'] as const) : ([target, source, 'post'] as const);
      const kind =
        (
          arc.attributes.type ??
          child(arc, 'type')?.attributes.value ??
          label(arc, 'arctype') ??
          label(arc, 'type')
        )?.trim() || 'normal';
      const name = label(transition, 'name')?.trim() || transition.attributes.id;
      if (!/^(normal|regular)$/i.test(kind))
        throw new Mistake(
          arc,
          'format',
          `The transition "${name}" has an arc of type "${kind}", which no protocol has.`,
        );
      const weight = amount(arc, 'inscription', 1);
      if (weight > 2)
        throw new Mistake(
          arc,
          'format',
          `The transition "${name}" has an arc of weight ${weight}.`,
          'In a protocol, two agents meet and two leave.',
        );
      obtain(sides, transition, (): Sides => ({ pre: [], post: [] }))[side].push(
        ...new Array<Element>(weight).fill(place),
      );
    });
  }
  return sides;
}

export function readPnml(source: string, reporter: Reporter): Protocol | undefined {
  const root = parseXml(source);
  const nets = (child(root, 'pnml') ?? root).children.filter(({ tag }) => tag === 'net');
  if (nets.length !== 1)
    throw new Mistake(
      nets[1] ?? root.children[0],
      'format',
      `This file holds ${counted(nets.length, 'PNML net')}, and a protocol is one.`,
    );
  const [net] = nets;
  const elements = Map.groupBy(contents(net), ({ tag }) => tag);
  const nodeOf = nodesById(contents(net), reporter);
  const builder = new ProtocolBuilder(reporter);
  const extra = ours(net);
  const text = (element: Element, tag: string): string | undefined =>
    (extra ? label(element, tag) : label(element, tag)?.trim()) || undefined;
  builder.name = text(net, 'name') ?? '';
  builder.setModel(child(extra, 'model')?.text ?? 'PP', extra ?? net);

  const places = elements.get('place') ?? [];
  const isMessage = (place: Element): boolean => Boolean(child(ours(place), 'message'));
  const labelled =
    new Set(places.map((place) => `${isMessage(place)} ${text(place, 'name') ?? place.attributes.id}`)).size ===
    places.length;
  const nameOf = (place: Element): string => (labelled ? text(place, 'name') : undefined) ?? place.attributes.id ?? '';
  for (const place of places) builder.declare(isMessage(place) ? 'message' : 'state', nameOf(place), place);
  for (const place of places) {
    if (child(ours(place), 'true')) builder.accept(nameOf(place), place);
    if (!extra && amount(place, 'initialMarking', 0) > 0) builder.input(nameOf(place), nameOf(place), place, place);
  }
  for (const input of extra?.children.filter(({ tag }) => tag === 'input') ?? []) {
    const place = nodeOf(input.attributes.place);
    builder.input(input.text, place ? nameOf(place) : (input.attributes.place ?? ''), input, input);
  }

  const sides = sidesByTransition(elements.get('arc') ?? [], nodeOf, reporter);
  for (const transition of reporter.failed ? [] : (elements.get('transition') ?? [])) {
    const own = ours(transition);
    const [pre, post] = (['pre', 'post'] as const).map((side) => {
      const first = nodeOf(child(own, side)?.attributes.first);
      return (sides.get(transition)?.[side] ?? []).sort(
        (a, b) => Number(isMessage(a)) - Number(isMessage(b)) || Number(b === first) - Number(a === first),
      );
    });
    const shape = [pre, post].map((side) => side.map((place) => (isMessage(place) ? 'm' : 's')).join('')).join('>');
    const name = text(transition, 'name') ?? (own ? undefined : transition.attributes.id);
    if (!(isDelayed(builder.model) ? ['s>sm', 'sm>s'] : ['ss>ss']).includes(shape)) {
      const message = `The transition "${name ?? transition.attributes.id}" takes ${counted(pre.length, 'token')} and gives ${post.length}, so this net is no protocol.`;
      reporter.error(transition, 'format', message, 'In a protocol, two agents meet and two leave.');
      continue;
    }
    const rule = { pre: pre.map(nameOf), post: post.map(nameOf), name };
    if (child(own, 'implied')?.text !== JSON.stringify([rule.pre, rule.post]))
      builder.rule(rule, { whole: transition });
  }
  for (const key of ['predicate', 'precondition'] as const) {
    const formula = child(extra, key);
    try {
      builder[key] = formula && readPredicate(formula.text, builder.symbols);
    } catch (error) {
      reporter.error(formula!, 'format', messageOf(error));
    }
  }
  if (!extra && places.length > 0) {
    reporter.warn(
      net,
      'missing',
      'A net says nothing of outputs, so every state gives 0.',
      `Name those that give 1, as in --true ${printName(nameOf(places[0]))} or a "true" line.`,
    );
  }
  return builder.finish();
}

/** With no input, each input symbol gets one token. */
export function writePnml(protocol: Protocol, input?: Counts): Written {
  const { places, transitions } = netView(protocol, true);
  const { agents } = initialConfiguration(
    protocol,
    input ?? Object.fromEntries(protocol.inputs.map(({ symbol }) => [symbol, 1])),
  );
  const accepting = new Set(protocol.trueStates);
  const tagged = (tag: string, text?: string | number): string =>
    text ? `<${tag}><text>${escapeXml(String(text))}</text></${tag}>` : '';
  const own = (inner: string): string => inner && `<toolspecific tool="Dunlin" version="1">${inner}</toolspecific>`;
  const at = (index: number, row: number): string =>
    `<graphics><position x="${80 + 100 * index}" y="${row}"/></graphics>`;
  const facts = [
    `<model>${protocol.model}</model>`,
    ...protocol.inputs.map(
      ({ symbol, state }) => `<input place="p${places.indexOf(state)}">${escapeXml(symbol)}</input>`,
    ),
    ...(['predicate', 'precondition'] as const).flatMap((key) =>
      protocol[key] ? [`<${key}>${escapeXml(printFormula(protocol[key]))}</${key}>`] : [],
    ),
  ];
  const nodes = [
    ...places.map((name, place) => {
      const isState = place < protocol.states.length;
      const role = !isState ? '<message/>' : accepting.has(name) ? '<true/>' : '';
      return `<place id="p${place}">${tagged('name', name)}${at(place, 80)}${tagged('initialMarking', isState ? countOf(agents, name) : 0)}${own(role)}</place>`;
    }),
    ...transitions.flatMap(({ pre, post, rule, implied }, index) => {
      const details = `<pre first="p${pre[0]}"/><post first="p${post[0]}"/>${implied ? `<implied>${escapeXml(JSON.stringify([rule.pre, rule.post]))}</implied>` : ''}`;
      const arc = (id: string, source: string, target: string, weight: number): string =>
        `<arc id="${id}" source="${source}" target="${target}">${tagged('inscription', weight)}</arc>`;
      return [
        `<transition id="t${index}">${tagged('name', rule.name)}${at(index, 320)}${own(details)}</transition>`,
        ...arcsOf(pre).map(([place, weight]) => arc(`in${index}_${place}`, `p${place}`, `t${index}`, weight)),
        ...arcsOf(post).map(([place, weight]) => arc(`out${index}_${place}`, `t${index}`, `p${place}`, weight)),
      ];
    }),
  ];
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">',
    '  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">',
    `    ${tagged('name', protocol.name)}${own(facts.join(''))}`,
    '    <page id="page">',
    ...nodes.map((line) => `      ${line}`),
    '    </page>',
    '  </net>',
    '</pnml>',
  ];
  return { text: `${lines.join('\n')}\n`, dropped: [] };
}
