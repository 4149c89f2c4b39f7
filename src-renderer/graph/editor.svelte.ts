/** What the graph editor holds between events: its tool, the half-drawn rule, the nodes in hand, the field being typed. */
import { untrack } from 'svelte';
import { between, distance } from '../../src-shared/figures/boxes.ts';
import type { Point } from '../../src-shared/figures/drawing.ts';
import { stateId, type Positions } from '../../src-shared/figures/picture.ts';
import { curveOf, pointOn, type Curve } from '../../src-shared/figures/routes.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { OpenProject } from '../state/project.svelte.ts';
import type { Drawn } from '../state/analysis.ts';
import type { Canvas } from './canvas.svelte.ts';
import { GraphActions, type Typing } from './graph-actions.ts';
import { marksOf, rulesIn, type Marks } from './marks.ts';
import { elementOf, idOf, Scene } from './scene.ts';
import { withAgents, type Move, type StrokeResult, type Sketch } from './sketch.ts';

export type Tool = 'select' | 'draw' | 'pan';

export class GraphEditor {
  readonly project: OpenProject;
  readonly actions: GraphActions;
  tool = $state<Tool>('select');
  canvas = $state.raw<Canvas>();
  typing = $state.raw<Typing>();
  /** Where the nodes are that the pointer holds. */
  carried = $state.raw<Positions>();
  #sketch = $state.raw<Sketch>();

  readonly drawn: Drawn | undefined;
  readonly protocol: Protocol | undefined;
  /** Without what the text no longer has. */
  readonly selection: readonly Element[];
  readonly marks: Marks | undefined;
  readonly scene: Scene | undefined;
  readonly #plain: Scene | undefined;
  readonly #focused: Scene | undefined;

  constructor(project: OpenProject) {
    this.project = project;
    this.actions = new GraphActions(this);
    this.drawn = $derived(project.valid?.drawn);
    this.protocol = $derived(this.drawn?.document.protocol);
    // Routing the edges is slow, and most keys that are typed leave the picture as it is.
    const look = $derived(this.drawn?.look);
    const figure = $derived(look === undefined ? undefined : untrack(() => this.drawn));
    this.#plain = $derived.by(() => {
      if (!figure) return undefined;
      const { picture, positions } = figure;
      // A move shows at once, without waiting for the text to be read again.
      const placed = picture.nodes.map(({ id }) => [id, project.pinned[id] ?? positions[id]] as const);
      return new Scene(picture, Object.fromEntries(placed));
    });
    this.selection = $derived(
      project.selection.filter((element) =>
        element.kind === 'rules'
          ? element.rules.length > 0 && element.rules.every((rule) => this.protocol?.rules[rule])
          : this.#plain?.nodes.has(idOf(element)),
      ),
    );
    this.marks = $derived(
      figure &&
        marksOf(this.protocol!, figure.picture, {
          selection: this.selection,
          overlay: project.overlay,
          spotlight: project.spotlight,
          unused: this.drawn!.unused,
        }),
    );
    this.#focused = $derived(this.#plain?.focusing(this.marks!.focus));
    this.scene = $derived(this.carried ? this.#focused?.moved(this.carried) : this.#focused);
  }

  /** Why nothing can be edited, if so. */
  get locked(): string | false {
    if (this.project.broken) return 'The source has errors. Mend them first.';
    if (!this.drawn) return 'There is no graph to edit.';
    return this.project.valid!.format !== 'pop' && 'Only .pop text can be edited this way. Convert the source first.';
  }

  get surface(): HTMLElement | undefined {
    return this.canvas?.cy.container() ?? undefined;
  }

  get centre(): Point {
    return this.canvas?.centre() ?? { x: 0, y: 0 };
  }

  get sketch(): Sketch | undefined {
    const sketch = this.#sketch;
    if (!sketch || this.locked) return undefined;
    const other = 'to' in sketch ? stateId(sketch.to) : idOf({ kind: 'message', name: sketch.message });
    const partners = 'to' in sketch ? (sketch.partners ?? []).flatMap(({ from, to }) => [from, to].map(stateId)) : [];
    return [stateId(sketch.from), other, ...partners].every((id) => this.scene!.nodes.has(id)) ? sketch : undefined;
  }

  set sketch(sketch: Sketch | undefined) {
    this.#sketch = sketch;
    if (sketch) this.select([]);
  }

  get sketchCurve(): Curve | undefined {
    const { sketch, scene } = this;
    if (!sketch) return undefined;
    if ('to' in sketch) return this.#curveOf(sketch);
    return curveOf(scene!.box(idOf({ kind: 'message', name: sketch.message })), scene!.box(stateId(sketch.from)), {
      bend: 0,
    });
  }

  get partnerCurves(): Curve[] {
    const { sketch } = this;
    return sketch && 'to' in sketch ? (sketch.partners ?? []).map((move) => this.#curveOf(move)) : [];
  }

  /** How many agents the rule being drawn is to have, where that can be chosen. */
  get sketchAgents(): number | undefined {
    const { sketch, protocol } = this;
    return sketch && 'to' in sketch && protocol!.model === 'PP' ? (sketch.agents ?? 2) : undefined;
  }

  get sketchAnchor(): Point | undefined {
    const { sketchCurve: curve, sketch } = this;
    if (!curve) return undefined;
    const middle = pointOn(curve, 0.5);
    if (!('to' in sketch!) || sketch.from !== sketch.to) return middle;
    const centre = this.scene!.positions[stateId(sketch.from)];
    return between(centre, middle, 1 + 10 / distance(centre, middle));
  }

  /** The one rule that is selected, if nothing else is. */
  get selectedRule(): number | undefined {
    const rules = rulesIn(this.selection);
    return rules.length === 1 && this.selection.every(({ kind }) => kind === 'rules') ? rules[0] : undefined;
  }

  get selectedNodes(): string[] {
    const chosen = this.selection.map((element) => JSON.stringify(element));
    return this.drawn!.picture.nodes.filter((node) => chosen.includes(JSON.stringify(elementOf(node)))).map(
      ({ id }) => id,
    );
  }

  /** Goes on with the sketch, or adds the rule that it has become. */
  async draw(outcome: NonNullable<StrokeResult>): Promise<void> {
    this.sketch = 'sketch' in outcome ? outcome.sketch : undefined;
    if ('rule' in outcome) await this.actions.addRule(outcome.rule);
  }

  async drawWith(agents: number): Promise<void> {
    const { sketch } = this;
    if (sketch && 'to' in sketch) await this.draw(withAgents(sketch, agents));
  }

  select(elements: readonly Element[]): void {
    this.project.select(elements);
  }

  selectAll(): void {
    this.select(this.drawn?.picture.nodes.map(elementOf) ?? []);
  }

  placeOf(element: Element): Point | undefined {
    return element.kind === 'rules' ? this.scene?.anchor(element.rules[0]) : this.scene?.positions[idOf(element)];
  }

  /** Fixes the carried nodes where they are, as one step of undo. */
  drop(): void {
    if (this.carried) this.project.pin(this.project.positionsWith(this.carried));
    this.carried = undefined;
  }

  #curveOf({ from, to }: Move): Curve {
    const scene = this.scene!;
    const loop = from === to ? 'up' : undefined;
    // The handles sit on the curve, and must not cover a node.
    const isClear = (curve: Curve): boolean => !scene.nodeNear(pointOn(curve, 0.5), 26);
    const curves = [-40, 40, -110, 110].map((bend) =>
      curveOf(scene.box(stateId(from)), scene.box(stateId(to)), { bend, loop }),
    );
    return curves.find(isClear) ?? curves[0];
  }
}
