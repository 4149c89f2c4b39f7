/** What the user can do to a protocol from the graph. Each is one change to the text, and so one step of undo. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Point } from '../../src-shared/figures/drawing.ts';
import { freePlace } from '../../src-shared/figures/layout.ts';
import { stateId } from '../../src-shared/figures/picture.ts';
import { canonicalName } from '../../src-shared/language/syntax/tokens.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';
import type { Edit } from '../../src-shared/language/editing/edits.ts';
import { printFormula } from '../../src-shared/language/syntax/printer.ts';
import { countOf } from '../../src-shared/protocol/configuration.ts';
import { printLabelledRule, printRule } from '../../src-shared/protocol/notation.ts';
import {
  isDelayed,
  isSilent,
  ruleKey,
  symbolsOf,
  type Protocol,
  type Rule,
} from '../../src-shared/protocol/protocol.ts';
import { edit, freshName, isLatest, positionNow, requireEditable, type Made, type Wanted } from '../state/editing.ts';
import type { OpenProject } from '../state/project.svelte.ts';
import { rulesIn } from './marks.ts';
import { idOf, type Place, type Scene } from './scene.ts';

/** A field on the canvas. What `accept` throws is shown under it. */
export interface Typing {
  readonly at: Point;
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  /** What was typed and refused, and why. */
  readonly typed?: string;
  readonly error?: string;
  accept(value: string): unknown;
}

/** What the actions need of the editor. */
export interface Bench {
  readonly project: OpenProject;
  readonly selection: readonly Element[];
  readonly scene: Scene | undefined;
  readonly centre: Point;
  typing: Typing | undefined;
  placeOf(element: Element): Point | undefined;
}

const RULE_FORMS = { IO: 'q observes o -> r', immediate: 'a, b -> c, d', delayed: 'q sends m  or  q receives m -> r' };

function requireNew({ rules, model }: Protocol, rule: Rule): void {
  const text = printRule(rule, model === 'IO');
  if (isSilent(rule) && model !== 'IT') throw new Refusal(`${text} would change nothing.`);
  if (rules.some((other) => ruleKey(other) === ruleKey(rule))) throw new Refusal(`There is already a rule ${text}.`);
}

/** The edit that typing over a rule comes to. No text deletes it. */
export function retyping(seen: Protocol, seenAt: number, text: string): Wanted {
  return (protocol) => {
    const rule = positionNow(protocol, seen, seenAt);
    return [text === '' ? { kind: 'delete rules', rules: [rule] } : { kind: 'replace rule text', rule, text }];
  };
}

export class GraphActions {
  readonly #bench: Bench;

  constructor(bench: Bench) {
    this.#bench = bench;
  }

  /** The protocol in the picture, which may lag behind the text by an edit. */
  get #protocol(): Protocol {
    const { project } = this.#bench;
    requireEditable(project);
    if (!project.valid?.drawn) throw new Refusal('There is no graph to edit.');
    return project.valid.drawn.document.protocol;
  }

  /** It is added at once under a free name, and then named in place. Both are one step of undo. */
  async addPlace(kind: Place['kind'], wish?: Point): Promise<void> {
    const { project } = this.#bench;
    const { states, messages, model } = this.#protocol;
    if (kind === 'message' && !isDelayed(model))
      throw new Refusal(`The model ${model} has no messages. Choose QT, DT or DO first.`);
    const suggested = kind === 'state' ? freshName(states, [], 'q') : freshName(messages, [], 'm');
    const { x, y } = wish ?? this.#roomFor(kind);
    const at = { x: Math.round(x), y: Math.round(y) };
    const add = (name: string, instead?: Made): Promise<Made | undefined> =>
      edit(
        project,
        { kind: 'declare', role: kind, name },
        {
          instead,
          pinned: () => project.positionsWith({ [idOf({ kind, name })]: at }),
          afterwards: () => (project.selection = [{ kind, name }]),
        },
      );
    const adding = add(suggested);
    const added = adding.catch(() => undefined);
    this.#askForName({ kind, name: suggested }, at, async (name) => {
      const made = await added;
      return made && !isLatest(project, made) ? this.#rename({ kind, name: suggested }, name) : add(name, made);
    });
    await adding;
  }

  addRule(rule: Rule): Promise<unknown> {
    return this.#edit((protocol) => {
      requireNew(protocol, rule);
      return [{ kind: 'add rule', rule }];
    });
  }

  async replaceRule(seenAt: number, by: Rule): Promise<void> {
    const seen = this.#protocol;
    if (ruleKey(by) === ruleKey(seen.rules[seenAt])) return;
    let rule = seenAt;
    await this.#edit(
      (protocol) => {
        requireNew(protocol, by);
        rule = positionNow(protocol, seen, seenAt);
        return [{ kind: 'replace rule', rule, by }];
      },
      () => (this.#bench.project.selection = [{ kind: 'rules', rules: [rule] }]),
    );
  }

  typeRule(at = this.#bench.centre): void {
    const { model } = this.#protocol;
    this.#bench.typing = {
      at,
      label: 'New rule',
      value: '',
      placeholder: RULE_FORMS[model === 'IO' ? model : isDelayed(model) ? 'delayed' : 'immediate'],
      accept: (text) => this.#edit([{ kind: 'add rule text', text }]),
    };
  }

  /** The name of a state or message, or the text of a rule. */
  editInPlace(element = this.#bench.selection.at(0)): void {
    if (!element) throw new Refusal('Select a state, a message or a rule first.');
    const seen = this.#protocol;
    const at = this.#bench.placeOf(element) ?? this.#bench.centre;
    if (element.kind !== 'rules') return this.#askForName(element, at, (name) => this.#rename(element, name));
    if (element.rules.length > 1)
      throw new Refusal('This stands for several rules. Pick one in the bar under the graph.');
    const [rule] = element.rules;
    this.#bench.typing = {
      at,
      label: 'Rule',
      value: printLabelledRule(seen.rules[rule], seen.model === 'IO'),
      accept: (text) => this.#edit(retyping(seen, rule, text)),
    };
  }

  /** With several states, all get the output that follows that of the first. After the last named one comes none. */
  toggleOutput(): Promise<unknown> {
    const states = this.#selectedStates();
    return this.#edit((protocol) => {
      const { trueStates, outputs } = protocol;
      if (outputs) {
        const output = outputs.at(outputs.findIndex((each) => each.states.includes(states[0])) + 1)?.name;
        return states.map((state) => ({ kind: 'named output', state, output }));
      }
      const accepting = !trueStates.includes(states[0]);
      return states
        .filter((state) => trueStates.includes(state) !== accepting)
        .map((state) => ({ kind: 'output', state, accepting }));
    });
  }

  /** For a protocol that names its outputs. With no name, the selected states have none. */
  setOutput(output?: string): Promise<unknown> {
    return this.#edit(this.#selectedStates().map((state) => ({ kind: 'named output', state, output })));
  }

  typeLeaders([state] = this.#selectedStates()): void {
    this.#bench.typing = {
      at: this.#besideState(state),
      label: 'Number of leaders',
      value: String(countOf(this.#protocol.leaders ?? {}, state) || ''),
      placeholder: '0',
      accept: (text) => {
        if (!/^\d{0,15}$/.test(text)) throw new Refusal('The number of leaders is a whole number, 0 or more.');
        return this.#edit({ kind: 'leaders', state, count: Number(text) });
      },
    };
  }

  addInput(): void {
    const [state] = this.#selectedStates();
    const value = freshName(symbolsOf(this.#protocol), ['x', 'y', 'z'], 'x');
    this.#bench.typing = {
      at: this.#besideState(state),
      label: 'Input symbol',
      value: '',
      placeholder: value,
      accept: (symbol) => this.#edit([{ kind: 'input', symbol: symbol || value, state }]),
    };
  }

  /** Renames the state's first input symbol everywhere, or removes it. Where it has only leaders, asks for their number. */
  editEntry(state: string): void {
    const symbol = this.#protocol.inputs.find((input) => input.state === state)?.symbol;
    if (symbol === undefined) return this.typeLeaders([state]);
    const base = symbol.replace(/\[.*\]$/, '');
    this.#bench.typing = {
      at: this.#besideState(state),
      label: 'Input symbol',
      value: base,
      accept: (to) =>
        this.#edit([to === '' ? { kind: 'input', symbol } : { kind: 'rename family', role: 'symbol', base, to }]),
    };
  }

  removeInput(symbol: string): Promise<unknown> {
    return this.#edit([{ kind: 'input', symbol }]);
  }

  typePredicate(): void {
    const { predicate, inputs, outputs } = this.#protocol;
    if (outputs)
      throw new Refusal(
        'With named outputs, lines such as "answer fox if x > y" take the place of the predicate. Type them in the source.',
      );
    this.#bench.typing = {
      at: this.#bench.centre,
      label: 'Predicate',
      value: predicate ? printFormula(predicate) : '',
      placeholder: `${inputs[0]?.symbol ?? 'x'} >= 1`,
      accept: (text) => (text !== '' || predicate) && this.#edit([{ kind: 'predicate', text }]),
    };
  }

  deleteSelection(): Promise<unknown> {
    const { selection, project } = this.#bench;
    if (selection.length === 0) throw new Refusal('Select a state, a message or a rule first.');
    const seen = this.#protocol;
    const rules = rulesIn(selection);
    return this.#edit(
      (protocol) => [
        ...(rules.length > 0
          ? [{ kind: 'delete rules', rules: rules.map((rule) => positionNow(protocol, seen, rule)) } as const]
          : []),
        ...selection.flatMap((element): Edit[] =>
          element.kind === 'rules' ? [] : [{ kind: 'delete', role: element.kind, name: element.name }],
        ),
      ],
      () => project.select([]),
    );
  }

  /** Every node stays where it is. */
  #edit(wanted: Wanted, afterwards?: () => void): Promise<unknown> {
    const { project } = this.#bench;
    return edit(project, wanted, { pinned: () => project.positionsWith(), afterwards });
  }

  #askForName({ kind, name }: Place, at: Point, rename: (to: string) => Promise<unknown>): void {
    this.#bench.typing = {
      at,
      label: `Name of the ${kind}`,
      value: name,
      accept: (to) => to !== '' && rename(canonicalName(to)),
    };
  }

  #rename({ kind, name }: Place, to: string): Promise<unknown> {
    return this.#edit(
      { kind: 'rename', role: kind, name, to },
      () => (this.#bench.project.selection = [{ kind, name: to }]),
    );
  }

  #selectedStates(): string[] {
    const states = this.#bench.selection.flatMap((element) => (element.kind === 'state' ? [element.name] : []));
    if (states.length === 0) throw new Refusal('Select a state first.');
    return states;
  }

  #besideState(state: string): Point {
    const { x, y } = this.#bench.scene?.positions[stateId(state)] ?? this.#bench.centre;
    return { x, y: y - 40 };
  }

  /** A message goes beside the last one, and anything else near the middle of the view. */
  #roomFor(kind: Place['kind']): Point {
    const { scene, centre } = this.#bench;
    const { picture, positions } = scene!;
    const last = picture.nodes.findLast((node) => node.kind === 'message');
    const wish =
      kind === 'state' ? centre : last ? { x: positions[last.id].x + 80, y: positions[last.id].y } : scene!.below();
    return freePlace(picture, new Map(Object.entries(positions)), { id: '', kind, label: 'name', rules: [] }, wish);
  }
}
