/** A protocol as nodes and edges, each model in its own notation. The window and the exports draw the same. */
import { indexByValue, obtain, unique } from '../basics/collections.ts';
import { rounded } from '../basics/wording.ts';
import { splitName } from '../language/syntax/families.ts';
import { countOf } from '../protocol/configuration.ts';
import { asObservation, kindOf, ruleKey, type Protocol, type Rule } from '../protocol/protocol.ts';
import { coloursOf } from './plot-figure.ts';

/** An output is shown by its name. The colour only helps to find it. */
export interface OutputMark {
  readonly name: string;
  readonly colour: string;
}

export interface PictureNode {
  readonly id: string;
  /** A bundle stands for a range of states, which all have the same edge. */
  readonly kind: 'state' | 'message' | 'junction' | 'bundle';
  /** The name. For a junction, its rule's label if it has one. */
  readonly label: string;
  readonly accepting?: boolean;
  readonly symbols?: readonly string[];
  /** Where the protocol names its outputs. */
  readonly output?: OutputMark;
  readonly leaders?: number;
  /** Indices into the protocol's rules. */
  readonly rules: readonly number[];
}

export interface PictureEdge {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  /** A leg leads into or out of a junction. In a meeting, the partners may move too. */
  readonly kind: 'observation' | 'send' | 'receive' | 'leg' | 'meeting' | 'alone';
  readonly label: string;
  readonly rules: readonly number[];
  /** The edge of a bundle is drawn in its place. */
  readonly bundled?: true;
}

export interface Picture {
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
  /** Rules that move several agents are drawn as each agent's move, labelled with its partners, and not as junctions. */
  readonly condensed: boolean;
  /** There are too many edges to label them all. */
  readonly crowded: boolean;
}

export type Positions = Readonly<Record<string, { readonly x: number; readonly y: number }>>;

/** With more than this, junctions hide more than they show. */
const MOST_JUNCTIONS = 6;
const LONGEST_LABEL = 14;
/** What a node shows uncut. */
export const LONGEST_NAME = 28;
const BUNDLES = { leastEdges: 5, most: 4 };
const CROWD = { edges: 36, edgesPerState: 1.75 };

export const stateId = (name: string): string => `state:${name}`;
export const messageId = (name: string): string => `message:${name}`;

/** Whether agents start in it, so that an arrow from outside leads to it. */
export const isEntry = ({ symbols, leaders }: PictureNode): boolean => symbols !== undefined || leaders !== undefined;

/** By state. It is empty unless the protocol names its outputs. */
export function outputMarks({ outputs = [] }: Protocol): Map<string, OutputMark> {
  const colours = coloursOf(outputs.map(() => ({})));
  return new Map(
    outputs.flatMap(({ name, states }, at) => states.map((state) => [state, { name, colour: colours[at] }])),
  );
}

type Gathered = Omit<PictureEdge, 'label'> & { labels: string[]; rules: number[] };

/** The move of one agent, if the rule is no more than that. In IT the sender is the one that must stay. */
function soleMove(rule: Rule, { model }: Protocol): ReturnType<typeof asObservation> {
  if (kindOf(rule) !== 'pair' || (model === 'IT' && rule.pre[0] !== rule.post[0])) return undefined;
  return asObservation(rule);
}

function shortLabel(labels: readonly string[]): string {
  const names = unique(labels).filter(Boolean);
  return names.length > 1 && names.join().length > LONGEST_LABEL
    ? `${names[0]} (+${names.length - 1})`
    : names.join(', ');
}

/** Equal edges into one state from a whole range of others, which would hide everything else. */
function bundlesOf({ states }: Protocol, edges: readonly Gathered[]): { label: string; members: Gathered[] }[] {
  const order = indexByValue(states.map(stateId));
  const alike = Map.groupBy(
    edges.filter(({ kind, source, target }) => kind !== 'leg' && source !== target),
    ({ kind, target, labels }) => JSON.stringify([kind, target, unique(labels)]),
  );
  const bundles = [...alike.values()].flatMap((members) => {
    const sources = members.map(({ source }) => order.get(source)!).sort((a, b) => a - b);
    const [first, last] = [sources[0], sources.at(-1)!];
    if (members.length < BUNDLES.leastEdges) return [];
    if (members.length === states.length - 1) return [{ label: 'any other state', members }];
    if (last - first + 1 !== members.length) return [];
    const families = Map.groupBy(states.slice(first, last + 1), (state) => splitName(state).base);
    const label = [...families.values()]
      .map((names) => (names.length > 2 ? `${names[0]} … ${names.at(-1)}` : names.join(', ')))
      .join(', ');
    return label.length <= LONGEST_NAME ? [{ label, members }] : [];
  });
  return bundles.length > BUNDLES.most ? [] : bundles;
}

export function pictureOf(protocol: Protocol): Picture {
  const accepting = new Set(protocol.trueStates);
  const symbols = Map.groupBy(protocol.inputs, ({ state }) => state);
  const outputs = outputMarks(protocol);
  const isJoint = (rule: Rule): boolean =>
    rule.pre.length === rule.post.length && rule.pre.length > 1 && !soleMove(rule, protocol);
  const condensed = protocol.rules.filter(isJoint).length > MOST_JUNCTIONS;
  const junctions = new Map<string, PictureNode & { rules: number[] }>();
  const gathered = new Map<string, Gathered>();
  const join = (source: string, target: string, kind: PictureEdge['kind'], label: string, rule: number): void => {
    const id = `edge:${kind}\n${source}\n${target}`;
    const edge = obtain(gathered, id, () => ({ id, source, target, kind, labels: [], rules: [] }));
    edge.labels.push(label);
    if (edge.rules.at(-1) !== rule) edge.rules.push(rule);
  };

  protocol.rules.forEach((rule, index) => {
    const { pre, post, probability } = rule;
    const kind = kindOf(rule);
    const marked = (label: string): string =>
      probability === undefined ? label : `${label} @${rounded(probability, 3)}`.trim();
    const move = (from: string, to: string, as: PictureEdge['kind'], label: string): void =>
      join(stateId(from), stateId(to), as, marked(label), index);
    const sole = soleMove(rule, protocol);
    if (kind === 'send') move(pre[0], post[0], kind, `${post[1]}+`);
    else if (kind === 'receive') move(pre[0], post[0], kind, `${pre[1]}−`);
    else if (pre.length === 1) move(pre[0], post[0], 'alone', '');
    else if (sole) move(sole.from, sole.to, condensed ? 'meeting' : 'observation', sole.observed);
    else if (condensed) {
      const silent = pre.every((state, at) => state === post[at]);
      pre.forEach((state, at) => {
        if (silent || state !== post[at]) move(state, post[at], 'meeting', pre.toSpliced(at, 1).join(' + '));
      });
    } else {
      const id = `junction:${ruleKey(rule)}`;
      const label = marked(rule.name ?? '');
      obtain(junctions, id, () => ({ id, kind: 'junction' as const, label, rules: [] })).rules.push(index);
      const weight = (side: readonly string[], state: string): string =>
        String(side.filter((other) => other === state).length).replace(/^1$/, '');
      for (const state of unique(pre)) join(stateId(state), id, 'leg', weight(pre, state), index);
      for (const state of unique(post)) join(id, stateId(state), 'leg', weight(post, state), index);
    }
  });

  const bundles = bundlesOf(protocol, [...gathered.values()]).map(({ label, members }) => {
    const id = `bundle:${members[0].id}`;
    const rules = unique(members.flatMap((member) => member.rules));
    return { node: { id, kind: 'bundle' as const, label, rules }, members };
  });
  const bundled = new Set(bundles.flatMap(({ members }) => members));
  const edges = [
    ...gathered.values(),
    ...bundles.map(({ node: { id, rules }, members }) => ({ ...members[0], id: `edge:${id}`, source: id, rules })),
  ].map((edge): PictureEdge => {
    const { labels, ...rest } = edge;
    return { ...rest, label: shortLabel(labels), ...(bundled.has(edge) && { bundled: true }) };
  });
  const drawn = edges.filter((edge) => !edge.bundled && edge.source !== edge.target).length;
  return {
    condensed,
    crowded: drawn > Math.max(CROWD.edges, CROWD.edgesPerState * protocol.states.length),
    nodes: [
      ...protocol.states.map((name): PictureNode => ({
        id: stateId(name),
        kind: 'state',
        label: name,
        accepting: accepting.has(name),
        symbols: symbols.get(name)?.map(({ symbol }) => symbol),
        output: outputs.get(name),
        leaders: countOf(protocol.leaders ?? {}, name) || undefined,
        rules: [],
      })),
      ...protocol.messages.map((name): PictureNode => ({
        id: messageId(name),
        kind: 'message',
        label: name,
        rules: [],
      })),
      ...junctions.values(),
      ...bundles.map(({ node }) => node),
    ],
    edges,
  };
}
