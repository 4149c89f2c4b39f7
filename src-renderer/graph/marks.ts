/** Which parts of a picture the selection, the current step and a proof's stage single out. */
import type { Picture, PictureEdge } from '../../src-shared/figures/picture.ts';
import { stateId } from '../../src-shared/figures/picture.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';
import { isImmediate, ruleKey, type Protocol, type Rule } from '../../src-shared/protocol/protocol.ts';
import type { Overlay, Spotlight } from '../state/project.svelte.ts';
import { idOf } from './scene.ts';

export interface Emphasis {
  readonly selection?: readonly Element[];
  readonly overlay?: Overlay;
  readonly spotlight?: Spotlight;
  /** The rules that can never fire. */
  readonly unused?: ReadonlySet<number>;
}

export interface Marks {
  /** By the id of a node or an edge. */
  readonly classes: ReadonlyMap<string, readonly string[]>;
  readonly focus: readonly PictureEdge[];
}

/** With more edges than this, a selection dims what it has nothing to do with. */
const MANY_EDGES = 12;

export function rulesIn(selection: readonly Element[]): number[] {
  return [...new Set(selection.flatMap((element) => (element.kind === 'rules' ? element.rules : [])))];
}

/** A rule of PP may be wanted with its agents the other way round. */
export function indicesOf({ model, rules }: Protocol, wanted: readonly Rule[]): Set<number> {
  const written = new Set(model === 'PP' && wanted.length > 0 ? rules.map(ruleKey) : []);
  const asWritten = ({ pre, post }: Rule): Rule =>
    model !== 'PP' || written.has(ruleKey({ pre, post }))
      ? { pre, post }
      : { pre: pre.toReversed(), post: post.toReversed() };
  const keys = new Set(wanted.map(asWritten).map(ruleKey));
  return new Set(keys.size === 0 ? [] : rules.flatMap((rule, index) => (keys.has(ruleKey(rule)) ? [index] : [])));
}

export function marksOf(
  protocol: Protocol,
  picture: Picture,
  { selection = [], overlay, spotlight, unused }: Emphasis,
): Marks {
  const places = new Set(selection.flatMap((element) => (element.kind === 'rules' ? [] : [idOf(element)])));
  const chosen = new Set(rulesIn(selection));
  const firing = indicesOf(protocol, overlay?.rule ? [overlay.rule] : []);
  const dead = indicesOf(protocol, spotlight?.dead ?? []);
  const empty = new Set(spotlight?.empty.map(stateId));
  const carries = (index: number): boolean => {
    const rule = protocol.rules[index];
    return !isImmediate(rule) && places.has(idOf({ kind: 'message', name: rule.pre[1] ?? rule.post[1] }));
  };
  const junctions = new Set(
    picture.edges.flatMap(({ kind, source, target }) =>
      kind !== 'leg' ? [] : places.has(source) ? [target] : places.has(target) ? [source] : [],
    ),
  );
  const isNear = ({ source, target, rules, bundled }: PictureEdge): boolean => {
    if (bundled) return places.size === 1 && places.has(source);
    const touches = (id: string): boolean => places.has(id) || junctions.has(id);
    // Where all is crowded, the ways out of a state say enough.
    const joined = picture.crowded ? touches(source) : touches(source) || touches(target);
    return joined || rules.some((rule) => chosen.has(rule) || carries(rule));
  };
  const alone = chosen.size === 1 ? chosen : new Set<number>();
  const singled = ({ rules }: PictureEdge): boolean => rules.some((rule) => firing.has(rule) || alone.has(rule));
  const focus = [...picture.edges.filter(singled), ...picture.edges.filter((edge) => !singled(edge) && isNear(edge))];
  const lit = new Set([...places, ...focus.flatMap(({ id, source, target }) => [id, source, target])]);
  const dims = selection.length > 0 && picture.edges.length > MANY_EDGES;
  const classes = new Map(
    [...picture.nodes, ...picture.edges].map(({ id, rules }) => {
      const marks = {
        chosen: places.has(id) || rules.some((rule) => chosen.has(rule)),
        firing: rules.some((rule) => firing.has(rule)),
        dead: rules.length > 0 && rules.every((rule) => dead.has(rule)),
        unused: rules.length > 0 && rules.every((rule) => unused?.has(rule)),
        vacant: empty.has(id),
        aside: dims && !lit.has(id),
      };
      return [id, Object.entries(marks).flatMap(([name, on]) => (on ? [name] : []))] as const;
    }),
  );
  return { classes, focus };
}
