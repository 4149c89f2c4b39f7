/**
 * What may stand in a PNML file. Tools extend the format freely, and many extensions change what a net does. So each
 * element and attribute must be one that the reader understands, or known decoration. Those known to change the
 * behaviour are refused, and any other is reported.
 */
import { listed } from '../basics/wording.ts';
import { Mistake, type Reporter } from '../language/syntax/reporter.ts';
import { amountOf } from './net-rules.ts';
import { child, type Element } from './xml-document.ts';

export const ARCS = ['arc', 'inputArc', 'outputArc'];
const NODES = ['page', 'place', 'transition', 'referencePlace', 'referenceTransition', ...ARCS];

/** By the element that they stand in. `Dunlin` is our own `toolspecific`. */
const UNDERSTOOD = new Map(
  Object.entries({
    pnml: ['net'],
    // PIPE's token names a colour, which matters only where a marking or an arc uses it.
    net: [...NODES, 'type', 'definition', 'token'],
    page: [...NODES, 'definition'],
    place: ['initialMarking'],
    transition: ['rate', 'priority', 'timed'],
    referencePlace: ['ref'],
    referenceTransition: ['ref'],
    ...Object.fromEntries(ARCS.map((arc) => [arc, ['source', 'target', 'inscription', 'weight', 'type', 'arctype']])),
    Dunlin: 'model input predicate precondition check hint demands true message pre post probability implied'.split(
      ' ',
    ),
  }),
);

/** Where a label may keep its value. */
const VALUE = ['value', 'token'];

const DECORATION = new Set(
  [
    'id name description comment label labels text note annotation version tool',
    'tokengraphics graphics position offset dimension fill line font color colour shape x y width height rotation',
    // PIPE
    'orientation arcpath stategroup angle',
    // TAPAAL. A constant matters only where it is used.
    'positionX positionY nameOffsetX nameOffsetY markingOffsetX markingOffsetY displayName constant k-bound feature',
    // WoPeD and ProM
    'bounds scale treeWidthRight overviewPanelVisible treeHeightOverview treePanelVisible verticalLayout timeUnit',
    'displayProbabilityOn displayProbabilityPosition operator trigger activity localNodeID',
    'resources simulations partnerLinks variables transitionResource finalmarkings',
  ].flatMap((line) => line.split(' ')),
);

/** Labels that say nothing while they have the value that editors give them at first. */
const NEUTRAL = new Map(
  Object.entries({
    capacity: /^(0|-1|inf(inity)?)$/i,
    invariant: /^<\s*inf$/,
    active: /^true$/,
    tagged: /^false$/,
    urgent: /^false$/,
    inhibitor: /^false$/,
    player: /^0$/,
    // Both ways to serve differ from mass action, which is said where rates matter.
    infiniteServer: /^(true|false)$/,
    time: /^0$/,
    probability: /^1(\.0)?$/,
  }),
);

const COLOURED = 'this is a coloured net, whose tokens carry values';
const UNFOLD = 'Unfold it into a place/transition net.';
const REFUSED: readonly [label: RegExp, consequence: string, hint?: string][] = [
  [/^(hl\w+|declaration|namedsort)$/, COLOURED, UNFOLD],
  [
    /^(capacity|bound)$/i,
    'the net can get stuck where the place is full. No state of a protocol is ever full',
    'Remove it, or count the free room in a second place.',
  ],
  [/^(condition|guard)$/i, 'it fires only under a condition, which no rule has'],
  [/^(invariant|urgent|delay|interval|eft|lft)$/i, 'time decides what can fire, and agents have no clocks'],
  [/^(inhibitor|reset|transport|read|test)(Arc)?$/i, 'it has an arc of a kind that no protocol has'],
  [/^net$/, 'a part of the net is a net of its own', 'Flatten it.'],
];

/** Tools differ in where a label keeps its value. */
export function label(element: Element, tag: string): string | undefined {
  const found = child(element, tag);
  if (!found) return element.attributes[tag];
  const holder = child(found, 'text') ?? child(found, 'value') ?? child(child(found, 'token'), 'value');
  return holder?.text ?? found.attributes.value ?? found.text;
}

export function titleOf(node: Element): string {
  return label(node, 'name')?.trim() || (node.attributes.id ?? '');
}

/** PIPE lists a count for each colour, as in "Default,1,Red,0". */
export function tokensOf(element: Element, tag: string): number | undefined {
  const [text, holder] = [label(element, tag)?.trim(), child(element, tag)];
  const where = holder ?? element;
  if (!text && holder?.children.some((part) => !DECORATION.has(part.tag) && !/^(value|toolspecific)$/.test(part.tag)))
    throw new Mistake(where, 'format', `This ${tag} is no plain number.`);
  if (!text) return undefined;
  const colours = [...text.matchAll(/([^,\d][^,]*),\s*(\d+)\s*(?:,|$)/gy)];
  const isList = colours.map(([entry]) => entry).join('') === text;
  const other = isList && colours.find(([, colour, count]) => colour !== 'Default' && Number(count) > 0);
  if (other) throw new Mistake(where, 'format', `The ${tag} has tokens "${other[1]}", so ${COLOURED}.`, UNFOLD);
  const count = amountOf(isList ? (colours.find(([, colour]) => colour === 'Default')?.[2] ?? '0') : text);
  if (!Number.isInteger(count)) throw new Mistake(where, 'format', `The ${tag} "${text}" is not a whole number.`);
  return count;
}

const isOurs = ({ tag, attributes }: Element): boolean => tag === 'toolspecific' && attributes.tool === 'Dunlin';

export function ours(element: Element): Element | undefined {
  return element.children.find(isOurs);
}

export function contents(element: Element): Element[] {
  return element.children.flatMap((each) => (each.tag === 'page' ? contents(each) : [each]));
}

/** Where one transition goes before another, the other cannot fire although it has its tokens. */
function requireEqualRights(transitions: readonly Element[]): void {
  const rights = {
    priority: (transition: Element) => label(transition, 'priority')?.trim() || 'none',
    timed: (transition: Element) => label(transition, 'timed')?.trim().toLowerCase() ?? 'true',
  };
  for (const [tag, valueOf] of Object.entries(rights)) {
    const other = transitions.find((transition) => valueOf(transition) !== valueOf(transitions[0]));
    if (!other) continue;
    const pair = `"${titleOf(transitions[0])}" and "${titleOf(other)}"`;
    const cause =
      tag === 'timed' ? `Of the transitions ${pair} one is immediate` : `The transitions ${pair} differ in priority`;
    const message = `${cause}, so one can hold the other back. In a protocol every rule may fire once it has its agents.`;
    throw new Mistake(child(other, tag) ?? other, 'format', message);
  }
}

/** A type may be given both as an attribute and as an element. */
function mayRepeat(name: string, holder: Element): boolean {
  if (name !== 'type') return /^(input|check|hint|definition|token)$/.test(name);
  return holder.children.filter(({ tag }) => tag === name).length === 1;
}

export function auditLabels(file: Element, net: Element, reporter: Reporter): void {
  const type = net.attributes.type?.split('/').at(-1) ?? '';
  if (/symmetric|high-?level|hlpn|hlcore|colou?red/i.test(type))
    throw new Mistake(net, 'format', `By its type "${type}" ${COLOURED}.`, UNFOLD);
  if (/continuous|hybrid/i.test(type))
    throw new Mistake(net, 'format', `By its type "${type}" this net has fractions of tokens, and agents are whole.`);
  const unknown = new Map<string, Element>();

  /** `owner` is the node or the net that the labels are about, and `holder` the element that they stand in. */
  const audit = (owner: Element, holder: Element): void => {
    const understood =
      UNDERSTOOD.get(isOurs(holder) ? 'Dunlin' : holder.tag) ?? (holder.tag === 'toolspecific' ? [] : VALUE);
    const attributes = Object.keys(holder.attributes).filter((name) => !/^(xmlns|xml:)|schemaLocation$/i.test(name));
    const seen = new Set<string>();
    const [, second] = understood === VALUE ? holder.children.filter(({ tag }) => tag === 'text') : [];
    if (second) reporter.error(second, 'duplicate', `The ${holder.tag} has two texts.`, 'Keep one of the two.');
    for (const [name, part] of [
      ...attributes.map((attribute) => [attribute, undefined] as const),
      ...holder.children.map((each) => [each.tag, each] as const),
    ]) {
      if (name === 'toolspecific' && part) {
        // The units of the Model Checking Contest's nets only restate their structure.
        if (part.attributes.tool !== 'nupn') audit(owner, part);
        if (!isOurs(part) && (child(part, 'text') ?? part).text.trim() && !unknown.has(name)) unknown.set(name, part);
      } else if (understood.includes(name)) {
        if (part && (NODES.includes(name) || name === 'net')) audit(part, part);
        else if (seen.has(name) && !mayRepeat(name, holder))
          reporter.error(part!, 'duplicate', `The ${name} is given twice.`, 'Keep one of the two.');
        else if (part && !isOurs(holder) && !/^(definition|token)$/.test(name)) audit(owner, part);
        seen.add(name);
      } else if (!DECORATION.has(name)) {
        const value = label({ ...holder, children: part ? [part] : [] }, name)!.trim();
        if (NEUTRAL.get(name)?.test(value)) continue;
        const sorted = name === 'type' && child(part, 'structure');
        const [, consequence, hint] = sorted ? REFUSED[0] : (REFUSED.find(([sign]) => sign.test(name)) ?? []);
        const subject = `The ${owner.tag} "${titleOf(owner)}" has ${value ? `the ${name} ${value}` : `<${name}>`}`;
        if (consequence) reporter.error(part ?? holder, 'format', `${subject}, so ${consequence}.`, hint);
        else if (!unknown.has(name)) unknown.set(name, part ?? holder);
      }
    }
  };
  if (file.tag === 'pnml') audit(file, file);
  else audit(net, net);

  for (const [where, labels] of Map.groupBy(unknown, ([, place]) => place)) {
    const message = `Dunlin does not read ${listed(labels.map(([name]) => `"${name}"`))}, here or elsewhere in the net.`;
    reporter.warn(where, 'dropped', message, 'If it changes what the net does, the answer is about another net.');
  }
  requireEqualRights(contents(net).filter(({ tag }) => tag === 'transition'));
}
