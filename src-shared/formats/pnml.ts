/**
 * Reads PNML place/transition nets. In a net from elsewhere, the marked places are the initial states, and every
 * transition must give as many tokens as it takes. Ours say the rest in `toolspecific` elements, which other tools
 * keep and ignore; the arcs stay the authority, so a net that was edited elsewhere is read as edited.
 */
import { obtain, sum, unique } from '../basics/collections.ts';
import { LIMITS } from '../basics/limits.ts';
import { Refusal } from '../basics/refusal.ts';
import { counted } from '../basics/wording.ts';
import { readAssumption, readSymbolicCondition, readPredicate } from '../language/evaluation/arguments.ts';
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Mistake, Reporter, type Warn } from '../language/syntax/reporter.ts';
import { canonicalName } from '../language/syntax/tokens.ts';
import type { Formula } from '../protocol/predicate.ts';
import { CHECK_KINDS, isDelayed, keyOf, type Protocol } from '../protocol/protocol.ts';
import { DEMAND_FIELDS, readDemands } from './demands-json.ts';
import { formulaReaders } from './dunlin-json.ts';
import { amountsOf, type Imported } from './foreign.ts';
import { parseJson } from './json-document.ts';
import { addNetRules, amountOf, requireConserving, type NetRule } from './net-rules.ts';
import { ARCS, auditLabels, contents, label, ours, titleOf, tokensOf } from './pnml-labels.ts';
import { child, parseXml, type Element } from './xml-document.ts';

type NodeFinder = (id?: string) => Element | undefined;
type Sides = Record<'pre' | 'post', [place: Element, weight: number][]>;

/** The nodes by id, with references followed. */
function nodesById(elements: readonly Element[], reporter: Reporter): NodeFinder {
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

function sidesByTransition(arcs: readonly Element[], nodeOf: NodeFinder, reporter: Reporter): Map<Element, Sides> {
  const sides = new Map<Element, Sides>();
  for (const arc of arcs) {
    reporter.attempt(() => {
      const [source, target] = [nodeOf(arc.attributes.source), nodeOf(arc.attributes.target)];
      if (!source || !target || source.tag === target.tag)
        throw new Mistake(arc, 'format', 'This arc does not join a declared place and a declared transition.');
      const [place, transition, side] =
        source.tag === 'place' ? ([source, target, 'pre'] as const) : ([target, source, 'post'] as const);
      const kind = ['type', 'arctype']
        .flatMap((tag) => [label(arc, tag)?.trim(), arc.attributes[tag]?.trim()])
        .find((type) => type && !/^(normal|regular|timed)$/i.test(type));
      if (kind) {
        const message = `The transition "${titleOf(transition)}" has an arc of type "${kind}", which no protocol has.`;
        throw new Mistake(arc, 'format', message);
      }
      // TAPAAL inscribes the ages of the tokens that an arc may take, and gives the weight apart.
      const ages = /^\s*[[(]/.test(label(arc, 'inscription') ?? '');
      if (ages && !/^\s*\[0,\s*inf\)\s*$/.test(label(arc, 'inscription')!))
        throw new Mistake(arc, 'format', 'This arc takes only tokens of some ages, and agents have no clocks.');
      const weights = unique([tokensOf(arc, 'weight'), ages ? undefined : tokensOf(arc, 'inscription')]);
      const stated = weights.filter((weight) => weight !== undefined);
      if (stated.length > 1 && arc.attributes.inscription !== '1')
        throw new Mistake(arc, 'format', 'The weight and the inscription of this arc differ.');
      obtain(sides, transition, (): Sides => ({ pre: [], post: [] }))[side].push([place, stated[0] ?? 1]);
    });
  }
  return sides;
}

const isMessage = (place: Element): boolean => Boolean(child(ours(place), 'message'));

/** Arcs have no order, so ours is written beside them. It counts as long as it lists the places that the arcs have. */
function inOrder(arcs: Sides['pre'], written: Element | undefined, nodeOf: NodeFinder): Element[] {
  const places = arcs.flatMap(([place, weight]) => new Array<Element>(weight).fill(place));
  const listed = written?.attributes.order?.split(' ').map(nodeOf) ?? [];
  const key = (list: (Element | undefined)[]): string => keyOf(list.map((place) => place?.attributes.id ?? '').sort());
  if (listed.length > 0 && key(listed) === key(places)) return listed as Element[];
  const first = written && nodeOf(written.attributes.first);
  return places.sort(
    (a, b) => Number(isMessage(a)) - Number(isMessage(b)) || Number(b === first) - Number(a === first),
  );
}

/** A rate is a number, or the name of one that PIPE defines beside the nodes. */
function rateOf(transition: Element, definitions: readonly Element[]): number | undefined {
  const text = label(transition, 'rate')?.trim();
  if (!text) return undefined;
  const defined = definitions.find(({ attributes }) => (attributes.name ?? attributes.id) === text);
  const rate = amountOf(defined?.attributes.expression?.trim() ?? text);
  if (rate !== undefined) return rate;
  const message = `The rate "${text}" is no constant, so it may stop the transition in some markings.`;
  throw new Mistake(child(transition, 'rate') ?? transition, 'format', message, 'Give a number.');
}

/** Editors give every transition the same rate until it is changed, so only rates that differ say something. */
function withMeantRates(rules: readonly NetRule[], where: Element, reporter: Reporter): readonly NetRule[] {
  const rates = unique(rules.map(({ rate = 1 }) => rate));
  if (rates.length === 1 && rates[0] > 0) return rules.map((rule) => ({ ...rule, rate: undefined }));
  if (rules.some(({ rule }) => rule.probability !== undefined))
    throw new Mistake(where, 'format', "This net has both rates and Dunlin's probabilities.", 'Keep one of the two.');
  if (unique(rules.map(({ rule }) => keyOf(rule.pre.toSorted()))).length > 1) {
    const message =
      'The rates are read as constants of mass action, which grow with the numbers of tokens. A tool for stochastic nets gives other probabilities.';
    reporter.warn(where, 'dropped', message, 'Verdicts do not depend on this.');
  }
  return rules;
}

/** They are in JSON, as in a protocol of that format. */
function addDemands(builder: ProtocolBuilder, element: Element, reporter: Reporter): void {
  const inner = new Reporter(element.text);
  const root = inner.attempt(() => parseJson(element.text, inner));
  if (root) readDemands(root, DEMAND_FIELDS, builder.demands, formulaReaders(builder, inner), inner);
  for (const { severity, code, message, hint } of inner.diagnostics)
    reporter[severity === 'error' ? 'error' : 'warn'](element, code, message, hint);
}

function addLogic(builder: ProtocolBuilder, extra: Element, reporter: Reporter): void {
  const { symbols, model, places } = builder;
  const inputs = [...symbols].map((symbol) => ({ symbol, state: '' }));
  const names: Protocol = { name: '', model, ...places, inputs, trueStates: [], rules: [] };
  for (const element of extra.children) {
    const { tag, text, attributes } = element;
    const warn: Warn = (warning) => reporter.warn(element, 'constant', warning);
    const condition = (): Formula => readSymbolicCondition(text, names, undefined, warn);
    try {
      if (tag === 'predicate') builder.predicate = readPredicate(text, symbols, undefined, warn);
      else if (tag === 'precondition') builder.precondition = readAssumption(text, symbols, undefined, warn);
      else if (tag === 'demands') addDemands(builder, element, reporter);
      else if (tag === 'hint') builder.hint(condition(), element);
      else if (tag === 'check') {
        const when = CHECK_KINDS.find((kind) => kind === attributes.when);
        if (!when) throw new Refusal('A check holds "always", "eventually always" or "always eventually".');
        builder.check({ name: attributes.name, when, condition: condition() }, element);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reporter.error(element, 'format', error.message);
    }
  }
}

export function readPnml(source: string, reporter: Reporter): Imported {
  const root = parseXml(source);
  const file = child(root, 'pnml') ?? root;
  const nets = file.children.filter(({ tag }) => tag === 'net');
  if (file === root && nets.length === 0) {
    const message = `This XML is no PNML: it opens with <${root.children[0].tag}>, and not with <pnml>.`;
    const hint = 'Export a PNML place/transition net, or list the reactions, as in: a + b -> 2c : 0.5';
    throw new Mistake(root.children[0], 'format', message, hint);
  }
  if (nets.length !== 1)
    throw new Mistake(
      nets[1] ?? root.children[0],
      'format',
      `This file holds ${counted(nets.length, 'PNML net')}, and a protocol is one.`,
    );
  const [net] = nets;
  auditLabels(file, net, reporter);
  if (reporter.failed) return {};
  const elements = contents(net);
  const all = (...tags: string[]): Element[] => elements.filter(({ tag }) => tags.includes(tag));
  const nodeOf = nodesById(elements, reporter);
  const builder = new ProtocolBuilder(reporter);
  const extra = ours(net);
  const text = (element: Element, tag: string): string | undefined =>
    (extra ? label(element, tag) : label(element, tag)?.trim()) || undefined;
  builder.name = text(net, 'name') ?? '';
  builder.setModel(child(extra, 'model')?.text ?? 'PP', extra ?? net);

  const places = all('place');
  const labelled =
    new Set(
      places.map((place) => `${isMessage(place)} ${canonicalName(text(place, 'name') ?? place.attributes.id ?? '')}`),
    ).size === places.length;
  const nameOf = (place: Element): string => (labelled ? text(place, 'name') : undefined) ?? place.attributes.id ?? '';
  for (const place of places) builder.declare(isMessage(place) ? 'message' : 'state', nameOf(place), place);
  const inputs = extra?.children.filter(({ tag }) => tag === 'input') ?? [];
  const started = new Map(inputs.map((input) => [nodeOf(input.attributes.place), input.text]));
  const marking = new Map<Element, number>();
  for (const place of places) {
    if (child(ours(place), 'true')) builder.accept(nameOf(place), place);
    const tokens = reporter.attempt(() => tokensOf(place, 'initialMarking'));
    if (!tokens) continue;
    marking.set(place, tokens);
    if (!extra) builder.input(nameOf(place), nameOf(place), place, place);
  }
  for (const input of inputs) {
    const place = nodeOf(input.attributes.place);
    builder.input(input.text, place ? nameOf(place) : (input.attributes.place ?? ''), input, input);
  }

  const sides = sidesByTransition(all(...ARCS), nodeOf, reporter);
  const definitions = all('definition');
  const rules: NetRule[] = [];
  for (const transition of reporter.failed ? [] : all('transition')) {
    reporter.attempt(() => {
      const own = ours(transition);
      const arcs = sides.get(transition) ?? { pre: [], post: [] };
      const subject = `The transition "${titleOf(transition)}"`;
      const tokens = (side: Sides['pre'], messages: boolean): number =>
        sum(side.map(([place, weight]) => (isMessage(place) === messages ? weight : 0)));
      requireConserving(subject, 'token', [tokens(arcs.pre, false), tokens(arcs.post, false)], transition);
      const messages = tokens([...arcs.pre, ...arcs.post], true);
      if (isDelayed(builder.model) ? messages !== 1 || tokens(arcs.pre, false) !== 1 : messages > 0)
        throw new Mistake(transition, 'format', `${subject} is neither a send nor a receive of one message.`);
      const [pre, post] = (['pre', 'post'] as const).map((side) =>
        inOrder(arcs[side], child(own, side), nodeOf).map(nameOf),
      );
      if (child(own, 'implied')?.text === JSON.stringify([pre, post])) return;
      const name = text(transition, 'name') ?? (own ? undefined : transition.attributes.id);
      const chance = child(own, 'probability');
      const rule = { pre, post, name, probability: chance && Number(chance.text) };
      rules.push({ rule, where: transition, rate: rateOf(transition, definitions) });
    });
  }
  addNetRules(builder, withMeantRates(rules, net, reporter), reporter);
  if (extra) addLogic(builder, extra, reporter);
  const amounts = new Map<string, number>();
  for (const [place, tokens] of marking) {
    const amount = tokens - builder.demands.leadersIn(canonicalName(nameOf(place)));
    const symbol = extra ? started.get(place) : nameOf(place);
    if (amount <= 0) continue;
    if (symbol !== undefined) amounts.set(canonicalName(symbol), amount);
    else reporter.warn(place, 'dropped', `The tokens on "${nameOf(place)}" are left out, as no input starts there.`);
  }
  // A marking does not say how the tokens of a place divide among the symbols that share it.
  return { protocol: builder.finish(), amounts: started.size === inputs.length ? amountsOf(amounts) : undefined };
}
