/** A protocol as nodes and edges, each model in its own notation. The window and the exports draw the same. */
import { obtain, unique } from '../basics/collections.ts';
import { asObservation, kindOf, ruleKey, type Protocol, type Rule } from '../protocol/protocol.ts';

export interface PictureNode {
  readonly id: string;
  readonly kind: 'state' | 'message' | 'junction';
  /** The name. For a junction, its rule's label if it has one. */
  readonly label: string;
  readonly accepting?: boolean;
  readonly symbols?: readonly string[];
  /** Indices into the protocol's rules. */
  readonly rules: readonly number[];
}

export interface PictureEdge {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  /** A leg leads into or out of a junction. */
  readonly kind: 'observation' | 'send' | 'receive' | 'leg' | 'meeting';
  readonly label: string;
  readonly rules: readonly number[];
}

export interface Picture {
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
  /** Pair rules are drawn as each agent's move, labelled with its partners, and not as junctions. */
  readonly condensed: boolean;
}

export type Positions = Readonly<Record<string, { readonly x: number; readonly y: number }>>;

/** With more pair rules than this, junctions hide more than they show. */
const MOST_JUNCTIONS = 24;
const LONGEST_LABEL = 14;

export const stateId = (name: string): string => `state:${name}`;
export const messageId = (name: string): string => `message:${name}`;

export function pictureOf(protocol: Protocol): Picture {
  const accepting = new Set(protocol.trueStates);
  const symbols = Map.groupBy(protocol.inputs, ({ state }) => state);
  const condensed =
    protocol.model !== 'IO' && protocol.rules.filter((rule) => kindOf(rule) === 'pair').length > MOST_JUNCTIONS;
  const junctions = new Map<string, PictureNode & { rules: number[] }>();
  const edges = new Map<string, Omit<PictureEdge, 'label'> & { labels: string[]; rules: number[] }>();
  const join = (source: string, target: string, kind: PictureEdge['kind'], label: string, rule: number): void => {
    const id = `edge:${kind}\n${source}\n${target}`;
    const edge = obtain(edges, id, () => ({ id, source, target, kind, labels: [], rules: [] }));
    edge.labels.push(label);
    if (edge.rules.at(-1) !== rule) edge.rules.push(rule);
  };
  const addJunction = (rule: Rule, index: number): void => {
    const id = `junction:${ruleKey(rule)}`;
    if (
      obtain(junctions, id, () => ({ id, kind: 'junction' as const, label: rule.name ?? '', rules: [] })).rules.push(
        index,
      ) > 1
    )
      return;
    const twice = (side: readonly string[]): string => (side[0] === side[1] ? '2' : '');
    for (const state of unique(rule.pre)) join(stateId(state), id, 'leg', twice(rule.pre), index);
    for (const state of unique(rule.post)) join(id, stateId(state), 'leg', twice(rule.post), index);
  };

  protocol.rules.forEach((rule, index) => {
    const { pre, post } = rule;
    const kind = kindOf(rule);
    const observation = kind === 'pair' && (protocol.model === 'IO' || condensed) ? asObservation(rule) : undefined;
    if (kind !== 'pair')
      join(stateId(pre[0]), stateId(post[0]), kind, kind === 'send' ? `${post[1]}+` : `${pre[1]}−`, index);
    else if (observation)
      join(
        stateId(observation.from),
        stateId(observation.to),
        condensed ? 'meeting' : 'observation',
        observation.observed,
        index,
      );
    else if (condensed)
      for (const at of [0, 1]) join(stateId(pre[at]), stateId(post[at]), 'meeting', pre[1 - at], index);
    else addJunction(rule, index);
  });
  return {
    condensed,
    nodes: [
      ...protocol.states.map((name): PictureNode => ({
        id: stateId(name),
        kind: 'state',
        label: name,
        accepting: accepting.has(name),
        symbols: symbols.get(name)?.map(({ symbol }) => symbol),
        rules: [],
      })),
      ...protocol.messages.map((name): PictureNode => ({
        id: messageId(name),
        kind: 'message',
        label: name,
        rules: [],
      })),
      ...junctions.values(),
    ],
    edges: [...edges.values()].map(({ labels, ...edge }) => {
      const names = unique(labels);
      return {
        ...edge,
        label:
          names.length > 1 && names.join().length > LONGEST_LABEL
            ? `${names[0]} (+${names.length - 1})`
            : names.join(', '),
      };
    }),
  };
}
