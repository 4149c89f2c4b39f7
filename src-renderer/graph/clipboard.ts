/** Copy and paste. What is copied is a small protocol as text, so it can go into another project or any editor. */
import { unique } from '../../src-shared/basics/collections.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Point } from '../../src-shared/figures/drawing.ts';
import { outputMarks, type Positions } from '../../src-shared/figures/picture.ts';
import type { Edit } from '../../src-shared/language/editing/edits.ts';
import { printProtocol } from '../../src-shared/language/syntax/printer.ts';
import { printRule } from '../../src-shared/protocol/notation.ts';
import { isImmediate, ruleKey, type Protocol, type Rule } from '../../src-shared/protocol/protocol.ts';
import { edit, requireEditable } from '../state/editing.ts';
import { evaluate } from '../state/evaluation.ts';
import { isWholeProtocol } from '../state/template.ts';
import type { Bench } from './graph-actions.ts';
import { rulesIn } from './marks.ts';
import { idOf, type Place } from './scene.ts';

/** What the text does not say: which names were selected, and not only used by a rule, and where they stood. */
let last: { text: string; chosen: ReadonlySet<string>; positions: Positions } | undefined;
const OFFSET = { x: 36, y: 64 };

function placesOf(rule: Rule, side: readonly string[]): Place[] {
  return side.map((name, at) => ({ kind: at === 0 || isImmediate(rule) ? 'state' : 'message', name }));
}

const usedBy = (rule: Rule): Place[] => [...placesOf(rule, rule.pre), ...placesOf(rule, rule.post)];

function declared({ states, messages }: Protocol): Place[] {
  return [
    ...states.map((name): Place => ({ kind: 'state', name })),
    ...messages.map((name): Place => ({ kind: 'message', name })),
  ];
}

/** The selection, with the rules among its states. */
export function copy({ selection, project, scene }: Bench): string {
  if (selection.length === 0) throw new Refusal('Select something to copy first.');
  const { protocol } = project.valid!.drawn!.document;
  const chosen = new Set(selection.flatMap((element) => (element.kind === 'rules' ? [] : [idOf(element)])));
  const picked = new Set(rulesIn(selection));
  const isInside = (rule: Rule): boolean =>
    usedBy(rule).every((place) => place.kind === 'message' || chosen.has(idOf(place)));
  const rules = protocol.rules.filter((rule, index) => picked.has(index) || isInside(rule));
  const needed = new Set([...chosen, ...rules.flatMap(usedBy).map(idOf)]);
  const kept = (kind: Place['kind'], names: readonly string[]): string[] =>
    names.filter((name) => needed.has(idOf({ kind, name })));
  const outputs = protocol.outputs
    ?.map(({ name, states }) => ({ name, states: kept('state', states) }))
    .filter(({ states }) => states.length > 0);
  const text = printProtocol({
    name: '',
    model: protocol.model,
    states: kept('state', protocol.states),
    messages: kept('message', protocol.messages),
    trueStates: kept('state', protocol.trueStates),
    ...(outputs && outputs.length > 0 && { outputs }),
    inputs: [],
    rules,
  });
  last = { text, chosen, positions: scene!.positions };
  return text;
}

function primed(name: string, isTaken: (name: string) => boolean): string {
  while (isTaken(name)) name = name.replace(/^[^[]*/, (base) => `${base}'`);
  return name;
}

interface Merger {
  readonly edits: readonly Edit[];
  readonly added: readonly Place[];
  readonly positions: Positions;
}

/** A selected name that is taken gets a prime. One that a rule only uses is shared, or added if it is missing. */
function merged(protocol: Protocol, pasted: Protocol, origin: typeof last, at?: Point): Merger {
  const positions: Record<string, Point> = {};
  const taken = new Set(declared(protocol).map(idOf));
  const names = new Map<string, string>();
  for (const { kind, name } of declared(pasted)) {
    const id = idOf({ kind, name });
    if (taken.has(id) && origin && !origin.chosen.has(id)) continue;
    names.set(
      id,
      primed(name, (other) => taken.has(idOf({ kind, name: other }))),
    );
    taken.add(idOf({ kind, name: names.get(id)! }));
  }
  const renamed = (place: Place): Place => ({ ...place, name: names.get(idOf(place)) ?? place.name });
  const fresh = declared(pasted).filter((place) => names.has(idOf(place)));
  const first = fresh.length > 0 && origin?.positions[idOf(fresh[0])];
  if (first) {
    const by = at ? { x: at.x - first.x, y: at.y - first.y } : OFFSET;
    for (const place of fresh) {
      const { x, y } = origin.positions[idOf(place)];
      positions[idOf(renamed(place))] = { x: Math.round(x + by.x), y: Math.round(y + by.y) };
    }
  }
  const known = new Map(protocol.rules.map((rule) => [ruleKey(rule), rule]));
  const side = (rule: Rule, list: readonly string[]): string[] =>
    placesOf(rule, list).map((place) => renamed(place).name);
  const given = pasted.rules.map((rule) => ({ ...rule, pre: side(rule, rule.pre), post: side(rule, rule.post) }));
  const clash = given.find((rule) => (known.get(ruleKey(rule)) ?? rule).probability !== rule.probability);
  if (clash)
    throw new Refusal(
      `The protocol has the rule ${printRule({ ...clash, probability: undefined }, false)} already, with another probability.`,
    );
  const rules = given.filter((rule) => !known.has(ruleKey(rule)));
  const accepting = fresh.filter(({ kind, name }) => kind === 'state' && pasted.trueStates.includes(name));
  const outputs = outputMarks(pasted);
  const giving = fresh.filter(({ kind, name }) => kind === 'state' && outputs.has(name));
  const edits: Edit[] = [
    ...fresh.map(renamed).map(({ kind, name }): Edit => ({ kind: 'declare', role: kind, name })),
    ...unique(accepting.map(renamed)).map(({ name }): Edit => ({ kind: 'output', state: name, accepting: true })),
    ...giving.map((place): Edit => ({
      kind: 'named output',
      state: renamed(place).name,
      output: outputs.get(place.name)!.name,
    })),
    ...rules.map((rule): Edit => ({ kind: 'add rule', rule })),
  ];
  if (edits.length === 0) throw new Refusal('The protocol has all of this already.');
  return { edits, added: fresh.map(renamed), positions };
}

export async function paste({ project }: Bench, text = last?.text, at?: Point): Promise<unknown> {
  if (!text?.trim()) throw new Refusal('There is nothing to paste. Copy a state or a rule first.');
  requireEditable(project);
  if (!isWholeProtocol(text))
    return edit(project, { kind: 'add rule text', text: text.trim() }, { pinned: () => project.positionsWith() });
  const origin = last?.text === text.replaceAll('\r\n', '\n') ? last : undefined;
  let merger: Merger;
  const wanted = async (protocol: Protocol): Promise<readonly Edit[]> => {
    const pasted = await evaluate('pasted', [text]);
    const { inputs, predicate, precondition, checks, hints, answers, leaders, setting, expect } = pasted;
    if (
      inputs.length > 0 ||
      [predicate, precondition, checks?.length, hints?.length, answers, leaders, setting, expect].some(Boolean)
    )
      throw new Refusal('This holds more than states and rules. Paste it into the source, or into a new protocol.');
    merger = merged(protocol, pasted, origin, at);
    return merger.edits;
  };
  return edit(project, wanted, {
    pinned: () => project.positionsWith(merger.positions),
    afterwards: () => (project.selection = merger.added),
  });
}
