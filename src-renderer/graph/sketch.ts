/** How strokes on the canvas become a rule: first the mover to its target, and then the partner or the message. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { printName, printRule } from '../../src-shared/protocol/notation.ts';
import {
  isDelayed,
  kindOf,
  observes,
  receives,
  sends,
  type Protocol,
  type Rule,
} from '../../src-shared/protocol/protocol.ts';
import type { Place } from './scene.ts';

export type Verb = 'sends' | 'receives';

export interface Move {
  readonly from: string;
  readonly to: string;
}

/** A rule of PP may have any number of agents, and `partners` are those that have been drawn after the first. */
type Meeting = Move & { readonly agents?: number; readonly partners?: readonly Move[] };

/** Half a rule: a move without its cause, or a receipt without its target. */
export type Sketch = Meeting | { readonly from: string; readonly message: string };

/** A click is a stroke that ends where it starts. One from a handle of the sketch starts on no place. */
export interface Stroke {
  readonly start?: Place;
  readonly end: Place;
  readonly verb?: Verb;
}

export type StrokeResult = { readonly rule: Rule } | { readonly sketch: Sketch } | undefined;

function begin({ start, end }: Stroke): StrokeResult {
  if (start?.kind === 'state')
    return end.kind === 'state'
      ? { sketch: { from: start.name, to: end.name } }
      : { rule: sends(start.name, end.name) };
  return start && end.kind === 'state' ? { sketch: { from: end.name, message: start.name } } : undefined;
}

function withMessage({ model }: Protocol, { from, to }: Move, { start, end, verb }: Stroke): StrokeResult {
  const message = [end, start].find((place) => place?.kind === 'message')?.name;
  if (message === undefined) return undefined;
  // Receiving a message and staying is what DT and DO do anyway, and a DO sender cannot move.
  const usual = from === to || (model !== 'DO' && start?.kind !== 'message') ? 'sends' : 'receives';
  return { rule: (verb ?? usual) === 'sends' ? sends(from, message, to) : receives(from, message, to) };
}

/** The rule once it has so many agents, and until then the sketch. */
export function withAgents(sketch: Meeting, agents: number): NonNullable<StrokeResult> {
  const moves = [sketch, ...(sketch.partners ?? [])].slice(0, agents);
  if (moves.length < agents) return { sketch: { ...sketch, agents } };
  return { rule: { pre: moves.map(({ from }) => from), post: moves.map(({ to }) => to) } };
}

function withPartner({ model, rules }: Protocol, sketch: Meeting, { start, end }: Stroke): StrokeResult {
  const { from, to, agents = 2, partners = [] } = sketch;
  if (end.kind !== 'state') return undefined;
  if (model === 'IO') return { rule: observes(from, end.name, to) };
  const partner = start?.name ?? end.name;
  if (model === 'PP')
    return withAgents({ ...sketch, partners: [...partners, { from: partner, to: end.name }] }, agents);
  // An IT sender moves the same way whoever receives.
  const usual = partner === end.name ? rules.find(({ pre }) => pre[0] === partner)?.post[0] : undefined;
  return { rule: { pre: [partner, from], post: [usual ?? end.name, to] } };
}

export function advance(protocol: Protocol, sketch: Sketch | undefined, stroke: Stroke): StrokeResult {
  if (!sketch) return begin(stroke);
  if ('message' in sketch)
    return stroke.end.kind === 'state' ? { rule: receives(sketch.from, sketch.message, stroke.end.name) } : undefined;
  return (isDelayed(protocol.model) ? withMessage : withPartner)(protocol, sketch, stroke);
}

export function verbsFor({ model }: Protocol, sketch: Sketch): Verb[] {
  if (!isDelayed(model) || 'message' in sketch) return [];
  return model === 'DO' && sketch.from !== sketch.to ? ['receives'] : ['sends', 'receives'];
}

/** The sketch as a rule with gaps. */
export function sketchText({ model }: Protocol, sketch: Sketch): string {
  const from = printName(sketch.from);
  if ('message' in sketch) return `${from} receives ${printName(sketch.message)} -> ?`;
  const to = printName(sketch.to);
  if (isDelayed(model)) return `${from} … -> ${to}`;
  if (model === 'IO') return `${from} observes ? -> ${to}`;
  if (model === 'IT') return `?, ${from} -> ?, ${to}`;
  const { agents = 2, partners = [] } = sketch;
  const moves = [sketch, ...partners];
  const side = (end: keyof Move): string =>
    Array.from({ length: agents }, (_, at) => (moves[at] ? printName(moves[at][end]) : '?')).join(', ');
  return `${side('from')} -> ${side('to')}`;
}

export function outcomeText(protocol: Protocol, outcome: StrokeResult): string | undefined {
  if (!outcome) return undefined;
  return 'rule' in outcome ? printRule(outcome.rule, protocol.model === 'IO') : sketchText(protocol, outcome.sketch);
}

export function nextStroke({ model, messages }: Protocol, sketch: Sketch): string {
  if ('message' in sketch) return 'Now drag to the state that it goes to.';
  if (isDelayed(model))
    return messages.length > 0
      ? 'Now drag a handle of the new edge to its message.'
      : 'There is no message yet. Add one first.';
  if (model === 'IO') return 'Now drag the ? to the state that it observes, or click that state.';
  const next = (sketch.agents ?? 2) > 2 ? `agent ${(sketch.partners?.length ?? 0) + 2}` : 'the partner';
  return `Now drag ${model === 'IT' ? 'the sender' : next} to where it goes, or click it if it stays.`;
}

/** A part of a rule that can be dragged to another place. An agent that stays is one end. */
export interface End {
  readonly title: string;
  readonly place: Place;
  readonly pre?: number;
  readonly post?: number;
}

export function endsOf({ model }: Protocol, rule: Rule): End[] {
  const { pre, post } = rule;
  const state = (name: string): Place => ({ kind: 'state', name });
  const move = (at: number): End[] => [
    { title: 'from', place: state(pre[at]), pre: at },
    { title: 'to', place: state(post[at]), post: at },
  ];
  const stay = (at: number, title: string): End[] => [{ title, place: state(pre[at]), pre: at, post: at }];
  switch (kindOf(rule)) {
    case 'send':
      return [
        ...(model === 'DO' ? stay(0, 'from') : move(0)),
        { title: 'message', place: { kind: 'message', name: post[1] }, post: 1 },
      ];
    case 'receive':
      return [...move(0), { title: 'message', place: { kind: 'message', name: pre[1] }, pre: 1 }];
    default: {
      const mover = pre.findLastIndex((name, at) => name !== post[at]);
      return pre.flatMap((name, at) =>
        name === post[at] && (mover >= 0 || at < pre.length - 1) ? stay(at, 'with') : move(at),
      );
    }
  }
}

export function withEnd(rule: Rule, end: End, place: Place): Rule {
  if (place.kind !== end.place.kind) throw new Refusal(`This end of the rule must be a ${end.place.kind}.`);
  const put = (side: readonly string[], at?: number): readonly string[] =>
    at === undefined ? side : side.with(at, place.name);
  return { ...rule, pre: put(rule.pre, end.pre), post: put(rule.post, end.post) };
}
